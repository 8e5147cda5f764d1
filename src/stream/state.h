/* The state of a stream: one triangle R, always current, with the R'R of the weighted rows [A B].
 *
 * Element (i, j) of R is the stored one times 2^(unit[j] - faded_) sqrt(weight_). Forgetting
 * changes only those last two, so it rounds nothing and cannot move the estimate. New rows are
 * divided by sqrt(weight_) instead, and the power of two is applied, exactly, before the next row
 * is taken.
 *
 * Each column has its own unit, which follows the data as they grow or shrink. */
#ifndef ORTHOFIT_STREAM_STATE_H
#define ORTHOFIT_STREAM_STATE_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "orthofit.h"

typedef API(stream) stream;

/* weight_ lies in [LEAST_WEIGHT, 1], and faded_ stops growing where it takes any number to zero. */
#define LEAST_WEIGHT power_of_two(-8)
#define MOST_FADED (8 * EXPONENT_BIAS)

/* Units up to this size also have their scale 2^-unit at hand. Others have 0, and a slower way. */
#define MOST_QUICK_UNIT (EXPONENT_BIAS / 2 - 3)

/* A stream that forgets, and remembers at most this many rows, loses too little to need the second
 * words. */
#define MOST_ROWS_IN_ONE_WORD 128

static size_t stream_order(const stream *s)
{
    return s->n + s->nrhs;
}

/* The memory holds, in order: the scales, the row being added (zero between calls), the units, the
 * triangle, its second words, and a spare triangle and one element more. */
static real *scales_of(const stream *s)
{
    return s->memory_;
}

static real *new_row_of(const stream *s)
{
    return s->memory_ + stream_order(s);
}

static int unit_of(const stream *s, size_t j)
{
    return (int)s->memory_[2 * stream_order(s) + j];
}

static triangle triangle_of(const stream *s)
{
    return (triangle){s->memory_ + 3 * stream_order(s), stream_order(s)};
}

static triangle second_words_of(const stream *s)
{
    return (triangle){triangle_of(s).at + packed_size(stream_order(s)), stream_order(s)};
}

static real *spare_of(const stream *s)
{
    return triangle_of(s).at + 2 * packed_size(stream_order(s));
}

/* While tracks_errors_ is set, they occupy the spare triangle. */
static running_errors errors_of(const stream *s)
{
    return (running_errors){s->n, stream_order(s), spare_of(s)};
}

/* How far the second words lie beyond the first, or 0 if they are not in use. One that is left
 * behind is a rounding error of old rows, and fades with them. */
static size_t second_word_offset(const stream *s)
{
    const bool is_short =
        bits_of(s->rows_[0]) <= bits_of(MOST_ROWS_IN_ONE_WORD) && bits_of(s->weight_) != bits_of(1);
    return is_short ? 0 : packed_size(stream_order(s));
}

static void start_stream(stream *s, size_t n, size_t nrhs, real *memory)
{
    *s = (stream){.n = n, .nrhs = nrhs, .memory_ = memory, .weight_ = 1};
    s->work_len_ = ORTHOFIT_STREAM_WORK(n, nrhs);
    fill_zero(contiguous(memory, ORTHOFIT_STREAM_MEMORY(n, nrhs)));
}

static void set_unit(const stream *s, size_t j, int unit)
{
    const bool is_quick = unit >= -MOST_QUICK_UNIT && unit <= MOST_QUICK_UNIT;
    scales_of(s)[j] = is_quick ? power_of_two(-unit) : 0;
    s->memory_[2 * stream_order(s) + j] = (real)unit;
}

/* Stores the same column in another unit. */
static void change_unit(const stream *s, size_t j, int unit)
{
    const int exponent = unit_of(s, j) - unit;
    scale_packed_column(triangle_of(s), j, exponent);
    if (s->tracks_errors_) {
        const running_errors e = errors_of(s);
        scale_errors(&e, j, exponent);
    }
    set_unit(s, j, unit);
}

/* The exponent that takes column j from the units of `from` to those of s. */
static int exponent_between(const stream *from, const stream *s, size_t j)
{
    return (unit_of(from, j) - from->faded_) - (unit_of(s, j) - s->faded_);
}

/* The count has two words as well: a float alone would stop at 2^24. */
static void count_rows(stream *s, real rows)
{
    s->rows_when_added_ = accumulate(s->rows_, 1, s->rows_[0], rows);
}

/* Moves the exponents out of a weight that has become too small. A factor of 0 leaves nothing. */
static void forget_much(stream *s, real factor)
{
    if (magnitude_bits(factor) == 0) {
        start_stream(s, s->n, s->nrhs, s->memory_);
        return;
    }
    int exponent;
    const real weight = s->weight_ * mantissa(factor, &exponent);
    const int halvings = (-1 - exponent - exponent_of(bits_of(weight))) / 2;
    s->weight_ = weight * power_of_two(exponent + 2 * halvings);
    s->faded_ = s->faded_ < MOST_FADED - halvings ? s->faded_ + halvings : MOST_FADED;
}

static void forget_rows(stream *s, real factor)
{
    const real weight = s->weight_ * factor;
    s->rows_[0] *= factor;
    s->rows_[1] *= factor;
    if (RARELY(magnitude_bits(weight) < bits_of(LEAST_WEIGHT))) {
        forget_much(s, factor);
    } else {
        s->weight_ = weight;
    }
}

#endif
