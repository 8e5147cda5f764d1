/* The covariance of a solution, deviation^2 W W', from a triangle W such as inv(R). */
#ifndef ORTHOFIT_TRIANGLE_COVARIANCE_H
#define ORTHOFIT_TRIANGLE_COVARIANCE_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "packed.h"
#include "orthofit.h"

typedef struct {
    triangle w;
    unit_array units;  /* [n] as of the columns of R: row k of W is the stored one over 2^unit */
    const void *order; /* the caller's coefficient for each row, or null */
} covariance_root;

/* The standard deviation of a row of the data: size 2^unit, where the size is near 1 or below. */
typedef struct {
    real size;
    int unit;
} scaled_deviation;

/* Brings each row near 1, so that their products overflow only if the covariance does. False if one
 * is not finite. */
static bool normalize_root(const covariance_root *c)
{
    for (size_t k = 0; k < c->w.order; k++) {
        int unit;
        if (!normalize(packed_row(c->w, k), &unit)) {
            return false;
        }
        set_unit(c->units, k, unit_at(c->units, k) - unit);
    }
    return true;
}

/* Of the stored rows i <= j. */
static real product_of_rows(const covariance_root *c, size_t i, size_t j)
{
    const vector_view shorter = packed_row(c->w, j);
    return add_products(0, shorter.at, packed_row(c->w, i).at + (j - i), shorter.len);
}

static real standard_error_of(const covariance_root *c, scaled_deviation d, size_t k)
{
    return scaled(d.size * REAL_SQRT(product_of_rows(c, k, k)), d.unit - unit_at(c->units, k));
}

/* No element of the covariance exceeds the largest variance. The factor 2 covers rounding. */
static bool is_uncertainty_finite(const covariance_root *c, scaled_deviation d,
                                  bool with_covariance)
{
    for (size_t k = 0; k < c->w.order; k++) {
        const real error = standard_error_of(c, d, k);
        if (!is_finite(with_covariance ? 2 * squared(error) : error)) {
            return false;
        }
    }
    return true;
}

/* Either output may be null. */
static void deliver_uncertainty(const covariance_root *c, scaled_deviation d, real *covariance,
                                real *standard_errors)
{
    const size_t n = c->w.order;
    for (size_t j = 0; j < n; j++) {
        const size_t q = column_at(c->order, j);
        if (standard_errors) {
            standard_errors[q] = standard_error_of(c, d, j);
        }
        for (size_t i = 0; covariance && i <= j; i++) {
            const size_t p = column_at(c->order, i);
            const int unit = 2 * d.unit - unit_at(c->units, i) - unit_at(c->units, j);
            covariance[p + q * n] = covariance[q + p * n] =
                scaled(squared(d.size) * product_of_rows(c, i, j), unit);
        }
    }
}

/* The same for a root that is not yet normalized, unless a result would overflow. */
static orthofit_status deliver_if_finite(const covariance_root *c, scaled_deviation d,
                                         real *covariance, real *standard_errors)
{
    if (!normalize_root(c) || !is_uncertainty_finite(c, d, covariance != NULL)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver_uncertainty(c, d, covariance, standard_errors);
    return ORTHOFIT_OK;
}

#endif
