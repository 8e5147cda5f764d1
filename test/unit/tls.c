/* Properties of the native total least-squares solver. */
#include "harness.h"

typedef API(tls_options) options;

static tls_result solve(dense c, size_t n, const options *o)
{
    return run_tls(part(c, 0, 0, c.rows, n), part(c, 0, n, c.rows, c.cols - n), o);
}

static dense with_values(dense u, const double *s, dense v)
{
    return product(scale_columns(u, s), transpose(part(v, 0, 0, v.rows, u.cols)));
}

/* The shortest solution at a rank is X = -V12 pinv(V22), so X V22 V22' = -V12 V22'. */
static void check_solution(dense v, size_t rank, dense x, double sensitivity)
{
    const size_t n = x.rows;
    const dense v2 = part(v, 0, rank, v.rows, v.cols - rank);
    const dense v12 = part(v2, 0, 0, n, v2.cols);
    const dense v22 = part(v2, n, 0, x.cols, v2.cols);
    const dense left = product(x, product(v22, transpose(v22)));
    const dense right = times(product(v12, transpose(v22)), -1);
    CHECK_AT_MOST(distance(left, right), tolerance(v.rows, 1) * sensitivity * (1 + norm(x)));
}

/* The kept values fall from 1 to 0.25 and the others lie below `noise`. */
static void solve_known(size_t m, size_t n, size_t l, size_t rank, double noise)
{
    trial("%zu x (%zu + %zu), rank %zu, noise %g", m, n, l, rank, noise);
    const size_t count = MIN(m, n + l);
    const known_svd k = with_spectrum(m, n + l, count, 4);
    for (size_t i = rank; i < count; i++) {
        k.s[i] *= noise;
    }
    const dense c = with_values(k.u, k.s, k.v);
    const options o = {
        .rank_given = noise > 0 && rank < n, .rank = rank, .singular_values = poisoned(count)};
    const tls_result r = solve(c, n, &o);
    const dense x = from_reals(r.x, n, l);
    const dense s = {k.s, count, 1};
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_AT_MOST(distance(from_reals(o.singular_values, count, 1), s), tolerance(m, n + l));
    CHECK(r.report.rank == rank && r.report.warnings == 0);
    CHECK_NEAR(r.report.correction_norm, norm(part(s, rank, 0, count - rank, 1)),
               tolerance(m, n + l));
    CHECK(r.report.largest == (count > 0 ? o.singular_values[0] : 0));
    CHECK(r.report.smallest == (rank > 0 ? o.singular_values[rank - 1] : 0));
    CHECK(r.report.next == (rank < count ? o.singular_values[rank] : 0));
    CHECK(r.report.f_rcond > 0 && r.report.f_rcond <= 1 + 2 * EPS);
    check_solution(k.v, rank, x, 8);
    const options bare = {.rank_given = o.rank_given, .rank = rank};
    CHECK_AT_MOST(distance(from_reals(solve(c, n, &bare).x, n, l), x), 0);
}

static void every_small_shape_and_rank(void)
{
    for (size_t m = 0; m <= 12; m++) {
        for (size_t cols = 0; cols <= 12; cols++) {
            for (size_t l = 0; l <= MIN(cols, 3); l++) {
                const size_t most = MIN(m, cols - l);
                solve_known(m, cols - l, l, most, most > 0 ? 0.3 : 0);
                solve_known(m, cols - l, l, random_below(most + 1), 0);
                solve_known(m, cols - l, l, random_below(most + 1), most > 0 ? 1e-2 : 0);
            }
        }
    }
}

static void larger_shapes(void)
{
    const size_t shapes[][3] = {{40, 17, 1},  {33, 32, 1}, {70, 40, 5},   {20, 50, 2}, {600, 99, 1},
                                {9001, 4, 1}, {64, 3, 30}, {5003, 38, 1}, {500, 90, 2}};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        const size_t *const s = shapes[i];
        solve_known(s[0], s[1], s[2], MIN(s[0], s[1]), 0.4);
        solve_known(s[0], s[1], s[2], MIN(s[0], s[1]), 1e-3);
        solve_known(s[0], s[1], s[2], MIN(s[0], s[1]) / 2, 0);
    }
}

/* The usual problem, one right side at full rank, with every size of gap and of smallest value. */
static void one_right_side_at_any_gap(void)
{
    for (int i = 0; i < 1500; i++) {
        const size_t n = 1 + random_below(i % 10 ? 8 : 40);
        const double condition = pow(10, (double)random_below(4));
        const double ratio =
            i % 3 ? pow(10, -1.0 - (double)random_below(20)) : 0.5 + uniform() * 0.45;
        trial("%zu unknowns, condition %g, ratio %g", n, condition, ratio);
        const known_svd k = with_spectrum(n + 4, n + 1, n + 1, condition);
        k.s[n] = ratio * k.s[n - 1];
        const tls_result r = solve(with_values(k.u, k.s, k.v), n, NULL);
        const double sensitivity = 1 / (k.s[n - 1] - k.s[n]);
        if (fabs(AT(k.v, n, n)) > tolerance(n + 4, 1) * sensitivity) {
            CHECK(r.report.rank == n && r.report.warnings == 0);
            check_solution(k.v, n, from_reals(r.x, n, 1), sensitivity / fabs(AT(k.v, n, n)));
        }
    }
}

