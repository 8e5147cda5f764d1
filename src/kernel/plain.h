/* The inner loops in plain C99, for any step. kernels.h has their contracts. They take their
 * arguments apart, because a struct passed by value goes through the stack. */
#ifndef ORTHOFIT_KERNEL_PLAIN_H
#define ORTHOFIT_KERNEL_PLAIN_H

#include "../base/real.h"
#include "../base/view.h"

static real_bits plain_largest_bits(const real *x, size_t step, size_t len)
{
    real_bits most = 0;
    for (size_t i = 0; i < len; i++) {
        most = larger_bits(most, magnitude_bits(x[i * step]));
    }
    return most;
}

static void plain_copy_times(real *to, size_t to_step, const real *from, size_t from_step,
                             size_t len, real factor)
{
    for (size_t i = 0; i < len; i++) {
        to[i * to_step] = factor * from[i * from_step];
    }
}

static void plain_fill_zero(real *x, size_t step, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        x[i * step] = 0;
    }
}

static void plain_swap(real *x, real *y, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        const real kept = x[i];
        x[i] = y[i];
        y[i] = kept;
    }
}

static void plain_subtract_multiple(real *y, size_t y_step, const real *x, size_t x_step,
                                    size_t len, real factor)
{
    for (size_t i = 0; i < len; i++) {
        y[i * y_step] -= factor * x[i * x_step];
    }
}

static real plain_dot(const real *x, size_t x_step, const real *y, size_t y_step, size_t len)
{
    real sum = 0;
    for (size_t i = 0; i < len; i++) {
        sum += x[i * x_step] * y[i * y_step];
    }
    return sum;
}

static void plain_rotate(real *x, real *y, size_t len, real c, real s)
{
    for (size_t i = 0; i < len; i++) {
        const real kept = x[i];
        x[i] = c * kept + s * y[i];
        y[i] = c * y[i] - s * kept;
    }
}

static inline real plain_exchange(real *x, real *y, const real *v, size_t len, real w)
{
    real squares = 0;
    for (size_t i = 0; i < len; i++) {
        const real updated = y[i] - w * v[i];
        y[i] = x[i];
        x[i] = updated;
        squares += squared(updated);
    }
    return squares;
}

static inline void plain_reflect_deferred(const unnormalized_reflector *h, block c, const real *u,
                                          real *w)
{
    for (size_t j = 0; j < c.cols; j++) {
        real *const x = entry(c, 0, j);
        real sum = u ? 0 : plain_dot(h->v, 1, x + 1, 1, h->len);
        if (u) {
            const real pending_multiple = w[j];
            x[0] -= pending_multiple * u[0];
            for (size_t i = 1; i <= h->len; i++) {
                const real updated = x[i] - pending_multiple * u[i];
                x[i] = updated;
                sum += h->v[i - 1] * updated;
            }
        }
        const real move = h->tau * (x[0] + h->factor * sum);
        x[0] -= move;
        w[j] = h->factor * move;
    }
}

#endif
