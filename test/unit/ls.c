/* Properties of the native least-squares solver. */
#include "harness.h"

typedef API(ls_options) options;

/* The perturbation bound of least squares, for |A| = 1. */
static double error_bound(known_svd k, dense b, dense x, double condition)
{
    const double residual = distance(product(k.a, x), b);
    return tolerance(k.a.rows, k.a.cols) * condition * (norm(x) + condition * residual);
}

static void solve_known(size_t m, size_t n, size_t rank, size_t nrhs, double condition)
{
    trial("%zu x %zu, rank %zu, %zu sides, condition %g", m, n, rank, nrhs, condition);
    const known_svd k = with_spectrum(m, n, rank, condition);
    const dense b = rounded(random_dense(m, nrhs));
    const dense expected = product(pseudo_inverse_of(k), b);
    const options o = {.pivots = zeroed(n, sizeof(size_t)), .residual_norms = poisoned(nrhs)};
    const ls_result r = run_ls(k.a, b, &o);
    const dense x = from_reals(r.x, n, nrhs);
    CHECK(r.status == ORTHOFIT_OK && r.report.rank == rank);
    CHECK_AT_MOST(distance(x, expected), error_bound(k, b, expected, condition));
    CHECK_AT_MOST(distance(from_reals(run_ls(k.a, b, NULL).x, n, nrhs), x), 0);
    permute_columns(k.a, o.pivots);

    const dense residual = difference(product(k.a, x), b);
    real largest = 0;
    for (size_t j = 0; j < nrhs; j++) {
        CHECK_NEAR(o.residual_norms[j], norm(part(residual, 0, j, m, 1)),
                   tolerance(m, n) * (norm(b) + norm(x)));
        largest = MAX(largest, o.residual_norms[j]);
    }
    CHECK(r.report.residual_norm == largest);
}

static void every_small_shape_and_rank(void)
{
    for (size_t m = 0; m <= 12; m++) {
        for (size_t n = 0; n <= 12; n++) {
            for (size_t rank = 0; rank <= MIN(m, n); rank++) {
                solve_known(m, n, rank, random_below(4), rank % 2 ? 3 : 100);
            }
        }
    }
}

static void medium_shapes(void)
{
    for (int i = 0; i < 60; i++) {
        const size_t m = 1 + random_below(90);
        const size_t n = 1 + random_below(70);
        solve_known(m, n, i % 2 ? MIN(m, n) : random_below(MIN(m, n)), random_below(6), 30);
    }
}

static void large_shapes(void)
{
    const size_t shapes[][4] = {{700, 130, 130, 1}, {701, 131, 90, 3}, {650, 140, 3, 2},
                                {9000, 7, 7, 1},    {5003, 41, 37, 2}, {5, 300, 4, 2},
                                {900, 100, 100, 0}, {400, 60, 60, 70}};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        solve_known(shapes[i][0], shapes[i][1], shapes[i][2], shapes[i][3], 10);
    }
}

/* The estimates are norms of x'R for unit x, so they lie inside the true range. */
static void estimates_are_close_and_inside(void)
{
    for (int i = 0; i < 300; i++) {
        const size_t n = 2 + random_below(14);
        trial("order %zu", n);
        const known_svd k = with_spectrum(n + 5, n, n, 1000);
        const API(ls_report) r = run_ls(k.a, zeros(n + 5, 0), NULL).report;
        CHECK(r.largest <= 1 + tolerance(n, n) && r.largest >= 0.5);
        CHECK(r.smallest >= 1e-3 - tolerance(n, n) && r.smallest <= 3e-3);
        CHECK(r.next == r.smallest);
        if (n == 2) {
            CHECK_NEAR(r.largest, 1, tolerance(n, n));
            CHECK_NEAR(r.smallest, 1e-3, tolerance(n, n));
        }
    }
}

