/* What a regression tells beside its coefficients: the residual, the uncertainty and the report. */
#ifndef ORTHOFIT_FIT_REPORT_H
#define ORTHOFIT_FIT_REPORT_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../triangle/covariance.h"
#include "../triangle/packed.h"
#include "../qr/condition.h"
#include "judge.h"
#include "prior.h"
#include "regression.h"
#include "orthofit.h"

#include <string.h>

/* The exponent that takes column j of the data to the units of the regression. */
OUTLINE int data_exponent(const regression *p, const fit_data *data, size_t j)
{
    return unit_at(data->t.units, j) - unit_at(p->units, j);
}

static real norm_in_data(const regression *p, const fit_data *data, size_t first, size_t j)
{
    return scaled(packed_column_norm(data->t.r, first, j), data_exponent(p, data, j));
}

/* Of the data alone. With a prior, the leading rows of their triangle are no longer met. */
static real data_residual(const regression *p, const fit_data *data, size_t side, bool has_prior)
{
    const size_t b = p->n + side;
    real squares = squared(norm_in_data(p, data, p->n, b));
    for (size_t i = 0; i < p->n && has_prior; i++) {
        const real *const r = packed_row(data->t.r, i).at;
        real rest = scaled(r[b - i], data_exponent(p, data, b));
        for (size_t k = i; k < p->n; k++) {
            rest -= scaled(r[k - i], data_exponent(p, data, k)) * p->z[side * p->n + k];
        }
        squares += squared(rest);
    }
    return REAL_SQRT(squares);
}

/* The covariance is noise^2 inv(R) inv(R)', with the caller's intercept for row 0. This takes over
 * inv(R) and its norms. */
static covariance_root root_of_covariance(const regression *p)
{
    const covariance_root root = {p->w, {p->w_norms}, NULL};
    if (p->offsets) {
        memcpy(p->w.at, p->first_row, p->n * sizeof(real));
    }
    copy_array(root.units.at, p->units.at, p->n);
    normalize_root(&root);
    return root;
}

/* That of a row of weight 1, over the gain: as the caller gives it, or else from the residual. */
static scaled_deviation noise_of_side(const regression *p, const fit_data *data, real given,
                                      real residual, size_t side)
{
    scaled_deviation d;
    if (given > 0) {
        d.size = mantissa(given, &d.unit) / data->gain;
        d.unit -= data->gain_unit;
    } else {
        d.size = mantissa(residual / REAL_SQRT(data->rows - (real)p->n), &d.unit);
        d.unit += unit_at(p->units, p->n + side);
    }
    return d;
}

/* Writes the standard errors and covariances that the options ask for: all of them, or none. */
static orthofit_status deliver_fit_uncertainty(const regression *p, const fit_data *data,
                                               const fit_options *o, const real *residuals)
{
    const size_t n = p->n;
    const covariance_root root = root_of_covariance(p);
    for (size_t side = 0; side < p->nrhs; side++) {
        if (!is_uncertainty_finite(&root, noise_of_side(p, data, o->noise, residuals[side], side),
                                   o->covariance != NULL)) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    for (size_t side = 0; side < p->nrhs; side++) {
        deliver_uncertainty(&root, noise_of_side(p, data, o->noise, residuals[side], side),
                            o->covariance ? o->covariance + side * n * n : NULL,
                            o->standard_errors ? o->standard_errors + side * n : NULL);
    }
    return ORTHOFIT_OK;
}

/* With an intercept, row 0 of R holds the mean of b, and R squared counts from the rows below. */
static void report_residuals(const regression *p, const fit_data *data, const real *residuals,
                             fit_report *report)
{
    report->r_squared = 1;
    for (size_t side = 0; side < p->nrhs; side++) {
        const size_t b = p->n + side;
        const real residual = residuals[side];
        const real total = norm_in_data(p, data, p->offsets != NULL, b);
        if (data->rows > 0) {
            const real rms = residual * data->gain / REAL_SQRT(data->rows);
            report->rms_residual =
                larger(report->rms_residual, scaled(rms, unit_at(p->units, b) + data->gain_unit));
        }
        if (residual > 0) {
            const bool has_ratio = residual < total * LARGEST_BOUND;
            report->r_squared =
                smaller(report->r_squared, has_ratio ? 1 - squared(residual / total) : 0);
        }
    }
}

/* -log10(error), to 0.03: between two powers of two, the logarithm is nearly a straight line. */
static real digits_left(real error)
{
    int exponent;
    const real fraction = mantissa(clamped(error, EPSILON, 1), &exponent);
    return (real)0.30103 * (1 - fraction - (real)exponent);
}

/* Of the columns with norm 1, by the estimator of the pivoted QR. The judge's scratch is free. */
static real estimate_scaled_condition(const regression *p)
{
    real *const w = p->first_row;
    real largest = 1;
    real smallest = 1;
    for (size_t k = 0; k < p->n && smallest >= SMALLEST_NORMAL; k++) {
        const vector_view unit_column = contiguous(w, k + 1);
        unpack_column(unit_column, p->r, k);
        copy_times(unit_column, unit_column, p->norms[k] > 0 ? 1 / p->norms[k] : 0);
        largest = extend_estimate(p->errors, w, k, false, largest, w[k]);
        smallest = extend_estimate(p->full_sizes, w, k, true, smallest, w[k]);
    }
    return smallest >= SMALLEST_NORMAL ? largest / smallest : plus_infinity();
}

/* `residuals` is null if the fit was refused. */
static void report_fit(const regression *p, const fit_data *data, const fit_verdict *v,
                       const real *residuals, fit_report *report)
{
    *report = (fit_report){.condition = estimate_scaled_condition(p),
                           .digits = digits_left(v->error),
                           .worst_coefficient = v->culprit};
    if (residuals) {
        report_residuals(p, data, residuals, report);
    }
}

#endif
