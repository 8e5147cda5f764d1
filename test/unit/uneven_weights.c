/* Fits whose rows, or priors, differ greatly in weight. */
#include "sensors.h"

/* x = (2, 3) exactly. The light row has the larger first element, and so takes the first row of R.
 */
static void a_light_row_displaces_a_heavy_one(void)
{
    static const double rows[] = {0x1p-60, 1, 3, 1.25, 0.375, 3.625};
    static const real weights[] = {1e12F, 1e-3F};
    trial("displacement");
    const API(fit_options) options = {.weights = weights};
    const fit_result r = run_fit(from_rows(2, 3, rows), 2, &options);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 2, 16 * EPS);
    CHECK_NEAR(r.x[1], 3, 16 * EPS);
}

/* The second row is heavy in two columns alone, and its errors reach a light row's pivot. */
static void rows_that_are_heavy_in_some_columns(void)
{
    static const double rows[] = {0x1p25, 0,    2.26100996e-12, -0x1p-6,   3.61626319e-11,
                                  0x1p25, 0,    52435.8594,     -0x1p-6,   838973.75,
                                  0x1p61, 0,    0.0020139569,   -0x1p29,   0.0315049477,
                                  0x1p25, 1024, 1.91802719e-05, -0x1p-7,   0.000306884351,
                                  0x1p25, 0,    1.51065115e-05, 0.0234375, 0.000241704183};
    static const real weights[] = {1.5F, 1.25F, 1, 9.31322575e-09F, 6.98491931e-10F};
    trial("uneven rows");
    const dense c = rounded(from_rows(5, 5, rows));
    const API(fit_options) options = {.weights = weights};
    const fit_result r = run_fit(c, 4, &options);
    const reference f = reference_of(c, weights);
    CHECK(r.status == ORTHOFIT_RANK_DEFICIENT ||
          (r.status == ORTHOFIT_OK && fit_error(&f, false, r.x) < 0.0625));
}

/* The third column is 2^20 times the first less the second, to the last bit or so. The second is
 * small at first, so a row that is heavy in it then turns out to be light. */
static void a_row_that_is_heavy_only_for_a_while(void)
{
    static const double rows[] = {
        0x1p-7,       2.8878763e-13, 8192,         1.24476041e-10,  -0x1p25,
        0.0114265056, -0x1p45,       -0.277035594, -0x1p25,         1.9773559e-05,
        -0x1p45,      -0.210795924,  -100663296,   76837.6328,      -1.05633689e+14,
        -0.606396556, -0x1p25,       817.717102,   -3.51852277e+13, 0.235624284};
    static const real weights[] = {1.5F, 1.75F, 1024, 0x1p-43F, 1.5F};
    trial("a late large element");
    const API(fit_options) options = {.intercept = true, .weights = weights};
    const fit_result r = run_fit(rounded(from_rows(5, 4, rows)), 3, &options);
    CHECK(r.status == (PRECISION == 32 ? ORTHOFIT_RANK_DEFICIENT : ORTHOFIT_OK));
}

/* y = 1 + t^2 at t = -1 and 1, forced; the squares of those two rows cancel exactly. */
static void a_parabola_forced_through_two_mirrored_points(void)
{
    static const double rows[] = {1, -1, 1, 2, 1, 0, 0, 1.25, 1, 1, 1, 2, 1, 0, 0, 0.75};
    static const real weights[] = {1e12F, 1, 1e12F, 1};
    trial("mirrored");
    const API(fit_options) options = {.weights = weights};
    const fit_result r = run_fit(from_rows(4, 4, rows), 3, &options);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 1, 100 * EPS);
    CHECK_NEAR(r.x[2], 1, 100 * EPS);
}

