/* Plane rotations. */
#ifndef ORTHOFIT_CORE_ROTATION_H
#define ORTHOFIT_CORE_ROTATION_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"

/* In scaled data such a pair is far below rounding level. It is not rotated, and g is dropped. */
INLINE bool is_near_underflow(real f, real g)
{
    return squared(f) + squared(g) < SMALLEST_NORMAL / EPSILON;
}

/* The rotation that takes (f, g) to (*r, 0), for scaled data. */
INLINE rotation make_rotation(real f, real g, real *r)
{
    const real squares = squared(f) + squared(g);
    if (is_near_underflow(f, g)) {
        *r = f;
        return (rotation){1, 0};
    }
    *r = REAL_SQRT(squares);
    const real inverse = *r * (1 / squares); /* the division need not wait for the root */
    return (rotation){f * inverse, g * inverse};
}

/* Accumulates g in columns i and j. A block with no rows stands for vectors that nobody wants. */
INLINE void rotate_columns(rotation g, block a, size_t i, size_t j)
{
    if (a.rows > 0) {
        rotate(g, entry(a, 0, i), entry(a, 0, j), a.rows);
    }
}

#endif
