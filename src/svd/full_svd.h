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
    real *const w = u ? take(&work, p * p) : NULL;
    real *const tau = take(&work, n);
    const vector_view values = contiguous(take(&work, p), p);
    int unit;
    if (!load_matrix(&a, input, &unit)) {
        return ORTHOFIT_NOT_FINITE;
    }
    transpose_triangle(a, tau, g);
    if (find_svd(leading(g, n, p), values.at, v != NULL, w, work) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    scale(values, unit);
    if (!all_finite(values)) {
        return ORTHOFIT_OVERFLOW;
    }
    copy_array(s, values.at, p);
    deliver(v, g);
    if (u) {
        expand_left_vectors(a, tau, (block){w, p, p, p}, (block){u, a.rows, p, a.rows});
    }
    return ORTHOFIT_OK;
}

#endif
