/* Planes at any tilt, and the error bars of planes and of TLS, which are checked by simulation. */
#include "sensors.h"

typedef struct {
    orthofit_status status;
    real *centre, *normal;
    API(plane_report) report;
} plane;

static plane run_plane(dense points)
{
    const size_t len = ORTHOFIT_PLANE_FIT_WORK(points.cols);
    plane r = {.centre = poisoned(points.cols), .normal = poisoned(points.cols)};
    r.status = API(plane_fit)(input(points), r.centre, r.normal, &r.report, poisoned(len), len);
    CHECK(r.status == ORTHOFIT_OK ||
          (is_poison(r.centre, points.cols) && is_poison(r.normal, points.cols)));
    return r;
}

static dense moved_by(dense points, dense offset)
{
    return difference(points, times(product(with_ones(zeros(points.rows, 0)), offset), -1));
}

/* Points with mean 0, and these singular values along the columns of `axes`. */
static dense cloud(size_t m, dense axes, const double *values)
{
    const dense all = with_ones(random_dense(m, axes.cols));
    for (size_t k = 0; k < 2 * all.cols * all.cols; k++) { /* Gram-Schmidt, twice */
        const size_t j = k / all.cols / 2;
        const dense own = part(all, 0, j, m, 1);
        const dense other = part(all, 0, MIN(k % all.cols, j), m, 1);
        const dense next = k % all.cols < j
                               ? difference(own, times(other, product(transpose(other), own).at[0]))
                               : times(own, 1 / norm(own));
        memcpy(&AT(all, 0, j), next.at, m * sizeof(double));
    }
    return product(scale_columns(part(all, 0, 1, m, axes.cols), values), transpose(axes));
}

static void any_tilt_in_any_dimension_at_any_offset(void)
{
    for (int k = 0; k < 300; k++) {
        const size_t d = 1 + random_below(6);
        const size_t m = d + 1 + random_below(k % 30 ? 40 : 3000);
        const double unit = ldexp(1, (int)random_below(MAX_EXPONENT) - MAX_EXPONENT / 2);
        const double reach = k % 2 ? 1000 : 1;
        trial("%d: %zu x %zu", k, m, d);
        const dense axes =
            k % 5 ? random_orthonormal(d, d) : permute_columns(identity(d, d), random_order(d));
        double values[6];
        for (size_t j = 0; j < d; j++) {
            values[j] = sqrt((double)m) * (j + 1 < d ? 2 + uniform() : 0.01);
        }
        const dense centre = times(random_dense(1, d), reach);
        const plane r = run_plane(times(moved_by(cloud(m, axes, values), centre), unit));
        dense normal = part(axes, 0, d - 1, d, 1);
        double largest = 0;
        for (size_t j = 0; j < d; j++) {
            largest = fabs(normal.at[j]) > fabs(largest) ? normal.at[j] : largest;
        }
        CHECK(r.status == ORTHOFIT_OK);
        check_values(r.normal, times(normal, largest < 0 ? -1 : 1), EPS * (reach / 2 + 30));
        check_values(r.centre, times(centre, unit), EPS * (reach + 4) * unit);
        CHECK_NEAR(r.report.rms_distance / unit, 0.01, EPS * (reach + 30));
    }
}

/* The points are exact, so an offset must cost nothing. */
static void an_offset_costs_only_what_it_rounds(void)
{
    const dense near = ROWS(5, 3, 0, 0, 1, 8, 1, 3, 1, 9, -2, 7, 8, 1, 4, 4, 0);
    const plane r = run_plane(moved_by(near, ROWS(1, 3, 30000, -20000, 10000)));
    check_values(r.normal, from_reals(run_plane(near).normal, 3, 1), 8 * EPS);
}

static void upright_and_diagonal_lines(void)
{
    const plane upright = run_plane(ROWS(2, 2, 3, 1, 3, 2));
    check_values(upright.normal, ROWS(1, 2, 1, 0), 0);
    check_values(upright.centre, ROWS(1, 2, 3, 1.5), 2 * EPS);
    for (int k = 1; k < 50; k++) {
        check_values(run_plane(ROWS(3, 2, 0, 1, k, k + 1, 70, 71)).normal,
                     ROWS(1, 2, sqrt(0.5), -sqrt(0.5)), 8 * EPS);
    }
}

