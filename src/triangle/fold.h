/* Folding rows into a triangle: R becomes the triangular factor of [R; tile], by one Householder
 * reflector for each column. R then has the solutions, rank and singular values of all the rows
 * that it took, in memory that does not depend on their number.
 *
 * The diagonal stays positive, and each element changes by an increment (see tile_reflector). The
 * increments shrink as rows accumulate, so their own rounding errors fade, and only adding them
 * loses digits. Over many tiles, a second word for each element keeps that loss. */
#ifndef ORTHOFIT_TRIANGLE_FOLD_H
#define ORTHOFIT_TRIANGLE_FOLD_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../kernel/tile.h"
#include "../core/input.h"
#include "packed.h"
#include "orthofit.h"

typedef struct {
    triangle r;
    size_t reduced;   /* the leading columns, which get a row of R each */
    bool keeps_norms; /* of what remains of the other columns, side by side in one more row */
    size_t low;       /* how far beyond each element its second word lies, or 0 */
    bool pivots_rows; /* for rows of very different weight */
    block tile;
    size_t filled; /* rows of the tile, when they are written one at a time */
} folding;

/* Row pivoting (Powell and Reid, 1969). A heavy row that stayed in the tile would leave rounding
 * errors there that are larger than the light rows, so it changes places with the row of R. */
static void pivot_rows(const folding *f, real *head, real *x, size_t cols)
{
    const size_t rows = tile_height(f->tile.rows);
    const real most = largest_magnitude(contiguous(x, rows));
    if (most > *head) {
        AS_WRITTEN
        for (const real *const last = x + rows - 1; x != last && REAL_ABS(*x) < most;) {
            x++;
        }
        exchange_rows(head, f->low, x, rows, cols);
    }
}

static bool is_zero(const real *x, size_t len)
{
    AS_WRITTEN
    while (*x++ == 0) {
        if (--len == 0) {
            return true;
        }
    }
    return false;
}

/* Folds the tile in, and destroys it. */
INLINE void fold_tile_with(const folding *f, bool pivots_rows)
{
    const size_t rows = tile_height(f->tile.rows);
    real *head = f->r.at;
    real *x = f->tile.at;
    size_t left = f->r.order; /* the columns from x on */
    const size_t carried = left - f->reduced;
    /* Leading columns of zeros change nothing, and rows that regularize are full of them. */
    for (; left > carried && is_zero(x, rows); x += rows) {
        head += left--;
    }
#if TUNED
    if (!pivots_rows) { /* pivoting must see each column brought up to date */
        for (; left >= PANEL + max_size(carried, 1); left -= PANEL, x += PANEL * rows) {
            fold_panel(head, f->low, x, rows, left - PANEL);
            head += PANEL * left - packed_size(PANEL - 1);
        }
    }
#endif
    for (; left > carried; head += left--, x += rows) {
        if (pivots_rows) {
            pivot_rows(f, head, x, left);
        }
        fold_column(head, f->low, x, rows, left - 1);
    }
    for (; f->keeps_norms && left > 0; left--, x += rows) {
        fold_column(head++, f->low, x, rows, 0);
    }
}

static void fold_tile(const folding *f)
{
    fold_tile_with(f, f->pivots_rows);
}

/* For callers that never pivot, and so need not link that. */
static void fold_even_tile(const folding *f)
{
    fold_tile_with(f, false);
}

/* A tile for m rows, in `room` elements. */
INLINE block take_tile(real *work, size_t room, size_t m, size_t cols)
{
#if VECTOR_BYTES /* as few tiles as fit, of about equal height */
    const size_t most = cols > 0 ? (room - (LARGE_MACHINE ? LANES : 0)) / cols : TILE_STEP;
    const size_t tallest = min_size(most / TILE_STEP * TILE_STEP, TALLEST_TILE);
    const size_t height = m <= tallest ? max_size(m, 1) : (m - 1) / ((m - 1) / tallest + 1) + 1;
    return take_block(&work, round_up(height, TILE_STEP), cols);
#else
    (void)room;
    (void)m;
    return (block){work, TALLEST_TILE, cols, TALLEST_TILE};
#endif
}

