/* The instructions of the regressions, on raw units. Each answer is checked. LEVEL names the build.
 */
#include "counter.h"
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 300, COLS = 9, WORK = ORTHOFIT_ROBUST_FIT_WORK(ROWS, COLS + 1) };

static float samples[ROWS * COLS], side[ROWS], weights[ROWS], x[COLS + 1], work[WORK];
static orthofit_matrix_f32 a, b;
static char shape[20];

/* Each input is 1,000 or so, and has the slope 2. */
static void make_log(int m, int inputs)
{
    for (int i = 0; i < m; i++) {
        side[i] = 5 + uniform() / 100;
        weights[i] = 1.5F + uniform();
        for (int j = 0; j < inputs; j++) {
            side[i] += 2 * (samples[i * inputs + j] = 1000 + 100 * uniform());
        }
    }
    a = orthofit_row_major_f32(samples, m, inputs);
    b = orthofit_col_major_f32(side, m, 1);
    snprintf(shape, sizeof shape, "%dx%d", m, inputs);
}

static void put_fit(const char *call, unsigned long count, orthofit_status status)
{
    require(status == ORTHOFIT_OK && fabsf(x[1] - 2) < 0.02F, call);
    printf("%s, " LEVEL "|%s|%lu\n", call, shape, count);
    x[1] = 0;
}

#define COUNT_FIT(name, call)                                                                      \
    do {                                                                                           \
        start_counting();                                                                          \
        const orthofit_status status = call;                                                       \
        put_fit(name, stop_counting(), status);                                                    \
    } while (0)

static void count_regressions(int m, int inputs)
{
    const orthofit_fit_options_f32 even = {.intercept = true};
    const orthofit_fit_options_f32 weighted = {.intercept = true, .weights = weights};
    make_log(m, inputs);
    if (inputs == 1) {
        COUNT_FIT("line_fit", orthofit_line_fit_f32(samples, side, m, x));
    }
    COUNT_FIT("small_fit", orthofit_small_fit_f32(a, b, NULL, x, work, WORK));
    COUNT_FIT("small_fit with weights", orthofit_small_fit_f32(a, b, weights, x, work, WORK));
    COUNT_FIT("fit", orthofit_fit_f32(a, b, x, &even, NULL, work, WORK));
    COUNT_FIT("fit with weights", orthofit_fit_f32(a, b, x, &weighted, NULL, work, WORK));
    weights[m / 2] = 1e9F;
    COUNT_FIT("fit through a forced point", orthofit_fit_f32(a, b, x, &weighted, NULL, work, WORK));
    if (inputs == 1) {
        orthofit_polynomial_f32 p;
        start_counting();
        const orthofit_status status =
            orthofit_polyfit_f32(samples, side, m, 3, &p, NULL, NULL, work, WORK);
        const unsigned long count = stop_counting();
        x[1] = p.coefficients[1] / p.radius;
        put_fit("polyfit of degree 3", count, status);
    }
}

/* A fifth of the rows are bad. */
static void count_robust_fit(int m, int inputs)
{
    make_log(m, inputs);
    for (int i = 0; i < m; i += 5) {
        side[i] = -127;
    }
    COUNT_FIT("robust_fit", orthofit_robust_fit_f32(a, b, x, NULL, NULL, work, WORK));
}

/* The points are the inputs with the output after them. */
static void count_total_fits(int m, int inputs)
{
    static float points[ROWS * (COLS + 1)];
    float centre[COLS + 1];
    float other[COLS + 1];
    make_log(m, inputs);
    for (int k = 0; k < m * (inputs + 1); k++) {
        points[k] = k < m * inputs ? samples[k % m * inputs + k / m] : side[k % m];
    }
    const orthofit_matrix_f32 cloud = orthofit_col_major_f32(points, m, inputs + 1);
    start_counting();
    const orthofit_status found = orthofit_plane_fit_f32(cloud, centre, other, NULL, work, WORK);
    const unsigned long count = stop_counting();
    x[1] = -other[0] / other[inputs];
    put_fit("plane_fit", count, found);
    orthofit_tls_f32(a, b, x + 1, NULL, NULL, work, WORK);
    COUNT_FIT("tls_covariance",
              orthofit_tls_covariance_f32(a, b, NULL, x + 1, NULL, other, work, WORK));
}

int main(void)
{
    static const int shapes[][2] = {{8, 1}, {100, 1}, {100, 2}, {100, 9}, {300, 8}};
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
        count_regressions(shapes[k][0], shapes[k][1]);
        count_robust_fit(shapes[k][0], shapes[k][1]);
        count_total_fits(shapes[k][0], shapes[k][1]);
    }
    exit(EXIT_SUCCESS);
}
