/* Planes, and the covariance of total least squares. */
#include "fuzz.h"

/* From the first point, since a cloud may be only a few last bits wide. */
static wide relative(const problem *p, size_t i, size_t j)
{
    return (wide)AT(p, i, j) - AT(p, 0, j);
}

static wide mean_of(const problem *p, size_t j)
{
    wide sum = 0;
    for (size_t i = 0; i < p->m; i++) {
        sum += relative(p, i, j);
    }
    return sum / (wide)p->m;
}

/* The plane passes through the mean. Its normal is an eigenvector of the scatter matrix S, and no
 * axis gives a nearer plane. */
static void check_plane(const problem *p, const real *centre, const real *normal)
{
    wide means[MOST_COLUMNS];
    wide turned[MOST_COLUMNS] = {0}; /* S normal */
    wide diagonal[MOST_COLUMNS] = {0};
    wide squares = 0;
    wide trace = 0;
    for (size_t j = 0; j < p->n; j++) {
        means[j] = mean_of(p, j);
        REQUIRE(fabsl(centre[j] - (AT(p, 0, j) + means[j])) <=
                tolerance(p) * norm_of(p, j, j + 1) + LEAST);
    }
    for (size_t i = 0; i < p->m; i++) {
        wide distance = 0;
        for (size_t j = 0; j < p->n; j++) {
            distance += (relative(p, i, j) - means[j]) * normal[j];
        }
        for (size_t j = 0; j < p->n; j++) {
            const wide element = relative(p, i, j) - means[j];
            turned[j] += element * distance;
            diagonal[j] += element * element;
            trace += element * element;
        }
        squares += distance * distance;
    }
    const wide allowed = tolerance(p) * (trace + EPS * sqrtl(trace) * norm_of(p, 0, p->n));
    REQUIRE(fabsl(length_of(normal, p->n) - 1) <= tolerance(p));
    for (size_t j = 0; j < p->n; j++) {
        REQUIRE(fabsl(turned[j] - squares * normal[j]) <= allowed);
        REQUIRE(squares <= diagonal[j] + allowed);
    }
}

void fuzz_plane(const problem *p)
{
    real *const centre = output(p->n);
    real *const normal = output(p->n);
    API(plane_report) report;
    if (CALL(p,
             API(plane_fit)(p->a, centre, normal, &report, WORK(ORTHOFIT_PLANE_FIT_WORK(p->n))))) {
        check_plane(p, centre, normal);
        REQUIRE(report.rms_distance >= 0 && report.tilt_error >= 0 && report.tilt_error <= 0.125);
    }
}

void fuzz_tls_covariance(const problem *p)
{
    const size_t n = p->n;
    const real *const noise = draw(2) ? draw_column_noise(p) : NULL;
    const size_t len = ORTHOFIT_MIXED_TLS_WORK(p->m, n, p->l);
    real *const x = output(n * p->l);
    if (!CALL(p, noise ? API(mixed_tls)(p->a, p->b, noise, x, NULL, NULL, WORK(len))
                       : API(tls)(p->a, p->b, x, NULL, NULL, WORK(len)))) {
        return;
    }
    real *const covariance = draw(2) ? output(n * n) : NULL;
    real *const errors = output(n);
    if (CALL(p, API(tls_covariance)(p->a, p->b, noise, x, covariance, errors,
                                    WORK(ORTHOFIT_TLS_COVARIANCE_WORK(n))))) {
        for (size_t k = 0; covariance && k < n * n; k++) {
            /* A standard error may underflow where its product with a large one does not. */
            const wide most = (errors[k / n] + LEAST) * (errors[k % n] + LEAST);
            REQUIRE(covariance[k] == covariance[k % n * n + k / n]);
            REQUIRE(fabsl(covariance[k]) <= (1 + tolerance(p)) * most + LEAST);
        }
    }
}