static void tolerance_and_noise_level_decide_the_rank(void)
{
    const double s[] = {900, 500, 40, 3, 0.2, 0.01};
    const dense c = with_values(random_orthonormal(50, 6), s, random_orthonormal(6, 6));
    for (size_t rank = 2; rank <= 5; rank++) {
        const real cut = (real)(1.5 * s[rank]);
        const tls_result by_noise = solve(c, 5, &(options){.noise_level = cut / 10});
        const tls_result by_ratio = solve(c, 5, &(options){.tolerance = cut / 900});
        CHECK(by_noise.report.rank == rank && by_ratio.report.rank == rank);
        CHECK_NEAR(by_noise.report.threshold / cut, 1, tolerance(1, 1));
        CHECK_NEAR(by_ratio.report.threshold / cut, 1, tolerance(1, 1));
    }
}

static void equal_values_lower_the_rank(void)
{
    for (int i = 0; i < 500; i++) {
        const size_t n = 1 + random_below(9);
        const size_t rank = random_below(n);
        trial("%zu unknowns, equal from %zu", n, rank);
        const known_svd k = with_spectrum(n + 1 + random_below(20), n + 1, n + 1, 10);
        for (size_t j = rank; j <= n; j++) {
            k.s[j] = k.s[rank];
        }
        const tls_result r = solve(with_values(k.u, k.s, k.v), n, NULL);
        CHECK(r.report.rank == rank && r.report.warnings == ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES);
        check_solution(k.v, rank, from_reals(r.x, n, 1), 40);
    }
}

/* An orthogonal matrix whose last row is zero in its last `hidden` columns. */
static dense hiding_the_right_side(size_t order, size_t hidden)
{
    const size_t seen = order - hidden;
    const dense inner = random_orthonormal(seen, seen);
    const dense outer = random_orthonormal(order - 1, order - 1);
    const dense v = zeros(order, order);
    const dense mix = identity(order, order);
    for (size_t j = 0; j < order; j++) {
        for (size_t i = 0; i < order; i++) {
            AT(v, i, j) = j >= seen      ? i + 1 == j
                          : i + 1 < seen ? AT(inner, i, j)
                                         : (i + 1 == order) * AT(inner, seen - 1, j);
            AT(mix, i, j) = MAX(i, j) + 1 < order ? AT(outer, i, j) : AT(mix, i, j);
        }
    }
    return product(mix, v);
}

static void nongeneric_problems_lower_the_rank(void)
{
    for (int i = 0; i < 1000; i++) {
        const size_t n = 1 + random_below(9);
        const size_t hidden = 1 + random_below(MIN(n, 3));
        trial("%zu unknowns, %zu hidden", n, hidden);
        const known_svd k = with_spectrum(n + 1 + random_below(40), n + 1, n + 1, i % 2 ? 3 : 50);
        const dense v = hiding_the_right_side(n + 1, hidden);
        const tls_result r = solve(with_values(k.u, k.s, v), n, NULL);
        if (fabs(AT(v, n, n - hidden)) > 0.01) {
            CHECK(r.report.rank == n - hidden && r.report.warnings == ORTHOFIT_TLS_NONGENERIC);
            check_solution(v, n - hidden, from_reals(r.x, n, 1), 200);
        }
    }
}

/* Across a narrow gap, rounding turns the last vector by far more than eps. */
static void a_narrow_gap_does_not_hide_a_nongeneric_problem(void)
{
    for (size_t n = 1; n < 100; n++) {
        const size_t order = 2 + n % 5;
        trial("order %zu", order);
        const known_svd k = with_spectrum(order + 3, order, order, 2);
        k.s[order - 1] = k.s[order - 2] * (1 - 1000 * EPS);
        const tls_result r =
            solve(with_values(k.u, k.s, hiding_the_right_side(order, 1)), order - 1, NULL);
        CHECK(r.report.rank < order - 1 && r.report.warnings & ORTHOFIT_TLS_NONGENERIC);
    }
}

static void units_change_no_bit(void)
{
    const int exponents[] = {1, -13, 60 - MAX_EXPONENT, MAX_EXPONENT - 4};
    for (size_t i = 0; i < 100; i++) {
        const int e = exponents[i % COUNT(exponents)];
        const size_t m = 1 + random_below(20);
        const size_t n = 1 + random_below(6);
        const size_t l = 1 + random_below(2);
        trial("%zu x (%zu + %zu) times 2^%d", m, n, l, e);
        const dense c = rounded(with_spectrum(m, n + l, MIN(m, n + l), 1e3).a);
        const double noise = i % 3 ? 0x1p-9 : 0;
        const tls_result plain = solve(c, n, &(options){.noise_level = (real)noise});
        const tls_result r =
            solve(times(c, ldexp(1, e)), n, &(options){.noise_level = (real)ldexp(noise, e)});
        CHECK(r.report.rank == plain.report.rank && r.report.warnings == plain.report.warnings);
        CHECK(r.report.largest == ldexp(plain.report.largest, e));
        CHECK(memcmp(r.x, plain.x, n * l * sizeof(real)) == 0);
    }
}

static void swapping_x_and_y_gives_the_same_line(void)
{
    const dense points = with_spectrum(30, 2, 2, 5).a;
    const real slope = solve(points, 1, NULL).x[0];
    const real inverse = solve(permute_columns(points, (const size_t[]){1, 0}), 1, NULL).x[0];
    CHECK_NEAR(slope * inverse, 1, tolerance(30, 2));
}

void tls_tests(void)
{
    RUN(every_small_shape_and_rank);
    RUN(larger_shapes);
    RUN(one_right_side_at_any_gap);
    RUN(tolerance_and_noise_level_decide_the_rank);
    RUN(equal_values_lower_the_rank);
    RUN(nongeneric_problems_lower_the_rank);
    RUN(a_narrow_gap_does_not_hide_a_nongeneric_problem);
    RUN(units_change_no_bit);
    RUN(swapping_x_and_y_gives_the_same_line);
}
