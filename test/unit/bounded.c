/* Least squares within bounds, judged by the optimality conditions. */
#include "optimality.h"

static void any_shape_and_rank_is_optimal(void)
{
    for (int k = 0; k < 1500; k++) {
        const size_t m = random_below(k % 10 ? 12 : 60);
        const size_t n = random_below(k % 10 ? 12 : MOST);
        const size_t rank = k % 2 ? MIN(m, n) : random_below(MIN(m, n) + 1);
        trial("%d: %zu x %zu of rank %zu", k, m, n, rank);
        const problem p = with_bounds(with_spectrum(m, n, rank, 30).a, random_dense(m, 1));
        const result r = run(&p, NULL, 0);
        check_optimal(&p, &r);
    }
}

/* A x is far below the range of numbers, but the x that makes it zero is not. */
static void a_tiny_bound_on_a_tiny_column(void)
{
    const real least = (real)ldexp(1, 10 - MAX_EXPONENT);
    const double row[] = {least * EPS, least * EPS};
    trial("b = 0");
    const problem p = {from_rows(1, 2, row), zeros(1, 1), {0, -1}, {1, -least}};
    const result r = run(&p, NULL, 0);
    CHECK(r.status == ORTHOFIT_OK && r.x[0] == least && r.x[1] == -least);
}

static void a_start_changes_only_the_cost(void)
{
    int corrected = 0;
    for (int k = 0; k < 600; k++) {
        const size_t m = 1 + random_below(14);
        const size_t n = 1 + random_below(10);
        trial("%d: %zu x %zu", k, m, n);
        const problem p = with_bounds(with_spectrum(m, n, MIN(m, n), 10).a, random_dense(m, 1));
        const result cold = run(&p, NULL, 0);
        const result warm = run(&p, random_start(n), 0);
        const dense x = from_reals(cold.x, n, 1);
        check_optimal(&p, &warm);
        CHECK_AT_MOST(distance(from_reals(warm.x, n, 1), x), 100 * rounding(&p, cold.x));
        /* From the answer, the search takes two steps at most. Rarely, corrections add two. */
        const size_t steps = m < n ? 0 : run(&p, cold.x, 0).report.steps;
        corrected += steps > 2;
        CHECK(steps <= 4 && corrected <= 3);
    }
}

static void the_step_limit_leaves_no_worse_than_the_start(void)
{
    int limited = 0;
    for (int k = 0; k < 900; k++) {
        const size_t m = 3 + random_below(12);
        const size_t n = 3 + random_below(10);
        const size_t most = 1 + random_below(3);
        trial("%d: %zu x %zu in %zu steps", k, m, n, most);
        const problem p = with_bounds(random_dense(m, n), random_dense(m, 1));
        real *const start = k % 3 ? to_reals(random_dense(n, 1)) : run(&p, NULL, 0).x;
        const result r = run(&p, start, most);
        for (size_t j = 0; j < n; j++) {
            start[j] = MAX(p.lower[j], MIN(start[j], p.upper[j]));
        }
        limited += r.status == ORTHOFIT_STEP_LIMIT;
        CHECK(r.status == ORTHOFIT_OK || r.status == ORTHOFIT_STEP_LIMIT);
        CHECK(r.report.steps <= most);
        check_feasible(&p, &r);
        CHECK_AT_MOST(norm(residual(&p, r.x)), norm(residual(&p, start)) + rounding(&p, r.x));
    }
    CHECK(limited > 300);
}

/* Powers of two are exact, so the answer scales bit for bit. */
static void the_units_of_b_do_not_matter(void)
{
    for (int k = 0; k < 100; k++) {
        const real unit = (real)ldexp(1, (k % 2 ? 1 : -1) * (MAX_EXPONENT - 30));
        trial("%d", k);
        problem p = with_bounds(random_dense(7, 5), random_dense(7, 1));
        const result plain = run(&p, NULL, 0);
        p.b = times(p.b, unit);
        for (size_t j = 0; j < 5; j++) {
            p.lower[j] *= unit;
            p.upper[j] *= unit;
        }
        const result r = run(&p, NULL, 0);
        for (size_t j = 0; j < 5; j++) {
            CHECK(r.x[j] == plain.x[j] * unit);
        }
    }
}

/* x0 + x1 = 3 is heavy, and the light rows ask for x = 0, in either order. */
static void a_heavy_row_leaves_the_light_ones_their_say(void)
{
    const double heavy = 1 / EPS / 64;
    for (size_t place = 0; place < 3; place += 2) {
        trial("heavy row %zu", place);
        problem p = {zeros(3, 2), zeros(3, 1), {-9, -9}, {1, 9}};
        AT(p.a, place, 0) = AT(p.a, place, 1) = heavy;
        AT(p.a, 1, 0) = AT(p.a, 2 - place, 1) = 1;
        p.b.at[place] = 3 * heavy;
        const result r = run(&p, NULL, 0);
        CHECK(r.status == ORTHOFIT_OK && r.x[0] == 1);
        CHECK_NEAR(r.x[1], 2, 8 * EPS);
    }
}

