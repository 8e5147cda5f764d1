/* A position from its distances to eight beacons. One signal came by way of a wall, and so reads 2
 * m too long. With an outlier scale, that row counts less. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>

enum { BEACONS = 8, WORK = ORTHOFIT_NONLINEAR_FIT_WORK(3) };

static const float beacons[BEACONS][3] = {{0, 0, 0}, {10, 0, 0}, {0, 8, 0}, {10, 8, 0},
                                          {0, 0, 3}, {10, 0, 3}, {0, 8, 3}, {10, 8, 3}};

static float range_residual(void *ranges, size_t i, const float *x, float *gradient)
{
    const float d[] = {x[0] - beacons[i][0], x[1] - beacons[i][1], x[2] - beacons[i][2]};
    const float distance = sqrtf(d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
    for (size_t j = 0; j < 3; j++) {
        gradient[j] = d[j] / distance;
    }
    return distance - ((const float *)ranges)[i];
}

static bool locate(float *ranges, const char *title, float outlier_scale)
{
    static float work[WORK];
    float x[] = {5, 4, 1.5F}; /* the middle of the room */
    const orthofit_nonlinear_options_f32 options = {.outlier_scale = outlier_scale};
    const orthofit_status status = orthofit_nonlinear_fit_f32(range_residual, ranges, BEACONS, 3, x,
                                                              &options, NULL, work, WORK);
    if (status != ORTHOFIT_OK) {
        puts(orthofit_status_text(status));
        return false;
    }
    printf("%s %.2f %.2f %.2f\n", title, (double)x[0], (double)x[1], (double)x[2]);
    return true;
}

int main(void)
{
    /* From (3, 5, 1.2), to the nearest centimetre. The second should be 8.69. */
    float ranges[BEACONS] = {5.95F, 10.69F, 4.41F, 7.71F, 6.10F, 8.79F, 4.61F, 7.83F};
    return locate(ranges, "plain", 0) && locate(ranges, "robust", 0.01F) ? 0 : 1;
}
