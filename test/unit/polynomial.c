/* Properties of polynomial fits. */
#include "harness.h"

typedef API(polynomial) polynomial;

static API(fit_report) report;

static orthofit_status fit(const real *t, const real *y, size_t count, size_t degree, polynomial *p,
                           const API(fit_options) * options)
{
    const size_t len = ORTHOFIT_FIT_WORK(degree + 1, 1);
    return API(polyfit)(t, y, count, degree, p, options, &report, poisoned(len), len);
}

static void a_quadratic_in_adc_counts(void)
{
    static const real t[] = {5, 680, 950};
    static const real y[] = {0, 510, 5000};
    polynomial p;
    real powers[3];
    CHECK(fit(t, y, 3, 2, &p, NULL) == ORTHOFIT_OK);
    for (size_t i = 0; i < 3; i++) {
        CHECK_NEAR(API(polyval)(&p, t[i]), y[i], 4 * 5000 * EPS);
    }
    CHECK(API(polynomial_powers)(&p, powers) == ORTHOFIT_OK);
    CHECK_NEAR(API(polyval)(&p, 0), 53.335293, 4 * 5000 * EPS + 1e-6);
    CHECK_NEAR(powers[0], 53.335293, 4 * 5000 * EPS + 1e-6);
}

/* No number lies between these two, so the centre is one of them. */
static void the_radius_covers_neighbouring_numbers(void)
{
    const real t[] = {1, (real)(1 - EPS / 2)};
    const real y[] = {3, 5};
    polynomial p;
    CHECK(fit(t, y, 2, 1, &p, NULL) == ORTHOFIT_OK);
    for (size_t i = 0; i < 2; i++) {
        CHECK(fabs((double)t[i] - p.centre) <= p.radius);
        CHECK_NEAR(API(polyval)(&p, t[i]), y[i], 16 * EPS);
    }
}

static void calibration_tables(void)
{
    static const real degrees[] = {25, 35, 45, 55, 65};
    static const double gains[] = {1, 1.015, 1.035, 1.06, 1.1};
    static const real counts[] = {200,  536,  873,  1209, 1545, 1882,
                                  2218, 2555, 2891, 3227, 3564, 3900};
    static const double celsius[] = {111.12, 74.71, 57.60, 45.96, 36.72,  28.69,
                                     21.29,  14.03, 6.51,  -1.89, -12.46, -29.98};
    polynomial p;
    CHECK(fit(degrees, to_reals(from_rows(5, 1, gains)), 5, 3, &p, NULL) == ORTHOFIT_OK);
    CHECK_NEAR(report.rms_residual, 5.3452e-4, 1e-8 + EPS / 2);
    CHECK(fit(counts, to_reals(from_rows(12, 1, celsius)), 12, 5, &p, NULL) == ORTHOFIT_OK);
    CHECK_NEAR(report.rms_residual, 0.52241, 2e-5);
}

/* cos(k acos(u)) is T(k, u), by no recurrence. */
static void every_degree_on_an_offset_range(void)
{
    enum { COUNT = 65 };
    for (size_t degree = 0; degree <= ORTHOFIT_MOST_DEGREE; degree++) {
        trial("degree %zu", degree);
        const dense expected = random_dense(degree + 1, 1);
        real t[COUNT];
        real y[COUNT];
        polynomial p;
        for (size_t i = 0; i < COUNT; i++) {
            double sum = 0;
            for (size_t k = 0; k <= degree; k++) {
                sum += expected.at[k] * cos((double)k * acos((double)i / 32 - 1));
            }
            t[i] = (real)(100000 + 3 * i);
            y[i] = (real)sum;
        }
        CHECK(fit(t, y, COUNT, degree, &p, NULL) == ORTHOFIT_OK);
        CHECK(p.degree == degree && p.centre == 100096 && p.radius == 96);
        CHECK_AT_MOST(distance(from_reals(p.coefficients, degree + 1, 1), expected),
                      tolerance(degree, 1));
        for (size_t i = 0; i < COUNT; i++) {
            CHECK_NEAR(API(polyval)(&p, t[i]), y[i], 2 * tolerance(degree, 1));
        }
    }
}

/* 1 + 2 u + 3 (2 u^2 - 1) + 4 (4 u^3 - 3 u), with u = (t - 2) / 4. */
static void an_initializer_is_a_polynomial(void)
{
    const polynomial p = {3, 2, 4, {1, 2, 3, 4}};
    const polynomial zero = {0};
    real powers[4];
    CHECK(API(polynomial_powers)(&p, powers) == ORTHOFIT_OK);
    CHECK(powers[0] == 2.5 && powers[1] == -1 && powers[2] == -1.125 && powers[3] == 0.25);
    CHECK(API(polyval)(&p, 6) == 10 && API(polyval)(&zero, 6) == 0);
}

