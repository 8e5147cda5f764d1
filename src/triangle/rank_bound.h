/* The fast path at full rank: a solve that also proves the rank. R is the leading n x n part of a
 * packed triangle, whose diagonal is not negative. The proof is a bound on |inv(R)|, which is 1
 * over the smallest singular value. */
#ifndef ORTHOFIT_TRIANGLE_RANK_BOUND_H
#define ORTHOFIT_TRIANGLE_RANK_BOUND_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/product.h"
#include "../kernel/select.h"
#include "packed.h"

/* Back substitution, x = inv(R) times column `side` of the triangle. In the same pass it solves
 * M y = 1, where M is R with every element above the diagonal made negative. |inv(R)| <= inv(M) in
 * each element (Higham, 2002, section 8.3), so y[i] bounds the 1-norm of row i of inv(R).
 * Returns the squared Frobenius norm of R, or 0 if y would be too large. */
static real substitute_with_bound(const triangle *t, size_t n, size_t side, real *x, real *y)
{
    const real *diagonal = packed_row(*t, n).at;
    const real *end = diagonal - (t->order - n); /* of the part of a row that lies in R */
    real squares = 0;
    x += n;
    y += n;
    for (size_t len = t->order - n + 1; diagonal != t->at; end -= len++) {
        const real *element = diagonal -= len;
        const real *known = x;
        const real *bound = y;
        real rest = end[side - n];
        real growth = 1;
        while (++element != end) {
            rest = minus_product(rest, *element, *known++);
            growth += REAL_ABS(*element) * *bound++;
            squares += squared(*element);
        }
        if (growth >= LARGEST_BOUND * *diagonal) {
            return 0;
        }
        squares += squared(*diagonal);
        *--x = rest / *diagonal;
        *--y = growth / *diagonal;
    }
    return squares;
}

#if VECTOR_BYTES
/* The squared Frobenius norm of inv(R), in n^3 / 6 steps. It solves R' Z' = I for as many rows of Z
 * at once as the scratch has, which needs n columns. */
static real squares_of_inverse(triangle t, size_t n, block z)
{
    real squares = 0;
    for (size_t first = 0; first < n; first += z.rows) {
        const real *r = packed_row(t, first).at;
        fill_zero(contiguous(z.at, z.ld * (n - first)));
        for (size_t k = 0; k < n - first; r += t.order - first - k++) {
            const vector_view solved = column(z, 0, k);
            if (k < z.rows) {
                solved.at[k] = 1;
            }
            copy_times(solved, solved, 1 / *r);
            squares += dot(solved, solved);
            for (size_t j = k + 1; j < n - first; j++) {
                subtract_multiple(column(z, 0, j), solved, r[j - k]);
            }
        }
    }
    return squares;
}
#endif

/* A lower bound on the smallest singular value of R. The scratch has n columns, and begins with the
 * y of substitute_with_bound. It need not go beyond what is `wanted`. */
static real bound_smallest_value(triangle t, size_t n, block scratch, real wanted)
{
    const vector_view y = contiguous(scratch.at, n);
    const real norm = REAL_SQRT(dot(y, y));
#if VECTOR_BYTES              /* elsewhere the tighter bound is not worth its flash */
    if (norm * wanted >= 1) { /* y ignores cancellation, and can overstate exponentially in n */
        return 1 / REAL_SQRT(squares_of_inverse(t, n, scratch));
    }
#else
    (void)t;
    (void)wanted;
#endif
    return 1 / norm;
}

#endif
