/* Reordering the columns of a packed triangle, which stays a triangle by one rotation for each pair
 * of neighbours that change places. */
#ifndef ORTHOFIT_TRIANGLE_COLUMN_SWAP_H
#define ORTHOFIT_TRIANGLE_COLUMN_SWAP_H

#include "../base/real.h"
#include "../base/view.h"
#include "../core/rotation.h"
#include "packed.h"

/* Swaps columns k and k + 1. The signs on the diagonal may change. */
static void swap_neighbours(triangle t, size_t k)
{
    real *upper = t.at + k;
    for (size_t i = 0; i < k; upper += t.order - ++i) {
        const real kept = upper[0];
        upper[0] = upper[1];
        upper[1] = kept;
    }
    real *lower = upper + (t.order - k);
    const real *const end = lower;
    const real leaving = upper[0];
    const rotation g = make_rotation(upper[1], lower[0], upper);
    *++upper = g.c * leaving;
    *lower = -g.s * leaving;
    while (++upper != end) {
        const real above = *upper;
        *upper = g.c * above + g.s * *++lower;
        *lower = g.c * *lower - g.s * above;
    }
}

#endif
