/* A nonlinear problem, and its linear models at the present point and at a trial one. */
#ifndef ORTHOFIT_NONLINEAR_PROBLEM_H
#define ORTHOFIT_NONLINEAR_PROBLEM_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/select.h"
#include "../core/bounds.h"
#include "../triangle/packed.h"
#include "orthofit.h"

typedef API(nonlinear_options) nonlinear_options;

/* The factor of a column that has been all zeros. Factors only fall from there. */
#define FIRST_FACTOR power_of_two(EXPONENT_BIAS)

/* Over the rows, of what `soften` gives. */
typedef struct {
    real pulls;      /* the squared slopes of half the loss, in outlier scales */
    real curvatures; /* of half the loss */
    real weights;    /* the squared factors of the rows of J */
} loss_sums;

typedef struct {
    real *x;      /* [n] */
    real *scales; /* [n + 1] the power of two for each column of [J r] */
    triangle r;   /* of the scaled columns */
    real norm;    /* of the scaled residuals: in [1, 2), or 0 */
    real scatter; /* the same, with no row beyond the outlier scale */
    loss_sums loss;
} linear_model;

typedef struct {
    real *sizes;    /* [n] of each parameter */
    real *bends;    /* [n] the norms of their second differences, until a step is next sought */
    real terms;     /* of the model, as these sizes show them */
    real roughness; /* the worst share that a second difference is of the first, if too large */
    bool has_shrunk, has_shrunk_here; /* in the last pass; in any at this point */
    bool has_left_start;
} difference_steps;

typedef struct {
    API(residual) * residual;
    void *context;
    size_t m, n;
    const nonlinear_options *o;
    size_t steps, most_steps;
    size_t stalls; /* the steps in a row that made no progress */
    linear_model at, trial;
    triangle spare; /* the second words of a pass, and then the damped triangle */
    block tile;
    real *row; /* [n + 1] scratch */
    difference_steps differences;
} nonlinear_problem;

INLINE bool uses_differences(const nonlinear_problem *p)
{
    return HAS_NONLINEAR_EXTRAS && p->o->differences;
}

INLINE bool has_bounds(const nonlinear_problem *p)
{
    return HAS_NONLINEAR_EXTRAS && (p->o->lower || p->o->upper);
}

static real lower_of(const nonlinear_problem *p, size_t j)
{
    return lower_bound_of(HAS_NONLINEAR_EXTRAS ? p->o->lower : NULL, j);
}

static real upper_of(const nonlinear_problem *p, size_t j)
{
    return upper_bound_of(HAS_NONLINEAR_EXTRAS ? p->o->upper : NULL, j);
}

OUTLINE real allowed_value(const nonlinear_problem *p, size_t j, real x)
{
    return clamped(x, lower_of(p, j), upper_of(p, j));
}

/* Keeps squares and their products finite. */
OUTLINE real within_largest_bound(real x)
{
    return clamped(x, -LARGEST_BOUND, LARGEST_BOUND);
}

/* The exponent that takes a size from the scale of the trial's residuals to that of the present. */
static int trial_exponent(const nonlinear_problem *p)
{
    return stored_exponent(p->at.scales[p->n]) - stored_exponent(p->trial.scales[p->n]);
}

/* Of the cost. A trial at which the model is not finite counts as far worse. */
static real fall_to_trial(const nonlinear_problem *p, bool is_defined)
{
    const real norm = is_defined ? scaled(p->trial.norm, trial_exponent(p)) : LARGEST_NUMBER;
    const real reached = within_largest_bound(norm);
    return (p->at.norm - reached) * (p->at.norm + reached);
}

/* The exponent that takes a scaled step of parameter j to the caller's units. */
static int unit_of_step(const nonlinear_problem *p, size_t j)
{
    return stored_exponent(p->at.scales[j]) - stored_exponent(p->at.scales[p->n]);
}

/* The norm of column j of J, times a change in its parameter. It is scaled like the residuals. */
static real effect_of_change(const nonlinear_problem *p, size_t j, real change)
{
    const real norm = REAL_SQRT(packed_column_squares(p->at.r, j));
    return scaled_product(norm, change, -unit_of_step(p, j));
}

/* The size of the terms that the residuals are differences of, scaled like them. Their rounding
 * errors are eps times that. Each parameter counts for at most its element of `most`. */
static real size_of_terms(const nonlinear_problem *p, const real *most)
{
    real size = p->at.scatter;
    for (size_t j = 0; j < p->n; j++) {
        size += effect_of_change(p, j, smaller(REAL_ABS(p->at.x[j]), REAL_ABS(most[j])));
    }
    return within_largest_bound(size);
}

#endif
