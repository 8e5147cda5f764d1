/* The front of MB02QD. */
#ifndef ORTHOFIT_API_MB02QD_H
#define ORTHOFIT_API_MB02QD_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../core/input.h"
#include "../qr/pivoted.h"
#include "../ls/mb02qd.h"
#include "classic_arguments.h"
#include "orthofit.h"
#include "orthofit_slicot.h"

static wide_size mb02qd_workspace(int m, int n, int nrhs)
{
    const wide_size p = (wide_size)(m < n ? m : n);
    return max_length(p + 3 * (wide_size)n + 1, 2 * p + (wide_size)nrhs);
}

/* Returns INFO. Of Y it can check only the elements that any rank needs. */
static int check_mb02qd_data(real most_in_a, block b, size_t n, const real *y)
{
    const matrix input = as_input(b);
    if (!is_finite(most_in_a)) {
        return -8;
    }
    if (!is_finite(largest_input(&input))) {
        return -10;
    }
    return y && !are_free_elements(y, n, min_size(b.rows, n), b.cols) ? -12 : 0;
}

int API(mb02qd)(char job, char iniper, int m, int n, int nrhs, real rcond, real svlmax, real *a,
                int lda, real *b, int ldb, const real *y, int *jpvt, int *rank, real *sval,
                real *dwork, int ldwork)
{
    const bool with_y = is_letter(job, 'F') && nrhs > 0 && n > 0;
    const bool wrong[] = {
        [1] = !is_letter(job, 'L') && !is_letter(job, 'F'),
        [2] = !is_letter(iniper, 'P') && !is_letter(iniper, 'N'),
        [3] = m < 0,
        [4] = n < 0,
        [5] = nrhs < 0,
        [6] = !is_fraction(rcond),
        [7] = !is_magnitude(svlmax),
        [8] = !a && m > 0 && n > 0,
        [9] = !is_at_least(lda, (wide_size)m),
        [10] = !b && nrhs > 0 && (m > 0 || n > 0),
        [11] = !is_at_least(ldb, max_length((wide_size)m, (wide_size)n)),
        [12] = !y && with_y,
        [13] = !jpvt && n > 0,
        [14] = !rank,
        [15] = !sval,
        [16] = !dwork,
        [17] = !is_at_least(ldwork, mb02qd_workspace(m, n, nrhs)),
    };
    int info = first_wrong(wrong, sizeof wrong / sizeof *wrong);
    if (info != 0) {
        return info;
    }
    pivoted_qr qr = {.a = classic_block(a, m, n, lda, dwork),
                     .n = (size_t)n,
                     .order = jpvt,
                     .thresholds.relative = rcond,
                     .reports = true,
                     .complete = is_letter(iniper, 'P')};
    const block sides = classic_block(b, m, nrhs, ldb, dwork);
    const matrix input = as_input(qr.a);
    const real most = largest_input(&input);
    info = check_mb02qd_data(most, sides, qr.n, with_y ? y : NULL);
    if (info != 0) {
        return info;
    }

    const int unit = exponent_of(most);
    factor_in_place(&qr, unit, svlmax, dwork);
    info = solve_classic_ls(&qr, unit, sides, with_y ? y : NULL);
    for (int j = 0; j < n; j++) {
        jpvt[j]++;
    }
    *rank = (int)qr.rank;
    sval[0] = scaled(qr.largest, unit);
    sval[1] = scaled(qr.smallest, unit);
    sval[2] = scaled(qr.next, unit);
    dwork[0] = length_as_real(mb02qd_workspace(m, n, nrhs));
    return info;
}

#endif
