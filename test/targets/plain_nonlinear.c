/* Prints every bit of many nonlinear fits that have no differences and no bounds, and then how many
 * with those were refused. They have spikes, a kink, wrong derivatives and short budgets. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>

enum { N = 3, WORK = ORTHOFIT_NONLINEAR_FIT_WORK(N) };

/* A step response after a dead time. The context is the number of the case. */
static float residual(void *context, size_t i, const float *x, float *gradient)
{
    const size_t k = *(const size_t *)context;
    const float t = (float)i / 4;
    const float y = 3 * (1 - expf(-fmaxf(0, t - 1))) + 0.05F * sinf((float)(k * i * i));
    const float after = fmaxf(0, t - x[0]);
    const float decay = expf(-after / x[2]);
    if (gradient) {
        gradient[0] = after > 0 ? -x[1] * decay / x[2] : 0;
        gradient[1] = (k % 7 ? 1.0F : -1.0F) * (1 - decay);
        gradient[2] = -x[1] * decay * after / (x[2] * x[2]);
    }
    return x[1] * (1 - decay) - (k % 3 == 0 && i == 9 ? 99 : y);
}

static orthofit_status fit(size_t k, orthofit_nonlinear_options_f32 options, const char *title)
{
    static float work[WORK];
    float x[N] = {0.1F * (float)(k % 17), 2, 0.5F + (float)(k % 5)};
    float errors[N] = {0};
    orthofit_nonlinear_report_f32 report = {0};
    options.standard_errors = errors;
    const orthofit_status status =
        orthofit_nonlinear_fit_f32(residual, &k, 12 + k % 40, N, x, &options, &report, work, WORK);
    printf("%s %d %zu %a %a", title, status, report.steps, report.rms_residual, report.radius);
    for (size_t j = 0; j < N; j++) {
        printf(" %a %a", x[j], errors[j]);
    }
    puts("");
    return status;
}

int main(void)
{
    static const float low[N] = {0, 0, 0.1F};
    static const float high[N] = {9, 9, 9};
    int refused = 0;
    for (size_t k = 0; k < 400; k++) {
        const orthofit_nonlinear_options_f32 o = {.outlier_scale = k % 2 ? 0 : 0.05F,
                                                  .most_steps = k % 11 ? 0 : 3};
        fit(k, o, "fit");
    }
    for (size_t k = 0; k < 3; k++) {
        const orthofit_nonlinear_options_f32 o = {
            .lower = k == 0 ? low : NULL, .upper = k == 1 ? high : NULL, .differences = k == 2};
        refused += fit(1, o, "extra") == ORTHOFIT_BAD_ARGUMENT;
    }
    printf("refused %d of 3\n", refused);
    return 0;
}
