/* The checks of arguments that the native fronts share. */
#ifndef ORTHOFIT_API_ARGUMENTS_H
#define ORTHOFIT_API_ARGUMENTS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../core/input.h"
#include "orthofit.h"

#include <limits.h>

matrix API(row_major)(const real *data, size_t rows, size_t cols)
{
    return (matrix){data, rows, cols, cols, 1};
}

matrix API(col_major)(const real *data, size_t rows, size_t cols)
{
    return (matrix){data, rows, cols, 1, rows};
}

INLINE bool is_readable(const matrix *a)
{
    return a->data || a->rows == 0 || a->cols == 0;
}

INLINE bool is_system(const matrix *a, const matrix *b, const real *x)
{
    return is_readable(a) && is_readable(b) && (b->rows == a->rows || b->cols == 0) &&
           (x || a->cols == 0 || b->cols == 0);
}

INLINE bool is_one_sided(const matrix *a, const matrix *b)
{
    return is_readable(a) && is_readable(b) && b->rows == a->rows && b->cols == 1;
}

/* Whether the workspace macros can be trusted not to wrap. Beyond these sizes the answer is the
 * same as if they had not: no such workspace fits in memory. Columns are numbered by ints. */
INLINE bool is_countable(size_t m, size_t n, size_t nrhs)
{
    const size_t cols = n + nrhs;
    return (m | n | nrhs) <= SIZE_MAX / 16 && n <= INT_MAX &&
           max_size(m, min_size(n, nrhs)) + 32 <= SIZE_MAX / 8 / (cols + 1);
}

/* For the functions that fold their rows, of which there may be any number. */
static bool is_countable_folded(size_t m, size_t order, size_t n, size_t nrhs)
{
    return is_countable(min_size(m, ORTHOFIT_MOST_ROWS_(order)), n, nrhs);
}

/* For the functions that also hold square matrices of order n + nrhs. */
static bool is_countable_square(size_t m, size_t n, size_t nrhs)
{
    return is_countable(m, n, nrhs) && is_countable(max_size(m, n + nrhs), n, nrhs);
}

#endif
