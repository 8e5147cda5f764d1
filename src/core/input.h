/* Reading the caller's matrices, in any layout, and writing results back. */
#ifndef ORTHOFIT_CORE_INPUT_H
#define ORTHOFIT_CORE_INPUT_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../kernel/tile.h"
#include "scale.h"
#include "orthofit.h"

typedef API(matrix) matrix;

/* A problem as it reaches a solver: from the caller, or condensed by a stream. */
typedef struct {
    const matrix *a, *b;
    real rows; /* how many measurements it stands for */
    int unit;  /* the caller's numbers are these times 2^unit */
} linear_system;

/* Such a row would lose 7 bits to the others. The tests hold from 1/512 to 1/32. */
#define LIGHT_ROW ((real)1 / 128)

/* The part of ORTHOFIT_GRID_(rows, cols) that this build uses. */
INLINE size_t grid_room(size_t rows, size_t cols)
{
#if LARGE_MACHINE
    return ORTHOFIT_GRID_(rows, cols);
#else
    return rows * cols;
#endif
}

/* Takes no more than grid_room. */
INLINE block take_block(real **work, size_t rows, size_t cols)
{
#if LARGE_MACHINE
    /* The kernels work towards the end of a column, so it is the ends that are aligned. */
    const size_t ld = round_up(rows, LANES);
    const size_t end = (size_t)((uintptr_t)*work / sizeof(real)) + rows;
    take(work, (LANES - end % LANES) % LANES);
    return (block){take(work, ld * cols), rows, cols, ld};
#else
    return (block){take(work, rows * cols), rows, cols, rows};
#endif
}

INLINE real input_element(const matrix *a, size_t i, size_t j)
{
    return a->data[i * a->row_step + j * a->col_step];
}

/* For a matrix that has a column. */
INLINE vector_view input_row(const matrix *a, size_t i)
{
    return read_only(a->data + i * a->row_step, a->cols, a->col_step);
}

INLINE vector_view input_column(const matrix *a, size_t j)
{
    return read_only(a->rows > 0 ? a->data + j * a->col_step : NULL, a->rows, a->row_step);
}

static real system_element(const linear_system *s, size_t i, size_t j)
{
    return j < s->a->cols ? input_element(s->a, i, j) : input_element(s->b, i, j - s->a->cols);
}

/* Column j of [A B]. */
INLINE vector_view system_column(const linear_system *s, size_t j)
{
    const bool is_of_a = j < s->a->cols;
    return input_column(is_of_a ? s->a : s->b, is_of_a ? j : j - s->a->cols);
}

/* A magnitude with the exponent of the largest in the matrix, which is not finite unless every
 * element is. It reads in runs that are as long as the layout allows. */
static real largest_input(const matrix *a)
{
    const bool by_rows = a->col_step == 1 && (a->row_step == a->cols || a->cols >= 16);
    const size_t step = by_rows ? 1 : a->row_step;
    const size_t next = by_rows ? a->row_step : a->col_step;
    size_t len = by_rows ? a->cols : a->rows;
    size_t count = by_rows ? a->rows : a->cols;
    real most = 0;
    if (step == 1 && next == len && count > 0) {
        len *= count;
        count = 1;
    }
    for (size_t k = 0; k < count && len > 0; k++) {
        most = larger_magnitude(most, roughly_largest(read_only(a->data + k * next, len, step)));
    }
    return most;
}

/* Sets scales[j] to the power of two that brings column j near 1. False if one is not finite. */
static bool choose_column_scales(const matrix *a, real *scales)
{
    for (size_t j = 0; j < a->cols; j++) {
        const real most = roughly_largest(input_column(a, j));
        if (!is_finite(most)) {
            return false;
        }
        scales[j] = scaling_factor(most);
    }
    return true;
}

/* The same for [A B]. */
static bool choose_system_scales(const linear_system *s, real *scales)
{
    return choose_column_scales(s->a, scales) && choose_column_scales(s->b, scales + s->a->cols);
}

/* Whether row i is far below the largest rows in every column, where `scales` bring those near 1.
 * The rounding errors of the others could then drown it. */
static bool is_light_row(const matrix *a, size_t i, const real *scales)
{
    const real *const end = scales + a->cols;
    const size_t step = a->col_step;
    size_t at = i * a->row_step;
    if (scales != end) {
        do {
            if (REAL_ABS(*scales * a->data[at]) >= LIGHT_ROW) {
                return false;
            }
            at += step;
        } while (++scales != end);
    }
    return true;
}

/* Fills `count` rows of columns that lie ld apart, from row `first` of a matrix on, and with column
 * j times scales[j]. count > 0. */
static void load_scaled(real *to, size_t ld, const matrix *a, size_t first, size_t count,
                        const real *scales)
{
    const size_t row_step = a->row_step;
    const size_t col_step = a->col_step;
    const real *const end = scales + a->cols;
    AS_WRITTEN
    for (size_t at = first * row_step; scales != end; at += col_step, to += ld) {
        gather(to, a->data + at, row_step, count, *scales++);
    }
}

/* The same for all of `to`, from [A B]. */
static void load_rows(const block *to, const linear_system *s, size_t first, const real *scales)
{
    const size_t n = s->a->cols;
    if (to->rows > 0) {
        load_scaled(to->at, to->ld, s->a, first, to->rows, scales);
        load_scaled(entry(*to, 0, n), to->ld, s->b, first, to->rows, scales + n);
    }
}

/* Copies a result out, column after column. */
static void deliver(real *to, block from)
{
    for (size_t j = 0; to && j < from.cols; j++) {
        copy_times(contiguous(to + j * from.rows, from.rows), column(from, 0, j), 1);
    }
}

/* Loads a matrix in one unit, which it sets. False, with nothing loaded, if it is not finite. */
static bool load_matrix(const block *to, const matrix *a, int *unit)
{
    const real most = largest_input(a);
    *unit = exponent_of(most);
    for (size_t j = 0; is_finite(most) && j < a->cols; j++) {
        copy_scaled(column(*to, 0, j), input_column(a, j), -*unit);
    }
    return is_finite(most);
}

INLINE matrix as_input(block a)
{
    return (matrix){a.at, a.rows, a.cols, 1, a.ld};
}

#endif
