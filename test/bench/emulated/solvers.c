/* The instructions of LS and TLS, and of their peers. It fails if two answers disagree. LEVEL names
 * the build. WITH_REPORT, WITH_NORMAL and WITH_EIGEN add contenders, and DIGITS prints their
 * accuracy instead. */
#include "counter.h"
#include "orthofit.h"
#include "solvers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

enum { WORK = ORTHOFIT_TLS_WORK(MOST_ROWS, MOST_COLS, 1) };

typedef enum { TALL_LS = 1, OTHER_LS = 2, ANY_LS = 3, TLS = 4 } kind;

static float rows[MOST_ROWS * MOST_COLS], side[MOST_ROWS], work[WORK];
static orthofit_ls_report_f32 *ls_report;
static orthofit_tls_report_f32 *tls_report;

static void ls(const float *a, const float *b, int m, int n, float *x)
{
    orthofit_ls_f32(orthofit_row_major_f32(a, m, n), orthofit_col_major_f32(b, m, 1), x, NULL,
                    ls_report, work, WORK);
}

static void tls(const float *a, const float *b, int m, int n, float *x)
{
    orthofit_tls_f32(orthofit_row_major_f32(a, m, n), orthofit_col_major_f32(b, m, 1), x, NULL,
                     tls_report, work, WORK);
}

#ifdef WITH_REPORT
static void fit(const float *a, const float *b, int m, int n, float *x)
{
    static float room[ORTHOFIT_FIT_WORK(MOST_COLS, 1)];
    orthofit_fit_f32(orthofit_row_major_f32(a, m, n), orthofit_col_major_f32(b, m, 1), x, NULL,
                     NULL, room, COUNT(room));
}

/* Its intercept takes the place of a column, so it has an answer of its own. */
static void count_small_fit(void)
{
    float x[9];
    start_counting();
    const orthofit_status status =
        orthofit_small_fit_f32(orthofit_row_major_f32(rows, 100, 8),
                               orthofit_col_major_f32(side, 100, 1), NULL, x, work, WORK);
    put_count("small_fit " LEVEL ", of one input less", "LS 100x9", stop_counting());
    require(status == ORTHOFIT_OK, "small_fit");
}
#endif

static const struct {
    const char *name;
    solver *solve;
    kind suits;
    bool with_report;
} contenders[] = {
    {"orthofit " LEVEL, ls, ANY_LS, false},
    {"orthofit " LEVEL, tls, TLS, false},
#ifdef WITH_REPORT
    {"orthofit " LEVEL ", with a report", ls, ANY_LS, true},
    {"orthofit " LEVEL ", with a report", tls, TLS, true},
    {"orthofit_fit " LEVEL, fit, TALL_LS, false},
#endif
#ifdef WITH_NORMAL
    {"Normal equations " LEVEL, normal_equations, TALL_LS, false},
#endif
#ifdef WITH_EIGEN
    {"Eigen -O2, fixed sizes", eigen_fixed_qr, TALL_LS, false},
    {"Eigen -O2, fixed sizes", eigen_fixed_svd, TLS, false},
    {"Eigen -O2, sizes that vary", eigen_cod, ANY_LS, false},
    {"Eigen -O2, sizes that vary", eigen_svd, TLS, false},
#endif
};

#ifndef DIGITS
/* b is A x plus noise of up to 0.1. */
static void make_problem(int m, int n)
{
    for (int i = 0; i < m; i++) {
        side[i] = uniform() / 10;
    }
    for (int j = 0; j < n; j++) {
        const float x = uniform();
        for (int i = 0; i < m; i++) {
            rows[i * n + j] = uniform();
            side[i] += x * rows[i * n + j];
        }
    }
}

