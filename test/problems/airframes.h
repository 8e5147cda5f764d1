/* Control allocation for multirotors. They are symmetric, and have twin motors and exact zeros,
 * which random matrices never do. docs/performance.md describes them. */
#ifndef AIRFRAMES_H
#define AIRFRAMES_H

#include "exact_box.h"

enum { QUAD, HEXA, OCTO, COAXIAL, DEAD_MOTOR, WITH_SERVOS, AIRFRAMES };
enum { FRAME_AXES = 4, DEMANDS = 40 };

/* What actuator j does to roll, pitch, yaw and thrust. */
static inline void effect_of(int frame, int j, double *column)
{
    static const int arms[AIRFRAMES] = {4, 6, 8, 4, 6, 4};
    const int arm = frame == COAXIAL ? j / 2 : j;
    const double angle = 6.283185307179586 * (arm + 0.5) / arms[frame];
    const double motor[] = {-sin(angle), cos(angle),
                            frame == WITH_SERVOS ? 0
                            : j % 2              ? -0.1
                                                 : 0.1,
                            1};
    const double servo[] = {0, -0.5, j == 4 || j == 7 ? 0.1 : -0.1, 0};
    for (int i = 0; i < FRAME_AXES; i++) {
        const double effect = frame == WITH_SERVOS && j >= 4 ? servo[i] : motor[i];
        column[i] = frame == DEAD_MOTOR && j == 2 ? 0 : round(1000 * effect) / 1000;
    }
}

/* `normal` is four draws from N(0, 1), and `demand` chooses their spread. */
static inline void pose_airframe(box_problem *p, int frame, double gamma, int demand,
                                 const double *normal)
{
    static const int actuators[AIRFRAMES] = {4, 6, 8, 8, 6, 8};
    static const double priority[] = {1, 1, 0.01, 0.1};
    static const double spread[] = {0.2, 1, 3};
    double wanted[FRAME_AXES];
    const int n = p->n = actuators[frame];
    p->m = FRAME_AXES + n;
    for (int i = 0; i < FRAME_AXES; i++) {
        wanted[i] = spread[demand % 3] * (i == 2 ? 0.1 : 1) * round(4 * normal[i]) / 4;
    }
    for (int j = 0; j < n; j++) {
        double column[FRAME_AXES];
        effect_of(frame, j, column);
        for (int i = 0; i < p->m; i++) {
            p->a[i * n + j] =
                (float)(i < FRAME_AXES ? gamma * priority[i] * column[i] : i - FRAME_AXES == j);
        }
        for (int i = 0; i < FRAME_AXES; i++) {
            wanted[i] += column[i] / 2;
        }
        p->lower[j] = p->b[FRAME_AXES + j] = 0;
        p->upper[j] = 1;
    }
    for (int i = 0; i < FRAME_AXES; i++) {
        p->b[i] = (float)(gamma * priority[i] * wanted[i]);
    }
}

/* Heavy rows of small integers, in which twins, zeros and ties are common, over a light row for
 * each variable. They are up to half a million times as heavy. `draw` gives a number below its
 * argument.
 */
static inline void pose_integer_frame(box_problem *p, unsigned (*draw)(unsigned))
{
    const int heavy = 1 + (int)draw(4);
    const int n = p->n = 2 + (int)draw(7);
    p->m = heavy + n;
    for (int i = 0; i < p->m; i++) {
        const float weight = i < heavy ? (float)pow(10, draw(7)) / 4 : 1;
        for (int j = 0; j < n; j++) {
            p->a[i * n + j] = i < heavy ? weight * ((float)draw(5) - 2) : (float)(i - heavy == j);
            p->lower[j] = 0;
            p->upper[j] = 1;
        }
        p->b[i] = weight * (i < heavy ? (float)draw(25) - 12 : (float)draw(3)) / 2;
    }
    for (int j = 1; j < n; j++) {
        for (int i = 0, is_twin = draw(3) == 0; is_twin && i < heavy; i++) {
            p->a[i * n + j] = p->a[i * n + j - 1];
        }
    }
}

/* The largest error of x; or 9 if the reference fails. The least curvature is 1. */
static inline double error_in_box(const box_problem *p, const double *x)
{
    double exact[BOX_COLUMNS];
    double worst = 0;
    for (int j = 0; j < p->n; j++) {
        exact[j] = x[j];
    }
    if (!solve_box_exactly(p, 1e-9, exact)) {
        return 9;
    }
    for (int j = 0; j < p->n; j++) {
        worst = fmax(worst, fabs(x[j] - exact[j]));
    }
    return worst;
}

#endif
