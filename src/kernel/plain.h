/* The inner loops in plain C99, for any step. kernels.h has their contracts. They take their
 * arguments apart, because a struct passed by value goes through the stack. The loops that run most
 * test at their end, because at -Os a test at the top costs a jump for each element. */
#ifndef ORTHOFIT_KERNEL_PLAIN_H
#define ORTHOFIT_KERNEL_PLAIN_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "product.h"
#include "select.h"

/* Twice a magnitude: the shift drops the sign, and comes free with an ARM comparison. */
INLINE bool exceeds(real x, real_bits twice_limit)
{
    return (real_bits)(bits_of(x) << 1) > twice_limit;
}

OUTLINE real_bits plain_largest_bits(const real *x, size_t step, size_t len)
{
    real_bits most = 0; /* twice the magnitude, as in `exceeds` */
    size_t i = 0;
    if (len > 0) {
        AS_WRITTEN
        do {
            if (RARELY(exceeds(x[i], most))) {
                most = bits_of(x[i]) << 1;
            }
            i += step;
        } while (--len > 0);
    }
    return most >> 1;
}

INLINE bool any_of_eight_exceeds(const real *x, size_t step, real_bits limit)
{
    return exceeds(*x, limit) || exceeds(*(x += step), limit) || exceeds(*(x += step), limit) ||
           exceeds(*(x += step), limit) || exceeds(*(x += step), limit) ||
           exceeds(*(x += step), limit) || exceeds(*(x += step), limit) || exceeds(x[step], limit);
}

/* An element of a higher exponent is rare, so eight at a time are only tested for one. */
INLINE real_bits plain_largest_exponent(const real *x, size_t step, size_t len)
{
    real_bits most = plain_largest_bits(x, step, len % 8);
    size_t i = len % 8 * step;
    for (size_t left = len / 8; left > 0; left--, i += 8 * step) {
        const real_bits limit = 2 * (most > FRACTION_MASK ? most | FRACTION_MASK : most);
        while (!any_of_eight_exceeds(x + i, step, limit)) {
            if (--left == 0) {
                return most;
            }
            i += 8 * step;
        }
        most = larger_bits(most, plain_largest_bits(x + i, step, 8));
    }
    return most;
}

static void plain_copy_times(real *to, size_t to_step, const real *from, size_t from_step,
                             size_t len, real factor)
{
    size_t i = 0;
    size_t k = 0;
    if (len > 0) {
        AS_WRITTEN
        do {
            to[i] = times(factor, from[k]);
            i += to_step;
            k += from_step;
        } while (--len > 0);
    }
}

static void plain_fill_zero(real *x, size_t step, size_t len)
{
    size_t i = 0;
    if (len > 0) {
        AS_WRITTEN
        do {
            x[i] = 0;
            i += step;
        } while (--len > 0);
    }
}

/* Exchanges two arrays that do not overlap. It has no other form, so kernels.h does not wrap it. */
static void swap(real *x, real *y, size_t len)
{
    const real *const end = x + len;
    if (len > 0) {
        AS_WRITTEN
        do {
            const real kept = *x;
            *x++ = *y;
            *y++ = kept;
        } while (x != end);
    }
}

INLINE real plain_add_products(real sum, const real *x, const real *y, size_t len, bool negates)
{
    const real *const end = x + len;
    if (len > 0) {
        AS_WRITTEN
        do {
            sum = negates ? minus_product(sum, *x, *y) : plus_product(sum, *x, *y);
            y++;
        } while (++x != end);
    }
    return sum;
}

INLINE void plain_subtract_array(real *y, const real *x, size_t len, real factor)
{
    const real *const end = x + len;
    if (len > 0) {
        AS_WRITTEN
        do {
            *y = minus_product(*y, factor, *x++);
            y++;
        } while (x != end);
    }
}

static void plain_subtract_multiple(real *y, size_t y_step, const real *x, size_t x_step,
                                    size_t len, real factor)
{
    size_t i = 0;
    size_t k = 0;
    if (UNROLLS && x_step == 1 && y_step == 1) {
        plain_subtract_array(y, x, len, factor);
    } else if (len > 0) {
        AS_WRITTEN
        do {
            y[i] = minus_product(y[i], factor, x[k]);
            i += y_step;
            k += x_step;
        } while (--len > 0);
    }
}

static real plain_dot(const real *x, size_t x_step, const real *y, size_t y_step, size_t len)
{
    real sum = 0;
    size_t i = 0;
    size_t k = 0;
    if (UNROLLS && x_step == 1 && y_step == 1) {
        return plain_add_products(0, x, y, len, false);
    }
    if (len > 0) {
        AS_WRITTEN
        do {
            sum = plus_product(sum, x[i], y[k]);
            i += x_step;
            k += y_step;
        } while (--len > 0);
    }
    return sum;
}

static void plain_rotate(real *x, real *y, size_t len, real c, real s)
{
    AS_WRITTEN
    for (size_t i = 0; i < len; i++) {
        const real kept = x[i];
        x[i] = plus_product(times(c, kept), s, y[i]);
        y[i] = minus_product(times(c, y[i]), s, kept);
    }
}

INLINE void plain_reflect(const reflector *h, real *head, real *tail, size_t step)
{
    const vector_view v = h->v;
    real w = *head;
    AS_WRITTEN
    for (size_t i = 0; i < v.len; i++) {
        w += v.at[i * v.step] * tail[i * step];
    }
    w *= h->tau;
    *head -= w;
    AS_WRITTEN
    for (size_t i = 0; i < v.len; i++) {
        tail[i * step] -= w * v.at[i * v.step];
    }
}

/* Reflects two columns by a contiguous v that is not empty, each element of which is then loaded
 * once for both. It rounds as two single reflections do. */
INLINE void plain_reflect_pair(const reflector *h, real *c, real *d)
{
    const real *const end = h->v.at + h->v.len;
    const real *v = h->v.at;
    const real *from_c = c + 1;
    const real *from_d = d + 1;
    real wc = 0;
    real wd = 0;
    AS_WRITTEN
    do {
        wc += *v * *from_c++;
        wd += *v * *from_d++;
    } while (++v != end);
    wc = h->tau * (*c + wc);
    wd = h->tau * (*d + wd);
    *c++ -= wc;
    *d++ -= wd;
    v = h->v.at;
    AS_WRITTEN
    do {
        const real element = *v;
        *c++ -= wc * element;
        *d++ -= wd * element;
    } while (++v != end);
}

#endif
