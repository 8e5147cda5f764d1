/* The fronts of streams. */
#ifndef ORTHOFIT_API_STREAM_H
#define ORTHOFIT_API_STREAM_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../solve/ls.h"
#include "../solve/mixed_tls.h"
#include "../solve/qr_options.h"
#include "../solve/stream.h"
#include "../solve/stream_solve.h"
#include "../solve/tls.h"
#include "arguments.h"
#include "orthofit.h"

static inline bool is_stream(const stream *s)
{
    return s && s->memory_;
}

orthofit_status API(stream_init)(stream *s, size_t n, size_t nrhs, real *memory, size_t memory_len)
{
    if (!s || !memory) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(0, n, nrhs) || memory_len < ORTHOFIT_STREAM_MEMORY(n, nrhs)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    *s = (stream){n, nrhs, memory, 0, 0, {1, 1, 1}, {0, 0, 0}};
    fill_zero(contiguous(memory, ORTHOFIT_STREAM_MEMORY(n, nrhs)));
    return ORTHOFIT_OK;
}

static orthofit_status check_rows(const matrix *a, const matrix *b, const real *weights)
{
    const vector_view all = read_only(weights, weights ? a->rows : 0, 1);
    if (larger_bits(largest_input(a), largest_input(b)) >= INFINITY_BITS || !all_finite(all)) {
        return ORTHOFIT_NOT_FINITE;
    }
    for (size_t i = 0; i < all.len; i++) {
        if (weights[i] < 0) {
            return ORTHOFIT_BAD_ARGUMENT;
        }
    }
    return ORTHOFIT_OK;
}

orthofit_status API(stream_add_rows)(stream *s, matrix a, matrix b, const real *weights)
{
    if (!is_stream(s) || !is_system(&a, &b, s->memory_) || a.cols != s->n || b.cols != s->nrhs) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const orthofit_status status = check_rows(&a, &b, weights);
    if (status == ORTHOFIT_OK) {
        add_rows(s, &a, &b, weights);
    }
    return status;
}

orthofit_status API(stream_add)(stream *s, const real *a_row, const real *b_row, real weight)
{
    if (!s) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return API(stream_add_rows)(s, API(row_major)(a_row, 1, s->n),
                                API(row_major)(b_row, 1, s->nrhs), &weight);
}

orthofit_status API(stream_forget)(stream *s, real factor)
{
    if (!is_stream(s) || !is_fraction(factor)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    forget_rows(s, factor);
    return ORTHOFIT_OK;
}

orthofit_status API(stream_merge)(stream *s, const stream *other)
{
    if (!is_stream(s) || !is_stream(other) || s->memory_ == other->memory_ || s->n != other->n ||
        s->nrhs != other->nrhs) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    merge_streams(s, other);
    return ORTHOFIT_OK;
}

static bool is_stream_system(const stream *s, const real *x, const real *work)
{
    return is_stream(s) && (x || s->n == 0 || s->nrhs == 0) && work;
}

orthofit_status API(stream_ls)(const stream *s, real *x, const ls_options *options,
                               ls_report *report, real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_stream_system(s, x, work) || !are_ls_options(o)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    joined_stream shot;
    const orthofit_status status = join_stream(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK ? status : solve_ls(&shot.system, x, o, report, work);
}

orthofit_status API(stream_tls)(const stream *s, real *x, const tls_options *options,
                                tls_report *report, real *work, size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_stream_system(s, x, work) || !are_tls_options(o, s->n)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    joined_stream shot;
    const orthofit_status status = join_stream(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK ? status : solve_tls(&shot.system, x, o, report, work);
}

orthofit_status API(stream_mixed_tls)(const stream *s, const real *column_noise, real *x,
                                      const tls_options *options, tls_report *report, real *work,
                                      size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_stream_system(s, x, work) || !are_tls_options(o, s->n) ||
        !is_column_noise(column_noise, s->n, s->nrhs)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    joined_stream shot;
    const orthofit_status status = join_stream(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK ? status
                                 : solve_mixed_tls(&shot.system, column_noise, x, o, report, work);
}

orthofit_status API(stream_covariance)(const stream *s, size_t side, real *covariance,
                                       real *standard_errors, const ls_options *options, real *work,
                                       size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_stream(s) || side >= s->nrhs || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    joined_stream shot;
    const orthofit_status status = join_stream(&shot, s, &work, work_len);
    return status != ORTHOFIT_OK
               ? status
               : joined_covariance(&shot, side, covariance, standard_errors, o, work);
}

orthofit_status API(stream_triangle)(const stream *s, real *r, real *work, size_t work_len)
{
    if (!is_stream(s) || (!r && stream_order(s) > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    joined_stream shot;
    const orthofit_status status = join_stream(&shot, s, &work, work_len);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    if (!unscale_triangle(shot.r, shot.system.unit)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver(r, shot.r);
    return ORTHOFIT_OK;
}

#endif
