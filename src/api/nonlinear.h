/* The front of nonlinear fits. */
#ifndef ORTHOFIT_API_NONLINEAR_H
#define ORTHOFIT_API_NONLINEAR_H

#include "../base/real.h"
#include "../base/workspace.h"
#include "../kernel/select.h"
#include "../core/bounds.h"
#include "../nonlinear/levenberg_marquardt.h"
#include "../nonlinear/nonlinear_fit.h"
#include "../nonlinear/problem.h"
#include "orthofit.h"

static orthofit_status check_start_and_bounds(const nonlinear_options *o, size_t n, const real *x)
{
    for (size_t j = 0; j < n; j++) {
        const orthofit_status status =
            HAS_NONLINEAR_EXTRAS ? check_bounds(o->lower, o->upper, j) : ORTHOFIT_OK;
        if (status != ORTHOFIT_OK) {
            return status;
        }
        if (!is_finite(x[j]) || (o->typical && !is_finite(o->typical[j]))) {
            return ORTHOFIT_NOT_FINITE;
        }
    }
    return ORTHOFIT_OK;
}

orthofit_status API(nonlinear_fit)(API(residual) * residual, void *context, size_t m, size_t n,
                                   real *x, const nonlinear_options *options,
                                   nonlinear_report *report, real *work, size_t work_len)
{
    const nonlinear_options *const o = options ? options : &default_nonlinear_options;
    if (!residual || (!x && n > 0) || !work || !is_magnitude(o->outlier_scale) ||
        !is_magnitude(o->noise) || !is_magnitude(o->radius) ||
        (!HAS_NONLINEAR_EXTRAS && (o->differences || o->lower || o->upper))) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (n >= MOST_VARIABLES || work_len < ORTHOFIT_NONLINEAR_FIT_WORK(n)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    nonlinear_search s = {.p = {.residual = residual, .context = context, .m = m, .n = n, .o = o}};
    const orthofit_status status = check_start_and_bounds(o, n, x);
    return status != ORTHOFIT_OK ? status : solve_nonlinear(&s, x, report, work);
}

#endif
