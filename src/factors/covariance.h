/* The covariance of a least-squares solution: sigma^2 inv(A'A) = sigma^2 P W W' P', W = inv(T). */
#ifndef ORTHOFIT_FACTORS_COVARIANCE_H
#define ORTHOFIT_FACTORS_COVARIANCE_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../core/substitution.h"
#include "../qr/complete_orthogonal.h"
#include "../qr/pivoted.h"
#include "kept.h"
#include "orthofit.h"

/* Row k of sigma W, in the caller's units, is column k of `rows` times 2^units[k]. Those columns
 * are scaled to about 1, so their products overflow only if the covariance does. */
typedef struct {
    block rows;
    real *units;
    real *errors;
} covariance_root;

static bool invert_triangle(const kept_factors *f, const covariance_root *w, real sigma,
                            int unit_sigma)
{
    const size_t n = w->rows.cols;
    for (size_t k = 0; k < n; k++) {
        const vector_view z = column(w->rows, k, k);
        int unit;
        fill_zero(column(w->rows, 0, k));
        z.at[0] = sigma;
        solve_upper_transposed(trailing(leading(f->qr.a, n, n), k, k), z);
        if (!load_vector(z, z, &unit)) {
            return false;
        }
        unit += unit_sigma - f->unit - column_unit(f, k);
        w->units[k] = (real)unit;
        w->errors[k] = scaled(REAL_SQRT(dot(z, z)), unit);
    }
    return all_finite(contiguous(w->errors, n));
}

static real covariance_of(const covariance_root *w, size_t i, size_t j)
{
    const size_t first = max_size(i, j);
    const real sum = dot(column(w->rows, first, i), column(w->rows, first, j));
    return scaled(sum, (int)w->units[i] + (int)w->units[j]);
}

/* No element is larger than the largest variance, but for rounding. */
static bool covariance_fits(const covariance_root *w)
{
    bool fits = true;
    for (size_t k = 0; k < w->rows.cols; k++) {
        fits = fits && magnitude_bits(covariance_of(w, k, k)) <
                           INFINITY_BITS - ((real_bits)1 << FRACTION_BITS);
    }
    return fits;
}

static void deliver_covariance(const pivoted_qr *f, const covariance_root *w, real *covariance)
{
    const size_t n = w->rows.cols;
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i <= j; i++) {
            const size_t p = pivot_at(f->order, i);
            const size_t q = pivot_at(f->order, j);
            covariance[p + q * n] = covariance[q + p * n] = covariance_of(w, i, j);
        }
    }
}

static orthofit_status estimate_covariance(const factors *f, real residual_norm, real freedom,
                                           real *covariance, real *standard_errors, real *work)
{
    const size_t n = f->cols;
    if (f->rank < n) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    if (freedom <= 0) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    const kept_factors kept = open_factors(f);
    const covariance_root w = {{work + 2 * n, n, n, n}, work, work + n};
    int unit;
    const real sigma = mantissa(residual_norm, &unit) / REAL_SQRT(freedom);
    if (!invert_triangle(&kept, &w, sigma, unit) || (covariance && !covariance_fits(&w))) {
        return ORTHOFIT_OVERFLOW;
    }
    if (covariance) {
        deliver_covariance(&kept.qr, &w, covariance);
    }
    if (standard_errors) {
        undo_pivoting(&kept.qr, w.errors, standard_errors);
    }
    return ORTHOFIT_OK;
}

#endif
