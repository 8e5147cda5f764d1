/* The step that lowers the linear model most within a radius (More, 1978). With the scaled triangle
 * [R q], it minimizes |R s + q|^2 + lambda |s|^2, where lambda gives it about that length. */
#ifndef ORTHOFIT_NONLINEAR_DAMPED_STEP_H
#define ORTHOFIT_NONLINEAR_DAMPED_STEP_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../triangle/packed.h"
#include "../triangle/rank_bound.h"
#include "../triangle/row_update.h"
#include "../triangle/solve.h"
#include "problem.h"

/* More's own: a step may miss the radius by a tenth, and lambda is sought so many times. A guess
 * with no lower bound is a thousandth of the upper one. */
#define RADIUS_TOLERANCE ((real)0.1)
#define MOST_DAMPINGS 10
#define LEAST_GUESS ((real)1 / 1024)

/* What is left of a parameter that stops short. NIST's problems do alike from 1/16 to 1/2, though
 * single hard starts of the tests turn on it. */
#define SHORT_OF_ZERO ((real)1 / 8)

/* It holds a parameter still: beside it the scaled columns, which are below 2, round away. */
#define HOLDING_DAMPING (16 / EPSILON)

typedef struct {
    real *step;  /* [n] scaled */
    real *held;  /* [n] 1 for a parameter that stays at its bound, or else 0 */
    real radius; /* scaled like the residuals */
    real lambda;
    real length;                       /* of the step */
    uint32_t may_cross, asks_to_cross; /* zero: bit j % 32 for parameter j */
} trust_region;

INLINE bool is_held(const trust_region *t, size_t j)
{
    return HAS_NONLINEAR_EXTRAS && t->held[j] != 0;
}

/* Sets p->spare to the triangle of the model over the rows of sqrt(lambda) I. */
static void damp_model(const nonlinear_problem *p, const trust_region *t, real lambda)
{
    copy_times(all_of(p->spare), all_of(p->at.r), 1);
    for (size_t j = 0; j < p->n; j++) {
        if (lambda > 0 || is_held(t, j)) {
            const vector_view x = contiguous(p->row, p->n + 1 - j);
            fill_zero(x);
            x.at[0] = is_held(t, j) ? HOLDING_DAMPING : REAL_SQRT(lambda);
            rotate_row_in(from_row(p->spare, j), 0, x.at);
        }
    }
}

/* Sets the step from p->spare. Its length is the largest number if the triangle is singular. */
static void solve_for_step(const nonlinear_problem *p, trust_region *t)
{
    t->length = LARGEST_NUMBER;
    if (substitute_with_bound(&p->spare, p->n, p->n, t->step, p->row) != 0) {
        for (size_t j = 0; j < p->n; j++) {
            t->step[j] = is_held(t, j) ? 0 : -t->step[j];
        }
        t->length = REAL_SQRT(add_products(0, t->step, t->step, p->n));
    }
}

/* Newton's correction to lambda, for 1 / length = 1 / radius, which is nearly linear. */
static real correction_of_lambda(const nonlinear_problem *p, const trust_region *t)
{
    copy_times(contiguous(p->row, p->n), contiguous(t->step, p->n), 1 / t->length);
    forward_substitute(p->spare, p->n, p->n, p->row);
    return (t->length / t->radius - 1) / add_products(0, p->row, p->row, p->n);
}

/* For an undamped p->spare and its step. If that is too long, finds one near the radius. lambda is
 * bracketed, at first by |R'q| / radius, where each of the n columns and q is below 2. */
