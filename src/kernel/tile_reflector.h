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

/* A column with r^2 + x'x < TINY_SQUARE is scaled by UNDERFLOW_SCALE, r and x alike, which changes
 * no reflector. One that is still too small is below the range of normal numbers. It is then scaled
 * to zero under r = 1: the identity. The kernels measure it again in a loop, since in straight code
 * a compiler that reorders products would square the scale, and overflow. */
typedef struct {
    real r;
    real next_factor; /* for x */
    real unscale;     /* takes minus_growth to the change in R */
} column_head;

INLINE column_head start_head(real r)
{
    return (column_head){r, UNDERFLOW_SCALE, -1};
}

INLINE bool is_tiny_column(const column_head *c, real x_squares)
{
    return plus_product(x_squares, c->r, c->r) < TINY_SQUARE;
}

/* For after x has been scaled by the next factor. */
INLINE void scale_head(column_head *c)
{
    c->r = c->next_factor != 0 ? c->r * c->next_factor : 1;
    c->next_factor = 0;
    c->unscale = -1 / UNDERFLOW_SCALE;
}

/* It takes one root and one division, for a column that is not tiny. */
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
