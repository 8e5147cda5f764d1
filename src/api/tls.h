/* The fronts of total least squares, plain and mixed. */
#ifndef ORTHOFIT_API_TLS_H
#define ORTHOFIT_API_TLS_H

#include "../base/real.h"
#include "../core/input.h"
#include "../tls/mixed.h"
#include "../tls/total_least_squares.h"
#include "arguments.h"
#include "orthofit.h"

orthofit_status API(tls)(matrix a, matrix b, real *x, const tls_options *options,
                         tls_report *report, real *work, size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_system(&a, &b, x) || !are_tls_options(o, min_size(a.rows, a.cols)) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_folded(max_size(a.rows, a.cols + b.cols), a.cols + b.cols, a.cols, b.cols) ||
        work_len < ORTHOFIT_TLS_WORK(a.rows, a.cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    return solve_tls(&s, x, o, report, work);
}

orthofit_status API(mixed_tls)(matrix a, matrix b, const real *column_noise, real *x,
                               const tls_options *options, tls_report *report, real *work,
                               size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_system(&a, &b, x) || !are_tls_options(o, min_size(a.rows, a.cols)) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_folded(max_size(a.rows, a.cols + b.cols), a.cols + b.cols, a.cols, b.cols) ||
        work_len < ORTHOFIT_MIXED_TLS_WORK(a.rows, a.cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    if (!is_column_noise(column_noise, a.cols, b.cols)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    return solve_mixed_tls(&s, column_noise, x, o, report, work);
}

#endif
