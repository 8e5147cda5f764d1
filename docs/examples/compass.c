/* Compass calibration: compass [FILE of "x y z" lines]
 *
 * It finds the offset c and the symmetric W that put each sample p on the unit sphere: |W (p - c)|
 * = 1. A sphere comes first, since it needs only a rough start and a spike cannot tilt it. The
 * ellipsoid starts from that, without the samples that are far from it. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SAMPLES = 500, N = 9, WORK = ORTHOFIT_NONLINEAR_FIT_WORK(N) };

/* A good turn takes under 10 steps for each fit. A flat one would wander for thousands. */
#define MOST_STEPS 25

/* Each standard error, over the noise and times the root of the count, tells the coverage alone:
 * more samples of a poor turn do not improve it. A whole sphere gives 3, and half of one 15. */
#define MOST_DILUTION 10

static float samples[MOST_SAMPLES][3];
static size_t count;

static float length(const float v[3])
{
    return sqrtf(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]) + 1e-20F; /* it is divided by */
}

/* x is the centre and the radius. */
static float off_sphere(void *context, size_t i, const float *x, float *gradient)
{
    const float d[] = {samples[i][0] - x[0], samples[i][1] - x[1], samples[i][2] - x[2]};
    (void)context;
    for (size_t k = 0; k < 3; k++) {
        gradient[k] = -d[k] / length(d);
    }
    gradient[3] = -1;
    return length(d) - x[3];
}

/* x is c, the diagonal of W, and its elements yz, zx and xy. */
static float off_ellipsoid(void *context, size_t i, const float *x, float *gradient)
{
    const float w[3][3] = {{x[3], x[8], x[7]}, {x[8], x[4], x[6]}, {x[7], x[6], x[5]}};
    const float d[] = {samples[i][0] - x[0], samples[i][1] - x[1], samples[i][2] - x[2]};
    float v[3];
    (void)context;
    for (size_t k = 0; k < 3; k++) {
        v[k] = w[k][0] * d[0] + w[k][1] * d[1] + w[k][2] * d[2];
    }
    const float size = length(v);
    for (size_t k = 0; k < 3; k++) {
        gradient[k] = -(w[k][0] * v[0] + w[k][1] * v[1] + w[k][2] * v[2]) / size;
        gradient[3 + k] = v[k] * d[k] / size;
        gradient[6 + k] =
            (v[(k + 1) % 3] * d[(k + 2) % 3] + v[(k + 2) % 3] * d[(k + 1) % 3]) / size;
    }
    return size - 1;
}

/* For samples that lie about 1 from the origin. */
static bool fit(orthofit_residual_f32 *residual, size_t n, float *x)
{
    static float work[WORK];
    float errors[N];
    const orthofit_nonlinear_options_f32 options = {
        .outlier_scale = 0.05F, .most_steps = MOST_STEPS, .noise = 1, .standard_errors = errors};
    bool is_fixed = orthofit_nonlinear_fit_f32(residual, NULL, count, n, x, &options, NULL, work,
                                               WORK) == ORTHOFIT_OK;
    for (size_t j = 0; j < n && is_fixed; j++) {
        is_fixed = errors[j] * sqrtf((float)count) < MOST_DILUTION;
    }
    return is_fixed;
}

/* The value of an axis that `rank` samples are below. Unlike a mean, no spike moves it. */
static float ranked(size_t axis, size_t rank)
{
    float best = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        size_t below = 0;
        for (size_t k = 0; k < count; k++) {
            below += samples[k][axis] < samples[i][axis];
        }
        best = below <= rank ? fmaxf(best, samples[i][axis]) : best;
    }
    return best;
}

/* Moves the origin to `centre`, and makes `radius` the unit. Drops the samples that then lie more
 * than `most` off the unit sphere. */
static void rescale(const float centre[3], float radius, float most)
{
    const size_t all = count;
    count = 0;
    for (size_t i = 0; i < all; i++) {
        for (size_t k = 0; k < 3; k++) {
            samples[count][k] = (samples[i][k] - centre[k]) / radius;
        }
        count += fabsf(length(samples[count]) - 1) < most;
    }
}

/* Sets x as off_ellipsoid has it, in the sensor's units. It uses up the samples. */
static bool calibrate(float x[N])
{
    float middle[3];
    float half_span[3];
    for (size_t k = 0; k < 3; k++) {
        const float low = ranked(k, count / 10);
        half_span[k] = (ranked(k, count - 1 - count / 10) - low) / 2;
        middle[k] = low + half_span[k];
    }
    const float unit = length(half_span);
    rescale(middle, unit, INFINITY);

    float sphere[] = {0, 0, 0, 1};
    if (!fit(off_sphere, 4, sphere)) {
        return false;
    }
    rescale(sphere, sphere[3], 0.4F);

    float e[N] = {0, 0, 0, 1, 1, 1, 0, 0, 0};
    if (!fit(off_ellipsoid, N, e)) {
        return false;
    }
    for (size_t j = 0; j < N; j++) {
        x[j] =
            j < 3 ? middle[j] + unit * (sphere[j] + sphere[3] * e[j]) : e[j] / (unit * sphere[3]);
    }
    return true;
}

/* A spiral over the ellipsoid with centre (30, -45, 12) and radii 220, 180 and 200, and one spike.
 */
static void synthesize(void)
{
    for (; count < 200; count++) {
        const float height = ((float)count - 99.5F) / 100;
        const float ring = sqrtf(1 - height * height);
        samples[count][0] = count == 77 ? 32767 : 30 + 220 * ring * cosf(2.4F * (float)count);
        samples[count][1] = -45 + 180 * ring * sinf(2.4F * (float)count);
        samples[count][2] = 12 + 200 * height;
    }
}

static void read_samples(const char *path)
{
    FILE *const file = fopen(path, "r");
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    for (size_t k = 0; count < MOST_SAMPLES && fscanf(file, "%f,", &samples[count][k % 3]) == 1;) {
        count = ++k / 3;
    }
    fclose(file);
}

int main(int argc, char **argv)
{
    float x[N];
    argc > 1 ? read_samples(argv[1]) : synthesize();
    if (!calibrate(x)) {
        fputs("compass: the samples do not fix an ellipsoid: turn the sensor more\n", stderr);
        return EXIT_FAILURE;
    }
    printf("offset %g %g %g\n", (double)x[0], (double)x[1], (double)x[2]);
    printf("diagonal %g %g %g\n", (double)x[3], (double)x[4], (double)x[5]);
    printf("off it %g %g %g\n", (double)x[6], (double)x[7], (double)x[8]);
    return 0;
}
