/* Three nonlinear fits that firmware makes, in float. docs/performance.md describes them. */
#ifndef NONLINEAR_FITS_H
#define NONLINEAR_FITS_H

#include "orthofit.h"

#include <math.h>

enum { MOST_POINTS = 300, MOST_PARAMETERS = 9 };

typedef struct {
    const char *name;
    orthofit_residual_f32 *residual;
    size_t m, n;
    float start[MOST_PARAMETERS];
    float first_parameter; /* its true value */
    float points[MOST_POINTS][4];
} nonlinear_fit;

/* |S (p - c)| - 0.5, where x is c and then S: its diagonal, and its elements 01, 02 and 12. */
static inline float ellipsoid_residual(void *context, size_t i, const float *x, float *gradient)
{
    const float *const p = ((const nonlinear_fit *)context)->points[i];
    const float d[] = {p[0] - x[0], p[1] - x[1], p[2] - x[2]};
    const float v[] = {x[3] * d[0] + x[6] * d[1] + x[7] * d[2],
                       x[6] * d[0] + x[4] * d[1] + x[8] * d[2],
                       x[7] * d[0] + x[8] * d[1] + x[5] * d[2]};
    const float length = sqrtf(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
    const float u[] = {v[0] / length, v[1] / length, v[2] / length};
    gradient[0] = -(x[3] * u[0] + x[6] * u[1] + x[7] * u[2]);
    gradient[1] = -(x[6] * u[0] + x[4] * u[1] + x[8] * u[2]);
    gradient[2] = -(x[7] * u[0] + x[8] * u[1] + x[5] * u[2]);
    gradient[3] = u[0] * d[0];
    gradient[4] = u[1] * d[1];
    gradient[5] = u[2] * d[2];
    gradient[6] = u[0] * d[1] + u[1] * d[0];
    gradient[7] = u[0] * d[2] + u[2] * d[0];
    gradient[8] = u[1] * d[2] + u[2] * d[1];
    return length - 0.5F;
}

static inline float range_residual(void *context, size_t i, const float *x, float *gradient)
{
    const float *const p = ((const nonlinear_fit *)context)->points[i];
    const float d[] = {x[0] - p[0], x[1] - p[1], x[2] - p[2]};
    const float distance = sqrtf(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
    gradient[0] = d[0] / distance;
    gradient[1] = d[1] / distance;
    gradient[2] = d[2] / distance;
    return distance - p[3];
}

static inline float step_residual(void *context, size_t i, const float *x, float *gradient)
{
    const float *const p = ((const nonlinear_fit *)context)->points[i];
    const float decay = expf(-p[0] / x[2]);
    gradient[0] = 1;
    gradient[1] = decay;
    gradient[2] = x[1] * decay * p[0] / (x[2] * x[2]);
    return x[0] + x[1] * decay - p[1];
}

/* In each of these, `draw` is uniform in (-1, 1). */
static inline void pose_ellipsoid(nonlinear_fit *f, float (*draw)(void))
{
    static const float centre[] = {0.2F, -0.1F, 0.15F};
    static const float distortion[3][3] = {
        {1.1F, 0.05F, -0.03F}, {0.05F, 0.92F, 0.04F}, {-0.03F, 0.04F, 1.03F}};
    *f = (nonlinear_fit){"Ellipsoid", ellipsoid_residual, 300, 9, {0, 0, 0, 1, 1, 1}, 0.2F, {{0}}};
    for (size_t i = 0; i < f->m; i++) {
        const float height = draw();
        const float turn = 3.14159265F * draw();
        const float ring = sqrtf(1 - height * height);
        const float u[] = {ring * cosf(turn), ring * sinf(turn), height};
        for (size_t j = 0; j < 3; j++) {
            const float *const s = distortion[j];
            f->points[i][j] =
                centre[j] + 0.5F * (s[0] * u[0] + s[1] * u[1] + s[2] * u[2]) + 0.005F * draw();
        }
    }
}

static inline void pose_position(nonlinear_fit *f, float (*draw)(void))
{
    static const float place[] = {3, 5, 1.2F};
    static const float room[] = {10, 8, 3};
    float unused[3];
    *f = (nonlinear_fit){"Position", range_residual, 8, 3, {5, 4, 1.5F}, 3, {{0}}};
    for (size_t i = 0; i < f->m; i++) {
        for (size_t j = 0; j < 3; j++) {
            f->points[i][j] = i >> j & 1 ? room[j] : 0;
        }
        f->points[i][3] = range_residual(f, i, place, unused) + 0.05F * draw();
    }
}

static inline void pose_step(nonlinear_fit *f, float (*draw)(void))
{
    *f = (nonlinear_fit){"Step", step_residual, 100, 3, {1, -1, 2}, 2, {{0}}};
    for (size_t i = 0; i < f->m; i++) {
        f->points[i][0] = 0.05F * (float)i;
        f->points[i][1] = 2 - 1.5F * expf(-f->points[i][0] / 0.8F) + 0.01F * draw();
    }
}

#endif
