/* Control allocation: allocation [FILE of 6 rows of 16 numbers]
 *
 * Column j holds the force and torque from actuator j, whose command must lie between 0 and 1. Six
 * heavy rows ask for the demand, and sixteen light ones for little effort. Each control cycle
 * starts from the last commands. Beside it stands what clipping the unlimited answer would leave
 * unmet. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AXES = 6, ACTUATORS = 16, ROWS = AXES + ACTUATORS };
enum { WORK = ORTHOFIT_BOUNDED_LS_WORK(ROWS, ACTUATORS) };

static float effect[ROWS][ACTUATORS];
static float lower[ACTUATORS];
static float upper[ACTUATORS];
static float work[WORK];

static void require(bool holds, const char *cause)
{
    if (!holds) {
        fprintf(stderr, "allocation: %s\n", cause);
        exit(EXIT_FAILURE);
    }
}

static void synthesize(void)
{
    for (int j = 0; j < ACTUATORS; j++) {
        const float angle = 6.2831853F * (float)j / ACTUATORS;
        effect[0][j] = cosf(angle) / 2;
        effect[1][j] = sinf(angle) / 2;
        effect[2][j] = 1;
        effect[3][j] = cosf(2 * angle);
        effect[4][j] = sinf(2 * angle);
        effect[5][j] = j % 2 ? -0.25F : 0.25F;
    }
}

static void read_effect(const char *path)
{
    FILE *const file = fopen(path, "r");
    require(file != NULL, "cannot open the file");
    for (int k = 0; k < AXES * ACTUATORS; k++) {
        require(fscanf(file, "%f,", &effect[k / ACTUATORS][k % ACTUATORS]) == 1,
                "the file must hold 96 numbers");
    }
    require(fscanf(file, " %*c") == EOF && feof(file), "the file must hold 96 numbers and no more");
    fclose(file);
}

static double unmet(const float demand[ROWS], const float command[ACTUATORS])
{
    float squares = 0;
    for (int axis = 0; axis < AXES; axis++) {
        float error = demand[axis];
        for (int j = 0; j < ACTUATORS; j++) {
            error -= effect[axis][j] * fminf(fmaxf(command[j], lower[j]), upper[j]);
        }
        squares += error * error;
    }
    return (double)sqrtf(squares);
}

/* At the step limit the commands are within their limits, and no worse than the last ones. */
static size_t allocate(const float demand[ROWS], const float *least, const float *most,
                       float command[ACTUATORS])
{
    const orthofit_bounded_options_f32 options = {.start = command, .most_steps = 40};
    orthofit_bounded_report_f32 report;
    const orthofit_status status = orthofit_bounded_ls_f32(
        orthofit_row_major_f32(effect[0], ROWS, ACTUATORS), orthofit_col_major_f32(demand, ROWS, 1),
        least, most, command, &options, &report, work, WORK);
    require(status == ORTHOFIT_OK || status == ORTHOFIT_STEP_LIMIT, orthofit_status_text(status));
    return report.steps;
}

int main(int argc, char **argv)
{
    float demand[ROWS] = {0.2F, -0.1F, 11, 0, 0, 0.25F};
    float command[ACTUATORS] = {0};
    float unlimited[ACTUATORS] = {0};
    argc > 1 ? read_effect(argv[1]) : synthesize();
    for (int j = 0; j < ACTUATORS; j++) {
        effect[AXES + j][j] = 0.01F;
        upper[j] = 1;
    }
    for (int cycle = 0; cycle < 5; cycle++) {
        demand[3] = (float)cycle;
        const size_t steps = allocate(demand, lower, upper, command);
        allocate(demand, NULL, NULL, unlimited);
        printf("roll %d: unmet demand %.3f after %u steps; clipping leaves %.3f\n", cycle,
               unmet(demand, command), (unsigned)steps, unmet(demand, unlimited));
    }
    return 0;
}
