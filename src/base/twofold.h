/* Sums in twice the working precision, built from that precision alone (Dekker, 1971). */
#ifndef ORTHOFIT_BASE_TWOFOLD_H
#define ORTHOFIT_BASE_TWOFOLD_H

#include "compiler.h"
#include "real.h"

typedef struct {
    real high, low; /* their sum is the value, and `high` is that value rounded */
} twofold;

/* The methods below recover rounding errors by expressions that are zero in algebra. A volatile
 * store keeps -ffast-math, fused multiply-adds and wider registers from seeing that. */
OPERATION real force_rounding(real x)
{
    const volatile real stored = x;
    return stored;
}

/* The same where there is no product to fuse. Then it is free, unless the compiler may reorder sums
 * or evaluates them in a wider type. */
INLINE real keep_rounding(real x)
{
    return SUMS_ROUND_AS_WRITTEN ? x : force_rounding(x);
}

/* Neither x nor y may be an inexact product, which the compiler could fuse with these sums. */
INLINE twofold exact_sum(real x, real y)
{
    const real sum = keep_rounding(x + y);
    const real y_part = keep_rounding(sum - x);
    const real x_part = keep_rounding(sum - y_part);
    return (twofold){sum, keep_rounding(keep_rounding(x - x_part) + keep_rounding(y - y_part))};
}

#if PRECISION == 32 && defined(FUSED_32)
#define FUSED FUSED_32
#elif PRECISION == 64 && defined(FUSED_64)
#define FUSED FUSED_64
#endif

#ifdef FUSED
INLINE twofold exact_product(real x, real y)
{
    const real product = force_rounding(x * y);
    return (twofold){product, FUSED(x, y, -product)};
}
#else
/* The upper half of the digits, so that products of halves are exact. */
INLINE real upper_half(real x)
{
    return from_bits(bits_of(x) & (real_bits)-1 << (REAL_DIGITS + 1) / 2);
}

INLINE twofold exact_product(real x, real y)
{
    const real x_high = upper_half(x);
    const real y_high = upper_half(y);
    const real x_low = force_rounding(x - x_high);
    const real y_low = force_rounding(y - y_high);
    const real product = force_rounding(x * y);
    real error = force_rounding(x_high * y_high - product);
    error = force_rounding(error + x_high * y_low);
    error = force_rounding(error + x_low * y_high);
    return (twofold){product, force_rounding(error + x_low * y_low)};
}
#endif

/* *total -= x y, with an error of a few eps^2 times the larger of the two. */
static void subtract_product(twofold *total, real x, real y)
{
    const twofold product = exact_product(x, y);
    const twofold sum = exact_sum(total->high, -product.high);
    const twofold rest = exact_sum(sum.high, keep_rounding(sum.low + (total->low - product.low)));
    total->high = rest.high;
    total->low = rest.low;
}

/* Adds an increment to *sum, whose value is `before`, and returns the new value. Unless `low` is 0,
 * sum[low] carries the rounding error over to the next increment (Kahan, 1965). */
OPERATION real accumulate(real *sum, size_t low, real before, real increment)
{
    if (!RARELY(low != 0)) {
        return *sum = before + increment;
    }
    const real carried = keep_rounding(increment + sum[low]);
    const real after = keep_rounding(before + carried);
    sum[low] = carried - keep_rounding(after - before);
    return *sum = after;
}

#endif
