/* Taking rows into a stream, one at a time. */
#ifndef ORTHOFIT_STREAM_ADD_ROW_H
#define ORTHOFIT_STREAM_ADD_ROW_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/row_update.h"
#include "../triangle/running_errors.h"
#include "errors.h"
#include "state.h"
#include "orthofit.h"

/* A new element outside [2^-12, 2^8) in the unit of its column has that unit looked at. The upper
 * end leaves room for the 16 by which forgetting raises new rows. */
#define LOWEST_NEW_EXPONENT (-12)
#define HIGHEST_NEW_EXPONENT 8

/* A column is stored in a new unit once its largest element is below 2^this. */
#define LOWEST_HELD_EXPONENT (-4)

/* Equations that have faded to this are dropped, before underflow could take some of their terms
 * and leave a false equation. The rank then falls. */
#define FADED_AWAY (EPSILON * EPSILON)

/* Whether the row has an element that has faded away, and is more than its rounding error. */
static bool is_faded_equation(vector_view r)
{
    const real rounding = EPSILON * from_bits(largest_bits(r));
    for (size_t k = 0; k < r.len; k++) {
        if (REAL_ABS(r.at[k]) < FADED_AWAY && REAL_ABS(r.at[k]) > rounding) {
            return true;
        }
    }
    return false;
}

/* Such an element goes with its whole row. Beside light rows, what is dropped can be a large error.
 */
static void drop_faded_equations(const stream *s)
{
    const size_t low = packed_size(stream_order(s));
    const running_errors e = errors_of(s);
    for (size_t i = 0; i < s->n; i++) {
        const vector_view r = packed_row(triangle_of(s), i);
        const bool is_faded = is_faded_equation(r);
        for (size_t k = 0; k < r.len; k++) {
            if (is_faded || REAL_ABS(r.at[k]) < FADED_AWAY) {
                if (s->tracks_errors_) {
                    note_error_size(&e, i, i + k, r.at[k] / EPSILON);
                }
                r.at[k] = r.at[k + low] = 0;
            }
        }
    }
}

/* Applies the power of two that forgetting has held back. */
static void apply_fading(stream *s)
{
    const real factor = power_of_two(s->faded_ < EXPONENT_BIAS ? -s->faded_ : 1 - EXPONENT_BIAS);
    const triangle t = triangle_of(s);
    real *const end = second_words_of(s).at;
    bool has_faded_away = false;
    for (triangle rest = t; rest.order > s->nrhs; rest = without_first_row(rest)) {
        has_faded_away |=
            bits_of(*rest.at) != 0 && bits_of(factor * *rest.at) < bits_of(FADED_AWAY);
    }
    for (real *high = t.at, *low = end; high != end;) {
        *high++ *= factor;
        *low++ *= factor;
    }
    if (s->tracks_errors_) {
        fade_errors(s, factor);
    }
    if (has_faded_away) {
        drop_faded_equations(s);
    }
    s->faded_ = 0;
    s->has_faded_ = true;
}

/* Makes the unit of column j suit what it holds, and new elements of up to 2^size. Returns it. */
static int fit_unit(const stream *s, size_t j, int size)
{
    const bool is_empty = bits_of(s->heaviest_) == 0;
    const real_bits most = is_empty ? 0 : largest_in_packed_column(triangle_of(s), j);
    if (most == 0) {
        set_unit(s, j, size);
        return size;
    }
    const int unit = unit_of(s, j);
    const int held = exponent_of(most) + unit;
    const int wanted = held > size ? held : size;
    if (size - unit < HIGHEST_NEW_EXPONENT && wanted - unit >= LOWEST_HELD_EXPONENT) {
        return unit;
    }
    scale_packed_column(second_words_of(s), j, unit - wanted);
    change_unit(s, j, wanted);
    return wanted;
}

/* Puts value * root * 2^exponent in place j of the new row, for numbers of any size. The unit is
 * looked at if that comes to less than 2^lowest in it, or to too much. */
static void place_element(const stream *s, size_t j, real value, real root, int exponent,
                          int lowest)
{
    if (magnitude_bits(value) != 0) {
        int own;
        int of_product;
        value = mantissa(mantissa(value, &own) * root, &of_product);
        exponent += own + of_product;
        int in_unit = exponent - unit_of(s, j);
        if (bits_of(scales_of(s)[j]) == 0 || in_unit < lowest || in_unit >= HIGHEST_NEW_EXPONENT) {
            in_unit = exponent - fit_unit(s, j, exponent);
        }
        value = scaled(value, in_unit);
    }
    new_row_of(s)[j] = value;
}

/* After fading, an element may still suit a unit that the data have left far behind. The quick
 * proof of full rank relies on the units, so those of small elements are looked at then. */
static void renew_units(const stream *s)
{
    const real *const x = new_row_of(s);
    for (size_t j = 0; j < stream_order(s); j++) {
        if (magnitude_bits(x[j]) < bits_of(power_of_two(LOWEST_HELD_EXPONENT - 2))) {
            place_element(s, j, x[j], 1, unit_of(s, j), 0);
        }
    }
}

/* Whether a weighted element suits the unit of its column, in which it is `placed`. */
static bool suits_unit(real placed)
{
    const real_bits least = 2 * bits_of(power_of_two(LOWEST_NEW_EXPONENT));
    const real_bits most = 2 * bits_of(power_of_two(HIGHEST_NEW_EXPONENT));
    return (real_bits)((bits_of(placed) << 1) - least) < most - least;
}

