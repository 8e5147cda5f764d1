/* The front of least squares within bounds. */
#ifndef ORTHOFIT_API_BOUNDED_H
#define ORTHOFIT_API_BOUNDED_H

#include "../base/real.h"
#include "../base/workspace.h"
#include "../core/input.h"
#include "../bounded/bounded_ls.h"
#include "arguments.h"
#include "orthofit.h"

orthofit_status API(bounded_ls)(matrix a, matrix b, const real *lower, const real *upper, real *x,
                                const bounded_options *options, bounded_report *report, real *work,
                                size_t work_len)
{
    if (!is_system(&a, &b, x) || b.cols != 1 || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (a.cols >= MOST_VARIABLES || work_len < ORTHOFIT_BOUNDED_LS_WORK(a.rows, a.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    bounded_problem p;
    p.lower = lower;
    p.upper = upper;
    p.o = options ? options : &default_bounded_options;
    return solve_bounded(&p, &s, x, report, work);
}

#endif