static void absent_bounds_and_unneeded_variables(void)
{
    static const real a[] = {1, 1, 0, 1, 1, 0};
    static const real b[] = {1, 3};
    static const real lower[] = {0, 0, 5};
    enum { LEN = ORTHOFIT_BOUNDED_LS_WORK(2, 3) };
    real x[3] = {7, -7, 7};
    const API(bounded_options) from_x = {x, 0, NULL};
    trial("null");
    CHECK(API(bounded_ls)(API(row_major)(a, 2, 3), API(col_major)(b, 2, 1), lower, NULL, x, &from_x,
                          NULL, poisoned(LEN), LEN) == ORTHOFIT_OK);
    CHECK(x[1] == 0 && x[2] == 5);
    CHECK_NEAR(x[0], 2, 8 * EPS);
    CHECK(API(bounded_ls)(API(row_major)(a, 2, 1), API(col_major)(b, 2, 1), NULL, NULL, x, NULL,
                          NULL, poisoned(LEN), LEN) == ORTHOFIT_OK);
    CHECK_NEAR(x[0], 2, 8 * EPS);
}

static void check_refused(const problem *p, const real *start, orthofit_status status)
{
    const result r = run(p, start, 0);
    CHECK(r.status == status && is_poison(r.x, p->a.cols));
}

static void bad_problems_leave_x_alone(void)
{
    static const struct {
        real lower, upper;
        orthofit_status status;
    } bounds[] = {{2, 1, ORTHOFIT_BAD_ARGUMENT},
                  {NAN, 1, ORTHOFIT_NOT_FINITE},
                  {0, NAN, ORTHOFIT_NOT_FINITE},
                  {INFINITY, INFINITY, ORTHOFIT_BAD_ARGUMENT},
                  {-INFINITY, -INFINITY, ORTHOFIT_BAD_ARGUMENT}};
    const real start[] = {0, INFINITY};
    trial("refusals");
    problem p = {identity(2, 2), identity(2, 1), {0, 0}, {INFINITY, 1}};
    check_refused(&p, start, ORTHOFIT_NOT_FINITE);
    for (size_t k = 0; k < COUNT(bounds); k++) {
        problem bad = p;
        bad.lower[1] = bounds[k].lower;
        bad.upper[1] = bounds[k].upper;
        check_refused(&bad, NULL, bounds[k].status);
    }
    p.a = times(p.a, ldexp(1, 10 - MAX_EXPONENT));
    p.b.at[0] = 1e6;
    check_refused(&p, NULL, ORTHOFIT_OVERFLOW);
    p.b.at[0] = NAN;
    check_refused(&p, NULL, ORTHOFIT_NOT_FINITE);
    p.b = identity(2, 2);
    check_refused(&p, NULL, ORTHOFIT_BAD_ARGUMENT);
    const size_t len = ORTHOFIT_BOUNDED_LS_WORK(2, 2) - 1;
    CHECK(API(bounded_ls)(input(p.a), input(identity(2, 1)), NULL, NULL, poisoned(2), NULL, NULL,
                          poisoned(len), len) == ORTHOFIT_SHORT_WORKSPACE);
}

/* Beyond the limit for light rows, the manual still promises this much. */
static void heavy_rows_are_met_however_light_the_others(void)
{
    for (int k = 0; k < 300; k++) {
        trial("%d", k);
        dense a = zeros(8, 5);
        dense b = zeros(8, 1);
        for (size_t j = 0; j < 5; j++) {
            for (size_t i = 0; i < 3; i++) {
                AT(a, i, j) = (double)random_below(3) - 1;
                b.at[i] = (double)random_below(9) / 2 - 2;
            }
            AT(a, 3 + j, j) = ldexp(EPS, 4 - k % 10);
        }
        const problem p = with_bounds(a, b);
        const result r = run(&p, NULL, 0);
        check_optimal(&p, &r);
    }
}

void bounded_tests(void)
{
    RUN(any_shape_and_rank_is_optimal);
    RUN(a_tiny_bound_on_a_tiny_column);
    RUN(a_start_changes_only_the_cost);
    RUN(the_step_limit_leaves_no_worse_than_the_start);
    RUN(the_units_of_b_do_not_matter);
    RUN(a_heavy_row_leaves_the_light_ones_their_say);
    RUN(absent_bounds_and_unneeded_variables);
    RUN(bad_problems_leave_x_alone);
    RUN(heavy_rows_are_met_however_light_the_others);
}
