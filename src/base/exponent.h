/* Exponents, and exact scaling by powers of two. The algorithms see data whose largest magnitude
 * lies near 1, so no square overflows, and the caller's units change no bit of what they compute.
 *
 * Throughout, a `unit` is the exponent that was taken out: the caller's numbers are the scaled ones
 * times 2^unit. It is an int, and may be far beyond the range of a real. A `scale` is the factor
 * 2^-unit, and is kept only where a loop multiplies the caller's rows by it. */
#ifndef ORTHOFIT_BASE_EXPONENT_H
#define ORTHOFIT_BASE_EXPONENT_H

#include "compiler.h"
#include "real.h"

/* The floor of log2 |x| for a normal x, and -EXPONENT_BIAS for a subnormal one or zero. */
OPERATION int stored_exponent(real x)
{
    return (int)(magnitude_bits(x) >> FRACTION_BITS) - EXPONENT_BIAS;
}

/* Whether 2^least <= |x| < 2^end, in one comparison. False for NaN under any flags. */
INLINE bool has_exponent_in(real x, int least, int end)
{
    const real_bits lowest = bits_of(power_of_two(least)) << 1; /* the shift drops the sign */
    const real_bits beyond = bits_of(power_of_two(end)) << 1;
    return (real_bits)((real_bits)(bits_of(x) << 1) - lowest) < beyond - lowest;
}

/* The floor of log2 |x| for any finite x; 0 for zero. */
static int exponent_of(real x)
{
    real_bits bits = magnitude_bits(x);
    int exponent = -EXPONENT_BIAS;
    if (bits == 0) {
        return 0;
    }
    AS_WRITTEN
    for (; bits <= FRACTION_MASK; bits <<= 1) { /* subnormal */
        exponent--;
    }
    return exponent + (int)(bits >> FRACTION_BITS);
}

/* The exponent of the largest power of two that divides a finite x other than zero. */
INLINE int exponent_of_last_bit(real x)
{
    int exponent = max_int(stored_exponent(x), 1 - EXPONENT_BIAS) - FRACTION_BITS;
    for (real_bits digits = bits_of(x) | (FRACTION_MASK + 1); digits % 2 == 0; digits >>= 1) {
        exponent++;
    }
    return exponent;
}

/* The unit that brings a finite x into [1, 2). Its factor must be a normal number, so at the ends
 * of the range it falls short: the result is then below 4, or at least 2 eps. */
INLINE int scaling_unit(real x)
{
    return stored_exponent(x) < EXPONENT_BIAS ? stored_exponent(x) : EXPONENT_BIAS - 1;
}

INLINE real scaling_factor(real x)
{
    return power_of_two(-scaling_unit(x));
}

INLINE int unit_of_scale(real scale)
{
    return -stored_exponent(scale);
}

/* A unit for each column. A workspace holds only reals, which only these functions convert. */
typedef struct {
    real *at;
} unit_array;

INLINE int unit_at(unit_array units, size_t j)
{
    return (int)units.at[j];
}

/* The exponent that takes a multiple of column j to one of column k. */
INLINE int units_apart(unit_array units, size_t k, size_t j)
{
    return (int)(units.at[k] - units.at[j]);
}

INLINE void set_unit(unit_array units, size_t j, int unit)
{
    units.at[j] = (real)unit;
}

/* A power of two that is not itself a normal number is applied in steps. This takes the next out of
 * *exponent. They all go the same way, so none overflows or underflows unless the result does. */
INLINE real take_scaling_step(int *exponent)
{
    const int most = EXPONENT_BIAS - 1;
    const int step = *exponent > most ? most : *exponent < -most ? -most : *exponent;
    *exponent -= step;
    return power_of_two(step);
}

/* x 2^exponent */
OUTLINE real scaled(real x, int exponent)
{
    AS_WRITTEN
    while (exponent != 0) {
        x *= take_scaling_step(&exponent);
    }
    return x;
}

/* x is the result times 2^*exponent, and the result is 0 or of magnitude in [1, 2). */
static real mantissa(real x, int *exponent)
{
    if (RARELY(stored_exponent(x) == -EXPONENT_BIAS)) {
        *exponent = exponent_of(x);
        return scaled(x, -*exponent);
    }
    *exponent = stored_exponent(x);
    return from_bits((bits_of(x) & ~INFINITY_BITS) | bits_of(1));
}

/* x y 2^exponent, for a y of any size, and an x that is not near the ends of the range. */
static real scaled_product(real x, real y, int exponent)
{
    int unit;
    const real product = x * mantissa(y, &unit);
    return scaled(product, unit + exponent);
}

#endif
