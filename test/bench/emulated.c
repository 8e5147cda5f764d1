/* Counts the instructions of each solver under QEMU's -icount shift=0, where one instruction takes
 * a nanosecond and SysTick counts the board's clock. They are instructions, not cycles.
 * With no CLOCK_HZ it only marks each call, for counting in a trace.
 * Prints "solver m n count [Eigen's count]", and fails if the two answers disagree. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_ROWS = 200, MOST_COLS = 20 };
enum { WORK = ORTHOFIT_TLS_WORK(MOST_ROWS, MOST_COLS, 1) };

/* c is [A b], column after column. */
typedef void solver(const float *c, int m, int n, float *x);
solver eigen_ls, eigen_tls;

static float data[MOST_ROWS * (MOST_COLS + 1)];
static float work[WORK];

static void native_ls(const float *c, int m, int n, float *x)
{
    orthofit_ls_f32(orthofit_col_major_f32(c, m, n), orthofit_col_major_f32(c + m * n, m, 1), x,
                    NULL, NULL, work, WORK);
}

static void native_tls(const float *c, int m, int n, float *x)
{
    orthofit_tls_f32(orthofit_col_major_f32(c, m, n), orthofit_col_major_f32(c + m * n, m, 1), x,
                     NULL, NULL, work, WORK);
}

static float uniform(void)
{
    static uint32_t state = 1;
    state = 1664525 * state + 1013904223;
    return (float)state * 0x1p-31F - 1;
}

/* b is A x plus noise of up to 0.1. */
static void make_problem(int m, int n)
{
    float *const b = data + m * n;
    for (int i = 0; i < m; i++) {
        b[i] = uniform() / 10;
    }
    for (int j = 0; j < n; j++) {
        const float x = uniform();
        for (int i = 0; i < m; i++) {
            data[i + j * m] = uniform();
            b[i] += x * data[i + j * m];
        }
    }
}

#ifdef CLOCK_HZ
static unsigned long count(solver *solve, int m, int n, float *x)
{
    enum { CONTROL, RELOAD, VALUE, CALLS = 40 };
    volatile uint32_t *const systick = (volatile uint32_t *)0xe000e010;
    systick[RELOAD] = 0xffffff;
    systick[CONTROL] = 5; /* run from the processor's clock */
    const uint32_t start = systick[VALUE];
    for (int i = 0; i < CALLS; i++) {
        solve(data, m, n, x);
    }
    return (unsigned long)((double)((start - systick[VALUE]) & 0xffffff) * 1e9 / CLOCK_HZ / CALLS);
}
#else
__attribute__((noinline)) static void trace_mark(void)
{
    __asm__ volatile("" ::: "memory");
}

static unsigned long count(solver *solve, int m, int n, float *x)
{
    trace_mark();
    solve(data, m, n, x);
    trace_mark();
    return 0;
}
#endif

static void measure(bool total, int m, int n)
{
    float x[MOST_COLS] = {NAN};
    make_problem(m, n);
    printf("%s %d %d %lu", total ? "TLS" : "LS", m, n,
           count(total ? native_tls : native_ls, m, n, x));
#ifdef WITH_EIGEN
    float other[MOST_COLS];
    printf(" %lu", count(total ? eigen_tls : eigen_ls, m, n, other));
    for (int j = 0; j < n; j++) {
        if (!(fabsf(x[j] - other[j]) < 1e-4F)) {
            puts(" The answers disagree.");
            exit(EXIT_FAILURE);
        }
    }
#endif
    puts("");
}

int main(void)
{
    static const int shapes[8][2] = {{8, 4}, {32, 6}, {100, 9}, {200, 20},
                                     {6, 3}, {50, 2}, {100, 9}, {200, 19}};
    for (int i = 0; i < 8; i++) {
        measure(i >= 4, shapes[i][0], shapes[i][1]);
    }
    exit(EXIT_SUCCESS);
}
