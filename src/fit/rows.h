/* Loading a regression from rows that are all at hand: scale and centre each column, weight each
 * row, and fold. */
#ifndef ORTHOFIT_FIT_ROWS_H
#define ORTHOFIT_FIT_ROWS_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/tile.h"
#include "../core/input.h"
#include "../core/weights.h"
#include "../triangle/fold.h"

/* The rows [1 A B]. The column of ones is there if there are offsets. */
typedef struct {
    const linear_system *s;
    size_t cols;
    weighting weights;
    real *scales;  /* [cols] the power of two that brings each column near 1 */
    real *units;   /* [cols] the exponent that it takes out */
    real *offsets; /* [cols] in the caller's units; or null */
} fit_rows;

/* Takes 3 cols, and returns the rest of the workspace. */
static real *lay_out_rows(fit_rows *rows, const linear_system *s, const real *weights,
                          bool intercept, real *work)
{
    rows->s = s;
    rows->cols = intercept + s->a->cols + s->b->cols;
    weigh_rows(&rows->weights, weights, s->a->rows);
    rows->scales = take(&work, rows->cols);
    rows->units = take(&work, rows->cols);
    rows->offsets = intercept ? work : NULL;
    return work + rows->cols;
}

/* Sets the scales, units and offsets. False if a row that has weight is not finite. */
static bool measure_rows(const fit_rows *rows)
{
    const size_t ones = rows->offsets != NULL;
    for (size_t j = ones; j < rows->cols; j++) {
        const vector_view x = system_column(rows->s, j - ones);
        const real most = largest_with_weight(x, rows->weights.at);
        if (!is_finite(most)) {
            return false;
        }
        rows->scales[j] = scaling_factor(most);
        rows->units[j] = (real)scaling_unit(most);
        if (ones) {
            rows->offsets[j] = weighted_mean(x, rows->scales[j], &rows->weights);
        }
    }
    if (ones) {
        rows->units[0] = rows->offsets[0] = 0;
    }
    return true;
}

/* Writes root times row i of a matrix that stands from column `first` on, scaled and centred. Each
 * element goes `step` beyond the last. Returns the place of the next. */
static real *write_row(real *to, size_t step, const fit_rows *rows, const matrix *a, size_t i,
                       size_t first, real root)
{
    for (size_t j = 0; j < a->cols; j++, to += step) {
        const real scale = rows->scales[first + j];
        const real centre = rows->offsets ? scale * rows->offsets[first + j] : 0;
        *to = root * (scale * input_element(a, i, j) - centre);
    }
    return to;
}

/* Folds the rows into a triangle at the start of `work`, with their weights times weights.scale. A
 * weight is kept from underflow, so that a column which only such rows fill does not look empty. */
static void fold_fit_rows(folding *f, const fit_rows *rows, real *work, size_t room)
{
    const linear_system *const s = rows->s;
    const weighting *const w = &rows->weights;
    const size_t ones = rows->offsets != NULL;
    f->r.order = f->reduced = rows->cols;
    f->keeps_norms = false;
    start_folding(f, w->count, work, room);
    for (size_t i = 0; i < s->a->rows; i++) {
        if (!w->at || w->at[i] > 0) {
            const real root = w->at ? REAL_SQRT(larger(w->scale * w->at[i], SMALLEST_NORMAL)) : 1;
            const size_t step = tile_height(f->tile.rows);
            real *to = next_tile_row(f);
            *to = root;
            to = write_row(to + ones * step, step, rows, s->a, i, ones, root);
            write_row(to, step, rows, s->b, i, ones + s->a->cols, root);
        }
    }
    finish_folding(f);
}

#endif
