/* Nonlinear fits of models that give no derivatives. */
#include "models.h"

static real root_residual(void *context, size_t i, const real *x,
                          real *gradient) /* NOLINT: it must be writable */
{
    (void)context;
    (void)gradient;
    return (real)(sqrt(x[0]) - 1 - (double)i);
}

/* Differences that show anything at this start must reach below zero, unless a bound stops them. */
static void differences_may_leave_the_domain(void)
{
    const real zero = 0;
    const dense start = ROWS(1, 1, pow(EPS, 4));
    CHECK(run_model(root_residual, NULL, 3, start, &(options){.differences = true}).status ==
          ORTHOFIT_RANK_DEFICIENT);
    const result r =
        run_model(root_residual, NULL, 3, start, &(options){.lower = &zero, .differences = true});
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 4, sqrt(EPS));
}

/* y = x0 + x1 exp(-((t - x2) / x3)^2 / 2), on rows (t, y). */
static real peak_residual(void *context, size_t i, const real *x, real *gradient)
{
    const dense *const rows = context;
    const real u = ((real)AT(*rows, i, 0) - x[2]) / x[3];
    const real bell = (real)exp(-u * u / 2);
    if (gradient) {
        gradient[0] = 1;
        gradient[1] = bell;
        gradient[2] = x[1] * bell * u / x[3];
        gradient[3] = gradient[2] * u;
    }
    return x[0] + x[1] * bell - (real)AT(*rows, i, 1);
}

/* A share of the place would step right over the peak. Exact derivatives give the answer. */
static void differences_find_a_narrow_peak_far_from_the_origin(void)
{
    for (int k = 0; k < 60; k++) {
        const double place = pow(10, 2 + k % (PRECISION == 32 ? 2 : 8));
        const double width = 1.5 + uniform() / 2;
        trial("%d: at %g", k, place);
        dense rows = zeros(80, 2);
        for (size_t i = 0; i < 80; i++) {
            const double t = (double)i / 4 - 10;
            AT(rows, i, 0) = place + t;
            AT(rows, i, 1) =
                round(500 + 3000 * exp(-pow((t - 0.6) / width, 2) / 2) + 20 * gaussian());
        }
        const dense start = ROWS(1, 4, 400, 2000, place, 2);
        real errors[2][4];
        const result exact =
            run_model(peak_residual, &rows, 80, start, &(options){.standard_errors = errors[0]});
        const result r = run_model(peak_residual, &rows, 80, start,
                                   &(options){.differences = true, .standard_errors = errors[1]});
        CHECK(exact.status == ORTHOFIT_OK && r.status == ORTHOFIT_OK);
        for (size_t j = 0; j < 4 && r.status == ORTHOFIT_OK; j++) {
            CHECK_NEAR(r.x[j], exact.x[j], errors[0][j] / 20);
            CHECK_NEAR(errors[1][j] / errors[0][j], 1, 0.01);
        }
    }
}

/* With no amplitude tau has no effect, so its differences are widened. They must shrink again. */
static void differences_follow_a_time_constant_in_any_unit(void)
{
    for (int k = 0; k < 20; k++) {
        const double unit = pow(2, 6 - k * 0.75);
        trial("%g", unit);
        step_model s = step_response(40, 0);
        for (size_t i = 0; i < 40; i++) {
            AT(s.rows, i, 0) *= unit;
        }
        const result r = run(&s, ROWS(1, 3, 2, 0, unit), &(options){.differences = true});
        CHECK(r.status == ORTHOFIT_OK);
        CHECK_NEAR(r.x[2] / unit, 0.8, 200 * EPS);
    }
}

static real jump_residual(void *context, size_t i, const real *x, real *gradient)
{
    (void)context;
    (void)gradient;
    return (real)i + (x[0] > 1 ? 1 : 0);
}

