/* Taking a block of rows into a stream. Rows of equal weight are folded in by tiles, as the batch
 * solver does. Others go one at a time, by rotations, which take heavy rows in any order. */
#ifndef ORTHOFIT_STREAM_ADD_BLOCK_H
#define ORTHOFIT_STREAM_ADD_BLOCK_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "add_row.h"
#include "errors.h"
#include "state.h"
#include "orthofit.h"

/* Rows [1 A B] less an offset for each column. The column of ones and the offsets are optional. */
typedef struct {
    linear_system s;
    size_t ones;         /* 1 if the column is there, or else 0 */
    const real *offsets; /* for each column, that of the ones included; or null */
    const real *weights; /* or null */
} row_block;

/* Fewer rows than this are cheaper by rotations. */
#define FEWEST_ROWS_TO_FOLD 4

/* A stream of many columns has room for a tile in its spare memory. This much serves any other.
 * A spare of more than 22 has room for a row beyond the running errors. */
#define STACK_TILE (LARGE_MACHINE ? 2048 : TILE_STEP > 8 ? 480 : STREAMS_FOLD ? 112 : 22)

static real block_element(const row_block *b, size_t i, size_t j)
{
    if (j < b->ones) {
        return 1;
    }
    const vector_view given = system_column(&b->s, j - b->ones);
    return given.at[i * given.step];
}

/* For finite rows and weights that are not negative. `buffer` holds a row. False if taking out an
 * offset overflows. */
static bool rotate_rows_in(stream *s, const row_block *b, real *buffer)
{
    const vector_view x = contiguous(buffer, stream_order(s));
    for (size_t i = 0; i < b->s.a->rows; i++) {
        const real weight = b->weights ? b->weights[i] : 1;
        if (weight > 0) {
            for (size_t j = 0; j < x.len; j++) {
                x.at[j] = block_element(b, i, j) - (b->offsets ? b->offsets[j] : 0);
            }
            if (!all_finite(x)) {
                return false;
            }
            add_row(s, x.at, x.at + s->n, weight);
        }
    }
    return true;
}

/* The largest magnitude in each column or its offset, to within its exponent. False if one is not
 * finite. */
static bool measure_block(const row_block *b, size_t cols, real *sizes)
{
    for (size_t j = 0; j < cols; j++) {
        const real_bits most =
            j < b->ones ? bits_of(1) : largest_exponent_in(system_column(&b->s, j - b->ones));
        if (most >= INFINITY_BITS) {
            return false;
        }
        sizes[j] = from_bits(b->offsets ? larger_bits(most, magnitude_bits(b->offsets[j])) : most);
    }
    return true;
}

/* Whether row i is 64 times lighter than the largest elements, in every column that has any. */
static bool is_light_row(const row_block *b, size_t i, size_t cols, const real *sizes)
{
    for (size_t j = 0; j < cols; j++) {
        const real_bits own = magnitude_bits(block_element(b, i, j));
        if (sizes[j] > 0 && (own >> FRACTION_BITS) + 6 >= bits_of(sizes[j]) >> FRACTION_BITS) {
            return false;
        }
    }
    return true;
}

/* Suits the units to a block, and turns the size of each column into the factor that takes it to
 * its unit: a power of two, unless the stream forgets. False if one would not be a normal number.
 */
static bool fit_units_to_block(const stream *s, real *sizes)
{
    const real root = root_of_weight(s, 1);
    const int reach = EXPONENT_BIAS - 1;
    bool is_normal = true;
    for (size_t j = 0; j < stream_order(s); j++) {
        if (sizes[j] > 0) {
            const int size = exponent_of(bits_of(sizes[j])) + exponent_of(bits_of(root));
            const int unit = fit_unit(s, j,
                                      size > reach       ? reach
                                      : size < 4 - reach ? 4 - reach
                                                         : size);
            is_normal = is_normal && unit <= reach && unit >= 4 - reach;
            sizes[j] = scaled(root, -unit);
        }
    }
    return is_normal;
}

/* Adds the ones to a loaded tile, and takes out the offsets. */
static void centre_tile(block tile, const row_block *b, const real *scales)
{
    for (size_t j = 0; j < tile.cols; j++) {
        const real shift = scales[j] * (j < b->ones ? 1 : -b->offsets[j]);
        for (real *x = entry(tile, 0, j); x != entry(tile, tile.rows, j); x++) {
            *x = j < b->ones ? shift : *x + shift;
        }
    }
}

/* `sizes` is from measure_block, and is destroyed. The tile has `room` elements. False, with no row
 * added, if the block must go by rotations after all. */
static bool fold_block(stream *s, const row_block *b, real *sizes, real *tile, size_t room)
{
    const size_t m = b->s.a->rows;
    const size_t cols = stream_order(s);
    folding f = {.r = triangle_of(s), .reduced = cols};
    f.pivots_rows = is_light_row(b, 0, s->n, sizes) || is_light_row(b, m - 1, s->n, sizes);
    f.tile = take_tile(tile, room, m, cols);
    if (s->faded_) {
        apply_fading(s);
    }
    note_weight(s, 1);
    if (s->tracks_errors_ || !fit_units_to_block(s, sizes)) {
        return false;
    }
    count_rows(s, (real)m);
    f.low = s->rows_[0] > MOST_TILES_IN_ONE_WORD * (real)min_size(m, 8) ? packed_size(cols) : 0;
    const block without_ones = trailing(f.tile, 0, b->ones);
    for (size_t first = 0; first < m; first += f.tile.rows) {
        if (b->ones) {
            fill_zero(column(f.tile, 0, 0));
        }
        load_tile(&without_ones, &b->s, first, sizes + b->ones);
        if (b->offsets) {
            centre_tile(leading(f.tile, min_size(m - first, f.tile.rows), cols), b, sizes);
        }
        fold_tile(&f);
    }
    return true;
}

/* All of the rows or none, unless taking out an offset overflows. For a stream with a column. */
static orthofit_status add_block(stream *s, const row_block *b, real *tile, size_t room)
{
    const vector_view sizes = contiguous(new_row_of(s), stream_order(s));
    const bool is_finite_block = measure_block(b, sizes.len, sizes.at);
    const bool may_fold = STREAMS_FOLD && is_finite_block && !b->weights &&
                          b->s.a->rows >= FEWEST_ROWS_TO_FOLD && room >= TILE_STEP * sizes.len;
    const bool is_folded = may_fold && fold_block(s, b, sizes.at, tile, room);
    fill_zero(sizes);
    if (!is_finite_block) {
        return ORTHOFIT_NOT_FINITE;
    }
    /* The end of the tile is clear of what tracking may come to use. */
    return is_folded || rotate_rows_in(s, b, tile + room - sizes.len) ? ORTHOFIT_OK
                                                                      : ORTHOFIT_OVERFLOW;
}

/* A stream has no workspace, so the tile is on the stack or in its spare memory. */
static orthofit_status add_rows(stream *s, const row_block *b)
{
    real tile[STACK_TILE];
    const size_t spare = packed_size(stream_order(s)) + 1;
    return spare > STACK_TILE ? add_block(s, b, spare_of(s), spare)
                              : add_block(s, b, tile, STACK_TILE);
}

#endif
