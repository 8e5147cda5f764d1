/* Least squares within bounds, where ties and twin columns could keep a search from ending. */
#include "optimality.h"

/* b is A times a corner, so many slopes are zero at the answer. */
static void ties_and_degenerate_corners_end(void)
{
    for (int k = 0; k < 4000; k++) {
        const size_t m = 1 + random_below(9);
        const size_t n = 1 + random_below(12);
        trial("%d: %zu x %zu", k, m, n);
        const dense a = small_integers(m, n);
        const dense b = k % 2 ? product(a, small_integers(n, 1)) : small_integers(m, 1);
        const problem p = with_bounds(a, b);
        const result r = run(&p, k % 3 ? NULL : to_reals(small_integers(n, 1)), 0);
        check_optimal(&p, &r);
        CHECK(r.report.steps <= 8 * n);
    }
}

/* The rounding errors in the slope of a large column's twin outweigh the true slope of a small
 * column. So the twin is tried and passed over first, and is needed only later. */
static void a_twin_that_was_passed_over_returns(void)
{
    const double large = 16 / EPS;
    for (int k = 0; k < 400; k++) {
        trial("%d", k);
        problem p = {
            random_dense(4, 3), zeros(4, 1), {0, 0, -9}, {(real)(1 / large), (real)(9 / large), 9}};
        for (size_t i = 0; i < 4; i++) {
            AT(p.a, i, 2) -= AT(p.a, i, 0);
            p.b.at[i] = 4 * AT(p.a, i, 0) + 3 * AT(p.a, i, 2);
            AT(p.a, i, 0) = (real)(large * AT(p.a, i, 0));
            AT(p.a, i, 1) = 0.75 * AT(p.a, i, 0);
        }
        p.a = rounded(p.a);
        const result r = run(&p, NULL, 0);
        CHECK(r.status == ORTHOFIT_OK);
        CHECK_AT_MOST(norm(residual(&p, r.x)), 1000 * EPS);
    }
}

/* The near twins are freed first. The last column is then within rounding of a large multiple of
 * their difference, yet its slope is far above rounding. The rows are mixed, so that none is light.
 */
static void near_twins_do_not_hide_a_slope(void)
{
    trial("near twins");
    const double apart = 16 * sqrt(EPS);
    const dense mixing = times(ROWS(4, 3, 1, 1, 1, 1, -1, 1, 1, 1, -1, 1, -1, -1), 0.5);
    const dense a = ROWS(3, 3, 1, 1, 0, 0, apart, -1, 0, 0, 8 * EPS / apart);
    const problem p = {rounded(product(mixing, a)),
                       rounded(product(mixing, ROWS(3, 1, 2, 3 * apart, 1))),
                       {(real)-INFINITY, (real)-INFINITY, 0},
                       {(real)INFINITY, (real)INFINITY, 1}};
    const result r = run(&p, NULL, 0);
    check_optimal(&p, &r);
}

/* Each exchange of nearly dependent columns gains a little, and makes the next one worth while. */
static void exchanges_of_twins_end(void)
{
    trial("creeping");
    const real far = (real)INFINITY;
    const double near_two = 2 - 0x1p-15;
    const problem creeping[] = {
        {ROWS(2, 4, 2, 2, 2, 0, -2, -near_two, -near_two, 2),
         ROWS(2, 1, 2, 0),
         {-far, -far, 0, -far},
         {far, 1, 1, 1}},
        {ROWS(3, 4, 0x1p-19, 0x1.008p-10, -1, 0x1.00801p-10, -1, -1, 1, -1, 2, 2, -2, 2),
         ROWS(3, 1, -1, 1, -2),
         {0, -far, -far, -far},
         {1, 1, 1, far}},
        {ROWS(3, 5, 0x1p-18, 1, 0x1p-18, 1, 1, 1, -1, 0x1.0002p0, 0, 0x1p-9, 2, 2, 0x1.00008p1, 1,
              0x1.008p0),
         ROWS(3, 1, 1, -1, -1),
         {-far, 0, -far, 0, 0},
         {far, 1, far, 1, 1}}};
    for (size_t k = 0; k < 3; k++) {
        const result r = run(&creeping[k], NULL, 0);
        check_optimal(&creeping[k], &r);
    }
}

