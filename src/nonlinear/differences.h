/* Derivatives by central differences. Each step is a small share of the size of its parameter. That
 * is at first its magnitude, which misleads in two ways: near zero, the step is lost in rounding;
 * and far from its origin, as for the place of a narrow peak, the model bends within the step. */
#ifndef ORTHOFIT_NONLINEAR_DIFFERENCES_H
#define ORTHOFIT_NONLINEAR_DIFFERENCES_H

#include "../base/real.h"
#include "problem.h"

/* About the cube root of eps, which balances the errors of a central difference. */
#define DIFFERENCE_STEP (REAL_DIGITS == 24 ? (real)0.004 : (real)8e-6)

/* The most that a second difference may be of the first. The derivative is then wrong by about a
 * sixth of its square. */
#define MOST_BEND (32 * DIFFERENCE_STEP)

/* A size may be this many times its parameter, and still keep the steps well clear of zero. */
#define MOST_OVERSIZE 4

/* The size of parameter j at the trial point. It grows in proportion to the parameter, once that is
 * beyond it. It shrinks only to keep clear of zero, where models have their poles. */
static real size_at_trial(const nonlinear_problem *p, size_t j)
{
    const real size = p->sizes[j];
    const real from = REAL_ABS(p->at.x[j]);
    const real to = REAL_ABS(p->trial.x[j]);
    const real grown = larger(size, size / larger(from, size) * to);
    return to > 0 && size <= MOST_OVERSIZE * from ? smaller(grown, MOST_OVERSIZE * to) : grown;
}

/* Sets p->row to the derivatives of row i at the trial point, which is changed meanwhile. The row
 * has the residual r there, and counts by `weight`. At a bound the difference is one-sided, and
 * shows no bend. */
static void find_differences(const nonlinear_problem *p, size_t i, real r, real weight)
{
    real *const x = p->trial.x;
    for (size_t j = 0; j < p->n; j++) {
        const real middle = x[j];
        const real step = DIFFERENCE_STEP * size_at_trial(p, j);
        const real above = allowed_value(p, j, middle + step);
        const real below = allowed_value(p, j, middle - step);
        p->row[j] = 0;
        if (above > below) {
            x[j] = above;
            const real high = p->residual(p->context, i, x, NULL);
            x[j] = below;
            const real low = p->residual(p->context, i, x, NULL);
            x[j] = middle;
            p->row[j] = (high - low) / (above - below);
            if (lower_of(p, j) < below && above < upper_of(p, j)) {
                p->bends[j] += weight * REAL_ABS((high - r) + (low - r));
            }
        }
    }
}

/* How much the differences for parameter j changed the residuals, scaled like them. */
static real change_by_differences(const nonlinear_problem *p, size_t j)
{
    return effect_of_change(
        p, j, smaller(DIFFERENCE_STEP * p->sizes[j], upper_of(p, j) - lower_of(p, j)));
}

/* Shrinks each size over which the model bent, in the pass just made at the present point, by far
 * more than its rounding. Returns true if any did. */
static bool shrink_bent_differences(const nonlinear_problem *p)
{
    const real rounding = EPSILON * size_of_terms(p);
    const real sum_to_norm = p->at.scales[p->n] / REAL_SQRT(larger((real)p->m, 1));
    bool has_shrunk = false;
    for (size_t j = 0; j < p->n; j++) {
        const real allowed = larger(MOST_BEND * change_by_differences(p, j), 256 * rounding);
        if (sum_to_norm * p->bends[j] > allowed) {
            p->sizes[j] = larger(p->sizes[j] / 8, SMALLEST_NORMAL);
            has_shrunk = true;
        }
    }
    return has_shrunk;
}

/* Enlarges each size whose differences are lost in rounding, as far as keeps clear of zero, or else
 * up to 1. Returns true if any grew. */
static bool widen_lost_differences(const nonlinear_problem *p)
{
    const real rounding = EPSILON * size_of_terms(p);
    bool has_widened = false;
    for (size_t j = 0; j < p->n; j++) {
        const real most = clamped(MOST_OVERSIZE * REAL_ABS(p->at.x[j]), 1, LARGEST_NUMBER);
        if (2 * p->sizes[j] <= most && lower_of(p, j) < upper_of(p, j) &&
            change_by_differences(p, j) < 64 * rounding) {
            p->sizes[j] = clamped(32 * p->sizes[j], EPSILON, most);
            has_widened = true;
        }
    }
    return has_widened;
}

#endif
