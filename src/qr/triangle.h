/* An upper triangle packed row after row, and updated by rotations. */
#ifndef ORTHOFIT_QR_TRIANGLE_H
#define ORTHOFIT_QR_TRIANGLE_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/rotation.h"
#include "../core/scale.h"

typedef struct {
    real *at;
    size_t order;
} triangle;

static inline size_t packed_size(size_t order)
{
    return order * (order + 1) / 2;
}

static inline vector_view all_of(triangle t)
{
    return contiguous(t.at, packed_size(t.order));
}

/* Row i, from the diagonal on. */
INLINE vector_view packed_row(triangle t, size_t i)
{
    return contiguous(t.at + packed_size(t.order) - packed_size(t.order - i), t.order - i);
}

INLINE triangle without_first_row(triangle t)
{
    return (triangle){t.at + t.order, t.order - 1};
}

/* Fills `to` with the leading elements of column j, and zeros below the diagonal. */
static void unpack_column(vector_view to, triangle t, size_t j)
{
    const real *element = t.at + j;
    for (size_t i = 0; i < to.len; i++) {
        to.at[i] = i <= j ? *element : 0;
        element += i < j ? t.order - 1 - i : 0;
    }
}

INLINE void unpack_triangle(block to, triangle t)
{
    for (size_t j = 0; j < to.cols; j++) {
        unpack_column(column(to, 0, j), t, j);
    }
}

/* Spreads the rows out in place, to become the columns of a square block that starts no earlier.
 * Each element moves to a later address, so they are taken from the end. */
INLINE void unpack_transposed(block to, triangle t)
{
    const real *from = t.at + packed_size(t.order);
    for (size_t j = t.order; j-- > 0;) {
        for (size_t i = t.order; i-- > 0;) {
            *entry(to, i, j) = i >= j ? *--from : 0;
        }
    }
}

static void scale_packed_column(triangle t, size_t j, int exponent)
{
    for (size_t i = 0; i <= j; i++) {
        scale(contiguous(packed_row(t, i).at + j - i, 1), exponent);
    }
}

/* T'T += x x', for an x that is zero before element `first`. Destroys x. The diagonal is rotated
 * like the rest of its row, so that the error in the cosine only changes the weight of the row. */
static void rotate_row_in(triangle t, real *x, size_t first)
{
    for (size_t i = first; i < t.order; i++) {
        if (x[i] != 0) {
            const vector_view r = packed_row(t, i);
            real length;
            rotate(make_rotation(r.at[0], x[i], &length), r.at, x + i, r.len);
        }
    }
}

/* Adds gain times row i of `from` to `to`, through the buffer x. */
static void pass_row(triangle to, triangle from, size_t i, real gain, real *x)
{
    copy_times(contiguous(x + i, from.order - i), packed_row(from, i), gain);
    rotate_row_in(to, x, i);
}

#endif