/* A variable that was passed over has a slope once another is free, and b can then be met. */
static void a_release_gives_every_variable_another_chance(void)
{
    trial("4 x 5");
    const real far = (real)INFINITY;
    const problem p = {ROWS(4, 5, 0x1.000038p-1, -1, -0x1.00234p+0, -0x1.ebfdcp+0, 0x1.000038p-1,
                            -0x1.0000cp-5, 0x1.000ep-5, -0x1.ffffa4p-25, 0x1.b79p-16, -0x1.0000cp-5,
                            0x1.006p-8, 0x1.7fecp+0, 0x1.fp-9, 0x1.cp-20, 0x1.c4p-14, 0x1.fffep-7,
                            -0x1.00ap-6, -0x1.0ep-15, 0x1.218p-13, 0x1.fffafap-7),
                       ROWS(4, 1, -1, -0x1p-14, 0, -0x1p-22),
                       {-far, 0, 0, -1, -1},
                       {far, far, 1, far, 1}};
    const result r = run(&p, NULL, 0);
    check_optimal(&p, &r);
    CHECK_AT_MOST(norm(residual(&p, r.x)), 1e-6);
}

/* In float, the first would exchange near twins until the steps ran out. The second would go on
 * with gains below the last bit of b. */
static void searches_that_creep_end(void)
{
    trial("creeping");
    const real far = (real)INFINITY;
    const problem creeping[] = {
        {ROWS(3, 5, -0x1.41p-55, -0x1.323p-8, -0x1.41p-48, 0, 0, 0, 0, -0x1.0008p-28, -0x1.0004p-5,
              -0x1.2108p-18, -0x1.01ffp-41, 0x1.b8p-15, 0, -0x1.bd8p-12, 0x1.09681p-35),
         ROWS(3, 1, 0x1p-13, 0x1p-19, 0),
         {0, 0, -far, 0, -far},
         {1, 1, far, 1, far}},
        {ROWS(4, 5, -0x1.ffffp-6, -0x1p-5, 0x1.7c44p-7, -0x1.71bd82p-4, -0x1.fffff8p-6, 1, 1, -1, 2,
              0, -0x1p-24, -0x1p-24, 0x1p-23, 0, 0x1p-23, -0x1p-6, -0x1p-6, -0x1.008p-6, 0x1.04p-6,
              0x1.f884p-7),
         ROWS(4, 1, -1, -2, 0, 0),
         {-far, -1, -1, 0, 0},
         {1, far, far, 1, 1}}};
    for (size_t k = 0; k < 2; k++) {
        const result r = run(&creeping[k], NULL, 0);
        check_optimal(&creeping[k], &r);
        for (size_t most = 1; most < r.report.steps; most++) {
            const result cut = run(&creeping[k], NULL, most);
            CHECK(cut.status == ORTHOFIT_STEP_LIMIT && cut.report.in_doubt);
        }
    }
}

/* Four readings, each stuck for a while. With so many near twins, every exchange takes many steps.
 */
