/* A nonlinear fit: set up the search, judge where it ended, and deliver. */
#ifndef ORTHOFIT_NONLINEAR_NONLINEAR_FIT_H
#define ORTHOFIT_NONLINEAR_NONLINEAR_FIT_H

#include "../base/exponent.h"
#include "../base/promise.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/scale.h"
#include "../triangle/covariance.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/solve.h"
#include "damped_step.h"
#include "differences.h"
#include "levenberg_marquardt.h"
#include "problem.h"
#include "orthofit.h"

typedef API(nonlinear_report) nonlinear_report;

static const nonlinear_options default_nonlinear_options = {NULL, NULL, false, NULL, 0,
                                                            0,    0,    NULL,  NULL, 0};

/* With half as many, two more of NIST's runs are not solved. */
#define STEPS_PER_COLUMN 300

/* The share of its terms by which the first step may change the model. On NIST's problems, half as
 * much gives seven times the false minima. Twice as much fails the tests. */
#define FIRST_RADIUS ((real)1 / 4)

/* Of the rounding level. The tests hold from 1/8 to 2. */
#define ROUNDING_OF_J ((real)1 / 2)

static void lay_out_model(linear_model *model, size_t n, real **work)
{
    model->x = take(work, n);
    model->scales = take(work, n + 1);
    model->r = (triangle){take(work, packed_size(n + 1)), n + 1};
}

/* Takes ORTHOFIT_NONLINEAR_FIT_WORK(n). The spare triangle lies beyond the other two. */
static void lay_out_search(nonlinear_search *s, real *work)
{
    nonlinear_problem *const p = &s->p;
    const size_t n = p->n;
    lay_out_model(&p->at, n, &work);
    lay_out_model(&p->trial, n, &work);
    p->spare = (triangle){take(&work, packed_size(n + 1)), n + 1};
    p->row = take(&work, n + 1);
    p->differences.sizes = take(&work, n);
    s->t.step = p->differences.bends = take(&work, n);
    s->t.held = take(&work, n);
    p->tile = take_tile(work, (8 + EXTRA_TILE_ROWS) * (n + 1), p->m, n + 1);
}

static bool start_search(nonlinear_search *s, const real *x)
{
    nonlinear_problem *const p = &s->p;
    p->at.scales[p->n] = 1;
    for (size_t j = 0; j < p->n; j++) {
        p->at.scales[j] = FIRST_FACTOR;
        s->t.step[j] = s->t.held[j] = 0;
        p->at.x[j] = allowed_value(p, j, x[j]);
    }
    if (uses_differences(p)) {
        start_differences(p);
    }
    p->most_steps = p->o->most_steps > 0 ? p->o->most_steps : STEPS_PER_COLUMN * (p->n + 1);
    s->least_gain = LARGEST_NUMBER;
    s->t.lambda = 1;
    s->t.may_cross = p->most_steps > 1 ? 0 : UINT32_MAX; /* one step could never ask twice */
    if (!linearize_at(s, x)) {
        return false;
    }
    const real given = scaled(p->o->radius, stored_exponent(p->at.scales[p->n]));
    const real terms = larger(size_of_terms(p, p->at.x), p->at.norm);
    s->t.radius = given > 0 ? clamped(given, SQRT_EPSILON, LARGEST_BOUND) : FIRST_RADIUS * terms;
    return true;
}

/* The relative error of column j of J: that of rounding, or of its differences. A residual is wrong
 * by about a third of eps times its terms, and half the difference of two by a quarter. */
static real error_of_column(const nonlinear_problem *p, size_t j)
{
    const real of_rounding = ROUNDING_OF_J * rounding_level((real)p->m, p->n);
    if (!uses_differences(p)) {
        return of_rounding;
    }
    const real change = change_by_differences(p, j) + SMALLEST_NORMAL;
    return of_rounding + EPSILON * p->differences.terms / change / 4;
}

/* Even a column that is unlike the others must be this far above its error, or a slope of the cost
 * could hide in that. The tests hold from 8 to 128. */
#define LEAST_INFLATION 32

/* The doubt of a parameter says how far it is from being fixed, and is 1 or more if it is not. A
 * bound fixes one only if the model can be seen to depend on it. */
static real doubt_at_bound(const nonlinear_problem *p, size_t j)
{
    if (lower_of(p, j) == upper_of(p, j)) {
        return 0;
    }
    const bool is_lost = packed_column_squares(p->at.r, j) == 0;
    return is_lost ? 1 : LEAST_INFLATION * error_of_column(p, j);
}

/* Sets row j of the inverse of p->spare. A free column may depend on the others, within its errors.
 * Or rounding leaves its parameter no digit, where its effect has faded, or on a plateau. */