/* Four rows of like weight leave the first coefficient to rounding, whatever the light ones say. */
static void light_rows_do_not_excuse_the_heavy_ones(void)
{
    static const double rows[] = {
        1.53707206e-05, -0.123020917,  63.9992676, -16777020,    15.9998131,     3.37920761,
        -0.918478251,   63.999939,     -15891361,  15.1551857,   5.01648356e-05, 0.506397545,
        64.0009155,     -16777442,     16.0002155, 1084653.25,   -0.200217143,   64.0008545,
        2.84318564e+11, -271146.281,   561879.375, 0.0226049535, 63.999939,      1.4727653e+11,
        -140453.312,    0.00165058137, 0.98080641, 64.0003052,   -16776863,      15.9996634};
    static const real weights[] = {1.75F, 1e-37F, 1e-18F, 1.5F, 1.5F, 1};
    trial("needless light rows");
    const API(fit_options) options = {.weights = weights};
    const fit_result r = run_fit(rounded(from_rows(6, 5, rows)), 4, &options);
    CHECK(r.status == (PRECISION == 32 ? ORTHOFIT_RANK_DEFICIENT : ORTHOFIT_OK));
}

/* Small integers, but for a few rows and elements that are larger or smaller by powers of two. */
static dense uneven_integers(size_t m, size_t cols)
{
    const dense c = zeros(m, cols);
    for (size_t i = 0; i < m; i++) {
        const int of_row = random_below(4) ? 0 : (int)random_below(40) - 20;
        for (size_t j = 0; j < cols; j++) {
            const int own = random_below(3) ? 0 : (int)random_below(80) - 40;
            AT(c, i, j) = ldexp((double)random_below(199) - 99, of_row + own);
        }
    }
    return c;
}

static real *uneven_weights(size_t m)
{
    real *const weights = poisoned(m);
    for (size_t i = 0; i < m; i++) {
        weights[i] = (real)ldexp(1.5 + uniform() / 2, random_below(3) ? 0 : (int)random_below(60));
    }
    return weights;
}

/* As a batch, as a stream, or as two streams that are merged. */
static fit_result fit_by(int way, dense c, const real *weights)
{
    const size_t n = c.cols - 1;
    const size_t first = way == 2 ? random_below(c.rows) : c.rows;
    const API(fit_options) options = {.weights = weights};
    if (way == 0) {
        return run_fit(c, n, &options);
    }
    API(stream) s = stream_of_rows(part(c, 0, 0, first, c.cols), n, weights);
    const API(stream) rest =
        stream_of_rows(part(c, first, 0, c.rows - first, c.cols), n, weights + first);
    CHECK(API(stream_merge)(&s, &rest) == ORTHOFIT_OK);
    return run_stream_fit(&s, NULL);
}

/* The last column is an exact multiple of the first, so no weights can fix the coefficients. */
static void no_weights_hide_dependent_columns(void)
{
    for (int k = 0; k < 6000; k++) {
        const size_t n = 3 + random_below(2);
        const size_t m = n + random_below(2);
        const double multiple = 3 + (double)random_below(100);
        trial("%d: %zu x %zu", k, m, n);
        const dense c = uneven_integers(m, n + 1);
        for (size_t i = 0; i < m; i++) {
            AT(c, i, n - 1) = multiple * AT(c, i, 0);
            AT(c, i, n) = k % 2 ? AT(c, i, n) : 5 * AT(c, i, 0);
        }
        CHECK(fit_by(k % 3, c, uneven_weights(m)).status == ORTHOFIT_RANK_DEFICIENT);
    }
}

/* b is five times one column, so that is the answer for any weights. */
static void a_fit_that_says_ok_is_right(void)
{
    int accepted = 0;
    for (int k = 0; k < 6000; k++) {
        const size_t n = 2 + random_below(3);
        const size_t m = n + random_below(3);
        const size_t chosen = random_below(n);
        trial("%d: %zu x %zu", k, m, n);
        const dense c = uneven_integers(m, n + 1);
        const real *const weights = uneven_weights(m);
        for (size_t i = 0; i < m; i++) {
            AT(c, i, n) = 5 * AT(c, i, chosen);
        }
        const fit_result r = fit_by(k % 3, c, weights);
        const reference f = reference_of(c, weights);
        for (size_t j = 0; j < n && r.status == ORTHOFIT_OK; j++) {
            const double full = 5 * reference_norm(&f, 0, chosen) / reference_norm(&f, 0, j);
            CHECK_NEAR(r.x[j], j == chosen ? 5 : 0, (j == chosen ? full : full / 128) / 16);
        }
        accepted += r.status == ORTHOFIT_OK;
    }
    CHECK(accepted > 3000);
}

/* y = 7 + v, forced through the first point. An outlier in v leaves the slopes of the near twins to
 * rounding, and they pass since their terms are nothing beside it. The intercept must not. */
