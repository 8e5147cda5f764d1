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

void robust_tests(void)
{
    RUN(bad_rows_of_every_kind_are_left_out);
    RUN(any_number_of_rows_may_be_missing);
    RUN(an_idle_log_follows_the_rows_that_moved);
    RUN(quantized_readings_are_kept);
    RUN(a_few_points_with_one_fault);
    RUN(what_the_good_rows_do_not_fix_is_refused);
}
