/* Reading the caller's matrices, in any layout, and writing results back. */
#ifndef ORTHOFIT_CORE_INPUT_H
#define ORTHOFIT_CORE_INPUT_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "scale.h"
#include "orthofit.h"

typedef API(matrix) matrix;

/* A problem as it reaches a solver: from the caller, or condensed by a stream. */
typedef struct {
    const matrix *a, *b;
    real rows; /* how many measurements it stands for */
    int unit;  /* the caller's numbers are these times 2^unit */
} linear_system;

/* Takes no more than ORTHOFIT_GRID_(rows, cols). The tuned kernels work towards the end of a
 * column, so it is the ends that are aligned. */
static inline block take_block(real **work, size_t rows, size_t cols)
{
    const size_t unit = ORTHOFIT_PAD_ > 0 ? LANES : 1;
    const size_t ld = round_up(rows, unit);
    const size_t end = (size_t)((uintptr_t)*work / sizeof(real)) + rows;
    take(work, (unit - end % unit) % unit);
    return (block){take(work, ld * cols), rows, cols, ld};
}

INLINE vector_view input_column(const matrix *a, size_t j)
{
    return read_only(a->rows > 0 ? a->data + j * a->col_step : NULL, a->rows, a->row_step);
}

/* Column j of [A B]. */
static inline vector_view system_column(const linear_system *s, size_t j)
{
    return j < s->a->cols ? input_column(s->a, j) : input_column(s->b, j - s->a->cols);
}

/* Column after column, with no gaps. */
INLINE bool is_packed_by_columns(const matrix *a)
{
    return a->row_step == 1 && a->col_step == a->rows;
}

/* As largest_bits, over a whole matrix. */
static real_bits largest_input(const matrix *a)
{
    if (SHORTCUTS && (is_packed_by_columns(a) || (a->col_step == 1 && a->row_step == a->cols))) {
        return largest_bits(read_only(a->data, a->rows * a->cols, 1));
    }
    real_bits most = 0;
    for (size_t j = 0; j < a->cols; j++) {
        most = larger_bits(most, largest_bits(input_column(a, j)));
    }
    return most;
}

/* Fills the leading columns of `to` with a / 2^unit. */
INLINE void load_input(block to, const matrix *a, int unit)
{
    if (SHORTCUTS && is_packed_by_columns(a) && to.ld == a->rows) {
        copy_scaled(contiguous(to.at, a->rows * a->cols), read_only(a->data, a->rows * a->cols, 1),
                    -unit);
        return;
    }
    for (size_t j = 0; j < a->cols; j++) {
        copy_scaled(column(to, 0, j), input_column(a, j), -unit);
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

static inline matrix as_input(block a)
{
    return (matrix){a.at, a.rows, a.cols, 1, a.ld};
}

#endif