static void thresholds_decide_the_rank(void)
{
    for (size_t rank = 1; rank <= 4; rank++) {
        trial("rank %zu", rank);
        const dense a = times(with_spectrum(9, 5, 5, 1e6).a, 50); /* a step of 32 */
        const real cut = (real)pow(10, 0.75 - 1.5 * (double)rank);
        const dense b = random_dense(9, 1);
        const options relative = {.relative_threshold = cut, .residual_norms = poisoned(1)};
        const ls_result r = run_ls(a, b, &relative);
        CHECK(r.report.rank == rank);
        CHECK(r.report.smallest > r.report.threshold && r.report.next <= r.report.threshold);
        CHECK_NEAR(r.report.residual_norm, distance(product(a, from_reals(r.x, 5, 1)), b),
                   tolerance(9, 5) / cut);
        const ls_result s = run_ls(a, b, &(options){.absolute_threshold = 50 * cut});
        CHECK(s.report.rank == rank && s.report.threshold == (real)(50 * cut));
        CHECK(run_ls(a, b, &(options){.absolute_threshold = 51}).report.rank == 0);
    }
}

/* Its diagonal falls slowly while its smallest singular value falls fast, so the diagonal alone
 * would keep every column. */
static void kahan_matrix_loses_rank(void)
{
    const size_t n = 40;
    const dense a = zeros(n, n);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i <= j; i++) {
            AT(a, i, j) = pow(0.96, (double)i) * (i == j ? 1 : -0.28) * pow(0.999, (double)j);
        }
    }
    const ls_result r = run_ls(a, random_dense(n, 1), &(options){.relative_threshold = (real)1e-3});
    CHECK(r.report.rank > 15 && r.report.rank < 30);
}

static void pinned_columns_go_first(void)
{
    for (int i = 0; i < 100; i++) {
        const size_t n = 1 + random_below(9);
        trial("%zu columns", n);
        const known_svd k = with_spectrum(14, n, n, 10);
        const dense b = rounded(random_dense(14, 1));
        bool *const pinned = zeroed(n, sizeof(bool));
        for (size_t j = 0; j < n; j++) {
            pinned[j] = uniform() > 0;
        }
        const options o = {.pinned = pinned, .pivots = zeroed(n, sizeof(size_t))};
        const dense x = from_reals(run_ls(k.a, b, &o).x, n, 1);
        CHECK_AT_MOST(distance(x, product(pseudo_inverse_of(k), b)), error_bound(k, b, x, 10));
        for (size_t j = 0, place = 0; j < n; j++) {
            CHECK(!pinned[j] || o.pivots[place++] == j);
        }
    }
}

static void free_elements_move_along_the_null_space(void)
{
    for (int i = 0; i < 200; i++) {
        const size_t m = random_below(9);
        const size_t n = 1 + random_below(9);
        const size_t rank = random_below(MIN(m, n) + 1);
        trial("%zu x %zu, rank %zu", m, n, rank);
        const dense a = times(with_spectrum(m, n, rank, 5).a, 1024);
        const dense b = times(random_dense(m, 2), 1000);
        const dense y = random_dense(n, 2);
        real *const given = to_reals(y);
        for (size_t j = n - rank; j < n; j++) {
            given[j] = given[n + j] = (real)NAN; /* not referenced */
        }
        const dense shortest = from_reals(run_ls(a, b, NULL).x, n, 2);
        const ls_result r = run_ls(a, b, &(options){.free_elements = given});
        const dense x = from_reals(r.x, n, 2);
        const dense move = difference(x, shortest);
        const dense used = part(y, 0, 0, n - rank, 2);
        const double bound = tolerance(m, n) * (1 + norm(x));
        CHECK_AT_MOST(norm(product(a, move)), 1024 * bound);
        CHECK_AT_MOST(distance(product(transpose(move), move), product(transpose(used), used)),
                      bound);
    }
}

static void units_change_no_bit(void)
{
    const int far = MAX_EXPONENT - 60;
    const int exponents[][2] = {{1, 1}, {-far, -far}, {far, far}, {far / 2, 7}, {3, -far / 2}};
    for (size_t i = 0; i < 100; i++) {
        const int *const e = exponents[i % COUNT(exponents)];
        const size_t m = 2 + random_below(30);
        const size_t n = 2 + random_below(9);
        trial("%zu x %zu, A times 2^%d, B times 2^%d", m, n, e[0], e[1]);
        const dense a = rounded(with_spectrum(m, n, MIN(m, n) - i % 2, 1e3).a);
        const dense b = rounded(random_dense(m, 2));
        const ls_result plain = run_ls(a, b, &(options){.absolute_threshold = (real)0x1p-8});
        const ls_result r = run_ls(times(a, ldexp(1, e[0])), times(b, ldexp(1, e[1])),
                                   &(options){.absolute_threshold = (real)ldexp(1, e[0] - 8)});
        CHECK(r.report.rank == plain.report.rank);
        CHECK(r.report.smallest == ldexp(plain.report.smallest, e[0]));
        CHECK(r.report.residual_norm == ldexp(plain.report.residual_norm, e[1]));
        for (size_t j = 0; j < 2 * n; j++) {
            CHECK(r.x[j] == ldexp(plain.x[j], e[1] - e[0]));
        }
    }
}

