/* Properties of the public pivoted QR and SVD. */
#include "harness.h"

/* Returns the rank. */
static size_t check_qr(dense given)
{
    const dense a = rounded(given);
    const size_t m = a.rows;
    const size_t n = a.cols;
    const size_t p = MIN(m, n);
    const size_t len = ORTHOFIT_QR_WORK(m, n);
    real *const q = poisoned(m * p);
    real *const r = poisoned(p * n);
    const API(ls_options) o = {.pivots = zeroed(n, sizeof(size_t))};
    API(ls_report) report;
    CHECK(API(qr)(input(a), q, r, &o, &report, poisoned(len), len) == ORTHOFIT_OK);
    const dense upper = from_reals(r, p, n);
    /* A column whose norm is subnormal, once A is scaled, is taken as already reduced. */
    const double underflow = ldexp(norm(a), 2 - MAX_EXPONENT);
    CHECK_AT_MOST(orthogonality_loss(from_reals(q, m, p)), tolerance(m, n));
    CHECK_AT_MOST(distance(product(from_reals(q, m, p), upper), permute_columns(a, o.pivots)),
                  tolerance(m, n) * norm(a));
    for (size_t k = 0; k < p; k++) {
        CHECK(norm(part(upper, k + 1, k, p - k - 1, 1)) == 0);
        for (size_t j = k + 1; j < n; j++) { /* the pivot was the longest, to half the digits */
            CHECK_AT_MOST(norm(part(upper, k, j, p - k, 1)),
                          fabs(AT(upper, k, k)) * (1 + 8 * sqrt(EPS)) + underflow);
        }
    }
    real *const alone = poisoned(p * n);
    CHECK(API(qr)(input(a), NULL, alone, NULL, NULL, poisoned(len), len) == ORTHOFIT_OK);
    CHECK(memcmp(alone, r, p * n * sizeof *r) == 0);
    return report.rank;
}

static void qr_of_every_small_shape(void)
{
    for (size_t m = 0; m <= 13; m++) {
        for (size_t n = 0; n <= 13; n++) {
            const size_t rank = random_below(MIN(m, n) + 1);
            trial("%zu x %zu, rank %zu", m, n, rank);
            CHECK(check_qr(times(with_spectrum(m, n, rank, 100).a, pow(10, 9 * uniform()))) ==
                  rank);
            CHECK(check_qr(with_spectrum(m, n, MIN(m, n), 100).a) == MIN(m, n));
        }
    }
}

static void qr_of_a_large_matrix(void)
{
    CHECK(check_qr(random_dense(600, 110)) == 110);
}

static void qr_of_kahan_matrices(void)
{
    for (size_t n = 5; n <= 60; n += 11) {
        for (int tenths = 2; tenths < 9; tenths += 2) {
            const double c = tenths / 10.0;
            trial("order %zu, c = %g", n, c);
            const dense a = zeros(n, n);
            for (size_t j = 0; j < n; j++) {
                for (size_t i = 0; i <= j; i++) {
                    AT(a, i, j) = pow(1 - c * c, (double)i / 2) * (i == j ? 1 : -c);
                }
            }
            check_qr(a);
            check_qr(product(random_orthonormal(n + 3, n), a));
        }
    }
}

static void qr_of_columns_that_agree_to_half_the_digits(void)
{
    for (int i = 0; i < 60; i++) {
        const double apart = sqrt(EPS) * pow(30, uniform());
        const size_t m = i % 20 ? 20 : 500;
        trial("%g apart", apart);
        const dense common =
            product(random_dense(m, 1), from_rows(1, 8, (const double[]){1, 1, 1, 1, 1, 1, 1, 1}));
        check_qr(difference(common, times(random_dense(m, 8), apart)));
    }
}

