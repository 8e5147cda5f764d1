/* The null space and the pseudo-inverse, from kept factors. */
#ifndef ORTHOFIT_FACTORS_SUBSPACES_H
#define ORTHOFIT_FACTORS_SUBSPACES_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/householder.h"
#include "../core/scale.h"
#include "../qr/complete_orthogonal.h"
#include "kept.h"
#include "orthofit.h"

#include <limits.h>

/* Brings the largest element of the columns from j on into column j, and clears the rest of its row
 * from column `first` on, by subtracting that column. No multiplier to the right exceeds 1. */
static void eliminate_largest(block a, size_t j, size_t first)
{
    size_t best = j * a.rows;
    for (size_t k = best; k < a.rows * a.cols; k++) {
        best = REAL_ABS(a.at[k]) > REAL_ABS(a.at[best]) ? k : best;
    }
    const size_t i = best % a.rows;
    if (best / a.rows != j) {
        swap(entry(a, 0, j), entry(a, 0, best / a.rows), a.rows);
    }
    for (size_t k = first; k < a.cols && *entry(a, i, j) != 0; k++) {
        if (k != j) {
            subtract_multiple(column(a, 0, k), column(a, 0, j), *entry(a, i, k) / *entry(a, i, j));
            *entry(a, i, k) = 0;
        }
    }
}

/* Undoing the scaling would magnify the rounding errors in columns that take no part in a
 * dependence. So Gauss-Jordan elimination first parts the dependences from each other, and what is
 * then within the error of the directions becomes zero. */
static void isolate_dependences(const kept_factors *f, block directions)
{
    const real condition = f->qr.rank > 0 ? f->qr.largest / f->qr.smallest : 1;
    const real error = smaller(
        rounding_level((real)f->qr.a.rows, f->qr.n) + 2 * EPSILON * condition, SQRT_EPSILON);
    for (size_t j = 0; j < directions.cols; j++) {
        eliminate_largest(directions, j, 0);
    }
    for (size_t k = 0; k < directions.rows * directions.cols; k++) {
        directions.at[k] = REAL_ABS(directions.at[k]) > error ? directions.at[k] : 0;
    }
}

/* The least unit of the columns that take part in a direction, which those then count from. */
static int least_unit_in(const kept_factors *f, vector_view z)
{
    int least = INT_MAX;
    for (size_t i = 0; i < z.len; i++) {
        least = z.at[i] != 0 ? min_int(least, unit_at(f->column_units, i)) : least;
    }
    return least;
}

/* Undoes the scaling of the columns in a direction, up to a factor. So that nothing underflows that
 * elimination may yet need, no column counts as more than `reach` binades above the least. */
static void unscale_direction(const kept_factors *f, vector_view z)
{
    const int reach = 2 * (EXPONENT_BIAS - REAL_DIGITS) - 2;
    const int least = least_unit_in(f, z);
    for (size_t i = 0; i < z.len; i++) {
        if (z.at[i] != 0) {
            const int above = unit_at(f->column_units, i) - least;
            z.at[i] *= power_of_two(reach / 2 - min_int(above, reach));
        }
    }
}

/* When rows differ in size by more than the precision, the columns all look alike to a reflector.
 * Elimination never mixes rows, and parts the columns first. */
static void orthonormalize_graded(block a, real *tau)
{
    for (size_t j = 0; j < a.cols; j++) {
        int unit;
        eliminate_largest(a, j, j);
        normalize(column(a, 0, j), &unit);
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
        if (!unscale_solution(z, rows.cols, f->column_units, f->qr.order, unit)) {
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
        undo_pivoting(&kept.qr, z.at, entry(directions, 0, j));
    }
    if (largest_magnitude(contiguous(kept.column_units.at, f->cols)) > 0) {
        isolate_dependences(&kept, directions);
        for (size_t j = 0; j < directions.cols; j++) {
            unscale_direction(&kept, column(directions, 0, j));
        }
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
