/* The kernels on a tile of 8 rows, in plain C99. tile.h has their contracts. */
#ifndef ORTHOFIT_KERNEL_TILE_SCALAR_H
#define ORTHOFIT_KERNEL_TILE_SCALAR_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "eight.h"
#include "product.h"
#include "tile_reflector.h"

INLINE void gather_eight(real *to, const real *from, size_t step, real factor)
{
    to[0] = factor * *from;
    to[1] = factor * *(from += step);
    to[2] = factor * *(from += step);
    to[3] = factor * *(from += step);
    to[4] = factor * *(from += step);
    to[5] = factor * *(from += step);
    to[6] = factor * *(from += step);
    to[7] = factor * from[step];
}

/* Makes the reflector of [*head; x], and puts the norm in *head. */
INLINE void reduce_eight(tile_reflector *h, real *head, size_t low, eight *x)
{
    column_head c = start_head(*head);
    real x_squares;
    AS_WRITTEN
    while (RARELY(is_tiny_column(&c, x_squares = dot_eight(-(real)0, x, x)))) {
        scale_eight(x, c.next_factor);
        scale_head(&c);
    }
    make_tile_reflector(h, c.r, x_squares);
    accumulate(head, low, *head, times(c.unscale, h->minus_growth));
}

/* Reflects the column [*head; y]. */
INLINE void reflect_eight(const tile_reflector *h, const eight *x, real *head, size_t low, eight *y)
{
    const real before = *head;
    const real increment = times(h->inverse_norm, dot_eight(times(h->minus_growth, before), x, y));
    add_eight(y, x, times(h->minus_inverse_sum, before + accumulate(head, low, before, increment)));
}

OUTLINE void scalar_fold_column(real *head, size_t low, real *tile, size_t count)
{
    const real *const last = head + count;
    tile_reflector h;
    eight x;
    eight y;
    load_eight(&x, tile);
    reduce_eight(&h, head, low, &x);
    if (count > 0) {
        AS_WRITTEN
        do { /* at -Os, a test at the top would cost a jump for each column */
            load_eight(&y, tile += 8);
            reflect_eight(&h, &x, ++head, low, &y);
            store_eight(tile, &y);
        } while (head != last);
    }
}

/* Dividing x by the norm spares a register, and a product in each use. */
INLINE void normalize_reflector(tile_reflector *h, eight *x)
{
    scale_eight(x, h->inverse_norm);
    h->minus_growth *= h->inverse_norm;
    h->minus_inverse_sum *= h->norm;
    h->inverse_norm = 1;
}

/* Two reflectors fit in 32 registers. Each column is then loaded and stored half as often. */
OUTLINE void scalar_fold_pair(real *upper, size_t low, real *tile, size_t count)
{
    real *lower = upper + count + 2;
    const real *const last = lower + count;
    tile_reflector h[2];
    eight x[2];
    eight y;
    load_eight(&x[0], tile);
    reduce_eight(&h[0], upper, low, &x[0]);
    normalize_reflector(&h[0], &x[0]);
    load_eight(&x[1], tile += 8);
    reflect_eight(&h[0], &x[0], ++upper, low, &x[1]);
    reduce_eight(&h[1], lower, low, &x[1]);
    normalize_reflector(&h[1], &x[1]);
    AS_WRITTEN
    do {
        load_eight(&y, tile += 8);
        reflect_eight(&h[0], &x[0], ++upper, low, &y);
        reflect_eight(&h[1], &x[1], ++lower, low, &y);
        store_eight(tile, &y);
    } while (lower != last);
}

#endif
