/* Small inputs that each stand for a kind of fault, with their right values. */
#include "classic.h"
#include "sensors.h"

static void mixed_tls_takes_any_constant_log(void)
{
    for (int i = 0; i < 3000; i++) {
        const size_t m = i == 0 ? 10 : 2 + random_below(40);
        const double t = i == 0 ? 1412 : (double)random_below(4096);
        const double y = i == 0 ? 55 : (double)random_below(4096);
        trial("%zu rows of (1, %g), b = %g", m, t, y);
        const dense c = zeros(m, 3);
        for (size_t k = 0; k < m; k++) {
            AT(c, k, 0) = 1, AT(c, k, 1) = t, AT(c, k, 2) = y;
        }
        const tls_result r = run_mixed_tls(c, 2, (const double[]){0, 1, 1}, NULL);
        CHECK(r.status == ORTHOFIT_OK && r.report.rank == 1);
        check_values(r.x, ROWS(1, 2, y, 0), y * tolerance(m, 3));
    }
}

static void mixed_tls_counts_the_condition_of_its_exact_columns(void)
{
    for (int offset = PRECISION == 32 ? 1 : 1000; offset <= (PRECISION == 32 ? 100 : 100000);
         offset *= 10) {
        const dense c = zeros(10, 4);
        for (size_t i = 0; i < 10; i++) {
            AT(c, i, 0) = 1, AT(c, i, 1) = offset + (double)i, AT(c, i, 2) = (double)i;
            AT(c, i, 3) = (double)(7 * i % 5);
        }
        const tls_result r = run_mixed_tls(c, 3, (const double[]){0, 0, 1, 1}, NULL);
        CHECK(r.report.rank == 2 && r.report.warnings == ORTHOFIT_TLS_NONGENERIC);
        check_values(r.x, ROWS(1, 3, 2 - (offset + 4.5) * 4 / 33, 4.0 / 33, 0),
                     tolerance(10, 4) * offset * offset);
    }
}

/* Rows that come after the forgetting leave the count below the rank of the exact columns too. */
static void a_faded_count_is_no_count_of_rows(void)
{
    static const double b[] = {2, 7, 7, 1, 4, 6, 5, 6, 7, 3, 3, 6};
    static const real noise[] = {0, 0, 0, 0, 1, 1};
    const size_t len = ORTHOFIT_STREAM_WORK(5, 1);
    API(stream) s = new_stream(5, 1);
    real *const x = poisoned(5);
    API(tls_report) report;
    for (int i = 0; i < 12; i++) {
        add_to_stream(
            &s, (const double[]){1, i % 2, i % 3, i % 4, i % 2 + i % 3 + 2 * (i % 4), b[i]}, 1);
    }
    for (int stage = 0; stage < 4; stage++) {
        CHECK(API(stream_mixed_tls)(&s, noise, x, NULL, &report, poisoned(len), len) ==
              ORTHOFIT_OK);
        CHECK(report.rank == 4);
        CHECK_NEAR(x[1], 0.25, 10 * tolerance(12, 6));
        CHECK(API(stream_forget)(&s, (real)1 / 16) == ORTHOFIT_OK);
        add_to_stream(&s, (const double[]){0, 0, 0, 0, 0, 0}, stage > 0);
    }
}

static void one_column_may_be_far_more_precise(void)
{
    for (int power = 0; power <= 30; power++) {
        const double small = pow(10, -power);
        const double noise[][5] = {
            {0, 1, 1, small, 1}, {0, small, 1, 1, 1}, {0, small, 1, small, small}};
        trial("noise %g", small);
        const dense c = zeros(1000, 5);
        for (size_t i = 0; i < c.rows; i++) {
            AT(c, i, 0) = 1, AT(c, i, 1) = (double)(i % 7) - 3, AT(c, i, 2) = (double)(i % 11) - 5;
            AT(c, i, 3) = 1 + 2 * AT(c, i, 1) + 3 * AT(c, i, 2);
            AT(c, i, 4) = 4 - AT(c, i, 1) + AT(c, i, 2);
        }
        for (size_t k = 0; k < COUNT(noise); k++) {
            const tls_result one = run_mixed_tls(part(c, 0, 0, 1000, 4), 3, noise[k], NULL);
            const tls_result two = run_mixed_tls(c, 3, noise[k], NULL);
            CHECK(one.report.rank == 3 && one.report.warnings == 0 && two.report.rank == 3);
            check_values(one.x, ROWS(1, 3, 1, 2, 3), mixed_tolerance(4, 4, 1));
            check_values(two.x, ROWS(1, 6, 1, 2, 3, 4, -1, 1), mixed_tolerance(4, 4, 2));
        }
    }
}

