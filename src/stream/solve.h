/* Solving a stream. Where a bound proves that the rank is full, back substitution on its triangle
 * gives X in O(n^2). Otherwise a copy of the triangle goes to a batch solver. */
#ifndef ORTHOFIT_STREAM_SOLVE_H
#define ORTHOFIT_STREAM_SOLVE_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/solve.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"
#include "../factors/covariance.h"
#include "../factors/kept.h"
#include "../ls/least_squares.h"
#include "../tls/total_least_squares.h"
#include "state.h"
#include "orthofit.h"

/* Below that of any element in any unit. */
#define NO_EXPONENT (-30 * EXPONENT_BIAS)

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

static real gain_of(const stream *s)
{
    return 16 * REAL_SQRT(s->weight_); /* at least 1, so no norm overflows before it must */
}

/* Takes (n + nrhs)^2 of the workspace, and returns the rest. The rank goes by the count of rows
 * when the last was added, since forgetting takes away no rounding error. */
static real *copy_stream(stream_copy *copy, const stream *s, real *work)
{
    const size_t order = stream_order(s);
    const block r = {take(&work, order * order), order, order, order};
    int top = NO_EXPONENT;
    int top_of_a = NO_EXPONENT;
    unpack_triangle(r, triangle_of(s));
    for (size_t j = 0; j < order; j++) {
        const real_bits most = largest_bits(column(r, 0, j));
        top = most != 0 && exponent_of(most) + unit_of(s, j) > top
                  ? exponent_of(most) + unit_of(s, j)
                  : top;
        top_of_a = j < s->n ? top : top_of_a;
    }
    const int unit = top > NO_EXPONENT ? top - TOP_EXPONENT : 0;
    for (size_t j = 0; j < order; j++) {
        scale(column(r, 0, j), unit_of(s, j) - unit);
    }
    copy->r = r;
    copy->a = as_input(leading(r, order, s->n));
    copy->b = as_input(trailing(r, 0, s->n));
    copy->system = (linear_system){&copy->a, &copy->b, s->rows_when_added_, unit - s->faded_ - 4};
    copy->gain = gain_of(s);
    copy->loses_a = top_of_a > NO_EXPONENT && top_of_a - unit < REAL_DIGITS - EXPONENT_BIAS;
    return work;
}

/* substitute_with_bound for each column of B. The workspace gets y, and then the solutions z. */
static real substitute_stream(const stream *s, real *work)
{
    const triangle t = triangle_of(s);
    real squares = 0;
    for (size_t side = 0; side < s->nrhs; side++) {
        squares = substitute_with_bound(&t, s->n, s->n + side, work + (side + 1) * s->n, work);
    }
    return squares;
}

/* False if it overflows. */
static bool unscale_stream_solution(const stream *s, real *z)
{
    for (size_t k = 0; k < s->n * s->nrhs; k++) {
        z[k] = scaled(z[k], unit_of(s, s->n + k / s->n) - unit_of(s, k % s->n));
    }
    return all_finite(contiguous(z, s->n * s->nrhs));
}

/* A quick form of the next function, for the usual case. It takes every column to have the largest
 * unit, so what it proves, that function proves too. It sets x, and leaves z and y as they are. */
static bool deliver_quickly(const stream *s, const real *z, const real *y, real level, real *x)
{
    const size_t n = s->n;
    const real *const scales = scales_of(s);
    real_bits least = bits_of(scales[0]);
    real inverse_norm = 0;
    real size = 0;
    size_t j = 0;
    do {
        least = bits_of(scales[j]) < least ? bits_of(scales[j]) : least;
        inverse_norm += y[j] * scales[j];
        size += REAL_ABS(z[j]) * scales[j];
    } while (++j != n);
    if (bits_of(scales[n]) == 0 || level * inverse_norm >= from_bits(least)) {
        return false;
    }
    const real unit_b = from_bits(2 * bits_of(1) - bits_of(scales[n]));
    if (!is_finite(size * unit_b)) {
        return false;
    }
    j = 0;
    do {
        x[j] = z[j] * (scales[j] * unit_b);
    } while (++j != n);
    return true;
}

/* Sets x and returns true if the rank is proved full, from the z and y of substitute_with_bound,
 * and X does not overflow. It works in the largest unit of A's columns. */
