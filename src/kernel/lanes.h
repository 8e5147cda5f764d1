/* What the tuned kernels are written in: a register of LANES reals. Without a vector unit, that is
 * one real, and the kernels still gain by holding several sums in registers. */
#ifndef ORTHOFIT_KERNEL_LANES_H
#define ORTHOFIT_KERNEL_LANES_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "select.h"

#if VECTOR_BYTES
#include "vector_lanes.h"
#else

typedef real lanes;

INLINE lanes load(const real *from)
{
    return *from;
}

INLINE void store(real *to, lanes x)
{
    *to = x;
}

INLINE lanes keep_first(lanes x, size_t count)
{
    return count > 0 ? x : 0;
}

INLINE real lane_sum(lanes x)
{
    return x;
}

INLINE void lane_sums(real *to, const lanes *x, size_t count)
{
    UNROLL_FULLY
    for (size_t j = 0; j < count; j++) {
        to[j] = x[j];
    }
}

INLINE lanes front_products(lanes x, lanes y, size_t count)
{
    return count > 0 ? x * y : 0;
}

INLINE lanes add_product(lanes sum, lanes x, lanes y)
{
    return sum + x * y;
}

#endif

#endif
