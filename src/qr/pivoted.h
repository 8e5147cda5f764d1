/* Householder QR with column pivoting, A P = Q R, which finds the rank as it goes. */
#ifndef ORTHOFIT_QR_PIVOTED_H
#define ORTHOFIT_QR_PIVOTED_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/permutation.h"
#include "../core/reflector.h"
#include "../core/scale.h"
#include "condition.h"

typedef struct {
    real relative, absolute; /* as in the options, for the scaled A */
    real rounding;           /* the rounding level of A */
} rank_thresholds;

typedef struct {
    block a;       /* A, then any columns that are only carried along */
    size_t n;      /* the columns of A */
    void *order;   /* [n] ints: P, counted from 0 */
    real *tau;     /* [min(m, n)] of the reflectors */
    real *squares; /* [n] scratch: what is left of each column's squared norm */
    real *exact;   /* [n] scratch: that value when it was last computed in full */
    real *tau_z;   /* [rank] of the reflectors that complete.h adds; may be `squares` */
    rank_thresholds thresholds;
    bool reports;  /* the estimates are wanted, and not only the rank */
    bool complete; /* go on to the end, instead of stopping at the rank */

    size_t rank;
    size_t estimated;             /* the columns that the estimator has seen */
    real largest, smallest, next; /* as in the report */
    real norm_scale;              /* `squares` holds those of norm_scale times the columns */
} pivoted_qr;

static void swap_columns(const pivoted_qr *f, size_t k, size_t j)
{
    const size_t kept = pivot_at(f->order, k);
    set_pivot(f->order, k, pivot_at(f->order, j));
    set_pivot(f->order, j, kept);
    swap(entry(f->a, 0, k), entry(f->a, 0, j), f->a.rows);
}

/* Gives column j its place in the order. Called for each j in turn, it moves the pinned columns to
 * the front, and returns how many there are so far. */
static size_t place_column(const pivoted_qr *f, size_t j, bool is_pinned, size_t pinned)
{
    set_pivot(f->order, j, j);
    if (is_pinned) {
        swap_columns(f, pinned++, j);
    }
    return pinned;
}

/* The squared norm of column j, from row k down. */
static void recompute_norm(pivoted_qr *f, size_t k, size_t j)
{
    const vector_view rest = column(f->a, k, j);
    f->squares[j] = f->exact[j] =
        f->norm_scale > 1 ? scaled_squares(rest, f->norm_scale) : dot(rest, rest);
}

static void recompute_norms(pivoted_qr *f, size_t k, real norm_scale)
{
    f->norm_scale = norm_scale;
    for (size_t j = k; j < f->n; j++) {
        recompute_norm(f, k, j);
    }
}

/* Squared norms within this share of their last exact values are a tie: a pivot that is so nearly
 * the longest serves as well. The tests hold at 8 eps too, and fail at 4 and at 32. */
#define TIED_SQUARES (16 * EPSILON)

/* The longest of the columns from k on. Norms that differ only by rounding are a tie, which goes to
 * the first, so that A and the triangle of its rows get the same pivots. */
static size_t longest_column(const pivoted_qr *f, size_t k)
{
    size_t best = k;
    real most = -1;
    do {
        const real error = TIED_SQUARES * f->exact[k];
        if (RARELY(f->squares[k] - error > most)) {
            most = f->squares[k] + error;
            best = k;
        }
    } while (++k < f->n);
    return best;
}

static size_t choose_pivot(pivoted_qr *f, size_t k)
{
    const size_t j = longest_column(f, k);
    if (f->squares[j] >= TINY_SQUARE || f->norm_scale > 1) {
        return j;
    }
    recompute_norms(f, k, UNDERFLOW_SCALE);
    return longest_column(f, k);
}

/* Takes row k out of the norms. Each subtraction errs by eps times the last exact value, so at
 * sqrt(eps) of that value half the digits are gone and the wrong pivot could win. */
