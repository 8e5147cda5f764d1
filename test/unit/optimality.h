/* What the tests of bounded least squares share: problems, and the optimality conditions. */
#ifndef OPTIMALITY_H
#define OPTIMALITY_H

#include "harness.h"

enum { MOST = 40 };

typedef struct {
    dense a, b;
    real lower[MOST], upper[MOST];
} problem;

typedef struct {
    orthofit_status status;
    real *x;
    API(bounded_report) report;
    signed char active[MOST];
} result;

static inline result run(const problem *p, const real *start, size_t most_steps)
{
    const size_t len = ORTHOFIT_BOUNDED_LS_WORK(p->a.rows, p->a.cols);
    result r = {ORTHOFIT_OK, poisoned(p->a.cols), {0}, {0}};
    const API(bounded_options) options = {start, most_steps, r.active};
    r.status = API(bounded_ls)(input(p->a), input(p->b), p->lower, p->upper, r.x, &options,
                               &r.report, poisoned(len), len);
    return r;
}

static inline dense residual(const problem *p, const real *x)
{
    return difference(p->b, product(p->a, from_reals(x, p->a.cols, 1)));
}

/* The rounding error of a residual at x. */
static inline double rounding(const problem *p, const real *x)
{
    return tolerance(p->a.rows, p->a.cols) *
           (norm(p->a) * norm(from_reals(x, p->a.cols, 1)) + norm(p->b));
}

static inline void check_feasible(const problem *p, const result *r)
{
    for (size_t j = 0; j < p->a.cols; j++) {
        const bool at_lower = r->x[j] == p->lower[j];
        const bool at_upper = r->x[j] == p->upper[j];
        CHECK(p->lower[j] <= r->x[j] && r->x[j] <= p->upper[j]);
        CHECK(r->active[j] == (at_lower ? -1 : at_upper));
        CHECK(j > 31 || (r->report.at_lower >> j & 1) == at_lower);
        CHECK(j > 31 || (r->report.at_upper >> j & 1) == at_upper);
    }
    CHECK_NEAR(r->report.residual_norm, norm(residual(p, r->x)), rounding(p, r->x));
}

/* No variable can move downhill. */
static inline void check_optimal(const problem *p, const result *r)
{
    if (!CHECK(r->status == ORTHOFIT_OK)) {
        return;
    }
    check_feasible(p, r);
    const dense slope = product(transpose(p->a), residual(p, r->x));
    for (size_t j = 0; j < p->a.cols; j++) {
        if (r->x[j] != (slope.at[j] > 0 ? p->upper[j] : p->lower[j])) {
            CHECK_AT_MOST(fabs(slope.at[j]),
                          norm(part(p->a, 0, j, p->a.rows, 1)) * rounding(p, r->x));
        }
    }
}

/* Two-sided, one-sided, absent and equal bounds, on a grid so that ties are common. */
static inline problem with_bounds(dense a, dense b)
{
    problem p = {rounded(a), rounded(b), {0}, {0}};
    for (size_t j = 0; j < a.cols; j++) {
        const real low = (real)random_below(4) / 2 - 1;
        p.lower[j] = random_below(5) ? low : (real)-INFINITY;
        p.upper[j] = random_below(5) ? low + (real)random_below(4) / 2 : (real)INFINITY;
    }
    return p;
}

static inline dense small_integers(size_t rows, size_t cols)
{
    const dense a = zeros(rows, cols);
    for (size_t k = 0; k < rows * cols; k++) {
        a.at[k] = (double)random_below(3) - 1;
    }
    return a;
}

static inline real *random_start(size_t n)
{
    return to_reals(times(random_dense(n, 1), random_below(4) ? 2 : 1e30));
}

#endif