/* With b exact, x = b'b / a'b. */
static void an_exact_right_side_gives_the_inverse_regression(void)
{
    const dense c = ROWS(4, 2, 1, 2, 2, 5, 3, 5, 4, 9);
    CHECK_NEAR(run_mixed_tls(c, 1, (const double[]){1, 1e-12}, NULL).x[0], 135.0 / 63,
               mixed_tolerance(4, 2, 1));
}

/* Every build must fold these rows, since the workspace does not hold them. */
static void mixed_tls_keeps_to_its_workspace(void)
{
    const dense c = zeros(100, 3);
    for (size_t i = 0; i < c.rows; i++) {
        AT(c, i, 0) = 1, AT(c, i, 1) = (double)i;
        AT(c, i, 2) = 3 + 2 * (double)i + 0.1 * ((double)(i % 3) - 1);
    }
    check_values(run_mixed_tls(c, 2, (const double[]){0, 1, 1}, NULL).x, ROWS(1, 2, 3, 2), 0.01);
}

static real *refine(dense a, dense b, orthofit_refinement_report *report)
{
    const size_t len = ORTHOFIT_FACTORS_MEMORY(a.rows, a.cols);
    const size_t work = ORTHOFIT_REFINED_WORK(a.rows, a.cols, 1);
    real *const x = poisoned(a.cols);
    API(factors) f;
    CHECK(API(factor)(&f, input(a), NULL, NULL, poisoned(len), len) == ORTHOFIT_OK);
    CHECK(API(solve_refined)(&f, input(a), input(b), x, NULL, report, poisoned(work), work) ==
          ORTHOFIT_OK);
    return x;
}

/* Rows (k, k, k - 1) and (k + 1) (1, 1, 1) fix x[2] and x[0] + x[1]; the shortest x shares that. */
static void converged_means_right_for_a_wide_matrix(void)
{
    int converged = 0;
    for (int k = 20; k <= 20000; k *= 10) {
        orthofit_refinement_report report;
        const real *const x =
            refine(ROWS(2, 3, k, k, k - 1, k + 1, k + 1, k + 1), ROWS(2, 1, 1, 2), &report);
        const double last = (k - 1.0) / (k + 1);
        const double shared = (2.0 / (k + 1) - last) / 2;
        converged += report.converged;
        check_values(x, ROWS(1, 3, shared, shared, last),
                     report.converged ? 4 * EPS : 10 * EPS * k);
    }
    CHECK(converged >= 2);
}

static void converged_means_right_under_a_large_residual(void)
{
    orthofit_refinement_report report;
    const real *const x = refine(ROWS(3, 2, 73111, 73111, 82482, 82483, 81165, 81164),
                                 ROWS(3, 1, -3891606, 1738616, 1738616), &report);
    CHECK(!report.converged || fabs(x[0] - 0.00303733) < 1e-8);
    CHECK(PRECISION == 32 || fabs(x[0] - 0.00303733) < 1e-8);
}

static real *null_space(dense a, bool is_scaled, size_t rank)
{
    const size_t len = ORTHOFIT_FACTORS_MEMORY(a.rows, a.cols);
    real *const basis = poisoned(a.cols * (a.cols - rank));
    API(factors) f;
    CHECK((is_scaled ? API(factor_scaled) : API(factor))(&f, input(a), NULL, NULL, poisoned(len),
                                                         len) == ORTHOFIT_OK);
    if (CHECK(f.rank == rank)) {
        CHECK(API(null_space)(&f, basis, poisoned(a.cols + 1), a.cols + 1) == ORTHOFIT_OK);
    }
    return basis;
}

/* Small integers of low rank are full of ties, and of remainders that are only rounding. */
static void free_elements_follow_the_basis_of_the_null_space(void)
{
    for (int i = 0; i < 3000; i++) {
        const size_t n = i == 0 ? 3 : 2 + random_below(5);
        const size_t m = i == 0 ? 2 : 2 + random_below(i % 10 ? 12 : 1500);
        trial("problem %d, %zu x %zu", i, m, n);
        const dense left = zeros(m, 1 + random_below(MIN(m, n - 1)));
        const dense right = zeros(left.cols, n);
        for (size_t k = 0; k < left.cols * MAX(m, n); k++) {
            left.at[k % (m * left.cols)] = (double)random_below(7) - 3;
            right.at[k % (n * left.cols)] = (double)random_below(5) - 2;
        }
        const dense a = i == 0 ? ROWS(2, 3, -6, 0, -2, 12, 0, 4) : product(left, right);
        const API(ls_options) o = {.free_elements = to_reals(identity(n, 1))};
        const ls_result r = run_ls(a, zeros(m, 1), &o);
        check_values(r.x, from_reals(null_space(a, false, r.report.rank), n, 1),
                     100 * tolerance(n, n));
    }
}

