/* How far a float stream drifts from a double one on the same rows, as Markdown. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>

enum { N = 9, MEMORY = ORTHOFIT_STREAM_MEMORY(N, 1), WORK = ORTHOFIT_STREAM_WORK(N, 1) };

static orthofit_stream_f32 narrow;
static orthofit_stream_f64 wide;

static float uniform(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (float)(state >> 40) * 0x1p-23F - 1;
}

/* An intercept, eight inputs with an offset, and noise. */
static void add_row(void)
{
    float row[N + 1] = {1, [N] = uniform() / 10};
    double copy[N + 1];
    for (int j = 0; j < N; j++) {
        row[j] = j > 0 ? 0.5F + uniform() : 1;
        row[N] += (float)(j + 1) * row[j];
    }
    for (int j = 0; j <= N; j++) {
        copy[j] = row[j];
    }
    orthofit_stream_add_f32(&narrow, row, row + N, 1);
    orthofit_stream_add_f64(&wide, copy, copy + N, 1);
}

static double relative_gap(void)
{
    static float work32[WORK];
    static double work64[WORK];
    float x[N];
    double exact[N];
    if (orthofit_stream_ls_f32(&narrow, x, NULL, NULL, work32, WORK) != ORTHOFIT_OK ||
        orthofit_stream_ls_f64(&wide, exact, NULL, NULL, work64, WORK) != ORTHOFIT_OK) {
        return NAN;
    }
    double worst = 0;
    for (int j = 0; j < N; j++) {
        worst = fmax(worst, fabs(x[j] / exact[j] - 1));
    }
    return worst;
}

int main(void)
{
    static float memory32[MEMORY];
    static double memory64[MEMORY];
    orthofit_stream_init_f32(&narrow, N, 1, memory32, MEMORY);
    orthofit_stream_init_f64(&wide, N, 1, memory64, MEMORY);
    puts("| Rows | Worst relative error of a coefficient |\n|---|---|");
    for (long rows = 1, next = 10000; rows <= 100000000; rows++) {
        add_row();
        if (rows == next) {
            printf("| %ld | %.1e |\n", rows, relative_gap());
            next *= 10;
        }
    }
    return 0;
}