/* The point of weight 0 must not stretch the range either. */
static void a_weight_forces_the_curve_through_its_point(void)
{
    static const real t[] = {0, 1, 2, 3, (real)1e30};
    static const real y[] = {1, (real)2.9, (real)5.1, (real)7.5, 7};
    polynomial p;
    real powers[2];
    CHECK(fit(t, y, 5, 1, &p,
              &(API(fit_options)){.weights = (const real[]){1, 1, (real)1e12, 1, 0}}) ==
          ORTHOFIT_OK);
    CHECK(API(polynomial_powers)(&p, powers) == ORTHOFIT_OK);
    CHECK_NEAR(powers[0], 5.0 / 6, 30 * EPS + 1e-11);
    CHECK_NEAR(powers[1], 32.0 / 15, 30 * EPS + 1e-11);
}

static void too_few_distinct_points_are_refused(void)
{
    for (size_t k = 0; k < 400; k++) {
        const size_t degree = 1 + k % ORTHOFIT_MOST_DEGREE;
        const real *const y =
            (trial("degree %zu", degree), to_reals(times(random_dense(60, 1), (double)(k % 2))));
        real t[60];
        polynomial p = {.degree = 99};
        for (size_t i = 0; i < 60; i++) {
            t[i] = i < degree ? (real)random_below(4096) : t[i % degree];
        }
        CHECK(fit(t, y, 60, degree, &p, NULL) == ORTHOFIT_RANK_DEFICIENT && p.degree == 99);
    }
}

static void polynomials_refuse_bad_input(void)
{
    enum { WORK = ORTHOFIT_FIT_WORK(2, 1) };
    const real far = (real)ldexp(1.5, MAX_EXPONENT - 1);
    const real t[] = {1, 2, 3, (real)NAN};
    polynomial p = {.degree = 16};
    real *const powers = poisoned(3);
    CHECK(fit(t, t, 3, 16, &p, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(fit(NULL, t, 3, 1, &p, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(fit(t, t, 3, 1, NULL, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(fit(t, t, 3, 1, &p, &(API(fit_options)){.noise = -1}) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(fit(t + 1, t, 3, 1, &p, NULL) == ORTHOFIT_NOT_FINITE);
    CHECK(fit(t, t + 1, 3, 1, &p, NULL) == ORTHOFIT_NOT_FINITE);
    CHECK(fit(NULL, NULL, 0, 1, &p, NULL) == ORTHOFIT_RANK_DEFICIENT);
    const real steep[] = {far, -far, far};
    CHECK(fit((const real[]){0, 1, 64}, steep, 3, 2, &p, NULL) == ORTHOFIT_OVERFLOW);
    CHECK(API(polyfit)(t, t, 3, 1, &p, NULL, NULL, poisoned(WORK), WORK - 1) ==
          ORTHOFIT_SHORT_WORKSPACE);
    CHECK(p.degree == 16 && isnan(API(polyval)(&p, 1)) && isnan(API(polyval)(NULL, 1)));
    CHECK(API(polynomial_powers)(&p, powers) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(fit(t, (const real[]){far, far, -far}, 3, 1, &p, NULL) == ORTHOFIT_OK);
    CHECK_NEAR(API(polyval)(&p, 2) / far, 1.0 / 3, 8 * EPS);
    CHECK(API(polynomial_powers)(&(polynomial){2, far, 1, {1, 1, 1}}, powers) == ORTHOFIT_OVERFLOW);
    CHECK(API(polynomial_powers)(&(polynomial){2, 0, 1, {1, t[3], 1}}, powers) ==
          ORTHOFIT_NOT_FINITE);
    CHECK(is_poison(powers, 3));
}

static void a_negative_weight_is_refused(void)
{
    const real t[] = {0, 1, 2};
    const real weights[] = {1, -1, 1};
    const API(fit_options) o = {.weights = weights};
    const size_t len = ORTHOFIT_FIT_WORK(2, 1);
    API(polynomial) p;
    CHECK(API(polyfit)(t, t, 3, 1, &p, &o, NULL, poisoned(len), len) == ORTHOFIT_BAD_ARGUMENT);
}

void polynomial_tests(void)
{
    RUN(a_quadratic_in_adc_counts);
    RUN(the_radius_covers_neighbouring_numbers);
    RUN(calibration_tables);
    RUN(every_degree_on_an_offset_range);
    RUN(an_initializer_is_a_polynomial);
    RUN(a_weight_forces_the_curve_through_its_point);
    RUN(too_few_distinct_points_are_refused);
    RUN(polynomials_refuse_bad_input);
    RUN(a_negative_weight_is_refused);
}