static real doubt_if_free(const nonlinear_problem *p, size_t j, real terms, real *inverse_row)
{
    const real norm = smaller(invert_row(p->spare, p->n, j, inverse_row), LARGEST_BOUND);
    const real effect = REAL_SQRT(packed_column_squares(p->at.r, j));
    const real error = scaled(EPSILON / MOST_FIT_ERROR * terms * norm, unit_of_step(p, j));
    const bool is_flat = effect < SQRT_EPSILON || p->stalls > MOST_STALLS;
    const real inflation = norm * effect;
    const real of_roughness = uses_differences(p) ? inflation * p->differences.roughness : 0;
    const real doubt = larger(inflation, LEAST_INFLATION) * error_of_column(p, j) + of_roughness;
    return (is_flat && error > REAL_ABS(p->at.x[j])) || norm == LARGEST_BOUND ? 1 : doubt;
}

/* Inverts the triangle of the free parameters into that of the trial. Returns the largest doubt.
 * The end of the range fixes nothing. */
static real judge_parameters(const nonlinear_search *s, size_t *worst)
{
    const nonlinear_problem *const p = &s->p;
    const real terms = size_of_terms(p, p->at.x);
    real most = 0;
    damp_model(p, &s->t, 0);
    for (size_t j = p->n; j-- > 0 && most < 1;) {
        const vector_view w = packed_row((triangle){p->trial.r.at, p->n}, j);
        fill_zero(w);
        const real doubt = REAL_ABS(p->at.x[j]) == LARGEST_NUMBER ? 1
                           : is_held(&s->t, j)                    ? doubt_at_bound(p, j)
                                               : doubt_if_free(p, j, terms, w.at);
        *worst = doubt >= most ? j : *worst;
        most = larger(most, doubt);
    }
    return most;
}

/* Turns the deviation of a row into that which suits the softened J. From the scatter, that is
 * Huber's formula (1964): the variance of the pulls, over the squared mean curvature. */
static real factor_of_softening(const nonlinear_problem *p)
{
    const loss_sums *const sums = &p->at.loss;
    if (sums->weights == 0) {
        return 1;
    }
    const real rows = p->o->noise > 0 ? (real)p->m : sums->curvatures;
    return REAL_SQRT(sums->weights * (real)p->m) / rows;
}

/* For the inverse that judge_parameters leaves, whose products are finite. A parameter that is held
 * has no uncertainty, and takes no degree of freedom. */
static orthofit_status deliver_nonlinear_uncertainty(const nonlinear_search *s)
{
    const nonlinear_problem *const p = &s->p;
    const covariance_root root = {{p->trial.r.at, p->n}, {p->row}, NULL};
    real freedom = (real)p->m;
    for (size_t j = 0; j < p->n; j++) {
        set_unit(root.units, j, unit_of_scale(p->at.scales[j]));
        freedom -= is_held(&s->t, j) ? 0 : 1;
    }
    const bool is_given = p->o->noise > 0;
    if (!is_given && freedom <= 0) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    const real size = is_given ? p->o->noise : p->at.scatter / REAL_SQRT(freedom);
    scaled_deviation d;
    d.size = mantissa(nearest_finite(size * factor_of_softening(p)), &d.unit);
    d.unit += is_given ? 0 : unit_of_scale(p->at.scales[p->n]);
    if (!is_uncertainty_finite(&root, d, p->o->covariance != NULL)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver_uncertainty(&root, d, p->o->covariance, p->o->standard_errors);
    return ORTHOFIT_OK;
}

/* The problem has its function, sizes and options set, and all else is zero. */
static orthofit_status solve_nonlinear(nonlinear_search *s, real *x, nonlinear_report *report,
                                       real *work)
{
    const nonlinear_problem *const p = &s->p;
    size_t worst = 0;
    lay_out_search(s, work);
    if (!start_search(s, x)) {
        return ORTHOFIT_NOT_FINITE;
    }
    orthofit_status status = minimize_residuals(s);
    const bool are_fixed = judge_parameters(s, &worst) < 1;
    if (!are_fixed && status != ORTHOFIT_STEP_LIMIT) {
        status = ORTHOFIT_RANK_DEFICIENT;
    }
    if (status == ORTHOFIT_OK && (p->o->standard_errors || p->o->covariance) &&
        (status = deliver_nonlinear_uncertainty(s)) != ORTHOFIT_OK) {
        return status;
    }
    if (status == ORTHOFIT_OK || status == ORTHOFIT_STEP_LIMIT) {
        copy_array(x, p->at.x, p->n);
    }
    if (report) {
        const int unit = unit_of_scale(p->at.scales[p->n]);
        const real rms = p->at.norm / REAL_SQRT(larger((real)p->m, 1));
        *report = (nonlinear_report){p->steps, scaled(rms, unit), worst,
                                     nearest_finite(scaled(s->t.radius, unit))};
    }
    return status;
}

#endif
