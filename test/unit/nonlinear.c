/* Nonlinear fits, on models whose answers are known. */
#include "models.h"

/* A local search may lose its way from a poor start, but must not say OK then. */
static int count_true_step(result r)
{
    if (r.status == ORTHOFIT_OK) {
        check_true_step(r, 200 * EPS);
    }
    return r.status == ORTHOFIT_OK;
}

static void exact_data_from_any_fair_start(void)
{
    int found = 0;
    for (int k = 0; k < 200; k++) {
        trial("%d", k);
        step_model s = step_response(k == 0 ? 20000 : 4 + random_below(100), 0);
        const dense start = ROWS(1, 3, 4 * uniform(), -1 + uniform() / 2, 0.8 * pow(3, uniform()));
        s.unit = ldexp(1, (int)random_below(2 * MAX_EXPONENT - 100) - MAX_EXPONENT + 50);
        found += count_true_step(run(&s, start, &(options){.differences = k % 2}));
    }
    CHECK(found >= 195);
}

static void a_start_near_zero_is_no_minimum(void)
{
    static const real ones[] = {1, 1, 1};
    for (int k = 0; k < 48; k++) {
        const double tiny = k % 4 == 3 ? 0 : pow(10, -3 * (k % 4 + 1));
        trial("%d", k);
        step_model s = step_response(50, 0);
        const options o = {.differences = k / 4 % 2, .typical = k / 8 % 2 ? ones : NULL};
        const result r =
            run(&s, ROWS(1, 3, k / 16 == 0 ? 2 : tiny, k / 16 == 1 ? -1 : -tiny, 1), &o);
        /* With both amplitudes that small, the first step may throw tau beyond recall. */
        if (k / 16 < 2 || r.status == ORTHOFIT_OK) {
            check_true_step(r, 200 * EPS);
        }
    }
}

/* With tau fixed the model is linear, so the linear fit has the answer and its errors. */
static void a_held_parameter_leaves_a_linear_fit(void)
{
    for (int k = 0; k < 40; k++) {
        trial("%d", k);
        step_model s = step_response(30, 0.01);
        const real lower[] = {-9, -INFINITY, 1};
        const real upper[] = {9, INFINITY, k % 2 ? 1 : 5};
        const options o = {.lower = lower,
                           .upper = upper,
                           .differences = k / 2 % 2,
                           .noise = k / 4 % 2 ? 0.01F : 0,
                           .standard_errors = poisoned(3),
                           .covariance = poisoned(9)};
        const API(fit_options) linear = {.intercept = true,
                                         .noise = o.noise,
                                         .standard_errors = poisoned(2),
                                         .covariance = poisoned(4)};
        const result r = run(&s, ROWS(1, 3, 20 * uniform(), -1, 3 + 4 * uniform()), &o);
        for (size_t i = 0; i < 30; i++) {
            AT(s.rows, i, 0) = (real)exp(-AT(s.rows, i, 0));
        }
        const fit_result plain = run_fit(s.rows, 1, &linear);
        CHECK(r.status == ORTHOFIT_OK && r.x[2] == 1 && o.standard_errors[2] == 0 &&
              o.covariance[2] == 0);
        check_values(r.x, from_reals(plain.x, 2, 1), sqrt(EPS) / 16);
        check_values(o.standard_errors, from_reals(linear.standard_errors, 2, 1), sqrt(EPS) / 100);
        CHECK_NEAR(o.covariance[1] / linear.covariance[1], 1, sqrt(EPS));
        CHECK_NEAR(r.report.rms_residual, plain.report.rms_residual, 10 * EPS);
    }
}

static void bounds_that_do_not_bind_and_nan_only_change_the_path(void)
{
    static const real lower[] = {1.9F, -1.6F, 0.7F};
    static const real upper[] = {2.5F, 0, 40};
    int found = 0;
    for (int k = 0; k < 100; k++) {
        trial("%d", k);
        step_model s = step_response(40, 0);
        const dense start = ROWS(1, 3, 2 + uniform(), -1.5 + uniform(), 4 + 3 * uniform());
        check_true_step(
            run(&s, start, &(options){.lower = lower, .upper = upper, .differences = k % 2}),
            200 * EPS);
        s.least_tau = 0.3;
        found += count_true_step(run(&s, start, &(options){.differences = k % 2}));
    }
    CHECK(found >= 95);
}

static void a_control_loop_goes_on_at_its_next_tick(void)
{
    for (int k = 0; k < 60; k++) {
        trial("%d", k);
        step_model s = step_response(40, 0);
        options o = {.most_steps = 1 + (size_t)k % 3, .standard_errors = poisoned(3)};
        result r = {ORTHOFIT_STEP_LIMIT,
                    to_reals(ROWS(1, 3, 2 + uniform() / 2, -1, (k % 3 ? 5 : 1.5) + uniform() / 8)),
                    {.rms_residual = 9}};
        int ticks = 0;
        for (; r.status == ORTHOFIT_STEP_LIMIT && ticks < 100; ticks++) {
            const real before = r.report.rms_residual;
            CHECK(is_poison(o.standard_errors, 3));
            r = run(&s, from_reals(r.x, 1, 3), &o);
            o.radius = r.report.radius;
            CHECK(s.calls <= 40 * (o.most_steps + 1) && r.report.rms_residual <= before + 10 * EPS);
        }
        CHECK(ticks > 1);
        check_true_step(r, 200 * EPS);
    }
}

