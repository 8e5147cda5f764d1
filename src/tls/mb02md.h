/* Total least squares in place, with the tolerances of MB02MD. */
#ifndef ORTHOFIT_TLS_MB02MD_H
#define ORTHOFIT_TLS_MB02MD_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "svd_reduction.h"

/* TOL is relative in the rank rule, but absolute in the test for equal singular values. */
static void set_classic_tolerance(tls_problem *p, bool is_noise, real tol, int unit)
{
    const bool is_tolerance = !is_noise && tol > 0;
    p->relative = is_tolerance ? tol : 0;
    p->equal = is_tolerance ? scaled(tol, -unit) : -1;
    p->noise = is_noise ? scaled(tol, -unit) : 0;
}

/* Returns INFO. */
static int solve_classic_tls(tls_problem *p, bool is_noise, real tol, block x)
{
    const matrix input = as_input(p->c);
    int unit;
    if (!load_matrix(&p->c, &input, &unit)) {
        return -6;
    }
    set_classic_tolerance(p, is_noise, tol, unit);
    const size_t unconverged = decompose(p);
    if (unconverged > 0) {
        scale(contiguous(p->scratch, value_count(p) - 1), unit);
    } else {
        lower_rank_until_generic(p);
        tls_solution(p, x);
    }
    scale(contiguous(p->s, value_count(p)), unit);
    return (int)unconverged;
}

#endif
