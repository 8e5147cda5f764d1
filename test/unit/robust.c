/* The robust fit, on logs whose bad rows are known. */
#include "sensors.h"

typedef struct {
    orthofit_status status;
    real *x, *kept;
    API(robust_report) report;
} result;

/* c is [A b]. A second call with no outputs but x must give the same. */
static result run(dense c, real noise, size_t most_draws)
{
    const size_t n = c.cols;
    const size_t len = ORTHOFIT_ROBUST_FIT_WORK(c.rows, n);
    const API(matrix) a = input(part(c, 0, 0, c.rows, n - 1));
    const API(matrix) b = input(part(c, 0, n - 1, c.rows, 1));
    result r = {.x = poisoned(n), .kept = poisoned(c.rows)};
    real *const again = poisoned(n);
    const API(robust_options) plain = {noise, most_draws, NULL};
    r.status = API(robust_fit)(a, b, r.x, &(API(robust_options)){noise, most_draws, r.kept},
                               &r.report, poisoned(len), len);
    CHECK(API(robust_fit)(a, b, again, noise != 0 || most_draws > 0 ? &plain : NULL, NULL,
                          poisoned(len), len) == r.status);
    CHECK(memcmp(r.x, again, n * sizeof *again) == 0);
    CHECK(r.status == ORTHOFIT_OK || (is_poison(r.x, n) && is_poison(r.kept, c.rows)));
    return r;
}

/* b = 400 + 2 (sum of the inputs), which lie around 2,000. */
static dense good_log(size_t m, size_t n, double noise)
{
    const dense c = zeros(m, n);
    for (size_t i = 0; i < m; i++) {
        AT(c, i, n - 1) = 400 + noise * gaussian();
        for (size_t j = 0; j + 1 < n; j++) {
            AT(c, i, j) = 1500 + (double)random_below(1000);
            AT(c, i, n - 1) += 2 * AT(c, i, j);
        }
    }
    return rounded(c);
}

static void bad_rows_of_every_kind_are_left_out(void)
{
    static const double faults[] = {0, -127, 65535, 1e30, NAN, INFINITY};
    size_t good = 0;
    size_t lost = 0;
    for (int k = 0; k < 300; k++) {
        const size_t n = 1 + random_below(5);
        const size_t m = 12 * n + random_below(100);
        const size_t bad = m * (size_t)(k % 4) / 10;
        trial("%d: %zu of %zu x %zu", k, bad, m, n);
        const dense c = good_log(m, n, k % 3 ? 2 : 0);
        const size_t *const order = random_order(m);
        for (size_t i = 0; i < bad; i++) {
            AT(c, order[i], random_below(n)) = faults[k % 2 ? random_below(6) : (size_t)k / 2 % 6];
        }
        const result r = run(c, 0, 0);
        size_t count = 0;
        for (size_t i = 0; CHECK(r.status == ORTHOFIT_OK) && i < m; i++) {
            CHECK(r.kept[order[i]] == 0 || (i >= bad && r.kept[order[i]] == 1));
            count += r.kept[i] != 0;
        }
        good += m - bad;
        lost += m - bad - count;
        /* The answer and its deviation are those of the plain fit with these weights. */
        const fit_result plain =
            run_fit(c, n - 1, &(API(fit_options)){.intercept = true, .weights = r.kept});
        const double deviation =
            plain.report.rms_residual * sqrt((double)count / (double)(count - n));
        CHECK(r.report.kept == count);
        check_values(r.x, from_reals(run_small_fit(c, r.kept).x, n, 1), 0);
        CHECK_NEAR(r.report.deviation, deviation, 2e4 * (double)n * EPS);
    }
    CHECK(lost < good / 100);
}

static void any_number_of_rows_may_be_missing(void)
{
    const dense c = good_log(200, 3, 2);
    for (size_t i = 0; i < 200; i++) {
        AT(c, i, i % 3) = i % 10 ? NAN : i < 40 ? 0 : AT(c, i, i % 3);
    }
    const result r = run(c, 0, 0);
    CHECK(r.status == ORTHOFIT_OK && r.report.kept == 16);
    CHECK_NEAR(r.x[1], 2, 0.01);
}

/* Three quarters of the rows repeat one point, so any line through it has the same median. */
static void an_idle_log_follows_the_rows_that_moved(void)
{
    for (int k = 0; k < 100; k++) {
        trial("%d", k);
        const dense c = good_log(100, 2, 0);
        for (size_t i = 0; i < 100; i++) {
            AT(c, i, 0) = i % 4 ? 2000 : AT(c, i, 0);
            AT(c, i, 1) = 400 + 2 * AT(c, i, 0) + k % 2 * gaussian() + (i % 20 == 0 ? 300 : 0);
        }
        CHECK_NEAR(run(rounded(c), 0, 0).x[1], 2, 0.005);
    }
}