static void far_rows_count_less(void)
{
    step_model s = step_response(60, 0.001);
    AT(s.rows, 10, 1) = AT(s.rows, 40, 1) = 85;
    for (int k = 0; k < 2; k++) {
        check_true_step(
            run(&s, ROWS(1, 3, 1, -1, 2), &(options){.differences = k, .outlier_scale = 0.002F}),
            0.003);
    }
    const result plain = run(&s, ROWS(1, 3, 1, -1, 2), &(options){0});
    CHECK(plain.status != ORTHOFIT_OK || fabs(plain.x[0] - 2) > 0.1);
}

/* x0 + x1 x2 t, in which only the product is fixed. */
static real product_residual(void *context, size_t i, const real *x, real *gradient)
{
    const real t = (real)i;
    (void)context;
    if (gradient) {
        gradient[0] = 1, gradient[1] = x[2] * t, gradient[2] = x[1] * t;
    }
    return x[0] + x[1] * x[2] * t - (1 + 6 * t + (real)(i % 3) / 8);
}

/* The line slope * x should reach 10. */
static real reaching_residual(void *context, size_t i, const real *x, real *gradient)
{
    const real slope = *(const real *)context;
    (void)i;
    gradient[0] = slope;
    return slope * x[0] - 10;
}

static void a_bound_fixes_only_what_matters(void)
{
    const real zero = 0;
    const options at_zero = {.upper = &zero};
    const real infinite = INFINITY;
    const options unbounded = {.upper = &infinite};
    real slope = 1;
    const result pressed = run_model(reaching_residual, &slope, 3, ROWS(1, 1, 0), &at_zero);
    CHECK(pressed.status == ORTHOFIT_OK && pressed.x[0] == 0);
    slope = 0;
    CHECK(run_model(reaching_residual, &slope, 3, ROWS(1, 1, 0), &at_zero).status ==
          ORTHOFIT_RANK_DEFICIENT);
    const double largest = sizeof(real) == sizeof(float) ? FLT_MAX : DBL_MAX;
    slope = sizeof(real) == sizeof(float) ? FLT_MIN : (real)DBL_MIN;
    CHECK(run_model(reaching_residual, &slope, 3, ROWS(1, 1, largest), &unbounded).status ==
          ORTHOFIT_RANK_DEFICIENT);
}

static void each_failure_has_its_status(void)
{
    for (int k = 0; k < 2; k++) {
        const options o = {.differences = k};
        const result twins = run_model(product_residual, NULL, 20, ROWS(1, 3, 0, 1, 1), &o);
        CHECK(twins.status == ORTHOFIT_RANK_DEFICIENT && twins.report.worst_parameter > 0);
        step_model flat = step_response(20, 0);
        for (size_t i = 0; i < 20; i++) {
            AT(flat.rows, i, 1) = i == 0 ? 0.5 : 2; /* the step is over before the second sample */
        }
        const result sudden = run(&flat, ROWS(1, 3, 1, -1, 0.2), &o);
        CHECK(sudden.status == ORTHOFIT_RANK_DEFICIENT && sudden.report.worst_parameter == 2);
        step_model few = step_response(2, 0);
        CHECK(run(&few, ROWS(1, 3, 1, -1, 2), &o).status == ORTHOFIT_RANK_DEFICIENT);
        CHECK(run(&few, ROWS(1, 3, 1, -1, -1), &o).status == ORTHOFIT_NOT_FINITE);
    }
    step_model s = step_response(20, 0.01);
    s.slope_fault = -1;
    CHECK(run(&s, ROWS(1, 3, 2, -1.5, 2), &(options){0}).status == ORTHOFIT_NO_PROGRESS);
    s = step_response(3, 0);
    CHECK(run(&s, ROWS(1, 3, 2, -1, 1), &(options){.standard_errors = poisoned(3)}).status ==
          ORTHOFIT_NO_DEGREES_OF_FREEDOM);
}

