/* drift [ROWS]: how far a float stream drifts from a double one on the same rows, and how the
 * textbook recursive least squares winds up, as Markdown. It fails if the drift passes 1e-5. */
#include "orthofit.h"
#include "rls.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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

/* y = 2 + 3 u with noise of 0.01 and a factor of 0.99, where u moves for 500 samples and then
 * stands at 0.5. A refusal leaves the last good estimate in x. */
static void show_wind_up(void)
{
    static float memory[ORTHOFIT_STREAM_MEMORY(2, 1)];
    static float work[WORK];
    orthofit_stream_f32 s;
    rls r;
    float x[2] = {0, 0};
    float held[2] = {0, 0};
    static const float prior_weights[] = {0.01F, 0.01F};
    const orthofit_fit_options_f32 prior = {.prior = held, .prior_weights = prior_weights};
    orthofit_stream_init_f32(&s, 2, 1, memory, ORTHOFIT_STREAM_MEMORY(2, 1));
    start_rls(&r, 2);
    puts("\n| Idle samples | RLS slope | Its P | stream_fit slope | With a prior "
         "|\n|---|---|---|---|---|");
    for (long i = -500, next = 100; i <= 100000; i++) {
        const float a[] = {1, i < 0 ? uniform() : 0.5F};
        const float y = 2 + 3 * a[1] + uniform() / 100;
        update_rls(&r, a, y, 0.99F);
        orthofit_stream_forget_f32(&s, 0.99F);
        orthofit_stream_add_f32(&s, a, &y, 1);
        const orthofit_status status = orthofit_stream_fit_f32(&s, x, NULL, NULL, work, WORK);
        orthofit_stream_fit_f32(&s, held, &prior, NULL, work, WORK);
        if (i == next) {
            printf("| %ld | %.3f | %.0e | %.3f%s | %.3f |\n", i, (double)r.x[1], (double)r.p[1][1],
                   (double)x[1], status == ORTHOFIT_OK ? "" : ", kept", (double)held[1]);
            next *= 10;
        }
    }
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
    show_wind_up();
    return !holds;
}
