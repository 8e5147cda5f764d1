/* A regression on rows that are all at hand. They go through a stream in the workspace, with their
 * means taken out if there is an intercept. */
#ifndef ORTHOFIT_FIT_BATCH_FIT_H
#define ORTHOFIT_FIT_BATCH_FIT_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../stream/add_block.h"
#include "../stream/errors.h"
#include "../stream/state.h"
#include "fit.h"
#include "fit_problem.h"
#include "orthofit.h"

/* Starts a stream in *work. Uneven weights have their errors tracked from the first row on. */
static void start_fit_stream(stream *s, size_t n, size_t nrhs, vector_view weights, real **work)
{
    const real_bits heaviest = largest_bits(weights);
    start_stream(s, n, nrhs, take(work, ORTHOFIT_STREAM_MEMORY(n, nrhs)));
    for (size_t i = 0; i < weights.len; i++) {
        s->tracks_errors_ |=
            weights.at[i] > 0 && MOST_WEIGHT_RATIO * weights.at[i] < from_bits(heaviest);
    }
}

/* Any number near the weighted mean would serve as an offset. This one is exact for a constant
 * column, and for one with a row far heavier than the rest, because it counts from the heaviest
 * row. The shares keep every sum within range. `weights` is empty for even ones. */
static real mean_of(vector_view x, vector_view weights)
{
    size_t heaviest = 0;
    for (size_t i = 1; i < weights.len; i++) {
        heaviest = weights.at[i] > weights.at[heaviest] ? i : heaviest;
    }
    if (x.len == 0 || (weights.len > 0 && weights.at[heaviest] == 0)) {
        return 0;
    }
    const real origin = x.at[heaviest * x.step];
    const real share = (real)0.25 / (real)x.len;
    real sum = 0;
    real shares = weights.len > 0 ? 0 : (real)0.25;
    for (size_t i = 0; i < weights.len; i++) {
        const real own = share * (weights.at[i] / weights.at[heaviest]);
        sum += own * (x.at[i * x.step] / 2 - origin / 2);
        shares += own;
    }
    for (size_t i = weights.len; i < x.len; i++) {
        sum += share * (x.at[i * x.step] / 2 - origin / 2);
    }
    return origin + sum / shares + sum / shares;
}

/* A prior on the intercept is one more point, with every input at zero. If it outweighs the m rows
 * together, it is nearer to the mean of them all than their own mean is. */
static bool prior_holds_intercept(const fit_options *o, size_t m)
{
    real of_rows = o->weights ? 0 : (real)m;
    for (size_t i = 0; i < m && o->weights && o->prior_weights; i++) {
        of_rows += o->weights[i];
    }
    return o->prior_weights && o->prior_weights[0] > of_rows;
}

/* A prior that is not finite is refused when it is added. */
static real prior_intercept(const fit_options *o, size_t n, size_t side)
{
    return o->prior && is_finite(o->prior[side * n]) ? o->prior[side * n] : 0;
}

static void choose_offsets(real *offsets, const linear_system *rows, vector_view weights,
                           const fit_options *o)
{
    const size_t n = 1 + rows->a->cols;
    const bool is_held = prior_holds_intercept(o, rows->a->rows);
    offsets[0] = 0;
    for (size_t j = 1; j < n + rows->b->cols; j++) {
        offsets[j] = !is_held ? mean_of(system_column(rows, j - 1), weights)
                     : j < n  ? 0
                              : prior_intercept(o, n, j - n);
    }
}

static orthofit_status fit_rows(const matrix *a, const matrix *b, real *x, const fit_options *o,
                                fit_report *report, real *work)
{
    const vector_view weights = read_only(o->weights, o->weights ? a->rows : 0, 1);
    const size_t n = o->intercept + a->cols;
    const size_t cols = n + b->cols;
    row_block rows = {.s = {.a = a, .b = b}, .ones = o->intercept, .weights = o->weights};
    stream s;
    start_fit_stream(&s, n, b->cols, weights, &work);
    if (o->intercept) {
        real *const offsets = take(&work, cols);
        choose_offsets(offsets, &rows.s, weights, o);
        rows.offsets = offsets;
    }
    const size_t room =
        ORTHOFIT_FIT_ROOM_(n, b->cols) + (LARGE_MACHINE ? ORTHOFIT_FIT_TILE_(cols) : 0);
    const orthofit_status status = cols > 0 ? add_block(&s, &rows, work, room) : ORTHOFIT_OK;
    return status != ORTHOFIT_OK ? status : fit_stream(&s, true, rows.offsets, x, o, report, work);
}

#endif