static void slopes_that_are_rounding_do_not_excuse_the_intercept(void)
{
    for (int k = 0; k < 2000; k++) {
        const double apart = ldexp(1, -(int)random_below(PRECISION == 32 ? 16 : 30));
        const double outlier = ldexp(1, 20 + (int)random_below(PRECISION));
        trial("%d", k);
        const dense c = zeros(8, 4);
        real weights[8];
        for (size_t i = 0; i < 8; i++) {
            AT(c, i, 0) = 100 + (double)random_below(50);
            AT(c, i, 1) = AT(c, i, 0) + apart * (double)random_below(200);
            AT(c, i, 2) = i == 3 ? outlier : (double)random_below(9);
            AT(c, i, 3) = 7 + AT(c, i, 2);
            weights[i] = i == 0 ? (real)ldexp(1, 40 + (int)random_below(80)) : 1;
        }
        const API(fit_options) options = {.intercept = true, .weights = weights};
        const fit_result r = run_fit(rounded(c), 3, &options);
        const double share = outlier / sqrt(weights[0]) / 128;
        CHECK(r.status == ORTHOFIT_RANK_DEFICIENT || fabs(r.x[0] - 7) <= MAX(share, 7) / 16);
    }
}

/* Four rows fix four coefficients, and the third row says that the intercept is 0. */
static void an_outlier_does_not_excuse_the_intercept(void)
{
    static const double rows[] = {-1,
                                  0x1p-20,
                                  -2.76953586e26,
                                  9.44473297e21,
                                  3,
                                  0x9p-20,
                                  -4.16715853e9,
                                  0,
                                  0,
                                  0,
                                  0,
                                  0,
                                  2,
                                  0x1p-18,
                                  0,
                                  0};
    static const real weights[] = {1.75F, 1.61409011e19F, 32768, 1.75F};
    const API(fit_options) options = {.intercept = true, .weights = weights};
    trial("an outlier of 1e22");
    const fit_result r = run_fit(rounded(from_rows(4, 4, rows)), 3, &options);
    const double share = rows[3] / sqrt(weights[1]) / 128;
    CHECK(r.status == ORTHOFIT_RANK_DEFICIENT || fabs(r.x[0]) <= share / 16);
}

/* The intercept is the weighted mean of the rows and the prior, however far apart they are. */
static void a_heavy_prior_holds_the_intercept(void)
{
    static const double rows[] = {7104, 7100, 7108, 7104};
    static const real prior[] = {0x1p-4F};
    for (int exponent = 3; exponent < 100; exponent += 8) {
        const real weight[] = {(real)ldexp(1, exponent)};
        const API(fit_options)
            options = {.intercept = true, .prior = prior, .prior_weights = weight};
        const double mean = (4 * 7104 + (double)weight[0] * prior[0]) / (4 + (double)weight[0]);
        trial("2^%d", exponent);
        const fit_result r = run_fit(from_rows(4, 1, rows), 0, &options);
        CHECK(r.status == ORTHOFIT_OK);
        CHECK_NEAR(r.x[0], mean, 8 * EPS * mean);
    }
}

/* Each side is constant, and the prior gives the slopes, one of which is tiny. */
static void one_side_does_not_scale_away_the_intercept_of_another(void)
{
    const double far = ldexp(1, MAX_EXPONENT - 10);
    const double row[] = {0, 3, far};
    const real prior[] = {0, 1, 0, (real)(1 / far)};
    static const real weights[] = {0, 1};
    const API(fit_options) options = {.intercept = true, .prior = prior, .prior_weights = weights};
    trial("two sides");
    const fit_result r = run_fit(from_rows(1, 3, row), 1, &options);
    CHECK(r.status == ORTHOFIT_OK && r.x[0] == 3 && r.x[2] == far);
}

/* The other stream's first row of R holds almost nothing of the last two columns, which are
 * dependent. Its errors in them are far larger, and must survive the change of unit. */