/* Most readings are equal, and the rest differ by one step, which is no fault. */
static void quantized_readings_are_kept(void)
{
    static const double steps[] = {1, 16, 0.0625, 0.1};
    for (size_t k = 0; k < COUNT(steps); k++) {
        const dense c = zeros(50, 2);
        for (size_t i = 0; i < 50; i++) {
            AT(c, i, 0) = (double)i;
            AT(c, i, 1) = steps[k] * (i == 20 ? 0 : 301 + (i % 7 == 0) - (i % 9 == 4));
        }
        CHECK(run(rounded(c), k == 3 ? 0.05F : 0, 0).report.kept == 49);
    }
}

static void a_few_points_with_one_fault(void)
{
    const result r = run(ROWS(5, 2, 1, 3.1, 2, 4.9, 3, -127, 4, 9.1, 5, 10.9), 0, 10);
    check_values(r.kept, ROWS(1, 5, 1, 1, 0, 1, 1), 0);
    check_values(r.x, ROWS(1, 2, 1.06, 1.98), 40 * EPS);
    check_values(run(zeros(4, 1), 0, 0).x, zeros(1, 1), 0);
}

/* Every row is kept, but for a run of bad ones. */
static void check_keeps_just(dense c, size_t first_bad, size_t bad)
{
    const result r = run(rounded(c), 0, 0);
    for (size_t i = 0; CHECK(r.status == ORTHOFIT_OK) && i < c.rows; i++) {
        CHECK(r.kept[i] == (i < first_bad || i >= first_bad + bad));
    }
}

static void rows_at_one_operating_point_do_not_outvote_the_rest(void)
{
    const dense tare = ROWS(10, 2, 100, 0, 103, 0, 98, 0, 101, 0, 97, 0, 102, 0, 1101, 453.6, 1098,
                            453.6, 1103, 453.6, 1099, 453.6);
    const dense idle =
        ROWS(15, 2, 100, 301, 101, 302, 99, 301, 100, 296, 101, 303, 99, 301, 100, 298, 100, 302,
             101, 301, 99, 301, 100, 300, 100, 302, 1000, 2998, 2000, 6000, 3000, 8999);
    check_keeps_just(tare, 0, 0);
    check_keeps_just(idle, 0, 0);
    CHECK_NEAR(run(tare, 0, 0).x[0], -45.43, 0.005);
    CHECK_NEAR(run(tare, 0, 0).x[1], 0.4536, 0.00005);
    CHECK_NEAR(run(idle, 0, 0).x[0], 0.631, 0.002);
    CHECK_NEAR(run(idle, 0, 0).x[1], 2.999, 0.0005);
}

/* An input that reads 65535 is as far off as a row that moved, but its b did not follow. */
static void a_railed_input_does_not_flatten_its_slope(void)
{
    for (int k = 0; k < 40; k++) {
        trial("%d", k);
        const dense c = good_log(60, 3, 2);
        for (size_t i = 0; i < 60; i++) {
            const double weak = (double)random_below(20);
            AT(c, i, 2) += 2 * (weak - AT(c, i, 1));
            AT(c, i, 1) = i < 24 ? 65535 : weak;
        }
        CHECK_NEAR(run(rounded(c), 0, 0).x[2], 2, 0.3);
    }
}

static void round_readings_are_no_sign_of_noise(void)
{
    const dense kilograms = zeros(12, 2);
    for (size_t i = 0; i < 12; i++) {
        AT(kilograms, i, 1) = floor((double)i / 2);
        AT(kilograms, i, 0) =
            84000 + 42000 * (AT(kilograms, i, 1) - (i == 11)) + (double)(7 * i % 11) - 5;
    }
    check_keeps_just(kilograms, 11, 1);
    for (int k = 0; k < 2; k++) {
        const dense steady = zeros(10, 2);
        for (size_t i = 0; i < 10; i++) {
            AT(steady, i, 0) = (double)i;
            AT(steady, i, 1) = i < 9 ? 2048 * k : -32768 * (1 - k);
        }
        check_values(run(steady, 0, 0).x, ROWS(1, 2, 2048 * k, 0), 0);
    }
}

static void inputs_that_are_rarely_on_are_fitted(void)
{
    const dense c = zeros(200, 4);
    for (size_t i = 0; i < 200; i++) {
        const size_t on = i / 10;
        AT(c, i, 3) = 5 + (on < 3 ? 10 * (double)(on + 1) : 0) + 0.01 * ((double)(7 * i % 11) - 5);
        for (size_t j = 0; j < 3; j++) {
            AT(c, i, j) = j == on;
        }
    }
    check_values(run(rounded(c), 0, 0).x, ROWS(1, 4, 5, 10, 20, 30), 0.01); /* a standard error */
    check_keeps_just(c, 0, 0);
}

