/* The linear model of the residuals at a point: the rows [J r] are folded as they are computed, so
 * memory does not depend on their number. */
#ifndef ORTHOFIT_NONLINEAR_LINEARIZE_H
#define ORTHOFIT_NONLINEAR_LINEARIZE_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../kernel/tile.h"
#include "../core/bounds.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "orthofit.h"

typedef API(nonlinear_options) nonlinear_options;

/* The factor of a column that has been all zeros. Factors only fall from there. */
#define FIRST_FACTOR power_of_two(EXPONENT_BIAS)

/* A row this far above the scales of its columns changes them at once. */
#define MOST_GROWTH_EXPONENT 20

/* About the cube root of eps, which balances the errors of a central difference. */
#define DIFFERENCE_STEP (REAL_DIGITS == 24 ? (real)0.004 : (real)8e-6)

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
    real *sizes; /* [n] the least size of each parameter, for its differences */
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

static real size_of_parameter(const nonlinear_problem *p, const real *x, size_t j)
{
    return larger(REAL_ABS(x[j]), p->sizes[j]);
}

/* Central differences, or one-sided ones at a bound. x is changed meanwhile. */
static void find_differences(const nonlinear_problem *p, size_t i, real *x)
{
    for (size_t j = 0; j < p->n; j++) {
        const real middle = x[j];
        const real step = DIFFERENCE_STEP * size_of_parameter(p, x, j);
        const real above = allowed_value(p, j, middle + step);
        const real below = allowed_value(p, j, middle - step);
        p->row[j] = 0;
        if (above > below) {
            x[j] = above;
            const real high = p->residual(p->context, i, x, NULL);
            x[j] = below;
            p->row[j] = (high - p->residual(p->context, i, x, NULL)) / (above - below);
            x[j] = middle;
        }
    }
}

/* Replaces r by the root of the pseudo-Huber loss 2 c^2 (s - 1), with s = sqrt(1 + (r / c)^2). That
 * is r^2 for a small r, and 2 c |r| for a large one. The derivatives follow by the chain rule. */
static void soften_row(const nonlinear_problem *p)
{
    const real s = REAL_SQRT(
        1 + squared(smaller(REAL_ABS(p->row[p->n]) / p->o->outlier_scale, LARGEST_BOUND)));
    const real shrinking = REAL_SQRT(2 / (1 + s));
    copy_times(contiguous(p->row, p->n), contiguous(p->row, p->n), 1 / (s * shrinking));
    p->row[p->n] *= shrinking;
}

static void compute_row(const nonlinear_problem *p, size_t i, real *x)
{
    p->row[p->n] = p->residual(p->context, i, x, p->o->differences ? NULL : p->row);
    if (p->o->differences) {
        find_differences(p, i, x);
    }
    if (p->o->outlier_scale > 0 && is_finite(p->row[p->n])) {
        soften_row(p);
    }
}

/* Multiplies column j by 2^exponent, with its second words and the rows that wait in the tile. */
static void rescale_folded_column(const folding *f, size_t j, int exponent)
{
    scale_packed_column(f->r, j, exponent);
    if (f->low > 0) {
        scale_packed_column((triangle){f->r.at + f->low, f->r.order}, j, exponent);
    }
    scale(contiguous(entry(f->tile, 0, j), f->filled - 1), exponent);
}

/* Writes the scaled row to the tile. False if that is too large, or not finite. */
static bool scale_row_into(real *to, const nonlinear_problem *p)
{
    const real *from = p->row;
    const real *const end = from + p->n + 1;
    const real *factor = p->trial.scales;
    real squares = 0;
    do {
        *to = *factor++ * *from++;
        squares += squared(*to);
        to += tile_height(p->tile.rows);
    } while (from != end);
    return stored_exponent(squares) < 2 * MOST_GROWTH_EXPONENT;
}

/* Lowers the factor of each column whose element it would take above 1. False if an element is not
 * finite. */
OUTLINE bool make_room_for_row(const nonlinear_problem *p, const folding *f)
{
    real *const scales = p->trial.scales;
    for (size_t j = 0; j <= p->n; j++) {
        if (!is_finite(p->row[j])) {
            return false;
        }
        const real suited = smaller(scaling_factor(p->row[j]), scales[j]);
        rescale_folded_column(f, j, stored_exponent(suited) - stored_exponent(scales[j]));
        scales[j] = suited;
    }
    return true;
}

/* Each column of J is scaled by the largest norm that it has had (More, 1978), so that a parameter
 * whose effect fades does not run away. The residuals are scaled by their present norm, or if they
 * vanish, by the largest term of the model. */
static void settle_scales(linear_model *model, size_t n)
{
    for (size_t j = 0; j <= n; j++) {
        const real norm = REAL_SQRT(packed_column_squares(model->r, j));
        const int own = stored_exponent(model->scales[j]);
        const int excess = norm > 0 && (j == n || norm >= 2) ? stored_exponent(norm) : 0;
        const int exponent = max_int(1 - EXPONENT_BIAS, min_int(own - excess, EXPONENT_BIAS)) - own;
        model->norm = norm;
        if (excess != 0) {
            scale_packed_column(model->r, j, exponent);
            model->scales[j] = power_of_two(own + exponent);
            model->norm = scaled(norm, exponent);
        }
    }
    for (size_t j = 0; j < n && model->norm == 0; j++) {
        const real term = model->x[j] / model->scales[j];
        model->scales[n] = smaller(model->scales[n], scaling_factor(term));
    }
}

/* Sets p->trial from its x, in one pass over the rows. False if one is not finite. */
static bool linearize(nonlinear_problem *p)
{
    linear_model *const model = &p->trial;
    const size_t cols = p->n + 1;
    folding f = {.r = model->r, .reduced = cols, .tile = p->tile};
    copy_times(contiguous(model->scales, p->n), contiguous(p->at.scales, p->n), 1);
    model->scales[p->n] = FIRST_FACTOR;
    fill_zero(all_of(model->r));
    if (p->m > MOST_TILES_IN_ONE_WORD * TILE_STEP) {
        f.low = (size_t)(p->spare.at - model->r.at);
        fill_zero(all_of(p->spare));
    }
    for (size_t i = 0; i < p->m; i++) {
        compute_row(p, i, model->x);
        real *const to = next_tile_row(&f);
        while (RARELY(!scale_row_into(to, p))) { /* twice at most */
            if (!make_room_for_row(p, &f)) {
                return false;
            }
        }
    }
    finish_folding(&f);
    settle_scales(model, p->n);
    return true;
}

#endif
