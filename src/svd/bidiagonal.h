/* Householder bidiagonalization.
 *
 * It is the transpose of a matrix that gets reduced, G = Q B P', after a QR step if the matrix is
 * tall. G is then never wide, and the right singular vectors of the matrix are the left ones of G,
 * null space included. One code path serves every shape, and V can be formed in place. */
#ifndef ORTHOFIT_SVD_BIDIAGONAL_H
#define ORTHOFIT_SVD_BIDIAGONAL_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/householder.h"
#include "../core/reflector.h"

typedef struct {
    block g;         /* n x p, with room for n x n */
    real *d, *e;     /* [p] each: the diagonal of B, and the p - 1 elements above it */
    real *tau_left;  /* [p] */
    real *tau_right; /* [p] */
} bidiagonal;

/* Transposes the leading `rows` rows of a square block into its leading columns. */
static void transpose_rows(block a, size_t rows)
{
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = i + 1; j < a.cols; j++) {
            const real kept = *entry(a, i, j);
            if (j < rows) {
                *entry(a, i, j) = *entry(a, j, i);
            }
            *entry(a, j, i) = kept;
        }
    }
}

/* Leaves A, or its triangle if it is tall, transposed in the square block. That may be A's own. */
INLINE void transpose_triangle(block a, real *tau, block square)
{
    const block top = leading(square, min_size(a.rows, a.cols), a.cols);
    if (a.rows > a.cols) {
        triangularize(a, tau);
    }
    for (size_t j = 0; j < a.cols && square.at != a.at; j++) {
        copy_times(column(top, 0, j), column(a, 0, j), 1);
    }
    if (a.rows > a.cols) {
        clear_below_diagonal(top);
    }
    transpose_rows(square, top.rows);
}

INLINE void bidiagonalize(const bidiagonal *b)
{
    const block g = b->g;
    for (size_t k = 0; k < g.cols; k++) {
        b->tau_left[k] = eliminate_column(g, k);
        b->d[k] = *entry(g, k, k);
        if (k + 1 < g.cols) {
            const reflector h = make_reflector(entry(g, k, k + 1), row(g, k, k + 2));
            reflect_rows(&h, entry(g, k + 1, k + 1), trailing(g, k + 1, k + 2));
            b->tau_right[k] = h.tau;
            b->e[k] = *entry(g, k, k + 1);
        }
    }
}

/* Forms Q, n x n, over G, which loses both sets of reflectors. */
INLINE block form_left_basis(const bidiagonal *b)
{
    const block q = leading(b->g, b->g.rows, b->g.rows);
    form_q(q, b->tau_left, b->g.cols);
    return q;
}

/* Forms P in a p x p block, p > 0: 1 in the corner, and a Q of order p - 1 behind it. */
static void form_right_basis(const bidiagonal *b, block p)
{
    fill_zero(row(p, 0, 0));
    set_unit_column(p, 0);
    for (size_t k = 0; k + 1 < p.cols; k++) {
        copy_times(column(p, k + 2, k + 1), row(b->g, k, k + 2), 1);
    }
    form_q(trailing(p, 1, 1), b->tau_right, p.cols - 1);
}

#endif
