/* Bounded problems with structure: heavy rows over light ones, twins, symmetry and exact zeros.
 * These judge x itself, against exact answers. */
#include "../problems/airframes.h"
#include "harness.h"

/* c is [A b]. */
static real *solve_and_report(dense c, double lower, double upper, const real *start,
                              API(bounded_report) * report)
{
    const size_t n = c.cols - 1;
    const size_t len = ORTHOFIT_BOUNDED_LS_WORK(c.rows, n);
    real *const bounds = poisoned(2 * n);
    real *const x = poisoned(n);
    for (size_t j = 0; j < 2 * n; j++) {
        bounds[j] = (real)(j < n ? lower : upper);
    }
    CHECK(API(bounded_ls)(input(part(c, 0, 0, c.rows, n)), input(part(c, 0, n, c.rows, 1)), bounds,
                          bounds + n, x, &(API(bounded_options)){.start = start}, report,
                          poisoned(len), len) == ORTHOFIT_OK);
    return x;
}

static real *solve_in_box(dense c, double lower, double upper, const real *start)
{
    return solve_and_report(c, lower, upper, start, NULL);
}

static real *corner_or_inside(size_t n)
{
    real *const start = poisoned(n);
    const bool is_corner = random_below(2);
    for (size_t j = 0; j < n; j++) {
        start[j] = (real)(is_corner ? (double)random_below(2) : (uniform() + 1) / 2);
    }
    return start;
}

/* From no start, from zeros and from any other, with the rows in any order. */
static void check_from_any_start(dense c, double upper, dense expected)
{
    const size_t n = c.cols - 1;
    check_values(solve_in_box(c, 0, upper, NULL), expected, 4 * sqrt(EPS));
    check_values(solve_in_box(c, 0, upper, to_reals(zeros(n, 1))), expected, 4 * sqrt(EPS));
    for (int k = 0; k < 30; k++) {
        const dense shuffled = transpose(permute_columns(transpose(c), random_order(c.rows)));
        check_values(solve_in_box(shuffled, 0, upper, corner_or_inside(n)), expected,
                     4 * sqrt(EPS));
    }
}

static void heavy_rows_leave_the_light_ones_their_say(void)
{
    for (int power = 2; power <= (PRECISION == 32 ? 6 : 14); power++) {
        const double h = pow(10, power);
        const double half = h * h / (2 * h * h + 1);
        trial("h = 1e%d", power);
        check_from_any_start(ROWS(4, 4, h, 0, 0, 2 * h, h, h, h, 2 * h, 0, 1, 0, 0, 0, 0, 1, 0), 1,
                             ROWS(1, 3, 1, half, half));
        check_from_any_start(ROWS(3, 3, h, h, h, 1, 0, 0, 0, 1, 0), 1, ROWS(1, 2, half, half));
        check_from_any_start(ROWS(2, 3, h, -h, 0, 0, 1, 1), 10, ROWS(1, 2, 1, 1));
    }
}

static dense over_light_rows(dense heavy, double weight)
{
    const size_t n = heavy.cols - 1;
    return transpose(beside(transpose(heavy), times(identity(n + 1, n), weight)));
}

static void twin_motors_share_the_work(void)
{
    const dense c = over_light_rows(ROWS(2, 4, 100, 100, 100, 50, 100, 100, -100, 150), 0.01);
    check_from_any_start(c, 1, ROWS(1, 3, 0.5, 0.5, 0));
}

static void a_corner_hides_no_light_slope(void)
{
    const dense heavy = ROWS(4, 9, -100, -100, -100, -100, 100, 100, 100, 100, 0, //
                             100, 100, -100, -100, -100, -100, 100, 100, 200,     //
                             0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0,       //
                             10, 10, 10, 10, 10, 10, 10, 10, 20);
    check_from_any_start(over_light_rows(heavy, 0.01), 1,
                         ROWS(1, 8, 0.5, 0.5, 0, 0, 0, 0, 0.5, 0.5));
}

/* While x is still a rounding error away from meeting the heavy rows, that hides the light slope of
 * a twin at its bound. The twins get equal shares. */
static void a_held_twin_is_judged_once_x_is_exact(void)
{
    const dense heavy = ROWS(4, 9, 0, 0, 0, 0, 0, -5e5, 2.5e5, 2.5e5, 625000,       //
                             0, 0, 0, 0, 0, -5e5, -5e5, -5e5, -875000,              //
                             -5e3, -5e3, -5e3, -5e3, -5e3, -5e3, -5e3, -5e3, -8750, //
                             -5e3, -5e3, -5e3, -5e3, -2500, 2500, 2500, 2500, 7500);
    const dense c = over_light_rows(heavy, 1);
    for (size_t j = 0; j < 8; j++) {
        AT(c, 4 + j, 8) = j == 0 ? 1 : 0.5;
    }
    check_from_any_start(c, 1, ROWS(1, 8, 0, 0, 0, 0, 0, 0, 0.950005, 0.950005));
}

