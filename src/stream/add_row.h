/* Taking rows into a stream, one at a time. */
#ifndef ORTHOFIT_STREAM_ADD_ROW_H
#define ORTHOFIT_STREAM_ADD_ROW_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/scale.h"
#include "../core/weights.h"
#include "../triangle/row_update.h"
#include "../triangle/scaled.h"
#include "errors.h"
#include "forget.h"
#include "state.h"
#include "orthofit.h"

/* Readies the stream for rows of up to this positive weight, by whichever way they come. */
static void prepare_for_rows(stream *s, real weight)
{
    if (s->heaviest_ == 0) { /* there was nothing to forget */
        s->weight_ = 1;
        s->faded_ = 0;
    }
    if (s->faded_ != 0) {
        const real faded_weight = s->heaviest_ * squared(apply_fading(s));
        s->heaviest_ = larger(faded_weight, smaller(s->heaviest_, weight));
    }
    note_weight(s, weight);
}

/* Rotates the placed row into the triangle. */
OUTLINE void absorb_new_row(const stream *s)
{
    if (RARELY(!HAS_FAST_PATHS || s->tracks_errors_)) {
        const scaled_triangle t = rows_of(s);
        absorb_row(&t, 0);
    } else {
        rotate_row_in(triangle_of(s), second_word_offset(s), new_row_of(s));
    }
}

/* The first row of all chooses the units. It may be small by chance, so it only just fills them. */
static void place_first_row(const scaled_triangle *t, real root)
{
    for (size_t j = 0; j < t->r.order; j++) {
        if (t->row[j] != 0) {
            const int unit = size_of_product(t->row[j], root) - LOWEST_HELD_EXPONENT - 1;
            set_unit(t->units, j, unit);
            t->row[j] = scaled_product(root, t->row[j], -unit);
        }
    }
}

/* Takes a row whatever the sizes, and whatever state the stream is in. A row of weight 0 is not
 * read. */
OUTLINE orthofit_status add_row_carefully(stream *s, const real *a_row, const real *b_row,
                                          real weight, bool has_shrunk)
{
    const vector_view x = contiguous(new_row_of(s), stream_order(s));
    const bool has_weight = x.len > 0 && is_finite(weight) && weight > 0;
    for (size_t j = 0; j < x.len && has_weight; j++) {
        x.at[j] = j < s->n ? a_row[j] : b_row[j - s->n];
    }
    if (!has_weight || !all_finite(x)) {
        fill_zero(x);
        return has_weight || !is_finite(weight) ? ORTHOFIT_NOT_FINITE
               : weight < 0                     ? ORTHOFIT_BAD_ARGUMENT
                                                : ORTHOFIT_OK;
    }
    const bool is_first = HAS_FAST_PATHS && s->heaviest_ == 0;
    prepare_for_rows(s, weight);
    const scaled_triangle t = rows_of(s);
    const real root = root_of_weight(s, weight);
    /* The quick proof of full rank relies on the units, so they must follow a column that fades. */
    for (size_t j = 0; j < x.len && has_shrunk; j++) {
        if (x.at[j] != 0) {
            rescale_column(&t, j, size_of_product(x.at[j], root));
        }
    }
    if (is_first) {
        place_first_row(&t, root);
    } else {
        place_row(&t, root);
    }
    count_rows(s, 1);
    absorb_new_row(s);
    refresh_scales(s);
    if (s->tracks_errors_) {
        stop_tracking_if_needless(s);
    }
    return ORTHOFIT_OK;
}

/* Whether note_weight would have nothing to do, and the weight is so moderate that its root times a
 * scale is a normal number. */
INLINE bool is_usual_weight(const stream *s, real weight)
{
    return !s->tracks_errors_ && has_exponent_in(weight, -48, 48) && weight <= s->heaviest_ &&
           MOST_WEIGHT_RATIO * weight >= s->heaviest_;
}

/* Applies the fading that is due. True if every column still suits its unit. */
OUTLINE bool fades_within_units(stream *s, real weight)
{
    prepare_for_rows(s, weight);
    for (size_t j = 0; j < stream_order(s); j++) {
        if (!fills_its_unit(s, j)) {
            return false;
        }
    }
    return true;
}

/* The fast way to place root times a row: true if every element is finite, and suits its unit. A
 * stream with a usual weight has a column. */
INLINE bool place_quickly(const stream *s, const real *a_row, const real *b_row, real root)
{
    const real *scale = scales_of(s);
    const real *const last_of_a = scale + s->n;
    real *const x = new_row_of(s);
    real *to = x;
    do {
        a_row = scale == last_of_a ? b_row : a_row;
        const real value = *a_row++;
        const real placed = *to++ = value * (root * *scale);
        if (RARELY(!has_exponent_in(placed, 1 - EXPONENT_BIAS, HIGHEST_NEW_EXPONENT)) &&
            (!is_finite(value) || value != 0)) {
            return false;
        }
    } while (++scale != x);
    return true;
}

static orthofit_status add_row(stream *s, const real *a_row, const real *b_row, real weight)
{
    if (RARELY(!HAS_FAST_PATHS || !is_usual_weight(s, weight) ||
               !place_quickly(s, a_row, b_row, root_of_weight(s, weight)))) {
        return add_row_carefully(s, a_row, b_row, weight, s->faded_ != 0);
    }
    if (RARELY(s->faded_ != 0) && !fades_within_units(s, weight)) {
        return add_row_carefully(s, a_row, b_row, weight, true);
    }
    count_rows(s, 1);
    absorb_new_row(s);
    return ORTHOFIT_OK;
}

#endif
