/* A running analysis of the rounding errors of a triangle, for rows of very different weight.
 *
 * Ordinarily every element of a column is in error by eps times the column's norm. But a heavy row
 * takes its errors into a heavy row of R, where they do the light rows no harm. To know where they
 * went, they are rotated along with the rows.
 *
 * The rotations that are applied are orthogonal, whatever their angles. So the first n rows of R,
 * over the residual rows, are exactly Q'([A B] + errors). Each element of those n rows, the zeros
 * below the diagonal too, has an error size: its error is about eps times that, or times the
 * element itself if that is larger. Of the residual rows only the sum of squared sizes is kept. */
#ifndef ORTHOFIT_TRIANGLE_RUNNING_ERRORS_H
#define ORTHOFIT_TRIANGLE_RUNNING_ERRORS_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/rotation.h"
#include "packed.h"
#include "row_update.h"

#include <string.h>

/* A column may shrink, and leave errors that dwarf it. Beyond this size they say no more. */
#define LARGEST_ERROR_SIZE power_of_two(32)

/* A size is rounded up to a power of two, whose exponent field takes a quarter of a real. */
#define SIZE_FIELD_BITS (REAL_DIGITS == 24 ? 8U : 16U)
#define SIZE_FIELD_MASK ((((real_bits)1) << SIZE_FIELD_BITS) - 1)

typedef struct {
    size_t n, cols;
    /* [cols] the sums for the residual rows; or null if the errors are not tracked. The sizes
     * follow, as [n + 1][cols] fields. Row n belongs to the row being added, and is zero between
     * rows. */
    real *sums;
} running_errors;

/* In reals. It is at most packed_size(cols) + 1. */
static size_t running_errors_length(const running_errors *e)
{
    return e->cols + ((e->n + 1) * e->cols + 3) / 4;
}

/* The fields go through memcpy, since as a real their bits may be a NaN. */
static real error_size(const running_errors *e, size_t i, size_t k)
{
    const size_t field = i * e->cols + k;
    real_bits word;
    memcpy(&word, e->sums + e->cols + field / 4, sizeof word);
    return from_bits((word >> field % 4 * SIZE_FIELD_BITS & SIZE_FIELD_MASK) << FRACTION_BITS);
}

static void set_error_size(const running_errors *e, size_t i, size_t k, real size)
{
    const size_t field = i * e->cols + k;
    const size_t shift = field % 4 * SIZE_FIELD_BITS;
    const real_bits rounded_up = magnitude_bits(smaller(size, LARGEST_ERROR_SIZE)) + FRACTION_MASK;
    real_bits word;
    memcpy(&word, e->sums + e->cols + field / 4, sizeof word);
    word = (word & ~(SIZE_FIELD_MASK << shift)) | rounded_up >> FRACTION_BITS << shift;
    memcpy(e->sums + e->cols + field / 4, &word, sizeof word);
}

/* The error of element (i, k), which has this value, in units of eps. */
static real error_of_element(const running_errors *e, size_t i, size_t k, real value)
{
    return larger(error_size(e, i, k), REAL_ABS(value));
}

/* Element (i, k) has an error of at least this size. */
static void raise_error_size(const running_errors *e, size_t i, size_t k, real size)
{
    set_error_size(e, i, k, error_of_element(e, i, k, size));
}

static void add_residual_errors(const running_errors *e, size_t k, real squares)
{
    e->sums[k] = smaller(e->sums[k] + squares, squared(LARGEST_ERROR_SIZE));
}

/* For a column k that has been multiplied by 2^exponent. */
static void scale_errors(const running_errors *e, size_t k, int exponent)
{
    e->sums[k] = smaller(scaled(e->sums[k], 2 * exponent), squared(LARGEST_ERROR_SIZE));
    for (size_t i = 0; i <= e->n; i++) {
        set_error_size(e, i, k, scaled(error_size(e, i, k), exponent));
    }
}

/* Whether some of the rows that went into t, at most `rows` of them, may have ended as residual
 * rows. Each of the others fills one of the first n rows of R. */
static bool may_have_residual_rows(triangle t, size_t n, real rows)
{
    for (; n > 0; n--, t = without_first_row(t)) {
        rows -= *t.at > 0 ? 1 : 0;
    }
    return rows >= 1;
}

/* Starts the analysis of a triangle whose errors so far go by the norms of its columns. They may be
 * in any row of R that is not empty, and in the residual rows if there have been any. */
static void start_running_errors(const running_errors *e, triangle t, real rows)
{
    const bool has_residual_rows = may_have_residual_rows(t, e->n, rows);
    fill_zero(contiguous(e->sums, running_errors_length(e)));
    for (size_t k = 0; k < e->cols; k++) {
        const real squares = packed_column_squares(t, k);
        for (size_t i = 0; i < e->n; i++) {
            set_error_size(e, i, k, *packed_row(t, i).at > 0 ? REAL_SQRT(squares) : 0);
        }
        e->sums[k] = has_residual_rows ? squares : 0;
    }
}

/* Mixes the errors of row i, which is r from the diagonal on, with those of x. The row with the
 * larger pivot is the one that stays, so the cosine is near 1. */
static void rotate_errors(const running_errors *e, size_t i, const real *r, const real *x)
{
    const real pivot = REAL_ABS(x[i]);
    const bool is_exchanged = pivot > *r;
    const real tangent = is_exchanged ? *r / pivot : pivot / *r;
    for (size_t k = 0; k < e->cols; k++) {
        const real of_r = error_of_element(e, i, k, k < i ? 0 : r[k - i]);
        const real of_x = error_of_element(e, e->n, k, x[k]);
        const real staying = is_exchanged ? of_x : of_r;
        const real leaving = is_exchanged ? of_r : of_x;
        set_error_size(e, i, k, larger(staying, tangent * leaving));
        set_error_size(e, e->n, k, larger(leaving, tangent * staying));
    }
    if (is_near_underflow(*r, pivot)) { /* the rotation is skipped, and the smaller is dropped */
        raise_error_size(e, e->n, i, smaller(*r, pivot) / EPSILON);
    }
}

/* What is left of x is a residual row. */
static void retire_new_errors(const running_errors *e, const real *x)
{
    for (size_t k = 0; k < e->cols; k++) {
        add_residual_errors(e, k, squared(error_of_element(e, e->n, k, x[k])));
        set_error_size(e, e->n, k, 0);
    }
}

/* As rotate_row_in, for a row of any weight; the errors go along, if they are tracked. A rotation
 * is applied to R as an increment. Near a right angle, that would leave the errors of the old row
 * in a new one that may be far lighter, so the row with the larger pivot is put in R first. */
static void rotate_uneven_row_in(triangle t, size_t low, real *x, const running_errors *e)
{
    for (size_t i = 0; i < e->cols; i++, t = without_first_row(t)) {
        if (e->sums && i == e->n) {
            retire_new_errors(e, x);
        }
        if (x[i] != 0) {
            if (e->sums && i < e->n) {
                rotate_errors(e, i, t.at, x);
            }
            keep_larger_pivot(t.at, low, x + i, 1, t.order);
            rotate_into_row(t.at, low, x + i, x + e->cols);
        }
    }
    if (e->sums && e->n == e->cols) {
        retire_new_errors(e, x);
    }
}

#endif
