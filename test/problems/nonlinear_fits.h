/* Three nonlinear fits that firmware makes. docs/performance.md describes them. */
#ifndef NONLINEAR_FITS_H
#define NONLINEAR_FITS_H

#include "orthofit.h"

#include <math.h>

#ifdef FITS_IN_DOUBLE
typedef double number;
#define REAL(function) function
#else
typedef float number;
#define REAL(function) function##f
#endif

enum { MOST_POINTS = 300, MOST_PARAMETERS = 9 };

typedef struct {
    const char *name;
    number (*residual)(void *, size_t, const number *, number *);
    size_t m, n;
    number start[MOST_PARAMETERS];
    number first_parameter; /* its true value */
    number points[MOST_POINTS][4];
} nonlinear_fit;

/* |S (p - c)| - 0.5, where x is c and then S: its diagonal, and its elements 01, 02 and 12. */
static inline number ellipsoid_residual(void *context, size_t i, const number *x, number *gradient)
{
    const number *const p = ((const nonlinear_fit *)context)->points[i];
    const number d[] = {p[0] - x[0], p[1] - x[1], p[2] - x[2]};
    const number v[] = {x[3] * d[0] + x[6] * d[1] + x[7] * d[2],
                        x[6] * d[0] + x[4] * d[1] + x[8] * d[2],
                        x[7] * d[0] + x[8] * d[1] + x[5] * d[2]};
    const number length = REAL(sqrt)(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
    const number u[] = {v[0] / length, v[1] / length, v[2] / length};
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

static inline number range_residual(void *context, size_t i, const number *x, number *gradient)
{
    const number *const p = ((const nonlinear_fit *)context)->points[i];
    const number d[] = {x[0] - p[0], x[1] - p[1], x[2] - p[2]};
    const number distance = REAL(sqrt)(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
    gradient[0] = d[0] / distance;
    gradient[1] = d[1] / distance;
    gradient[2] = d[2] / distance;
    return distance - p[3];
}

static inline number step_residual(void *context, size_t i, const number *x, number *gradient)
{
    const number *const p = ((const nonlinear_fit *)context)->points[i];
    const number decay = REAL(exp)(-p[0] / x[2]);
    gradient[0] = 1;
    gradient[1] = decay;
    gradient[2] = x[1] * decay * p[0] / (x[2] * x[2]);
    return x[0] + x[1] * decay - p[1];
}

/* In each of these, `draw` is uniform in (-1, 1). */
static inline void pose_ellipsoid(nonlinear_fit *f, float (*draw)(void))
{
    static const number centre[] = {0.2F, -0.1F, 0.15F};
    static const number distortion[3][3] = {
        {1.1F, 0.05F, -0.03F}, {0.05F, 0.92F, 0.04F}, {-0.03F, 0.04F, 1.03F}};
    *f = (nonlinear_fit){"Ellipsoid", ellipsoid_residual, 300, 9, {0, 0, 0, 1, 1, 1}, 0.2F, {{0}}};
    for (size_t i = 0; i < f->m; i++) {
        const number height = draw();
        const number turn = 3.14159265F * draw();
        const number ring = REAL(sqrt)(1 - height * height);
        const number u[] = {ring * REAL(cos)(turn), ring * REAL(sin)(turn), height};
        for (size_t j = 0; j < 3; j++) {
            const number *const s = distortion[j];
            f->points[i][j] =
                centre[j] + 0.5F * (s[0] * u[0] + s[1] * u[1] + s[2] * u[2]) + 0.005F * draw();
        }
    }
}

static inline void pose_position(nonlinear_fit *f, float (*draw)(void))
{
    static const number place[] = {3, 5, 1.2F};
    static const number room[] = {10, 8, 3};
    number unused[3];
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
        f->points[i][0] = 0.05F * (number)i;
        f->points[i][1] = 2 - 1.5F * REAL(exp)(-f->points[i][0] / 0.8F) + 0.01F * draw();
    }
}

#endif
