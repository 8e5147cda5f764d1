/* A running analysis of the rounding errors of a triangle, for rows of very different weight.
 *
 * Ordinarily every element of a column is in error by eps times the column's norm. But a heavy row
 * takes its errors into a heavy row of R, where they do the light rows no harm. To know where they
 * went, they are rotated along with the rows.
 *
 * The rotations that are applied are orthogonal, whatever their angles. So the first n rows of R,
 * over the residual rows, are exactly Q'([A B] + errors). Each element of those n rows, the zeros
 * below the diagonal too, has a size: its error is about eps times that, or times the element
 * itself if that is larger. Of the residual rows only the sum of squared sizes is kept. */
#ifndef ORTHOFIT_TRIANGLE_RUNNING_ERRORS_H
#define ORTHOFIT_TRIANGLE_RUNNING_ERRORS_H

#include "../base/real.h"
#include "../core/rotation.h"
#include "../core/scale.h"
#include "packed.h"
#include "row_update.h"

#include <string.h>

/* The errors of rows that have faded away can dwarf what is left. Beyond this they say no more. */
#define LARGEST_ERROR_SIZE power_of_two(32)

/* A size is rounded up to a power of two, whose exponent field takes a quarter of a real. */
#define SIZE_FIELD_BITS (REAL_DIGITS == 24 ? 8U : 16U)
#define SIZE_FIELD_MASK ((((real_bits)1) << SIZE_FIELD_BITS) - 1)

typedef struct {
    size_t n, cols;
    real *noise; /* [cols] the sums for the residual rows, and then the sizes: [n + 1][cols] fields.
                    Row n belongs to the row being added, and is zero between rows. */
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
    memcpy(&word, e->noise + e->cols + field / 4, sizeof word);
    return from_bits((word >> field % 4 * SIZE_FIELD_BITS & SIZE_FIELD_MASK) << FRACTION_BITS);
}

static void set_error_size(const running_errors *e, size_t i, size_t k, real size)
{
    const size_t field = i * e->cols + k;
    const size_t shift = field % 4 * SIZE_FIELD_BITS;
    const real_bits rounded_up = magnitude_bits(smaller(size, LARGEST_ERROR_SIZE)) + FRACTION_MASK;
    real_bits word;
    memcpy(&word, e->noise + e->cols + field / 4, sizeof word);
    word = (word & ~(SIZE_FIELD_MASK << shift)) | rounded_up >> FRACTION_BITS << shift;
    memcpy(e->noise + e->cols + field / 4, &word, sizeof word);
}

/* Element (i, k) has an error of at least this size. */
static void note_error_size(const running_errors *e, size_t i, size_t k, real size)
{
    set_error_size(e, i, k, larger(error_size(e, i, k), REAL_ABS(size)));
}

static void add_noise(const running_errors *e, size_t k, real squares)
{
    e->noise[k] = smaller(e->noise[k] + squares, squared(LARGEST_ERROR_SIZE));
}

/* For a column k that has been multiplied by 2^exponent. */
static void scale_errors(const running_errors *e, size_t k, int exponent)
{
    e->noise[k] = smaller(scaled(e->noise[k], 2 * exponent), squared(LARGEST_ERROR_SIZE));
    for (size_t i = 0; i <= e->n; i++) {
        set_error_size(e, i, k, scaled(error_size(e, i, k), exponent));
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
        const real of_r = larger(error_size(e, i, k), k < i ? 0 : REAL_ABS(r[k - i]));
        const real of_x = larger(error_size(e, e->n, k), REAL_ABS(x[k]));
        const real staying = is_exchanged ? of_x : of_r;
        const real leaving = is_exchanged ? of_r : of_x;
        set_error_size(e, i, k, larger(staying, tangent * leaving));
        set_error_size(e, e->n, k, larger(leaving, tangent * staying));
    }
    if (is_near_underflow(*r, pivot)) { /* the smaller of the two is dropped whole */
        note_error_size(e, e->n, i, smaller(*r, pivot) / EPSILON);
    }
}

/* What is left of x is a residual row. */
static void retire_new_errors(const running_errors *e, const real *x)
{
    for (size_t k = 0; k < e->cols; k++) {
        add_noise(e, k, squared(larger(error_size(e, e->n, k), REAL_ABS(x[k]))));
        set_error_size(e, e->n, k, 0);
    }
}

/* As rotate_row_in. The rotation is applied to R as an increment. Near a right angle that would
 * leave the errors of the old row in a new one that may be far lighter, so the rows are exchanged
 * first. */
static void rotate_row_in_tracking(triangle t, size_t low, real *x, const running_errors *e)
{
    for (size_t i = 0; i < e->n; i++, t = without_first_row(t)) {
        if (x[i] != 0) {
            rotate_errors(e, i, t.at, x);
            keep_larger_pivot(t.at, low, x + i, 1, t.order);
            rotate_into_row(t.at, low, x + i, x + e->cols);
        }
    }
    retire_new_errors(e, x);
    if (t.order > 0) {
        rotate_row_in(t, low, x + e->n);
    }
}

#endif
