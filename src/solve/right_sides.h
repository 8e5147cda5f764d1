/* The columns of B, from their scaling to the delivery of X. */
#ifndef ORTHOFIT_SOLVE_RIGHT_SIDES_H
#define ORTHOFIT_SOLVE_RIGHT_SIDES_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/complete.h"

typedef struct {
    block c;     /* B, then Q'B */
    block z;     /* X in the order of the pivots, held back until all of it is known to be finite */
    real *units; /* [nrhs] of each column of c, then of z */
    real *residuals; /* [nrhs] */
} right_sides;

/* Takes (n + 2) nrhs. */
INLINE right_sides lay_out_right_sides(block c, size_t n, real *work)
{
    return (right_sides){c, {work + 2 * c.cols, n, c.cols, n}, work, work + c.cols};
}

/* Each column gets its own unit, so that a small one loses nothing beside a large one. A block with
 * no rows gets only those. False if B is not finite. */
INLINE bool load_sides(const block *to, const matrix *b, real *units)
{
    for (size_t j = 0; j < b->cols; j++) {
        int unit;
        if (!load_vector(column(*to, 0, j), input_column(b, j), &unit)) {
            return false;
        }
        units[j] = (real)unit;
    }
    return true;
}

/* False if a free element that the rank calls for is not finite. */
INLINE bool solve_right_sides(const complete_factors *f, const right_sides *r, int unit_a,
                              int unit_out, const real *free_elements, bool with_residuals)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        real *const z = entry(r->z, 0, j);
        const real *const y = free_elements ? free_elements + j * r->z.rows : NULL;
        if (y && !all_finite(read_only(y, r->z.rows - f->rank, 1))) {
            return false;
        }
        const int unit_b = (int)r->units[j];
        const int unit_z = solve_factored(f, entry(r->c, 0, j), unit_b - unit_a, y, z);
        if (with_residuals) {
            r->residuals[j] = measure_residual(f, entry(r->c, 0, j), unit_b + unit_out, z,
                                               unit_z - (unit_b - unit_a));
        }
        r->units[j] = (real)unit_z;
    }
    return true;
}

/* False if one overflows. */
INLINE bool unscale_solutions(const right_sides *r)
{
    for (size_t j = 0; j < r->z.cols; j++) {
        scale(column(r->z, 0, j), (int)r->units[j]);
    }
    return all_finite(contiguous(r->z.at, r->z.rows * r->z.cols));
}

INLINE void deliver_solutions(const complete_factors *f, const right_sides *r, real *x,
                              real *residual_norms)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        if (x) {
            undo_pivoting(f, entry(r->z, 0, j), x + j * r->z.rows);
        }
        if (residual_norms) {
            residual_norms[j] = r->residuals[j];
        }
    }
}

#endif
