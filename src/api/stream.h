/* The fronts of streams. */
#ifndef ORTHOFIT_API_STREAM_H
#define ORTHOFIT_API_STREAM_H

#include "../base/real.h"
#include "../core/input.h"
#include "../core/weights.h"
#include "../qr/options.h"
#include "../tls/mixed.h"
#include "../tls/total_least_squares.h"
#include "../stream/add_block.h"
#include "../stream/add_row.h"
#include "../stream/batch_copy.h"
#include "../stream/bytes.h"
#include "../stream/forget.h"
#include "../stream/least_squares.h"
#include "../stream/merge.h"
#include "../stream/shift.h"
#include "../stream/state.h"
#include "arguments.h"
#include "tls.h"
#include "orthofit.h"

orthofit_status API(stream_init)(stream *s, size_t n, size_t nrhs, real *memory, size_t memory_len)
{
    if (!s || !memory) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(0, n, nrhs) || memory_len < ORTHOFIT_STREAM_MEMORY(n, nrhs)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    start_stream(s, n, nrhs, memory);
    return ORTHOFIT_OK;
}

orthofit_status API(stream_add)(stream *s, const real *a_row, const real *b_row, real weight)
{
    if (!is_stream(s) || (!a_row && s->n > 0) || (!b_row && s->nrhs > 0)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return add_row(s, a_row, b_row, weight);
}

orthofit_status API(stream_add_rows)(stream *s, matrix a, matrix b, const real *weights)
{
    if (!is_stream(s) || !is_system(&a, &b, s->memory_) || a.cols != s->n || b.cols != s->nrhs) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const orthofit_status status = check_weights(weights, a.rows);
    if (status != ORTHOFIT_OK || stream_order(s) == 0) {
        return status;
    }
    return add_rows(s, &(linear_system){.a = &a, .b = &b}, weights);
}

orthofit_status API(stream_forget)(stream *s, real factor)
{
    if (!is_stream(s) || !is_fraction(factor)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    forget_rows(s, factor);
    return ORTHOFIT_OK;
}

orthofit_status API(stream_shift)(stream *s, size_t column, real offset)
{
    if (!is_stream(s) || s->n == 0 || column == 0 || column >= stream_order(s)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_finite(offset)) {
        return ORTHOFIT_NOT_FINITE;
    }
    shift_column(s, column, offset);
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

orthofit_status API(stream_save)(const stream *s, void *bytes, size_t bytes_len)
{
    if (!is_stream(s) || !bytes) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (bytes_len < saved_size(s)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    save_stream(*s, bytes);
    return ORTHOFIT_OK;
}

orthofit_status API(stream_load)(stream *s, const void *bytes, size_t bytes_len)
{
    if (!is_stream(s) || !bytes) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return bytes_len >= saved_size(s) && load_stream(s, bytes) ? ORTHOFIT_OK : ORTHOFIT_BAD_BYTES;
}

orthofit_status API(stream_ls)(const stream *s, real *x, const ls_options *options,
                               ls_report *report, real *work, size_t work_len)
{
    if (!is_stream_system(s, x, work) || (options && !are_ls_options(options))) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < s->work_len_) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return solve_stream_ls(s, x, options ? options : &default_ls_options, report, work);
}

orthofit_status API(stream_tls)(const stream *s, real *x, const tls_options *options,
                                tls_report *report, real *work, size_t work_len)
{
    tls_options o = options ? *options : default_tls_options;
    if (!is_stream_system(s, x, work) || !are_tls_options(&o, s->n)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < s->work_len_) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    stream_copy copy;
    work = copy_for_tls(&copy, s, &o, work);
    return apply_gain_to_tls(solve_tls(&copy.system, x, &o, report, work), &copy, &o, report);
}

orthofit_status API(stream_mixed_tls)(const stream *s, const real *column_noise, real *x,
                                      const tls_options *options, tls_report *report, real *work,
                                      size_t work_len)
{
    tls_options o = options ? *options : default_tls_options;
    if (!is_stream_system(s, x, work) || !are_tls_options(&o, s->n) ||
        !is_column_noise(column_noise, s->n, s->nrhs)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < s->work_len_) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    stream_copy copy;
    work = copy_for_tls(&copy, s, &o, work);
    const orthofit_status status =
        solve_mixed_triangle(&copy.system, column_noise, x, &o, report, work);
    return apply_gain_to_tls(status, &copy, &o, report);
}

orthofit_status API(stream_covariance)(const stream *s, size_t side, real *covariance,
                                       real *standard_errors, const ls_options *options, real *work,
                                       size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_stream(s) || side >= s->nrhs || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < s->work_len_) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return estimate_stream_covariance(s, side, covariance, standard_errors, *o, work);
}

orthofit_status API(stream_triangle)(const stream *s, real *r, real *work, size_t work_len)
{
    if (!is_stream(s) || (!r && stream_order(s) > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return work_len < s->work_len_ ? ORTHOFIT_SHORT_WORKSPACE : form_stream_triangle(s, r, work);
}

#endif
