/* The instructions of three nonlinear fits, their models included: the mean of ten draws of the
 * noise. Each answer is checked. LEVEL names the build. */
#include "../../problems/nonlinear_fits.h"
#include "counter.h"

#include <stdio.h>
#include <stdlib.h>

enum { DRAWS = 10, WORK = ORTHOFIT_NONLINEAR_FIT_WORK(MOST_PARAMETERS) };

static void count_fit(void (*pose)(nonlinear_fit *, float (*)(void)))
{
    static nonlinear_fit f;
    static float work[WORK];
    unsigned long total = 0;
    unsigned long steps = 0;
    for (int k = 0; k < DRAWS; k++) {
        orthofit_nonlinear_report_f32 report;
        pose(&f, uniform);
        start_counting();
        const orthofit_status status = orthofit_nonlinear_fit_f32(f.residual, &f, f.m, f.n, f.start,
                                                                  NULL, &report, work, WORK);
        total += stop_counting();
        steps += report.steps;
        require(status == ORTHOFIT_OK && fabsf(f.start[0] / f.first_parameter - 1) < 0.03F, f.name);
    }
    printf(LEVEL ", instructions (steps)|%s|%lu (%.1f)\n", f.name, total / DRAWS,
           (double)steps / DRAWS);
}

int main(void)
{
    count_fit(pose_ellipsoid);
    count_fit(pose_position);
    count_fit(pose_step);
    exit(EXIT_SUCCESS);
}
