/* Calls as firmware makes them: fixed shapes and options, and data that the compiler cannot see. */
#include "orthofit.h"

#define WORK(len) work, len

static float work[1024];

orthofit_status call_small_fit(const float *a, const float *b, size_t m, float *x)
{
    return orthofit_small_fit_f32(orthofit_row_major_f32(a, m, 3), orthofit_col_major_f32(b, m, 1),
                                  NULL, x, WORK(ORTHOFIT_SMALL_FIT_WORK(4)));
}

orthofit_status call_fit(const float *a, const float *b, size_t m, float *x, float *errors)
{
    orthofit_fit_options_f32 options = {.intercept = true};
    options.standard_errors = errors;
    return orthofit_fit_f32(orthofit_row_major_f32(a, m, 3), orthofit_col_major_f32(b, m, 1), x,
                            &options, NULL, WORK(ORTHOFIT_FIT_WORK(4, 1)));
}

orthofit_status call_ls(const float *a, const float *b, float *x)
{
    return orthofit_ls_f32(orthofit_row_major_f32(a, 100, 9), orthofit_col_major_f32(b, 100, 1), x,
                           NULL, NULL, WORK(ORTHOFIT_LS_WORK(100, 9, 1)));
}

orthofit_status call_bounded_ls(const float *a, const float *b, const float *bounds, float *x)
{
    return orthofit_bounded_ls_f32(orthofit_row_major_f32(a, 10, 6),
                                   orthofit_col_major_f32(b, 10, 1), bounds, bounds + 6, x, NULL,
                                   NULL, WORK(ORTHOFIT_BOUNDED_LS_WORK(10, 6)));
}

orthofit_status call_nonlinear_fit(orthofit_residual_f32 *residual, void *rows, size_t m, float *x)
{
    return orthofit_nonlinear_fit_f32(residual, rows, m, 3, x, NULL, NULL,
                                      WORK(ORTHOFIT_NONLINEAR_FIT_WORK(3)));
}
