/* Streams that run for a long time: moving an origin, and outliving a heavy sample. */
#include "sensors.h"

enum { WORK = ORTHOFIT_STREAM_WORK(2, 1) };

/* The second byte of a saved stream's flags is zero, and its first says whether errors are tracked.
 */
static unsigned saved_flags(const API(stream) * s, unsigned version)
{
    unsigned char bytes[ORTHOFIT_STREAM_BYTES_F64(9, 1)];
    API(stream) again = new_stream(s->n, 1);
    CHECK(API(stream_save)(s, bytes, sizeof bytes) == ORTHOFIT_OK && bytes[4] == version);
    CHECK(API(stream_load)(&again, bytes, sizeof bytes) == ORTHOFIT_OK);
    CHECK(run_stream_fit(&again, NULL).report.digits == run_stream_fit(s, NULL).report.digits);
    return bytes[14];
}

static void a_shift_is_as_if_the_rows_had_been_shifted(void)
{
    for (int k = 0; k < 1500; k++) {
        const size_t n = 1 + random_below(4);
        const size_t m = n + 3 + random_below(200);
        const size_t j = 1 + random_below(n);
        const double offset = ldexp((double)random_below(200) - 100, (int)random_below(8));
        trial("%d: %zu x %zu, column %zu by %g", k, m, n, j, offset);
        const dense c = with_ones(zeros(m, n));
        real *const weights = poisoned(m);
        for (size_t i = 0; i < m; i++) {
            weights[i] = k % 3 == 0 && i == 1 ? 1e8F : 1;
            for (size_t other = 1; other <= n; other++) {
                AT(c, i, other) =
                    (double)random_below(200) - 100 + (k % 2 && other == j ? offset : 0);
            }
        }
        API(stream) s = stream_of_rows(c, n, weights);
        CHECK(API(stream_shift)(&s, j, (real)offset) == ORTHOFIT_OK);
        for (size_t i = 0; i < m; i++) {
            AT(c, i, j) -= offset;
        }
        const reference exact = reference_of(c, weights);
        const fit_result r = run_stream_fit(&s, NULL);
        CHECK(r.status == ORTHOFIT_OK || k % 2 == 1 || k % 3 == 0 || fabs(offset) > 1000);
        CHECK(r.status != ORTHOFIT_OK ||
              fit_error(&exact, false, r.x) <= 16 * pow(10, -r.report.digits));
    }
}

/* Rows (1, 1000 i) and b = 0.02 i, counted from an origin that moves every `period` samples. */
static void follow_a_clock(int period)
{
    API(stream) s = new_stream(2, 1);
    real work[WORK];
    real x[2];
    for (int i = 0; i < 400000; i++) {
        const double since = i % period + 1;
        API(stream_forget)(&s, 0.99F);
        add_to_stream(&s, (const double[]){1, 1000 * since, 0.02 * since}, 1);
        if (since == period) {
            CHECK(API(stream_shift)(&s, 1, (real)(1000 * since)) == ORTHOFIT_OK);
            CHECK(API(stream_shift)(&s, 2, (real)(0.02 * since)) == ORTHOFIT_OK);
        }
        if (i % 97 == 5) {
            CHECK(API(stream_fit)(&s, x, NULL, NULL, work, WORK) == ORTHOFIT_OK);
            CHECK_NEAR(x[1] / 2e-5, 1, 1e-4);
        }
    }
}

static void a_clock_is_an_input_for_ever(void)
{
    follow_a_clock(1);
    follow_a_clock(100);
    follow_a_clock(3000);
}

/* The second input is the first plus an offset, under which rounding has parted them. Taking the
 * offset away must not make that look like data. The errors then fade like the rows. */