static void points_that_fix_no_normal_are_refused(void)
{
    int accepted = 0;
    for (int k = 0; k < 400; k++) {
        trial("%d", k);
        const dense line = product(random_dense(5 + random_below(100), 1), random_dense(1, 3));
        const dense far = moved_by(line, times(random_dense(1, 3), k % 2 ? 1000 : 0));
        const dense noise = times(random_dense(line.rows, 3), 0.01);
        CHECK(run_plane(far).status == ORTHOFIT_RANK_DEFICIENT);
        accepted += run_plane(difference(far, noise)).status == ORTHOFIT_OK;
    }
    CHECK(accepted <= 8);
    CHECK(run_plane(ROWS(4, 2, 1, 1, 1, -1, -1, 1, -1, -1)).status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run_plane(ROWS(3, 2, 5, 5, 5, 5, 5, 5)).status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run_plane(random_dense(2, 3)).status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run_plane(ROWS(2, 2, 1, 2, NAN, 3)).status == ORTHOFIT_NOT_FINITE);
    CHECK(run_plane(zeros(2, 0)).status == ORTHOFIT_BAD_ARGUMENT);
}

/* A wall along the y axis, 1,000 from the origin. */
static void the_tilt_error_is_the_scatter_of_the_normal(void)
{
    double scatter = 0;
    double reported = 0;
    for (int k = 0; k < 4000; k++) {
        trial("%d", k);
        const dense points = zeros(40, 2);
        for (size_t i = 0; i < 40; i++) {
            AT(points, i, 0) = 1000 + 3 * gaussian();
            AT(points, i, 1) = (double)i + 3 * gaussian();
        }
        const plane r = run_plane(points);
        scatter += (double)r.normal[1] * r.normal[1];
        reported += (double)r.report.tilt_error * r.report.tilt_error;
    }
    CHECK_NEAR(sqrt(scatter / reported), 1, 0.04);
}

static orthofit_status run_covariance(dense c, const double *noise, const real *x, real *covariance,
                                      real *errors)
{
    const size_t n = c.cols - 1;
    const size_t len = ORTHOFIT_TLS_COVARIANCE_WORK(n);
    return API(tls_covariance)(input(part(c, 0, 0, c.rows, n)), input(part(c, 0, n, c.rows, 1)),
                               noise ? to_reals(from_rows(n + 1, 1, noise)) : NULL, x, covariance,
                               errors, poisoned(len), len);
}

/* b = 1 + 2 u - v, where u and v have a spread of 1. Returns the share of 95% intervals that hold.
 */
static double coverage(double level)
{
    enum { RUNS = 3000, M = 200 };
    static const double truth[] = {1, 2, -1};
    const double noise[] = {0, level, level / 2, level};
    int covered = 0;
    for (int k = 0; k < RUNS; k++) {
        trial("noise %g, run %d", level, k);
        const dense c = zeros(M, 4);
        for (size_t i = 0; i < M; i++) {
            const double u = sqrt(3) * uniform();
            const double v = sqrt(3) * uniform();
            const double row[] = {1, u, v, 1 + 2 * u - v};
            for (size_t j = 0; j < 4; j++) {
                AT(c, i, j) = row[j] + (j > 0 ? noise[j] * gaussian() : 0);
            }
        }
        const real *const x = run_mixed_tls(c, 3, noise, NULL).x;
        real errors[3];
        CHECK(run_covariance(c, noise, x, NULL, errors) == ORTHOFIT_OK);
        for (size_t j = 0; j < 3; j++) {
            covered +=
                fabs(x[j] - truth[j]) <= 1.972 * errors[j]; /* Student's t, for 197 degrees */
        }
    }
    return covered / (3.0 * RUNS);
}

static void intervals_of_tls_cover_95_percent(void)
{
    CHECK_NEAR(coverage(0.1), 0.95, 0.01);
    CHECK_NEAR(coverage(0.7), 0.95, 0.01);
}

