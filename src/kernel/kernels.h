/* The kernels' contracts. Vectors that meet have the length of the first. */
#ifndef ORTHOFIT_KERNEL_KERNELS_H
#define ORTHOFIT_KERNEL_KERNELS_H

#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "plain.h"
#include "select.h"
#if TUNED
#include "tuned.h"
#include "tuned_reflect.h"
#endif

/* The largest magnitude in x, which is not finite unless every element is. */
INLINE real largest_magnitude(vector_view x)
{
#if VECTOR_BYTES
    if (x.step == 1 && x.len >= LANES) {
        return from_bits(tuned_largest_bits(x.at, x.len));
    }
#endif
    return from_bits(plain_largest_bits(x.at, x.step, x.len));
}

#define FEWEST_TO_SKIM 24 /* measured on a Cortex-M4F */

/* The largest magnitude to within its exponent, which is all that scaling needs, and cheaper on
 * long vectors. */
static real roughly_largest(vector_view x)
{
#if TUNED
    if (x.step == 1 && x.len >= FEWEST_TO_SKIM) {
        return VECTOR_BYTES ? largest_magnitude(x)
                            : from_bits(plain_largest_exponent(x.at, 1, x.len));
    }
#endif
    if (!UNROLLS || x.len < FEWEST_TO_SKIM) {
        return largest_magnitude(x);
    }
    return from_bits(plain_largest_exponent(x.at, x.step, x.len));
}

/* A factor far from 1 is there to bring subnormal numbers into range, or to take them out. */
INLINE bool suits_lanes(real factor)
{
    return !LANES_FLUSH ||
           (REAL_ABS(factor) > power_of_two(-60) && REAL_ABS(factor) < power_of_two(60));
}

/* to = factor * from. The two are the same vector or do not overlap. */
INLINE void copy_times(vector_view to, vector_view from, real factor)
{
#if TUNED
    if (to.step == 1 && from.step == 1 && to.len >= LANES && suits_lanes(factor)) {
        tuned_copy_times(to.at, from.at, to.len, factor);
        return;
    }
#endif
    plain_copy_times(to.at, to.step, from.at, from.step, to.len, factor);
}

INLINE void copy_array(real *to, const real *from, size_t len)
{
    copy_times(contiguous(to, len), read_only(from, len, 1), 1);
}

INLINE void fill_zero(vector_view x)
{
    plain_fill_zero(x.at, x.step, x.len);
}

/* y -= factor * x */
INLINE void subtract_multiple(vector_view y, vector_view x, real factor)
{
#if TUNED
    if (y.step == 1 && x.step == 1 && y.len >= LANES) {
        tuned_subtract_multiple(y.at, x.at, y.len, factor);
        return;
    }
#endif
    plain_subtract_multiple(y.at, y.step, x.at, x.step, y.len, factor);
}

INLINE real short_dot(const real *x, size_t x_step, const real *y, size_t y_step, size_t len)
{
#if TUNED
    if (x_step == 1 && y_step == 1 && len >= LANES) {
        return tuned_dot(x, y, len);
    }
#endif
    return plain_dot(x, x_step, y, y_step, len);
}

/* Runs of LONGEST_SUM terms are joined by a compensated sum, so that the error does not grow with
 * the length beyond one run. */
OUTLINE real long_dot(const real *x, size_t x_step, const real *y, size_t y_step, size_t len)
{
    real total[2] = {0, 0};
    for (size_t i = 0; i < len; i += LONGEST_SUM) {
        const size_t count = min_size(len - i, LONGEST_SUM);
        const real run = short_dot(x + i * x_step, x_step, y + i * y_step, y_step, count);
        accumulate(total, 1, total[0], run);
    }
    return total[0];
}

/* x'y */
INLINE real dot(vector_view x, vector_view y)
{
#if TUNED
    if (x.len <= LONGEST_SUM) {
        return short_dot(x.at, x.step, y.at, y.step, x.len);
    }
#endif
    return long_dot(x.at, x.step, y.at, y.step, x.len);
}

/* The next three are for short arrays in a loop, where a call would cost more than the arithmetic.
 * The sums are taken in order in every build. */

/* sum + x'y */
INLINE real add_products(real sum, const real *x, const real *y, size_t len)
{
    return plain_add_products(sum, x, y, len, false);
}

/* sum - x'y */
INLINE real subtract_products(real sum, const real *x, const real *y, size_t len)
{
    return plain_add_products(sum, x, y, len, true);
}

/* y -= factor * x */
INLINE void subtract_array(real *y, const real *x, size_t len, real factor)
{
#if VECTOR_BYTES
    subtract_multiple(contiguous(y, len), read_only(x, len, 1), factor);
#else
    plain_subtract_array(y, x, len, factor);
#endif
}

/* (x, y) = (c x + s y, c y - s x) */
INLINE void rotate(rotation g, real *x, real *y, size_t len)
{
#if TUNED
    if (len >= LANES) {
        tuned_rotate(x, y, len, g.c, g.s);
        return;
    }
#endif
    plain_rotate(x, y, len, g.c, g.s);
}

/* [head; tail] = H [head; tail] */
static void reflect(const reflector *h, real *head, real *tail, size_t step)
{
    const vector_view rest = {tail, h->v.len, step};
#if TUNED
    if (rest.len <= (VECTOR_BYTES ? LANES : LONGEST_SUM)) {
        plain_reflect(h, head, tail, step);
        return;
    }
#endif
    const real w = h->tau * (*head + dot(h->v, rest));
    *head -= w;
    subtract_multiple(rest, h->v, w);
}

static void plain_reflect_columns(const reflector *h, real *c, size_t cols, size_t ld)
{
    for (size_t j = 0; j < cols; j++) {
        real *const top = c + j * ld;
#if !TUNED
        if (UNROLLS && h->v.len > 0 && h->v.len <= LONGEST_SUM && j + 1 < cols) {
            plain_reflect_pair(h, top, top + ld);
            j++;
            continue;
        }
#endif
        reflect(h, top, top + 1, 1);
    }
}

/* C = H C, for a contiguous v. */
INLINE void reflect_columns(const reflector *h, block c)
{
#if TUNED
    if (h->v.len <= LONGEST_SUM) {
        tuned_reflect_columns(h, c.at, c.cols, c.ld);
        return;
    }
#endif
    plain_reflect_columns(h, c.at, c.cols, c.ld);
}

/* [head tail] = [head tail] H, where head is one column. */
INLINE void reflect_rows(const reflector *h, real *head, block tail)
{
#if TUNED
    if (h->v.len <= LONGEST_SUM) {
        tuned_reflect_rows(h, head, tail.at, tail.rows, tail.ld);
        return;
    }
#endif
    for (size_t i = 0; i < tail.rows; i++) {
        reflect(h, head + i, tail.at + i, tail.ld);
    }
}

#endif
