/* Properties of TLS with exact columns and a noise level for each of the others. */
#include "sensors.h"

typedef API(tls_options) options;

/* Adds to exact data [A, A X] an error that is orthogonal to its columns and, once divided by the
 * noise, to its rows. X is then still the answer, and the error is the correction. */
static void solve_known(size_t m, size_t n, size_t l)
{
    trial("%zu x (%zu + %zu)", m, n, l);
    const dense q = random_orthonormal(m, n + l);
    const dense a = product(part(q, 0, 0, m, n), with_spectrum(n, n, n, 3).a);
    const dense x = random_dense(n, l);
    double *const noise = zeroed(n + l, sizeof(double));
    for (size_t j = 0; j < n + l; j++) {
        noise[j] = j < n && uniform() > 0 ? 0 : (double)(4 + random_below(5)) / 4;
    }
    const dense normals = scale_columns(beside(transpose(x), times(identity(l, l), -1)), noise);
    const dense error = times(product(part(q, 0, n, m, l), normals), 1.0 / 256);
    const dense c = difference(beside(a, product(a, x)), scale_columns(error, noise));
    const options o = {.singular_values = poisoned(n + l)};
    const tls_result r = run_mixed_tls(c, n, noise, &o);
    CHECK(r.status == ORTHOFIT_OK && r.report.rank == n && r.report.warnings == 0);
    CHECK_AT_MOST(distance(from_reals(r.x, n, l), x), 10 * tolerance(m, n) * norm(x));
    CHECK_NEAR(r.report.correction_norm, norm(error), tolerance(m, n));
    CHECK(n + l == 0 || o.singular_values[n + l - 1] >= 0);

    double *const units = zeroed(n + l, sizeof(double));
    for (size_t j = 0; j < n + l; j++) {
        units[j] = noise[j] > 0 ? ldexp(1, (int)random_below(80) - 40) : 0x1p50;
        noise[j] *= units[j];
    }
    const tls_result again = run_mixed_tls(scale_columns(c, units), n, noise, &o);
    for (size_t k = 0; k < n * l; k++) {
        CHECK(again.x[k] == r.x[k] * units[n + k / n] / units[k % n]);
    }
}

static void any_mix_of_exact_and_noisy_columns(void)
{
    for (int i = 0; i < 600; i++) {
        const size_t n = random_below(8);
        const size_t l = random_below(4);
        solve_known(n + l + random_below(20), n, l);
    }
    solve_known(500, 80, 2);
}

static void repeated_exact_columns_share_their_coefficient(void)
{
    const dense c = from_rows(3, 4, (const double[]){1, 0, 1, 6, 1, 1, 1, 8, 1, 2, 1, 10});
    const tls_result r = run_mixed_tls(c, 3, (const double[]){0, 1, 0, 1}, NULL);
    CHECK(r.report.rank == 2);
    CHECK_AT_MOST(distance(from_reals(r.x, 3, 1), from_rows(3, 1, (const double[]){3, 2, 3})),
                  tolerance(3, 4));
}

/* What the intercept leaves of a constant column is rounding error, and must not be fitted. */
static void a_noisy_column_that_is_constant_loses_rank(void)
{
    for (size_t m = 1; m < 60; m++) {
        trial("%zu rows", m);
        const dense c = zeros(m, 3);
        for (size_t i = 0; i < m; i++) {
            AT(c, i, 0) = 1;
            AT(c, i, 1) = 1000.1;
            AT(c, i, 2) = 77.7;
        }
        const tls_result r = run_mixed_tls(c, 2, (const double[]){0, 1, 1}, NULL);
        CHECK(r.report.rank == 1 && r.x[1] == 0);
        CHECK_NEAR(r.x[0], 77.7, 77.7 * tolerance(m, 3));
    }
}

static void a_given_rank_counts_the_exact_columns(void)
{
    const dense c = with_spectrum(12, 5, 5, 100).a;
    for (size_t rank = 0; rank <= 4; rank++) {
        const options o = {.rank_given = true, .rank = rank};
        CHECK(run_mixed_tls(c, 4, (const double[]){1, 0, 1, 0, 1}, &o).report.rank == MAX(rank, 2));
    }
}

static void mixed_tls_refuses_bad_input(void)
{
    const dense c = random_dense(4, 2);
    const double far = ldexp(1, MAX_EXPONENT - 20);
    const double bad[][2] = {{1, 0}, {-1, 1}, {NAN, 1}, {1, INFINITY}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        CHECK(run_mixed_tls(c, 1, bad[i], NULL).status == ORTHOFIT_BAD_ARGUMENT);
    }
    CHECK(run_mixed_tls(scale_columns(c, (const double[]){1 / far, far}), 1, (const double[]){0, 1},
                        NULL)
              .status == ORTHOFIT_OVERFLOW);
    const API(tls_options) by_the_svd = {.tolerance = 1e-4F};
    CHECK(run_mixed_tls(scale_columns(c, (const double[]){1 / far, far}), 1, (const double[]){0, 1},
                        &by_the_svd)
              .status == ORTHOFIT_OVERFLOW);
    for (size_t k = 0; k < 8; k++) {
        const dense spoiled = times(c, 1);
        spoiled.at[k] = k % 2 ? NAN : INFINITY;
        CHECK(run_mixed_tls(spoiled, 1, (const double[]){0, 1}, NULL).status ==
              ORTHOFIT_NOT_FINITE);
    }
}

void mixed_tls_tests(void)
{
    RUN(any_mix_of_exact_and_noisy_columns);
    RUN(repeated_exact_columns_share_their_coefficient);
    RUN(a_noisy_column_that_is_constant_loses_rank);
    RUN(a_given_rank_counts_the_exact_columns);
    RUN(mixed_tls_refuses_bad_input);
}