static void count_each(kind problem, int m, int n)
{
    static orthofit_ls_report_f32 any_ls_report;
    static orthofit_tls_report_f32 any_tls_report;
    float x[COUNT(contenders)][MOST_COLS];
    char shape[20];
    snprintf(shape, sizeof shape, "%s %dx%d", problem == TLS ? "TLS" : "LS", m, n);
    make_problem(m, n);
    for (size_t c = 0; c < COUNT(contenders); c++) {
        if (contenders[c].suits & problem) {
            ls_report = contenders[c].with_report ? &any_ls_report : NULL;
            tls_report = contenders[c].with_report ? &any_tls_report : NULL;
            x[c][0] = NAN;
            contenders[c].solve(rows, side, m, n, x[c]); /* constructs Eigen's objects */
            start_counting();
            contenders[c].solve(rows, side, m, n, x[c]);
            put_count(contenders[c].name, shape, stop_counting());
            for (int j = 0; j < n; j++) {
                if (!(fabsf(x[c][j] - x[problem == TLS][j]) < 1e-4F)) {
                    printf("%s disagrees at %s\n", contenders[c].name, shape);
                    exit(EXIT_FAILURE);
                }
            }
        }
    }
}

int main(void)
{
    static const int shapes[][3] = {{TALL_LS, 8, 4},   {TALL_LS, 32, 6},   {TALL_LS, 100, 9},
                                    {TALL_LS, 347, 9}, {TALL_LS, 200, 20}, {TLS, 6, 3},
                                    {TLS, 50, 2},      {TLS, 100, 9},      {TLS, 200, 19},
                                    {OTHER_LS, 4, 4},  {OTHER_LS, 6, 16}};
    for (size_t i = 0; i < COUNT(shapes); i++) {
        count_each((kind)shapes[i][0], shapes[i][1], shapes[i][2]);
    }
#ifdef WITH_REPORT
    make_problem(100, 8);
    count_small_fit();
#endif
    exit(EXIT_SUCCESS);
}
#else
enum { M = 100, N = 9, PROBLEMS = 20 };

/* Gaussian columns that shrink evenly to 1 / condition, mixed by random reflections so that no
 * scaling undoes it. b is A times ones, rounded once. */
static void make_conditioned(float condition)
{
    for (int k = 0; k < M * N; k++) {
        rows[k] = gaussian() * powf(condition, (float)-(k % N) / (N - 1));
    }
    for (int pass = 0; pass < N; pass++) {
        float v[N];
        float squares = 0;
        for (int j = 0; j < N; j++) {
            v[j] = gaussian();
            squares += v[j] * v[j];
        }
        for (int i = 0; i < M; i++) {
            float along = 0;
            double sum = 0;
            for (int j = 0; j < N; j++) {
                along += 2 * v[j] * rows[i * N + j] / squares;
            }
            for (int j = 0; j < N; j++) {
                sum += rows[i * N + j] -= along * v[j];
            }
            side[i] = (float)sum;
        }
    }
}

/* Of the worst coefficient; 0 for a breakdown. */
static float correct_digits(solver *solve)
{
    float x[N];
    float worst = 0;
    solve(rows, side, M, N, x);
    for (int j = 0; j < N; j++) {
        worst = fabsf(x[j] - 1) < 1 ? fmaxf(worst, fabsf(x[j] - 1)) : 1;
    }
    return -log10f(fmaxf(worst, 1e-8F));
}

int main(void)
{
    for (int power = 2; power <= 4; power++) {
        float digits[COUNT(contenders)] = {0};
        for (int problem = 0; problem < PROBLEMS; problem++) {
            make_conditioned(powf(10, (float)power));
            for (size_t c = 0; c < COUNT(contenders); c++) {
                digits[c] +=
                    contenders[c].suits & TALL_LS ? correct_digits(contenders[c].solve) : 0;
            }
        }
        for (size_t c = 0; c < COUNT(contenders); c++) {
            if (contenders[c].suits & TALL_LS) {
                printf("%s|Condition 1e%d|%.1f\n", contenders[c].name, power,
                       (double)digits[c] / PROBLEMS);
            }
        }
    }
    exit(EXIT_SUCCESS);
}
#endif
