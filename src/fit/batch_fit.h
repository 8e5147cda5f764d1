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
#include "../triangle/centred_rows.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/scaled.h"
#include "full_fit.h"
#include "prior.h"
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

/* All but the triangle's elements. */
static fit_data data_of_rows(size_t n, size_t cols, const weighting *w, const real *offsets,
                             unit_array units)
{
    return (fit_data){.t = {.r.order = cols, .units = units, .errors = {n, cols, NULL}},
                      .offsets = offsets,
                      .gain = 1,
                      .rows = (real)w->count,
                      .rounded_rows = (real)w->count,
                      .most_rows = (real)w->count};
}

/* Starts an empty triangle for single rows. Takes cols + 3 packed_size(cols) + 1, and returns the
 * rest of the workspace. */
static real *start_single_rows(scaled_triangle *t, bool tracks_errors, real *work)
{
    const size_t size = packed_size(t->r.order);
    fill_zero(contiguous(t->units.at, t->r.order));
    fill_zero(contiguous(work, t->r.order + 3 * size + 1));
    t->row = take(&work, t->r.order);
    t->r.at = take(&work, 2 * size);
    t->low = size;
    t->errors.sums = tracks_errors ? work : NULL;
    return work + size + 1;
}

/* Takes the offsets from the values in the new row, and rotates it in with this weight. Halves
 * serve where a difference would overflow. */
static void absorb_centred_row(const scaled_triangle *t, const real *offsets, real weight)
{
    const real root = REAL_SQRT(weight);
    for (size_t j = 0; j < t->r.order; j++) {
        const real difference = t->row[j] - offsets[j];
        const bool is_halved = !is_finite(difference);
        place_element(t, j, is_halved ? t->row[j] / 2 - offsets[j] / 2 : difference, root,
                      is_halved);
    }
    absorb_row(t, 0);
}

static void add_single_rows(const scaled_triangle *t, const centred_rows *rows)
{
    for (size_t i = 0; i < rows->s->a->rows; i++) {
        const real weight = weight_of_row(&rows->weights, i);
        if (weight > 0) {
            for (size_t j = 0; j < rows->cols; j++) {
                t->row[j] = j < rows->ones ? 1 : system_element(rows->s, i, j - rows->ones);
            }
            absorb_centred_row(t, rows->offsets, weight);
        }
    }
}

/* With no weights and no intercept, the rows need only their scales, as those of LS do. That is
 * quicker, and allows for rows that are light by themselves. False if they are not finite. */
static bool fold_plain_rows(fit_data *data, const centred_rows *rows, real *work, size_t room)
{
    const matrix *const a = rows->s->a;
    real *const scales = rows->units.at;
    if (!choose_system_scales(rows->s, scales)) {
        return false;
    }
    folding f = {.r.order = rows->cols, .reduced = rows->cols};
    f.pivots_rows = is_light_row(a, 0, scales) || is_light_row(a, a->rows - 1, scales);
    fold_system(&f, rows->s, scales, work, room);
    data->t.units = exchange_for_units(scales, rows->cols);
    data->t.r = f.r;
    return true;
}

/* Builds the triangle in *work, and moves that past it. Rotations are also used where there are too
 * few rows, since they leave exact zeros. */
static orthofit_status load_fit_data(fit_data *data, const centred_rows *rows, const fit_options *o,
                                     real **work)
{
    const size_t n = data->t.errors.n;
    const size_t cols = rows->cols;
    const size_t room = ORTHOFIT_FIT_WORK(n, cols - n) - 2 * cols - ORTHOFIT_FIT_TILE_(cols) +
                        EXTRA_TILE_ROWS * cols;
    const bool may_fold =
        HAS_FAST_PATHS && n > 0 && rows->weights.count > n && !are_uneven(&rows->weights);
    if (may_fold && !o->intercept && !o->weights) {
        return fold_plain_rows(data, rows, take(work, packed_size(cols)), room)
                   ? ORTHOFIT_OK
                   : ORTHOFIT_NOT_FINITE;
    }
    if (!measure_rows(rows)) {
        return ORTHOFIT_NOT_FINITE;
    }
    const bool is_recentred =
        o->intercept && o->prior_weights &&
        centre_on_heavy_prior(rows->offsets, n, cols - n, o, rows->s->a->rows);
    if (may_fold && !is_recentred) {
        data->t.r = fold_centred_rows(rows, take(work, packed_size(cols)), room);
        data->gain = mantissa(1 / REAL_SQRT(rows->weights.scale), &data->gain_unit);
        return ORTHOFIT_OK;
    }
    *work = start_single_rows(&data->t, are_uneven(&rows->weights), *work);
    add_single_rows(&data->t, rows);
    return ORTHOFIT_OK;
}

static orthofit_status fit_batch(const linear_system *s, real *x, const fit_options *o,
                                 fit_report *report, real *work)
{
    centred_rows rows;
    work = lay_out_rows(&rows, s, o->intercept, work);
    orthofit_status status = weigh_rows(&rows.weights, o->weights, s->a->rows);
    fit_data data = data_of_rows(rows.ones + s->a->cols, rows.cols, &rows.weights,
                                 rows.ones ? rows.offsets : NULL, rows.units);
    status = status == ORTHOFIT_OK ? load_fit_data(&data, &rows, o, &work) : status;
    return status == ORTHOFIT_OK ? solve_full_fit(&data, x, o, report, work) : status;
}

#endif
