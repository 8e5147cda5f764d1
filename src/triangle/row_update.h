/* Adding one row to a packed triangle by plane rotations: R'R += x x'. As in folding, the diagonal
 * stays positive, and each element changes by an increment, r += s x - (1 - c) r. */
#ifndef ORTHOFIT_TRIANGLE_ROW_UPDATE_H
#define ORTHOFIT_TRIANGLE_ROW_UPDATE_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/tile_reflector.h"
#include "../core/rotation.h"
#include "packed.h"

/* Zeroes *x against the diagonal element *r, and rotates the rest of both rows, to `end` of x. */
INLINE void rotate_into_row(real *r, size_t low, real *x, const real *end)
{
    const real diagonal = *r;
    const real first = *x;
    *x = 0;
    if (RARELY(is_near_underflow(diagonal, first))) {
        return;
    }
    tile_reflector h; /* of one element, it is this rotation but for a sign */
    make_tile_reflector(&h, diagonal, squared(first));
    accumulate(r, low, diagonal, -h.minus_growth);
    const rotation g = {diagonal * h.inverse_norm, first * h.inverse_norm};
    const real c_less_one = h.minus_growth * h.inverse_norm;
    if (++x != end) {
        do { /* at -Os, a test at the top would cost a jump for each element */
            const real before = *++r;
            accumulate(r, low, before, g.s * *x + c_less_one * before);
            *x = g.c * *x - g.s * before;
        } while (++x != end);
    }
}

/* Leaves x zero. t.order > 0. */
static void rotate_row_in(triangle t, size_t low, real *x)
{
    const real *const end = x + t.order;
    do {
        rotate_into_row(t.at, low, x, end);
        t.at += end - x;
    } while (++x != end);
}

#endif
