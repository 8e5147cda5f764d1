/* The Householder reflector that takes [r; x] to [norm; 0], where r >= 0 is on the diagonal of R
 * and x is the column of the tile below it. It changes another column [s; y] by an increment, which
 * is small when x is small beside r:
 *
 *     s' = s + (x'y - growth s) / norm,    y' = y - x (s + s') / (r + norm).
 *
 * growth is norm - r, computed as x'x / (r + norm) so that nothing cancels. */
#ifndef ORTHOFIT_KERNEL_TILE_REFLECTOR_H
#define ORTHOFIT_KERNEL_TILE_REFLECTOR_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "product.h"

/* The signs are taken here, because GCC would otherwise spend registers on a copy of -x. */
typedef struct {
    real norm, inverse_norm, minus_growth;
    real minus_inverse_sum; /* -1 / (r + norm) */
} tile_reflector;

/* A column with r^2 + x'x < TINY_SQUARE is scaled by UNDERFLOW_SCALE, which changes no reflector.
 * Its r also gains half of the least subnormal number, so a column of zeros gives the identity. */
INLINE real scale_tiny_head(real r)
{
    return r * UNDERFLOW_SCALE + SMALLEST_NORMAL * UNDERFLOW_SCALE * EPSILON / 2;
}

/* It takes one root and one division. */
INLINE void make_tile_reflector(tile_reflector *h, real r, real x_squares)
{
    h->norm = REAL_SQRT(plus_product(x_squares, r, r));
    const real sum = h->norm + r;
    const real inverse = -1 / times(h->norm, sum);
    h->inverse_norm = times(-inverse, sum);
    h->minus_inverse_sum = times(inverse, h->norm);
    h->minus_growth = times(x_squares, h->minus_inverse_sum);
}

#endif
