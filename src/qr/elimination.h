/* The steps of a Householder QR factorization, pivoted or not.
 *
 * A reflection reads the trailing columns twice: for their products with v, and to subtract a
 * multiple of v. In a build for speed the subtraction is left pending below the row that it
 * finishes, and done during the products of the next step, so each step is one pass. */
#ifndef ORTHOFIT_QR_ELIMINATION_H
#define ORTHOFIT_QR_ELIMINATION_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/reflector.h"

typedef struct {
    block a;
    real *
        tau; /* [a.cols]: tau for a finished column, and for the others the pending multiple of v */
    const real *v; /* the vector of the pending update, indexed by row; or null */
    bool keeps_q;  /* otherwise what is left below the diagonal means nothing */
} elimination;

INLINE bool has_pending_update(const elimination *e)
{
    return SHORTCUTS && e->v;
}

/* Brings column j up to date from row k down. */
INLINE void apply_pending_update(const elimination *e, size_t k, size_t j)
{
    if (has_pending_update(e)) {
        const vector_view rest = column(e->a, k, j);
        subtract_multiple(rest, read_only(e->v + k, rest.len, 1), e->tau[j]);
        e->tau[j] = 0;
    }
}

INLINE void apply_pending_updates(const elimination *e, size_t k)
{
    for (size_t j = k; has_pending_update(e) && j < e->a.cols; j++) {
        apply_pending_update(e, k, j);
    }
}

/* Swaps column j into place k and brings it up to date. Returns what its reflector will leave on
 * the diagonal. */
INLINE real bring_to_front(const elimination *e, size_t k, size_t j)
{
    real *const front = entry(e->a, 0, k);
    real *const chosen = entry(e->a, 0, j);
    const vector_view tail = column(e->a, k + 1, k);
    if (j != k) {
        swap(front, chosen, has_pending_update(e) ? k + 1 : e->a.rows);
    }
    if (!has_pending_update(e)) {
        return reflector_beta(front[k], &tail, dot(tail, tail));
    }
    const real w = e->tau[j];
    e->tau[j] = e->tau[k];
    e->tau[k] = 0;
    front[k] -= w * e->v[k];
    return reflector_beta(front[k], &tail, exchange(tail, chosen + k + 1, e->v + k + 1, w));
}

/* Finishes row k. Where Q is not kept, v is left as the column stands, and the factor that would
 * scale it goes into the sums instead, unless that would bring them near underflow. */
INLINE void eliminate_front(elimination *e, size_t k, real beta)
{
    real *const head = entry(e->a, k, k);
    reflector h = {column(e->a, k + 1, k), 0};
    if (!SHORTCUTS || h.v.len > LONGEST_SUM) {
        complete_reflector(&h, head, beta);
        reflect_columns(&h, trailing(e->a, k, k + 1));
        e->tau[k] = h.tau;
        return;
    }
    real factor = 1;
    if (!e->keeps_q && beta != *head && REAL_ABS(beta) > power_of_two(-10)) {
        factor = 1 / (*head - beta);
        h.tau = (beta - *head) / beta;
        *head = beta;
    } else {
        complete_reflector(&h, head, beta);
    }
    reflect_deferred(&(unnormalized_reflector){h.v.at, h.v.len, h.tau, factor},
                     trailing(e->a, k, k + 1), e->v ? e->v + k : NULL, e->tau + k + 1);
    e->tau[k] = h.tau;
    e->v = entry(e->a, 0, k);
}

#endif
