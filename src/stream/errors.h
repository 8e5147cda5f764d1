/* When a stream needs the running analysis of its rounding errors, and how that starts. */
#ifndef ORTHOFIT_STREAM_ERRORS_H
#define ORTHOFIT_STREAM_ERRORS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "state.h"

/* Weights that differ by more than this start the analysis. */
#define MOST_WEIGHT_RATIO power_of_two(16)

/* The errors so far go by the norms of the columns. If every row has become a row of R, that is
 * where they are. Otherwise they may be anywhere. Until the stream first fades, no row counts for
 * less than weight_, and none has been dropped. */
static void start_tracking_errors(stream *s)
{
    const running_errors e = errors_of(s);
    const triangle t = triangle_of(s);
    const bool is_fresh = !s->has_faded_ && s->faded_ == 0;
    if (s->tracks_errors_) {
        return;
    }
    s->tracks_errors_ = true;
    fill_zero(contiguous(e.noise, running_errors_length(&e)));
    for (size_t k = 0; k < e.cols; k++) {
        const real squares = packed_column_squares(t, k);
        real rows_of_r = 0;
        for (size_t i = 0; i < e.n; i++) {
            if (*packed_row(t, i).at > 0) {
                set_error_size(&e, i, k, REAL_SQRT(squares));
                rows_of_r += 1;
            }
        }
        e.noise[k] = is_fresh && s->rows_[0] < (rows_of_r + 1) * s->weight_ ? 0 : squares;
    }
}

/* A light row matters to the analysis only after a few heavy ones, which it must complete. */
static void note_weight(stream *s, real weight)
{
    const real_bits ratio = bits_of(MOST_WEIGHT_RATIO) - bits_of(1);
    const real_bits heaviest = bits_of(s->heaviest_);
    const bool is_heavy = heaviest != 0 && bits_of(weight) > heaviest + ratio;
    const bool is_light = bits_of(weight) + ratio < heaviest;
    if (is_heavy || (is_light && !s->has_faded_ && s->rows_[0] < (real)s->n * s->weight_)) {
        start_tracking_errors(s);
    }
    s->heaviest_ = from_bits(larger_bits(heaviest, bits_of(weight)));
}

static void fade_errors(const stream *s, real factor)
{
    const running_errors e = errors_of(s);
    for (size_t k = 0; k < e.cols; k++) {
        scale_errors(&e, k, -unit_of_factor(factor));
    }
}

/* The row being added to s is `root` times row i of `from`, and has its errors. Both track them. */
static void take_over_errors(const stream *s, const stream *from, size_t i, real root)
{
    const running_errors e = errors_of(s);
    const running_errors theirs = errors_of(from);
    for (size_t k = 0; k < e.cols; k++) {
        note_error_size(&e, e.n, k,
                        scaled(root * error_size(&theirs, i, k), exponent_between(from, s, k)));
    }
}

/* The same for the residual rows. If `from` does not track its errors, they all count here. */
static void take_over_noise(const stream *s, const stream *from, real root)
{
    const running_errors e = errors_of(s);
    for (size_t k = 0; k < e.cols; k++) {
        const real noise = from->tracks_errors_ ? errors_of(from).noise[k]
                                                : packed_column_squares(triangle_of(from), k);
        add_noise(&e, k, scaled(squared(root) * noise, 2 * exponent_between(from, s, k)));
    }
}

#endif
