/* When a stream tracks its rounding errors. That is slow, so it starts only when the norms of the
 * columns would misjudge them, and stops when they no longer would. */
#ifndef ORTHOFIT_STREAM_ERRORS_H
#define ORTHOFIT_STREAM_ERRORS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../core/weights.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/scaled.h"
#include "state.h"

/* Within this factor, the norms stand for the errors. The tests hold from 4 to 64. */
#define FAIR_ERROR_RATIO 16

/* A bound on how many rows it has taken. Until the stream first fades, no row counts for less than
 * weight_. After that there is no telling. */
INLINE real most_rows_taken(const stream *s)
{
    return s->has_faded_ || s->faded_ != 0 ? LARGEST_NUMBER : s->rows_[0] / s->weight_;
}

static void start_tracking_errors(stream *s)
{
    if (!s->tracks_errors_) {
        s->tracks_errors_ = true;
        const scaled_triangle t = rows_of(s);
        start_running_errors(&t.errors, t.r, most_rows_taken(s));
    }
}

/* A row far heavier than all before it needs the analysis. A far lighter one needs it only while
 * there are too few heavy rows to fix x. */
static void note_weight(stream *s, real weight)
{
    const bool is_heavy = s->heaviest_ > 0 && weight > MOST_WEIGHT_RATIO * s->heaviest_;
    const bool is_light = MOST_WEIGHT_RATIO * weight < s->heaviest_;
    if (is_heavy || (is_light && !s->has_faded_ && s->rows_[0] < (real)s->n * s->weight_)) {
        start_tracking_errors(s);
    }
    s->heaviest_ = larger(s->heaviest_, weight);
}

/* The errors of the residual rows catch up with the norms once a heavy row has faded, or many more
 * rows have come. After a shift it is the norms that must catch up. */
static void stop_tracking_if_needless(stream *s)
{
    for (size_t k = 0; k < stream_order(s); k++) {
        const real of_norm = packed_column_squares(triangle_of(s), k);
        const real of_errors = spare_of(s)[k];
        if (of_norm > FAIR_ERROR_RATIO * of_errors ||
            (s->errors_exceed_norms_ && of_errors > squared(FAIR_ERROR_RATIO) * of_norm)) {
            return;
        }
    }
    s->tracks_errors_ = s->errors_exceed_norms_ = false;
}

#endif
