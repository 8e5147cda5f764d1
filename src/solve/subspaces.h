/* The null space and the pseudo-inverse, from kept factors. */
#ifndef ORTHOFIT_SOLVE_SUBSPACES_H
#define ORTHOFIT_SOLVE_SUBSPACES_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../qr/complete.h"
#include "../qr/householder.h"
#include "factors.h"
#include "orthofit.h"

#include <limits.h>

/* Undoes the scaling of the columns in a direction z, up to a common factor. So that the result
 * stays in range, no column counts as more than `reach` binades below the largest. */
static void unscale_direction(const kept_factors *f, vector_view z)
{
    const int reach = EXPONENT_BIAS - REAL_DIGITS;
    int top = INT_MIN;
    for (size_t k = 0; k < z.len; k++) {
        top = column_unit(f, k) > top ? column_unit(f, k) : top;
    }
    for (size_t k = 0; k < z.len; k++) {
        const int below = top - column_unit(f, k);
        z.at[k] *= power_of_two(below < reach ? below : reach);
    }
}

/* Brings the largest element into the first column, and clears the rest of its row by subtracting
 * that column. No multiplier exceeds 1. */
static void eliminate_largest(block a)
{
    size_t best = 0;
    for (size_t k = 1; k < a.rows * a.cols; k++) {
        best = REAL_ABS(a.at[k]) > REAL_ABS(a.at[best]) ? k : best;
    }
    const size_t i = best % a.rows;
    if (best >= a.rows) {
        swap(a.at, entry(a, 0, best / a.rows), a.rows);
    }
    for (size_t j = 1; j < a.cols && a.at[i] != 0; j++) {
        subtract_multiple(column(a, 0, j), column(a, 0, 0), *entry(a, i, j) / a.at[i]);
        *entry(a, i, j) = 0;
    }
}

/* When rows differ in size by more than the precision, the columns all look alike to a reflector.
 * Elimination never mixes rows, and parts the columns first. */
static void orthonormalize_graded(block a, real *tau)
{
    for (size_t j = 0; j < a.cols; j++) {
        int unit;
        eliminate_largest(trailing(a, 0, j));
        load_vector(column(a, 0, j), column(a, 0, j), &unit);
    }
    triangularize(a, tau);
    form_q(a, tau, a.cols);
}

/* Row i of Q1 is Q1' times the i-th unit vector. Each gives way to its solution. */
static bool solve_unit_vectors(const kept_factors *f, block rows, real *c, real *z)
{
    const size_t rank = f->qr.rank;
    for (size_t j = 0; j < rank; j++) {
        set_unit_column(rows, j);
    }
    apply_q(f->qr.a, f->qr.tau, rank, leading(rows, rows.rows, rank));
    for (size_t i = 0; i < rows.rows; i++) {
        copy_times(contiguous(c, rank), row(rows, i, 0), 1);
        const int unit = solve_factored(&f->qr, c, -f->unit, NULL, z);
        if (!unscale_by_column(f, contiguous(z, rows.cols), unit)) {
            return false;
        }
        undo_pivoting(&f->qr, z, c);
        copy_times(row(rows, i, 0), contiguous(c, rows.cols), 1);
    }
    return true;
}

/* The last columns of P Z' are orthonormal already, unless the columns of A were scaled. */
static void find_null_space(const factors *f, real *basis, real *work)
{
    const kept_factors kept = open_factors(f);
    const block directions = {basis, f->cols, f->cols - f->rank, f->cols};
    const vector_view z = contiguous(work, f->cols);
    for (size_t j = 0; j < directions.cols; j++) {
        fill_zero(z);
        z.at[f->rank + j] = 1;
        apply_z_transposed(&kept.qr, z.at);
        unscale_direction(&kept, z);
        undo_pivoting(&kept.qr, z.at, entry(directions, 0, j));
    }
    if (largest_bits(read_only(kept.column_units, f->cols, 1)) != 0) {
        orthonormalize_graded(directions, work);
    }
}

static orthofit_status form_pseudo_inverse(const factors *f, real *inverse, real *work)
{
    const kept_factors kept = open_factors(f);
    const size_t n = f->cols;
    const block rows = {work + 2 * n, n > 0 ? f->rows : 0, n, f->rows};
    if (!solve_unit_vectors(&kept, rows, work, work + n)) {
        return ORTHOFIT_OVERFLOW;
    }
    for (size_t i = 0; i < rows.rows; i++) {
        copy_times(contiguous(inverse + i * n, n), row(rows, i, 0), 1);
    }
    return ORTHOFIT_OK;
}

#endif
