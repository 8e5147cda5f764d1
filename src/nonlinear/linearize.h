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
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "differences.h"
#include "problem.h"

/* A row this far above its scales changes them at once, before a square could overflow. */
#define MOST_GROWTH_EXPONENT 20

/* The root of the pseudo-Huber loss 2 c^2 (s - 1), with s = sqrt(1 + (r / c)^2). That loss
 * is r^2 for a small r, and 2 c |r| for a large one. Sets the derivative of the root too. */
static real soften(real r, real c, real *slope, loss_sums *sums)
{
    const real share = within_largest_bound(r / c);
    const real inverse = 1 / REAL_SQRT(1 + squared(share));
    const real shrinking = REAL_SQRT(2 * inverse / (1 + inverse));
    *slope = inverse / shrinking;
    sums->pulls += squared(share * inverse);
    sums->curvatures += inverse * squared(inverse);
    sums->weights += squared(*slope);
    return shrinking * (REAL_ABS(share) < LARGEST_BOUND ? r : share * c);
}

/* Sets p->row to row i of [J r] at the trial point. */
static void compute_row(nonlinear_problem *p, size_t i)
{
    const real r = p->residual(p->context, i, p->trial.x, uses_differences(p) ? NULL : p->row);
    const bool is_softened = p->o->outlier_scale > 0 && is_finite(r);
    real slope = 1;
    p->row[p->n] = is_softened ? soften(r, p->o->outlier_scale, &slope, &p->trial.loss) : r;
    if (uses_differences(p)) {
        find_differences(p, i, r, slope);
    }
    if (is_softened) {
        copy_times(contiguous(p->row, p->n), contiguous(p->row, p->n), slope);
    }
}

/* Multiplies column j by 2^exponent, with its second words and the rows that wait in the tile. */
static void rescale_folded_column(const folding *f, size_t j, int exponent)
{
    scale_packed_column(f->r, j, exponent);
    if (f->low > 0) {
        scale_packed_column((triangle){f->r.at + f->low, f->r.order}, j, exponent);
    }
    for (size_t i = 0; i + 1 < f->filled; i++) {
        *entry(f->tile, i, j) = scaled(*entry(f->tile, i, j), exponent);
    }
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
        const real suited = scaling_factor(p->row[j]);
        if (suited < scales[j]) {
            rescale_folded_column(f, j, stored_exponent(suited) - stored_exponent(scales[j]));
            scales[j] = suited;
        }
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
    copy_array(model->scales, p->at.scales, p->n);
    model->scales[p->n] = FIRST_FACTOR;
    fill_zero(all_of(model->r));
    model->loss = (loss_sums){0, 0, 0};
    if (uses_differences(p)) {
        fill_zero(contiguous(p->differences.bends, p->n));
    }
    if (p->m > MOST_TILES_IN_ONE_WORD * TILE_STEP) {
        f.low = (size_t)(p->spare.at - model->r.at);
        fill_zero(all_of(p->spare));
    }
    for (size_t i = 0; i < p->m; i++) {
        compute_row(p, i);
        real *const to = next_tile_row(&f);
        while (RARELY(!scale_row_into(to, p))) { /* twice at most */
            if (!make_room_for_row(p, &f)) {
                return false;
            }
        }
    }
    finish_folding(&f);
    settle_scales(model, p->n);
    const real pull = REAL_SQRT(model->loss.pulls) * p->o->outlier_scale * model->scales[p->n];
    model->scatter = pull > 0 ? smaller(pull, model->norm) : model->norm;
    return true;
}

#endif
