/* One vector register of LANES reals, or one scalar register, under the same operations. */
#ifndef ORTHOFIT_KERNEL_LANES_H
#define ORTHOFIT_KERNEL_LANES_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "select.h"

/* Loops over a group are unrolled whole, so that their arrays become registers. */
#if defined(__clang__)
#define UNROLL_FULLY _Pragma("unroll")
#else
#define UNROLL_FULLY _Pragma("GCC unroll 16")
#endif

#if VECTOR_BYTES

typedef real lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef real unaligned_lanes __attribute__((vector_size(VECTOR_BYTES), aligned(4), may_alias));
typedef real piece __attribute__((vector_size(16)));

/* Magnitudes leave the sign bit clear, and processors compare signed lanes. */
#if PRECISION == 32
typedef int32_t lane_bits __attribute__((vector_size(VECTOR_BYTES)));
#else
typedef int64_t lane_bits __attribute__((vector_size(VECTOR_BYTES)));
#endif

INLINE lanes load(const real *from)
{
    return *(const unaligned_lanes *)from;
}

INLINE void store(real *to, lanes x)
{
    *(unaligned_lanes *)to = x;
}

INLINE void store_front(real *to, lanes x)
{
    store(to, x);
}

/* The first `count` lanes, then zeros. */
INLINE lanes keep_first(lanes x, size_t count)
{
    static const real index[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (lanes)((lane_bits)x & (lane_bits)(load(index) < (real)(int)count));
}

INLINE real lane_sum(lanes x)
{
    const union {
        lanes whole;
        piece part[VECTOR_BYTES / 16];
    } split = {x};
#if VECTOR_BYTES == 64
    const piece sum = (split.part[0] + split.part[2]) + (split.part[1] + split.part[3]);
#elif VECTOR_BYTES == 32
    const piece sum = split.part[0] + split.part[1];
#else
    const piece sum = split.part[0];
#endif
#if PRECISION == 32
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
#else
    return sum[0] + sum[1];
#endif
}

INLINE lane_bits load_magnitudes(const real *from)
{
    return (lane_bits)load(from) & MAGNITUDE_MASK;
}

INLINE lane_bits lane_max(lane_bits x, lane_bits y)
{
    const lane_bits x_wins = (lane_bits)(x > y);
    return (x & x_wins) | (y & ~x_wins);
}

INLINE real_bits largest_lane(lane_bits x)
{
    real_bits most = 0;
    UNROLL_FULLY
    for (size_t i = 0; i < LANES; i++) {
        most = larger_bits(most, (real_bits)x[i]);
    }
    return most;
}

INLINE bool may_exceed(const real *from, lane_bits most)
{
    (void)from;
    (void)most;
    return true;
}

#else

typedef real lanes;
typedef real_bits lane_bits;

INLINE lanes load(const real *from)
{
    return *from;
}

INLINE void store(real *to, lanes x)
{
    *to = x;
}

/* No element is ever odd. */
INLINE void store_front(const real *to, lanes x)
{
    (void)to;
    (void)x;
}

INLINE lanes keep_first(lanes x, size_t count)
{
    return count > 0 ? x : 0;
}

INLINE real lane_sum(lanes x)
{
    return x;
}

/* A shift drops the sign too, and comes free with an ARM comparison. */
INLINE lane_bits load_magnitudes(const real *from)
{
    return bits_of(*from) << 1;
}

INLINE lane_bits lane_max(lane_bits x, lane_bits y)
{
    return larger_bits(x, y);
}

INLINE real_bits largest_lane(lane_bits x)
{
    return x >> 1;
}

/* A new largest is rare, and the test costs less than taking it. */
INLINE bool may_exceed(const real *from, lane_bits most)
{
    return __builtin_expect(load_magnitudes(from) > most, 0);
}

#endif

/* x times y in the first `count` lanes, then zeros. */
INLINE lanes front_products(lanes x, lanes y, size_t count)
{
    return LANES > 1 ? keep_first(x, count) * y : keep_first(y, 0);
}

#endif