static void a_late_shift_keeps_the_errors_of_the_offset(void)
{
    const double offset = 0.125 / EPS;
    API(stream) s = new_stream(3, 1);
    for (int i = 0; i < 50; i++) {
        const double t = (double)random_below(64);
        add_to_stream(&s, (const double[]){1, t, t + offset, 2 * t + uniform()}, 1);
    }
    CHECK(API(stream_shift)(&s, 2, (real)offset) == ORTHOFIT_OK);
    API(stream) merged = new_stream(3, 1);
    CHECK(API(stream_merge)(&merged, &s) == ORTHOFIT_OK);
    CHECK(run_stream_fit(&s, NULL).status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run_stream_fit(&merged, NULL).status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(saved_flags(&s, 2) == 5);
    for (int i = 0; i < 1000; i++) {
        const double t = (double)random_below(64);
        const double u = (double)random_below(64);
        API(stream_forget)(&s, 0.9F);
        add_to_stream(&s, (const double[]){1, t, u, 1 + 2 * t + 3 * u}, 1);
    }
    check_values(run_stream_fit(&s, NULL).x, ROWS(1, 3, 1, 2, 3), 4000 * EPS);
    CHECK(saved_flags(&s, 1) == 2);
}

/* The shift leaves the first row with only the rounding error of its input, which the stream takes
 * for zero. Times the huge slope that the second row fixes, that error is the whole intercept. */
static void a_shift_may_leave_nothing_but_its_error(void)
{
    const real third = (real)1 / 3;
    for (int power = 4; power <= 5; power++) {
        trial("%d", power);
        API(stream) s = new_stream(2, 1);
        add_to_stream(&s, (const double[]){3, 1, 1}, 1);
        CHECK(API(stream_shift)(&s, 1, third) == ORTHOFIT_OK);
        add_to_stream(&s, (const double[]){0, pow(EPS, power), EPS * EPS}, 1);
        CHECK(run_stream_fit(&s, NULL).status == ORTHOFIT_RANK_DEFICIENT);
    }
}

static void tracking_ends_when_a_heavy_sample_has_faded(void)
{
    API(stream) s = new_stream(9, 1);
    for (int i = 0; i < 2000; i++) {
        API(stream_forget)(&s, 0.99F);
        add_to_stream(&s, with_ones(random_dense(1, 9)).at, i == 1000 ? 1e5 : 1);
        if (i % 100 == 0 && i > 0) {
            const bool is_tracked = saved_flags(&s, 1) % 2;
            CHECK(i == 1000 ? is_tracked : (i > 1000 && i < 1600) || !is_tracked);
        }
    }
}

static void shifts_refuse_bad_arguments(void)
{
    API(stream) s = new_stream(2, 1);
    API(stream) no_ones = new_stream(0, 2);
    CHECK(API(stream_shift)(&s, 1, 5) == ORTHOFIT_OK); /* there is nothing to shift yet */
    add_to_stream(&s, (const double[]){1, 0, 2}, 1);
    add_to_stream(&s, (const double[]){1, 1, 5}, 1);
    CHECK(API(stream_shift)(NULL, 1, 1) == ORTHOFIT_BAD_ARGUMENT &&
          API(stream_shift)(&no_ones, 1, 1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_shift)(&s, 0, 1) == ORTHOFIT_BAD_ARGUMENT &&
          API(stream_shift)(&s, 3, 1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_shift)(&s, 1, NAN) == ORTHOFIT_NOT_FINITE &&
          API(stream_shift)(&s, 1, 0) == ORTHOFIT_OK);
    check_values(run_stream_fit(&s, NULL).x, ROWS(1, 2, 2, 3), 16 * EPS);
}

static void a_covariance_that_fails_writes_no_pivots(void)
{
    size_t pivots[] = {7, 7};
    const API(ls_options) options = {.pivots = pivots};
    API(stream) s = stream_of_rows(ROWS(2, 3, 1, 0, 2, 1, 4, 5), 2, NULL);
    real errors[2];
    CHECK(API(stream_covariance)(&s, 0, NULL, errors, &options, poisoned(WORK), WORK) ==
          ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    CHECK(pivots[0] == 7 && pivots[1] == 7);
    add_to_stream(&s, (const double[]){1, 2, 3}, 1);
    CHECK(API(stream_covariance)(&s, 0, NULL, errors, &options, poisoned(WORK), WORK) ==
          ORTHOFIT_OK);
    CHECK(pivots[0] == 1 && pivots[1] == 0);
}

/* Every row is a multiple of (1, 0.7), so the data fix only x0 + 0.7 x1, and the prior the rest. */
static void a_still_input_beside_a_heavy_row_leaves_the_prior(void)
{
    for (size_t sides = 0; sides < 2; sides++) {
        const size_t memory = ORTHOFIT_STREAM_MEMORY(2, sides);
        const size_t len = ORTHOFIT_STREAM_WORK(2, sides);
        const real weights[] = {1, 1};
        real x[] = {2, 3};
        const API(fit_options) o = {.prior = x, .prior_weights = weights};
        API(stream) s;
        API(stream_init)(&s, 2, sides, poisoned(memory), memory);
        for (int i = 1; i <= 6; i++) {
            const real row[] = {(real)i, (real)(0.7 * i), (real)(4.1 * i)};
            CHECK(API(stream_add)(&s, row, row + 2, i == 3 ? 200000 : 1) == ORTHOFIT_OK);
        }
        CHECK(API(stream_fit)(&s, x, &o, NULL, poisoned(len), len) == ORTHOFIT_OK);
        check_values(x, ROWS(1, 2, 2, 3), 1000 * EPS);
    }
}

void tracker_tests(void)
{
    RUN(a_shift_is_as_if_the_rows_had_been_shifted);
    RUN(a_clock_is_an_input_for_ever);
    RUN(a_late_shift_keeps_the_errors_of_the_offset);
    RUN(a_shift_may_leave_nothing_but_its_error);
    RUN(tracking_ends_when_a_heavy_sample_has_faded);
    RUN(shifts_refuse_bad_arguments);
    RUN(a_covariance_that_fails_writes_no_pivots);
    RUN(a_still_input_beside_a_heavy_row_leaves_the_prior);
}
