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

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/rotation.h"
#include "packed.h"

#include <string.h>

/* A size is rounded up to a power of two, and only its level is kept: its exponent plus
 * EXPONENT_BIAS, or 0 for zero. That takes a quarter of a real. */
#define LEVEL_BITS (REAL_DIGITS == 24 ? 8U : 16U)
#define LEVEL_MASK ((1UL << LEVEL_BITS) - 1)

/* A column may shrink, and leave errors that dwarf it. At this level they are 256 times the
 * size of its unit, and can say no more. */
#define HIGHEST_LEVEL (EXPONENT_BIAS + REAL_DIGITS + 8)
#define LARGEST_ERROR_SIZE power_of_two(HIGHEST_LEVEL - EXPONENT_BIAS)
#define LARGEST_ERROR_SUM squared(LARGEST_ERROR_SIZE)

typedef struct {
    size_t n, cols;
    /* [cols] the sums for the residual rows; or null if the errors are not tracked. The levels
     * follow, as [n + 1][cols]. Row n belongs to the row being added, and is zero between
     * rows. */
    real *sums;
} running_errors;

/* In reals. It is at most packed_size(cols) + 1. */
static size_t running_errors_length(const running_errors *e)
{
    return e->cols + ((e->n + 1) * e->cols + 3) / 4;
}

/* The levels go through memcpy, since as a real their bits may be a NaN. */
static int error_level(const running_errors *e, size_t i, size_t k)
{
    const size_t at = i * e->cols + k;
    real_bits word;
    memcpy(&word, e->sums + e->cols + at / 4, sizeof word);
    return (int)(word >> at % 4 * LEVEL_BITS & LEVEL_MASK);
}

static void set_error_level(const running_errors *e, size_t i, size_t k, int level)
{
    const size_t at = i * e->cols + k;
    const size_t shift = at % 4 * LEVEL_BITS;
    real_bits word;
    memcpy(&word, e->sums + e->cols + at / 4, sizeof word);
    word &= ~((real_bits)LEVEL_MASK << shift);
    word |= (real_bits)min_int(level, HIGHEST_LEVEL) << shift;
    memcpy(e->sums + e->cols + at / 4, &word, sizeof word);
}

static int level_of(real size)
{
    return (int)((magnitude_bits(size) + FRACTION_MASK) >> FRACTION_BITS);
}

static real error_size(const running_errors *e, size_t i, size_t k)
{
    return power_of_two(error_level(e, i, k) - EXPONENT_BIAS);
}

/* The error of element (i, k), which has this value, in units of eps. */
static real error_of_element(const running_errors *e, size_t i, size_t k, real value)
{
    return larger(error_size(e, i, k), REAL_ABS(value));
}

/* Element (i, k) has an error of at least this size. */
static void raise_error_size(const running_errors *e, size_t i, size_t k, real size)
{
    set_error_level(e, i, k, max_int(error_level(e, i, k), level_of(size)));
}

static void add_residual_errors(const running_errors *e, size_t k, real squares)
{
    e->sums[k] = smaller(e->sums[k] + squares, LARGEST_ERROR_SUM);
}

/* For a column k that has been multiplied by 2^exponent. */
static void scale_errors(const running_errors *e, size_t k, int exponent)
{
    e->sums[k] = scaled(e->sums[k], 2 * exponent);
    add_residual_errors(e, k, 0); /* which limits the sum */
    for (size_t i = 0; i <= e->n; i++) {
        const int level = error_level(e, i, k);
        set_error_level(e, i, k, level > 0 ? max_int(level + exponent, 1) : 0);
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
            set_error_level(e, i, k, *packed_row(t, i).at > 0 ? level_of(REAL_SQRT(squares)) : 0);
        }
        e->sums[k] = has_residual_rows ? squares : 0;
    }
}

/* Mixes the errors of row i, which is r from the diagonal on, with those of x. The row with the
 * larger pivot is the one that stays, so the cosine is near 1, and each row gains the other's
 * errors times the tangent. */
static void rotate_errors(const running_errors *e, size_t i, const real *r, const real *x)
{
    const real pivot = REAL_ABS(x[i]);
    const bool is_exchanged = pivot > *r;
    const real least = is_exchanged ? *r : pivot;
    const int tangent = level_of(least / (is_exchanged ? pivot : *r)) - EXPONENT_BIAS;
    for (size_t k = 0; k < e->cols; k++) {
        const int of_r = max_int(error_level(e, i, k), k < i ? 0 : level_of(r[k - i]));
        const int of_x = max_int(error_level(e, e->n, k), level_of(x[k]));
        const int staying = is_exchanged ? of_x : of_r;
        const int leaving = is_exchanged ? of_r : of_x;
        set_error_level(e, i, k, max_int(staying, leaving + tangent));
        set_error_level(e, e->n, k, max_int(leaving, staying + tangent));
    }
    if (is_near_underflow(*r, pivot)) { /* the rotation is skipped, and the smaller is dropped */
        raise_error_size(e, e->n, i, least / EPSILON);
    }
}

/* What is left of x is a residual row. */
static void retire_new_errors(const running_errors *e, const real *x)
{
    for (size_t k = 0; k < e->cols; k++) {
        add_residual_errors(e, k, squared(error_of_element(e, e->n, k, x[k])));
        set_error_level(e, e->n, k, 0);
    }
}

/* For just before x is rotated against row i, which is r from the diagonal on. */
OUTLINE void follow_errors(const running_errors *e, size_t i, const real *r, const real *x)
{
    if (i < e->n && x[i] != 0) {
        rotate_errors(e, i, r, x);
    } else if (i == e->n) {
        retire_new_errors(e, x);
    }
}

#endif
