/* Adding the rows of one stream to another. The rows of its triangle stand for them, and are taken
 * like any others. Their rounding errors come with them. */
#ifndef ORTHOFIT_STREAM_MERGE_H
#define ORTHOFIT_STREAM_MERGE_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/scaled.h"
#include "add_row.h"
#include "errors.h"
#include "state.h"

typedef struct {
    scaled_triangle to, from;
    real root; /* with 2^exponent, what the rows of `from` are multiplied by */
    int exponent;
} merging;

/* The exponent that takes column j to the units of m->to. */
static int merged_exponent(const merging *m, size_t j)
{
    return m->exponent + unit_at(m->from.units, j) - unit_at(m->to.units, j);
}

/* An element of column j, or the size of its error, as it arrives. */
static real merged_value(const merging *m, size_t j, real value)
{
    return scaled_product(value, m->root, merged_exponent(m, j));
}

/* The units must suit whole columns before any row comes, since the errors go by those. */
static void rescale_for_merging(const merging *m)
{
    for (size_t j = 0; j < m->to.r.order; j++) {
        const int held = column_exponent(m->from.r, m->from.units, j);
        if (held > NO_EXPONENT) {
            rescale_column(&m->to, j, held + exponent_of(m->root) + m->exponent);
        }
    }
}

/* Where the other stream has not tracked its errors, they are as start_running_errors has them. */
static void place_merged_row(const merging *m, size_t i)
{
    const running_errors *const e = &m->to.errors;
    const real *const r = packed_row(m->from.r, i).at;
    for (size_t j = 0; j < e->cols; j++) {
        m->to.row[j] = j < i ? 0 : merged_value(m, j, r[j - i]);
        if (e->sums && i < e->n) {
            const real size = m->from.errors.sums ? error_size(&m->from.errors, i, j)
                              : *r > 0            ? packed_column_norm(m->from.r, 0, j)
                                                  : 0;
            raise_error_size(e, e->n, j, merged_value(m, j, size));
        }
    }
}

static void merge_residual_errors(const merging *m, bool has_any)
{
    for (size_t j = 0; j < m->to.r.order; j++) {
        const real squares = m->from.errors.sums ? m->from.errors.sums[j]
                             : has_any           ? packed_column_squares(m->from.r, j)
                                                 : 0;
        add_residual_errors(&m->to.errors, j, squared(merged_value(m, j, REAL_SQRT(squares))));
    }
}

static void merge_streams(stream *s, const stream *other)
{
    if (other->heaviest_ == 0) {
        return;
    }
    prepare_for_rows(s, other->heaviest_);
    if (other->tracks_errors_) {
        start_tracking_errors(s);
    }
    const merging m = {rows_of(s), rows_of(other), root_of_weight(s, other->weight_),
                       -other->faded_};
    s->has_faded_ = s->has_faded_ || other->has_faded_ || other->faded_ != 0;
    s->errors_exceed_norms_ = s->errors_exceed_norms_ || other->errors_exceed_norms_;
    rescale_for_merging(&m);
    count_rows(s, other->rows_[0] + other->rows_[1]);
    for (size_t i = 0; i < stream_order(s); i++) {
        place_merged_row(&m, i);
        absorb_new_row(s);
    }
    if (s->tracks_errors_) {
        merge_residual_errors(&m, may_have_residual_rows(m.from.r, s->n, most_rows_taken(other)));
    }
    refresh_scales(s);
}

#endif
