/* Polynomials as sums of Chebyshev polynomials T(k, u), where u runs over [-1, 1] as t runs over
 * the data. Those stay nearly orthogonal up to any degree. Powers, even of u, lose a digit for
 * every two or three degrees. T(k + 1, u) = 2 u T(k, u) - T(k - 1, u). */
#ifndef ORTHOFIT_FIT_POLYNOMIAL_H
#define ORTHOFIT_FIT_POLYNOMIAL_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../stream/add_row.h"
#include "../stream/state.h"
#include "batch_fit.h"
#include "fit.h"
#include "fit_problem.h"
#include "orthofit.h"

typedef API(polynomial) polynomial;

static real radius_of(const polynomial *p)
{
    return magnitude_bits(p->radius) != 0 ? p->radius : 1;
}

static real centred_variable(const polynomial *p, real t)
{
    return (t - p->centre) / radius_of(p);
}

/* Sets the centre and radius from the points that have weight. */
static void cover_points(polynomial *p, const real *t, size_t count, const real *weights)
{
    real least = from_bits(INFINITY_BITS - 1);
    real most = -least;
    for (size_t i = 0; i < count; i++) {
        if (!weights || weights[i] > 0) {
            least = smaller(least, t[i]);
            most = larger(most, t[i]);
        }
    }
    p->centre = least < most ? least / 2 + most / 2 : least;
    p->radius = least < most ? most / 2 - least / 2 : 0;
}

/* For finite points. The constant term is an intercept, so the mean of y is taken out. */
static orthofit_status fit_polynomial(vector_view t, vector_view y, polynomial *p,
                                      const fit_options *o, fit_report *report, real *work)
{
    const vector_view weights = read_only(o->weights, o->weights ? t.len : 0, 1);
    const size_t n = p->degree + 1;
    stream s;
    start_fit_stream(&s, n, 1, weights, &work);
    real *const offsets = take(&work, n + 1);
    fill_zero(contiguous(offsets, n));
    offsets[n] = prior_holds_intercept(o, y.len) ? prior_intercept(o, n, 0) : mean_of(y, weights);
    cover_points(p, t.at, t.len, o->weights);
    for (size_t i = 0; i < t.len; i++) {
        const real weight = o->weights ? o->weights[i] : 1;
        const real u = weight > 0 ? centred_variable(p, t.at[i]) : 0;
        for (size_t k = 0; k < n; k++) {
            work[k] = k == 0 ? 1 : k == 1 ? u : 2 * u * work[k - 1] - work[k - 2];
        }
        work[n] = y.at[i] - offsets[n];
        if (weight > 0 && add_row(&s, work, work + n, weight) != ORTHOFIT_OK) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    return fit_stream(&s, true, offsets, p->coefficients, o, report, work);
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
    copy_times(contiguous(powers, p->degree + 1), contiguous(b[0], p->degree + 1), 1);
    return true;
}

#endif
