/* The cycles of the calls that fit an 8-bit board, beside what people write by hand. */
#include "../rls.h"
#include "counter.h"
#include "orthofit.h"
#include "tally.h"

#include <math.h>

enum { M = 100, MEMORY = ORTHOFIT_SMALL_STREAM_MEMORY(2), WORK = ORTHOFIT_SMALL_FIT_WORK(2) };

static float t[M];
static float y[M];

/* The sums about zero, which an offset ruins. */
static void line_by_hand(float *x)
{
    float sums[4] = {0, 0, 0, 0};
    for (int i = 0; i < M; i++) {
        sums[0] += t[i];
        sums[1] += y[i];
        sums[2] += t[i] * t[i];
        sums[3] += t[i] * y[i];
    }
    x[1] = (M * sums[3] - sums[0] * sums[1]) / (M * sums[2] - sums[0] * sums[0]);
    x[0] = (sums[1] - x[1] * sums[0]) / M;
}

static void put_line(const char *row, const char *column, const float *x)
{
    put_count(row, column, stop_counting());
    require(fabsf(x[0] - 1) + fabsf(x[1] - 2) < 0.01F, row);
}

static void fit_lines(void)
{
    static float work[WORK];
    float x[3][2] = {{0}};
    start_counting();
    orthofit_line_fit_f32(t, y, M, x[0]);
    put_line("line_fit, 100 points", "orthofit", x[0]);
    start_counting();
    line_by_hand(x[1]);
    put_line("line_fit, 100 points", "By hand, or RLS", x[1]);
    start_counting();
    orthofit_small_fit_f32(orthofit_col_major_f32(t, M, 1), orthofit_col_major_f32(y, M, 1), NULL,
                           x[2], work, WORK);
    put_line("small_fit, the same", "orthofit", x[2]);
}

static void track(void)
{
    static const char row[] = "small stream, n = 2: forget and add, at worst";
    static float memory[MEMORY];
    static rls peer;
    orthofit_small_stream_f32 s;
    tally ours = {0};
    tally textbook = {0};
    float x[2] = {0, 0};
    start_rls(&peer, 2);
    orthofit_small_stream_init_f32(&s, 2, true, memory, MEMORY);
    for (int i = 0; i < M; i++) {
        COUNT(ours, (orthofit_small_stream_forget_f32(&s, 0.99F),
                     orthofit_small_stream_add_f32(&s, t + i, y[i], 1)));
        COUNT(textbook, update_rls(&peer, (const float[]){1, t[i]}, y[i], 0.99F));
    }
    put_count(row, "orthofit", ours.worst);
    put_count(row, "By hand, or RLS", textbook.worst);
    start_counting();
    orthofit_small_stream_fit_f32(&s, x);
    put_line("small stream, n = 2: fit", "orthofit", x);
}

int main(void)
{
    for (int i = 0; i < M; i++) {
        float a[2];
        y[i] = draw_row(a, 2);
        t[i] = a[1];
    }
    start_tallies();
    fit_lines();
    track();
    exit(EXIT_SUCCESS);
}