static bool deliver_if_full_rank(const stream *s, real *z, const real *y, const ls_options *o,
                                 real *x)
{
    int top = NO_EXPONENT;
    real squares = 0;
    real inverse_squares = 0;
    rank_thresholds thresholds;
    for (size_t j = 0; j < s->n; j++) {
        top = unit_of(s, j) > top ? unit_of(s, j) : top;
    }
    for (size_t j = 0; j < s->n; j++) {
        squares += scaled(packed_column_squares(triangle_of(s), j), 2 * (unit_of(s, j) - top));
        inverse_squares += squared(scaled(y[j], top - unit_of(s, j)));
    }
    set_rank_thresholds(&thresholds, o, s->rows_when_added_, s->n, top - s->faded_ - 4);
    thresholds.absolute /= gain_of(s);
    const vector_view all = contiguous(z, s->n * s->nrhs);
    if (full_rank_level(&thresholds, REAL_SQRT(squares)) >= 1 / REAL_SQRT(inverse_squares) ||
        !unscale_stream_solution(s, z)) {
        return false;
    }
    copy_times(contiguous(x, all.len), all, 1);
    return true;
}

/* True if back substitution gave X. */
static bool solve_stream_directly(const stream *s, real *x, const ls_options *o, real *work)
{
    real *const y = work;
    real *const z = work + s->n;
    const real squares = substitute_stream(s, work);
    if (bits_of(squares) == 0) {
        return false;
    }
    if (o == &default_ls_options && s->nrhs == 1) {
        /* A factor of 4 in place of 2 keeps rounding from passing what the other test would not. */
        const real level = 4 * rounding_level(s->rows_when_added_, s->n) * REAL_SQRT(squares);
        if (deliver_quickly(s, z, y, level, x)) {
            return true;
        }
    }
    return deliver_if_full_rank(s, z, y, o, x);
}

static void multiply_all(real *x, size_t len, real factor)
{
    if (x) {
        copy_times(contiguous(x, len), contiguous(x, len), factor);
    }
}

static orthofit_status solve_copy_by_ls(const stream *s, real *x, const ls_options *o,
                                        ls_report *report, real *work)
{
    stream_copy copy;
    ls_options own = *o;
    work = copy_stream(&copy, s, work);
    if (copy.loses_a && o->absolute_threshold == 0) {
        return ORTHOFIT_OVERFLOW; /* even the rounding errors of B would take X out of range */
    }
    own.absolute_threshold /= copy.gain;
    const orthofit_status status = solve_ls(&copy.system, x, &own, report, work);
    if (status == ORTHOFIT_OK) {
        multiply_all(o->residual_norms, s->nrhs, copy.gain);
        report->largest *= copy.gain;
        report->smallest *= copy.gain;
        report->next *= copy.gain;
        report->residual_norm *= copy.gain;
        report->threshold = report->threshold > own.absolute_threshold
                                ? report->threshold * copy.gain
                                : o->absolute_threshold;
    }
    return status;
}

/* At full rank, back substitution has the last word on X. So asking for more does not change it,
 * and the light row of an idle input keeps its digits, which a second factorization would mix away.
 */
static orthofit_status solve_stream_with_rank(const stream *s, real *x, const ls_options *o,
                                              ls_report *report, real *work)
{
    ls_report own;
    report = report ? report : &own;
    const orthofit_status status = solve_copy_by_ls(s, x, o, report, work);
    if (status == ORTHOFIT_OK && report->rank == s->n && substitute_stream(s, work) != 0 &&
        unscale_stream_solution(s, work + s->n)) {
        copy_times(contiguous(x, s->n * s->nrhs), contiguous(work + s->n, s->n * s->nrhs), 1);
    }
    return status;
}

static orthofit_status solve_stream_ls(const stream *s, real *x, const ls_options *o,
                                       ls_report *report, real *work)
{
    if (!report && !o->pivots && !o->residual_norms && solve_stream_directly(s, x, o, work)) {
        return ORTHOFIT_OK;
    }
    return solve_stream_with_rank(s, x, o, report, work);
}

/* Readies a copy and its options for TLS. A noise level goes by the count of rows as it has faded.
 */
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
    keep_factors(&f, &copy.system, false, &o, NULL, work);
    return estimate_covariance(&f, residual_norm, s->rows_[0] - (real)s->n, covariance,
                               standard_errors, copy.r.at);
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
