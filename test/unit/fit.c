/* Properties of regression, in batch and on a stream. */
#include "sensors.h"

typedef API(fit_options) options;

static const options with_intercept = {.intercept = true};

/* Rows (t, y), with t = first + i step and y = y0 + i rise. */
static dense line(size_t m, double first, double step, double y0, double rise)
{
    const dense c = zeros(m, 2);
    for (size_t i = 0; i < m; i++) {
        AT(c, i, 0) = first + step * (double)i;
        AT(c, i, 1) = y0 + rise * (double)i;
    }
    return c;
}

static void check_line(fit_result r, double intercept, double slope, double bound)
{
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0] / intercept, 1, bound);
    CHECK_NEAR(r.x[1] / slope, 1, bound);
}

static void lines_in_raw_units(void)
{
    const dense by_time = line(300, 0, 1000, 20, 0.01);
    const dense by_index = line(30000, 0, 1, 3, 0.25);
    API(stream) s = stream_of_rows(with_ones(by_time), 2, NULL);
    check_line(run_fit(by_time, 1, &with_intercept), 20, 1e-5, 8 * EPS);
    check_line(run_fit(with_ones(by_time), 2, NULL), 20, 1e-5, 40 * EPS);
    check_line(run_stream_fit(&s, NULL), 20, 1e-5, 40 * EPS);
    s = stream_of_rows(with_ones(by_index), 2, NULL);
    check_line(run_fit(by_index, 1, &with_intercept), 3, 0.25, 7500 * EPS);
    check_line(run_stream_fit(&s, NULL), 3, 0.25, 7500 * EPS);

    const fit_result unix_time = run_fit(line(8, 1788000000, 1, 0, 2e-5), 1, &with_intercept);
    if (PRECISION == 32) {
        CHECK(unix_time.status == ORTHOFIT_RANK_DEFICIENT &&
              unix_time.report.worst_coefficient == 1);
    } else {
        check_line(unix_time, -35760, 2e-5, 1e-14);
    }
}

static void a_sphere_far_from_the_origin(void)
{
    static const double centre[] = {10003, -7998, 8001};
    const dense c = zeros(200, 4);
    const dense directions = random_dense(3, 200);
    for (size_t k = 0; k < 600; k++) {
        const real p =
            (real)(centre[k % 3] + 500 * directions.at[k] / norm(part(directions, 0, k / 3, 3, 1)));
        AT(c, k / 3, k % 3) = p;
        AT(c, k / 3, 3) += (double)p * p / 2;
    }
    const fit_result r = run_fit(c, 3, &with_intercept);
    CHECK(r.status == ORTHOFIT_OK);
    for (size_t j = 0; j < 3; j++) {
        CHECK_NEAR(r.x[j + 1], centre[j], 0.05);
    }
}

static void a_heavy_row_may_come_anywhere(void)
{
    static const double y[] = {1, 2.9, 5.1, 7.5};
    for (size_t k = 0; k < 256; k++) {
        const size_t order[] = {k % 4, k / 4 % 4, k / 16 % 4, k / 64};
        if ((1U << order[0] | 1U << order[1] | 1U << order[2] | 1U << order[3]) != 15) {
            continue;
        }
        trial("rows %zu %zu %zu %zu", order[0], order[1], order[2], order[3]);
        const dense c = zeros(4, 2);
        real weights[4];
        for (size_t i = 0; i < 4; i++) {
            AT(c, i, 0) = (double)order[i], AT(c, i, 1) = y[order[i]];
            weights[i] = order[i] == 2 ? (real)1e12 : 1;
        }
        const API(stream) s = stream_of_rows(with_ones(c), 2, weights);
        API(stream) merged = new_stream(2, 1);
        CHECK(API(stream_merge)(&merged, &s) == ORTHOFIT_OK);
        const double bound = 30 * EPS + 1e-11;
        check_line(run_fit(c, 1, &(options){.intercept = true, .weights = weights}), 5.0 / 6,
                   32.0 / 15, bound);
        check_line(run_fit(with_ones(c), 2, &(options){.weights = weights}), 5.0 / 6, 32.0 / 15,
                   bound);
        check_line(run_stream_fit(&s, NULL), 5.0 / 6, 32.0 / 15, bound);
        check_line(run_stream_fit(&merged, NULL), 5.0 / 6, 32.0 / 15, bound);
    }
}

