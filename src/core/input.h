/* Reading the caller's matrices, in any layout, and writing results back. */
#ifndef ORTHOFIT_CORE_INPUT_H
#define ORTHOFIT_CORE_INPUT_H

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

/* The part of ORTHOFIT_GRID_(rows, cols) that this build uses. */
static size_t grid_room(size_t rows, size_t cols)
{
    return LARGE_MACHINE ? ORTHOFIT_GRID_(rows, cols) : rows * cols;
}

/* Takes no more than ORTHOFIT_GRID_(rows, cols). The tuned kernels work towards the end of a
 * column, so it is the ends that are aligned. */
static block take_block(real **work, size_t rows, size_t cols)
{
    const size_t ld = LARGE_MACHINE ? round_up(rows, LANES) : rows;
    if (LARGE_MACHINE) {
        const size_t end = (size_t)((uintptr_t)*work / sizeof(real)) + rows;
        take(work, (LANES - end % LANES) % LANES);
    }
    return (block){take(work, ld * cols), rows, cols, ld};
}

static vector_view input_column(const matrix *a, size_t j)
{
    return read_only(a->rows > 0 ? a->data + j * a->col_step : NULL, a->rows, a->row_step);
}

/* Column j of [A B]. */
static vector_view system_column(const linear_system *s, size_t j)
{
    return j < s->a->cols ? input_column(s->a, j) : input_column(s->b, j - s->a->cols);
}

/* The bits of a magnitude with the exponent of the largest in the matrix: at least INFINITY_BITS if
 * any element is not finite. It reads along the rows if they are contiguous, and all at once if
 * they leave no gaps. */
static real_bits largest_input(const matrix *a)
{
    const bool by_rows = a->col_step == 1 && a->cols > 1;
    const size_t step = by_rows ? 1 : a->row_step;
    const size_t next = by_rows ? a->row_step : a->col_step;
    size_t len = by_rows ? a->cols : a->rows;
    size_t count = by_rows ? a->rows : a->cols;
    real_bits most = 0;
    if (step == 1 && next == len && count > 0) {
        len *= count;
        count = 1;
    }
    for (size_t k = 0; k < count && len > 0; k++) {
        const real *const x = a->data + k * next;
        most = larger_bits(most, step == 1 ? largest_exponent(x, len)
                                           : largest_bits(read_only(x, len, step)));
    }
    return most;
}

/* The same for one column. */
static real_bits largest_in_column(const matrix *a, size_t j)
{
    const vector_view x = input_column(a, j);
    return largest_input(&(matrix){x.at, x.len, 1, x.step, 0});
}

/* Whether row i lies more than 2^binades below the magnitude `most`. */
static bool is_row_lighter(const matrix *a, size_t i, real_bits most, unsigned binades)
{
    const real *const first = a->cols > 0 ? a->data + i * a->row_step : NULL;
    return (largest_bits(read_only(first, a->cols, a->col_step)) >> FRACTION_BITS) + binades <
           most >> FRACTION_BITS;
}

/* Fills the leading columns of `to` with a / 2^unit. */
static void load_input(block to, const matrix *a, int unit)
{
    for (size_t j = 0; j < a->cols; j++) {
        copy_scaled(column(to, 0, j), input_column(a, j), -unit);
    }
}

/* Fills `count` rows of columns that lie ld apart, from row `first` of a matrix on, and with column
 * j times scales[j]. count > 0. */
static void load_scaled(real *to, size_t ld, const matrix *a, size_t first, size_t count,
                        const real *scales)
{
    const size_t row_step = a->row_step;
    const size_t col_step = a->col_step;
    const real *const end = scales + a->cols;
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

/* Scales one vector by itself. False if it is not finite. */
static bool load_vector(vector_view to, vector_view from, int *unit)
{
    const real_bits most = largest_bits(from);
    *unit = exponent_of(most);
    copy_scaled(to, from, -*unit);
    return most < INFINITY_BITS;
}

/* Copies a result out, column after column. */
static void deliver(real *to, block from)
{
    for (size_t j = 0; to && j < from.cols; j++) {
        copy_times(contiguous(to + j * from.rows, from.rows), column(from, 0, j), 1);
    }
}

/* False if the input is not finite. */
static bool load_matrix(block to, const matrix *a, int *unit)
{
    const real_bits most = largest_input(a);
    *unit = exponent_of(most);
    load_input(to, a, *unit);
    return most < INFINITY_BITS;
}

static matrix as_input(block a)
{
    return (matrix){a.at, a.rows, a.cols, 1, a.ld};
}

#endif
