/* The fronts of regression, and of polynomials. */
#ifndef ORTHOFIT_API_FIT_H
#define ORTHOFIT_API_FIT_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../core/weights.h"
#include "../stream/state.h"
#include "../fit/batch_fit.h"
#include "../fit/full_fit.h"
#include "../fit/line_fit.h"
#include "../fit/polynomial.h"
#include "../fit/prior.h"
#include "../fit/small_fit.h"
#include "../robust/robust_fit.h"
#include "arguments.h"
#include "orthofit.h"

#include <limits.h>

orthofit_status API(line_fit)(const real *t, const real *y, size_t count, real *x)
{
    if ((count > 0 && (!t || !y)) || !x) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return count > 0 ? solve_line_fit(t, y, count, x) : ORTHOFIT_RANK_DEFICIENT;
}

SPECIALIZED orthofit_status API(small_fit)(matrix a, matrix b, const real *weights, real *x,
                                           real *work, size_t work_len)
{
    if (!is_one_sided(&a, &b) || !x || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (a.cols >= MOST_VARIABLES || work_len < ORTHOFIT_SMALL_FIT_WORK(a.cols + 1)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return solve_small_fit(&(linear_system){.a = &a, .b = &b}, weights, x, work);
}

orthofit_status API(robust_fit)(matrix a, matrix b, real *x, const robust_options *options,
                                robust_report *report, real *work, size_t work_len)
{
    const robust_options *const o = options ? options : &default_robust_options;
    if (!is_one_sided(&a, &b) || !x || !is_magnitude(o->noise) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (a.cols >= MOST_VARIABLES || a.rows >= UINT_MAX / 2 ||
        work_len < ORTHOFIT_ROBUST_FIT_WORK(a.rows, a.cols + 1)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return solve_robust_fit(&a, &b, x, o, report, work);
}

/* The weights of the rows are checked when they are read. */
INLINE orthofit_status check_fit_options(const fit_options *o, size_t n)
{
    if (!is_magnitude(o->noise)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    return o->prior_weights ? check_weights(o->prior_weights, n) : ORTHOFIT_OK;
}

orthofit_status API(fit)(matrix a, matrix b, real *x, const fit_options *options,
                         fit_report *report, real *work, size_t work_len)
{
    const fit_options *const o = options ? options : &default_fit_options;
    if (!is_system(&a, &b, x) || (!x && o->intercept && b.cols > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const size_t n = o->intercept + a.cols;
    if (n < a.cols || !is_countable_square(ORTHOFIT_FIT_TILE_(1), n, b.cols) ||
        work_len < ORTHOFIT_FIT_WORK(n, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const orthofit_status status = check_fit_options(o, n);
    return status != ORTHOFIT_OK
               ? status
               : fit_batch(&(linear_system){.a = &a, .b = &b}, x, o, report, work);
}

orthofit_status API(stream_fit)(const stream *s, real *x, const fit_options *options,
                                fit_report *report, real *work, size_t work_len)
{
    const fit_options *const o = options ? options : &default_fit_options;
    if (!is_stream_system(s, x, work) || o->intercept || o->weights) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < s->work_len_) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const orthofit_status status = check_fit_options(o, s->n);
    return status != ORTHOFIT_OK ? status : fit_stream(s, x, o, report, work);
}

orthofit_status API(polyfit)(const real *t, const real *y, size_t count, size_t degree,
                             polynomial *p, const fit_options *options, fit_report *report,
                             real *work, size_t work_len)
{
    const fit_options *const o = options ? options : &default_fit_options;
    if ((count > 0 && (!t || !y)) || degree > ORTHOFIT_MOST_DEGREE || !p || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < ORTHOFIT_FIT_WORK(degree + 1, 1)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    orthofit_status status = check_fit_options(o, degree + 1);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    polynomial fitted = {.degree = degree};
    status =
        fit_polynomial(read_only(t, count, 1), read_only(y, count, 1), &fitted, o, report, work);
    if (status == ORTHOFIT_OK) {
        *p = fitted;
    }
    return status;
}

static bool is_polynomial(const polynomial *p)
{
    return p && p->degree <= ORTHOFIT_MOST_DEGREE;
}

real API(polyval)(const polynomial *p, real t)
{
    return is_polynomial(p) ? evaluate_polynomial(p, t) : not_a_number();
}

orthofit_status API(polynomial_powers)(const polynomial *p, real *powers)
{
    if (!is_polynomial(p) || !powers) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_finite(p->centre) || !is_finite(p->radius) ||
        !all_finite(read_only(p->coefficients, p->degree + 1, 1))) {
        return ORTHOFIT_NOT_FINITE;
    }
    return expand_in_powers(p, powers) ? ORTHOFIT_OK : ORTHOFIT_OVERFLOW;
}

#endif
