/* The data of a full regression, and adding a prior to a copy of them. */
#ifndef ORTHOFIT_FIT_PRIOR_H
#define ORTHOFIT_FIT_PRIOR_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/scaled.h"
#include "orthofit.h"

#include <string.h>

typedef API(fit_options) fit_options;
typedef API(fit_report) fit_report;

static const fit_options default_fit_options = {false, NULL, NULL, NULL, 0, NULL, NULL};

/* The weighted rows, less their offsets, are those of the triangle times gain 2^gain_unit. */
typedef struct {
    scaled_triangle t;
    const real *offsets; /* [n + nrhs] in the caller's units; null without an intercept */
    real gain;           /* near 1 */
    int gain_unit;
    real rows;         /* how many they count as, for the noise */
    real rounded_rows; /* how many have left rounding errors */
    real most_rows;    /* how many there can have been */
    bool errors_exceed_norms;
} fit_data;

/* Takes 2 order + 2 packed_size(order) + 1. A few more rows need no second words. */
static void copy_fit_data(scaled_triangle *copy, const fit_data *data, real *work)
{
    const scaled_triangle *const t = &data->t;
    const size_t order = t->r.order;
    copy->units.at = memcpy(take(&work, order), t->units.at, order * sizeof(real));
    copy->row = take(&work, order);
    fill_zero(contiguous(copy->row, order));
    copy->r.at =
        memcpy(take(&work, packed_size(order)), t->r.at, packed_size(order) * sizeof(real));
    copy->r.order = order;
    copy->low = 0;
    copy->errors = t->errors;
    if (t->errors.sums) {
        copy->errors.sums =
            memcpy(work, t->errors.sums, running_errors_length(&t->errors) * sizeof(real));
    }
}

/* Makes row i of R the new row, without its pivot. */
OUTLINE void take_out_row(const scaled_triangle *t, size_t i)
{
    const running_errors *const e = &t->errors;
    const vector_view r = packed_row(t->r, i);
    for (size_t k = 0; k < e->cols; k++) {
        t->row[k] = k > i ? r.at[k - i] : 0;
        if (e->sums) {
            set_error_level(e, e->n, k, error_level(e, i, k));
        }
    }
    fill_zero(r);
}

/* A pivot that is only rounding error says nothing of its coefficient. But where each answer is the
 * next prior, it would pull a little at every sample. So it becomes zero, and the rest of its row
 * goes to the rows below. */
static void drop_rounding_pivots(const scaled_triangle *t, const fit_data *data)
{
    const running_errors *const e = &t->errors;
    const real level = squared(rounding_level(data->rounded_rows, e->n));
    const real *diagonal = t->r.at;
    for (size_t i = 0; i < e->n; diagonal += e->cols - i++) {
        const real pivot = *diagonal;
        real squares = packed_column_squares(t->r, i);
        if (e->sums) {
            squares = smaller(squares, e->sums[i] + squared(error_size(e, i, i)));
        }
        if (pivot > 0 && squared(pivot) <= level * squares) {
            take_out_row(t, i);
            absorb_row(t, i);
        }
    }
}

/* Places the row that says x[j] = prior[j]. That of an intercept is a point with every input at
 * zero, and is centred like any other. False if it is not finite. */
static bool place_prior(const scaled_triangle *t, const fit_data *data, const fit_options *o,
                        size_t j)
{
    const size_t n = t->errors.n;
    const real root = REAL_SQRT(o->prior_weights[j]) / data->gain;
    const real *const offsets = j == 0 ? data->offsets : NULL;
    place_element(t, j, 1, root, -data->gain_unit);
    for (size_t k = offsets ? 1 : n; k < t->r.order; k++) {
        const real value =
            (k >= n && o->prior ? o->prior[(k - n) * n + j] : 0) - (offsets ? offsets[k] : 0);
        if (!is_finite(value)) {
            return false;
        }
        place_element(t, k, value, root, -data->gain_unit);
    }
    return true;
}

/* False if a prior that has weight is not finite. */
static bool add_prior(const scaled_triangle *t, const fit_data *data, const fit_options *o)
{
    drop_rounding_pivots(t, data);
    for (size_t j = 0; j < t->errors.n; j++) {
        if (o->prior_weights[j] > 0) {
            if (!place_prior(t, data, o, j)) {
                return false;
            }
            absorb_row(t, j);
        }
    }
    return true;
}

#endif
