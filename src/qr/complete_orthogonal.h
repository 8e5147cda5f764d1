/* The complete orthogonal factorization A P = Q [T 0; 0 0] Z, and the shortest least-squares
 * solution that it gives. It starts from the result of the pivoted QR, and leaves T with Q's
 * reflectors below it, Z's to its right, and R22 in the corner. */
#ifndef ORTHOFIT_QR_COMPLETE_ORTHOGONAL_H
#define ORTHOFIT_QR_COMPLETE_ORTHOGONAL_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/permutation.h"
#include "../core/reflector.h"
#include "../core/scale.h"
#include "../core/substitution.h"
#include "pivoted.h"

/* The RZ factorization [R11 R12] = [T 0] Z, from the last row up. */
static void annihilate_r12(const pivoted_qr *f)
{
    if (f->rank < f->n) {
        const block r12 = trailing(leading(f->a, f->rank, f->n), 0, f->rank);
        for (size_t k = f->rank; k-- > 0;) {
            f->tau_z[k] = annihilate_row(entry(f->a, 0, k), r12, k);
        }
    }
}

INLINE void apply_z_reflector(const pivoted_qr *f, size_t k, real *z)
{
    const reflector h = {{entry(f->a, k, f->rank), f->n - f->rank, f->a.ld}, f->tau_z[k]};
    reflect(&h, z + k, z + f->rank, 1);
}

/* z = Z' z */
INLINE void apply_z_transposed(const pivoted_qr *f, real *z)
{
    for (size_t k = 0; k < f->rank && f->rank < f->n; k++) {
        apply_z_reflector(f, k, z);
    }
}

/* z = Z z, for a rank below n. */
static void apply_z(const pivoted_qr *f, real *z)
{
    for (size_t k = f->rank; k-- > 0;) {
        apply_z_reflector(f, k, z);
    }
}

/* Sets z = Z' [inv(T) c; y] from c = Q'b, where y may be null. Times 2^unit, inv(T) c is in the
 * caller's units. The free elements y are in those units already, so if there are any, inv(T) c is
 * scaled first. Returns the exponent by which z must still be scaled. */
INLINE int solve_factored(const pivoted_qr *f, const real *c, int unit, const real *y, real *z)
{
    const vector_view determined = contiguous(z, f->rank);
    const vector_view undetermined = contiguous(z + f->rank, f->n - f->rank);
    copy_times(determined, read_only(c, f->rank, 1), 1);
    solve_upper(leading(f->a, f->rank, f->rank), z);
    fill_zero(undetermined);
    if (y) {
        scale(determined, unit);
        copy_times(undetermined, read_only(y, undetermined.len, 1), 1);
        unit = 0;
    }
    apply_z_transposed(f, z);
    return unit;
}

/* 2^unit_c |A x - b|, where 2^unit_z z is the scaled solution. R22 counted as zero when x was
 * chosen, but it is part of A, so it counts here. R22 must be stored full. Destroys c. Free
 * elements can make z far larger than c, and the excess is then taken out of both. */
static real measure_residual(const pivoted_qr *f, real *c, const real *z, int unit_z, int unit_c)
{
    const vector_view residual = contiguous(c + f->rank, f->a.rows - f->rank);
    const int size = stored_exponent(largest_magnitude(read_only(z, f->n, 1))) + unit_z;
    const int excess = size > 64 ? size - 64 : 0; /* half of float's range is left for sums */
    scale(residual, -excess);
    for (size_t j = f->rank; j < f->n; j++) {
        subtract_multiple(residual, column(f->a, f->rank, j), scaled(z[j], unit_z - excess));
    }
    return norm_in_place(residual, unit_c + excess);
}

/* solve_factored, which updates *unit, and then the residual norm, if that is wanted, where c is in
 * units of 2^unit_c. False if a free element that the rank calls for is not finite. */
static bool solve_side(const pivoted_qr *f, real *c, int *unit, const real *y, real *z,
                       real *residual_norm, int unit_c)
{
    if (y && !all_finite(read_only(y, f->n - f->rank, 1))) {
        return false;
    }
    const int given = *unit;
    *unit = solve_factored(f, c, given, y, z);
    if (residual_norm) {
        *residual_norm = measure_residual(f, c, z, *unit - given, unit_c);
    }
    return true;
}

/* x = P z */
static void undo_pivoting(const pivoted_qr *f, const real *z, real *x)
{
    AS_WRITTEN
    for (size_t j = 0; j < f->n; j++) {
        x[pivot_at(f->order, j)] = z[j];
    }
}

#endif