/* The quick way to place root times a row: true if every element is finite, and suits its unit. */
static bool place_quickly(const stream *s, const real *a_row, const real *b_row, real root)
{
    const real *scale = scales_of(s);
    const real *const last_of_a = scale + s->n;
    real *const x = new_row_of(s);
    real *to = x;
    do {
        a_row = scale == last_of_a ? b_row : a_row;
        const real value = *a_row++;
        const real placed = *to++ = value * (root * *scale);
        if (RARELY(!suits_unit(placed)) && magnitude_bits(value) != 0) {
            return false;
        }
    } while (++scale != x);
    return true;
}

static void absorb_new_row(const stream *s)
{
    const triangle t = triangle_of(s);
    const size_t low = second_word_offset(s);
    if (RARELY(s->tracks_errors_)) {
        const running_errors e = errors_of(s);
        rotate_row_in_tracking(t, low, new_row_of(s), &e);
    } else {
        rotate_row_in(t, low, new_row_of(s));
    }
}

/* What a row of this weight is multiplied by. It is a normal number for any positive weight. */
static real root_of_weight(const stream *s, real weight)
{
    return REAL_SQRT(weight) / REAL_SQRT(s->weight_);
}

/* Places a finite row of positive weight, whatever the sizes. */
static void place_row(stream *s, const real *a_row, const real *b_row, real weight)
{
    if (bits_of(s->heaviest_) == 0) { /* there was nothing to forget */
        s->weight_ = 1;
        s->faded_ = 0;
    }
    const real root = root_of_weight(s, weight);
    if (s->faded_) {
        apply_fading(s);
    }
    for (size_t j = 0; j < stream_order(s); j++) {
        place_element(s, j, j < s->n ? a_row[j] : b_row[j - s->n], root, 0, LOWEST_NEW_EXPONENT);
    }
    note_weight(s, weight);
}

/* Whether a row of this weight needs nothing but place_quickly: it is
 * moderate, and neither the heaviest so far nor far below it. */
static bool is_usual_weight(const stream *s, real weight)
{
    const real_bits least = bits_of(power_of_two(-48));
    return bits_of(weight) - least < bits_of(power_of_two(48)) - least &&
           bits_of(s->heaviest_) - bits_of(weight) < bits_of(MOST_WEIGHT_RATIO) - bits_of(1);
}

/* Checks and places a row that the quick way did not. A weight of 0 places nothing. */
static orthofit_status place_carefully(stream *s, const real *a_row, const real *b_row, real weight)
{
    const real_bits most = larger_bits(largest_bits(read_only(a_row, s->n, 1)),
                                       largest_bits(read_only(b_row, s->nrhs, 1)));
    const bool is_finite_row = most < INFINITY_BITS && is_finite(weight);
    if (is_finite_row && weight > 0) {
        place_row(s, a_row, b_row, weight);
        return ORTHOFIT_OK;
    }
    fill_zero(contiguous(new_row_of(s), stream_order(s)));
    return !is_finite_row ? ORTHOFIT_NOT_FINITE : weight < 0 ? ORTHOFIT_BAD_ARGUMENT : ORTHOFIT_OK;
}

/* For a stream with at least one column. */
static orthofit_status add_row(stream *s, const real *a_row, const real *b_row, real weight)
{
    if (RARELY(!is_usual_weight(s, weight) ||
               !place_quickly(s, a_row, b_row, root_of_weight(s, weight)))) {
        const orthofit_status status = place_carefully(s, a_row, b_row, weight);
        if (status != ORTHOFIT_OK || magnitude_bits(weight) == 0) {
            return status;
        }
    } else if (RARELY(s->faded_ != 0)) {
        apply_fading(s);
        renew_units(s);
    }
    count_rows(s, 1);
    absorb_new_row(s);
    return ORTHOFIT_OK;
}

/* Suits the units to whole columns of the other stream, which its errors go by. */
static void fit_units_to_stream(const stream *s, const stream *other, real root)
{
    for (size_t j = 0; j < stream_order(s); j++) {
        const real_bits most = largest_in_packed_column(triangle_of(other), j);
        if (most != 0) {
            const int size = exponent_of(most) + exponent_of(bits_of(root));
            fit_unit(s, j, size + unit_of(other, j) - other->faded_);
        }
    }
}

/* The rows of the other stream's triangle are taken like any others. Their errors come with them,
 * so if either stream tracks those, both sets are added up. */
static void merge_streams(stream *s, const stream *other)
{
    const triangle t = triangle_of(other);
    const real root = root_of_weight(s, other->weight_);
    if (s->faded_) {
        apply_fading(s);
    }
    if (other->tracks_errors_) {
        start_tracking_errors(s);
    }
    s->has_faded_ = s->has_faded_ || other->has_faded_ || other->faded_ != 0;
    fit_units_to_stream(s, other, root);
    count_rows(s, other->rows_[0] + other->rows_[1]);
    s->heaviest_ = larger(s->heaviest_, other->heaviest_);
    for (size_t i = 0; i < t.order; i++) {
        for (size_t j = i; j < t.order; j++) {
            const real element = packed_row(t, i).at[j - i];
            new_row_of(s)[j] = root * scaled(element, exponent_between(other, s, j));
        }
        if (other->tracks_errors_ && i < s->n) {
            take_over_errors(s, other, i, root);
        }
        absorb_new_row(s);
    }
    if (s->tracks_errors_) {
        take_over_noise(s, other, root);
    }
}

#endif