static void unscaling_a_null_vector_magnifies_no_rounding(void)
{
    for (int step = 1; step <= 256; step *= 4) {
        const dense a = zeros(16, 4);
        for (size_t i = 0; i < 16; i++) {
            const double t = step * (double)i + 8;
            AT(a, i, 0) = 1, AT(a, i, 1) = t, AT(a, i, 2) = t * t, AT(a, i, 3) = 3 * t * t;
        }
        const real *const z = null_space(a, true, 3);
        check_values(z, times(ROWS(1, 4, 0, 0, 3, -1), copysign(1 / sqrt(10), z[2])),
                     100 * tolerance(16, 4));
    }
}

static void a_zero_column_has_no_unit(void)
{
    for (int exponent = -110; exponent <= 110; exponent += 110) {
        const dense a = ROWS(3, 3, 1, 8, 0, 2, 16, 0, 3, 24, 0);
        const dense basis = from_reals(null_space(times(a, ldexp(1, exponent)), true, 1), 3, 2);
        CHECK_AT_MOST(distance(product(basis, transpose(basis)),
                               times(ROWS(3, 3, 64, -8, 0, -8, 1, 0, 0, 0, 65), 1.0 / 65)),
                      tolerance(3, 3));
    }
}

static void pins_beyond_the_rows_still_go_first(void)
{
    qd_call q = prepare_qd(ROWS(1, 3, 1, 2, 3), ROWS(1, 1, 6), 'P');
    q.job = 'F';
    q.y = to_reals(ROWS(2, 1, 1, 0));
    q.jpvt[0] = 0, q.jpvt[1] = q.jpvt[2] = 1;
    CHECK(call_qd(&q) == 0 && q.jpvt[0] == 2 && q.jpvt[1] == 3 && q.jpvt[2] == 1);
    check_values(q.b, ROWS(1, 3, 0.28893, 0.05536, 1.86678), 1e-5);
}

/* docs/slicot.md lists these as differences that are meant. */
static void differences_from_slicot_are_kept(void)
{
    md_call d =
        prepare_md(ROWS(4, 4, 1, 0, 800, -700, 0, 1, 0, 900, 0, 0, 0, 0, 0, 0, 0, 0), 2, 'N');
    *d.rank = 2, d.tol = (real)1e-3;
    CHECK(call_md(&d) == 0 && *d.rank == 0 && *d.iwarn == 2);
    d = prepare_md(beside(identity(5, 4), ROWS(5, 1, 30, 30, 30, 30, 0)), 4, 'R');
    d.tol = (real)0.01;
    CHECK(call_md(&d) == 0);
    check_values(d.x, ROWS(1, 4, 30, 30, 30, 30), 1800 * tolerance(5, 5));
    d = prepare_md(identity(2, 2), 2, 'N');
    *d.rank = 1;
    CHECK(call_md(&d) == 0 && *d.rank == 0 && *d.iwarn == 1);
    qd_call q = prepare_qd(ROWS(2, 2, 2, 0, 0, 1), zeros(2, 1), 'N');
    q.rcond = (real)0.5;
    CHECK(call_qd(&q) == 0 && *q.rank == 1);
}

void hard_input_tests(void)
{
    RUN(mixed_tls_takes_any_constant_log);
    RUN(mixed_tls_counts_the_condition_of_its_exact_columns);
    RUN(a_faded_count_is_no_count_of_rows);
    RUN(one_column_may_be_far_more_precise);
    RUN(an_exact_right_side_gives_the_inverse_regression);
    RUN(mixed_tls_keeps_to_its_workspace);
    RUN(converged_means_right_for_a_wide_matrix);
    RUN(converged_means_right_under_a_large_residual);
    RUN(free_elements_follow_the_basis_of_the_null_space);
    RUN(unscaling_a_null_vector_magnifies_no_rounding);
    RUN(a_zero_column_has_no_unit);
    RUN(pins_beyond_the_rows_still_go_first);
    RUN(differences_from_slicot_are_kept);
}
