/* The state of a stream: one triangle R, always current, with the R'R of the weighted rows [A B].
 *
 * Element (i, j) of R is the stored one times 2^(unit[j] - faded_) sqrt(weight_). Forgetting
 * changes only those last two, so it rounds nothing and cannot move the estimate. New rows are
 * divided by sqrt(weight_) instead, and the power of two is applied, exactly, before the next row
 * is taken.
 *
 * Of the other fields, rows_ counts the rows as they have faded, and rows_when_added_ is that count
 * when the last one came. heaviest_ is the largest weight that is still remembered, or 0 if there
 * has been no row. */
#ifndef ORTHOFIT_STREAM_STATE_H
#define ORTHOFIT_STREAM_STATE_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../triangle/packed.h"
#include "../triangle/scaled.h"
#include "orthofit.h"

typedef API(stream) stream;

/* weight_ lies in [LEAST_WEIGHT, 1], and faded_ stops growing where it takes any number to zero. */
#define LEAST_WEIGHT power_of_two(-8)
#define MOST_FADED (8 * EXPONENT_BIAS)

/* Units up to this size have their scale 2^-unit at hand, for the fast paths. Others have 0. */
#define MOST_QUICK_UNIT (EXPONENT_BIAS / 2 - 3)

/* A stream that forgets, and remembers at most this many rows, loses too little to need the second
 * words. */
#define MOST_ROWS_IN_ONE_WORD 128

INLINE size_t stream_order(const stream *s)
{
    return s->n + s->nrhs;
}

/* The memory holds, in order: the scales, the row being added (zero between calls), the units, the
 * triangle, its second words, and a spare triangle and one element more. */
INLINE real *scales_of(const stream *s)
{
    return s->memory_;
}

INLINE real *new_row_of(const stream *s)
{
    return s->memory_ + stream_order(s);
}

INLINE unit_array units_of(const stream *s)
{
    return (unit_array){s->memory_ + 2 * stream_order(s)};
}

INLINE int unit_of(const stream *s, size_t j)
{
    return unit_at(units_of(s), j);
}

INLINE triangle triangle_of(const stream *s)
{
    return (triangle){s->memory_ + 3 * stream_order(s), stream_order(s)};
}

/* It holds the running errors while those are tracked. */
INLINE real *spare_of(const stream *s)
{
    return triangle_of(s).at + 2 * packed_size(stream_order(s));
}

static scaled_triangle rows_of(const stream *s)
{
    const size_t order = stream_order(s);
    return (scaled_triangle){triangle_of(s),
                             units_of(s),
                             new_row_of(s),
                             packed_size(order),
                             {s->n, order, s->tracks_errors_ ? spare_of(s) : NULL}};
}

/* How far the second words lie beyond the first, or 0 if they are not in use. One that is left
 * behind is a rounding error of old rows, and fades with them. */
INLINE size_t second_word_offset(const stream *s)
{
    const bool is_short = s->rows_[0] <= MOST_ROWS_IN_ONE_WORD && s->weight_ < 1;
    return is_short ? 0 : packed_size(stream_order(s));
}

static void start_stream(stream *s, size_t n, size_t nrhs, real *memory)
{
    *s = (stream){.n = n, .nrhs = nrhs, .memory_ = memory, .weight_ = 1};
    s->work_len_ = ORTHOFIT_STREAM_WORK(n, nrhs);
    fill_zero(contiguous(memory, ORTHOFIT_STREAM_MEMORY(n, nrhs)));
}

/* Whether column j is large enough for its unit. Then no new element is too small for it. Its
 * first or its last element usually says so. */
static bool fills_its_unit(const stream *s, size_t j)
{
    const real least = power_of_two(LOWEST_HELD_EXPONENT);
    const triangle t = triangle_of(s);
    return REAL_ABS(t.at[j]) >= least || *packed_row(t, j).at >= least ||
           largest_in_packed_column(t, j) >= least;
}

/* For after the units may have changed. A column that is empty or has faded gets no scale, so that
 * its next value goes the careful way and chooses the unit. */
static void refresh_scales(const stream *s)
{
    for (size_t j = 0; HAS_FAST_PATHS && j < stream_order(s); j++) {
        const int unit = unit_of(s, j);
        const bool is_quick =
            unit >= -MOST_QUICK_UNIT && unit <= MOST_QUICK_UNIT && fills_its_unit(s, j);
        scales_of(s)[j] = is_quick ? power_of_two(-unit) : 0;
    }
}

/* The count has two words as well: a float alone would stop at 2^24. */
INLINE void count_rows(stream *s, real rows)
{
    s->rows_when_added_ = accumulate(s->rows_, 1, s->rows_[0], rows);
}

/* What a row of this weight is multiplied by. It is a normal number for any positive weight. */
INLINE real root_of_weight(const stream *s, real weight)
{
    return REAL_SQRT(weight) / REAL_SQRT(s->weight_);
}

INLINE bool is_stream(const stream *s)
{
    return s && s->memory_;
}

INLINE bool is_stream_system(const stream *s, const real *x, const real *work)
{
    return is_stream(s) && (x || s->n == 0 || s->nrhs == 0) && work;
}

#endif
