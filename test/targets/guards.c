/* Makes every call that takes a workspace, with exactly the stated length between guard words, and
 * with enough rows to fold. Each HALF of the calls, 1 or 2, fits an AVR, whose workspaces and paths
 * are its own. The rows are b = 3 + 2 u - v, with a little noise. */
#include "orthofit.h"
#include "orthofit_slicot.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { M = 100, N = 3, GUARD = 32, ARENA = 2200, PAINT = 0xa5 };

static float rows[M][N + 1]; /* 1, u, v, b */
static float arena[ARENA];
static size_t guards[4], guard_count, used;
static float x[N], errors[N], table[N + 1][N + 1];
static unsigned passed, failed;

static const float noise[N + 1] = {0, 1, 1, 1};
static const orthofit_matrix_f32 a = {rows[0], M, N, N + 1, 1};
static const orthofit_matrix_f32 inputs = {rows[0] + 1, M, N - 1, N + 1, 1};
static const orthofit_matrix_f32 b = {rows[0] + N, M, 1, N + 1, 1};

/* All of the arena that is not handed out stays painted. */
static float *guarded(size_t len)
{
    guards[guard_count++] = used;
    used += GUARD + len;
    if (used + GUARD > ARENA) {
        puts("FAIL: the arena is too short");
        exit(EXIT_FAILURE);
    }
    return arena + used - len;
}

#define WORK(len) guarded(len), (len)

static bool is_painted(size_t first, size_t len)
{
    const unsigned char *const bytes = (const unsigned char *)(arena + first);
    for (size_t k = 0; k < len * sizeof(float); k++) {
        if (bytes[k] != PAINT) {
            return false;
        }
    }
    return true;
}

/* Keeps the first `kept` blocks, which hold the state of later calls. */
static void release_blocks(size_t kept)
{
    used = kept < guard_count ? guards[kept] : used;
    guard_count = kept;
    memset(arena + used, PAINT, (ARENA - used) * sizeof(float));
}

static void check(const char *name, bool is_right, size_t kept)
{
    bool is_clean = is_painted(used, ARENA - used);
    for (size_t k = 0; k < guard_count; k++) {
        is_clean = is_clean && is_painted(guards[k], GUARD);
    }
    if (!is_clean || !is_right) {
        printf("FAIL %s: %s\n", name, is_clean ? "a wrong result" : "it left its workspace");
    }
    *(is_clean && is_right ? &passed : &failed) += 1;
    release_blocks(kept);
    memset(x, 0, sizeof x);
}

static bool solves(int status)
{
    return status == ORTHOFIT_OK && fabsf(x[0] - 3) + fabsf(x[1] - 2) + fabsf(x[2] + 1) < 0.1F;
}

#define SOLVES(call, kept, ...) check(#call, solves(orthofit_##call##_f32(__VA_ARGS__)), kept)
#define SUCCEEDS(call, kept, ...) check(#call, orthofit_##call##_f32(__VA_ARGS__) == 0, kept)

static float residual(void *context, size_t i, const float *at, float *gradient)
{
    (void)context;
    if (gradient) {
        memcpy(gradient, rows[i], N * sizeof *gradient);
    }
    return at[0] + at[1] * rows[i][1] + at[2] * rows[i][2] - rows[i][N];
}

static void fits(void)
{
    static float weights[M];
    static float t[M];
    for (size_t i = 0; i < M; i++) {
        weights[i] = i == 1 ? 1e9F : 1;
        t[i] = rows[i][1];
    }
    const orthofit_fit_options_f32 plain = {.intercept = true, .standard_errors = errors};
    const orthofit_fit_options_f32 uneven = {.weights = weights, .prior_weights = noise};
    const orthofit_nonlinear_options_f32 search = {.covariance = table[0]};
    orthofit_fit_report_f32 report;
    orthofit_polynomial_f32 p;
    SOLVES(small_fit, 0, inputs, b, NULL, x, WORK(ORTHOFIT_SMALL_FIT_WORK(N)));
    SOLVES(fit, 0, inputs, b, x, &plain, &report, WORK(ORTHOFIT_FIT_WORK(N, 1)));
    SOLVES(fit, 0, a, b, x, NULL, NULL, WORK(ORTHOFIT_FIT_WORK(N, 1)));
    SOLVES(fit, 0, a, b, x, &uneven, &report, WORK(ORTHOFIT_FIT_WORK(N, 1)));
    SUCCEEDS(polyfit, 0, t, weights, M, 2, &p, &plain, &report, WORK(ORTHOFIT_FIT_WORK(3, 1)));
    SOLVES(robust_fit, 0, inputs, b, x, NULL, NULL, WORK(ORTHOFIT_ROBUST_FIT_WORK(M, N)));
    SOLVES(nonlinear_fit, 0, residual, NULL, M, N, x, &search, NULL,
           WORK(ORTHOFIT_NONLINEAR_FIT_WORK(N)));
    SOLVES(bounded_ls, 0, a, b, (const float[]){-9, 2.001F, -9}, NULL, x, NULL, NULL,
           WORK(ORTHOFIT_BOUNDED_LS_WORK(M, N)));
}

