/* The Golub-Kahan iteration: implicit shifted QR on an upper bidiagonal matrix. */
#ifndef ORTHOFIT_SVD_GOLUB_KAHAN_H
#define ORTHOFIT_SVD_GOLUB_KAHAN_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/rotation.h"
#include "bidiagonal.h"

/* Convergence is cubic, and takes about two sweeps for each value. */
#define SWEEPS_PER_VALUE 30

typedef struct {
    real *d, *e;
    size_t order;
    block left, right; /* each takes the rotations of its side, unless it has no rows */
} iteration;

/* Wilkinson's shift: the eigenvalue of the last 2 x 2 block of B B' that is nearer its corner. */
static real wilkinson_shift(const iteration *it, size_t last)
{
    const real corner = squared(it->d[last]);
    const real off_squared = squared(it->e[last - 1]) * corner;
    const real half_gap = (squared(it->d[last - 1]) + squared(it->e[last - 1]) - corner) / 2;
    const real reach = REAL_ABS(half_gap) + REAL_SQRT(squared(half_gap) + off_squared);
    return corner - off_squared / (half_gap < 0 ? -reach : reach);
}

/* One QR step on B'B - shift I, without forming it: the first rotation makes a bulge, and the
 * others chase it off the end. (f, g) is always the pair that the next rotation reduces. */
static void sweep(const iteration *it, size_t first, size_t last, real shift)
{
    real *const d = it->d;
    real *const e = it->e;
    real diagonal = d[first];
    real above = e[first];
    real f = squared(diagonal) - shift;
    real g = diagonal * above;
    for (size_t k = first; k < last; k++) {
        real length;
        const rotation right = make_rotation(f, g, &length);
        if (k > first) {
            e[k - 1] = length;
        }
        f = right.c * diagonal + right.s * above;
        g = right.s * d[k + 1];
        above = right.c * above - right.s * diagonal;
        diagonal = right.c * d[k + 1];

        const rotation left = make_rotation(f, g, &d[k]);
        const real beyond = k + 1 < last ? e[k + 1] : 0;
        f = left.c * above + left.s * diagonal;
        g = left.s * beyond;
        diagonal = left.c * diagonal - left.s * above;
        above = left.c * beyond;

        rotate_columns(right, it->right, k, k + 1);
        rotate_columns(left, it->left, k, k + 1);
    }
    e[last - 1] = f;
    d[last] = diagonal;
}

/* A zero on the diagonal would stop the bulge. Rotating its row against the rows below empties
 * the row, and the matrix splits there. A zero in the last place needs no help: the shift is then
 * zero, and one sweep splits it off. */
static void clear_row(const iteration *it, size_t k, size_t last)
{
    real stray = it->e[k];
    it->d[k] = it->e[k] = 0;
    for (size_t j = k + 1; j <= last; j++) {
        const rotation g = make_rotation(it->d[j], stray, &it->d[j]);
        rotate_columns(g, it->left, j, k);
        if (j < last) {
            stray = -g.s * it->e[j];
            it->e[j] *= g.c;
        }
    }
}

/* Returns the first row of the unreduced block that ends at `last`. */
static size_t split_off_block(const iteration *it, size_t last, real negligible)
{
    size_t first = last;
    for (; first > 0; first--) {
        if (REAL_ABS(it->e[first - 1]) <= negligible) {
            it->e[first - 1] = 0;
            break;
        }
        if (REAL_ABS(it->d[first - 1]) <= negligible) {
            clear_row(it, first - 1, last);
            return last + 1; /* the rows below have changed: look again */
        }
    }
    return first;
}

/* Descending and not negative. A sign goes into the right vector, so the left ones are the same
 * whether or not the right ones are kept. */
static void sort_values(const iteration *it)
{
    real *const d = it->d;
    for (size_t k = 0; k < it->order; k++) {
        if (d[k] < 0 && it->right.rows > 0) {
            copy_times(column(it->right, 0, k), column(it->right, 0, k), -1);
        }
        d[k] = REAL_ABS(d[k]);
    }
    for (size_t k = 0; k < it->order; k++) {
        size_t best = k;
        for (size_t j = k + 1; j < it->order; j++) {
            best = d[j] > d[best] ? j : best;
        }
        if (best != k) {
            swap(d + k, d + best, 1);
            swap(entry(it->left, 0, k), entry(it->left, 0, best), it->left.rows);
            swap(entry(it->right, 0, k), entry(it->right, 0, best), it->right.rows);
        }
    }
}

static void scale_bidiagonal(const iteration *it, real factor)
{
    copy_times(contiguous(it->d, it->order), contiguous(it->d, it->order), factor);
    copy_times(contiguous(it->e, it->order - 1), contiguous(it->e, it->order - 1), factor);
}

/* Turns d into the singular values. Returns 0, or how many had not converged at the cap. */
OUTLINE size_t diagonalize(const iteration *it)
{
    if (it->order == 0) {
        return 0;
    }
    /* The shift takes fourth powers, so B is brought near 1, whatever stage it comes from. */
    const real largest = larger(largest_magnitude(contiguous(it->d, it->order)),
                                largest_magnitude(contiguous(it->e, it->order - 1)));
    const real factor = scaling_factor(largest);
    scale_bidiagonal(it, factor);
    /* Zeroing an element this small moves no singular value by more than eps |B|. */
    const real negligible = EPSILON * (factor * largest);
    size_t sweeps_left = SWEEPS_PER_VALUE * it->order;
    size_t last = it->order - 1;
    while (last > 0) {
        const size_t first = split_off_block(it, last, negligible);
        if (first == last) {
            last--;
        } else if (sweeps_left-- == 0) {
            break;
        } else if (first < last) {
            sweep(it, first, last, wilkinson_shift(it, last));
        }
    }
    scale_bidiagonal(it, 1 / factor);
    if (last > 0) {
        return last + 1;
    }
    sort_values(it);
    return 0;
}

/* The SVD of an n x p matrix G that is not wide. Sets the p values and, `with_left`, overwrites G
 * with its n left vectors. `right` is p x p, or null. Returns as diagonalize does. The scratch is
 * 3 p, and on failure begins with what is left above the diagonal. */
INLINE size_t find_svd(block g, real *values, bool with_left, real *right, real *scratch)
{
    const size_t p = g.cols;
    const bidiagonal b = {g, values, scratch, scratch + p, scratch + 2 * p};
    const block none = {scratch, 0, 0, 0};
    iteration it = {values, scratch, p, none, none};
    bidiagonalize(&b);
    if (right && p > 0) {
        it.right = (block){right, p, p, p};
        form_right_basis(&b, it.right);
    }
    if (with_left) {
        it.left = form_left_basis(&b);
    }
    return diagonalize(&it);
}

#endif