/* Returns the singular values. */
static dense check_svd(dense given)
{
    const dense a = rounded(given);
    const size_t m = a.rows;
    const size_t n = a.cols;
    const size_t p = MIN(m, n);
    const size_t len = ORTHOFIT_SVD_WORK(m, n);
    real *const s = poisoned(p);
    real *const u = poisoned(m * p);
    real *const v = poisoned(n * n);
    CHECK(API(svd)(input(a), s, u, v, poisoned(len), len) == ORTHOFIT_OK);
    const dense values = from_reals(s, p, 1);
    const dense us = scale_columns(from_reals(u, m, p), values.at);
    CHECK_AT_MOST(orthogonality_loss(from_reals(u, m, p)), tolerance(m, n));
    CHECK_AT_MOST(orthogonality_loss(from_reals(v, n, n)), tolerance(m, n));
    CHECK_AT_MOST(distance(product(us, transpose(from_reals(v, n, p))), a),
                  tolerance(m, n) * norm(a));
    for (size_t i = 0; i < p; i++) {
        CHECK(!signbit(s[i]) && (i == 0 || s[i] <= s[i - 1]));
    }
    for (int wanted = 0; wanted < 3; wanted++) { /* leaving out vectors changes nothing else */
        real *const s2 = poisoned(p);
        real *const u2 = wanted == 1 ? poisoned(m * p) : NULL;
        real *const v2 = wanted == 2 ? poisoned(n * n) : NULL;
        CHECK(API(svd)(input(a), s2, u2, v2, poisoned(len), len) == ORTHOFIT_OK);
        CHECK(memcmp(s, s2, p * sizeof *s) == 0);
        CHECK(!u2 || memcmp(u, u2, m * p * sizeof *u) == 0);
        CHECK(!v2 || memcmp(v, v2, n * n * sizeof *v) == 0);
    }
    return values;
}

static void check_spectrum(size_t m, size_t n, size_t rank, double condition, double size)
{
    trial("%zu x %zu, rank %zu, condition %g, size %g", m, n, rank, condition, size);
    const known_svd k = with_spectrum(m, n, rank, condition);
    const dense s = times(check_svd(times(k.a, size)), 1 / size);
    CHECK_AT_MOST(distance(s, (dense){k.s, MIN(m, n), 1}), tolerance(m, n));
}

static void svd_of_every_small_shape(void)
{
    for (size_t m = 0; m <= 13; m++) {
        for (size_t n = 0; n <= 13; n++) {
            const double size = pow(2, (MAX_EXPONENT - 40) * uniform());
            check_spectrum(m, n, MIN(m, n), 1, 1);
            check_spectrum(m, n, MIN(m, n), 1 / EPS, size);
            check_spectrum(m, n, random_below(MIN(m, n) + 1), 10, size);
        }
    }
}

static void svd_of_larger_shapes(void)
{
    check_spectrum(60, 60, 60, 1 + 100 * EPS, 1);
    check_spectrum(520, 97, 97, 1e4, 1);
    check_spectrum(31, 90, 20, 1e4, 1);
    check_spectrum(5000, 3, 3, 10, 1);
}

static void svd_of_sparse_integers(void)
{
    for (int i = 0; i < 2000; i++) {
        trial("matrix %d", i);
        const size_t m = 1 + random_below(7);
        const dense a = zeros(m, 1 + random_below(7));
        for (size_t k = 0; k < a.rows * a.cols; k++) {
            a.at[k] = random_below(3) ? 0 : (double)random_below(5) - 2;
        }
        check_svd(a);
    }
}

/* Transposed, since it is the transpose that is reduced: these reach the iteration as they are. */
static void svd_of_wildly_graded_bidiagonals(void)
{
    for (int i = 0; i < 1500; i++) {
        trial("matrix %d", i);
        const size_t n = 2 + random_below(12);
        const double range = i % 2 ? 30 : MAX_EXPONENT - 2;
        const dense a = zeros(n, n);
        for (size_t k = 0; k < 2 * n - 1; k++) {
            AT(a, (k + 1) / 2, k / 2) =
                random_below(9) ? uniform() * pow(2, -range * fabs(uniform())) : 0;
        }
        AT(a, random_below(n), 0) += 1;
        check_svd(a);
    }
}

void factorization_tests(void)
{
    RUN(qr_of_every_small_shape);
    RUN(qr_of_a_large_matrix);
    RUN(qr_of_kahan_matrices);
    RUN(qr_of_columns_that_agree_to_half_the_digits);
    RUN(svd_of_every_small_shape);
    RUN(svd_of_larger_shapes);
    RUN(svd_of_sparse_integers);
    RUN(svd_of_wildly_graded_bidiagonals);
}