/* Every slope in the heavy row is a rounding error, and is steeper than the true ones. */
static void a_search_that_gives_up_is_corrected(void)
{
    const dense heavy = ROWS(2, 9, -25, -25, -25, 50, 50, 25, 50, 50, -25, //
                             2.5e5, 2.5e5, 2.5e5, 2.5e5, 5e5, 5e5, 0, 0, 1.5e6);
    const double rest[] = {0, 0, 1, 0.5, 0, 0.5, 1, 0};
    const real start[] = {1, 0, 0, 0.5F, 0.5F, 0, 0.5F, 1};
    const dense c = over_light_rows(heavy, 1);
    const dense expected = ROWS(1, 8, 1, 1, 1, 0.0011976, 0.4994012, 1, 0, 0);
    for (size_t j = 0; j < 8; j++) {
        AT(c, 2 + j, 8) = rest[j];
    }
    check_values(solve_in_box(c, 0, 1, start), expected, 1e-3);
}

static void a_small_column_is_not_dropped(void)
{
    for (int power = -6; power <= 6; power++) {
        const double step = 4000 * pow(8, power);
        trial("steps of %g", step);
        const dense c = zeros(5, 5);
        for (size_t k = 0; k < 25; k++) {
            const size_t j = k / 5;
            const double count = (double)(k % 5 + 1);
            c.at[k] = j < 4 ? pow(step * count, (double)j) : 20 + 1e-12 * pow(4000 * count, 3);
        }
        const real *const x = solve_in_box(c, 0, INFINITY, NULL);
        for (size_t j = 0; j < 4; j++) {
            CHECK_NEAR(x[j] * AT(c, 4, j), j == 0 ? 20 : j == 3 ? 8 : 0, 20000 * EPS);
        }
    }
}

static dense rows_of_box(const box_problem *p)
{
    const dense c = zeros((size_t)p->m, (size_t)p->n + 1);
    for (size_t i = 0; i < c.rows; i++) {
        for (size_t j = 0; j < c.cols; j++) {
            AT(c, i, j) = j + 1 < c.cols ? p->a[i * (c.cols - 1) + j] : p->b[i];
        }
    }
    return c;
}

static double error_of(const box_problem *p, const real *x)
{
    return error_in_box(p, from_reals(x, (size_t)p->n, 1).at);
}

/* Returns whether the report was in doubt. */
static bool check_exact(const box_problem *p)
{
    API(bounded_report) report;
    const dense c = rows_of_box(p);
    const size_t n = (size_t)p->n;
    const dense shuffled = transpose(permute_columns(transpose(c), random_order(c.rows)));
    CHECK_AT_MOST(error_of(p, solve_and_report(c, 0, 1, NULL, &report)), 0.01);
    CHECK_AT_MOST(error_of(p, solve_in_box(shuffled, 0, 1, corner_or_inside(n))), 0.01);
    return report.in_doubt;
}

static void airframes_get_the_exact_answer(void)
{
    static box_problem p;
    for (int k = 0; k < 5 * AIRFRAMES * DEMANDS; k++) {
        const double normal[] = {gaussian(), gaussian(), gaussian(), gaussian()};
        trial("frame %d, gamma 1e%d, demand %d", k % AIRFRAMES, 2 + k % 5, k);
        pose_airframe(&p, k % AIRFRAMES, pow(10, 2 + k % 5), k / 30, normal);
        CHECK(!check_exact(&p));
    }
}

static void beyond_the_limit_a_wrong_answer_is_in_doubt(void)
{
    static box_problem p;
    int doubts = 0;
    for (int k = 0; k < 3 * AIRFRAMES * DEMANDS; k++) {
        const double normal[] = {gaussian(), gaussian(), gaussian(), gaussian()};
        API(bounded_report) report;
        trial("%d", k);
        pose_airframe(&p, k % AIRFRAMES, 3e6 * pow(4, k / AIRFRAMES % 3), k / 18, normal);
        const real *const x = solve_and_report(rows_of_box(&p), 0, 1, NULL, &report);
        CHECK(report.in_doubt || error_of(&p, x) <= 0.01);
        doubts += report.in_doubt;
    }
    CHECK((doubts > 0) == (PRECISION == 32));
}

static unsigned draw_below(unsigned count)
{
    return (unsigned)random_below(count);
}

static void small_integers_over_light_rows(void)
{
    static box_problem p;
    for (int k = 0; k < 3000; k++) {
        trial("%d", k);
        pose_integer_frame(&p, draw_below);
        check_exact(&p);
    }
}

/* b is met exactly at a corner, where dependent columns and light rows put every slope in doubt. */
static void corrections_end_at_an_exact_corner(void)
{
    for (int k = 0; k < 60; k++) {
        trial("%d", k);
        const dense c = zeros(24, 25);
        for (size_t j = 0; j < 24; j++) {
            for (size_t i = 0; i < 24; i++) {
                AT(c, i, j) = j == 23 ? AT(c, i, 22) : (real)(i % 4 ? uniform() : uniform() / 1024);
                AT(c, i, 24) = AT(c, i, 0);
            }
        }
        API(bounded_report) report;
        const real *const x = solve_and_report(c, 0, INFINITY, NULL, &report);
        CHECK_NEAR(x[0], 1, 1000 * EPS);
        CHECK(report.steps <= 8 * c.rows);
    }
}

