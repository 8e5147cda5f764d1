/* The tuned kernels on one or two contiguous vectors of at least LANES elements.
 *
 * A length is seldom a multiple of LANES. The odd elements are taken at the front, by one vector
 * that overlaps the next, so no loop has a scalar remainder and nothing outside the vector is read.
 * A kernel that writes works out that vector first and stores it last: the overlap then gets the
 * same value twice.
 *
 * The long ones go STRIDE vectors at a time. That hides the latency of a sum on a desktop, and
 * saves the loop's own instructions on a microcontroller. */
#ifndef ORTHOFIT_KERNEL_TUNED_H
#define ORTHOFIT_KERNEL_TUNED_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "lanes.h"
#include "select.h"

#define STRIDE 4

/* With one lane, a shorter vector does not repay the entry to an unrolled loop. */
#define FEWEST_TO_UNROLL 16

/* With one lane there are no odd elements. */
INLINE void store_front(real *to, lanes x)
{
    if (LANES > 1) {
        store(to, x);
    }
}

#if VECTOR_BYTES
INLINE lane_bits largest_of_four(const real *x)
{
    return lane_max(lane_max(load_magnitudes(x), load_magnitudes(x + LANES)),
                    lane_max(load_magnitudes(x + 2 * LANES), load_magnitudes(x + 3 * LANES)));
}

static real_bits tuned_largest_bits(const real *x, size_t len)
{
    lane_bits most = load_magnitudes(x);
    const real *const end = x + len;
    x += len % LANES;
    AS_WRITTEN
    for (size_t left = len / LANES / 4; left > 0; left--, x += 4 * LANES) {
        most = lane_max(most, largest_of_four(x));
    }
    AS_WRITTEN
    for (; x != end; x += LANES) {
        most = lane_max(most, load_magnitudes(x));
    }
    return largest_lane(most);
}
#endif

static void tuned_copy_times(real *to, const real *from, size_t len, real factor)
{
    const lanes front = factor * load(from);
    size_t i = len % LANES;
    AS_WRITTEN
    for (size_t left = len / LANES / STRIDE; left > 0; left--, i += STRIDE * LANES) {
        UNROLL_FULLY
        for (size_t k = 0; k < STRIDE; k++) {
            store(to + i + k * LANES, factor * load(from + i + k * LANES));
        }
    }
    AS_WRITTEN
    for (; i != len; i += LANES) {
        store(to + i, factor * load(from + i));
    }
    store_front(to, front);
}

static void tuned_subtract_multiple(real *y, const real *x, size_t len, real factor)
{
    const lanes front = load(y) - factor * load(x);
    size_t i = len % LANES;
    AS_WRITTEN
    for (; LANES == 1 && i + STRIDE <= len; i += STRIDE) {
        UNROLL_FULLY
        for (size_t k = 0; k < STRIDE; k++) {
            y[i + k] -= factor * x[i + k];
        }
    }
    AS_WRITTEN
    for (; i != len; i += LANES) {
        store(y + i, load(y + i) - factor * load(x + i));
    }
    store_front(y, front);
}

INLINE lanes join_sums(const lanes part[STRIDE])
{
    return (part[0] + part[1]) + (part[2] + part[3]);
}

INLINE real tuned_dot(const real *x, const real *y, size_t len)
{
    size_t i = len % LANES;
    lanes sum = front_products(load(x), load(y), i);
    if (len >= (LANES > 1 ? STRIDE * LANES : FEWEST_TO_UNROLL)) {
        lanes part[STRIDE] = {sum};
        AS_WRITTEN
        for (size_t left = len / LANES / STRIDE; left > 0; left--, i += STRIDE * LANES) {
            UNROLL_FULLY
            for (size_t k = 0; k < STRIDE; k++) {
                part[k] += load(x + i + k * LANES) * load(y + i + k * LANES);
            }
        }
        sum = join_sums(part);
    }
    AS_WRITTEN
    for (; i != len; i += LANES) {
        sum += load(x + i) * load(y + i);
    }
    return lane_sum(sum);
}

static void tuned_rotate(real *x, real *y, size_t len, real c, real s)
{
    const lanes x_front = c * load(x) + s * load(y);
    const lanes y_front = c * load(y) - s * load(x);
    AS_WRITTEN
    for (size_t i = len % LANES; i != len; i += LANES) {
        const lanes kept = load(x + i);
        const lanes other = load(y + i);
        store(x + i, c * kept + s * other);
        store(y + i, c * other - s * kept);
    }
    store_front(x, x_front);
    store_front(y, y_front);
}

#endif
