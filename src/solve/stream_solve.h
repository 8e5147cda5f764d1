/* Solving a stream: its triangles are joined into one, which stands for all of the rows. */
#ifndef ORTHOFIT_SOLVE_STREAM_SOLVE_H
#define ORTHOFIT_SOLVE_STREAM_SOLVE_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/householder.h"
#include "../qr/triangle.h"
#include "covariance.h"
#include "factors.h"
#include "qr_options.h"
#include "stream.h"
#include "orthofit.h"

#include <limits.h>

/* The columns come to one unit with the largest this far up, which leaves the most room below it
 * and enough above for a norm over 2^64 rows. */
#define TOP_EXPONENT (EXPONENT_BIAS - 40)

typedef struct {
    block r;
    matrix a, b;
    linear_system system;
} joined_stream;

static void join_levels(const stream *s, triangle joined, real *buffer)
{
    copy_times(all_of(joined), all_of(level_of(s, LEVELS - 1)), s->gain_[LEVELS - 1]);
    for (size_t level = LEVELS - 1; level-- > 0;) {
        for (size_t i = 0; i < joined.order; i++) {
            pass_row(joined, level_of(s, level), i, s->gain_[level], buffer);
        }
    }
}

static int common_unit(const stream *s)
{
    int top = INT_MIN;
    for (size_t j = 0; j < stream_order(s); j++) {
        const int unit = (int)units_of(s)[j];
        top = peaks_of(s)[j] > 0 && unit > top ? unit : top;
    }
    return top > INT_MIN ? top - TOP_EXPONENT : 0;
}

/* Takes (n + nrhs)^2 of the workspace, and uses some of the rest meanwhile. */
static orthofit_status join_stream(joined_stream *shot, const stream *s, real **work,
                                   size_t work_len)
{
    if (work_len < ORTHOFIT_STREAM_WORK(s->n, s->nrhs)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const size_t order = stream_order(s);
    const block r = {take(work, order * order), order, order, order};
    const triangle joined = {*work + order, order};
    const int unit = common_unit(s);
    join_levels(s, joined, *work);
    clear_below_diagonal(r);
    for (size_t j = 0; j < order; j++) {
        copy_times(row(r, j, j), packed_row(joined, j), 1);
        scale(column(r, 0, j), (int)units_of(s)[j] - unit);
    }
    shot->r = r;
    shot->a = as_input(leading(r, order, s->n));
    shot->b = as_input(trailing(r, 0, s->n));
    shot->system =
        (linear_system){&shot->a, &shot->b, s->rows_[0] + s->rows_[1] + s->rows_[2], unit};
    return ORTHOFIT_OK;
}

/* At full rank the residual is what lies below A's rows. Once A is factored, the triangle's room is
 * free for the inverse. */
static orthofit_status joined_covariance(const joined_stream *shot, size_t side, real *covariance,
                                         real *standard_errors, const ls_options *o, real *work)
{
    const size_t n = shot->a.cols;
    const real residual_norm = norm_in_place(column(shot->r, n, n + side), 0);
    factors f;
    const orthofit_status status = keep_factors(&f, &shot->system, false, o, NULL, work);
    return status != ORTHOFIT_OK
               ? status
               : estimate_covariance(&f, residual_norm, shot->system.rows - (real)n, covariance,
                                     standard_errors, shot->r.at);
}

#endif
