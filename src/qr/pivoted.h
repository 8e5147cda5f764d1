/* Householder QR with column pivoting, A P = Q R, which finds the rank as it goes. */
#ifndef ORTHOFIT_QR_PIVOTED_H
#define ORTHOFIT_QR_PIVOTED_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/scale.h"
#include "condition.h"
#include "elimination.h"

#include <string.h>

typedef struct {
    elimination e; /* of A, then of any columns that are only carried along */
    size_t n;      /* the columns of A */
    void *order;   /* [n] ints; on entry, nonzero pins a column; on exit, P, counted from 0 */
    real *squares; /* [n] scratch: what is left of each column's squared norm */
    real *exact;   /* [n] scratch: that value when it was last computed in full */
    real relative; /* the two rank thresholds */
    real absolute;
    bool complete;  /* go on to the end, instead of stopping at the rank */
    bool rank_only; /* the estimates are not wanted for themselves */
    bool top_only;  /* nothing below row `rank` is wanted */

    size_t rank;
    real largest, smallest, next; /* as in the report */
    real norm_scale;              /* `squares` holds those of norm_scale times the columns */
    real safe_diagonal;           /* a diagonal element above this is surely kept */
} pivoted_qr;

/* The order may live in a workspace of reals, so it is moved as bytes. */
static inline size_t pivot_at(const void *order, size_t j)
{
    unsigned index;
    memcpy(&index, (const char *)order + j * sizeof index, sizeof index);
    return index;
}

static inline void set_pivot(void *order, size_t j, size_t from)
{
    const unsigned index = (unsigned)from;
    memcpy((char *)order + j * sizeof index, &index, sizeof index);
}

static void swap_pivots(void *order, size_t k, size_t j)
{
    const size_t kept = pivot_at(order, k);
    set_pivot(order, k, pivot_at(order, j));
    set_pivot(order, j, kept);
}

static void recompute_norm(pivoted_qr *f, size_t k, size_t j)
{
    const vector_view rest = column(f->e.a, k, j);
    apply_pending_update(&f->e, k, j);
    f->squares[j] = f->exact[j] =
        f->norm_scale > 1 ? scaled_squares(rest, f->norm_scale) : dot(rest, rest);
}

/* A pinned column is given a norm that no other can beat and no downdating can change. */
static void start_pivoting(pivoted_qr *f)
{
    f->e.v = NULL;
    f->norm_scale = 1;
    for (size_t j = 0; j < f->n; j++) {
        if (SHORTCUTS) { /* no norm is scaled and no update is pending yet */
            f->squares[j] = f->exact[j] = dot(column(f->e.a, 0, j), column(f->e.a, 0, j));
        } else {
            recompute_norm(f, 0, j);
        }
        if (pivot_at(f->order, j) != 0) {
            f->squares[j] = power_of_two(EXPONENT_BIAS - 1);
            f->rank_only = false;
        }
        set_pivot(f->order, j, j);
    }
}

/* The longest of the columns from k on. A tie goes to the first. */
static size_t longest_column(const pivoted_qr *f, size_t k)
{
    size_t best = k;
    real most = f->squares[k];
    for (size_t j = k + 1; j < f->n; j++) {
        if (f->squares[j] > most) {
            most = f->squares[j];
            best = j;
        }
    }
    return best;
}

OUTLINE size_t choose_pivot(pivoted_qr *f, size_t k)
{
    size_t j = longest_column(f, k);
    if (f->squares[j] < TINY_SQUARE && f->norm_scale == 1) {
        f->norm_scale = UNDERFLOW_SCALE;
        for (j = k; j < f->n; j++) {
            recompute_norm(f, k, j);
        }
        j = longest_column(f, k);
    }
    swap_pivots(f->order, k, j);
    f->squares[j] = f->squares[k];
    f->exact[j] = f->exact[k];
    return j;
}

/* Takes row k out of the norms. Each subtraction errs by eps times the last exact value, so at
 * sqrt(eps) of that value half the digits are gone and the wrong pivot could win. */
static void downdate_norms(pivoted_qr *f, size_t k)
{
    const real norm_scale = f->norm_scale;
    for (size_t j = k + 1; j < f->n; j++) {
        f->squares[j] -= squared(norm_scale * *entry(f->e.a, k, j));
        if (f->squares[j] < SQRT_EPSILON * f->exact[j]) {
            recompute_norm(f, k + 1, j);
        }
    }
}

/* Extends the estimates over column k, with gamma on its diagonal, if they allow it in R11.
 * The estimators keep their vectors in the slots of the norms that pivoting has finished with. */
static bool estimate_with_column(pivoted_qr *f, size_t k, real gamma)
{
    const real *const w = entry(f->e.a, 0, k);
    const real largest = extend_estimate(f->squares, w, k, false, f->largest, gamma);
    f->next = extend_estimate(f->exact, w, k, true, f->smallest, gamma);
    const bool kept = f->next >= larger(f->absolute, SMALLEST_NORMAL) &&
                      (k == 0 || f->next > f->relative * largest);
    if (kept || k == 0) {
        f->largest = largest;
    }
    if (kept) {
        f->smallest = f->next;
    }
    return kept;
}

/* Pivoting keeps the singular values of a triangle of order k + 1 between |gamma| / 2^k (Faddeev,
 * Kublanovskaya and Faddeeva, 1968) and n |r11|, and the estimates lie between them too. */
static inline bool is_kept_by_bound(pivoted_qr *f, size_t k, real gamma)
{
    if (k == 0) {
        f->safe_diagonal =
            larger(larger(f->relative, EPSILON) * (real)f->n * REAL_ABS(gamma), f->absolute);
    }
    f->safe_diagonal *= 2;
    return REAL_ABS(gamma) > f->safe_diagonal;
}

/* A cheap bound accepts most columns. The estimator runs only from the first column that the bound
 * cannot decide. */
static inline bool is_kept(pivoted_qr *f, size_t k, real gamma)
{
    if (SHORTCUTS && f->rank_only) {
        if (is_kept_by_bound(f, k, gamma)) {
            return true;
        }
        f->rank_only = false;
        for (size_t j = 0; j < k; j++) {
            estimate_with_column(f, j, *entry(f->e.a, j, j));
        }
    }
    return estimate_with_column(f, k, gamma);
}

/* When it stops at the rank, R22 is left full, and only `rank` of tau are set. */
static void factor_with_pivoting(pivoted_qr *f)
{
    const size_t steps = min_size(f->e.a.rows, f->n);
    start_pivoting(f);
    f->rank = 0;
    f->largest = f->smallest = f->next = 0;
    size_t k = 0;
    for (; k < steps; k++) {
        const real beta =
            bring_to_front(&f->e, k, SHORTCUTS && k + 1 == f->n ? k : choose_pivot(f, k));
        if (f->rank == k && is_kept(f, k, beta)) {
            f->rank++;
        } else if (!f->complete) {
            break;
        }
        eliminate_front(&f->e, k, beta);
        downdate_norms(f, k);
    }
    if (SHORTCUTS && !f->top_only) {
        apply_pending_updates(&f->e, k);
    }
}

#endif