static void bad_arguments_call_nothing(void)
{
    enum { LEN = ORTHOFIT_NONLINEAR_FIT_WORK(3) };
    static const real ones[] = {1, 1, 1};
    static const real bad[] = {2, NAN, 0, 0};
    step_model s = step_response(9, 0);
    const dense start = ROWS(1, 3, 1, -1, 2);
    real *const x = to_reals(start);
    CHECK(run(&s, start, &(options){.lower = bad, .upper = ones}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run(&s, start, &(options){.lower = bad + 1}).status == ORTHOFIT_NOT_FINITE);
    CHECK(run(&s, start, &(options){.typical = bad}).status == ORTHOFIT_NOT_FINITE);
    CHECK(run(&s, start, &(options){.outlier_scale = -1}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run(&s, start, &(options){.noise = NAN}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run(&s, start, &(options){.radius = -1}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run(&s, ROWS(1, 3, 1, INFINITY, 2), &(options){0}).status == ORTHOFIT_NOT_FINITE &&
          s.calls == 0);
    CHECK(API(nonlinear_fit)(NULL, &s, 9, 3, x, NULL, NULL, poisoned(LEN), LEN) ==
          ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(nonlinear_fit)(product_residual, &s, 9, 3, NULL, NULL, NULL, poisoned(LEN), LEN) ==
          ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(nonlinear_fit)(product_residual, &s, 9, 3, x, NULL, NULL, NULL, LEN) ==
          ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(nonlinear_fit)(product_residual, &s, 9, 3, x, NULL, NULL, poisoned(LEN), LEN - 1) ==
          ORTHOFIT_SHORT_WORKSPACE);
}

/* The rows of a matrix [A b]. */
static real linear_residual(void *context, size_t i, const real *x, real *gradient)
{
    const dense *const c = context;
    double residual = -AT(*c, i, c->cols - 1);
    for (size_t j = 0; j + 1 < c->cols; j++) {
        residual += (gradient[j] = (real)AT(*c, i, j)) * (double)x[j];
    }
    return (real)residual;
}

/* The first rows say nothing of how large the later ones will be. */
static void rows_may_grow_by_any_factor(void)
{
    for (int k = 0; k < 60; k++) {
        const size_t m = k % 10 ? 30 : 3000;
        trial("%d", k);
        dense c = random_dense(m, 4);
        for (size_t i = 0; i < 4 * m; i++) {
            c.at[i] =
                (real)ldexp(c.at[i], i % m < 2 * m / 3 ? -MAX_EXPONENT / 2 : MAX_EXPONENT / 8);
        }
        const result r = run_model(linear_residual, &c, m, zeros(1, 3), NULL);
        CHECK(r.status == ORTHOFIT_OK);
        check_values(r.x, from_reals(run_fit(c, 3, NULL).x, 3, 1), sqrt(EPS));
    }
}

static real constant_residual(void *context, size_t i, const real *x, real *gradient)
{
    gradient[0] = 1;
    return x[0] - (real)((const dense *)context)->at[i];
}

static void a_spike_does_not_inflate_the_errors(void)
{
    for (int k = 2; k < 38; k += 3) {
        trial("1e%d", k);
        dense y = ROWS(10, 1, 9, 11, 10, 9, 11, 10, 9, 11, 10, pow(10, k));
        const options o = {.outlier_scale = 1, .standard_errors = poisoned(1)};
        const result r = run_model(constant_residual, &y, 10, ROWS(1, 1, 7), &o);
        CHECK(r.status == ORTHOFIT_OK);
        CHECK_NEAR(r.x[0], 10.19, 0.01);
        CHECK_NEAR(o.standard_errors[0], 0.4, 0.03);
    }
}

static void softened_errors_match_the_scatter_of_x(void)
{
    enum { RUNS = 150 };
    for (int k = 0; k < 12; k++) {
        double scatter = 0;
        double stated = 0;
        for (int run_count = 0; run_count < RUNS; run_count++) {
            trial("%d", k);
            step_model s = step_response(60, 0.01);
            for (size_t i = 0; i < 60; i++) {
                AT(s.rows, i, 1) += k % 2 && random_below(20) == 0 ? 1000 * uniform() : 0;
            }
            const options o = {.outlier_scale = (real)(0.005 * pow(2, k / 2 % 3)),
                               .noise = k < 6 ? 0 : 0.01F,
                               .standard_errors = poisoned(3)};
            const result r = run(&s, ROWS(1, 3, 2, -1.4, 1), &o);
            CHECK(r.status == ORTHOFIT_OK);
            scatter += pow(r.x[2] - 0.8, 2);
            stated += pow(o.standard_errors[2], 2);
        }
        CHECK_NEAR(sqrt(stated / scatter), 1, 0.3);
    }
}

static void a_variance_beyond_the_range_is_refused(void)
{
    trial("huge noise");
    step_model s = step_response(50, 0);
    real covariance[9];
    const options o = {.noise = (real)ldexp(1, MAX_EXPONENT - 20), .covariance = covariance};
    CHECK(run(&s, ROWS(1, 3, 2, -1, 1), &o).status == ORTHOFIT_OVERFLOW);
}

void nonlinear_tests(void)
{
    RUN(exact_data_from_any_fair_start);
    RUN(a_start_near_zero_is_no_minimum);
    RUN(a_held_parameter_leaves_a_linear_fit);
    RUN(bounds_that_do_not_bind_and_nan_only_change_the_path);
    RUN(a_control_loop_goes_on_at_its_next_tick);
    RUN(far_rows_count_less);
    RUN(a_bound_fixes_only_what_matters);
    RUN(each_failure_has_its_status);
    RUN(bad_arguments_call_nothing);
    RUN(rows_may_grow_by_any_factor);
    RUN(a_spike_does_not_inflate_the_errors);
    RUN(softened_errors_match_the_scatter_of_x);
    RUN(a_variance_beyond_the_range_is_refused);
}