/* Heavy rows that repeat or nearly cancel can take the answer, which must then be refused. */
static void weights_far_apart_give_the_answer_or_a_refusal(void)
{
    int accepted = 0;
    for (int i = 0; i < 4000; i++) {
        const size_t n = 2 + random_below(4);
        const size_t m = n + 3 + random_below(20);
        trial("problem %d, %zu x %zu", i, m, n);
        const dense c = zeros(m, n + 1);
        real *const weights = to_reals(with_ones(zeros(m, 0)));
        for (size_t k = 0; k < m * (n + 1); k++) {
            c.at[k] = i % 2 ? (double)random_below(4) : (real)uniform();
        }
        for (size_t heavy = 1 + random_below(n); heavy > 0; heavy--) {
            weights[random_below(m)] = (real)1e12;
        }
        const reference exact = reference_of(c, weights);
        const API(stream) s = stream_of_rows(c, n, weights);
        const fit_result both[] = {run_fit(c, n, &(options){.weights = weights}),
                                   run_stream_fit(&s, NULL)};
        for (size_t k = 0; k < 2; k++) {
            if (both[k].status == ORTHOFIT_OK) {
                CHECK_AT_MOST(fit_error(&exact, false, both[k].x),
                              2 * pow(10, -both[k].report.digits) + 1e12 * LDBL_EPSILON);
                accepted += i % 2 == 0;
            }
        }
    }
    CHECK(accepted > 3900);
}

static void no_unit_changes_a_bit(void)
{
    for (int i = 0; i < 400; i++) {
        const size_t n = 1 + random_below(5);
        const dense c = (trial("problem %d", i), sensor_log(2 + random_below(40), n));
        const options o = {.intercept = i % 2};
        double units[7] = {1};
        for (size_t j = 1; j <= n + 1; j++) {
            units[j] = ldexp(1, (int)random_below(MAX_EXPONENT / 2) - MAX_EXPONENT / 4);
        }
        const fit_result plain = run_fit(c, n, &o);
        const fit_result r = run_fit(scale_columns(c, units + 1), n, &o);
        CHECK(r.status == plain.status && r.report.digits == plain.report.digits);
        CHECK(r.report.worst_coefficient == plain.report.worst_coefficient);
        for (size_t j = 0; j < n + o.intercept && r.status == ORTHOFIT_OK; j++) {
            CHECK(r.x[j] == plain.x[j] * units[n + 1] / units[j + !o.intercept]);
        }
    }
}

/* The prior is further rows. Everything is then known from the SVD of all of them. */
static void check_statistics(bool intercept, bool has_prior, bool is_streamed)
{
    enum { M = 30, N = 4 };
    const dense c = rounded(with_ones(times(random_dense(M, N + 1), 50)));
    const real *const prior = to_reals(random_dense(N, 2));
    const real prior_weights[N] = {3, 0, 900, 4000};
    real weights[M];
    for (size_t i = 0; i < M; i++) {
        weights[i] = (real)(i % 5);
    }
    const options o = {intercept,
                       is_streamed ? NULL : weights,
                       prior,
                       has_prior ? prior_weights : NULL,
                       0,
                       poisoned((size_t)2 * N),
                       poisoned((size_t)2 * N * N)};
    const API(stream) s = stream_of_rows(c, N, weights);
    const fit_result r =
        is_streamed ? run_stream_fit(&s, &o)
                    : run_fit(part(c, 0, intercept, M, N + 2 - intercept), N - intercept, &o);
    double worst_rms = 0;
    double worst_r_squared = 1;
    CHECK(r.status == ORTHOFIT_OK);
    for (size_t side = 0; side < 2; side++) {
        const dense rows = beside(part(c, 0, 0, M, N), part(c, 0, N + side, M, 1));
        const dense residuals = difference(
            product(part(c, 0, 0, M, N), from_reals(r.x + side * N, N, 1)), part(rows, 0, N, M, 1));
        reference exact = reference_of(rows, weights);
        const double total = reference_norm(&exact, intercept, N);
        const double residual = (double)reference_of(residuals, weights).r[0][0];
        for (size_t j = 0; j < N && has_prior; j++) {
            reference_add(&exact,
                          (const double[]){j == 0, j == 1, j == 2, j == 3, prior[side * N + j]},
                          prior_weights[j]);
        }
        CHECK_AT_MOST(fit_error(&exact, intercept, r.x + side * N), 1000 * EPS);
        const dense triangle = zeros(N, N);
        for (size_t k = 0; k < (size_t)N * N; k++) {
            triangle.at[k] = (double)exact.r[k % N][k / N];
        }
        const dense covariance = from_reals(o.covariance + side * N * N, N, N);
        const double variance = residual * residual / (24 - N);
        CHECK_AT_MOST(distance(product(triangle, product(covariance, transpose(triangle))),
                               times(identity(N, N), variance)),
                      variance * tolerance(N, N));
        for (size_t j = 0; j < N; j++) {
            CHECK_NEAR(o.standard_errors[side * N + j] / sqrt(AT(covariance, j, j)), 1, 4 * EPS);
        }
        worst_rms = MAX(worst_rms, residual / sqrt(24));
        worst_r_squared = MIN(worst_r_squared, 1 - pow(residual / total, 2));
    }
    CHECK_NEAR(r.report.rms_residual / worst_rms, 1, tolerance(N, N));
    CHECK_NEAR(r.report.r_squared, worst_r_squared, tolerance(N, N));
}

