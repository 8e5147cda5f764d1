/* The bounded solver on heavy rows over light ones, judged by its x. */
#include "../../problems/airframes.h"
#include "fuzz.h"

static real *as_reals(const float *values, size_t count)
{
    real *const copy = scratch(count);
    for (size_t k = 0; k < count; k++) {
        copy[k] = values[k];
    }
    return copy;
}

/* The light rows are ones. In float they must be above 1e-5 of the heavy ones. */
static bool is_beyond_limit(const box_problem *p)
{
    for (int k = 0; k < p->m * p->n; k++) {
        if (PRECISION == 32 && fabsf(p->a[k]) > 1e5F) {
            return true;
        }
    }
    return false;
}

/* The solver judges every held variable by the least pivot. So it may doubt a right answer, where
 * an actuator that no heavy row has rests at a bound with no slope. */
static bool has_dead_actuator(const box_problem *p)
{
    for (int j = 0; j < p->n; j++) {
        bool is_dead = true;
        for (int i = 0; i < p->m - p->n; i++) {
            is_dead = is_dead && p->a[i * p->n + j] == 0;
        }
        if (is_dead) {
            return true;
        }
    }
    return false;
}

void fuzz_allocation(const problem *unused)
{
    static box_problem p;
    const problem finite = {.is_finite = true};
    (void)unused;
    pose_integer_frame(&p, draw);
    const size_t m = (size_t)p.m;
    const size_t n = (size_t)p.n;
    const size_t len = ORTHOFIT_BOUNDED_LS_WORK(m, n);
    real *const start = scratch(n);
    real *const x = output(n);
    double answer[BOX_COLUMNS];
    for (size_t j = 0; j < n; j++) {
        start[j] = (real)draw(3) / 2;
    }
    const API(bounded_options) o = {draw(2) ? start : NULL, 0, NULL};
    API(bounded_report) report;
    orthofit_status status;
    CALL(&finite,
         status = API(bounded_ls)(API(row_major)(as_reals(p.a, m * n), m, n),
                                  API(col_major)(as_reals(p.b, m), m, 1), as_reals(p.lower, n),
                                  as_reals(p.upper, n), x, &o, &report, scratch(len), len));
    for (size_t j = 0; j < n; j++) {
        answer[j] = x[j];
    }
    const bool may_be_wrong = status == ORTHOFIT_OK && report.in_doubt && is_beyond_limit(&p);
    const bool is_right =
        may_be_wrong || (status == ORTHOFIT_OK && error_in_box(&p, answer) <= 0.01 &&
                         (!report.in_doubt || has_dead_actuator(&p)));
    for (size_t i = 0; !is_right && i < m; i++) {
        print_numbers("row", as_reals(p.a + i * n, n), n);
    }
    if (!is_right) {
        print_numbers("b", as_reals(p.b, m), m);
        print_numbers("start", o.start, n);
        print_numbers("x", x, n);
    }
    REQUIRE(is_right);
}
