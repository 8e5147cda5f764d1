/* The usual TLS problem, with one right-hand side and full rank, needs only the last singular
 * vector. It is taken alone if the rules of tls_reduction.h would surely keep the rank at n. */
#ifndef ORTHOFIT_SOLVE_GENERIC_TLS_H
#define ORTHOFIT_SOLVE_GENERIC_TLS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../svd/bidiagonal.h"
#include "../svd/golub_kahan.h"
#include "../svd/smallest_pair.h"
#include "tls_reduction.h"

static inline bool may_be_generic(const tls_problem *p)
{
    return p->n > 0 && p->c.cols == p->n + 1 && p->c.rows > p->n &&
           (!p->rank_given || p->rank == p->n);
}

/* The largest singular value lies between the largest element of B and twice that, and F is the
 * last element of the vector. A gap of twice the threshold over F then passes every test. Leaves
 * the vector, not of unit length, in the last column of V, and otherwise changes nothing in `b`. */
static bool find_generic_vector(tls_problem *p, const bidiagonal *b, real *scratch)
{
    const size_t order = p->c.cols;
    const real size = largest_in_bidiagonal(b->d, b->e, order);
    const twisted_form t = {b->d, b->e, order, size, scratch, scratch + order, b->tau_right};
    real sigma;
    real norm;
    if (size < power_of_two(-10) || !find_small_pair(&t, &sigma, &norm)) {
        return false;
    }
    for (size_t k = p->n; k-- > 0;) {
        reflect(&(reflector){column(b->g, k + 1, k), b->tau_left[k]}, t.z + k, t.z + k + 1, 1);
    }
    const real f = REAL_ABS(t.z[p->n]) / norm;
    set_thresholds(p, 2 * size);
    if (f * size <= 2 * p->threshold ||
        factor_from_bottom(&t, squared(sigma + 2 * p->threshold / f)) != 1) {
        return false;
    }
    copy_times(column(b->g, 0, p->n), contiguous(t.z, order), 1);
    return true;
}

/* As reduce_tls, but it may give only X, and the values `with_values`. The scratch is 5 (n + l). */
static size_t reduce_tls_for_solution(tls_problem *p, bool with_values)
{
    const bidiagonal b = reduce_to_bidiagonal(p);
    if (!may_be_generic(p) || !find_generic_vector(p, &b, p->scratch + 3 * p->c.cols)) {
        return finish_tls(p, &b);
    }
    p->rank = p->n;
    p->warnings = 0;
    p->f_rcond = 1;
    if (!with_values) {
        return 0;
    }
    const size_t unconverged =
        diagonalize(&(iteration){b.d, b.e, p->c.cols, no_vectors(b.d), no_vectors(b.d)});
    set_thresholds(p, b.d[0]);
    return unconverged;
}

#endif
