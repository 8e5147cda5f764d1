/* The SVD for its own sake, with U and V formed in full. */
#ifndef ORTHOFIT_SVD_FULL_SVD_H
#define ORTHOFIT_SVD_FULL_SVD_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/householder.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "bidiagonal.h"
#include "golub_kahan.h"
#include "orthofit.h"

/* Leaves A, or its triangle if it is tall, transposed in the square block. */
static void transpose_triangle(block a, real *tau, block square_block)
{
    const block top = leading(square_block, min_size(a.rows, a.cols), a.cols);
    if (a.rows > a.cols) {
        triangularize(a, tau);
    }
    for (size_t j = 0; j < a.cols; j++) {
        copy_times(column(top, 0, j), column(a, 0, j), 1);
    }
    if (a.rows > a.cols) {
        clear_below_diagonal(top);
    }
    transpose_rows(square_block, top.rows);
}

/* U = Q [W; 0], where W holds the left singular vectors of what transpose_triangle() left. */
static void expand_left_vectors(block a, const real *tau, block w, block u)
{
    for (size_t j = 0; j < u.cols; j++) {
        copy_times(contiguous(entry(u, 0, j), w.rows), column(w, 0, j), 1);
        fill_zero(column(u, w.rows, j));
    }
    apply_q(a, tau, a.rows > a.cols ? a.cols : 0, u);
}

/* Holds A for its reflectors, V and W. The rest is 5 n. */
static orthofit_status form_svd(const matrix *input, real *s, real *u, real *v, real *work)
{
    const size_t n = input->cols;
    const size_t p = min_size(input->rows, n);
    const block a = take_block(&work, input->rows, n);
    const block g = {take(&work, n * n), n, n, n};
    const block w = u ? (block){take(&work, p * p), p, p, p} : no_vectors(work);
    real *const tau = take(&work, n);
    const bidiagonal b = {leading(g, n, p), work, work + p, work + 2 * p, work + 3 * p};
    int unit;
    if (!load_matrix(&a, input, &unit)) {
        return ORTHOFIT_NOT_FINITE;
    }
    transpose_triangle(a, tau, g);
    bidiagonalize(&b);
    form_right_basis(&b, w);
    const iteration it = {b.d, b.e, p, v ? form_left_basis(&b) : no_vectors(work), w};
    if (diagonalize(&it) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    scale(contiguous(b.d, p), unit);
    if (!all_finite(contiguous(b.d, p))) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver(s, (block){b.d, p, 1, p});
    deliver(v, g);
    if (u) {
        expand_left_vectors(a, tau, w, (block){u, a.rows, p, a.rows});
    }
    return ORTHOFIT_OK;
}

#endif
