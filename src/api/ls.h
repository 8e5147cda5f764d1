/* The front of least squares. */
#ifndef ORTHOFIT_API_LS_H
#define ORTHOFIT_API_LS_H

#include "../base/real.h"
#include "../core/input.h"
#include "../qr/options.h"
#include "../ls/least_squares.h"
#include "arguments.h"
#include "orthofit.h"

orthofit_status API(ls)(matrix a, matrix b, real *x, const ls_options *options, ls_report *report,
                        real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_system(&a, &b, x) || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_folded(a.rows, a.cols + 1, a.cols, b.cols) ||
        work_len < ORTHOFIT_LS_WORK(a.rows, a.cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    return solve_ls(&s, x, o, report, work);
}

#endif
