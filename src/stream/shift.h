/* Moving the origin of a column. Taking a multiple of column 0 from column j does the same to R,
 * where column 0 has a single element. */
#ifndef ORTHOFIT_STREAM_SHIFT_H
#define ORTHOFIT_STREAM_SHIFT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/scaled.h"
#include "errors.h"
#include "state.h"

/* The errors of column 0 go into column j, with the multiple. */
static void shift_errors(const running_errors *e, size_t j, real multiple, int exponent)
{
    for (size_t i = 0; i < e->n; i++) {
        raise_error_size(e, i, j, scaled_product(error_size(e, i, 0), multiple, exponent));
    }
    add_residual_errors(e, j, squared(scaled_product(REAL_SQRT(e->sums[0]), multiple, exponent)));
}

/* A shift that takes away most of a column leaves the rounding errors that it had. Its norm then
 * no longer bounds them, so they are tracked until they have faded. */
static void shift_column(stream *s, size_t j, real offset)
{
    scaled_triangle t = rows_of(s);
    real *const top = t.r.at + j;
    if (offset == 0 || *t.r.at == 0) {
        return;
    }
    rescale_column(&t, j, exponent_of(offset) + exponent_of(*t.r.at) + unit_of(s, 0));
    const int exponent = unit_of(s, 0) - unit_of(s, j);
    const real change = force_rounding(scaled_product(*t.r.at, offset, exponent));
    const real below = squared(packed_column_norm(t.r, 1, j));
    if (squared(*top) + below > squared(FAIR_ERROR_RATIO) * (squared(*top - change) + below)) {
        start_tracking_errors(s);
        s->errors_exceed_norms_ = true;
    }
    if (s->tracks_errors_) {
        t = rows_of(s);
        raise_error_size(&t.errors, 0, j, larger_magnitude(*top, change));
        shift_errors(&t.errors, j, offset, exponent);
    }
    accumulate(top, t.low, *top, -change);
    refresh_scales(s);
}

#endif
