/* One vector register of LANES reals, and the operations on it. */
#ifndef ORTHOFIT_KERNEL_VECTOR_LANES_H
#define ORTHOFIT_KERNEL_VECTOR_LANES_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "select.h"

/* Only vector builds include this. The default is for an editor that opens it alone. */
#define LANE_BYTES (VECTOR_BYTES ? VECTOR_BYTES : 16)

typedef real lanes __attribute__((vector_size(LANE_BYTES)));
typedef real unaligned_lanes __attribute__((vector_size(LANE_BYTES), aligned(4), may_alias));
typedef real piece __attribute__((vector_size(16)));

/* Magnitudes leave the sign bit clear, and processors compare signed lanes. */
#if PRECISION == 32
typedef int32_t lane_bits __attribute__((vector_size(LANE_BYTES)));
#else
typedef int64_t lane_bits __attribute__((vector_size(LANE_BYTES)));
#endif

INLINE lanes load(const real *from)
{
    return *(const unaligned_lanes *)from;
}

/* For a vector that several products use. On x86, GCC would load it again for each. */
INLINE lanes load_once(const real *from)
{
    lanes x = load(from);
#if defined(__SSE2__) && !defined(__clang__)
    __asm__("" : "+v"(x));
#endif
    return x;
}

INLINE void store(real *to, lanes x)
{
    *(unaligned_lanes *)to = x;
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
        piece part[LANE_BYTES / 16];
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

/* Four reals, in one register or two. No function returns one, since a vector that is wider than
 * the registers has no stable calling convention. */
typedef real four __attribute__((vector_size(4 * sizeof(real))));
typedef real unaligned_four __attribute__((vector_size(4 * sizeof(real)), aligned(4), may_alias));

/* Four of the eight lanes of x and y. */
#if defined(__clang__)
#define PICK(x, y, a, b, c, d) __builtin_shufflevector(x, y, a, b, c, d)
#else
typedef real_bits four_places __attribute__((vector_size(4 * sizeof(real))));
#define PICK(x, y, a, b, c, d) __builtin_shuffle(x, y, (four_places){a, b, c, d})
#endif

/* Adds the lanes of x in groups, down to four. */
INLINE void fold_to_four(four *to, lanes x)
{
    const union {
        lanes whole;
        four part[4];
    } split = {x};
    *to = LANES == 16  ? (split.part[0] + split.part[2]) + (split.part[1] + split.part[3])
          : LANES == 8 ? split.part[0] + split.part[1]
                       : split.part[0];
}

/* to[j] = lane_sum(x[j]). Four at once share their shuffles, as in a transposition. */
INLINE void lane_sums(real *to, const lanes *x, size_t count)
{
    if (count == 4 && LANES >= 4 && LARGE_MACHINE) {
        four f[4];
        UNROLL_FULLY
        for (size_t j = 0; j < 4; j++) {
            fold_to_four(&f[j], x[j]);
        }
        const four left = PICK(f[0], f[1], 0, 4, 2, 6) + PICK(f[0], f[1], 1, 5, 3, 7);
        const four right = PICK(f[2], f[3], 0, 4, 2, 6) + PICK(f[2], f[3], 1, 5, 3, 7);
        *(unaligned_four *)to = PICK(left, right, 0, 1, 4, 5) + PICK(left, right, 2, 3, 6, 7);
        return;
    }
    UNROLL_FULLY
    for (size_t j = 0; j < count; j++) {
        to[j] = lane_sum(x[j]);
    }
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

/* x times y in the first `count` lanes, then zeros. */
INLINE lanes front_products(lanes x, lanes y, size_t count)
{
    return keep_first(x, count) * y;
}

/* GCC neither fuses Helium's products nor uses its forms with a scalar operand. */
#if defined(__ARM_FEATURE_MVE) && PRECISION == 32 && !defined(__clang__)
INLINE lanes add_product(lanes sum, lanes x, lanes y)
{
    __asm__("vfma.f32 %q0, %q1, %q2" : "+w"(sum) : "w"(x), "w"(y));
    return sum;
}

INLINE lanes add_multiple(lanes sum, lanes x, real factor)
{
    __asm__("vfma.f32 %q0, %q1, %2" : "+w"(sum) : "w"(x), "r"(bits_of(factor)));
    return sum;
}
#else
INLINE lanes add_product(lanes sum, lanes x, lanes y)
{
    return sum + x * y;
}

INLINE lanes add_multiple(lanes sum, lanes x, real factor)
{
    return sum + factor * x;
}
#endif

#endif
