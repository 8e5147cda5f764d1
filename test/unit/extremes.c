/* Inputs at the edges of shape, weight and range, of the kinds that the fuzzer reaches. */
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

/* The dropped column is 1e-3 of the other, so x = (0, y) leaves 1e-3 y of a b that is zero. */
static void free_elements_far_larger_than_b(void)
{
    static const double rows[] = {1, 0, 0, 1e-3};
    static const real y[] = {1e9F, 0};
    trial("b = 0");
    const API(ls_options) options = {.relative_threshold = 0.5F, .free_elements = y};
    const ls_result r = run_ls(from_rows(2, 2, rows), zeros(2, 1), &options);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.report.residual_norm, 1e6, 4e6 * EPS);
}

static void rows_with_no_columns(void)
{
    trial("9 x 0");
    const tls_result r = run_tls(zeros(9, 0), zeros(9, 0), NULL);
    CHECK(r.status == ORTHOFIT_OK && r.report.rank == 0);
}

void extreme_tests(void)
{
    RUN(a_light_row_displaces_a_heavy_one);
    RUN(rows_that_are_heavy_in_some_columns);
    RUN(free_elements_far_larger_than_b);
    RUN(rows_with_no_columns);
}