static void a_merge_keeps_errors_that_dwarf_their_elements(void)
{
    const double tiny = ldexp(1, -MAX_EXPONENT / 4);
    const double rows[] = {3e-7,         0.75,   0,        0,         0,         //
                           tiny,         15649,  0,        0,         0,         //
                           tiny * 1e-20, 0,      tiny * 3, tiny * 81, tiny * 12, //
                           132,          1.5e-9, 0,        0,         0};
    static const real weights[] = {1, 7.9e28F, 1.4e29F, 1.25F};
    for (int k = 0; k < 40; k++) {
        trial("%d", k);
        CHECK(fit_by(2, rounded(from_rows(4, 5, rows)), weights).status == ORTHOFIT_RANK_DEFICIENT);
    }
}

/* A little forgetting makes the early light rows too light to keep beside the heavy one. They still
 * count beside the later light rows, and must not vanish without a trace. */
static void a_light_row_that_fades_away_is_an_error(void)
{
    for (int k = 0; k < 600; k++) {
        const real weight = (real)ldexp(1, 20 + (int)random_below(PRECISION == 32 ? 80 : 200));
        trial("%d", k);
        API(stream) s = new_stream(3, 1);
        const dense rows = zeros(4, 5);
        reference f = {.n = 3};
        for (size_t i = 0; i < rows.cols; i++) {
            for (size_t j = 0; j < 4; j++) {
                AT(rows, j, i) = (double)random_below(199) - 99;
            }
            add_to_stream(&s, &AT(rows, 0, i), i == 0 ? weight : 1);
            reference_add(&f, &AT(rows, 0, i), i == 0 ? weight : 1);
            if (i < 3) {
                API(stream_forget)(&s, 0x1p-4F);
                reference_forget(&f, 0x1p-4);
            }
        }
        const fit_result r = run_stream_fit(&s, NULL);
        CHECK(r.status == ORTHOFIT_RANK_DEFICIENT || fit_error(&f, false, r.x) < 0.0625);
    }
}

/* The old row says x[0] = 0. It has faded away, but would still outweigh the prior of 5. */
static void dropped_rows_that_outweigh_the_prior(void)
{
    const real prior[] = {5, 0};
    const real weights[] = {(real)(pow(EPS, 4) / 0x1p20), 0};
    const API(fit_options) options = {.prior = prior, .prior_weights = weights};
    for (int k = 1; k <= 4; k++) {
        trial("%d", k);
        API(stream) s = new_stream(2, 1);
        add_to_stream(&s, (const double[]){1, 0, 0}, 1);
        API(stream_forget)(&s, (real)(k * pow(EPS, 4) / 4096));
        add_to_stream(&s, (const double[]){1, 1, 1}, 1);
        CHECK(run_stream_fit(&s, &options).status == ORTHOFIT_RANK_DEFICIENT);
    }
}

/* A tracker that has been forgetting since power-on sees y = 2 + 3 u. Its first row is heavy. */
static void a_forced_point_may_come_first_after_a_wait(void)
{
    trial("a wait");
    API(stream) s = new_stream(2, 1);
    for (int k = -2000; k < 20; k++) {
        API(stream_forget)(&s, 0.99F);
        if (k >= 0) {
            add_to_stream(&s, (const double[]){1, k + 5, 17 + 3 * k}, k == 0 ? 1e12 : 1);
        }
    }
    const fit_result r = run_stream_fit(&s, NULL);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 2, 100 * EPS);
    CHECK_NEAR(r.x[1], 3, 20 * EPS);
}

void uneven_weight_tests(void)
{
    RUN(a_light_row_displaces_a_heavy_one);
    RUN(rows_that_are_heavy_in_some_columns);
    RUN(a_row_that_is_heavy_only_for_a_while);
    RUN(a_parabola_forced_through_two_mirrored_points);
    RUN(light_rows_do_not_excuse_the_heavy_ones);
    RUN(no_weights_hide_dependent_columns);
    RUN(a_fit_that_says_ok_is_right);
    RUN(slopes_that_are_rounding_do_not_excuse_the_intercept);
    RUN(an_outlier_does_not_excuse_the_intercept);
    RUN(a_light_row_that_fades_away_is_an_error);
    RUN(dropped_rows_that_outweigh_the_prior);
    RUN(a_forced_point_may_come_first_after_a_wait);
    RUN(a_heavy_prior_holds_the_intercept);
    RUN(one_side_does_not_scale_away_the_intercept_of_another);
    RUN(a_merge_keeps_errors_that_dwarf_their_elements);
}
