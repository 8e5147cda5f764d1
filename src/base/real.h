/* The working precision: its type, its constants and its bits. */
#ifndef ORTHOFIT_BASE_REAL_H
#define ORTHOFIT_BASE_REAL_H

#include "compiler.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each translation unit chooses. The default is for an editor that opens one file alone. */
#ifndef PRECISION
#define PRECISION 32
#endif

#if PRECISION == 32
typedef float real;
#define API(name) orthofit_##name##_f32
#define REAL_DIGITS FLT_MANT_DIG
#define REAL_SQRT(x) ((real)sqrtf(x)) /* on an AVR these return double */
#define REAL_ABS(x) ((real)fabsf(x))
#else
typedef double real;
#define API(name) orthofit_##name##_f64
#define REAL_DIGITS DBL_MANT_DIG
#define REAL_SQRT(x) sqrt(x)
#define REAL_ABS(x) fabs(x)
#endif

#if REAL_DIGITS == 24 /* float, and double on an AVR */
typedef uint32_t real_bits;
#define EXPONENT_BIAS 127
#define EPSILON ((real)FLT_EPSILON)
#define SQRT_EPSILON ((real)3.4526698e-4F)
#define SMALLEST_NORMAL ((real)FLT_MIN)
#define LARGEST_NUMBER ((real)FLT_MAX)
#elif REAL_DIGITS == 53
typedef uint64_t real_bits;
#define EXPONENT_BIAS 1023
#define EPSILON DBL_EPSILON
#define SQRT_EPSILON power_of_two(-26)
#define SMALLEST_NORMAL DBL_MIN
#define LARGEST_NUMBER DBL_MAX
#else
#error "orthofit needs IEEE 754 binary32 or binary64 numbers"
#endif

/* A sum of squares below TINY_SQUARE may have lost terms to underflow. Times UNDERFLOW_SCALE, the
 * same numbers have squares that neither underflow nor overflow. */
#if REAL_DIGITS == 24
#define TINY_SQUARE power_of_two(-80)
#define UNDERFLOW_SCALE power_of_two(90)
#else
#define TINY_SQUARE power_of_two(-900)
#define UNDERFLOW_SCALE power_of_two(600)
#endif

/* Solvers give up on an inverse that is larger than this. Below it, the product of any three such
 * numbers is finite. */
#define LARGEST_BOUND power_of_two(EXPONENT_BIAS / 3)

#define FRACTION_BITS (REAL_DIGITS - 1)
#define FRACTION_MASK (((real_bits)1 << FRACTION_BITS) - 1)
#define MAGNITUDE_MASK ((real_bits)-1 >> 1)
#define INFINITY_BITS ((real_bits)(2 * EXPONENT_BIAS + 1) << FRACTION_BITS)

INLINE real_bits bits_of(real x)
{
    const union {
        real value;
        real_bits bits;
    } pun = {x};
    return pun.bits;
}

/* Magnitudes order as their bits do, with infinity and NaN on top. Tests on the bits survive
 * -ffast-math, which folds isfinite() to true. */
INLINE real_bits magnitude_bits(real x)
{
    return bits_of(x) & MAGNITUDE_MASK;
}

INLINE real from_bits(real_bits bits)
{
    const union {
        real_bits bits;
        real value;
    } pun = {bits};
    return pun.value;
}

INLINE bool is_finite(real x)
{
    return magnitude_bits(x) < INFINITY_BITS;
}

/* Finiteness is tested first, so that NaN fails under any flags. */
OUTLINE bool is_magnitude(real x)
{
    return is_finite(x) && x >= 0;
}

INLINE bool is_fraction(real x)
{
    return bits_of(x) <= bits_of(1) || magnitude_bits(x) == 0;
}

INLINE real plus_infinity(void)
{
    return from_bits(INFINITY_BITS);
}

INLINE real not_a_number(void)
{
    return from_bits(INFINITY_BITS | (real_bits)1 << (FRACTION_BITS - 1));
}

INLINE real_bits larger_bits(real_bits a, real_bits b)
{
    return a > b ? a : b;
}

/* The larger of |x| and |y|, which is not finite unless both are. */
OPERATION real larger_magnitude(real x, real y)
{
    return from_bits(larger_bits(magnitude_bits(x), magnitude_bits(y)));
}

/* An infinity becomes the largest number of its sign. NaN stays. */
INLINE real nearest_finite(real x)
{
    return from_bits(bits_of(x) - (magnitude_bits(x) == INFINITY_BITS));
}

/* For |exponent| < EXPONENT_BIAS. At -EXPONENT_BIAS it gives 0. */
INLINE real power_of_two(int exponent)
{
    return from_bits((real_bits)(exponent + EXPONENT_BIAS) << FRACTION_BITS);
}

OPERATION real squared(real x)
{
    return x * x;
}

OPERATION real larger(real x, real y)
{
    return x > y ? x : y;
}

OPERATION real smaller(real x, real y)
{
    return x < y ? x : y;
}

OPERATION real clamped(real x, real least, real most)
{
    return x < least ? least : x > most ? most : x;
}

INLINE int min_int(int a, int b)
{
    return a < b ? a : b;
}

INLINE int max_int(int a, int b)
{
    return a > b ? a : b;
}

INLINE size_t min_size(size_t a, size_t b)
{
    return a < b ? a : b;
}

INLINE size_t max_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

INLINE size_t round_up(size_t count, size_t unit)
{
    return (count + unit - 1) / unit * unit;
}

#endif