static void a_small_right_side_loses_nothing_beside_a_large_one(void)
{
    const dense a = random_dense(7, 3);
    const dense b = rounded(random_dense(7, 1));
    const double far = ldexp(1, MAX_EXPONENT - 20);
    const ls_result r = run_ls(a, beside(times(b, far), times(b, 1 / far)), NULL);
    const dense x = from_reals(run_ls(a, b, NULL).x, 3, 1);
    CHECK_AT_MOST(distance(times(from_reals(r.x + 3, 3, 1), far), x), tolerance(7, 3) * norm(x));
}

static void columns_whose_squares_underflow_are_kept(void)
{
    const double tiny = ldexp(1, -MAX_EXPONENT * 3 / 4);
    const double sizes[] = {tiny, 1, 2 * tiny, 4 * tiny};
    const dense q = random_orthonormal(9, 4);
    const dense x = from_rows(4, 1, (const double[]){3 / tiny, 1, 1 / tiny, 1 / tiny});
    const dense a = scale_columns(q, sizes);
    const options o = {.relative_threshold = (real)(tiny / 16),
                       .pivots = zeroed(4, sizeof(size_t))};
    const ls_result r = run_ls(a, product(a, x), &o);
    CHECK(r.report.rank == 4 && o.pivots[0] == 1 && o.pivots[1] == 3 && o.pivots[2] == 2);
    for (size_t j = 0; j < 4; j++) {
        CHECK_NEAR(r.x[j] / x.at[j], 1, tolerance(9, 4));
    }
}

/* Small integers, constant columns and long columns are where rounding errors line up. */
static void default_threshold_sees_exact_dependence(void)
{
    for (int i = 0; i < 1500; i++) {
        const size_t n = 2 + random_below(6);
        const size_t m = n + 8 + random_below(i % 50 ? 30 : 20000);
        trial("%zu x %zu", m, n);
        const dense a = zeros(m, n);
        const double level = 1 + (double)random_below(999);
        for (size_t j = 0; j + 1 < n; j++) {
            const double weight = (double)random_below(7) - 3;
            for (size_t k = 0; k < m; k++) {
                AT(a, k, j) = j == 0 ? level : (double)random_below(100) + (k == j ? 999 : 0);
                AT(a, k, n - 1) += (i % 2 ? weight : 3.0 * (j == 0)) * AT(a, k, j);
            }
        }
        CHECK(run_ls(a, zeros(m, 0), NULL).report.rank == n - 1);
    }
}

static void default_threshold_keeps_the_columns_of_a_long_log(void)
{
    const known_svd k = with_spectrum(500000, 5, 5, 1e3);
    const dense expected = random_dense(5, 1);
    const ls_result r = run_ls(k.a, product(k.a, expected), NULL);
    CHECK(r.report.rank == 5);
    CHECK_AT_MOST(distance(from_reals(r.x, 5, 1), expected), 4 * 1e3 * EPS * norm(expected));
}

void ls_tests(void)
{
    RUN(every_small_shape_and_rank);
    RUN(medium_shapes);
    RUN(large_shapes);
    RUN(estimates_are_close_and_inside);
    RUN(thresholds_decide_the_rank);
    RUN(kahan_matrix_loses_rank);
    RUN(pinned_columns_go_first);
    RUN(free_elements_move_along_the_null_space);
    RUN(units_change_no_bit);
    RUN(a_small_right_side_loses_nothing_beside_a_large_one);
    RUN(columns_whose_squares_underflow_are_kept);
    RUN(default_threshold_sees_exact_dependence);
    RUN(default_threshold_keeps_the_columns_of_a_long_log);
}
