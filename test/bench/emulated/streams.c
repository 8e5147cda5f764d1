/* The instructions of a tracker that forgets, adds and solves at every sample, beside the textbook
 * recursive least squares (RLS). It fails if their estimates disagree. LEVEL names the build. */
#include "../rls.h"
#include "counter.h"
#include "orthofit.h"
#include "tally.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST = RLS_MOST, SAMPLES = 3000, BLOCK = 96 };
enum { MEMORY = ORTHOFIT_STREAM_MEMORY(MOST, 1), WORK = ORTHOFIT_LS_WORK(BLOCK, MOST, 1) };

static orthofit_stream_f32 stream;
static float memory[MEMORY], work[WORK];

/* With no prior, and then with the estimate as its own, at a weight of 0.01. */
static void fit_both_ways(float *estimate, tally *tallies)
{
    static const float light[MOST] = {0.01F, 0.01F, 0.01F, 0.01F, 0.01F,
                                      0.01F, 0.01F, 0.01F, 0.01F};
    const orthofit_fit_options_f32 options = {.prior = estimate, .prior_weights = light};
    for (int k = 0; k < 2; k++) {
        start_counting();
        const orthofit_status status =
            orthofit_stream_fit_f32(&stream, estimate, k ? &options : NULL, NULL, work, WORK);
        note(&tallies[k], stop_counting());
        require(status == ORTHOFIT_OK, "stream_fit");
    }
}

/* Estimates are counted once there are enough rows to fix them. */
static void track(int n)
{
    tally adding = {0};
    tally solving = {0};
    tally fitting[2] = {{0}};
    tally textbook = {0};
    float estimate[MOST] = {0};
    float x[MOST];
    rls peer;
    start_rls(&peer, n);
    orthofit_stream_init_f32(&stream, n, 1, memory, MEMORY);
    for (int i = 0; i < SAMPLES; i++) {
        float a[MOST];
        const float b = draw_row(a, n);
        start_counting();
        orthofit_stream_forget_f32(&stream, 0.99F);
        orthofit_stream_add_f32(&stream, a, &b, 1);
        note(&adding, stop_counting());
        if (i >= 2 * n) {
            start_counting();
            orthofit_stream_ls_f32(&stream, x, NULL, NULL, work, WORK);
            note(&solving, stop_counting());
            fit_both_ways(estimate, fitting);
        }
        start_counting();
        update_rls(&peer, a, b, 0.99F);
        note(&textbook, stop_counting());
    }
    for (int j = 0; j < n; j++) {
        if (!(fabsf(x[j] - peer.x[j]) < 1e-3F && fabsf(estimate[j] - peer.x[j]) < 1e-3F)) {
            puts("The estimates disagree.");
            exit(EXIT_FAILURE);
        }
    }
    put_tally("forget and add, " LEVEL, n, &adding);
    put_tally("stream_ls, " LEVEL, n, &solving);
    put_tally("stream_fit, " LEVEL, n, &fitting[0]);
    put_tally("stream_fit with a prior, " LEVEL, n, &fitting[1]);
    put_tally("RLS with its estimate, " LEVEL, n, &textbook);
}

/* One sample has a weight of 1e5. The count starts 1,000 samples later. */
static void outlive_a_heavy_sample(int n)
{
    tally adding = {0};
    for (int i = 0; i < 2000; i++) {
        float a[MOST];
        const float b = draw_row(a, n);
        const float weight = i == 0 ? 1e5F : 1;
        start_counting();
        orthofit_stream_forget_f32(&stream, 0.99F);
        orthofit_stream_add_f32(&stream, a, &b, weight);
        const unsigned long count = stop_counting();
        if (i >= 1000) {
            note(&adding, count);
        }
    }
    put_tally("forget and add after a heavy sample, " LEVEL, n, &adding);
}

static void add_block(int n)
{
    static float a[BLOCK * MOST];
    static float b[BLOCK];
    float x[MOST];
    for (int i = 0; i < BLOCK; i++) {
        b[i] = draw_row(a + i * n, n);
    }
    const orthofit_matrix_f32 rows = orthofit_row_major_f32(a, BLOCK, n);
    const orthofit_matrix_f32 side = orthofit_col_major_f32(b, BLOCK, 1);
    start_counting();
    orthofit_stream_add_rows_f32(&stream, rows, side, NULL);
    printf("add_rows of %d, " LEVEL "|n = %d|%lu\n", BLOCK, n, stop_counting());
    start_counting();
    orthofit_ls_f32(rows, side, x, NULL, NULL, work, WORK);
    printf("orthofit_ls on the same, " LEVEL "|n = %d|%lu\n", n, stop_counting());
}

int main(void)
{
    static const int sizes[] = {2, 4, 9};
    start_tallies();
    for (int k = 0; k < 3; k++) {
        track(sizes[k]);
        outlive_a_heavy_sample(sizes[k]);
        add_block(sizes[k]);
    }
    exit(EXIT_SUCCESS);
}
