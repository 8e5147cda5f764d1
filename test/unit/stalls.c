/* How a nonlinear search ends where the derivatives cannot tell: at rounding, kinks, jumps and
 * plateaus. */
#include "models.h"

/* The distance from x to each of the points in the first three columns, less the fourth. */
static real range_residual(void *context, size_t i, const real *x, real *gradient)
{
    const dense *const rows = context;
    real squares = 0;
    for (size_t j = 0; j < 3; j++) {
        const real apart = x[j] - (real)AT(*rows, i, j);
        squares += apart * apart;
    }
    const real distance = (real)sqrt(squares);
    for (size_t j = 0; j < 3 && gradient; j++) {
        gradient[j] = (x[j] - (real)AT(*rows, i, j)) / distance;
    }
    return distance - (real)AT(*rows, i, 3);
}

/* The residuals are rounded by the size of the distances, which parameters near zero do not show.
 * Differences may still be refused from the rare start that is itself near zero. */
static void an_answer_of_zero_is_a_minimum(void)
{
    int found = 0;
    for (int k = 0; k < 200; k++) {
        trial("%d", k);
        dense rows = rounded(times(random_dense(8, 4), 10));
        for (size_t i = 0; i < 8; i++) {
            AT(rows, i, 3) = norm(part(rows, i, 0, 1, 3)) * (1 + 2 * EPS * uniform());
        }
        const result r = run_model(range_residual, &rows, 8, random_dense(1, 3),
                                   &(options){.differences = k % 2});
        if (r.status == ORTHOFIT_OK) {
            check_values(r.x, zeros(1, 3), 400 * EPS);
            found++;
        }
    }
    CHECK_AT_MOST(200 - found, 5);
}

static void probes_stay_within_the_bounds(void)
{
    static const real lower[] = {-300, -300, 0.01F};
    static const real upper[] = {300, 300, 100};
    step_model s = step_response(40, 0.01);
    s.slope_fault = -1;
    CHECK(run(&s, ROWS(1, 3, 1.5, -1, 1.2), &(options){.lower = lower, .upper = upper}).status ==
          ORTHOFIT_NO_PROGRESS);
}

/* A step response on top of a constant that is no parameter. */
static real offset_residual(void *context, size_t i, const real *x, real *gradient)
{
    const real offset = (real)(1 / (1024 * EPS));
    const volatile real sum = offset + step_residual(context, i, x, gradient);
    return sum - offset;
}

/* Residuals come in steps of 1/1024. That is no cause to refuse, but wrong derivatives still are,
 * and differences that show only those steps. */
static void rounding_inside_the_model_is_told_from_wrong_derivatives(void)
{
    for (int k = 0; k < 120; k++) {
        const options o = {.differences = k % 3 == 2};
        trial("%d", k);
        step_model s = step_response(40, 0.002);
        s.o = &o;
        s.slope_fault = k % 3 == 1 ? -1 : 1;
        const result r = run_model(offset_residual, &s, 40, ROWS(1, 3, 1.5, -1, 1.2), &o);
        CHECK(k % 3 == 2 || (r.status == ORTHOFIT_OK) == (k % 3 == 0));
        if (r.status == ORTHOFIT_OK) {
            check_true_step(r, 0.01);
        }
    }
}

/* x1 max(0, i - x0) */
static real dead_time_residual(void *context, size_t i, const real *x, real *gradient)
{
    const real after = (real)i > x[0] ? (real)i - x[0] : 0;
    if (gradient) {
        gradient[0] = after > 0 ? -x[1] : 0;
        gradient[1] = after;
    }
    return x[1] * after - (real)((const dense *)context)->at[i];
}

static void a_minimum_may_lie_at_a_kink(void)
{
    dense y = ROWS(4, 1, 0, -1, 11, 20);
    const result r = run_model(dead_time_residual, &y, 4, ROWS(1, 2, 0.5, 8), NULL);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 1, 0.001);
    CHECK_NEAR(r.x[1], 10.2, 0.1);
    for (int k = 0; k < 200; k++) {
        trial("%d", k);
        y = zeros(20, 1);
        for (size_t i = 0; i < 20; i++) {
            y.at[i] = 3 * MAX(0, (double)i - 6) + gaussian();
        }
        const result noisy = run_model(dead_time_residual, &y, 20, ROWS(1, 2, 4.5, 2),
                                       &(options){.differences = k % 2});
        CHECK(noisy.status == ORTHOFIT_OK);
        check_values(noisy.x, ROWS(1, 2, 6, 3), 1);
    }
}

/* x - 3, and a row that jumps from 0 to *context where x passes 2. */
static real threshold_residual(void *context, size_t i, const real *x, real *gradient)
{
    gradient[0] = i == 0;
    return i == 0 ? x[0] - 3 : x[0] > 2 ? *(const real *)context : 0;
}

/* At the edge of a jump the cost is still falling, and J says nothing of how well x is fixed. The
 * one level point is 3. */
