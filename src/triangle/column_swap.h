/* Reordering the columns of a packed triangle, which stays a triangle by one rotation for each pair
 * of neighbours that change places. */
#ifndef ORTHOFIT_TRIANGLE_COLUMN_SWAP_H
#define ORTHOFIT_TRIANGLE_COLUMN_SWAP_H

#include "../base/real.h"
#include "../base/view.h"
#include "../core/rotation.h"
#include "packed.h"

/* Swaps columns k and k + 1, which are not the last. The signs on the diagonal may change. */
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
    upper[1] = g.c * leaving;
    lower[0] = -g.s * leaving;
    upper += 2;
    do {
        const real above = *upper;
        const real below = *++lower;
        *upper = g.c * above + g.s * below;
        *lower = g.c * below - g.s * above;
    } while (++upper != end);
}

#endif