static void statistics_match_their_definitions(void)
{
    for (int i = 0; i < 60; i++) {
        trial("intercept %d, prior %d, streamed %d", i % 3 == 1, i % 2, i % 3 == 2);
        check_statistics(i % 3 == 1, i % 2, i % 3 == 2);
    }
}

static void a_known_noise_needs_no_spare_row(void)
{
    const dense c = from_rows(2, 3, (const double[]){1, 0, 5, 1, 1, 7});
    options o = {.standard_errors = poisoned(2)};
    CHECK(run_fit(c, 2, &o).status == ORTHOFIT_NO_DEGREES_OF_FREEDOM &&
          is_poison(o.standard_errors, 2));
    o.noise = 1;
    CHECK(run_fit(c, 2, &o).status == ORTHOFIT_OK);
    CHECK_NEAR(o.standard_errors[0], 1, 4 * EPS);
    CHECK_NEAR(o.standard_errors[1], sqrt(2), 4 * EPS);
    API(stream) s = stream_of_rows(c, 2, NULL);
    CHECK(API(stream_forget)(&s, (real)1e-6) == ORTHOFIT_OK &&
          run_stream_fit(&s, &o).status == ORTHOFIT_OK);
    CHECK_NEAR(o.standard_errors[0], 1000, 8000 * EPS);
}

/* Two unit columns at an angle have the condition cot(angle / 2). */
static void the_condition_is_that_of_unit_columns(void)
{
    const dense c = from_rows(3, 3, (const double[]){5, 4e6, 1, 0, 3e6, 2, 0, 0, 3});
    CHECK_NEAR(run_fit(c, 2, NULL).report.condition, 3, tolerance(2, 2));
    CHECK(isinf(run_fit(zeros(3, 3), 2, NULL).report.condition));
}

static void a_refusal_names_a_coefficient_to_blame(void)
{
    for (int i = 0; i < 300; i++) {
        const size_t j = random_below(4);
        const size_t twin = (j + 1 + random_below(3)) % 4;
        trial("kind %d, columns %zu and %zu", i % 3, j, twin);
        const dense c = random_dense(50, 5);
        for (size_t k = 0; k < 50; k++) { /* idle, stuck, or the same temperature in two units */
            AT(c, k, twin) = (real)(20 + AT(c, k, twin) / 100);
            AT(c, k, j) = i % 3 == 2 ? 1.8 * AT(c, k, twin) + 32 : i % 3 * 7.3;
        }
        const fit_result r = run_fit(c, 4, &with_intercept);
        const size_t blamed = r.report.worst_coefficient;
        CHECK(r.status == ORTHOFIT_RANK_DEFICIENT && r.report.digits < 1.3);
        CHECK(blamed == j + 1 || (i % 3 == 2 && blamed == twin + 1));
    }
}

/* The columns are well apart for float, and x = (1, 1) whatever the residual. */
static void a_large_residual_counts_against_the_digits(void)
{
    const double gap = PRECISION == 32 ? 0x1p-10 : 0x1p-24;
    for (int large = 0; large < 2; large++) {
        const double r = large * 4096;
        const dense c = from_rows(
            4, 3,
            (const double[]){1, 1, 2 + r, 1, 1, 2 - r, 1, 1 + gap, 2 + gap, 1, 1 - gap, 2 - gap});
        CHECK(run_fit(c, 2, NULL).status == (large ? ORTHOFIT_RANK_DEFICIENT : ORTHOFIT_OK));
    }
}

