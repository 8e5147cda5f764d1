/* Derivatives by differences, through three points. Each step is a small share of the size of its
 * parameter. That is at first its magnitude, which misleads in two ways: near zero, the step is
 * lost in rounding; and far from its origin, as for the place of a narrow peak, the model bends
 * within it.
 *
 * The constants after the step were measured on NIST's problems. Half or twice any one of them
 * changes how many of the 216 runs are right by at most 2. */
#ifndef ORTHOFIT_NONLINEAR_DIFFERENCES_H
#define ORTHOFIT_NONLINEAR_DIFFERENCES_H

#include "../base/real.h"
#include "problem.h"

/* About the cube root of eps, which balances the errors of a central difference. */
#define DIFFERENCE_STEP (REAL_DIGITS == 24 ? (real)0.008 : (real)8e-6)

/* The most that a second difference may be of the first. The derivative is then wrong by about a
 * sixth of its square. */
#define MOST_BEND (REAL_DIGITS == 24 ? (real)1 / 16 : (real)1 / 4096)

/* A second difference below this share of the terms may be rounding, which a shorter step would
 * make worse. Double can allow for a constant in the model of 2^24 times its terms. */
#define LEAST_BEND (REAL_DIGITS == 24 ? 256 * EPSILON : SQRT_EPSILON / 4)

/* A first difference within this many rounding errors is lost. */
#define LEAST_CHANGE 64

/* A size may be this many times its parameter, and still keep the steps well clear of zero. */
#define MOST_OVERSIZE 4

/* The factors by which a size changes in one pass. */
#define SHRINKING 8
#define WIDENING 32

static void start_differences(const nonlinear_problem *p)
{
    for (size_t j = 0; j < p->n; j++) {
        const real typical = p->o->typical ? REAL_ABS(p->o->typical[j]) : 0;
        const real size = larger(REAL_ABS(p->at.x[j]), typical);
        p->differences.sizes[j] = size > 0 ? size : 1;
    }
}

/* The largest size whose step fits between the bounds, on one side at least. */
static real room_for_size(const nonlinear_problem *p, size_t j)
{
    return smaller((upper_of(p, j) - lower_of(p, j)) / (2 * DIFFERENCE_STEP), LARGEST_NUMBER);
}

/* The size of parameter j once it has moved to x. It grows in proportion to the parameter, where
 * that is beyond it. It does not shrink with it, since zero is a fair answer. */
static real size_at(const nonlinear_problem *p, size_t j, real from, real x)
{
    const real size = p->differences.sizes[j];
    const real grown = larger(size, size / larger(REAL_ABS(from), size) * REAL_ABS(x));
    return larger(smaller(grown, room_for_size(p, j)), SMALLEST_NORMAL);
}

/* Of two magnitudes, with no square that could overflow. */
static real norm_of_pair(real x, real y)
{
    const real most = larger(x, y);
    return most > 0 && is_finite(most) ? most * REAL_SQRT(1 + squared(smaller(x, y) / most)) : most;
}

/* Of the residual of row i, from r at x to where parameter j has another value. */
static real change_to(const nonlinear_problem *p, size_t i, real *x, real r, size_t j, real value)
{
    const real middle = x[j];
    x[j] = value;
    const real change = p->residual(p->context, i, x, NULL) - r;
    x[j] = middle;
    return change;
}

/* Sets p->row to the derivatives of row i, from a parabola through its residual r at the trial
 * point and two more. Those lie a step to either side, or beside a bound, a step and half a step
 * away from it. The row counts by `weight`. */
