/* The products of the inner loops. */
#ifndef ORTHOFIT_KERNEL_PRODUCT_H
#define ORTHOFIT_KERNEL_PRODUCT_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "select.h"
#if IN_INTEGERS
#include "soft_float.h"
#endif

/* If one of them is a scale, it goes first. Any other product is for scaled data alone: in integers
 * its rounding depends on their size, and the caller's units must change no bit. */
INLINE real times(real x, real y)
{
#if IN_INTEGERS
    return soft_times(x, y);
#else
    return x * y;
#endif
}

INLINE real plus_product(real sum, real x, real y)
{
#if IN_INTEGERS
    return soft_multiply_add(sum, x, y);
#else
    return sum + x * y;
#endif
}

INLINE real minus_product(real sum, real x, real y)
{
#if IN_INTEGERS
    return soft_multiply_add(sum, -x, y);
#else
    return sum - x * y;
#endif
}

#endif
