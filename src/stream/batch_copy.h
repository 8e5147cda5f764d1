/* Handing a stream to the batch solvers, as a square copy of its triangle in one unit. */
#ifndef ORTHOFIT_STREAM_BATCH_COPY_H
#define ORTHOFIT_STREAM_BATCH_COPY_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../qr/options.h"
#include "../factors/covariance.h"
#include "../factors/kept.h"
#include "../tls/total_least_squares.h"
#include "state.h"
#include "orthofit.h"

/* The copy has its largest element this far up, which leaves the most room below it, and enough
 * above for a norm. */
#define TOP_EXPONENT (EXPONENT_BIAS - 20)

/* The weighted rows are `system` times `gain`. The gain is left out of the copy, so that forgetting
 * changes no bit of what is computed from it. */
typedef struct {
    block r;
    matrix a, b;
    linear_system system;
    real gain;
    bool loses_a; /* A is so far below B that it underflows in the copy */
} stream_copy;

/* Brings the root of LEAST_WEIGHT to 1, so that no norm overflows before it must. */
#define GAIN_EXPONENT 4

static real gain_of(const stream *s)
{
    return power_of_two(GAIN_EXPONENT) * REAL_SQRT(s->weight_);
}

/* Takes (n + nrhs)^2 of the workspace, and returns the rest. The rank goes by the count of rows
 * when the last was added, since forgetting takes away no rounding error. */
OUTLINE real *copy_stream(stream_copy *copy, const stream *s, real *work)
{
    const size_t order = stream_order(s);
    const block r = {take(&work, order * order), order, order, order};
    const int top = top_exponent(triangle_of(s), units_of(s), order);
    const int top_of_a = top_exponent(triangle_of(s), units_of(s), s->n);
    const int unit = top > NO_EXPONENT ? top - TOP_EXPONENT : 0;
    copy->loses_a = top_of_a > NO_EXPONENT && top_of_a - unit < REAL_DIGITS - EXPONENT_BIAS;
    unpack_triangle(r, triangle_of(s));
    for (size_t j = 0; j < order; j++) {
        scale(column(r, 0, j), unit_of(s, j) - unit);
    }
    copy->r = r;
    copy->a = as_input(leading(r, order, s->n));
    copy->b = as_input(trailing(r, 0, s->n));
    copy->system =
        (linear_system){&copy->a, &copy->b, s->rows_when_added_, unit - s->faded_ - GAIN_EXPONENT};
    copy->gain = gain_of(s);
    return work;
}

static void multiply_all(real *x, size_t len, real factor)
{
    if (x) {
        copy_times(contiguous(x, len), contiguous(x, len), factor);
    }
}

/* Readies a copy and its options for TLS. A noise level goes by the faded count of rows. */
static real *copy_for_tls(stream_copy *copy, const stream *s, tls_options *o, real *work)
{
    work = copy_stream(copy, s, work);
    if (o->noise_level > 0) {
        copy->system.rows = s->rows_[0];
        o->noise_level /= copy->gain;
    }
    return work;
}

static orthofit_status apply_gain_to_tls(orthofit_status status, const stream_copy *copy,
                                         const tls_options *o, tls_report *report)
{
    if (status == ORTHOFIT_OK) {
        multiply_all(o->singular_values, copy->r.cols, copy->gain);
    }
    if (status == ORTHOFIT_OK && report) {
        report->largest *= copy->gain;
        report->smallest *= copy->gain;
        report->next *= copy->gain;
        report->threshold *= copy->gain;
        report->correction_norm *= copy->gain;
    }
    return status;
}

/* At full rank the residual is what lies below A's rows. Once A is factored, the copy's room is
 * free for the inverse. The gain cancels. */
static orthofit_status estimate_stream_covariance(const stream *s, size_t side, real *covariance,
                                                  real *standard_errors, ls_options o, real *work)
{
    stream_copy copy;
    factors f;
    work = copy_stream(&copy, s, work);
    o.absolute_threshold /= copy.gain;
    const real residual_norm = norm_in_place(column(copy.r, s->n, s->n + side), 0);
    size_t *const pivots = o.pivots;
    o.pivots = NULL; /* an output, which waits for success */
    keep_factors(&f, &copy.system, false, &o, NULL, work);
    const orthofit_status status = estimate_covariance(&f, residual_norm, s->rows_[0] - (real)s->n,
                                                       covariance, standard_errors, copy.r.at);
    for (size_t j = 0; pivots && status == ORTHOFIT_OK && j < s->n; j++) {
        pivots[j] = pivot_at(open_factors(&f).qr.order, j);
    }
    return status;
}

static orthofit_status form_stream_triangle(const stream *s, real *r, real *work)
{
    stream_copy copy;
    copy_stream(&copy, s, work);
    multiply_all(copy.r.at, copy.r.rows * copy.r.cols, copy.gain);
    if (!unscale_triangle(copy.r, copy.system.unit)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver(r, copy.r);
    return ORTHOFIT_OK;
}

#endif
