/* The complete orthogonal factorization A P = Q [T 0; 0 0] Z, and the shortest least-squares
 * solution that it gives. It starts from the result of the pivoted QR. */
#ifndef ORTHOFIT_QR_COMPLETE_H
#define ORTHOFIT_QR_COMPLETE_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/reflector.h"
#include "../core/scale.h"
#include "pivoted.h"
#include "substitution.h"

typedef struct {
    block a; /* m x n: T, Q's reflectors below it, Z's to its right, and R22 in the corner */
    size_t rank;
    real *tau_z; /* [rank] */
    const void *order;
} complete_factors;

static inline block r12_of(const complete_factors *f)
{
    return trailing(leading(f->a, f->rank, f->a.cols), 0, f->rank);
}

/* The RZ factorization [R11 R12] = [T 0] Z, from the last row up. */
static void annihilate_r12(const complete_factors *f)
{
    if (f->rank < f->a.cols) {
        for (size_t k = f->rank; k-- > 0;) {
            f->tau_z[k] = annihilate_row(entry(f->a, 0, k), r12_of(f), k);
        }
    }
}

static inline void apply_z_reflector(const complete_factors *f, size_t k, real *z)
{
    const reflector h = {row(f->a, k, f->rank), f->tau_z[k]};
    reflect(&h, z + k, z + f->rank, 1);
}

/* z = Z' z */
static void apply_z_transposed(const complete_factors *f, real *z)
{
    if (f->rank < f->a.cols) {
        for (size_t k = 0; k < f->rank; k++) {
            apply_z_reflector(f, k, z);
        }
    }
}

/* Sets z = Z' [inv(T) c; y] from c = Q'b, where y may be null. Times 2^unit, inv(T) c is in the
 * caller's units. The free elements y are in those units already, so if there are any, inv(T) c is
 * scaled first. Returns the exponent by which z must still be scaled. */
static int solve_factored(const complete_factors *f, const real *c, int unit, const real *y,
                          real *z)
{
    const vector_view determined = contiguous(z, f->rank);
    const vector_view undetermined = contiguous(z + f->rank, f->a.cols - f->rank);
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

/* |A x - b| times 2^unit_b, where 2^unit_z z is the scaled solution. R22 counted as zero when x
 * was chosen, but it is part of A, so it counts here. R22 must be stored full. Destroys c. */
static real measure_residual(const complete_factors *f, real *c, int unit_b, const real *z,
                             int unit_z)
{
    const vector_view residual = contiguous(c + f->rank, f->a.rows - f->rank);
    for (size_t j = f->rank; j < f->a.cols; j++) {
        subtract_multiple(residual, column(f->a, f->rank, j), scaled(z[j], unit_z));
    }
    return norm_in_place(residual, unit_b);
}

/* x = P z */
static void undo_pivoting(const complete_factors *f, const real *z, real *x)
{
    for (size_t j = 0; j < f->a.cols; j++) {
        x[pivot_at(f->order, j)] = z[j];
    }
}

#endif
