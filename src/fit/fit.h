/* Regression: solve, judge the answer, and deliver it with its uncertainty. */
#ifndef ORTHOFIT_FIT_FIT_H
#define ORTHOFIT_FIT_FIT_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/solve.h"
#include "../stream/state.h"
#include "fit_accuracy.h"
#include "fit_problem.h"
#include "orthofit.h"

/* The standard deviation of a row of weight 1 is the result times 2^*unit, relative to R. */
static real noise_of_side(const fit_problem *p, size_t side, int *unit)
{
    if (p->o->noise > 0) {
        const real noise = mantissa(p->o->noise, unit);
        *unit += p->s.faded_;
        return noise / REAL_SQRT(p->s.weight_);
    }
    const real noise =
        mantissa(p->residuals[side] / REAL_SQRT(p->data->rows_[0] - (real)p->n), unit);
    *unit += unit_of(&p->s, p->n + side);
    return noise;
}

/* Stores what has a place. Returns false if that overflows. */
static bool put_result(real *to, size_t at, real value, bool stores)
{
    if (to && stores) {
        to[at] = value;
    }
    return !to || is_finite(value);
}

/* The covariance is noise^2 inv(R) inv(R)'. */
static bool put_uncertainty(const fit_problem *p, size_t side, size_t j, bool stores)
{
    const size_t n = p->n;
    const coefficient_row c = row_of_coefficient(p, j);
    int unit;
    const real noise = noise_of_side(p, side, &unit);
    bool fits = put_result(p->o->standard_errors, side * n + j,
                           scaled(noise * c.norm, unit - c.unit), stores);
    for (size_t k = j; k < n && p->o->covariance; k++) {
        const coefficient_row other = row_of_coefficient(p, k);
        const real product = dot(other.row, contiguous(c.row.at + k - j, other.row.len));
        const real value = scaled(squared(noise) * product, 2 * unit - c.unit - other.unit);
        fits = put_result(p->o->covariance, (side * n + j) * n + k, value, stores) && fits;
        put_result(p->o->covariance, (side * n + k) * n + j, value, stores);
    }
    return fits;
}

/* Called once to see that all are finite, and again to store them. */
static bool put_uncertainties(const fit_problem *p, bool stores)
{
    bool fits = true;
    for (size_t k = 0; k < p->s.nrhs * p->n; k++) {
        fits = put_uncertainty(p, k / p->n, k % p->n, stores) && fits;
    }
    return fits;
}

/* Takes p->z to the caller's model and units. False if one overflows. The offsets nearly cancel, so
 * the small z[0] is added last. */
static bool unscale_coefficients(const fit_problem *p)
{
    for (size_t side = 0; side < p->s.nrhs; side++) {
        real *const z = p->z + side * p->n;
        const size_t b = p->n + side;
        const real shifts = p->offsets ? sum_of_shifts(p, z) : 0;
        for (size_t j = 0; j < p->n; j++) {
            const int exponent = unit_of(&p->s, b) - unit_of(&p->s, j);
            z[j] = scaled(z[j], exponent);
            if (is_intercept(p, j)) {
                z[j] += p->offsets[b] - scaled(shifts, exponent + p->headroom);
            }
        }
    }
    return all_finite(contiguous(p->z, p->n * p->s.nrhs));
}

/* With an intercept, row 0 of R holds the mean of b, and R squared counts from the rows below. */
static void report_residuals(const fit_problem *p, fit_report *report)
{
    const real rows = p->data->rows_[0];
    report->r_squared = 1;
    for (size_t side = 0; side < p->s.nrhs; side++) {
        const size_t b = p->n + side;
        const real residual = p->residuals[side];
        const real total =
            scaled(norm_from_row(p->data, p->offsets != NULL, b), data_exponent(p, b));
        if (rows > 0) {
            const real rms = residual * REAL_SQRT(p->s.weight_) / REAL_SQRT(rows);
            report->rms_residual =
                larger(report->rms_residual, scaled(rms, unit_of(&p->s, b) - p->s.faded_));
        }
        if (residual > 0) {
            const bool has_ratio = residual < total * LARGEST_BOUND;
            report->r_squared =
                smaller(report->r_squared, has_ratio ? 1 - squared(residual / total) : 0);
        }
    }
}

static void report_fit(const fit_problem *p, fit_verdict v, bool is_determined, fit_report *report)
{
    *report = (fit_report){.condition = estimate_scaled_condition(p),
                           .digits = digits_left(v.error),
                           .worst_coefficient = v.culprit};
    if (is_determined) {
        report_residuals(p, report);
    }
}

/* `offsets` are what was taken out of the columns of a stream whose first is an intercept. */
static orthofit_status fit_stream(const stream *data, bool is_temporary, const real *offsets,
                                  real *x, const fit_options *o, fit_report *report, real *work)
{
    const bool wants_uncertainty = o->standard_errors || o->covariance;
    fit_problem p = {.data = data, .o = o, .offsets = offsets};
    lay_out_fit(&p, is_temporary, work);
    if (o->prior_weights && !add_prior(&p)) {
        return ORTHOFIT_NOT_FINITE;
    }
    size_t singular = solve_fit_triangle(&p);
    if (singular == p.n && o->prior_weights) {
        singular = find_lost_column(&p);
    }
    const fit_verdict v = singular < p.n ? (fit_verdict){1, singular} : judge_fit(&p);
    const bool is_determined = v.error <= MOST_FIT_ERROR;
    if (is_determined) {
        if (wants_uncertainty && o->noise == 0 && data->rows_[0] <= (real)p.n) {
            return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
        }
        for (size_t side = 0; side < data->nrhs && (report || wants_uncertainty); side++) {
            p.residuals[side] = data_residual(&p, side);
        }
        if ((wants_uncertainty && !put_uncertainties(&p, false)) || !unscale_coefficients(&p)) {
            return ORTHOFIT_OVERFLOW;
        }
        copy_times(contiguous(x, p.n * data->nrhs), contiguous(p.z, p.n * data->nrhs), 1);
        if (wants_uncertainty) {
            put_uncertainties(&p, true);
        }
    }
    if (report) {
        report_fit(&p, v, is_determined, report);
    }
    return is_determined ? ORTHOFIT_OK : ORTHOFIT_RANK_DEFICIENT;
}

#endif
