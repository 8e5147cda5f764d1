/* A nonlinear problem, and its linear models at the present point and at a trial one. */
#ifndef ORTHOFIT_NONLINEAR_PROBLEM_H
#define ORTHOFIT_NONLINEAR_PROBLEM_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../core/bounds.h"
#include "../triangle/packed.h"
#include "orthofit.h"

typedef API(nonlinear_options) nonlinear_options;

typedef struct {
    real *x;      /* [n] */
    real *scales; /* [n + 1] the power of two for each column of [J r] */
    triangle r;   /* of the scaled columns */
    real norm;    /* of the scaled residuals: in [1, 2), or 0 */
} linear_model;

typedef struct {
    API(residual) * residual;
    void *context;
    size_t m, n;
    const nonlinear_options *o;
    linear_model at, trial;
    triangle spare; /* the second words of a pass, and then the damped triangle */
    block tile;
    real *row;   /* [n + 1] scratch */
    real *sizes; /* [n] of each parameter, for its differences */
    real *bends; /* [n] the norms of their second differences, until a step is next sought */
} nonlinear_problem;

static real lower_of(const nonlinear_problem *p, size_t j)
{
    return lower_bound_of(p->o->lower, j);
}

static real upper_of(const nonlinear_problem *p, size_t j)
{
    return upper_bound_of(p->o->upper, j);
}

static real allowed_value(const nonlinear_problem *p, size_t j, real x)
{
    return clamped(x, lower_of(p, j), upper_of(p, j));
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
 * errors are eps times that. */
static real size_of_terms(const nonlinear_problem *p)
{
    real size = p->at.norm;
    for (size_t j = 0; j < p->n; j++) {
        size += effect_of_change(p, j, REAL_ABS(p->at.x[j]));
    }
    return smaller(size, LARGEST_BOUND);
}

#endif
