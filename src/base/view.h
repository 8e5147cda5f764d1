/* Views of memory that someone else owns. */
#ifndef ORTHOFIT_BASE_VIEW_H
#define ORTHOFIT_BASE_VIEW_H

#include "compiler.h"
#include "real.h"

/* Element i is at[i * step]. */
typedef struct {
    real *at;
    size_t len, step;
} vector_view;

/* Column-major: a column is contiguous, and the next begins ld elements later. */
typedef struct {
    real *at;
    size_t rows, cols, ld;
} block;

/* The reflector H = I - tau [1; v] [1; v]'. */
typedef struct {
    vector_view v;
    real tau;
} reflector;

/* The plane rotation [c s; -s c]. */
typedef struct {
    real c, s;
} rotation;

INLINE vector_view contiguous(real *at, size_t len)
{
    return (vector_view){at, len, 1};
}

OPERATION real *entry(block a, size_t i, size_t j)
{
    return a.at + i + j * a.ld;
}

/* Column j, from row `first` down. */
INLINE vector_view column(block a, size_t first, size_t j)
{
    return contiguous(entry(a, first, j), a.rows - first);
}

/* Row i, from column `first` to the right. */
INLINE vector_view row(block a, size_t i, size_t first)
{
    return (vector_view){entry(a, i, first), a.cols - first, a.ld};
}

/* Everything from element (i, j) down and to the right. */
INLINE block trailing(block a, size_t i, size_t j)
{
    return (block){entry(a, i, j), a.rows - i, a.cols - j, a.ld};
}

INLINE block leading(block a, size_t rows, size_t cols)
{
    return (block){a.at, rows, cols, a.ld};
}

/* A view of constant data. One view type serves both reading and writing, so the const is dropped
 * here, and the caller must only read through the result. */
INLINE vector_view read_only(const real *at, size_t len, size_t step)
{
    const union {
        const real *input;
        real *shared;
    } pointer = {at};
    return (vector_view){pointer.shared, len, step};
}

#endif
