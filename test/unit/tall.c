/* Problems of more rows than the workspace holds: folding them must give way on nothing. */
#include "sensors.h"

typedef API(ls_options) options;

static void workspaces_stop_growing_and_none_has_grown(void)
{
    const size_t pad = sizeof(size_t) > 4 ? 16 : 0;
    CHECK(ORTHOFIT_LS_WORK(2000, 9, 1) == ORTHOFIT_LS_WORK(SIZE_MAX, 9, 1));
    CHECK(ORTHOFIT_TLS_WORK(2000, 9, 1) == ORTHOFIT_TLS_WORK(SIZE_MAX, 9, 1));
    CHECK(ORTHOFIT_MIXED_TLS_WORK(2000, 9, 1) == ORTHOFIT_MIXED_TLS_WORK(SIZE_MAX, 9, 1));
    for (int i = 0; i < 10000; i++) { /* against the lengths of release 1.0.0 */
        const size_t m = random_below(i % 2 ? 30 : 900);
        const size_t n = random_below(40);
        const size_t l = random_below(9);
        const size_t tls = (MAX(m, n + l) + 8 + pad) * (n + l) + pad + 1;
        CHECK(ORTHOFIT_LS_WORK(m, n, l) <= (m + pad) * (n + l) + pad + (n + 3) * l + 5 * n + 1);
        CHECK(ORTHOFIT_TLS_WORK(m, n, l) <= tls);
        CHECK(ORTHOFIT_MIXED_TLS_WORK(m, n, l) <= tls + (l + 5) * n);
        CHECK(ORTHOFIT_LS_WORK(m, n, l) <= ORTHOFIT_LS_WORK(m + 1, n + i % 2, l + i % 3));
        CHECK(ORTHOFIT_FIT_ROOM_(n, l) <= ORTHOFIT_STREAM_WORK(n, l));
    }
}

/* The light rows are met exactly but for pairs of opposite errors, so x is known. */
static void heavy_rows_that_come_first_cost_no_digits(void)
{
    for (int i = 0; i < 200; i++) {
        const size_t n = 2 + random_below(9);
        const size_t heavy = 1 + random_below(n - 1);
        const size_t pairs = 2 * n + random_below(i % 2 ? 4 : 700);
        trial("%zu heavy rows and %zu pairs, of %zu columns", heavy, pairs, n);
        const dense c = zeros(heavy + 2 * pairs, n + 1);
        for (size_t k = 0; k < heavy + pairs; k++) {
            const size_t twin = k < heavy ? k : k + pairs;
            for (size_t j = 0; j < n; j++) {
                const double element = (double)random_below(9) - 4 + 30 * (j == k % n);
                AT(c, twin, j) = AT(c, k, j) = k < heavy ? element * 0x1p20 : element;
                AT(c, twin, n) = AT(c, k, n) += AT(c, k, j) * (double)(j + 1);
            }
            AT(c, k, n) += 3;
            AT(c, twin, n) -= 3;
        }
        const ls_result r = run_ls(part(c, 0, 0, c.rows, n), part(c, 0, n, c.rows, 1),
                                   &(options){.relative_threshold = (real)1e-12});
        for (size_t j = 0; j < n; j++) {
            CHECK_NEAR(r.x[j], (double)(j + 1), 10 * tolerance(n, n));
        }
    }
}

static void tiny_and_zero_columns_fold(void)
{
    const double tiny = ldexp(1, -MAX_EXPONENT * 3 / 4);
    for (size_t place = 0; place < 5; place++) {
        trial("column %zu", place);
        double sizes[] = {1, 1, 1, 1, 1, 1};
        sizes[place] = tiny;
        sizes[(place + 2) % 6] = 0;
        const dense q = random_orthonormal(1200, 6);
        const dense b = product(q, from_rows(6, 1, (const double[]){1, 1, 1, 1, 1, 1}));
        const ls_result r =
            run_ls(scale_columns(q, sizes), b, &(options){.relative_threshold = (real)(tiny / 16)});
        CHECK(r.report.rank == 5);
        CHECK_NEAR(r.report.residual_norm, 1, tolerance(6, 6));
        for (size_t j = 0; j < 6; j++) {
            CHECK_NEAR(r.x[j] * sizes[j], sizes[j] > 0, tolerance(6, 6));
        }
    }
}

/* Columns of plus and minus one, and copies of them: every step is a tie. */
static void a_tie_between_pivots_goes_to_the_first(void)
{
    for (size_t m = 16; m < 5000; m = 3 * m + 16) {
        trial("%zu rows", m);
        const dense a = zeros(m, 6);
        const options o = {.pivots = zeroed(6, sizeof(size_t))};
        for (size_t k = 0; k < 6 * m; k++) {
            a.at[k] = k % m >> k / m % 4 & 1 ? 0.3 : -0.3;
        }
        CHECK(run_ls(a, random_dense(m, 1), &o).report.rank == 4);
        for (size_t j = 0; j < 6; j++) {
            CHECK(o.pivots[j] == j);
        }
    }
}

/* A sample of the rows has low rank in each. Only in the first is that true of all. */
static void rows_of_low_rank_may_hide_others(void)
{
    for (size_t hidden = 0; hidden <= 40; hidden += 20) {
        trial("%zu rows of higher rank", hidden);
        const dense a = times(with_spectrum(1900, 64, 5, 10).a, 100);
        for (size_t k = 0; k < hidden; k++) {
            AT(a, 1001 + k, k) += 1;
        }
        const dense b = random_dense(1900, 2);
        const ls_result r = run_ls(a, b, &(options){.residual_norms = poisoned(2)});
        const dense residual = difference(product(a, from_reals(r.x, 64, 2)), b);
        CHECK(r.report.rank == 5 + hidden);
        CHECK_AT_MOST(norm(product(transpose(a), residual)), tolerance(64, 64) * norm(a) * norm(b));
        CHECK_NEAR(r.report.residual_norm,
                   MAX(norm(part(residual, 0, 0, 1900, 1)), norm(part(residual, 0, 1, 1900, 1))),
                   tolerance(64, 64) * norm(b));
    }
}

/* Steps of 0 repeat one row, on which every rounding error has the same sign. */
static void millions_of_equal_rows_do_not_drift(void)
{
    static const real row[] = {(real)0.7, (real)1.3, (real)2.9};
    const size_t m = 4000000;
    const size_t len = ORTHOFIT_TLS_WORK(m, 2, 1);
    API(ls_report) report;
    real x[2];
    CHECK(API(ls)((API(matrix)){row, m, 2, 0, 1}, (API(matrix)){row + 2, m, 1, 0, 1}, x, NULL,
                  &report, poisoned(len), len) == ORTHOFIT_OK);
    const double squares = (double)row[0] * row[0] + (double)row[1] * row[1];
    CHECK(report.rank == 1);
    CHECK_NEAR(report.largest / sqrt(squares * (double)m), row[1] / sqrt(squares), 8 * EPS);
    CHECK_NEAR(x[1], (double)row[2] * row[1] / squares, 16 * EPS);
}

void tall_tests(void)
{
    RUN(workspaces_stop_growing_and_none_has_grown);
    RUN(heavy_rows_that_come_first_cost_no_digits);
    RUN(tiny_and_zero_columns_fold);
    RUN(a_tie_between_pivots_goes_to_the_first);
    RUN(rows_of_low_rank_may_hide_others);
    RUN(millions_of_equal_rows_do_not_drift);
}
