/* Magnetometer calibration: magnetometer [FILE of "x y z" lines]
 *
 * Turned through all directions, the sensor traces an ellipsoid. Its centre is the hard-iron
 * offset, and its radii show the soft-iron distortion. With p a sample less the mean, p'Qp + 2g'p =
 * 1 is linear in the nine elements of Q and g. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SAMPLES = 1000, WORK = ORTHOFIT_LS_WORK(MOST_SAMPLES, 9, 1) };

static float samples[MOST_SAMPLES][3];
static float terms[MOST_SAMPLES][9];
static float work[WORK];

static void require(bool holds, const char *cause)
{
    if (!holds) {
        fprintf(stderr, "magnetometer: %s\n", cause);
        exit(EXIT_FAILURE);
    }
}

static void check(orthofit_status status)
{
    require(status == ORTHOFIT_OK, orthofit_status_text(status));
}

/* A spiral over the ellipsoid with centre (30, -45, 12) and radii 220, 200 and 180. */
static size_t synthesize(void)
{
    for (int i = 0; i < 200; i++) {
        const float height = ((float)i - 99.5F) / 100;
        const float ring = sqrtf(1 - height * height);
        const float u = 220 * ring * cosf(2.4F * (float)i);
        const float v = 180 * ring * sinf(2.4F * (float)i);
        samples[i][0] = 30 + 0.8F * u - 0.6F * v;
        samples[i][1] = -45 + 0.6F * u + 0.8F * v;
        samples[i][2] = 12 + 200 * height;
    }
    return 200;
}

static size_t read_samples(const char *path)
{
    FILE *const file = fopen(path, "r");
    require(file != NULL, "cannot open the file");
    size_t count = 0;
    for (float value; fscanf(file, "%f,", &value) == 1; count++) {
        require(count / 3 < MOST_SAMPLES, "too many samples");
        samples[count / 3][count % 3] = value;
    }
    require(feof(file) && count % 3 == 0, "each line must hold three numbers");
    fclose(file);
    return count / 3;
}

static void fit_quadric(size_t count, float mean[3], float k[9])
{
    static const float one = 1;
    for (size_t axis = 0; axis < 3; axis++) {
        mean[axis] = 0;
        for (size_t i = 0; i < count; i++) {
            mean[axis] += samples[i][axis] / (float)count;
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            const size_t next = (axis + 1) % 3;
            const float p = samples[i][axis] - mean[axis];
            terms[i][axis] = p * p;
            terms[i][axis + 3] = 2 * p * (samples[i][next] - mean[next]);
            terms[i][axis + 6] = 2 * p;
        }
    }
    const orthofit_matrix_f32 ones = {&one, count, 1, 0, 0}; /* steps of 0 repeat one element */
    orthofit_ls_report_f32 report;
    check(orthofit_ls_f32(orthofit_row_major_f32(terms[0], count, 9), ones, k, NULL, &report, work,
                          WORK));
    require(report.rank == 9, "the samples do not fix an ellipsoid: turn the sensor more");
}

int main(int argc, char **argv)
{
    float mean[3];
    float k[9];
    fit_quadric(argc > 1 ? read_samples(argv[1]) : synthesize(), mean, k);

    /* About its centre -c, with Q c = g, the ellipsoid is p'Qp = 1 + g'c. */
    const float q[] = {k[0], k[3], k[5], k[3], k[1], k[4], k[5], k[4], k[2]};
    const float *const g = k + 6;
    float c[3];
    float s[3];
    float axes[3][3];
    float u[3][3];
    check(orthofit_ls_f32(orthofit_row_major_f32(q, 3, 3), orthofit_col_major_f32(g, 3, 1), c, NULL,
                          NULL, work, WORK));
    check(orthofit_svd_f32(orthofit_row_major_f32(q, 3, 3), s, u[0], axes[0], work, WORK));
    for (size_t j = 0; j < 3; j++) { /* a negative eigenvalue shows as u = -v */
        require(u[j][0] * axes[j][0] + u[j][1] * axes[j][1] + u[j][2] * axes[j][2] > 0.9F,
                "the samples lie on no ellipsoid");
    }
    const float level = 1 + g[0] * c[0] + g[1] * c[1] + g[2] * c[2];
    printf("centre %.4f %.4f %.4f\n", (double)(mean[0] - c[0]), (double)(mean[1] - c[1]),
           (double)(mean[2] - c[2]));
    printf("radii %.4f %.4f %.4f\n", (double)sqrtf(level / s[2]), (double)sqrtf(level / s[1]),
           (double)sqrtf(level / s[0]));
    return 0;
}
