/* The instructions of the regressions, on raw units. Each answer is checked. LEVEL names the build.
 */
#include "counter.h"
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 300, COLS = 9, WORK = ORTHOFIT_FIT_WORK(COLS + 1, 1) + ROWS };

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
    require(status == ORTHOFIT_OK && fabsf(x[1] - 2) < 0.01F, call);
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

int main(void)
{
    count_regressions(8, 1);
    count_regressions(100, 1);
    count_regressions(100, 9);
    count_regressions(300, 9);
    exit(EXIT_SUCCESS);
}
