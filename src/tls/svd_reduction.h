/* Total least squares from the SVD of C = [A B] (Golub and Van Loan, 1980; Van Huffel and
 * Vandewalle, 1988). The right singular vectors beyond the rank are rotated to
 *
 *     V2 Q = [VH Y]   n rows
 *            [0  F]   l rows, F upper triangular,
 *
 * and X = -Y inv(F). */
#ifndef ORTHOFIT_TLS_SVD_REDUCTION_H
#define ORTHOFIT_TLS_SVD_REDUCTION_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/reflector.h"
#include "../core/scale.h"
#include "../core/substitution.h"
#include "../svd/bidiagonal.h"
#include "../svd/golub_kahan.h"
#include "orthofit.h"

typedef struct {
    block c;      /* m x (n + l), scaled, with room for n + l rows; V on exit */
    size_t n;     /* the columns of A */
    real rows;    /* how many measurements C stands for */
    real removed; /* the size of a part of C that was projected out, and left its rounding errors */
    real *s;      /* [min(m, n + l)] singular values */
    real *scratch; /* [max(3 min(m, n + l), l)]; begins with e if the iteration fails */
    real relative; /* the tolerance: relative to s[0], or from a noise level */
    real noise;
    real equal; /* if not negative, replaces the tolerance in the test for equal values */
    bool rank_given;

    size_t rank;
    unsigned warnings;
    real threshold; /* the tolerance that results, never below `rounding` */
    real rounding;  /* the error in each singular value */
    real f_rcond;
} tls_problem;

INLINE size_t value_count(const tls_problem *p)
{
    return min_size(p->c.rows, p->c.cols);
}

/* Counted from 0, and padded with zeros. */
static real singular_value(const tls_problem *p, size_t i)
{
    return i < value_count(p) ? p->s[i] : 0;
}

INLINE block v_of(const tls_problem *p)
{
    return leading(p->c, p->c.cols, p->c.cols);
}

INLINE block f_of(const tls_problem *p)
{
    return trailing(v_of(p), p->n, p->n);
}

/* The largest singular value that noise of standard deviation 1 could make. */
static real noise_reach(real rows, size_t cols)
{
    return REAL_SQRT(2 * larger(rows, (real)(cols > 0 ? cols : 1)));
}

static void set_thresholds(tls_problem *p, real largest)
{
    const real of_noise = noise_reach(p->rows, p->c.cols) * p->noise;
    p->rounding = rounding_level(p->rows, p->c.cols) * larger(largest, p->removed);
    p->threshold = larger(p->rounding, larger(p->relative * largest, of_noise));
}

static void choose_rank(tls_problem *p)
{
    if (!p->rank_given) {
        p->rank = 0;
        while (p->rank < min_size(p->n, value_count(p)) && p->s[p->rank] > p->threshold) {
            p->rank++;
        }
    }
}

/* Vectors of equal singular values are arbitrary within their span, so the cut cannot fall between
 * them. The specified test is on the squares, which magnify rounding errors to sqrt(eps); the test
 * on the difference catches values that only rounding has parted. */
static bool cuts_equal_values(const tls_problem *p)
{
    const real kept = singular_value(p, p->rank - 1);
    const real dropped = singular_value(p, p->rank);
    const real tolerance = p->equal >= 0 ? p->equal : p->threshold;
    return kept - dropped <= p->rounding ||
           (kept - dropped) * (kept + dropped) <= squared(tolerance);
}

static void skip_equal_values(tls_problem *p)
{
    while (p->rank > 0 && cuts_equal_values(p)) {
        p->rank--;
        p->warnings |= ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES;
    }
}

/* The RQ factorization of the last l rows of V2. */
static void split_null_space(const tls_problem *p)
{
    const block v = v_of(p);
    for (size_t k = v.cols; k-- > p->n;) {
        const block left = trailing(leading(v, k + 1, k), 0, p->rank);
        annihilate_row(entry(v, 0, k), left, k);
        fill_zero(row(left, k, 0));
    }
}

/* A first-order estimate of the error in row j of F. Rounding errors rotate V2 towards singular
 * vector i by an angle of rounding / (s[i] - s[rank]), and the row changes by that angle times
 * element n + j of vector i. The factor l lets each row be judged alone. */
static real error_in_f(const tls_problem *p, size_t j)
{
    real squares = 0;
    for (size_t i = 0; i < p->rank; i++) {
        const real angle = p->rounding / (p->s[i] - singular_value(p, p->rank));
        squares += squared(angle * *entry(p->c, p->n + j, i));
    }
    return REAL_SQRT((real)(p->c.cols - p->n) * squares);
}

/* F is singular if its distance from a singular matrix, 1 / |inv(F)|, is within the tolerance. F
 * has no units, so the tolerance is taken relative to s[0]. Sets f_rcond. */
static bool f_is_nonsingular(tls_problem *p)
{
    const block f = f_of(p);
    real *const z = p->scratch;
    real norm = 0;
    real inverse_norm = 0;
    for (size_t j = 0; j < f.cols; j++) {
        const real tolerance = larger(p->threshold / p->s[0], error_in_f(p, j));
        if (REAL_ABS(*entry(f, j, j)) <= tolerance) {
            return false;
        }
        fill_zero(contiguous(z, j));
        z[j] = 1;
        solve_upper(leading(f, j + 1, j + 1), z);
        norm = larger(norm, sum_of_magnitudes(entry(f, 0, j), j + 1));
        const real column_norm = sum_of_magnitudes(z, j + 1);
        inverse_norm = larger(inverse_norm, column_norm);
        if (column_norm * tolerance >= 1) {
            return false;
        }
    }
    p->f_rcond = 1 / (norm * inverse_norm);
    return true;
}

/* Forms Y and F, and lowers the rank until F is nonsingular. At rank 0, X = 0 and F is orthogonal.
 */
OUTLINE void lower_rank_until_generic(tls_problem *p)
{
    skip_equal_values(p);
    if (p->rank == 0 || p->n == p->c.cols) {
        return;
    }
    split_null_space(p);
    while (p->rank > 0 && !f_is_nonsingular(p)) {
        p->warnings |= ORTHOFIT_TLS_NONGENERIC;
        p->rank--;
        skip_equal_values(p);
        split_null_space(p);
    }
}

/* For a p->c that holds the transpose of C, or of its triangle. Finds the singular values and,
 * `with_vectors`, V and a first rank. Returns 0, or how many values did not converge. */
OUTLINE size_t decompose_transposed(tls_problem *p, bool with_vectors)
{
    const block g = leading(p->c, p->c.cols, value_count(p));
    const size_t unconverged = find_svd(g, p->s, with_vectors, NULL, p->scratch);
    set_thresholds(p, singular_value(p, 0));
    if (unconverged == 0 && with_vectors) {
        choose_rank(p);
    }
    return unconverged;
}

/* The same from C as it stands. */
static size_t decompose(tls_problem *p)
{
    transpose_triangle(p->c, p->scratch, v_of(p));
    return decompose_transposed(p, true);
}

/* X F = -Y, a row at a time. |X| < 1 / eps, because F is nonsingular. */
INLINE void tls_solution(const tls_problem *p, block x)
{
    for (size_t i = 0; i < x.rows && x.cols > 0; i++) {
        if (p->rank == 0) {
            fill_zero(row(x, i, 0));
        } else {
            copy_times(row(x, i, 0), row(p->c, i, p->n), -1);
            solve_upper_transposed(f_of(p), row(x, i, 0));
        }
    }
}

#endif
