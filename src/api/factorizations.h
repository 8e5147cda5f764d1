/* The fronts of the pivoted QR and the SVD. */
#ifndef ORTHOFIT_API_FACTORIZATIONS_H
#define ORTHOFIT_API_FACTORIZATIONS_H

#include "../base/real.h"
#include "../core/input.h"
#include "../svd/full_svd.h"
#include "../qr/full_qr.h"
#include "../qr/options.h"
#include "arguments.h"
#include "orthofit.h"

orthofit_status API(qr)(matrix a, real *q, real *r, const ls_options *options, ls_report *report,
                        real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_readable(&a) || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable(a.rows, a.cols, 0) || work_len < ORTHOFIT_QR_WORK(a.rows, a.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return form_pivoted_qr(&a, q, r, o, report, work);
}

orthofit_status API(svd)(matrix a, real *s, real *u, real *v, real *work, size_t work_len)
{
    if (!is_readable(&a) || (!s && a.rows > 0 && a.cols > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(a.rows, a.cols, 0) || work_len < ORTHOFIT_SVD_WORK(a.rows, a.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return form_svd(&a, s, u, v, work);
}

#endif