static void many_twins_do_not_use_up_the_steps(void)
{
    static const size_t ends[] = {38, 39, 71, 83};
    trial("83 x 12");
    const dense readings = ROWS(
        4, 13, -1.80112451e-07, -8.58843094e-14, 3.73556929e-07, -4.095283e-20, -8.58843094e-14,
        4.09527266e-20, -1.95277818e-26, -1.24370874e-25, 131079, 131070, 14, 131076, 131063, //
        -2.21251256e-07, -1.0550082e-13, 3.08384386e-07, -5.03067112e-20, -1.0550082e-13,
        5.03066078e-20, -2.39880599e-26, -1.12844568e-25, 131083, 131057, 9, 131076, 131069, //
        -4.73098169e-07, -2.25590786e-13, 4.32238494e-07, -1.07570069e-19, -2.25590786e-13,
        1.07570173e-19, -5.12934555e-26, 1.07827598e-25, 131086, 131087, -11, 131085, 131073, //
        1.69703327e-07, 8.09208522e-14, 2.25014148e-07, 3.85860692e-20, 8.09208522e-14,
        -3.85859658e-20, 1.83992223e-26, 6.06022176e-26, 131061, 131059, -11, 131085, 131063);
    problem p = {zeros(83, 12), zeros(83, 1), {0}, {0}};
    for (size_t i = 0, k = 0; i < 83; i++) {
        k += i == ends[k];
        for (size_t j = 0; j < 12; j++) {
            AT(p.a, i, j) = (real)AT(readings, k, j);
            p.lower[j] = -1;
            p.upper[j] = 1;
        }
        p.b.at[i] = AT(readings, k, 12);
    }
    const result r = run(&p, NULL, 0);
    check_optimal(&p, &r);
}

/* The columns are dependent but for rounding, and the residual is large. A correction takes x far,
 * to where the next release would leave a pivot too small to go on with. */
static void a_correction_is_not_left_half_done(void)
{
    const real far = (real)INFINITY;
    trial("6 x 3");
    const dense a = ROWS(6, 3, 0, -1, 0.596871734, 1, 0, 5678.02197, 2, 3, 0, 3, -2, 3557.01343, //
                         0x1p25, 0x1p23, 107023248, 0x5p35, -0x1p35, 1.0784725e10);
    const problem p = {
        rounded(a),
        rounded(ROWS(6, 1, -2.63516144e38, -8.36, -6.52329641e32, 9437210, -5.48e13, 0)),
        {-1, 0, -far},
        {far, far, -3.3e12F}};
    const result r = run(&p, NULL, 0);
    check_optimal(&p, &r);
}

/* The columns differ by less than the rounding errors of 400 rows, so one variable does the work.
 */
static void long_twins_count_as_dependent(void)
{
    trial("400 rows");
    problem p = {zeros(400, 2), zeros(400, 1), {-9, -9}, {9, 9}};
    for (size_t i = 0; i < 400; i++) {
        const double sign = i % 2 ? 1 : -1;
        AT(p.a, i, 0) = 1;
        AT(p.a, i, 1) = 1 + 40 * EPS * sign;
        p.b.at[i] = 3 + sign;
    }
    const result r = run(&p, NULL, 0);
    check_optimal(&p, &r);
    CHECK(r.x[0] == 0 || r.x[1] == 0);
}

/* Two large columns cancel at their bounds. Their rounding errors send the variable of a tiny one
 * from bound to bound, which moves x and gains nothing. */
static void moves_that_gain_nothing_end(void)
{
    for (int k = 0; k < 2000; k++) {
        trial("%d", k);
        problem p = {random_dense(9, 3), random_dense(9, 1), {-1, 1.5F, 1.5F}, {1, 1.75F, 1.75F}};
        for (size_t i = 0; i < 9; i++) {
            AT(p.a, i, 1) /= EPS * sqrt(EPS);
            AT(p.a, i, 2) = -AT(p.a, i, 1);
        }
        p.a = rounded(p.a);
        p.b = rounded(p.b);
        const result r = run(&p, NULL, 0);
        check_optimal(&p, &r);
    }
}

void degenerate_bound_tests(void)
{
    RUN(ties_and_degenerate_corners_end);
    RUN(a_twin_that_was_passed_over_returns);
    RUN(near_twins_do_not_hide_a_slope);
    RUN(exchanges_of_twins_end);
    RUN(a_release_gives_every_variable_another_chance);
    RUN(searches_that_creep_end);
    RUN(many_twins_do_not_use_up_the_steps);
    RUN(a_correction_is_not_left_half_done);
    RUN(long_twins_count_as_dependent);
    RUN(moves_that_gain_nothing_end);
}