static void downdate_norms(pivoted_qr *f, size_t k)
{
    const real norm_scale = f->norm_scale;
    const vector_view r = row(leading(f->a, k + 1, f->n), k, 0);
    real *const squares = f->squares;
    for (size_t j = k + 1; j < r.len; j++) {
        squares[j] -= squared(norm_scale * r.at[j * r.step]);
        if (RARELY(squares[j] < SQRT_EPSILON * f->exact[j])) {
            recompute_norm(f, k + 1, j);
        }
    }
}

/* Whether R11 can take the estimator's next column, with w above the diagonal and gamma on it. If
 * so, the estimates grow. The estimators keep their vectors in the places of the norms that
 * pivoting has finished with. */
static bool extend_estimates(pivoted_qr *f, const real *w, real gamma)
{
    const size_t k = f->estimated;
    const real largest = extend_estimate(f->squares, w, k, false, f->largest, gamma);
    f->next = extend_estimate(f->exact, w, k, true, f->smallest, gamma);
    const bool kept = f->next >= larger(f->thresholds.absolute, SMALLEST_NORMAL) &&
                      (k == 0 || f->next > f->thresholds.relative * largest);
    if (kept || k == 0) {
        f->largest = largest;
    }
    if (kept) {
        f->smallest = f->next;
        f->estimated++;
    }
    return kept;
}

/* The singular value above which every column of a matrix of this norm would surely be kept. The
 * estimates lie within the true range, and the factor 2 covers their rounding errors. */
static real full_rank_level(const rank_thresholds *t, real norm)
{
    return 2 * larger(larger(t->relative, t->rounding) * norm, t->absolute);
}

/* Counts a further column towards the rank, if it is to be kept. No element of a row of R exceeds
 * its pivot, so the smallest singular value is at least pivot k over 2^k. While the pivots stay
 * above *sure, which doubles each time, the estimator can wait. It is negative before the first. */
static bool extend_rank(pivoted_qr *f, const real *w, real gamma, real *sure)
{
    if (HAS_FAST_PATHS && *sure < 0) {
        *sure = full_rank_level(&f->thresholds, REAL_ABS(gamma) * (real)f->n) + SMALLEST_NORMAL;
    }
    if (HAS_FAST_PATHS && REAL_ABS(gamma) > *sure) {
        *sure *= 2;
    } else {
        *sure = LARGEST_NUMBER;
        for (size_t k = f->estimated; HAS_FAST_PATHS && k < f->rank; k++) {
            extend_estimates(f, entry(f->a, 0, k), *entry(f->a, k, k));
        }
        if (!extend_estimates(f, w, gamma)) {
            return false;
        }
    }
    f->rank++;
    return true;
}

/* The first `pinned` columns are taken as they stand. When it stops at the rank, R22 is left full,
 * and only `rank` of tau are set. The column that failed is then next in the order, unless it is
 * only rounding error: that choice would be arbitrary, and the order of the dropped columns decides
 * the basis of the null space. */
static void factor_with_pivoting(pivoted_qr *f, size_t pinned)
{
    real sure = f->reports || pinned > 0 ? LARGEST_NUMBER : -1;
    recompute_norms(f, 0, 1);
    f->rank = f->estimated = 0;
    f->largest = f->smallest = f->next = 0;
    for (size_t k = 0; k < min_size(f->a.rows, f->n); k++) {
        const size_t j = k < pinned ? k : choose_pivot(f, k);
        const vector_view tail = column(f->a, k + 1, j);
        const real beta = reflector_beta(*entry(f->a, k, j), &tail, dot(tail, tail));
        f->squares[j] = f->squares[k];
        f->exact[j] = f->exact[k];
        const bool goes_on =
            (f->rank == k && extend_rank(f, entry(f->a, 0, j), beta, &sure)) || f->complete;
        if (j != k && (goes_on || REAL_ABS(beta) > f->thresholds.rounding * f->largest)) {
            swap_columns(f, k, j);
        }
        if (!goes_on) {
            return;
        }
        reflector h = {column(f->a, k + 1, k), 0};
        complete_reflector(&h, entry(f->a, k, k), beta);
        reflect_columns(&h, trailing(f->a, k, k + 1));
        f->tau[k] = h.tau;
        downdate_norms(f, k);
    }
}

#endif
