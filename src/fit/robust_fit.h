/* Regression with bad rows: from the first answer of least_median.h to the least-squares fit of the
 * rows that agree with it. */
#ifndef ORTHOFIT_FIT_ROBUST_FIT_H
#define ORTHOFIT_FIT_ROBUST_FIT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "least_median.h"
#include "orthofit.h"

#include <limits.h>

typedef API(robust_options) robust_options;
typedef API(robust_report) robust_report;

static const robust_options default_robust_options = {0, 0, NULL};

#define MOST_DEFAULT_DRAWS 50000U
#define MOST_REFITS 20

#define DEVIATIONS_PER_MEDIAN ((real)1.4826) /* for Gaussian noise */

/* A row is kept within this many standard deviations. */
#define KEPT_DEVIATIONS 3

/* With 40% of bad rows, all of 4.6 / 0.6^n subsets hold one with a chance of 1%. An idle log
 * repeats its rows, so that many subsets fix nothing, and needs some more. */
static size_t default_draws(size_t n)
{
    real draws = (real)4.6;
    for (size_t j = 0; j < n && draws < MOST_DEFAULT_DRAWS; j++) {
        draws /= (real)0.6;
    }
    draws = smaller(draws + 100, MOST_DEFAULT_DRAWS);
    return (size_t)draws;
}

/* Counts the finite rows, and returns the largest power of two that divides the b of each; or 0 if
 * they are all zero. Quantized readings mostly agree exactly, and their step is then the only sign
 * of how much the others may differ. */
static real survey_rows(robust_problem *p)
{
    int least = INT_MAX;
    p->finite_rows = 0;
    for (size_t i = 0; i < p->m; i++) {
        if (is_finite_row(p, i)) {
            const real b = input_element(p->b, i, 0);
            least = b != 0 ? min_int(least, exponent_of_last_bit(b)) : least;
            p->finite_rows++;
        }
    }
    return least < INT_MAX ? scaled(1, least) : 0;
}

/* Gives weight 1 to the rows that p->x misses by at most `limit`, and counts them. Returns whether
 * that changed any weight. */
static bool keep_rows_within(const robust_problem *p, real limit, size_t *count)
{
    bool has_changed = false;
    *count = 0;
    for (size_t i = 0; i < p->m; i++) {
        const bool is_kept = miss_of_row(p, p->x, i) <= smaller(limit, LARGEST_NUMBER / 2);
        has_changed |= p->values[i] != (real)is_kept;
        p->values[i] = is_kept;
        *count += is_kept;
    }
    return has_changed;
}

static orthofit_status fit_kept_rows(const robust_problem *p)
{
    return API(small_fit)(*p->a, *p->b, p->values, p->x, p->work, ORTHOFIT_SMALL_FIT_WORK(p->n));
}

/* Twice, fits the better half of the rows (Rousseeuw and Van Driessen, 2006). A half that does not
 * fix x leaves it as it is. Returns the median miss after that. */
static real concentrate(const robust_problem *p)
{
    for (int step = 0;; step++) {
        size_t count;
        find_misses(p, p->x);
        const real median = median_miss(p);
        if (step == 2) {
            return median;
        }
        keep_rows_within(p, larger(median, p->least_noise), &count);
        fit_kept_rows(p);
    }
}

/* Of the rows that are kept, whose misses were at most `limit` before the last fit. */
static real kept_deviation(const robust_problem *p, size_t count, real limit)
{
    const real scale = scaling_factor(smaller(limit, LARGEST_NUMBER));
    real squares = 0;
    for (size_t i = 0; i < p->m; i++) {
        squares += p->values[i] > 0 ? squared(scale * miss_of_row(p, p->x, i)) : 0;
    }
    return REAL_SQRT(squares / (real)(count - p->n)) / scale;
}

/* How far a good row may lie. With few rows the deviation is itself unsure, and comes out too small
 * for having been chosen as the least. */
static real limit_for(const robust_problem *p, real deviation_so_far, size_t count)
{
    const real doubt = 1 + 5 / (real)(count - p->n);
    return KEPT_DEVIATIONS * larger(doubt * deviation_so_far, p->least_noise);
}

/* Keeps the rows near the answer and fits them, until they stay the same. */
static orthofit_status refit_until_settled(const robust_problem *p, robust_report *r)
{
    real limit = limit_for(p, DEVIATIONS_PER_MEDIAN * concentrate(p), p->finite_rows);
    for (int refit = 0; refit < MOST_REFITS; refit++) {
        if (!keep_rows_within(p, limit, &r->kept) && refit > 0) {
            break;
        }
        const orthofit_status status =
            r->kept > p->n ? fit_kept_rows(p) : ORTHOFIT_NO_DEGREES_OF_FREEDOM;
        if (status != ORTHOFIT_OK) {
            return status;
        }
        r->deviation = kept_deviation(p, r->kept, limit);
        limit = limit_for(p, r->deviation, r->kept);
    }
    return ORTHOFIT_OK;
}

static orthofit_status solve_robust_fit(const matrix *a, const matrix *b, real *x,
                                        const robust_options *o, robust_report *report, real *work)
{
    robust_problem p = {.a = a, .b = b, .m = a->rows, .n = a->cols + 1, .random = 2463534242U};
    robust_report outcome;
    p.x = take(&work, p.n);
    p.values = take(&work, p.m);
    p.work = work;
    const real step = survey_rows(&p);
    p.least_noise = o->noise > 0 ? o->noise : step / 2;
    if (p.finite_rows <= p.n) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    if (!search_subsets(&p, o->most_draws > 0 ? o->most_draws : default_draws(p.n))) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    const orthofit_status status = refit_until_settled(&p, &outcome);
    if (status == ORTHOFIT_OK) {
        copy_times(contiguous(x, p.n), contiguous(p.x, p.n), 1);
        copy_times(contiguous(o->kept, o->kept ? p.m : 0), contiguous(p.values, p.m), 1);
        if (report) {
            *report = outcome;
        }
    }
    return status;
}

#endif
