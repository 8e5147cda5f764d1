/* An upper triangle packed row after row, with no room for its zeros. */
#ifndef ORTHOFIT_TRIANGLE_PACKED_H
#define ORTHOFIT_TRIANGLE_PACKED_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"

typedef struct {
    real *at;
    size_t order;
} triangle;

INLINE size_t packed_size(size_t order)
{
    return order * (order + 1) / 2;
}

INLINE vector_view all_of(triangle t)
{
    return contiguous(t.at, packed_size(t.order));
}

/* Row i, from the diagonal on. */
INLINE vector_view packed_row(triangle t, size_t i)
{
    return contiguous(t.at + packed_size(t.order) - packed_size(t.order - i), t.order - i);
}

/* Everything from element (i, i) on. */
INLINE triangle from_row(triangle t, size_t i)
{
    return (triangle){packed_row(t, i).at, t.order - i};
}

INLINE triangle without_first_row(triangle t)
{
    return (triangle){t.at + t.order, t.order - 1};
}

/* Fills `to` with the leading elements of column j, and zeros below the diagonal. */
static void unpack_column(vector_view to, triangle t, size_t j)
{
    const size_t filled = min_size(j + 1, to.len);
    AS_WRITTEN
    for (size_t i = 0, at = j; i < filled; at += t.order - ++i) {
        to.at[i] = t.at[at];
    }
    fill_zero(contiguous(to.at + filled, to.len - filled));
}

static void unpack_triangle(block to, triangle t)
{
    AS_WRITTEN
    for (size_t j = 0; j < to.cols; j++) {
        unpack_column(column(to, 0, j), t, j);
    }
}

/* Spreads the rows out in place, to become the columns of a square block that starts no earlier.
 * Each element moves to a later address, so they are taken from the end. */
static void unpack_transposed(block to, triangle t)
{
    const real *from = t.at + packed_size(t.order);
    for (size_t j = t.order; j-- > 0;) {
        for (size_t i = t.order; i-- > 0;) {
            *entry(to, i, j) = i >= j ? *--from : 0;
        }
    }
}

/* A row x and a row of R change places, and the diagonal stays positive. The elements of x are
 * `step` apart, and the second words of R lie `low` beyond it. */
static void exchange_rows(real *r, size_t low, real *x, size_t step, size_t len)
{
    const real sign = *x < 0 ? -1 : 1;
    AS_WRITTEN
    for (size_t k = 0; k < len; k++) {
        const real kept = r[k];
        r[k + low] = 0;
        r[k] = sign * x[k * step];
        x[k * step] = kept;
    }
}

/* Column j times 2^exponent, in steps that are normal numbers. */
static void scale_packed_column(triangle t, size_t j, int exponent)
{
    while (exponent != 0) {
        const real factor = take_scaling_step(&exponent);
        for (size_t i = 0, at = j; i <= j; at += t.order - ++i) {
            t.at[at] *= factor;
        }
    }
}

static real largest_in_packed_column(triangle t, size_t j)
{
    const real *element = t.at + j;
    real most = REAL_ABS(*element);
    for (size_t i = 1; i <= j; i++) {
        most = larger_magnitude(most, *(element += t.order - i));
    }
    return most;
}

/* Below that of any element in any unit. */
#define NO_EXPONENT (-30 * EXPONENT_BIAS)

/* The exponent of the largest element of column j, in the caller's units; NO_EXPONENT for zeros. */
INLINE int column_exponent(triangle t, unit_array units, size_t j)
{
    const real most = largest_in_packed_column(t, j);
    return most > 0 ? exponent_of(most) + unit_at(units, j) : NO_EXPONENT;
}

/* The same over the first `count` columns. */
static int top_exponent(triangle t, unit_array units, size_t count)
{
    int top = NO_EXPONENT;
    for (size_t j = 0; j < count; j++) {
        top = max_int(top, column_exponent(t, units, j));
    }
    return top;
}

static real packed_column_squares(triangle t, size_t j)
{
    const real *element = t.at + j;
    real squares = squared(*element);
    for (size_t i = 1; i <= j; i++) {
        squares += squared(*(element += t.order - i));
    }
    return squares;
}

/* The norm of column j, from row `first` down. */
static real packed_column_norm(triangle t, size_t first, size_t j)
{
    return first <= j ? REAL_SQRT(packed_column_squares(from_row(t, first), j - first)) : 0;
}

#endif
