/* The front of MB02MD. */
#ifndef ORTHOFIT_API_MB02MD_H
#define ORTHOFIT_API_MB02MD_H

#include "../base/real.h"
#include "../tls/mb02md.h"
#include "../tls/svd_reduction.h"
#include "classic_arguments.h"
#include "orthofit.h"
#include "orthofit_slicot.h"

/* The specified minimum, which is also all that is of use. */
static wide_size mb02md_workspace(wide_size m, wide_size n, wide_size l)
{
    const wide_size cols = n + l;
    if (m >= cols) {
        return max_length(2, max_length(3 * cols + m, 5 * cols));
    }
    return max_length(max_length(2, 3 * l), m * cols + max_length(3 * m + cols, 5 * m));
}

static bool job_gives_rank(char job)
{
    return is_letter(job, 'T') || is_letter(job, 'N');
}

static bool job_gives_noise(char job)
{
    return is_letter(job, 'T') || is_letter(job, 'B');
}

int API(mb02md)(char job, int m, int n, int l, int *rank, real *c, int ldc, real *s, real *x,
                int ldx, real tol, int *iwork, real *dwork, int ldwork, int *iwarn)
{
    (void)iwork;
    const bool given = job_gives_rank(job);
    const bool query = ldwork == -1;
    const wide_size cols = (wide_size)n + (wide_size)l;
    const wide_size needed = mb02md_workspace((wide_size)m, (wide_size)n, (wide_size)l);
    const bool wrong[] = {
        [1] = !given && !is_letter(job, 'R') && !is_letter(job, 'B'),
        [2] = m < 0,
        [3] = n < 0,
        [4] = l < 0,
        [5] = !rank || (given && (*rank < 0 || *rank > m || *rank > n)),
        [6] = !query && !c && cols > 0,
        [7] = !is_at_least(ldc, max_length((wide_size)m, cols)),
        [8] = !query && !s && m > 0 && cols > 0,
        [9] = !query && !x && n > 0 && l > 0,
        [10] = !is_at_least(ldx, (wide_size)n),
        [11] = job_gives_noise(job) ? !is_magnitude(tol) : !is_finite(tol),
        [13] = !dwork,
        [14] = !query && !is_at_least(ldwork, needed),
        [15] = !query && !iwarn,
    };
    int info = first_wrong(wrong, sizeof wrong / sizeof *wrong);
    if (info == 0 && !query) {
        tls_problem p = {.c = classic_block(c, m, n + l, ldc, dwork),
                         .n = (size_t)n,
                         .rows = (real)m,
                         .s = s ? s : dwork,
                         .scratch = dwork,
                         .f_rcond = 1,
                         .rank_given = given,
                         .rank = given ? (size_t)*rank : 0};
        info = solve_classic_tls(&p, job_gives_noise(job), tol, classic_block(x, n, l, ldx, dwork));
        if (info == 0) {
            *rank = (int)p.rank;
            *iwarn = p.warnings & ORTHOFIT_TLS_NONGENERIC ? 2 : p.warnings != 0;
            dwork[1] = p.f_rcond;
        }
    }
    if (info == 0) {
        dwork[0] = length_as_real(needed);
    }
    return info;
}

#endif
