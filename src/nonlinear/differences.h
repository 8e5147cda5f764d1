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

/* The size of parameter j once it has moved to x. It grows in proportion to the parameter, where
 * that is beyond it. It does not shrink with it, since zero is a fair answer. */
static real size_at(const nonlinear_problem *p, size_t j, real x)
{
    const real size = p->sizes[j];
    return larger(size, size / larger(REAL_ABS(p->at.x[j]), size) * REAL_ABS(x));
}

/* Of two magnitudes, with no square that could overflow. */
static real norm_of_pair(real x, real y)
{
    const real most = larger(x, y);
    return most > 0 && is_finite(most) ? most * REAL_SQRT(1 + squared(smaller(x, y) / most)) : most;
}

/* Sets p->row to the derivatives of row i at x, which is changed meanwhile. The row
 * has the residual r there, and counts by `weight`. At a bound the difference is one-sided, and
 * shows no bend. */
static void find_differences(const nonlinear_problem *p, size_t i, real *x, real r, real weight)
{
    for (size_t j = 0; j < p->n; j++) {
        const real middle = x[j];
        const real step = DIFFERENCE_STEP * size_at(p, j, middle);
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
                p->bends[j] = norm_of_pair(p->bends[j], weight * REAL_ABS((high - r) + (low - r)));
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

/* What the pass just made at the present point says of its differences. */
typedef struct {
    bool has_shrunk; /* a size, over which the model bent by far more than its rounding */
    bool is_rough;   /* a second difference is as large as the first, which is then no derivative */
} bending;

static bending shrink_bent_differences(const nonlinear_problem *p)
{
    const real rounding = EPSILON * size_of_terms(p);
    bending found = {false, false};
    for (size_t j = 0; j < p->n; j++) {
        const real bend = p->at.scales[p->n] * p->bends[j];
        const real change = change_by_differences(p, j);
        found.is_rough = found.is_rough || bend > change;
        if (bend > larger(MOST_BEND * change, 256 * rounding)) {
            p->sizes[j] = larger(p->sizes[j] / 8, SMALLEST_NORMAL);
            found.has_shrunk = true;
        }
    }
    return found;
}

/* For when the model was not finite near a trial point. Zero is where models have their poles. */
static void keep_differences_clear_of_zero(const nonlinear_problem *p)
{
    for (size_t j = 0; j < p->n; j++) {
        if (p->at.x[j] != 0) {
            p->sizes[j] = smaller(p->sizes[j], MOST_OVERSIZE * REAL_ABS(p->at.x[j]));
        }
    }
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
