/* Control allocation within the limits of the actuators: the mean instructions from a cold and from
 * a warm start, and how often float is wrong. LEVEL names the build. docs/performance.md describes
 * the problems. The reference is the same solver in double, and its optimality is checked here. */
#include "counter.h"
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AXES = 6, ACTUATORS = 16, ROWS = AXES + ACTUATORS, PROBLEMS = 400 };
enum { WORK = ORTHOFIT_LS_WORK(ROWS, ACTUATORS, 1) + ORTHOFIT_BOUNDED_LS_WORK(ROWS, ACTUATORS) };

static int axes, n;
static size_t most_steps;
static float effect[AXES][ACTUATORS], axis_weight[AXES], a[ROWS * ACTUATORS], b[ROWS];
static float lower[ACTUATORS], upper[ACTUATORS], rest[ACTUATORS], work[WORK];

static float between(float least, float most)
{
    return least + (most - least) * (uniform() + 1) / 2;
}

static void draw_craft(float gamma)
{
    for (int i = 0; i < axes; i++) {
        axis_weight[i] = gamma * powf(10, between(-1, 0));
        for (int j = 0; j < n; j++) {
            effect[i][j] = gaussian();
            a[i * n + j] = axis_weight[i] * effect[i][j];
        }
    }
    for (int j = 0; j < n; j++) {
        const float weight = between(1, 2);
        rest[j] = between(0.2F, 0.8F);
        upper[j] = 1;
        b[axes + j] = weight * rest[j];
        for (int k = 0; k < n; k++) {
            a[(axes + j) * n + k] = k == j ? weight : 0;
        }
    }
}

/* The demand is what the rest position gives, plus `away`. */
static void set_demand(const float *away)
{
    for (int i = 0; i < axes; i++) {
        float demand = away[i];
        for (int j = 0; j < n; j++) {
            demand += effect[i][j] * rest[j];
        }
        b[i] = axis_weight[i] * demand;
    }
}

/* Returns the instructions. */
static unsigned long allocate(const float *least, const float *most, const float *start, float *x)
{
    const orthofit_bounded_options_f32 options = {.start = start, .most_steps = most_steps};
    const orthofit_matrix_f32 rows = orthofit_row_major_f32(a, axes + n, n);
    const orthofit_matrix_f32 side = orthofit_col_major_f32(b, axes + n, 1);
    start_counting();
    const orthofit_status status =
        orthofit_bounded_ls_f32(rows, side, least, most, x, &options, NULL, work, WORK);
    const unsigned long count = stop_counting();
    if (status != ORTHOFIT_OK && (most_steps == 0 || status != ORTHOFIT_STEP_LIMIT)) {
        puts(orthofit_status_text(status));
        exit(EXIT_FAILURE);
    }
    return count;
}

/* The step along `direction` at which the solution without bounds first meets one. */
static float step_to_a_bound(const float *direction)
{
    float x[ACTUATORS];
    float step = INFINITY;
    set_demand(direction);
    allocate(NULL, NULL, NULL, x);
    for (int j = 0; j < n; j++) {
        step = fminf(step, ((x[j] > rest[j] ? 1.0F : 0.0F) - rest[j]) / (x[j] - rest[j]));
    }
    return step;
}

/* Sets b, and `warm` to the answer for a demand nearby. */
static void draw_demand(bool saturates, float *warm)
{
    float away[AXES] = {0};
    float nearby[AXES] = {0};
    for (int i = 0; i < axes; i++) {
        away[i] = gaussian();
    }
    const float step = step_to_a_bound(away);
    const float share = saturates ? between(1.05F, 3) : between(0.2F, 0.95F);
    for (int i = 0; i < axes; i++) {
        away[i] *= share * step;
        nearby[i] = away[i] + 0.05F * step * gaussian();
    }
    set_demand(nearby);
    allocate(lower, upper, NULL, warm);
    set_demand(away);
}

/* No variable may have a slope into its range. The problem's curvature is at least 1, so a slope of
 * 1e-5 leaves x within about that. */
