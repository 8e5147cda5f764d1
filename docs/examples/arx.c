/* Streamed identification of a heater: arx [FILE with a header, then "time, Q1, Q2, T1, ..." lines]
 *
 *     T1[k] = a1 T1[k-1] + a2 T1[k-2] + b1 Q1[k-1] + b2 Q2[k-1] + c
 *
 * No sample is kept beyond two steps, so the memory is the same for a log of any length.
 * T1[k-1] and T1[k-2] are nearly one column, which costs float two digits. So the fit is of the
 * rise T1[k] - T1[k-1], against T1[k-1] and the rise before: the same model, better conditioned. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 5, MEMORY = ORTHOFIT_STREAM_MEMORY(N, 1), WORK = ORTHOFIT_STREAM_WORK(N, 1) };

static orthofit_stream_f32 stream;
static float memory[MEMORY];
static float work[WORK];
static float past[N] = {0, 0, 0, 0, 1}; /* T1, its rise, Q1, Q2 and 1 */

static void require(bool holds, const char *cause)
{
    if (!holds) {
        fprintf(stderr, "arx: %s\n", cause);
        exit(EXIT_FAILURE);
    }
}

static void check(orthofit_status status)
{
    require(status == ORTHOFIT_OK, orthofit_status_text(status));
}

/* To follow a plant that changes, also call orthofit_stream_forget_f32(&stream, 0.999F) here. */
static void on_sample(float q1, float q2, float t1)
{
    static int known;
    const float rise = t1 - past[0];
    if (known < 2) {
        known++;
    } else {
        check(orthofit_stream_add_f32(&stream, past, &rise, 1));
    }
    past[0] = t1;
    past[1] = rise;
    past[2] = q1;
    past[3] = q2;
}

static void simulate(void)
{
    for (int k = 0; k < 5000; k++) {
        const float t1 = 1.5F * past[0] - 0.56F * (past[0] - past[1]) + 0.02F * past[2] +
                         0.005F * past[3] + 1.2F;
        on_sample((float)(k / 37 % 2 * 80), (float)(k / 59 % 3 * 40), t1);
    }
}

static void replay(const char *path)
{
    FILE *const file = fopen(path, "r");
    char line[256];
    require(file && fgets(line, sizeof line, file), "cannot read the file");
    while (fgets(line, sizeof line, file)) {
        float q1;
        float q2;
        float t1;
        const int count = sscanf(line, "%*f ,%f ,%f ,%f", &q1, &q2, &t1);
        require(count == 3 || count == EOF, "a line does not start with four numbers");
        if (count == 3) {
            on_sample(q1, q2, t1);
        }
    }
    fclose(file);
}

int main(int argc, char **argv)
{
    static const char *const names[N] = {"T1[k-1]", "T1[k-2]", "Q1[k-1]", "Q2[k-1]", "1"};
    check(orthofit_stream_init_f32(&stream, N, 1, memory, MEMORY));
    if (argc > 1) {
        replay(argv[1]);
    } else {
        simulate();
    }
    float x[N];
    float errors[N];
    float covariance[N][N];
    check(orthofit_stream_ls_f32(&stream, x, NULL, NULL, work, WORK));
    check(orthofit_stream_covariance_f32(&stream, 0, covariance[0], errors, NULL, work, WORK));
    x[0] += 1 + x[1];
    x[1] = -x[1];
    errors[0] = sqrtf(covariance[0][0] + 2 * covariance[0][1] + covariance[1][1]);
    for (int j = 0; j < N; j++) {
        printf("%-8s %13.9f +- %.2g\n", names[j], (double)x[j], (double)errors[j]);
    }
    return 0;
}
