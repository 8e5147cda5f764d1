/* Taking rows into a stream.
 *
 * A triangle that has absorbed N rows changes by 1/N with the next, and rounding then drops much of
 * the change. So there are three, each emptied into the next after it has taken about FAN_IN rows
 * or triangles. They are emptied a row at a time, which bounds the work of every call.
 *
 * Column j is stored in units of 2^units[j], which follow its largest element, as faded by
 * forgetting: peaks[j] in those units. Forgetting is held back in a gain for each triangle, so that
 * the older ones are not rounded at every row. */
#ifndef ORTHOFIT_SOLVE_STREAM_H
#define ORTHOFIT_SOLVE_STREAM_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/triangle.h"
#include "orthofit.h"

#define LEVELS 3
#define FAN_IN 256U

/* A scaling that takes every finite number to zero. */
#define EXPONENT_TO_ZERO (-3 * EXPONENT_BIAS)

typedef API(stream) stream;

static inline size_t stream_order(const stream *s)
{
    return s->n + s->nrhs;
}

static inline real *units_of(const stream *s)
{
    return s->memory_;
}

static inline real *peaks_of(const stream *s)
{
    return s->memory_ + stream_order(s);
}

static inline real *buffer_of(const stream *s)
{
    return s->memory_ + 2 * stream_order(s);
}

static triangle level_of(const stream *s, size_t level)
{
    const size_t order = stream_order(s);
    return (triangle){s->memory_ + 3 * order + level * packed_size(order), order};
}

/* Returns the triangle with its gain applied. */
static triangle apply_gain(stream *s, size_t level)
{
    const triangle t = level_of(s, level);
    if (s->gain_[level] < 1) {
        copy_times(all_of(t), all_of(t), s->gain_[level]);
        s->gain_[level] = 1;
    }
    return t;
}

static void scale_stream_column(const stream *s, size_t j, int exponent)
{
    for (size_t level = 0; level < LEVELS; level++) {
        scale_packed_column(level_of(s, level), j, exponent);
    }
    scale(contiguous(peaks_of(s) + j, 1), exponent);
}

/* Puts value * 2^exponent in place j of the buffer, in the unit that the column now needs. */
static void place_element(const stream *s, size_t j, real value, int exponent)
{
    real *const peak = peaks_of(s) + j;
    int unit = (int)units_of(s)[j];
    if (value != 0) {
        const int size = exponent_of(magnitude_bits(value)) + exponent;
        const int held = *peak > 0 ? exponent_of(magnitude_bits(*peak)) + unit : size;
        const int wanted = size > held ? size : held;
        if (wanted != unit) {
            scale_stream_column(s, j, unit - wanted);
            unit = wanted;
            units_of(s)[j] = (real)unit;
        }
    }
    buffer_of(s)[j] = scaled(value, exponent - unit);
    *peak = larger(*peak, REAL_ABS(buffer_of(s)[j]));
}

static void promote_row(stream *s, size_t level, size_t i)
{
    const triangle from = level_of(s, level);
    pass_row(apply_gain(s, level + 1), from, i, s->gain_[level], buffer_of(s));
    fill_zero(packed_row(from, i));
    s->rows_[level + 1] += s->rows_[level];
    s->rows_[level] = 0;
}

/* Rotates the buffer in. The last steps of a period empty the first triangle, and the steps before
 * them, on every FAN_IN-th period, the second. */
static void absorb_buffer(stream *s)
{
    const size_t order = stream_order(s);
    const size_t period = max_size(FAN_IN, 2 * order);
    const size_t steps_left = period - s->step_++;
    rotate_row_in(apply_gain(s, 0), buffer_of(s), 0);
    if (steps_left <= order) {
        promote_row(s, 0, order - steps_left);
    } else if (steps_left <= 2 * order && s->period_count_ == FAN_IN - 1) {
        promote_row(s, 1, 2 * order - steps_left);
    }
    if (s->step_ == period) {
        s->step_ = 0;
        s->period_count_ = (s->period_count_ + 1) % FAN_IN;
    }
}

static void place_input_row(const stream *s, size_t first, const matrix *a, size_t i, int exponent)
{
    for (size_t j = 0; j < a->cols; j++) {
        place_element(s, first + j, a->data[i * a->row_step + j * a->col_step], exponent);
    }
}

static void add_rows(stream *s, const matrix *a, const matrix *b, const real *weights)
{
    const vector_view buffer = contiguous(buffer_of(s), stream_order(s));
    for (size_t i = 0; i < a->rows; i++) {
        int unit;
        const real root = mantissa(weights ? REAL_SQRT(weights[i]) : 1, &unit);
        if (root > 0) {
            place_input_row(s, 0, a, i, unit);
            place_input_row(s, s->n, b, i, unit);
            copy_times(buffer, buffer, root);
            s->rows_[0] += 1;
            absorb_buffer(s);
        }
    }
}

/* A column that has had nothing but zeros while it faded to eps is cleared. Left to underflow, it
 * would lose its digits and keep its rank. */
static void forget_rows(stream *s, real factor)
{
    const real gain = REAL_SQRT(factor);
    for (size_t level = 0; level < LEVELS; level++) {
        s->rows_[level] *= factor;
        s->gain_[level] *= gain;
        if (2 * s->gain_[level] < 1) {
            apply_gain(s, level);
        }
    }
    real *const peaks = peaks_of(s);
    for (size_t j = 0; j < stream_order(s); j++) {
        peaks[j] *= gain;
        if (peaks[j] > 0 && peaks[j] < EPSILON) {
            scale_stream_column(s, j, EXPONENT_TO_ZERO);
        }
    }
}

/* The rows of the other stream's triangles are taken like any others. */
static void merge_streams(stream *s, const stream *other)
{
    for (size_t level = 0; level < LEVELS; level++) {
        const triangle t = level_of(other, level);
        s->rows_[0] += other->rows_[level];
        for (size_t i = 0; i < t.order; i++) {
            fill_zero(contiguous(buffer_of(s), i));
            for (size_t j = i; j < t.order; j++) {
                place_element(s, j, other->gain_[level] * packed_row(t, i).at[j - i],
                              (int)units_of(other)[j]);
            }
            absorb_buffer(s);
        }
    }
}

#endif
