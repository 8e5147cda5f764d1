/* A column of a tile of 8 rows, and the arithmetic on it. The plain forms round alike. */
#ifndef ORTHOFIT_KERNEL_EIGHT_H
#define ORTHOFIT_KERNEL_EIGHT_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "plain.h"
#include "product.h"
#include "select.h"

#if UNROLLS

/* Eight variables, because at -Os a compiler would keep a loop, and no array in registers. */
typedef struct {
    real a, b, c, d, e, f, g, h;
} eight;

INLINE void load_eight(eight *x, const real *from)
{
    x->a = from[0], x->b = from[1], x->c = from[2], x->d = from[3];
    x->e = from[4], x->f = from[5], x->g = from[6], x->h = from[7];
}

INLINE void store_eight(real *to, const eight *x)
{
    to[0] = x->a, to[1] = x->b, to[2] = x->c, to[3] = x->d;
    to[4] = x->e, to[5] = x->f, to[6] = x->g, to[7] = x->h;
}

INLINE void scale_eight(eight *x, real factor)
{
    x->a *= factor, x->b *= factor, x->c *= factor, x->d *= factor;
    x->e *= factor, x->f *= factor, x->g *= factor, x->h *= factor;
}

/* start + x'y */
INLINE real dot_eight(real start, const eight *x, const eight *y)
{
    return start + x->a * y->a + x->b * y->b + x->c * y->c + x->d * y->d + x->e * y->e +
           x->f * y->f + x->g * y->g + x->h * y->h;
}

/* y += w x */
INLINE void add_eight(eight *y, const eight *x, real w)
{
    y->a += w * x->a, y->b += w * x->b, y->c += w * x->c, y->d += w * x->d;
    y->e += w * x->e, y->f += w * x->f, y->g += w * x->g, y->h += w * x->h;
}

#else

/* The column stays in the tile, and is changed there. */
typedef struct {
    real *at;
} eight;

INLINE void load_eight(eight *x, real *from)
{
    x->at = from;
}

INLINE void store_eight(const real *to, const eight *x)
{
    (void)to;
    (void)x;
}

INLINE void scale_eight(eight *x, real factor)
{
    plain_copy_times(x->at, 1, x->at, 1, 8, factor);
}

#if IN_INTEGERS
INLINE real dot_eight(real start, const eight *x, const eight *y)
{
    return soft_dot_eight(start, x->at, y->at);
}
#else
OUTLINE real dot_eight(real start, const eight *x, const eight *y)
{
    for (size_t i = 0; i < 8; i++) {
        start += x->at[i] * y->at[i];
    }
    return start;
}
#endif

INLINE void add_eight(eight *y, const eight *x, real w)
{
    for (size_t i = 0; i < 8; i++) {
        y->at[i] = plus_product(y->at[i], w, x->at[i]);
    }
}

#endif

#endif
