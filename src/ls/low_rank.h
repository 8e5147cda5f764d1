/* Large problems of low rank. Folding costs O(m n^2) whatever the rank r, but a pivoted QR stops
 * after O(m n r). So where a sample of the rows has low rank, the rows are taken a workspace at a
 * time, and each pivoted QR leaves r rows that stand for all so far. */
#ifndef ORTHOFIT_LS_LOW_RANK_H
#define ORTHOFIT_LS_LOW_RANK_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/householder.h"
#include "../core/input.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"

#if LARGE_MACHINE

/* With fewer columns there is too little to save. */
#define FEWEST_COLUMNS_TO_SAMPLE 32

/* These choose only the way, and not the answer. A pivoted QR takes 4 m n r operations and folding
 * 2 m n^2, so a rank of n / 4 still saves half, and one of n / 8 is worth the try. Every sixth
 * column leaves the sample wider than it is tall. */
#define MOST_LOW_RANK(n) ((n) / 4)
#define SAMPLED_ROWS(n) ((n) / 8)
#define FIRST_SPACING 6

/* Whether the sampled rows, evenly spaced, are dependent within every `spacing`-th column. */
static bool is_sample_dependent(pivoted_qr trial, const matrix *a, const real *scales,
                                size_t spacing)
{
    const size_t count = SAMPLED_ROWS(a->cols);
    const matrix sample = {a->data, count, a->cols / spacing, a->row_step * (a->rows / (count + 1)),
                           a->col_step * spacing};
    trial.n = sample.cols;
    trial.a = (block){trial.a.at, count, trial.n, count};
    load_scaled(trial.a.at, count, &sample, 0, count, scales);
    factor_with_pins(&trial, NULL);
    return trial.rank < count;
}

/* A few columns are mostly enough to rule it out. */
static bool may_be_of_low_rank(const pivoted_qr *f, const matrix *a, const real *scales)
{
    return is_sample_dependent(*f, a, scales, FIRST_SPACING) &&
           is_sample_dependent(*f, a, scales, 1);
}

/* Whether dropping R22 changes each column by no more than its own rounding errors. */
static bool is_r22_negligible(const pivoted_qr *f)
{
    for (size_t j = f->rank; j < f->n; j++) {
        const vector_view top = contiguous(entry(f->a, 0, j), f->rank);
        const vector_view rest = column(f->a, f->rank, j);
        const real allowed = squared(rounding_level(0, f->n)) * dot(top, top);
        if (allowed < TINY_SQUARE ? largest_magnitude(rest) > 0 : dot(rest, rest) > allowed) {
            return false;
        }
    }
    return true;
}

/* Leaves [R11 R12] in the order of A's columns, and below it one row with the norm of what remains
 * of each column of B. */
static void keep_leading_rows(const pivoted_qr *f)
{
    pivoted_qr kept = *f;
    kept.a.rows = f->rank + 1;
    for (size_t j = 0; j < f->a.cols; j++) {
        *entry(f->a, f->rank, j) = j < f->n ? 0 : norm_in_place(column(f->a, f->rank, j), 0);
    }
    clear_below_diagonal(leading(f->a, f->rank, f->rank));
    for (size_t j = 0; j < f->n; j++) {
        while (pivot_at(f->order, j) != j) {
            swap_columns(&kept, j, pivot_at(f->order, j));
        }
    }
}

/* Loads f->a with rows that stand for all of [A B], with column j times scales[j]. False if the
 * rank turns out not to be low. */
static bool compress_rows(pivoted_qr *f, const linear_system *s, const real *scales)
{
    const size_t room = f->a.rows;
    for (size_t first = 0, held = 0;; held = f->rank + 1) {
        const size_t count = min_size(room - held, s->a->rows - first);
        f->a.rows = held + count;
        const block fresh = trailing(f->a, held, 0);
        load_rows(&fresh, s, first, scales);
        first += count;
        if (first == s->a->rows) {
            return true;
        }
        factor_with_pins(f, NULL);
        if (f->rank > MOST_LOW_RANK(f->n) || !is_r22_negligible(f)) {
            return false;
        }
        keep_leading_rows(f);
    }
}

/* Loads f->a and returns true, if the problem is one that gains. Each pass rounds the rows that are
 * kept, so their number is limited as that of tiles is. A threshold below the rounding level asks
 * for the R22 that a pass would drop. */
static bool load_low_rank(pivoted_qr *f, const linear_system *s, const real *scales)
{
    const bool may_drop = f->thresholds.relative >= rounding_level(0, f->n) &&
                          s->a->rows / MOST_TILES_IN_ONE_WORD <= f->a.rows;
    pivoted_qr pass = *f;
    set_rank_thresholds(&pass.thresholds, &default_ls_options, (real)f->a.rows, f->n, 0);
    if ((s->a->rows > f->a.rows && !may_drop) || !may_be_of_low_rank(f, s->a, scales) ||
        !compress_rows(&pass, s, scales)) {
        return false;
    }
    f->a.rows = pass.a.rows;
    return true;
}

#endif

#endif
