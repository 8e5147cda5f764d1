/* Least squares in place, leaving the factors as MB02QD specifies them. */
#ifndef ORTHOFIT_LS_MB02QD_H
#define ORTHOFIT_LS_MB02QD_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/householder.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "../qr/complete_orthogonal.h"
#include "../qr/pivoted.h"

/* Solves for one column of B in place, with z as scratch. A solution that overflows is replaced by
 * zeros. */
static bool solve_in_place(const pivoted_qr *qr, int unit_a, real *b, const real *y, real *z)
{
    const size_t m = qr->a.rows;
    const vector_view solution = contiguous(z, qr->a.cols);
    const size_t reflectors = qr->complete ? min_size(m, solution.len) : qr->rank;
    int unit_b;
    normalize(contiguous(b, m), &unit_b);
    apply_q_transposed(qr->a, qr->tau, reflectors, (block){b, m, 1, m});
    scale(solution, solve_factored(qr, b, unit_b - unit_a, y, z));
    if (m > solution.len) {
        scale(contiguous(b + solution.len, m - solution.len), unit_b);
    }
    const bool finite = all_finite(solution);
    if (!finite) {
        fill_zero(solution);
    }
    undo_pivoting(qr, z, b);
    return finite;
}

/* Returns T and R22 to the caller's units. The reflectors have none. */
static void unscale_factors(const pivoted_qr *f, int unit)
{
    for (size_t j = 0; j < f->n; j++) {
        const size_t first = j >= f->rank ? f->rank : 0;
        const size_t end = j >= f->rank && !f->complete ? f->a.rows : min_size(j + 1, f->a.rows);
        scale(contiguous(entry(f->a, first, j), end - first), unit);
    }
}

/* Whether the free elements that a given rank calls for are there and finite. */
static bool are_free_elements(const real *y, size_t n, size_t rank, size_t nrhs)
{
    const size_t count = (n - rank) * nrhs;
    return count == 0 || (y && all_finite(read_only(y, count, 1)));
}

/* Returns INFO. dwork holds Q's factors from element 1, Z's after them, and then scratch. */
static int solve_classic_ls(const pivoted_qr *qr, int unit, block b, const real *y)
{
    const size_t p = min_size(qr->a.rows, qr->n);
    int info = 0;
    fill_zero(contiguous(qr->tau_z, qr->rank));
    if (!qr->complete) {
        fill_zero(contiguous(qr->tau + qr->rank, p - qr->rank));
    }
    annihilate_r12(qr);
    if (y && !are_free_elements(y, qr->n, qr->rank, b.cols)) {
        info = -12;
    }
    for (size_t j = 0; info >= 0 && j < b.cols; j++) {
        const real *const y_column = y ? y + j * (qr->n - qr->rank) : NULL;
        if (!solve_in_place(qr, unit, entry(b, 0, j), y_column, qr->tau_z + p)) {
            info = 1;
        }
    }
    unscale_factors(qr, unit);
    return info;
}

/* Factors A, whose elements become units of 2^unit, with 3 n of scratch from element 1 of dwork. */
static void factor_in_place(pivoted_qr *qr, int unit, real svlmax, real *dwork)
{
    for (size_t j = 0; j < qr->n; j++) {
        scale(column(qr->a, 0, j), -unit);
    }
    qr->tau = dwork + 1;
    qr->squares = qr->tau + qr->n;
    qr->exact = qr->squares + qr->n;
    qr->thresholds.rounding = rounding_level((real)qr->a.rows, qr->n);
    qr->thresholds.absolute = scaled_product(qr->thresholds.relative, svlmax, -unit);
    qr->tau_z = qr->tau + min_size(qr->a.rows, qr->n);
    size_t pinned = 0;
    for (size_t j = 0; j < qr->n; j++) {
        pinned = place_column(qr, j, qr->complete && pivot_at(qr->order, j) != 0, pinned);
    }
    factor_with_pivoting(qr, pinned);
}

#endif
