/* The full regression on rows that are all at hand. They are loaded as for the small fit, unless
 * their weights are so uneven that the errors must be tracked. Then they go one at a time. */
#ifndef ORTHOFIT_FIT_BATCH_FIT_H
#define ORTHOFIT_FIT_BATCH_FIT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../core/weights.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/scaled.h"
#include "full_fit.h"
#include "prior.h"
#include "rows.h"
#include "orthofit.h"

/* A prior on the intercept is one more point, with every input at zero. If it outweighs the m rows
 * together, it is nearer to the mean of them all than their own mean is, and becomes the offset.
 * Returns true if so. */
static bool centre_on_heavy_prior(real *offsets, size_t n, size_t nrhs, const fit_options *o,
                                  size_t m)
{
    real of_rows = o->weights ? 0 : (real)m;
    for (size_t i = 0; i < m && o->weights; i++) {
        of_rows += o->weights[i];
    }
    for (size_t j = 1; j < n + nrhs && o->prior_weights[0] > of_rows; j++) {
        const real prior = j >= n && o->prior ? o->prior[(j - n) * n] : 0;
        offsets[j] = is_finite(prior) ? prior : 0; /* it is refused when it is added */
    }
    return o->prior_weights[0] > of_rows;
}

static fit_data data_of_rows(size_t n, size_t cols, const weighting *w, const real *offsets,
                             real *units)
{
    const real rows = (real)w->count;
    return (fit_data){
        {{NULL, cols}, units, NULL, 0, {n, cols, NULL}}, offsets, 1, 0, rows, rows, rows, false};
}

/* Starts an empty triangle for single rows. Takes cols + 3 packed_size(cols) + 1, and returns the
 * rest of the workspace. */
static real *start_single_rows(scaled_triangle *t, bool tracks_errors, real *work)
{
    const size_t size = packed_size(t->r.order);
    fill_zero(contiguous(t->units, t->r.order));
    fill_zero(contiguous(work, t->r.order + 3 * size + 1));
    t->row = take(&work, t->r.order);
    t->r.at = take(&work, 2 * size);
    t->low = size;
    t->errors.sums = tracks_errors ? work : NULL;
    return work + size + 1;
}

/* Adds the row in t->row, which is in the caller's units. False if it is not finite. */
static bool add_single_row(const scaled_triangle *t, real weight)
{
    if (!all_finite(contiguous(t->row, t->r.order))) {
        return false;
    }
    place_row(t, REAL_SQRT(weight), 0);
    absorb_row(t);
    return true;
}

/* False if taking out an offset overflows. */
static bool add_single_rows(const scaled_triangle *t, const fit_rows *rows)
{
    const size_t ones = rows->offsets != NULL;
    for (size_t i = 0; i < rows->s->a->rows; i++) {
        const real weight = rows->weights.at ? rows->weights.at[i] : 1;
        for (size_t j = 0; j < rows->cols && weight > 0; j++) {
            const real element = j < ones ? 1 : system_element(rows->s, i, j - ones);
            t->row[j] = element - (ones ? rows->offsets[j] : 0);
        }
        if (weight > 0 && !add_single_row(t, weight)) {
            return false;
        }
    }
    return true;
}

/* Returns the rest of the workspace. With no intercept to fill it, a row can be light by itself. */
static real *fold_fit_data(fit_data *data, const fit_rows *rows, real *work, size_t room)
{
    const matrix *const a = rows->s->a;
    folding f;
    f.pivots_rows =
        !rows->offsets && !rows->weights.at &&
        (is_light_row(a, 0, rows->scales) || is_light_row(a, a->rows - 1, rows->scales));
    fold_fit_rows(&f, rows, work, room);
    data->t.r = f.r;
    data->gain = mantissa(1 / REAL_SQRT(rows->weights.scale), &data->gain_unit);
    return work + packed_size(rows->cols);
}

static orthofit_status fit_batch(const linear_system *s, real *x, const fit_options *o,
                                 fit_report *report, real *work)
{
    const size_t n = o->intercept + s->a->cols;
    const size_t nrhs = s->b->cols;
    fit_rows rows;
    work = lay_out_rows(&rows, s, o->weights, o->intercept, work);
    if (!measure_rows(&rows)) {
        return ORTHOFIT_NOT_FINITE;
    }
    fit_data data = data_of_rows(n, rows.cols, &rows.weights, rows.offsets, rows.units);
    const bool is_uneven = are_uneven(&rows.weights);
    const bool is_recentred = o->intercept && o->prior_weights &&
                              centre_on_heavy_prior(rows.offsets, n, nrhs, o, s->a->rows);
    const size_t room = ORTHOFIT_FIT_WORK(n, nrhs) - 3 * rows.cols -
                        (LARGE_MACHINE ? 0 : ORTHOFIT_FIT_TILE_(rows.cols));
    /* Rotations also leave exact zeros where there are too few rows, and need no room for a tile.
     */
    if (FOLDS_AND_ROTATES && n > 0 && !is_uneven && !is_recentred && rows.weights.count > n &&
        room >= 2 * packed_size(rows.cols) + TILE_STEP * rows.cols) {
        work = fold_fit_data(&data, &rows, work, room);
    } else {
        work = start_single_rows(&data.t, is_uneven, work);
        if (!add_single_rows(&data.t, &rows)) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    return solve_full_fit(&data, x, o, report, work);
}

#endif
