/* Control allocation: allocation [FILE of 6 rows of 16 numbers]
 *
 * Column j holds the force and torque from actuator j. The matrix is factored once, and again only
 * when an actuator is lost; each control cycle is then one cheap solve for the least effort. The
 * threshold gives up a direction that the rest could reach only with an enormous effort. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AXES = 6, ACTUATORS = 16 };
enum {
    MEMORY = ORTHOFIT_FACTORS_MEMORY(AXES, ACTUATORS),
    WORK = ORTHOFIT_SOLVE_WORK(AXES, ACTUATORS, 1)
};

static float effect[AXES][ACTUATORS];
static orthofit_factors_f32 factors;
static float memory[MEMORY];
static float work[WORK];

static void require(bool holds, const char *cause)
{
    if (!holds) {
        fprintf(stderr, "allocation: %s\n", cause);
        exit(EXIT_FAILURE);
    }
}

/* Actuators 1 and 2 give nearly all of the yaw. */
static void synthesize(void)
{
    for (int j = 0; j < ACTUATORS; j++) {
        const float angle = 6.2831853F * (float)j / ACTUATORS;
        effect[0][j] = cosf(angle) / 2;
        effect[1][j] = sinf(angle) / 2;
        effect[2][j] = 1;
        effect[3][j] = cosf(2 * angle);
        effect[4][j] = sinf(2 * angle);
        effect[5][j] = (j < 2 ? 1 : 1e-4F) * (j % 2 ? -1.0F : 1.0F);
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

static void reconfigure(void)
{
    const orthofit_ls_options_f32 options = {.relative_threshold = 0.01F};
    const orthofit_status status =
        orthofit_factor_f32(&factors, orthofit_row_major_f32(effect[0], AXES, ACTUATORS), &options,
                            NULL, memory, MEMORY);
    require(status == ORTHOFIT_OK, orthofit_status_text(status));
}

static void control_cycle(const float demand[AXES])
{
    float command[ACTUATORS];
    float unmet;
    const orthofit_ls_options_f32 options = {.residual_norms = &unmet};
    const orthofit_status status = orthofit_solve_f32(
        &factors, orthofit_col_major_f32(demand, AXES, 1), command, &options, work, WORK);
    require(status == ORTHOFIT_OK, orthofit_status_text(status));
    float largest = 0;
    for (int j = 0; j < ACTUATORS; j++) {
        largest = fmaxf(largest, fabsf(command[j]));
    }
    printf("rank %u, largest command %.3f, unmet demand %.3f\n", (unsigned)factors.rank,
           (double)largest, (double)unmet);
}

int main(int argc, char **argv)
{
    static const float demand[AXES] = {0.2F, -0.1F, 8, 0.3F, 0, 0.25F};
    if (argc > 1) {
        read_effect(argv[1]);
    } else {
        synthesize();
    }
    for (int lost = 0; lost <= 2; lost++) {
        reconfigure();
        printf("%d lost: ", lost);
        control_cycle(demand);
        for (int axis = 0; axis < AXES; axis++) {
            effect[axis][lost] = 0;
        }
    }
    return 0;
}
