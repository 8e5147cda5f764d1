/* Magnetometer calibration: magnetometer [FILE of "x y z" lines]
 *
 * Turned through all directions, the sensor traces an ellipsoid p'Qp - 2g'p = c. Its centre is the
 * hard-iron offset, and its radii show the soft-iron distortion. With the trace of Q fixed at 3,
 * |p|^2 is linear in nine unknowns, and the fit does not depend on where p is measured from. Each
 * sample goes into a stream, and none is kept. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 9, MEMORY = ORTHOFIT_STREAM_MEMORY(N, 1), WORK = ORTHOFIT_STREAM_WORK(N, 1) };

static orthofit_stream_f32 stream;
static float memory[MEMORY];
static float work[WORK];
static float origin[3]; /* the first sample: a large offset would cost the squares their digits */
static unsigned long count;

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

static void add_sample(const float sample[3])
{
    for (size_t axis = 0; count == 0 && axis < 3; axis++) {
        origin[axis] = sample[axis];
    }
    const float x = sample[0] - origin[0];
    const float y = sample[1] - origin[1];
    const float z = sample[2] - origin[2];
    const float row[N] = {z * z - x * x, z * z - y * y, -2 * x * y, -2 * y * z, -2 * z * x,
                          2 * x,         2 * y,         2 * z,      1};
    const float squares = x * x + y * y + z * z;
    check(orthofit_stream_add_f32(&stream, row, &squares, 1));
    count++;
}

/* A spiral over the ellipsoid with centre (30, -45, 12) and radii 220, 200 and 180. */
static void synthesize(void)
{
    for (int i = 0; i < 200; i++) {
        const float height = ((float)i - 99.5F) / 100;
        const float ring = sqrtf(1 - height * height);
        const float u = 220 * ring * cosf(2.4F * (float)i);
        const float v = 180 * ring * sinf(2.4F * (float)i);
        const float sample[] = {30 + 0.8F * u - 0.6F * v, -45 + 0.6F * u + 0.8F * v,
                                12 + 200 * height};
        add_sample(sample);
    }
}

static void read_samples(const char *path)
{
    FILE *const file = fopen(path, "r");
    require(file != NULL, "cannot open the file");
    float p[3];
    int read;
    while ((read = fscanf(file, "%f,", &p[0]) + fscanf(file, "%f,", &p[1]) +
                   fscanf(file, "%f,", &p[2])) == 3) {
        add_sample(p);
    }
    require(read == 3 * EOF, "each line must hold three numbers");
    fclose(file);
}

/* Noise gives full rank even to a turn in one plane, so the status is not enough. The standard
 * errors tell, once they are freed of the count: more samples of a poor turn do not improve it. */
static void fit_quadric(float k[N])
{
    float errors[N];
    const orthofit_fit_options_f32 options = {.standard_errors = errors};
    bool is_fixed = orthofit_stream_fit_f32(&stream, k, &options, NULL, work, WORK) == ORTHOFIT_OK;
    for (size_t j = 0; is_fixed && j < 5; j++) {
        is_fixed = errors[j] * sqrtf((float)count) < 0.3F;
    }
    require(is_fixed, "the samples do not fix an ellipsoid: turn the sensor more");
}

static void print_ellipsoid(const float k[N])
{
    const float q[] = {1 + k[0], k[2], k[4], k[2], 1 + k[1], k[3], k[4], k[3], 1 - k[0] - k[1]};
    const float *const g = k + 5;
    float s[3];
    float axes[3][3];
    check(orthofit_svd_f32(orthofit_row_major_f32(q, 3, 3), s, NULL, axes[0], work, WORK));
    /* A negative eigenvalue would make the singular values add up to more than the trace. Samples
     * near a plane fit a very flat ellipsoid, which no soft iron gives. */
    require(s[0] + s[1] + s[2] < 3.01F && s[2] > s[0] / 9,
            "the samples lie on no likely ellipsoid: turn the sensor more");

    /* About its centre e, with Q e = g, the ellipsoid is p'Qp = c + g'e. */
    float e[3] = {0, 0, 0};
    for (size_t j = 0; j < 3; j++) {
        const float along = (axes[j][0] * g[0] + axes[j][1] * g[1] + axes[j][2] * g[2]) / s[j];
        for (size_t i = 0; i < 3; i++) {
            e[i] += along * axes[j][i];
        }
    }
    const float level = k[8] + g[0] * e[0] + g[1] * e[1] + g[2] * e[2];
    printf("centre %.4f %.4f %.4f\n", (double)(origin[0] + e[0]), (double)(origin[1] + e[1]),
           (double)(origin[2] + e[2]));
    printf("radii %.4f %.4f %.4f\n", (double)sqrtf(level / s[2]), (double)sqrtf(level / s[1]),
           (double)sqrtf(level / s[0]));
}

int main(int argc, char **argv)
{
    float k[N];
    check(orthofit_stream_init_f32(&stream, N, 1, memory, MEMORY));
    argc > 1 ? read_samples(argv[1]) : synthesize();
    fit_quadric(k);
    print_ellipsoid(k);
    return 0;
}