static void shorten_step(const nonlinear_problem *p, trust_region *t)
{
    real least = 0;
    real most = 4 * REAL_SQRT((real)p->n) / t->radius;
    real lambda = 0;
    for (int count = 0; count < MOST_DAMPINGS; count++) {
        const bool is_long = t->length > (1 + RADIUS_TOLERANCE) * t->radius;
        if (!is_long &&
            (lambda == 0 || t->length > (1 - RADIUS_TOLERANCE) * t->radius || t->length == 0)) {
            break;
        }
        *(is_long ? &least : &most) = lambda;
        lambda = t->length < LARGEST_NUMBER ? lambda + correction_of_lambda(p, t) : 0;
        if (lambda <= least || lambda >= most) {
            lambda = larger(LEAST_GUESS * most, REAL_SQRT(least) * REAL_SQRT(most));
        }
        damp_model(p, t, lambda);
        solve_for_step(p, t);
    }
    t->lambda = lambda;
}

/* Whether parameter j is at a bound that a move of this sign would cross. */
static bool is_stopped(const nonlinear_problem *p, size_t j, real move)
{
    return (move <= 0 && p->at.x[j] == lower_of(p, j)) ||
           (move >= 0 && p->at.x[j] == upper_of(p, j));
}

/* Holds the parameters that the gradient R'q presses against a bound. */
static void hold_at_bounds(const nonlinear_problem *p, const trust_region *t)
{
    for (size_t j = 0; j < p->n && has_bounds(p); j++) {
        real descent = 0;
        for (size_t i = 0; i <= j; i++) {
            const real *const r = packed_row(p->at.r, i).at;
            descent -= r[j - i] * r[p->n - i];
        }
        t->held[j] = is_stopped(p, j, descent);
    }
}

/* Finds the Gauss-Newton step of the parameters that are not held. Returns the gain: the part of
 * the residual that it would remove. */
static real find_full_step(const nonlinear_problem *p, trust_region *t)
{
    hold_at_bounds(p, t);
    damp_model(p, t, 0);
    solve_for_step(p, t);
    *packed_row(p->spare, p->n).at = 0; /* the part that would be left */
    return REAL_SQRT(packed_column_squares(p->spare, p->n));
}

/* For after find_full_step. A parameter that the step would take straight out of its bounds is held
 * too, and the step is found again. */
static void find_step(const nonlinear_problem *p, trust_region *t)
{
    shorten_step(p, t);
    for (size_t j = 0; j < p->n && has_bounds(p); j++) {
        if (t->step[j] != 0 && t->length < LARGEST_NUMBER && is_stopped(p, j, t->step[j])) {
            t->held[j] = 1;
            damp_model(p, t, 0);
            solve_for_step(p, t);
            shorten_step(p, t);
        }
    }
}

/* Zero is where models have their poles, as exp(-t / tau) does, and beyond one there is no way
 * back. So a parameter changes its sign only when two steps in a row ask for that. The first stops
 * short. */
static real short_of_zero(trust_region *t, size_t j, real from, real to)
{
    const uint32_t bit = (uint32_t)1 << j % 32;
    if ((from > 0 && to < 0) || (from < 0 && to > 0)) {
        t->asks_to_cross |= bit;
        return t->may_cross & bit ? to : SHORT_OF_ZERO * from;
    }
    return to;
}

/* Sets p->trial.x, and cuts the step to what the bounds and rounding leave of it. Returns by how
 * much the model says that the squared residual will fall. */
static real take_step(const nonlinear_problem *p, trust_region *t)
{
    real fall = 0;
    t->asks_to_cross = 0;
    for (size_t j = p->n; j-- > 0;) {
        const int unit = unit_of_step(p, j);
        const real move = t->length < LARGEST_NUMBER ? scaled(t->step[j], unit) : 0;
        p->trial.x[j] = allowed_value(p, j, short_of_zero(t, j, p->at.x[j], p->at.x[j] + move));
        t->step[j] = scaled(nearest_finite(p->trial.x[j] - p->at.x[j]), -unit);
        const vector_view r = packed_row(p->at.r, j);
        const real change = add_products(0, r.at, t->step + j, r.len - 1);
        fall -= change * (2 * r.at[r.len - 1] + change);
    }
    return fall;
}

#endif