/* Clean logs of a few relays, where one or two rows are all that fix a coefficient. */
static void rows_that_the_fit_needs_are_not_dropped(void)
{
    for (int k = 0; k < 200; k++) {
        trial("%d", k);
        const size_t n = 2 + random_below(3);
        const dense c = zeros(n + 1 + random_below(30), n);
        for (size_t i = 0; i < c.rows * n; i++) {
            c.at[i] = i < c.rows * (n - 1) ? random_below(8) == 0 : 100 + gaussian();
        }
        const dense log = rounded(c);
        CHECK(run(log, 0, 0).status == ORTHOFIT_OK ||
              run_small_fit(log, NULL).status != ORTHOFIT_OK);
    }
}

/* 10 bad rows lie together far from the rest, and 4 good ones lie as far. */
static void a_cluster_of_bad_inputs_is_found(void)
{
    static const double far[2][3] = {{10, 20.5, 29.5}, {11.5, 27, 35}};
    int found = 0;
    for (int k = 0; k < 100; k++) {
        const dense c = zeros(75, 4);
        for (size_t i = 0; i < 75; i++) {
            for (size_t j = 0; j < 3; j++) {
                AT(c, i, j) = i < 14 ? far[i / 10][j] + gaussian() : 0.1 * (double)random_below(35);
            }
            AT(c, i, 3) = (i < 10 ? 10 : 0) + 0.1 * gaussian();
        }
        const result r = run(rounded(c), 0, 0);
        found += r.kept[0] + r.kept[9] == 0 && r.kept[10] + r.kept[13] > 0;
    }
    CHECK(found >= 95);
}

static void missing_rows_do_not_bias_the_draws(void)
{
    for (int k = 0; k < 100; k++) {
        trial("%d", k);
        const dense c = good_log(1024, 4, 0.1);
        for (size_t i = 0; i < 1024; i++) {
            AT(c, i, 3) += i >= 100 ? NAN : i % 5 ? 0 : 500 + (double)random_below(5000);
        }
        CHECK_NEAR(run(rounded(c), 0, 0).x[1], 2, 0.001);
    }
}

static void what_the_good_rows_do_not_fix_is_refused(void)
{
    enum { LEN = ORTHOFIT_ROBUST_FIT_WORK(3, 2) };
    const API(matrix) t = input(ROWS(3, 1, 1, 2, 3));
    real *const x = poisoned(2);
    CHECK(run(zeros(0, 2), 0, 0).status == ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    CHECK(run(ROWS(3, 2, 1, 2, 2, NAN, 3, 4), 0, 0).status == ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    CHECK(run(ROWS(4, 2, 7, 1, 7, 2, 7, 3, NAN, 4), 0, 0).status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run(good_log(9, 2, 1), -1, 0).status == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(robust_fit)(t, input(zeros(3, 2)), x, NULL, NULL, poisoned(LEN), LEN) ==
          ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(robust_fit)(t, t, NULL, NULL, NULL, poisoned(LEN), LEN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(robust_fit)(t, t, x, NULL, NULL, NULL, LEN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(robust_fit)(t, t, x, NULL, NULL, poisoned(LEN), LEN - 1) ==
              ORTHOFIT_SHORT_WORKSPACE &&
          is_poison(x, 2));
}

static void the_only_row_that_moved_is_kept(void)
{
    trial("seven rows at rest");
    const result r = run(ROWS(8, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 0, 0), 0, 0);
    CHECK(r.status == ORTHOFIT_OK && r.kept[4] == 1);
    CHECK_NEAR(r.x[1], 2, 16 * EPS);
}

/* A line through that row has a finite slope, but no finite intercept. */
static void a_sentinel_may_be_at_the_end_of_the_range(void)
{
    trial("a sentinel");
    const dense c = zeros(12, 2);
    for (size_t i = 0; i < 12; i++) {
        AT(c, i, 0) = 1000 + (double)i;
        AT(c, i, 1) = i == 5 ? ldexp(1, MAX_EXPONENT - 2) : 3 * AT(c, i, 0);
    }
    const result r = run(c, 0, 0);
    CHECK(r.status == ORTHOFIT_OK && r.report.kept == 11);
    CHECK_NEAR(r.x[1], 3, 1000 * EPS);
}

void robust_tests(void)
{
    RUN(bad_rows_of_every_kind_are_left_out);
    RUN(any_number_of_rows_may_be_missing);
    RUN(an_idle_log_follows_the_rows_that_moved);
    RUN(quantized_readings_are_kept);
    RUN(a_few_points_with_one_fault);
    RUN(rows_at_one_operating_point_do_not_outvote_the_rest);
    RUN(a_railed_input_does_not_flatten_its_slope);
    RUN(round_readings_are_no_sign_of_noise);
    RUN(inputs_that_are_rarely_on_are_fitted);
    RUN(rows_that_the_fit_needs_are_not_dropped);
    RUN(a_cluster_of_bad_inputs_is_found);
    RUN(missing_rows_do_not_bias_the_draws);
    RUN(what_the_good_rows_do_not_fix_is_refused);
    RUN(the_only_row_that_moved_is_kept);
    RUN(a_sentinel_may_be_at_the_end_of_the_range);
}
