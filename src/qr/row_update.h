/* Adding one row to a packed triangle by plane rotations: R'R += x x'. As in folding, the diagonal
 * stays positive, and each element changes by an increment, r += s x - (1 - c) r. */
#ifndef ORTHOFIT_QR_ROW_UPDATE_H
#define ORTHOFIT_QR_ROW_UPDATE_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/tile.h"
#include "../core/rotation.h"
#include "triangle.h"

/* Zeroes *x against the diagonal element *r, and rotates the rest of both rows, up to `end` of x.
 * A pair whose squares are near underflow is far below rounding level, and *x is dropped. */
INLINE void rotate_into_row(real *r, size_t low, real *x, const real *end)
{
    const real diagonal = *r;
    const real first = *x;
    *x = 0;
    if (RARELY(squared(diagonal) + squared(first) < SMALLEST_NORMAL / EPSILON)) {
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
INLINE void rotate_row_in(triangle t, size_t low, real *x)
{
    const real *const end = x + t.order;
    do {
        rotate_into_row(t.at, low, x, end);
        t.at += end - x;
    } while (++x != end);
}

/* An element whose square has lost more than this to cancellation leaves its errors behind, unless
 * its row is heavy, with a pivot about as large as the element was. */
#define MOST_CANCELLATION power_of_two(16)

/* As rotate_row_in, with a running analysis of the rounding errors, for rows of very different
 * weight.
 *
 * Ordinarily the error in column k is eps times its norm. But a heavy row takes its errors with it
 * into a heavy row of R, one of the first n, where they do no harm. So noise[k] sums only the
 * squares that remain with the light rows, and element (i, k) of R is in error by about eps
 * sqrt(noise[k] + R(i, k)^2). level[k] is scratch: the square of the numbers that x[k] has been
 * computed from. */
OUTLINE void rotate_row_in_tracking(triangle t, size_t n, size_t low, real *x, real *noise,
                                    real *level)
{
    const size_t cols = t.order;
    bool is_displaced = false; /* x is now a lighter row of R, which a heavier one pushed out */
    for (size_t k = 0; k < cols; k++) {
        level[k] = squared(x[k]);
    }
    for (size_t i = 0; i < cols; i++, t = without_first_row(t)) {
        real unused;
        const rotation g = i < n ? make_rotation(*t.at, x[i], &unused) : (rotation){1, 0};
        const real pivot = is_displaced ? 0 : squared(x[i]);
        for (size_t k = i; k < cols && i < n && x[i] != 0; k++) {
            if (level[k] > MOST_CANCELLATION * larger(pivot, squared(x[k]))) {
                noise[k] += (k > i ? squared(g.s) : 1) * level[k];
            }
        }
        for (size_t k = 0; k < cols; k++) {
            level[k] = squared(g.c) * level[k] + (k >= i ? squared(g.s * t.at[k - i]) : 0);
        }
        is_displaced = is_displaced || REAL_ABS(x[i]) > 4 * *t.at;
        /* The rotation is applied to R as an increment. Near a right angle, that would leave the
         * rounding errors of the old row in a new one that may be far lighter. */
        keep_larger_pivot(t.at, low, x + i, 1, cols - i);
        rotate_into_row(t.at, low, x + i, x + cols);
    }
    subtract_multiple(contiguous(noise, cols), contiguous(level, cols), -1);
}

#endif