static void solvers(void)
{
    const orthofit_matrix_f32 points = {rows[0] + 1, M, N, N + 1, 1};
    orthofit_ls_report_f32 ls;
    orthofit_tls_report_f32 tls;
    SOLVES(ls, 0, a, b, x, NULL, NULL, WORK(ORTHOFIT_LS_WORK(M, N, 1)));
    SOLVES(ls, 0, a, b, x, NULL, &ls, WORK(ORTHOFIT_LS_WORK(M, N, 1)));
    SOLVES(tls, 0, a, b, x, NULL, &tls, WORK(ORTHOFIT_TLS_WORK(M, N, 1)));
    SOLVES(mixed_tls, 0, a, b, noise, x, NULL, &tls, WORK(ORTHOFIT_MIXED_TLS_WORK(M, N, 1)));
    SUCCEEDS(tls_covariance, 0, a, b, noise, (const float[]){3, 2, -1}, table[0], errors,
             WORK(ORTHOFIT_TLS_COVARIANCE_WORK(N)));
    SUCCEEDS(plane_fit, 0, points, errors, x, NULL, WORK(ORTHOFIT_PLANE_FIT_WORK(N)));
    SUCCEEDS(qr, 0, a, guarded((size_t)M * N), table[0], NULL, &ls, WORK(ORTHOFIT_QR_WORK(M, N)));
    SUCCEEDS(svd, 0, a, x, guarded((size_t)M * N), table[0], WORK(ORTHOFIT_SVD_WORK(M, N)));
}

static void kept_factors(void)
{
    orthofit_factors_f32 f;
    SUCCEEDS(factor_scaled, 0, &f, a, NULL, NULL, WORK(ORTHOFIT_FACTORS_MEMORY(M, N)));
    SUCCEEDS(factor, 1, &f, a, NULL, NULL, WORK(ORTHOFIT_FACTORS_MEMORY(M, N)));
    SOLVES(solve, 1, &f, b, x, NULL, WORK(ORTHOFIT_SOLVE_WORK(M, N, 1)));
    SOLVES(solve_refined, 1, &f, a, b, x, NULL, NULL, WORK(ORTHOFIT_REFINED_WORK(M, N, 1)));
    SUCCEEDS(null_space, 1, &f, table[0], WORK(ORTHOFIT_NULL_SPACE_WORK(N)));
    SUCCEEDS(pseudo_inverse, 1, &f, guarded((size_t)M * N),
             WORK(ORTHOFIT_PSEUDO_INVERSE_WORK(M, N)));
    SUCCEEDS(covariance, 0, &f, 1, table[0], errors, WORK(ORTHOFIT_COVARIANCE_WORK(N)));
}

static void streams(void)
{
    enum { LEN = ORTHOFIT_STREAM_WORK(N, 1) };
    const orthofit_fit_options_f32 with_prior = {.prior_weights = noise, .standard_errors = errors};
    orthofit_stream_f32 s;
    orthofit_ls_report_f32 report;
    SUCCEEDS(stream_init, 1, &s, N, 1, WORK(ORTHOFIT_STREAM_MEMORY(N, 1)));
    SUCCEEDS(stream_add_rows, 1, &s, a, b, NULL);
    SUCCEEDS(stream_add, 1, &s, rows[1], rows[1] + N, 1e6F);
    SOLVES(stream_ls, 1, &s, x, NULL, &report, WORK(LEN));
    SOLVES(stream_fit, 1, &s, x, &with_prior, NULL, WORK(LEN));
    SOLVES(stream_tls, 1, &s, x, NULL, NULL, WORK(LEN));
    SOLVES(stream_mixed_tls, 1, &s, noise, x, NULL, NULL, WORK(LEN));
    SUCCEEDS(stream_covariance, 1, &s, 0, table[0], errors, NULL, WORK(LEN));
    SUCCEEDS(stream_triangle, 0, &s, table[0], WORK(LEN));
}

static void small_stream(void)
{
    orthofit_small_stream_f32 s;
    SUCCEEDS(small_stream_init, 1, &s, N, true, WORK(ORTHOFIT_SMALL_STREAM_MEMORY(N)));
    for (size_t i = 0; i < M; i++) {
        orthofit_small_stream_forget_f32(&s, 0.99F);
        orthofit_small_stream_add_f32(&s, rows[i] + 1, rows[i][N], 1);
    }
    SOLVES(small_stream_fit, 1, &s, x);
    SUCCEEDS(small_stream_predict, 1, &s, rows[0] + 1, x, errors);
    SUCCEEDS(small_stream_errors, 0, &s, errors, x);
}

/* They work in place, on [A b] column after column. */
static float *by_columns(void)
{
    float *const c = guarded((size_t)M * (N + 1));
    for (size_t k = 0; k < (size_t)M * (N + 1); k++) {
        c[k] = rows[k % M][k / M];
    }
    return c;
}

/* The lengths are the least that the specifications allow. */
static void classic(void)
{
    enum { QD = 4 * N + 1, MD = 3 * (N + 1) + M };
    int pivots[N];
    int rank;
    int warning;
    float *const c = by_columns();
    float *const side = c + (size_t)M * N;
    const int info = orthofit_mb02qd_f32('L', 'N', M, N, 1, 1e-6F, 0, c, M, side, M, NULL, pivots,
                                         &rank, errors, WORK(QD));
    memcpy(x, side, sizeof x);
    check("mb02qd", solves(info), 0);
    SOLVES(mb02md, 0, 'R', M, N, 1, &rank, by_columns(), M, table[0], x, N, 0, pivots, WORK(MD),
           &warning);
}

int main(void)
{
    for (size_t i = 0; i < M; i++) {
        const float u = (float)i / 8;
        const float v = (float)(i * 7 % 11);
        const float row[] = {1, u, v, 3 + 2 * u - v + 0.01F * ((float)(i % 3) - 1)};
        memcpy(rows[i], row, sizeof row);
    }
    release_blocks(0);
    if (HALF == 1) {
        fits();
        streams();
        small_stream();
    } else {
        solvers();
        kept_factors();
        classic();
    }
    printf("guarded calls: %u passed, %u failed\n", passed, failed);
    exit(failed ? EXIT_FAILURE : EXIT_SUCCESS);
}
