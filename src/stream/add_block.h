/* Taking a block of rows into a stream. Rows of equal weight are folded in by tiles, as the batch
 * solver does. Others go one at a time, by rotations, which take heavy rows in any order. */
#ifndef ORTHOFIT_STREAM_ADD_BLOCK_H
#define ORTHOFIT_STREAM_ADD_BLOCK_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/scaled.h"
#include "add_row.h"
#include "state.h"
#include "orthofit.h"

/* Fewer rows than this are cheaper by rotations. */
#define FEWEST_ROWS_TO_FOLD 4

/* A stream has no workspace. One of many columns has room for a tile in its spare triangle, and
 * this much stack serves any other. */
#if LARGE_MACHINE
#define STACK_TILE 2048
#else
#define STACK_TILE 112
#endif

/* Adds each row, which must be finite if it has weight. */
static void rotate_rows_in(stream *s, const linear_system *rows, const real *weights)
{
    real *const x = new_row_of(s);
    for (size_t i = 0; i < rows->a->rows; i++) {
        if (!weights || weights[i] > 0) {
            for (size_t j = 0; j < stream_order(s); j++) {
                x[j] = system_element(rows, i, j);
            }
            add_row_carefully(s, x, x + s->n, weights ? weights[i] : 1, s->faded_ != 0);
        }
    }
}

/* Suits the units to a block, and replaces the scale of each of its columns by the factor that
 * takes it to its unit. False if one would not be a normal number. */
static bool rescale_for_block(const stream *s, const linear_system *rows, real *scales)
{
    const scaled_triangle t = rows_of(s);
    const real root = root_of_weight(s, 1);
    for (size_t j = 0; j < t.r.order; j++) {
        const int size = unit_of_scale(scales[j]);
        if (size > -EXPONENT_BIAS || largest_magnitude(system_column(rows, j)) > 0) {
            rescale_column(&t, j, size + exponent_of(root));
            scales[j] = scaled(root, -unit_of(s, j));
        }
        if (!is_finite(scales[j]) || scales[j] < SMALLEST_NORMAL) {
            return false;
        }
    }
    return true;
}

/* For finite rows with their scales, which are destroyed. False, with no row added, if they must go
 * by rotations after all. */
OUTLINE bool fold_block(stream *s, const linear_system *rows, real *scales)
{
    real on_stack[STACK_TILE];
    const size_t m = rows->a->rows;
    const size_t cols = stream_order(s);
    const size_t spare = packed_size(cols) + 1;
    const size_t room = max_size(spare, STACK_TILE);
    folding f = {.r = triangle_of(s), .reduced = cols};
    f.pivots_rows = is_light_row(rows->a, 0, scales) || is_light_row(rows->a, m - 1, scales);
    prepare_for_rows(s, 1);
    if (s->tracks_errors_ || room < TILE_STEP * cols || !rescale_for_block(s, rows, scales)) {
        return false;
    }
    count_rows(s, (real)m);
    f.tile = take_tile(spare > STACK_TILE ? spare_of(s) : on_stack, room, m, cols);
    f.low = s->rows_[0] > MOST_TILES_IN_ONE_WORD * smaller((real)m, 8) ? packed_size(cols) : 0;
    fold_rows(&f, rows, scales);
    return true;
}

/* Whether every row that has weight is finite. */
static bool are_finite_rows(const linear_system *rows, const real *weights)
{
    for (size_t i = 0; i < rows->a->rows; i++) {
        for (size_t j = 0; (!weights || weights[i] > 0) && j < rows->a->cols + rows->b->cols; j++) {
            if (!is_finite(system_element(rows, i, j))) {
                return false;
            }
        }
    }
    return true;
}

/* All of the rows or none. For a stream with a column. */
static orthofit_status add_rows(stream *s, const linear_system *rows, const real *weights)
{
    const vector_view scales = contiguous(new_row_of(s), stream_order(s));
    const bool is_folded = HAS_FAST_PATHS && !weights && rows->a->rows >= FEWEST_ROWS_TO_FOLD &&
                           choose_system_scales(rows, scales.at) && fold_block(s, rows, scales.at);
    fill_zero(scales);
    refresh_scales(s);
    if (!is_folded) {
        if (!are_finite_rows(rows, weights)) {
            return ORTHOFIT_NOT_FINITE;
        }
        rotate_rows_in(s, rows, weights);
    }
    return ORTHOFIT_OK;
}

#endif
