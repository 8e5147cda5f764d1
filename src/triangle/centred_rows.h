/* Folding measured rows that are all at hand: scale and centre each column, weight each
 * row, and fold. */
#ifndef ORTHOFIT_TRIANGLE_CENTRED_ROWS_H
#define ORTHOFIT_TRIANGLE_CENTRED_ROWS_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/product.h"
#include "../kernel/tile.h"
#include "../core/input.h"
#include "../core/weights.h"
#include "fold.h"
#include "packed.h"

/* The rows [1 A B], or [A B]. */
typedef struct {
    const linear_system *s;
    size_t ones; /* 1 if that column is there, or else 0 */
    size_t cols;
    weighting weights;
    unit_array units; /* [cols] */
    real *offsets;    /* [cols] taken out before the units: 0 without an intercept */
} centred_rows;

/* Takes 2 cols, and returns the rest of the workspace. */
static real *lay_out_rows(centred_rows *rows, const linear_system *s, bool intercept, real *work)
{
    rows->s = s;
    rows->ones = intercept;
    rows->cols = intercept + s->a->cols + s->b->cols;
    rows->units.at = take(&work, rows->cols);
    rows->offsets = take(&work, rows->cols);
    return work;
}

/* Sets the units and offsets. False if a row that has weight is not finite. */
static bool measure_rows(const centred_rows *rows)
{
    for (size_t j = 0; j < rows->cols; j++) {
        real size = 1;
        real mean = 0;
        if (j >= rows->ones) {
            size = measure_column(system_column(rows->s, j - rows->ones), &rows->weights, &mean);
        }
        if (!is_finite(size)) {
            return false;
        }
        set_unit(rows->units, j, scaling_unit(size));
        rows->offsets[j] = rows->ones ? mean : 0;
    }
    return true;
}

/* Loads the tile from row `first` on, with zeros for rows that have no weight or do not exist. The
 * roots of the weights are its column of ones, or else wait in the column that is filled last. */
static void load_centred_tile(const block *tile, const centred_rows *rows, size_t first)
{
    const size_t height = tile_height(tile->rows);
    real *const roots = tile->at + (rows->ones ? 0 : rows->cols - 1) * height;
    real *to = tile->at + rows->ones * height;
    for (size_t i = 0; i < height; i++) {
        const real weight =
            first + i < rows->s->a->rows ? weight_of_row(&rows->weights, first + i) : 0;
        roots[i] = REAL_SQRT(rows->weights.scale * weight);
    }
    for (size_t j = rows->ones; j < rows->cols; j++) {
        const vector_view x = system_column(rows->s, j - rows->ones);
        const real factor = power_of_two(-unit_at(rows->units, j));
        const real centre = factor * rows->offsets[j];
        const real *root = roots;
        size_t at = first * x.step;
        do {
            *to++ = *root > 0 ? times(*root, times(factor, x.at[at]) - centre) : 0;
            at += x.step;
        } while (++root != roots + height);
    }
}

/* Folds the rows, with weights times weights.scale, into a triangle at the start of `work`. */
static triangle fold_centred_rows(const centred_rows *rows, real *work, size_t room)
{
    const size_t m = rows->s->a->rows;
    folding f;
    f.r.order = f.reduced = rows->cols;
    f.keeps_norms = false;
    start_folding(&f, m, work, room);
    for (size_t first = 0; first < m; first += tile_height(f.tile.rows)) {
        load_centred_tile(&f.tile, rows, first);
        fold_even_tile(&f);
    }
    return f.r;
}

#endif