static void find_differences(const nonlinear_problem *p, size_t i, real r, real weight)
{
    real *const x = p->trial.x;
    for (size_t j = 0; j < p->n; j++) {
        real step = DIFFERENCE_STEP * size_at(p, j, p->at.x[j], x[j]);
        step = x[j] + step <= upper_of(p, j) ? step : -step;
        const real far = allowed_value(p, j, x[j] + step);
        const bool is_central = allowed_value(p, j, x[j] - step) == x[j] - step;
        const real near = allowed_value(p, j, x[j] + (is_central ? -step : step / 2));
        p->row[j] = 0;
        if (near != x[j] && far != x[j] && near != far) {
            const real reach = far - x[j];
            const real change = change_to(p, i, x, r, j, far);
            const real if_straight = change_to(p, i, x, r, j, near) * (reach / (near - x[j]));
            const real bend = (change - if_straight) * (reach / (far - near));
            real *const bends = p->differences.bends + j;
            p->row[j] = (change - bend) / reach;
            *bends = norm_of_pair(*bends, 2 * weight * REAL_ABS(bend));
        }
    }
}

/* How much the differences for parameter j changed the residuals, scaled like them. */
static real change_by_differences(const nonlinear_problem *p, size_t j)
{
    return effect_of_change(p, j, DIFFERENCE_STEP * p->differences.sizes[j]);
}

INLINE void note_new_point(nonlinear_problem *p)
{
    p->differences.has_shrunk_here = false;
    p->differences.has_left_start = true;
}

/* For the pass that was just accepted. Shrinks each size over which the model bends. */
static void review_differences(nonlinear_problem *p)
{
    difference_steps *const d = &p->differences;
    for (size_t j = 0; j < p->n; j++) {
        d->sizes[j] = size_at(p, j, p->trial.x[j], p->at.x[j]);
    }
    d->terms = size_of_terms(p, d->sizes);
    d->roughness = 0;
    d->has_shrunk = false;
    for (size_t j = 0; j < p->n; j++) {
        const real bend = p->at.scales[p->n] * d->bends[j];
        const real change = change_by_differences(p, j);
        if (bend > MOST_BEND * change) {
            d->roughness = larger(d->roughness, bend < change ? bend / change : 1);
            if (bend > LEAST_BEND * d->terms) {
                d->sizes[j] /= SHRINKING;
                d->has_shrunk = d->has_shrunk_here = true;
            }
        }
    }
}

/* For when the model was not finite near a trial point. Zero is where models have their poles. */
static void keep_differences_clear_of_zero(const nonlinear_problem *p)
{
    real *const sizes = p->differences.sizes;
    for (size_t j = 0; j < p->n; j++) {
        if (p->at.x[j] != 0) {
            sizes[j] = smaller(sizes[j], MOST_OVERSIZE * REAL_ABS(p->at.x[j]));
        }
    }
}

/* Enlarges each size whose differences are lost in rounding, as far as keeps clear of zero, or else
 * up to 1. Returns true if any grew. */
static bool widen_lost_differences(const nonlinear_problem *p)
{
    real *const sizes = p->differences.sizes;
    bool has_widened = false;
    for (size_t j = 0; j < p->n; j++) {
        const real most =
            smaller(larger(MOST_OVERSIZE * REAL_ABS(p->at.x[j]), 1), room_for_size(p, j));
        if (2 * sizes[j] <= most &&
            change_by_differences(p, j) < LEAST_CHANGE * EPSILON * p->differences.terms) {
            sizes[j] = clamped(WIDENING * sizes[j], EPSILON, most);
            if (!p->differences.has_left_start) { /* its scale has come from rounding alone */
                p->at.scales[j] = FIRST_FACTOR;
            }
            has_widened = true;
        }
    }
    return has_widened;
}

/* Whether the differences have a new size, and must be taken again. Those that have shrunk are not
 * widened before the next step, or they could go back and forth. An amplitude that starts at zero
 * hides the parameters behind it, so there too a step comes first, unless the search would end. */
static bool resize_differences(const nonlinear_problem *p, bool would_end)
{
    bool may_widen = !p->differences.has_shrunk_here;
    for (size_t j = 0; j < p->n && may_widen && !would_end && !p->differences.has_left_start; j++) {
        may_widen = p->at.x[j] != 0;
    }
    return p->differences.has_shrunk || (may_widen && widen_lost_differences(p));
}

#endif