static void a_prior_alone_is_the_answer(void)
{
    const options o = {.intercept = true,
                       .prior = (const real[]){3, -4},
                       .prior_weights = (const real[]){1, (real)1e12}};
    check_line(run_fit(zeros(0, 2), 1, &o), 3, -4, 4 * EPS);
    check_line(run_fit(line(3, 0, 1, 7, -4), 1, &o), 6, -4, 16 * EPS + 1e-11);
}

static void fits_refuse_bad_input(void)
{
    enum { WORK = ORTHOFIT_FIT_WORK(2, 1), STREAM_WORK = ORTHOFIT_STREAM_WORK(2, 1) };
    const double far = ldexp(1.5, MAX_EXPONENT - 1);
    const dense c = random_dense(5, 3);
    const real bad[] = {1, -1, 1, 1, 1, 1, (real)NAN};
    const API(stream) s = stream_of_rows(c, 2, NULL);
    const API(matrix) a = input(part(c, 0, 0, 5, 2));
    const API(matrix) b = input(part(c, 0, 2, 5, 1));
    real *const x = poisoned(2);
    CHECK(run_fit(c, 2, &(options){.weights = bad}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_fit(c, 2, &(options){.weights = bad + 2}).status == ORTHOFIT_NOT_FINITE);
    CHECK(run_fit(c, 2, &(options){.prior_weights = bad}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_fit(c, 2, &(options){.prior = bad + 5, .prior_weights = bad + 2}).status ==
          ORTHOFIT_NOT_FINITE);
    CHECK(run_fit(c, 2, &(options){.noise = -1}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_fit(line(3, 0, 1 / far * 4, 0, 64), 1, NULL).status == ORTHOFIT_OVERFLOW);
    const dense wide = from_rows(3, 2, (const double[]){far, 0x1p20, far, 0x1p21, -far, 0x3p20});
    check_line(run_fit(wide, 1, &with_intercept), 0x9p18, -0x3p18 / far, 8 * EPS);
    const options uneven = {.intercept = true, .weights = (const real[]){0x1p60F, 1, 1}};
    check_line(run_fit(wide, 1, &uneven), 0x1p21, -0x1p20 / far, 8 * EPS);
    CHECK(run_fit(c, 2, &(options){.noise = (real)far, .covariance = poisoned(4)}).status ==
          ORTHOFIT_OVERFLOW);
    CHECK(run_stream_fit(&s, &with_intercept).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_stream_fit(&s, &(options){.weights = bad + 2}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_stream_fit(&s, &(options){.noise = -1}).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_fit)(&s, x, NULL, NULL, poisoned(STREAM_WORK), STREAM_WORK - 1) ==
          ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(fit)(a, b, x, NULL, NULL, poisoned(WORK), WORK - 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(fit)(a, b, NULL, NULL, NULL, poisoned(WORK), WORK) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(fit)(a, b, x, NULL, NULL, NULL, WORK) == ORTHOFIT_BAD_ARGUMENT && is_poison(x, 2));
    for (size_t k = 0; k < 30; k++) {
        const dense spoiled = times(c, 1);
        spoiled.at[k / 2] = k % 3 ? NAN : INFINITY;
        CHECK(run_fit(spoiled, 2, &(options){.intercept = k % 2}).status == ORTHOFIT_NOT_FINITE);
    }
    CHECK(run_fit(zeros(3, 0), 0, NULL).status == ORTHOFIT_OK);
}

void fit_tests(void)
{
    RUN(lines_in_raw_units);
    RUN(a_sphere_far_from_the_origin);
    RUN(a_heavy_row_may_come_anywhere);
    RUN(weights_far_apart_give_the_answer_or_a_refusal);
    RUN(no_unit_changes_a_bit);
    RUN(statistics_match_their_definitions);
    RUN(a_known_noise_needs_no_spare_row);
    RUN(the_condition_is_that_of_unit_columns);
    RUN(a_refusal_names_a_coefficient_to_blame);
    RUN(a_large_residual_counts_against_the_digits);
    RUN(a_prior_alone_is_the_answer);
    RUN(fits_refuse_bad_input);
}
