/* Least squares in place, leaving the factors as MB02QD specifies them. */
#ifndef ORTHOFIT_SOLVE_CLASSIC_LS_H
#define ORTHOFIT_SOLVE_CLASSIC_LS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/complete.h"
#include "../qr/householder.h"
#include "../qr/pivoted.h"

/* Solves for one column of B in place, with z as scratch. A solution that overflows is replaced by
 * zeros. */
static bool solve_in_place(const complete_factors *f, const pivoted_qr *qr, int unit_a, real *b,
                           const real *y, real *z)
{
    const size_t m = f->a.rows;
    const vector_view solution = contiguous(z, f->a.cols);
    const size_t reflectors = qr->complete ? min_size(m, solution.len) : f->rank;
    int unit_b;
    load_vector(contiguous(b, m), contiguous(b, m), &unit_b);
    apply_q_transposed(f->a, qr->e.tau, reflectors, (block){b, m, 1, m});
    scale(solution, solve_factored(f, b, unit_b - unit_a, y, z));
    if (m > solution.len) {
        scale(contiguous(b + solution.len, m - solution.len), unit_b);
    }
    const bool finite = all_finite(solution);
    if (!finite) {
        fill_zero(solution);
    }
    undo_pivoting(f, z, b);
    return finite;
}

/* Returns T and R22 to the caller's units. The reflectors have none. */
static void unscale_factors(const pivoted_qr *f, int unit)
{
    for (size_t j = 0; j < f->n; j++) {
        const size_t first = j >= f->rank ? f->rank : 0;
        const size_t end =
            j >= f->rank && !f->complete ? f->e.a.rows : min_size(j + 1, f->e.a.rows);
        scale(contiguous(entry(f->e.a, first, j), end - first), unit);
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
    const size_t p = min_size(qr->e.a.rows, qr->n);
    const complete_factors f = {qr->e.a, qr->rank, qr->e.tau + p, qr->order};
    int info = 0;
    fill_zero(contiguous(f.tau_z, f.rank));
    if (!qr->complete) {
        fill_zero(contiguous(qr->e.tau + f.rank, p - f.rank));
    }
    annihilate_r12(&f);
    if (y && !are_free_elements(y, qr->n, f.rank, b.cols)) {
        info = -12;
    }
    for (size_t j = 0; info >= 0 && j < b.cols; j++) {
        const real *const y_column = y ? y + j * (qr->n - f.rank) : NULL;
        if (!solve_in_place(&f, qr, unit, entry(b, 0, j), y_column, f.tau_z + p)) {
            info = 1;
        }
    }
    unscale_factors(qr, unit);
    return info;
}

/* Factors A, whose elements become units of 2^unit, with 3 n of scratch from element 1 of dwork. */
static void factor_in_place(pivoted_qr *qr, int unit, real svlmax, real *dwork)
{
    const matrix input = as_input(qr->e.a);
    load_input(qr->e.a, &input, unit);
    qr->e.tau = dwork + 1;
    qr->e.keeps_q = true;
    qr->squares = qr->e.tau + qr->n;
    qr->exact = qr->squares + qr->n;
    qr->absolute = scaled_product(qr->relative, svlmax, -unit);
    for (size_t j = 0; j < qr->n && !qr->complete; j++) {
        set_pivot(qr->order, j, 0);
    }
    factor_with_pivoting(qr);
}

#endif
