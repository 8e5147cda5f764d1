/* A straight line, in no workspace. Once t is centred, its column is orthogonal to the ones. So the
 * QR factorization comes down to sums about the means, and the slope to the ratio of two. */
#ifndef ORTHOFIT_FIT_LINE_FIT_H
#define ORTHOFIT_FIT_LINE_FIT_H

#include "../base/exponent.h"
#include "../base/promise.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "orthofit.h"

/* The places of the sums of dt, dy and their products. */
#define SUM_T 0
#define SUM_Y 1
#define SUM_TT 2
#define SUM_TY 3
#define SUM_YY 4
#define LINE_SUMS 5

typedef struct {
    const real *at;
    real scale; /* the power of two that brings it near 1 */
    real mean;  /* of the scaled values */
} line_column;

/* Finds its scale, and roughly its mean. False if it is not finite. */
static bool start_line_column(line_column *c, const real *values, size_t count)
{
    const real most = largest_magnitude(read_only(values, count, 1));
    if (!is_finite(most)) {
        return false;
    }
    c->at = values;
    c->scale = scaling_factor(most);
    const real first = c->scale * values[0];
    real sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += c->scale * values[i] - first;
    }
    c->mean = first + sum / (real)count;
    return true;
}

/* Sums about the rough means, each in two words, and then moves the means and the sums to where
 * they belong. `sums` is [2 LINE_SUMS], and zero. */
static void sum_about_means(line_column *t, line_column *y, size_t count, real *sums)
{
    for (size_t i = 0; i < count; i++) {
        const real dt = t->scale * t->at[i] - t->mean;
        const real dy = y->scale * y->at[i] - y->mean;
        const real terms[LINE_SUMS] = {dt, dy, dt * dt, dt * dy, dy * dy};
        for (size_t k = 0; k < LINE_SUMS; k++) {
            accumulate(sums + k, LINE_SUMS, sums[k], terms[k]);
        }
    }
    const real t_move = sums[SUM_T] / (real)count;
    const real y_move = sums[SUM_Y] / (real)count;
    t->mean += t_move;
    y->mean += y_move;
    sums[SUM_TT] -= t_move * sums[SUM_T];
    sums[SUM_TY] -= t_move * sums[SUM_Y];
}

/* The promise of a fit comes down to two tests. t must vary by more than two of its last places.
 * And the error of the slope, carried from the mean of t to zero, must leave the intercept a digit.
 * That error is about eight roundings of eps / 2, as a share of the slope of a perfect fit. */
static orthofit_status solve_line_fit(const real *t_values, const real *y_values, size_t count,
                                      real *x)
{
    line_column t;
    line_column y;
    real sums[2 * LINE_SUMS] = {0};
    if (!start_line_column(&t, t_values, count) || !start_line_column(&y, y_values, count)) {
        return ORTHOFIT_NOT_FINITE;
    }
    sum_about_means(&t, &y, count, sums);
    if (sums[SUM_TT] <= squared(2 * EPSILON * t.mean) * (real)count) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    const real slope = sums[SUM_TY] / sums[SUM_TT];
    const real intercept = y.mean - slope * t.mean;
    const real error_squared = squared(4 * EPSILON * t.mean) * (sums[SUM_YY] / sums[SUM_TT]);
    const real size_squared =
        squared(intercept) + squared(LEAST_SHARE * slope * t.mean) + sums[SUM_YY] / (real)count;
    if (error_squared > squared(MOST_FIT_ERROR) * size_squared) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    const real x0 = intercept / y.scale;
    const real x1 = scaled(slope, unit_of_scale(y.scale) - unit_of_scale(t.scale));
    if (!is_finite(x0) || !is_finite(x1)) {
        return ORTHOFIT_OVERFLOW;
    }
    x[0] = x0;
    x[1] = x1;
    return ORTHOFIT_OK;
}

#endif
