/* Polynomials as sums of Chebyshev polynomials T(k, u), where u runs over [-1, 1] as t runs over
 * the data. Those stay nearly orthogonal up to any degree. Powers, even of u, lose a digit for
 * every two or three degrees. T(k + 1, u) = 2 u T(k, u) - T(k - 1, u). */
#ifndef ORTHOFIT_FIT_POLYNOMIAL_H
#define ORTHOFIT_FIT_POLYNOMIAL_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/weights.h"
#include "batch_fit.h"
#include "full_fit.h"
#include "prior.h"
#include "orthofit.h"

typedef API(polynomial) polynomial;

static real radius_of(const polynomial *p)
{
    return p->radius != 0 ? p->radius : 1;
}

static real centred_variable(const polynomial *p, real t)
{
    return (t - p->centre) / radius_of(p);
}

/* Sets the centre and radius from the points that have weight. With none, both are 0. The centre is
 * rounded, so the radius reaches from there to the further end. */
static void cover_points(polynomial *p, const real *t, size_t count, const real *weights)
{
    real least = LARGEST_NUMBER;
    real most = -LARGEST_NUMBER;
    for (size_t i = 0; i < count; i++) {
        if (!weights || weights[i] > 0) {
            least = smaller(least, t[i]);
            most = larger(most, t[i]);
        }
    }
    p->centre = least == most ? least : least / 2 + most / 2;
    p->radius = least < most ? larger(most - p->centre, p->centre - least) : 0;
}

/* Sets row[k] = T(k, u) for each k up to the degree. */
static void chebyshev_row(const polynomial *p, real t, real *row)
{
    const real u = centred_variable(p, t);
    for (size_t k = 0; k <= p->degree; k++) {
        row[k] = k == 0 ? 1 : k == 1 ? u : 2 * u * row[k - 1] - row[k - 2];
    }
}

/* The constant term is an intercept, so the mean of y is taken out. The other columns need none. */
static orthofit_status fit_polynomial(vector_view t, vector_view y, polynomial *p,
                                      const fit_options *o, fit_report *report, real *work)
{
    const size_t n = p->degree + 1;
    real *const offsets = take(&work, n + 1);
    weighting weights;
    const orthofit_status status = weigh_rows(&weights, o->weights, t.len);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    if (!is_finite(measure_column(t, &weights, offsets)) ||
        !is_finite(measure_column(y, &weights, offsets + n))) {
        return ORTHOFIT_NOT_FINITE;
    }
    fill_zero(contiguous(offsets, n));
    if (o->prior_weights) {
        centre_on_heavy_prior(offsets, n, 1, o, y.len);
    }
    fit_data data = data_of_rows(n, n + 1, &weights, offsets, (unit_array){take(&work, n + 1)});
    work = start_single_rows(&data.t, are_uneven(&weights), work);
    cover_points(p, t.at, t.len, o->weights);
    for (size_t i = 0; i < t.len; i++) {
        const real weight = weight_of_row(&weights, i);
        if (weight > 0) {
            chebyshev_row(p, t.at[i], data.t.row);
            data.t.row[n] = y.at[i];
            absorb_centred_row(&data.t, offsets, weight);
        }
    }
    return solve_full_fit(&data, p->coefficients, o, report, work);
}

/* Clenshaw's recurrence: b(k) = c(k) + 2 u b(k + 1) - b(k + 2), with u in place of 2 u at k = 0. */
static real evaluate_polynomial(const polynomial *p, real t)
{
    const real u = centred_variable(p, t);
    real next = 0;
    real after = 0;
    for (size_t k = p->degree; k > 0; k--) {
        const real sum = p->coefficients[k] + 2 * u * next - after;
        after = next;
        next = sum;
    }
    return p->coefficients[0] + (u * next - after);
}

/* The same recurrence on polynomials in t. False if it could overflow. */
static bool expand_in_powers(const polynomial *p, real *powers)
{
    real b[2][ORTHOFIT_MOST_DEGREE + 1] = {{0}};
    const real radius = radius_of(p);
    const real offset = p->centre / radius;
    for (size_t k = p->degree + 1; k-- > 0;) {
        const real *const next = b[(k + 1) % 2];
        real *const sum = b[k % 2]; /* holds b(k + 2) until it is overwritten */
        const real twice = k > 0 ? 2 : 1;
        for (size_t i = 0; i <= p->degree - k; i++) {
            const real raised = i > 0 ? twice * (next[i - 1] / radius) : p->coefficients[k];
            const real shifted = next[i] != 0 ? twice * (offset * next[i]) : 0;
            if (!is_finite(raised) || !is_finite(shifted) ||
                !is_finite(sum[i] = raised - shifted - sum[i])) {
                return false;
            }
        }
    }
    copy_array(powers, b[0], p->degree + 1);
    return true;
}

#endif
