/* The line fit and the small fit, which must be right or refuse as the full fit does. */
#include "sensors.h"

static fit_result run_line_fit(dense c)
{
    const real *const columns = to_reals(c);
    fit_result r = {.x = poisoned(2)};
    r.status = API(line_fit)(columns, columns + c.rows, c.rows, r.x);
    CHECK(r.status == ORTHOFIT_OK || is_poison(r.x, 2));
    return r;
}

static int count_right(fit_result r, const reference *exact)
{
    CHECK(r.status == ORTHOFIT_OK || r.status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(r.status != ORTHOFIT_OK || fit_error(exact, true, r.x) <= 0.0625);
    return r.status == ORTHOFIT_OK;
}

static void sensor_logs_are_right_or_refused(void)
{
    int small = 0;
    int lines[2] = {0};
    for (int k = 0; k < 6000; k++) {
        const size_t inputs = k % 2 ? 1 : random_below(6);
        const size_t m = 1 + random_below(k % 50 ? 40 : 3000);
        trial("%d: %zu x %zu", k, m, inputs);
        const dense c = sensor_log(m, inputs);
        const reference exact = reference_with_intercept(c);
        const fit_result full = run_fit(c, inputs, &(API(fit_options)){.intercept = true});
        const fit_result r = run_small_fit(c, NULL);
        small += count_right(r, &exact);
        CHECK(r.status == full.status || m <= inputs + 1);
        if (inputs == 1) {
            lines[0] += full.status == ORTHOFIT_OK;
            lines[1] += count_right(run_line_fit(c), &exact);
        }
    }
    CHECK(small > 3000 && lines[0] > 1500 && lines[1] > 0.99 * lines[0]);
}

static void weights_of_any_range_are_right_or_refused(void)
{
    int accepted[2] = {0};
    for (int k = 0; k < 2000; k++) {
        const size_t inputs = 1 + random_below(3);
        const size_t m = 8 + random_below(20);
        trial("%d: %zu x %zu", k, m, inputs);
        const dense c = rounded(random_dense(m, inputs + 1));
        real *const weights = poisoned(m);
        for (size_t i = 0; i < m; i++) {
            weights[i] =
                (real)(random_below(8) ? pow(10, (k % 2 ? 2 : 6) * uniform() + k % 41 - 20) : 0);
        }
        const reference exact = reference_of(with_ones(c), weights);
        accepted[k % 2] += count_right(run_small_fit(c, weights), &exact);
    }
    CHECK(accepted[0] > 300 && accepted[1] > 980);
}

static void rows_too_light_to_judge_by_are_refused(void)
{
    const real least = (real)ldexp(1, 8 - MAX_EXPONENT);
    const dense c = ROWS(4, 2, 0, 5, 1, 5, 2, 5, 3, 6);
    CHECK(run_small_fit(c, (const real[]){1, 1, 1, least}).status == ORTHOFIT_RANK_DEFICIENT);
    check_values(run_small_fit(c, (const real[]){1, 1, 1, 0}).x, ROWS(1, 2, 5, 0), 0);
}

static void a_line_holds_its_digits_over_a_million_points(void)
{
    const dense c = zeros(1000000, 2);
    for (size_t i = 0; i < c.rows; i++) {
        AT(c, i, 0) = 3600000 + 10 * (double)i;
        AT(c, i, 1) = (real)(20 + 1e-6 * AT(c, i, 0) + uniform() / 10);
    }
    const reference exact = reference_with_intercept(c);
    CHECK_AT_MOST(fit_error(&exact, true, run_line_fit(c).x), 64 * EPS);
    CHECK_AT_MOST(fit_error(&exact, true, run_small_fit(c, NULL).x), 64 * EPS);
}

static void a_zero_intercept_beside_an_idle_input(void)
{
    for (int k = 0; k < 200; k++) {
        const double offset = k == 0 ? 101300 : 1000 + (double)random_below(300000);
        const dense c = ROWS(5, 3, -1, offset, -1, 0, offset + 50, 0, 1, offset + 20, 1, 2,
                             offset + 10, 2, -2, offset + 40, -2);
        const fit_result both[] = {run_fit(c, 2, &(API(fit_options)){.intercept = true}),
                                   run_small_fit(c, NULL)};
        for (size_t i = 0; i < 2; i++) {
            CHECK_NEAR(both[i].x[0], 0, EPS * offset / 2);
            check_values(both[i].x + 1, ROWS(1, 2, 1, 0), 8 * EPS);
        }
    }
    const fit_result line = run_line_fit(ROWS(3, 2, 101300, 1, 101310, -2, 101320, 1));
    check_values(line.x, ROWS(1, 2, 0, 0), EPS * 101300);
}

/* Powers of two are exact, so the answer scales bit for bit. */
static void units_change_no_bit(void)
{
    const dense c = rounded(random_dense(9, 2));
    const real *const plain[] = {run_line_fit(c).x, run_small_fit(c, NULL).x};
    for (int k = 0; k < 100; k++) {
        const int reach = MAX_EXPONENT - 30;
        const int of_t = (int)random_below(2 * (size_t)reach) - reach;
        const double units[] = {ldexp(1, of_t), ldexp(1, of_t / 2 + (int)random_below(40) - 20)};
        const real *const x[] = {run_line_fit(scale_columns(c, units)).x,
                                 run_small_fit(scale_columns(c, units), NULL).x};
        for (size_t i = 0; i < 2; i++) {
            CHECK(x[i][0] == plain[i][0] * units[1] &&
                  x[i][1] == plain[i][1] * (units[1] / units[0]));
        }
    }
}

static void check_both_refuse(dense c, orthofit_status status)
{
    CHECK(run_line_fit(c).status == status && run_small_fit(c, NULL).status == status);
}

static void refusals_leave_x_alone(void)
{
    enum { LEN = ORTHOFIT_SMALL_FIT_WORK(2) };
    const double far = ldexp(1, MAX_EXPONENT - 2);
    const double late = 1 / EPS;
    const dense c = ROWS(2, 2, 0, 1, 1, 3);
    const API(matrix) t = input(part(c, 0, 0, 2, 1));
    real *const x = poisoned(2);
    check_both_refuse(zeros(0, 2), ORTHOFIT_RANK_DEFICIENT);
    check_both_refuse(ROWS(1, 2, 1, 2), ORTHOFIT_RANK_DEFICIENT);
    check_both_refuse(ROWS(3, 2, 0.7, 1, 0.7, 2, 0.7, 3), ORTHOFIT_RANK_DEFICIENT);
    check_both_refuse(ROWS(3, 2, late, 1, late + 1, 2, late + 2, 3), ORTHOFIT_RANK_DEFICIENT);
    check_both_refuse(ROWS(3, 2, late - 16, 1, late, -2, late + 16, 1), ORTHOFIT_RANK_DEFICIENT);
    check_both_refuse(ROWS(2, 2, 0, 1, NAN, 2), ORTHOFIT_NOT_FINITE);
    check_both_refuse(ROWS(2, 2, 0, INFINITY, 1, 2), ORTHOFIT_NOT_FINITE);
    check_both_refuse(ROWS(2, 2, 0, 0, 0.125, far), ORTHOFIT_OVERFLOW);
    check_both_refuse(ROWS(2, 2, 16, 0, 17, far), ORTHOFIT_OVERFLOW);
    CHECK(run_small_fit(c, (const real[]){1, -1}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_small_fit(c, (const real[]){1, NAN}).status == ORTHOFIT_NOT_FINITE);
    CHECK(API(line_fit)(NULL, x, 2, x) == ORTHOFIT_BAD_ARGUMENT &&
          API(line_fit)(x, NULL, 2, x) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(line_fit)(x, x, 2, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_fit)(t, input(c), NULL, x, poisoned(LEN), LEN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_fit)(t, t, NULL, NULL, poisoned(LEN), LEN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_fit)(t, t, NULL, x, NULL, LEN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_fit)(t, t, NULL, x, poisoned(LEN), LEN - 1) == ORTHOFIT_SHORT_WORKSPACE &&
          is_poison(x, 2));
}

static void a_polynomial_with_no_data_is_its_prior(void)
{
    enum { LEN = ORTHOFIT_FIT_WORK(3, 1) };
    const real t[] = {1, 2};
    const API(fit_options) options = {.weights = (const real[]){0, 0},
                                      .prior = (const real[]){4, 2, 1},
                                      .prior_weights = (const real[]){1, 1, 1}};
    API(polynomial) p;
    CHECK(API(polyfit)(t, t, 2, 2, &p, &options, NULL, poisoned(LEN), LEN) == ORTHOFIT_OK);
    CHECK_NEAR(API(polyval)(&p, 2), 4 + 2 * 2 + 7, 64 * EPS);
}

/* One reading at rest, and then a long run under load. The line passes through the first point, and
 * through the mean of the others. */
static void a_line_whose_first_point_lies_apart(void)
{
    enum { COUNT = 60001 };
    static real t[COUNT];
    static real y[COUNT];
    real x[2];
    for (int i = 1; i < COUNT; i++) {
        t[i] = 1237;
        y[i] = (real)(i % 2 ? 3001 : 3006);
    }
    CHECK(API(line_fit)(t, y, COUNT, x) == ORTHOFIT_OK);
    CHECK_NEAR(x[1], 3003.5 / 1237, 100 * EPS);
}

void small_fit_tests(void)
{
    RUN(sensor_logs_are_right_or_refused);
    RUN(weights_of_any_range_are_right_or_refused);
    RUN(rows_too_light_to_judge_by_are_refused);
    RUN(a_line_holds_its_digits_over_a_million_points);
    RUN(a_zero_intercept_beside_an_idle_input);
    RUN(units_change_no_bit);
    RUN(refusals_leave_x_alone);
    RUN(a_polynomial_with_no_data_is_its_prior);
    RUN(a_line_whose_first_point_lies_apart);
}
