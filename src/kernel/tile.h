/* The kernels that fold a tile of rows into a triangle R. A tile is column-major with no gaps, and
 * R is packed row after row. `low` is how far beyond each element of R its rounding error is kept,
 * or 0 if it is not. */
#ifndef ORTHOFIT_KERNEL_TILE_H
#define ORTHOFIT_KERNEL_TILE_H

#include "../base/real.h"
#include "../base/view.h"
#include "kernels.h"
#include "select.h"
#include "tile_scalar.h"
#if VECTOR_BYTES
#include "tile_vector.h"
#endif

/* A height that the compiler can see to be constant, where it is. */
INLINE size_t tile_height(size_t rows)
{
#if VECTOR_BYTES
    return rows;
#else
    (void)rows;
    return TALLEST_TILE;
#endif
}

/* to = factor * from, for a contiguous `to` that is mostly a column of a tile. */
INLINE void gather(real *to, const real *from, size_t step, size_t count, real factor)
{
#if VECTOR_BYTES
    if (step != 1 && count >= 8) {
        const size_t last = count - 8; /* the last eight may overlap those before */
        for (size_t i = 0; i < last; i += 8) {
            gather_eight(to + i, from + i * step, step, factor);
        }
        gather_eight(to + last, from + last * step, step, factor);
        return;
    }
#endif
    copy_times(contiguous(to, count), read_only(from, count, step), factor);
}

/* Reflects the first column of `tile` into *head, and applies that reflector to the `count` columns
 * after it and to their elements of R, which follow `head`. */
INLINE void fold_column(real *head, size_t low, real *tile, size_t rows, size_t count)
{
#if VECTOR_BYTES
    vector_fold_column(head, low, tile, rows, count);
#else
    (void)rows;
    scalar_fold_column(head, low, tile, count);
#endif
}

/* The same for PANEL columns in turn, and all of the `count` columns after those. count > 0. */
INLINE void fold_panel(real *head, size_t low, real *tile, size_t rows, size_t count)
{
#if VECTOR_BYTES
    vector_fold_panel(head, low, tile, rows, count);
#else
    (void)rows;
    scalar_fold_pair(head, low, tile, count);
#endif
}

#endif
