/* The instructions of the pivoted QR and the SVD, on the shapes that folding does not serve. A is
 * column-major. Each answer is checked. LEVEL names the build, and WITH_EIGEN adds the peer. */
#include "counter.h"
#include "orthofit.h"
#include "orthofit_slicot.h"
#include "solvers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = 100, COLS = 16, WORK = ORTHOFIT_FACTORS_MEMORY(ROWS, COLS) };

static float c[ROWS * (COLS + 1)], copy[ROWS * (COLS + 1)], x[COLS * COLS], work[WORK];
static int m, n;

/* [A b], with A of the given rank and b in its range. */
static void make_problem(int rows, int cols, int rank)
{
    m = rows;
    n = cols;
    memset(c, 0, sizeof c);
    for (int k = 0; k < m * rank; k++) {
        c[k] = uniform();
    }
    for (int k = rank * rank; k < (n + 1) * rank; k++) {
        const float share = uniform() / 2;
        for (int i = 0; i < m; i++) {
            c[k / rank * m + i] += share * c[k % rank * m + i];
        }
    }
    memcpy(copy, c, sizeof c);
}

static void put_solved(const char *row, const char *column, unsigned long count,
                       const float *answer, float most)
{
    put_count(row, column, count);
    for (int i = 0; i < m; i++) {
        float residual = c[n * m + i];
        for (int j = 0; j < n; j++) {
            residual -= c[j * m + i] * answer[j];
        }
        require(fabsf(residual) < most, column);
    }
    memset(x, 0, sizeof x);
}

/* Eigen's objects are constructed by their first call. */
static void count_peer(solver *solve, const char *column, float most)
{
    solve(c, c + m * n, m, n, x);
    start_counting();
    solve(c, c + m * n, m, n, x);
    put_solved("Eigen " LEVEL, column, stop_counting(), x, most);
}

#ifdef WITH_EIGEN
#define COUNT_PEER(...) count_peer(__VA_ARGS__)
#else
#define COUNT_PEER(...) (void)count_peer
#endif

static void count_ls(const char *column, int rows, int cols, int rank)
{
    make_problem(rows, cols, rank);
    const orthofit_matrix_f32 a = orthofit_col_major_f32(c, m, n);
    const orthofit_matrix_f32 b = orthofit_col_major_f32(c + m * n, m, 1);
    start_counting();
    orthofit_ls_f32(a, b, x, NULL, NULL, work, WORK);
    put_solved("orthofit " LEVEL, column, stop_counting(), x, 1e-4F);
    COUNT_PEER(eigen_cod_by_columns, column, 1e-4F);
}

/* An array of structs: each sample holds its inputs and then its output. */
static void count_interleaved(void)
{
    make_problem(100, 9, 9);
    for (int k = 0; k < m * (n + 1); k++) {
        copy[k] = c[k % (n + 1) * m + k / (n + 1)];
    }
    const orthofit_matrix_f32 a = {copy, 100, 9, 10, 1};
    const orthofit_matrix_f32 b = {copy + 9, 100, 1, 10, 1};
    start_counting();
    orthofit_ls_f32(a, b, x, NULL, NULL, work, WORK);
    put_solved("orthofit " LEVEL, "100x9, interleaved", stop_counting(), x, 1e-4F);
#ifdef WITH_EIGEN
    start_counting();
    eigen_cod_interleaved(copy, copy + 9, m, n, x);
    put_solved("Eigen " LEVEL, "100x9, interleaved", stop_counting(), x, 1e-4F);
#endif
}

static void count_mb02qd(void)
{
    int pivots[COLS];
    int rank;
    float values[3];
    make_problem(100, 9, 9);
    start_counting();
    orthofit_mb02qd_f32('L', 'N', m, n, 1, 1e-5F, 0, copy, m, copy + m * n, m, NULL, pivots, &rank,
                        values, work, WORK);
    put_solved("orthofit " LEVEL, "MB02QD 100x9", stop_counting(), copy + m * n, 1e-4F);
    COUNT_PEER(eigen_cod_by_columns, "MB02QD 100x9", 1e-4F);
}

static void count_kept_solve(void)
{
    orthofit_factors_f32 f;
    make_problem(100, 9, 9);
    orthofit_factor_f32(&f, orthofit_col_major_f32(c, m, n), NULL, NULL, work, WORK);
    const orthofit_matrix_f32 b = orthofit_col_major_f32(c + m * n, m, 1);
    start_counting();
    orthofit_solve_f32(&f, b, x, NULL, copy, ORTHOFIT_SOLVE_WORK(100, 9, 1));
    put_solved("orthofit " LEVEL, "Kept solve 100x9", stop_counting(), x, 1e-4F);
}

static void count_mb02md(void)
{
    float values[COLS];
    int rank = 9;
    int warning;
    make_problem(100, 9, 9);
    for (int i = 0; i < m; i++) {
        copy[m * n + i] = c[m * n + i] += uniform() / 10;
    }
    start_counting();
    orthofit_mb02md_f32('N', m, n, 1, &rank, copy, m, values, x, n, 0, NULL, work, WORK, &warning);
    put_solved("orthofit " LEVEL, "MB02MD 100x10", stop_counting(), x, 0.2F);
    COUNT_PEER(eigen_svd_by_columns, "MB02MD 100x10", 0.2F);
}

/* The last right singular vector gives the x of b = A x. */
static void count_svd(void)
{
    float values[COLS];
    make_problem(10, 9, 9);
    const orthofit_matrix_f32 a = orthofit_col_major_f32(c, m, n + 1);
    start_counting();
    orthofit_svd_f32(a, values, NULL, copy, work, WORK);
    const unsigned long count = stop_counting();
    for (int j = 0; j < n; j++) {
        x[j] = copy[90 + j] / -copy[99];
    }
    put_solved("orthofit " LEVEL, "SVD 10x10 with V", count, x, 1e-4F);
    COUNT_PEER(eigen_svd_by_columns, "SVD 10x10 with V", 1e-4F);
}

int main(void)
{
    count_ls("LS 4x4", 4, 4, 4);
    count_ls("6x6", 6, 6, 6);
    count_ls("6x16", 6, 16, 6);
    count_ls("12x12, rank 8", 12, 12, 8);
    count_ls("32x6, rank 4", 32, 6, 4);
    count_ls("100x9, rank 6", 100, 9, 6);
    count_interleaved();
    count_mb02qd();
    count_kept_solve();
    count_mb02md();
    count_svd();
    exit(EXIT_SUCCESS);
}