static void require_optimal(const double *rows, const double *side, const double *x)
{
    double residual[ROWS] = {0};
    for (int i = 0; i < axes + n; i++) {
        residual[i] = side[i];
        for (int j = 0; j < n; j++) {
            residual[i] -= rows[i * n + j] * x[j];
        }
    }
    for (int j = 0; j < n; j++) {
        double slope = 0;
        for (int i = 0; i < axes + n; i++) {
            slope += rows[i * n + j] * residual[i];
        }
        if ((slope > 1e-5 && x[j] < 1) || (slope < -1e-5 && x[j] > 0)) {
            puts("The reference is not optimal.");
            exit(EXIT_FAILURE);
        }
    }
}

static double worst_error(const float *cold, const float *warm)
{
    static double rows[ROWS * ACTUATORS] = {0};
    static double wide_work[WORK];
    double side[ROWS] = {0};
    double bounds[2][ACTUATORS];
    double x[ACTUATORS] = {0};
    double worst = 0;
    for (int k = 0; k < (axes + n) * n; k++) {
        rows[k] = a[k];
        side[k / n] = b[k / n];
        bounds[0][k % n] = 0;
        bounds[1][k % n] = 1;
    }
    orthofit_bounded_ls_f64(orthofit_row_major_f64(rows, axes + n, n),
                            orthofit_col_major_f64(side, axes + n, 1), bounds[0], bounds[1], x,
                            NULL, NULL, wide_work, WORK);
    require_optimal(rows, side, x);
    for (int j = 0; j < n; j++) {
        worst = fmax(worst, fmax(fabs(cold[j] - x[j]), fabs(warm[j] - x[j])));
    }
    return worst;
}

static void measure(int gamma)
{
    unsigned long cold_total = 0;
    unsigned long warm_total = 0;
    int wrong = 0;
    double worst = 0;
    for (int problem = 0; problem < PROBLEMS; problem++) {
        float cold[ACTUATORS];
        float warm[ACTUATORS];
        draw_craft((float)gamma);
        draw_demand(problem % 2, warm);
        cold_total += allocate(lower, upper, NULL, cold);
        warm_total += allocate(lower, upper, warm, warm);
        const double error = worst_error(cold, warm);
        wrong += !(error <= 1e-3);
        worst = fmax(worst, error);
    }
    printf(LEVEL ", gamma %d, cold / warm|%dx%d|%lu / %lu\n", gamma, axes, n, cold_total / PROBLEMS,
           warm_total / PROBLEMS);
    printf(LEVEL ", gamma %d, wrong (worst error)|%dx%d|%d (%.0e)\n", gamma, axes, n, wrong, worst);
}

/* The dearest call that stops after one step, and the most that one more step adds. */
static void measure_steps(void)
{
    unsigned long first = 0;
    unsigned long further = 0;
    for (int problem = 0; problem < PROBLEMS / 4; problem++) {
        float x[ACTUATORS];
        unsigned long before = 0;
        draw_craft(10000);
        draw_demand(true, x);
        for (most_steps = 1; most_steps <= (size_t)n; most_steps++) {
            const unsigned long count = allocate(lower, upper, NULL, x);
            first = most_steps == 1 && count > first ? count : first;
            further = most_steps > 1 && count > before + further ? count - before : further;
            before = count;
        }
        most_steps = 0;
    }
    printf(LEVEL ", worst call of one step / worst further step|%dx%d|%lu / %lu\n", axes, n, first,
           further);
}

int main(void)
{
    static const int shapes[][2] = {{4, 6}, {4, 8}, {6, 16}};
    for (int k = 0; k < 3; k++) {
        axes = shapes[k][0];
        n = shapes[k][1];
        for (int gamma = 100; gamma <= 10000; gamma *= 10) {
            measure(gamma);
        }
    }
    for (int k = 0; k < 3; k++) {
        axes = shapes[k][0];
        n = shapes[k][1];
        measure_steps();
    }
    exit(EXIT_SUCCESS);
}