static void differences_give_up_at_a_jump(void)
{
    const result r =
        run_model(jump_residual, NULL, 3, ROWS(1, 1, 1), &(options){.differences = true});
    CHECK(r.status == ORTHOFIT_NO_PROGRESS || r.status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(r.report.steps < 60);
}

static real bare_peak_residual(void *context, size_t i, const real *x, real *gradient)
{
    real all[4];
    const real r = peak_residual(context, i, (const real[]){0, x[0], x[1], x[2]}, all);
    if (gradient) {
        memcpy(gradient, all + 1, 3 * sizeof *all);
    }
    return r;
}

static dense from_place(dense y, double place)
{
    const dense t = zeros(y.rows, 1);
    for (size_t i = 0; i < y.rows; i++) {
        t.at[i] = place + (double)i;
    }
    return beside(t, y);
}

/* The answer and its errors must be those that derivatives give. Returns it. */
static real *check_like_derivatives(API(residual) * residual, dense rows, dense start, options o)
{
    const real *const errors = o.standard_errors = poisoned(start.cols);
    const result exact = run_model(residual, &rows, rows.rows, start, &o);
    o.standard_errors = poisoned(start.cols);
    o.differences = true;
    const result r = run_model(residual, &rows, rows.rows, start, &o);
    CHECK(exact.status == ORTHOFIT_OK);
    for (size_t j = 0; CHECK(r.status == ORTHOFIT_OK) && j < start.cols; j++) {
        CHECK_NEAR(r.x[j], exact.x[j], errors[j] / 8 + EPS * fabs(exact.x[j]));
        CHECK_NEAR(o.standard_errors[j], errors[j], errors[j] / 25);
    }
    return r.x;
}

static void a_bound_that_is_merely_near_changes_nothing(void)
{
    const double place = PRECISION == 32 ? 2000 : 1.7e9;
    for (int k = 0; k < 40; k++) {
        trial("%d", k);
        const dense rows = from_place(ROWS(9, 1, 0, 1, 11, 52, 99, 73, 20, 2, 0), place);
        const real lower[] = {0, (real)(place + k % 5), 0};
        const real upper[] = {200, (real)(place + 4.25 + 3.75 * floor(k / 5.0)), 10};
        const real *const x =
            check_like_derivatives(bare_peak_residual, rows, ROWS(1, 3, 100, place + 4, 1),
                                   (options){.lower = lower, .upper = upper});
        CHECK_NEAR(x[1] - place, 4.1741, 0.0005);
    }
}

static real decay_residual(void *context, size_t i, const real *x, real *gradient)
{
    const dense *const y = context;
    const real decay = (real)exp(-1000 * (double)i * x[1]);
    if (gradient) {
        gradient[0] = decay;
        gradient[1] = -1000 * (real)i * x[0] * decay;
    }
    return x[0] * decay - (real)y->at[i];
}

static void a_start_on_a_bound_still_finds_its_step(void)
{
    static const real zeros[] = {0, 0};
    check_like_derivatives(decay_residual, ROWS(6, 1, 100, 62, 35, 24, 13, 9), ROWS(1, 2, 100, 0),
                           (options){.lower = zeros});
}

static void a_place_is_no_term_of_the_model(void)
{
    const dense rows = from_place(ROWS(7, 1, 0, 4, 40, 100, 65, 10, 0), 32000);
    const real *const x =
        check_like_derivatives(bare_peak_residual, rows, ROWS(1, 3, 100, 32003, 1), (options){0});
    check_values(x, ROWS(1, 3, 102.43, 32003.178, 0.857), 0.01);
}

/* As a range to a satellite is. A second parameter is a twin of the first. */
static real far_range_residual(void *context, size_t i, const real *x,
                               real *gradient) /* NOLINT: it must be writable */
{
    const double a = PRECISION == 32 ? 200 : 2e7;
    const double along = x[0] + (context ? 3 * x[1] : 0);
    (void)gradient;
    return (real)hypot(a - along, a) - (real)hypot(a - 5, a) - (real)i + 1;
}

static void a_large_constant_is_no_bend(void)
{
    const options o = {.differences = true};
    int twins;
    const result r = run_model(far_range_residual, NULL, 3, zeros(1, 1), &o);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 5, PRECISION == 32 ? 0.01 : 0.001);
    CHECK(run_model(far_range_residual, &twins, 3, zeros(1, 2), &o).status != ORTHOFIT_OK);
}

void difference_tests(void)
{
    RUN(differences_may_leave_the_domain);
    RUN(differences_find_a_narrow_peak_far_from_the_origin);
    RUN(differences_follow_a_time_constant_in_any_unit);
    RUN(differences_give_up_at_a_jump);
    RUN(a_bound_that_is_merely_near_changes_nothing);
    RUN(a_start_on_a_bound_still_finds_its_step);
    RUN(a_place_is_no_term_of_the_model);
    RUN(a_large_constant_is_no_bend);
}