/* Powers of two are exact, so the answer scales bit for bit. */
static void the_units_of_the_columns_do_not_matter(void)
{
    enum { LEN = ORTHOFIT_BOUNDED_LS_WORK(BOX_ROWS, BOX_COLUMNS) };
    static box_problem p;
    for (int k = 0; k < 300; k++) {
        trial("%d", k);
        pose_integer_frame(&p, draw_below);
        const size_t n = (size_t)p.n;
        const dense c = rows_of_box(&p);
        const real *const plain = solve_in_box(c, 0, 1, NULL);
        double units[BOX_COLUMNS];
        real upper[BOX_COLUMNS];
        real *const x = poisoned(n);
        for (size_t j = 0; j < n; j++) {
            units[j] = ldexp(1, (int)random_below(120) - 60);
            upper[j] = (real)(1 / units[j]);
        }
        CHECK(API(bounded_ls)(input(scale_columns(part(c, 0, 0, c.rows, n), units)),
                              input(part(c, 0, n, c.rows, 1)), to_reals(zeros(n, 1)), upper, x,
                              NULL, NULL, poisoned(LEN), LEN) == ORTHOFIT_OK);
        for (size_t j = 0; j < n; j++) {
            CHECK(x[j] * units[j] == plain[j]);
        }
    }
}

/* Each correction counts as a step, so a deadline cuts those short too. */
static void most_steps_bounds_the_corrections(void)
{
    enum { LEN = ORTHOFIT_BOUNDED_LS_WORK(5, 3) };
    const double h = 1 / sqrt(EPS);
    const dense c = over_light_rows(ROWS(2, 4, h, h, h, h / 2, h, h, -h, 3 * h / 2), 1 / 64.0);
    const real bounds[] = {0, 0, 0, 1, 1, 1};
    API(bounded_report) report;
    orthofit_status status = ORTHOFIT_STEP_LIMIT;
    real x[3];
    size_t most = 0;
    while (status == ORTHOFIT_STEP_LIMIT && ++most < 20) {
        status = API(bounded_ls)(input(part(c, 0, 0, 5, 3)), input(part(c, 0, 3, 5, 1)), bounds,
                                 bounds + 3, x, &(API(bounded_options)){.most_steps = most},
                                 &report, poisoned(LEN), LEN);
        CHECK(report.steps == most && report.in_doubt == (status != ORTHOFIT_OK));
    }
    CHECK(status == ORTHOFIT_OK && most > 2);
    check_values(x, ROWS(1, 3, 0.5, 0.5, 0), 4 * sqrt(EPS));
}

/* An axis that has a weight of 0 asks for nothing, and leaves no doubt. */
static void a_row_of_zeros_is_not_light(void)
{
    API(bounded_report) report;
    check_values(solve_and_report(ROWS(2, 3, 1, 0, 2, 0, 0, 0), -1, 1, NULL, &report),
                 ROWS(1, 2, 1, 0), 0);
    CHECK(!report.in_doubt);
    for (int k = 0; k < 200; k++) {
        trial("hexacopter %d", k);
        const dense c = zeros(4, 7); /* thrust, roll, pitch, and yaw */
        for (size_t j = 0; j < 6; j++) {
            const double angle = acos(-1) * (double)j / 3;
            AT(c, 0, j) = 1, AT(c, 1, j) = sin(angle), AT(c, 2, j) = cos(angle);
        }
        AT(c, 0, 6) = 3 + 2 * uniform(), AT(c, 1, 6) = uniform(), AT(c, 2, 6) = uniform();
        API(bounded_report) without;
        solve_and_report(c, 0, 1, NULL, &report);
        solve_and_report(part(c, 0, 0, 3, 7), 0, 1, NULL, &without);
        CHECK(!report.in_doubt);
        CHECK_NEAR(report.residual_norm, without.residual_norm, tolerance(4, 6));
    }
}

void allocation_tests(void)
{
    RUN(heavy_rows_leave_the_light_ones_their_say);
    RUN(twin_motors_share_the_work);
    RUN(a_corner_hides_no_light_slope);
    RUN(a_held_twin_is_judged_once_x_is_exact);
    RUN(a_search_that_gives_up_is_corrected);
    RUN(a_small_column_is_not_dropped);
    RUN(a_row_of_zeros_is_not_light);
    RUN(airframes_get_the_exact_answer);
    RUN(beyond_the_limit_a_wrong_answer_is_in_doubt);
    RUN(small_integers_over_light_rows);
    RUN(the_units_of_the_columns_do_not_matter);
    RUN(corrections_end_at_an_exact_corner);
    RUN(most_steps_bounds_the_corrections);
}
