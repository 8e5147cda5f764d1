/* Scaling by powers of two. The algorithms see data whose largest magnitude lies in [1, 2), so no
 * square overflows, and the caller's units change no bit of what they compute. Throughout, `unit`
 * is the exponent that was taken out: the caller's numbers are the scaled ones times 2^unit. */
#ifndef ORTHOFIT_CORE_SCALE_H
#define ORTHOFIT_CORE_SCALE_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"

/* The floor of log2 of a finite magnitude; 0 for zero. */
static int exponent_of(real_bits bits)
{
    int exponent = -EXPONENT_BIAS;
    if (bits == 0) {
        return 0;
    }
    for (; bits <= FRACTION_MASK; bits <<= 1) { /* subnormal */
        exponent--;
    }
    return exponent + (int)(bits >> FRACTION_BITS);
}

/* The unit that brings a finite magnitude into [1, 2). Its factor must be a normal number, so at
 * the ends of the range it falls short: the result is then below 4, or at least 2 eps. */
static int scaling_unit(real_bits magnitude)
{
    const int unit = (int)(magnitude >> FRACTION_BITS) - EXPONENT_BIAS;
    return unit < EXPONENT_BIAS ? unit : EXPONENT_BIAS - 1;
}

static real scaling_factor(real_bits magnitude)
{
    return power_of_two(-scaling_unit(magnitude));
}

static int unit_of_factor(real factor)
{
    return EXPONENT_BIAS - (int)(bits_of(factor) >> FRACTION_BITS);
}

/* A power of two that is not itself a normal number is applied in steps. This takes the next out of
 * *exponent. They all go the same way, so none overflows or underflows unless the result does. */
static real take_scaling_step(int *exponent)
{
    const int most = EXPONENT_BIAS - 1;
    const int step = *exponent > most ? most : *exponent < -most ? -most : *exponent;
    *exponent -= step;
    return power_of_two(step);
}

/* to = from * 2^exponent */
static void copy_scaled_in_steps(real *to, const real *from, size_t len, int exponent, size_t step)
{
    do {
        copy_times(contiguous(to, len), read_only(from, len, step), take_scaling_step(&exponent));
        from = to;
        step = 1;
    } while (exponent != 0);
}

/* `to` is contiguous. */
static void copy_scaled(vector_view to, vector_view from, int exponent)
{
    copy_scaled_in_steps(to.at, from.at, to.len, exponent, from.step);
}

static void scale_array(real *x, size_t len, int exponent)
{
    copy_scaled_in_steps(x, x, len, exponent, 1);
}

/* For a contiguous x. */
static void scale(vector_view x, int exponent)
{
    scale_array(x.at, x.len, exponent);
}

static real scaled(real x, int exponent)
{
    while (exponent != 0) {
        x *= take_scaling_step(&exponent);
    }
    return x;
}

/* x is the result times 2^*exponent, and the result is 0 or of magnitude in [1, 2). */
static real mantissa(real x, int *exponent)
{
    const real_bits magnitude = magnitude_bits(x);
    if (RARELY(magnitude <= FRACTION_MASK)) {
        *exponent = exponent_of(magnitude);
        return scaled(x, -*exponent);
    }
    *exponent = (int)(magnitude >> FRACTION_BITS) - EXPONENT_BIAS;
    return from_bits((bits_of(x) & ~INFINITY_BITS) | bits_of(1));
}

/* |factor * x|^2 */
static real scaled_squares(vector_view x, real factor)
{
    real sum = 0;
    for (size_t i = 0; i < x.len; i++) {
        sum += squared(factor * x.at[i * x.step]);
    }
    return sum;
}

/* |x|, for elements of any size. Scales x in place. */
static real norm_in_place(vector_view x, int exponent)
{
    const real_bits most = largest_bits(x);
    if (most >= INFINITY_BITS) {
        return from_bits(INFINITY_BITS);
    }
    scale(x, -exponent_of(most));
    return scaled(REAL_SQRT(dot(x, x)), exponent + exponent_of(most));
}

/* The size, relative to |A|, below which a singular value is indistinguishable from the rounding
 * errors of a factorization. They add up like a random walk, and dot() stops their growth with the
 * number of rows. */
static real rounding_level(real rows, size_t cols)
{
    return 4 * EPSILON * REAL_SQRT(smaller(rows, 4096) + (real)cols);
}

static bool all_finite(vector_view x)
{
    return largest_bits(x) < INFINITY_BITS;
}

/* Returns R, which shares its block with the reflectors, to the caller's units. */
static bool unscale_triangle(block r, int unit)
{
    bool finite = true;
    for (size_t j = 0; j < r.cols; j++) {
        const vector_view upper = contiguous(entry(r, 0, j), min_size(j + 1, r.rows));
        scale(upper, unit);
        finite = finite && all_finite(upper);
    }
    return finite;
}

/* x y 2^exponent, for an x in [0, 1] and a y of any size. */
static real scaled_product(real x, real y, int exponent)
{
    int unit;
    const real product = x * mantissa(y, &unit);
    return scaled(product, unit + exponent);
}

#endif
