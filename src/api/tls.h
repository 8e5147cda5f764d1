/* The fronts of total least squares, plain and mixed, of its covariance, and of planes. */
#ifndef ORTHOFIT_API_TLS_H
#define ORTHOFIT_API_TLS_H

#include "../base/real.h"
#include "../base/workspace.h"
#include "../core/input.h"
#include "../tls/covariance.h"
#include "../tls/mixed.h"
#include "../tls/plane.h"
#include "../tls/total_least_squares.h"
#include "arguments.h"
#include "orthofit.h"

INLINE bool are_tls_options(const tls_options *o, size_t most_rank)
{
    return is_magnitude(o->tolerance) && is_magnitude(o->noise_level) &&
           (o->tolerance == 0 || o->noise_level == 0) && (!o->rank_given || o->rank <= most_rank);
}

static bool is_column_noise(const real *noise, size_t n, size_t nrhs)
{
    for (size_t j = 0; j < n + nrhs; j++) {
        if (!noise || !is_magnitude(noise[j]) || (j >= n && noise[j] == 0)) {
            return false;
        }
    }
    return true;
}

static const tls_options default_tls_options = {false, 0, 0, 0, NULL};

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

orthofit_status API(tls_covariance)(matrix a, matrix b, const real *column_noise, const real *x,
                                    real *covariance, real *standard_errors, real *work,
                                    size_t work_len)
{
    if (!is_one_sided(&a, &b) || (!x && a.cols > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (a.cols >= MOST_VARIABLES || work_len < ORTHOFIT_TLS_COVARIANCE_WORK(a.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    if (column_noise && !is_column_noise(column_noise, a.cols, 1)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (a.rows <= a.cols) {
        return a.rows < a.cols ? ORTHOFIT_RANK_DEFICIENT : ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    return estimate_tls_covariance(&s, column_noise, x, covariance, standard_errors, work);
}

orthofit_status API(plane_fit)(matrix points, real *centre, real *normal, plane_report *report,
                               real *work, size_t work_len)
{
    if (!is_readable(&points) || points.cols == 0 || !centre || !normal || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (points.cols >= MOST_VARIABLES || work_len < ORTHOFIT_PLANE_FIT_WORK(points.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return points.rows < points.cols ? ORTHOFIT_RANK_DEFICIENT
                                     : solve_plane(&points, centre, normal, report, work);
}

#endif
