/* Regression with bad rows: from the first answer of least_median.h to the least-squares fit of the
 * rows that agree with it. */
#ifndef ORTHOFIT_ROBUST_ROBUST_FIT_H
#define ORTHOFIT_ROBUST_ROBUST_FIT_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "least_median.h"
#include "misses.h"
#include "operating_point.h"
#include "orthofit.h"

typedef API(robust_options) robust_options;
typedef API(robust_report) robust_report;

static const robust_options default_robust_options = {0, 0, NULL};

/* By the rule of default_draws, these serve up to 18 coefficients. */
#define MOST_DEFAULT_DRAWS 50000U

/* A clean subset may still be too narrow to be near the other rows. Measured on Brownlee's stack
 * loss, in random orders: with these more, its bad rows are found in 96% of them, against 73%. */
#define EXTRA_DRAWS 100

/* Measured with `make bench-outliers`. Its figures are the same from 10 to 40 refits. With 4 rows
 * to a sentinel, 89% of its quantized logs are right; with 16, 72% of its worst calibration. */
#define MOST_REFITS 20
#define ROWS_PER_SENTINEL 8

#define DEVIATIONS_PER_MEDIAN ((real)1.4826) /* for Gaussian noise */

/* With 40% of bad rows, all of 4.6 / 0.6^n subsets hold one with a chance of 1%. */
static size_t default_draws(size_t n)
{
    real draws = (real)4.6;
    for (size_t j = 0; j < n && draws < MOST_DEFAULT_DRAWS; j++) {
        draws /= (real)0.6;
    }
    draws = smaller(draws + EXTRA_DRAWS, MOST_DEFAULT_DRAWS);
    return (size_t)draws;
}

/* Replaces the miss of each finite row by its b. Returns the largest power of two that
 * divides them all. */
static real read_outputs(const robust_problem *p)
{
    real step = LARGEST_NUMBER;
    for (size_t i = 0; i < p->m; i++) {
        const bool is_read = p->values[i] <= LARGEST_MISS;
        p->values[i] = is_read ? input_element(p->rows.b, i, 0) : LARGEST_NUMBER;
        if (is_read && p->values[i] != 0) {
            step = smaller(step, scaled(1, exponent_of_last_bit(p->values[i])));
        }
    }
    return step;
}

/* Sets p->x to the median of b, and p->spread. Where most readings are that value exactly, the
 * median sees no noise, and only their step tells how much the others may differ: it returns half
 * of that. But if few of them differ at all, the step may be that of a sentinel. */
static real measure_outputs(robust_problem *p)
{
    const real step = read_outputs(p);
    p->x[0] = ranked_value(p, majority(p));
    p->spread = median_miss(p, p->x);
    const size_t differing = p->finite_rows - count_within(p, p->spread);
    return p->spread < step && differing > p->finite_rows / ROWS_PER_SENTINEL ? step / 2 : 0;
}

/* Of the rows that are kept, whose misses were at most `limit` before the last fit. */
static real kept_deviation(const robust_problem *p, real limit)
{
    const real scale = scaling_factor(smaller(limit, LARGEST_NUMBER));
    real squares = 0;
    for (size_t i = 0; i < p->m; i++) {
        squares += p->values[i] > 0 ? squared(scale * miss_of_row(p, p->x, i)) : 0;
    }
    return REAL_SQRT(squares / (real)(p->kept_rows - p->n)) / scale;
}

/* How far a good row may lie. With few rows the deviation is itself unsure, and comes out too small
 * for having been chosen as the least: the factor is Rousseeuw and Leroy's (1987). */
OUTLINE real limit_for(const robust_problem *p, real deviation_so_far, size_t count)
{
    const real doubt = 1 + 5 / (real)(count - p->n);
    return KEPT_DEVIATIONS * larger(doubt * deviation_so_far, p->least_noise);
}

/* Leaves the misses in p->values. */
static real limit_from_median(const robust_problem *p)
{
    return limit_for(p, DEVIATIONS_PER_MEDIAN * median_miss(p, p->x), p->finite_rows);
}

/* Keeps the rows near the answer and fits them, until they stay the same. Rows that the fit cannot
 * do without are not dropped: a refusal brings back the nearest, for good. */
static orthofit_status refit_until_settled(robust_problem *p, real *deviation)
{
    orthofit_status status = ORTHOFIT_RANK_DEFICIENT;
    real limit = limit_from_median(p);
    real least_limit = 0;
    for (int refit = 0; refit < MOST_REFITS; refit++) {
        if (!keep_rows_within(p, p->x, limit) && status == ORTHOFIT_OK) {
            break;
        }
        status = p->kept_rows > p->n ? fit_kept_rows(p, p->x) : ORTHOFIT_NO_DEGREES_OF_FREEDOM;
        if (status == ORTHOFIT_OK) {
            *deviation = kept_deviation(p, limit);
            limit = larger(limit_for(p, *deviation, p->kept_rows), least_limit);
        } else if (p->kept_rows < p->finite_rows) {
            find_misses(p, p->x);
            least_limit = 2 * ranked_value(p, p->kept_rows + 1);
            limit = least_limit;
        } else {
            break;
        }
    }
    return status;
}

static orthofit_status solve_robust_fit(const matrix *a, const matrix *b, real *x,
                                        const robust_options *o, robust_report *report, real *work)
{
    robust_problem p = {
        .rows = {a, b, 0, 0}, .m = a->rows, .n = a->cols + 1, .random = 2463534242U};
    real deviation = 0;
    p.x = take(&work, p.n);
    p.rival = take(&work, p.n);
    p.drawn = take(&work, p.n);
    p.values = take(&work, p.m);
    p.work = work;
    fill_zero(contiguous(p.x, 3 * p.n)); /* all three answers */
    find_misses(&p, p.x);
    p.finite_rows = count_within(&p, LARGEST_MISS);
    if (p.finite_rows <= p.n) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    const real noise_of_steps = measure_outputs(&p);
    p.least_noise = SMALLEST_NORMAL + (o->noise > 0 ? o->noise : noise_of_steps);
    search_subsets(&p, o->most_draws > 0 ? o->most_draws : default_draws(p.n));
    hear_appeals(&p, limit_from_median(&p));
    const orthofit_status status = refit_until_settled(&p, &deviation);
    if (status == ORTHOFIT_OK) {
        copy_answer(&p, x, p.x);
        copy_array(o->kept, p.values, o->kept ? p.m : 0);
        if (report) {
            *report = (robust_report){p.kept_rows, deviation};
        }
    }
    return status;
}

#endif
