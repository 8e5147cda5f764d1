/* drift [ROWS]: how far a float stream drifts from a double one on the same rows, and how the
 * small stream fares beside its peers, as Markdown. It fails if the drift passes 1e-5. */
#include "orthofit.h"
#include "normal_sums.h"
#include "rls.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 9, MEMORY = ORTHOFIT_STREAM_MEMORY(N, 1), WORK = ORTHOFIT_STREAM_WORK(N, 1) };

static orthofit_stream_f32 narrow;
static orthofit_stream_f64 wide;
static uint64_t state = 1;

static float uniform(void)
{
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

/* y = 2 + 3 (u - offset) with noise of 0.01 and a factor of 0.99. u moves by 1 about the offset for
 * 1,000 samples, and then stands still. Prints each slope, and returns whether ours is right. */
static bool compare_trackers(const char *title, float offset, long idle)
{
    enum { LEN = ORTHOFIT_SMALL_STREAM_MEMORY(2) };
    static float memory[LEN];
    orthofit_small_stream_f32 s;
    normal_sums sums = {.n = 2};
    rls r;
    float x[2] = {0, 0};
    float summed[2];
    orthofit_status status = orthofit_small_stream_init_f32(&s, 2, true, memory, LEN);
    start_rls(&r, 2);
    for (long i = -1000; i < idle; i++) {
        const float a[] = {1, offset + (i < 0 ? uniform() : 0.5F)};
        const float y = 2 + 3 * (a[1] - offset) + uniform() / 100;
        update_rls(&r, a, y, 0.99F);
        add_to_sums(&sums, a, y, 0.99F);
        orthofit_small_stream_forget_f32(&s, 0.99F);
        orthofit_small_stream_add_f32(&s, a + 1, y, 1);
        status = orthofit_small_stream_fit_f32(&s, x);
    }
    solve_sums(&sums, summed);
    printf("| %s | %.3f%s | %.3f | %.3f |\n", title, (double)x[1],
           status == ORTHOFIT_OK ? "" : ", kept", (double)r.x[1], (double)summed[1]);
    return fabsf(x[1] - 3) < 0.01F;
}

int main(int argc, char **argv)
{
    const long long most = argc > 1 ? strtoll(argv[1], NULL, 10) : 1000000000;
    bool holds = true;
    static float memory32[MEMORY];
    static double memory64[MEMORY];
    orthofit_stream_init_f32(&narrow, N, 1, memory32, MEMORY);
    orthofit_stream_init_f64(&wide, N, 1, memory64, MEMORY);
    puts("| Rows | Worst relative error of a coefficient |\n|---|---|");
    for (long long rows = 1, next = 10000; rows <= most; rows++) {
        add_row();
        if (rows == next) {
            printf("| %lld | %.1e |\n", rows, relative_gap());
            holds = holds && relative_gap() <= 1e-5;
            next *= 10;
        }
    }
    state = 1; /* whatever the number of rows above */
    puts("\n| The input, for a slope of 3 | Small stream | RLS | Normal equations "
         "|\n|---|---|---|---|");
    holds &= compare_trackers("About 0", 0, 0);
    holds &= compare_trackers("About 1,000", 1000, 0);
    holds &= compare_trackers("About 101,325", 101325, 0);
    holds &= compare_trackers("Then idle for 1,000 samples", 0, 1000);
    holds &= compare_trackers("Then idle for 100,000", 0, 100000);
    return !holds;
}
