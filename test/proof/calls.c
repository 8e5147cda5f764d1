/* The calls that Frama-C's Eva analyses. CALL, M and N choose one. The data are any bits, the
 * workspace is uninitialized, and it is CUT times shorter than the library is told. */
#include "orthofit.h"

#include <stddef.h>

#ifndef CALL /* for an editor that opens this file alone */
#define CALL ls
#define M 3
#define N 2
#endif
#ifndef CUT
#define CUT 1
#endif

static volatile float any_float;
static volatile int any_choice;
static float a_data[M * N];
static float b_data[M];
static orthofit_matrix_f32 a;
static orthofit_matrix_f32 b;

static void fill(float *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = any_float;
    }
}

void ls(void)
{
    enum { LEN = ORTHOFIT_LS_WORK(M, N, 1) };
    float work[LEN / CUT];
    float x[N];
    orthofit_ls_report_f32 report;
    if (any_choice) {
        orthofit_ls_f32(a, b, x, NULL, &report, work, LEN);
    } else {
        orthofit_ls_f32(a, b, x, NULL, NULL, work, LEN);
    }
}

void tls(void)
{
    enum { LEN = ORTHOFIT_TLS_WORK(M, N, 1) };
    float work[LEN / CUT];
    float x[N];
    orthofit_tls_report_f32 report;
    orthofit_tls_f32(a, b, x, NULL, any_choice ? &report : NULL, work, LEN);
}

void stream(void)
{
    enum { MEMORY = ORTHOFIT_STREAM_MEMORY(N, 1), LEN = ORTHOFIT_STREAM_WORK(N, 1) };
    float memory[MEMORY / CUT];
    float work[LEN];
    float x[N];
    orthofit_stream_f32 s;
    orthofit_stream_init_f32(&s, N, 1, memory, MEMORY);
    for (size_t i = 0; i < M; i++) {
        orthofit_stream_forget_f32(&s, any_float);
        orthofit_stream_add_f32(&s, a_data + i * N, b_data + i, any_float);
    }
    orthofit_stream_shift_f32(&s, N, any_float);
    orthofit_stream_ls_f32(&s, x, NULL, NULL, work, LEN);
    orthofit_stream_fit_f32(&s, x, NULL, NULL, work, LEN);
}

void fit(void)
{
    enum { LEN = ORTHOFIT_FIT_WORK(N + 1, 1) };
    float work[LEN / CUT];
    float x[N + 1];
    float weights[M];
    float errors[N + 1];
    fill(weights, M);
    orthofit_fit_options_f32 options = {.intercept = true, .standard_errors = errors};
    orthofit_fit_report_f32 report;
    if (any_choice) {
        orthofit_fit_f32(a, b, x, &options, &report, work, LEN);
    } else {
        options.weights = weights;
        orthofit_fit_f32(a, b, x, &options, &report, work, LEN);
    }
}

void bounded(void)
{
    enum { LEN = ORTHOFIT_BOUNDED_LS_WORK(M, N) };
    float work[LEN / CUT];
    float lower[N];
    float upper[N];
    float x[N];
    orthofit_bounded_report_f32 report;
    fill(lower, N);
    fill(upper, N);
    const orthofit_bounded_options_f32 options = {.most_steps = 3};
    orthofit_bounded_ls_f32(a, b, lower, upper, x, &options, &report, work, LEN);
}

void line(void)
{
    float x[CUT > 1 ? 1 : 2];
    orthofit_line_fit_f32(a_data, b_data, M, x);
}

void small(void)
{
    enum { LEN = ORTHOFIT_SMALL_FIT_WORK(N + 1) };
    float work[LEN / CUT];
    float x[N + 1];
    float weights[M];
    fill(weights, M);
    if (any_choice) {
        orthofit_small_fit_f32(a, b, NULL, x, work, LEN);
    } else {
        orthofit_small_fit_f32(a, b, weights, x, work, LEN);
    }
}

void small_stream(void)
{
    enum { LEN = ORTHOFIT_SMALL_STREAM_MEMORY(N + 1) };
    float memory[LEN / CUT];
    float x[N + 1];
    orthofit_small_stream_f32 s;
    orthofit_small_stream_init_f32(&s, N + M % 2, M % 2, memory, LEN);
    for (size_t i = 0; i < M; i++) {
        orthofit_small_stream_forget_f32(&s, any_float);
        orthofit_small_stream_add_f32(&s, a_data + i * N, b_data[i], any_float);
    }
    orthofit_small_stream_fit_f32(&s, x);
    orthofit_small_stream_predict_f32(&s, a_data, x, x + 1);
    orthofit_small_stream_errors_f32(&s, x, x);
}

void robust(void)
{
    enum { LEN = ORTHOFIT_ROBUST_FIT_WORK(M, N + 1) };
    float work[LEN / CUT];
    float x[N + 1];
    float kept[M];
    const orthofit_robust_options_f32 options = {.most_draws = 1, .kept = kept};
    orthofit_robust_fit_f32(a, b, x, &options, NULL, work, LEN);
}

static float any_residual(void *context, size_t i, const float *x, float *gradient)
{
    (void)context;
    fill(gradient, N);
    return x[N - 1] + b_data[i];
}

void nonlinear(void)
{
    enum { LEN = ORTHOFIT_NONLINEAR_FIT_WORK(N) };
    float work[LEN / CUT];
    float x[N];
    float errors[N];
    const orthofit_nonlinear_options_f32 options = {.most_steps = 1, .standard_errors = errors};
    orthofit_nonlinear_report_f32 report;
    fill(x, N);
    orthofit_nonlinear_fit_f32(any_residual, NULL, M, N, x, &options, &report, work, LEN);
}

void plane(void)
{
    enum { LEN = ORTHOFIT_PLANE_FIT_WORK(N) };
    float work[LEN / CUT];
    float centre[N];
    float normal[N];
    orthofit_plane_report_f32 report;
    orthofit_plane_fit_f32(a, centre, normal, &report, work, LEN);
}

void tls_covariance(void)
{
    enum { LEN = ORTHOFIT_TLS_COVARIANCE_WORK(N) };
    float work[LEN / CUT];
    float x[N];
    float errors[N];
    fill(x, N);
    orthofit_tls_covariance_f32(a, b, NULL, x, NULL, errors, work, LEN);
}

void Frama_C_show_each_return(void);

int main(void)
{
    fill(a_data, sizeof a_data / sizeof *a_data);
    fill(b_data, M);
    a = orthofit_row_major_f32(a_data, M, N);
    b = orthofit_col_major_f32(b_data, M, 1);
    CALL();
    Frama_C_show_each_return();
    return 0;
}