static void the_edge_of_a_jump_is_no_answer(void)
{
    for (int k = 0; k < 8; k++) {
        real jump = 1 + (real)(1 << k) / 32;
        trial("%g", (double)jump);
        const result r = run_model(threshold_residual, &jump, 2, ROWS(1, 1, 1.99), NULL);
        CHECK(r.status != ORTHOFIT_OK || fabs(r.x[0] - 3) < 0.001);
    }
}

/* u / sqrt(1 + u^2) - b, with u = a x. */
static real saturating_residual(void *context, size_t i, const real *x, real *gradient)
{
    const dense *const rows = context;
    const double u = AT(*rows, i, 0) * x[0];
    gradient[0] = (real)(AT(*rows, i, 0) / pow(1 + u * u, 1.5));
    return (real)(u / sqrt(1 + u * u) - AT(*rows, i, 1));
}

/* So far out, the cost is flat to its last bit, and by J the minimum is within a standard error. */
static void a_plateau_is_no_minimum(void)
{
    trial("saturated");
    dense rows = ROWS(2, 2, -16.5, 8.5, -0.05, 0);
    const result r = run_model(saturating_residual, &rows, 2, ROWS(1, 1, -20 / EPS), NULL);
    CHECK(r.status == ORTHOFIT_RANK_DEFICIENT);
}

/* Two readings of one point, whose mean is 0.8, which the model has at 4/3. They differ so much
 * that all of the plateau is within a quarter of a standard error of that. */
static void noise_does_not_make_a_plateau_a_minimum(void)
{
    for (int k = 0; k < 160; k++) {
        trial("%d", k);
        const double start = 2 * pow(1.25, k);
        dense rows = ROWS(2, 2, 1, 0.8 + 16, 1, 0.8 - 16);
        const result r = run_model(saturating_residual, &rows, 2, ROWS(1, 1, start), NULL);
        CHECK(r.status == ORTHOFIT_OK || start > 10);
        CHECK(r.status != ORTHOFIT_OK || fabs(r.x[0] - 4.0 / 3) < 0.1);
    }
}

static real cliff_residual(void *context, size_t i, const real *x, real *gradient)
{
    (void)context;
    gradient[0] = 1;
    return x[0] == 0 ? 1 + (real)i : (real)NAN;
}

/* No step from the start is defined. A radius that fell without end would be divided by. */
static void the_radius_has_a_floor(void)
{
    trial("a cliff");
    const result r = run_model(cliff_residual, NULL, 2, ROWS(1, 1, 0), NULL);
    CHECK(r.status != ORTHOFIT_OK);
    CHECK(r.report.radius >= ldexp(1, -(MAX_EXPONENT - 1) / 3));
}

static real plane_range_residual(void *context, size_t i, const real *x, real *gradient)
{
    real all[3];
    const real r = range_residual(context, i, (const real[]){x[0], x[1], 0}, all);
    memcpy(gradient, all, 2 * sizeof *all);
    return r;
}

/* The ranges are too short to meet, so the minimum lies on the line of the anchors. */
static void a_singular_minimum_does_not_blame_the_derivatives(void)
{
    dense rows = ROWS(3, 4, 0, 0, 0, 2.9, 5, 0, 0, 1.9, 10, 0, 0, 6.9);
    const result r = run_model(plane_range_residual, &rows, 3, ROWS(1, 2, 4, 1), NULL);
    if (r.status != ORTHOFIT_RANK_DEFICIENT && CHECK(r.status == ORTHOFIT_OK)) {
        check_values(r.x, ROWS(1, 2, 9.1 / 3, 0), 0.02);
    }
}

static void probes_keep_to_the_limit_on_steps(void)
{
    trial("a kink");
    dense y = ROWS(4, 1, 0, -1, 11, 20);
    const dense start = ROWS(1, 2, 0.5, 8);
    const size_t steps = run_model(dead_time_residual, &y, 4, start, NULL).report.steps;
    for (size_t most = 1; most < steps; most++) {
        const result r =
            run_model(dead_time_residual, &y, 4, start, &(options){.most_steps = most});
        CHECK(r.status == ORTHOFIT_STEP_LIMIT || r.status == ORTHOFIT_OK);
        CHECK(r.report.steps <= most);
    }
}

void stall_tests(void)
{
    RUN(an_answer_of_zero_is_a_minimum);
    RUN(probes_stay_within_the_bounds);
    RUN(rounding_inside_the_model_is_told_from_wrong_derivatives);
    RUN(a_minimum_may_lie_at_a_kink);
    RUN(the_edge_of_a_jump_is_no_answer);
    RUN(a_plateau_is_no_minimum);
    RUN(noise_does_not_make_a_plateau_a_minimum);
    RUN(the_radius_has_a_floor);
    RUN(a_singular_minimum_does_not_blame_the_derivatives);
    RUN(probes_keep_to_the_limit_on_steps);
}
