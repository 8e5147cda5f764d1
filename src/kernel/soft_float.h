/* Products and their sums in 32-bit integers, for float on a processor with no floating-point unit.
 * The compiler's routines unpack, round and pack at every operation; these do so once.
 *
 * Each result is within 5 eps of the sum of the magnitudes of its terms, or for a lone product
 * within 0.52 of its last place, plus what underflow takes. A product with a power of two is exact.
 * Zeros, and numbers far from 1, go the compiler's way. */
#ifndef ORTHOFIT_KERNEL_SOFT_FLOAT_H
#define ORTHOFIT_KERNEL_SOFT_FLOAT_H

#include "../base/compiler.h"
#include "../base/real.h"

#define SIGN_BIT 0x80000000U

INLINE int32_t exponent_field(uint32_t bits)
{
    return (int32_t)(bits << 1 >> 24);
}

/* Whether both lie between 2^-31 and 2^33, as scaled data do. Nothing below can then leave the
 * range. */
INLINE bool are_moderate(uint32_t x, uint32_t y)
{
    return (uint32_t)((exponent_field(x) - 96) | (exponent_field(y) - 96)) < 64;
}

/* The field that goes with product_of_digits. */
INLINE int32_t field_of_product(uint32_t x, uint32_t y)
{
    return exponent_field(x) + exponent_field(y) - 126;
}

/* With its leading 1 in the top bit. */
INLINE uint32_t digits_of(uint32_t bits)
{
    return bits << 8 | SIGN_BIT;
}

/* The top half of the product of two significands, less at most 2. It is at least 2^30. A Cortex-M0
 * multiplies only to 32 bits, so it is made of halves. */
INLINE uint32_t product_of_digits(uint32_t x, uint32_t y)
{
    const uint32_t x_high = digits_of(x) >> 16;
    const uint32_t y_high = digits_of(y) >> 16;
    return x_high * y_high + ((x_high * (y & 0xff) + y_high * (x & 0xff)) >> 8);
}

/* A float whose exponent field would be `field` if the top bit of `digits` were set, which is not
 * 0. It rounds to the nearest. */
INLINE uint32_t packed_float(uint32_t sign, uint32_t digits, int32_t field)
{
    for (; digits < SIGN_BIT; digits <<= 1) {
        field--;
    }
    /* The leading 1 adds itself to the field, and so does a carry. */
    return (sign & SIGN_BIT) + ((uint32_t)(field - 1) << 23) + (((digits >> 7) + 1) >> 1);
}

OUTLINE real soft_times(real x, real y)
{
    const uint32_t a = bits_of(x);
    const uint32_t b = bits_of(y);
    if (!are_moderate(a, b)) {
        return x * y;
    }
    if (a << 9 == 0) { /* a power of two, as every scale is */
        return from_bits(a + b - bits_of(1));
    }
    return from_bits(packed_float(a ^ b, product_of_digits(a, b), field_of_product(a, b)));
}

/* sum + x y. Both terms are brought to the larger's exponent, below a spare bit for the carry and
 * one for the sign. */
OUTLINE real soft_multiply_add(real sum, real x, real y)
{
    const uint32_t a = bits_of(x);
    const uint32_t b = bits_of(y);
    uint32_t sign = bits_of(sum);
    int32_t field = exponent_field(sign);
    const int32_t gap = field - field_of_product(a, b);
    if (!are_moderate(a, b) || gap < -29 || gap > 29) {
        return sum + soft_times(x, y);
    }
    uint32_t digits = digits_of(sign) >> 2;
    uint32_t product = product_of_digits(a, b) >> 2;
    if (gap >= 0) {
        product >>= gap;
    } else {
        digits >>= -gap;
        field -= gap;
    }
    digits += (a ^ b ^ sign) & SIGN_BIT ? 0 - product : product;
    if (digits & SIGN_BIT) {
        digits = 0 - digits;
        sign = ~sign;
    }
    return digits == 0 ? 0 : from_bits(packed_float(sign, digits, field + 2));
}

/* start + x'y, for 8 elements. The sums are kept at the largest exponent so far, below three spare
 * bits for carries. */
OUTLINE real soft_dot_eight(real start, const real *x, const real *y)
{
    uint32_t sums[2] = {0, 0}; /* of the positive products, and of the negative ones */
    int32_t top = 32;
    for (const real *const end = x + 8; x != end; x++, y++) {
        const uint32_t a = bits_of(*x);
        const uint32_t b = bits_of(*y);
        const int32_t field = field_of_product(a, b) + 3;
        if (!are_moderate(a, b)) {
            start += *x * *y;
            continue;
        }
        if (field > top) {
            const int32_t rise = field - top < 31 ? field - top : 31;
            sums[0] >>= rise;
            sums[1] >>= rise;
            top = field;
        }
        if (top - field < 29) {
            sums[(a ^ b) >> 31] += product_of_digits(a, b) >> (3 + top - field);
        }
    }
    if (sums[0] == sums[1]) {
        return start;
    }
    const bool is_negative = sums[0] < sums[1];
    const uint32_t digits = is_negative ? sums[1] - sums[0] : sums[0] - sums[1];
    return start + from_bits(packed_float(is_negative ? SIGN_BIT : 0, digits, top));
}

#endif