static void with_exact_inputs_it_is_the_covariance_of_the_fit(void)
{
    for (int k = 0; k < 100; k++) {
        const size_t n = random_below(6);
        trial("%d", k);
        double units[7];
        double noise[7] = {0};
        for (size_t j = 0; j <= n; j++) {
            units[j] = ldexp(1, (int)random_below(40) - 20);
        }
        noise[n] = 3;
        const dense c = scale_columns(rounded(random_dense(3 * n + 2, n + 1)), units);
        const API(fit_options) o = {.standard_errors = poisoned(n), .covariance = poisoned(n * n)};
        real *const covariance = poisoned(n * n);
        CHECK(run_covariance(c, noise, run_fit(c, n, &o).x, covariance, NULL) == ORTHOFIT_OK);
        for (size_t i = 0; i < n * n; i++) {
            CHECK_NEAR(covariance[i], o.covariance[i],
                       100 * EPS * o.standard_errors[i / n] * o.standard_errors[i % n]);
        }
    }
}

static void check_no_covariance(dense c, orthofit_status status)
{
    const size_t n = c.cols - 1;
    const tls_result r = run_tls(part(c, 0, 0, c.rows, n), part(c, 0, n, c.rows, 1), NULL);
    real *const errors = poisoned(n);
    CHECK(run_covariance(c, NULL, r.x, NULL, errors) == status && is_poison(errors, n));
}

static void problems_that_are_not_generic_have_no_covariance(void)
{
    enum { LEN = ORTHOFIT_TLS_COVARIANCE_WORK(1) };
    const dense c = ROWS(3, 2, 1, 2, 2, 5, 3, 5);
    const API(matrix) t = input(part(c, 0, 0, 3, 1));
    const real x[] = {2, (real)ldexp(1, MAX_EXPONENT - 1)};
    real error;
    for (int k = 0; k < 50; k++) {
        const dense q = random_orthonormal(6, 3);
        check_no_covariance(scale_columns(q, (const double[]){3, 1, 2}), ORTHOFIT_RANK_DEFICIENT);
        check_no_covariance(scale_columns(q, (const double[]){3, 2, 2}), ORTHOFIT_RANK_DEFICIENT);
        check_no_covariance(beside(with_spectrum(6, 3, 2, 3).a, random_dense(6, 1)),
                            ORTHOFIT_RANK_DEFICIENT);
    }
    check_no_covariance(ROWS(3, 2, 0, 1, 0, 2, 0, 3), ORTHOFIT_RANK_DEFICIENT);
    check_no_covariance(random_dense(1, 3), ORTHOFIT_RANK_DEFICIENT);
    check_no_covariance(random_dense(2, 3), ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    check_no_covariance(ROWS(2, 2, 1, 2, NAN, 3), ORTHOFIT_NOT_FINITE);
    CHECK(run_covariance(c, (const double[]){1, 1e-30 * EPS}, to_reals(zeros(1, 1)), NULL,
                         &error) == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run_covariance(c, NULL, x + 1, NULL, &error) == ORTHOFIT_RANK_DEFICIENT);
    CHECK(run_covariance(c, (const double[]){1, 0}, x, NULL, &error) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(run_covariance(c, NULL, NULL, NULL, &error) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(tls_covariance)(t, t, NULL, x, NULL, &error, poisoned(LEN), LEN - 1) ==
          ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(plane_fit)(t, &error, &error, NULL, poisoned(LEN), ORTHOFIT_PLANE_FIT_WORK(1) - 1) ==
          ORTHOFIT_SHORT_WORKSPACE);
}

void plane_tests(void)
{
    RUN(any_tilt_in_any_dimension_at_any_offset);
    RUN(an_offset_costs_only_what_it_rounds);
    RUN(upright_and_diagonal_lines);
    RUN(points_that_fix_no_normal_are_refused);
    RUN(the_tilt_error_is_the_scatter_of_the_normal);
    RUN(intervals_of_tls_cover_95_percent);
    RUN(with_exact_inputs_it_is_the_covariance_of_the_fit);
    RUN(problems_that_are_not_generic_have_no_covariance);
}