/* The most rows that a workspace holds when they fold to a triangle with `order` rows. It leaves
 * room for both words of the triangle, and a tile. */
INLINE size_t most_rows_held(size_t order)
{
#if LARGE_MACHINE
    return ORTHOFIT_MOST_ROWS_(order);
#else
    return ORTHOFIT_FEWEST_ROWS_(order);
#endif
}

/* Without the second word, errors grow with the root of the number of tiles: to a few eps here. */
#define MOST_TILES_IN_ONE_WORD 128

/* The size of the rows of R, and of the row of norms. */
INLINE size_t folded_size(const folding *f)
{
    return (f->reduced + 1) * f->r.order - packed_size(f->reduced);
}

/* Sets up an empty triangle and a tile for m rows, in `room` elements. f->r.order and f->reduced
 * are set already. */
static void start_folding(folding *f, size_t m, real *work, size_t room)
{
    const size_t cols = f->r.order;
    const size_t size = folded_size(f);
    const bool has_room = m > most_rows_held(f->reduced + 1);
    f->low = has_room && m > MOST_TILES_IN_ONE_WORD * USUAL_TILE ? size : 0;
    f->r.at = take(&work, size + f->low);
    fill_zero(contiguous(f->r.at, size + f->low));
    f->tile = take_tile(work, room - size - f->low, m, cols);
    f->filled = 0;
}

/* As load_scaled, for 8 rows that fill a tile. */
OUTLINE void load_eight_rows(real *to, const matrix *a, size_t first, const real *scales)
{
    const size_t row_step = a->row_step;
    const size_t col_step = a->col_step;
    const real *const end = scales + a->cols;
    AS_WRITTEN
    for (size_t at = first * row_step; scales != end; at += col_step, to += 8) {
        gather_eight(to, a->data + at, row_step, *scales++);
    }
}

/* Loads the tile from row `first` of [A B] on. Beyond the last row it gets zeros. */
static void load_tile(const block *tile, const linear_system *s, size_t first, const real *scales)
{
    const size_t rows = tile_height(tile->rows);
    const size_t left = s->a->rows - first;
    if (UNROLLS && TALLEST_TILE == 8 && left >= 8) {
        const size_t n = s->a->cols;
        load_eight_rows(tile->at, s->a, first, scales);
        load_eight_rows(tile->at + 8 * n, s->b, first, scales + n);
        return;
    }
    const block filled = leading(*tile, min_size(left, rows), tile->cols);
    if (left < rows) {
        fill_zero(contiguous(tile->at, rows * tile->cols));
    }
    load_rows(&filled, s, first, scales);
}

/* Folds in all of [A B], with column j times scales[j]. */
static void fold_rows(const folding *f, const linear_system *s, const real *scales)
{
    for (size_t first = 0; first < s->a->rows; first += tile_height(f->tile.rows)) {
        load_tile(&f->tile, s, first, scales);
        fold_tile(f);
    }
}

/* The same into a new triangle, at the start of `work`. */
static void fold_system(folding *f, const linear_system *s, const real *scales, real *work,
                        size_t room)
{
    start_folding(f, s->a->rows, work, room);
    fold_rows(f, s, scales);
}

/* For rows that are made one at a time: where to write the next. Its elements are a tile's height
 * apart. A full tile is folded first. */
static real *next_tile_row(folding *f)
{
    if (f->filled == tile_height(f->tile.rows)) {
        fold_even_tile(f);
        f->filled = 0;
    }
    return f->tile.at + f->filled++;
}

/* Folds the rows that are still in the tile. */
static void finish_folding(folding *f)
{
    for (; f->filled < tile_height(f->tile.rows); f->filled++) {
        fill_zero(row(f->tile, f->filled, 0));
    }
    fold_even_tile(f);
}

#endif
