/* A million rows that only compensated sums keep right: without them, float is wrong by 3e-3. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>

static float near_three(void)
{
    static uint32_t state = 1;
    state = 1664525 * state + 1013904223;
    return 2 + (float)(state >> 20) / 2048;
}

int main(void)
{
    enum { MEMORY = ORTHOFIT_STREAM_MEMORY(3, 1), WORK = ORTHOFIT_STREAM_WORK(3, 1) };
    static float memory[MEMORY];
    static float work[WORK];
    orthofit_stream_f32 s;
    float x[3] = {0};
    orthofit_stream_init_f32(&s, 3, 1, memory, MEMORY);
    for (long i = 0; i < 1000000; i++) {
        const float row[] = {1, near_three(), near_three()};
        const float b = 1 + 2 * row[1] + 3 * row[2]; /* exact */
        orthofit_stream_add_f32(&s, row, &b, 1);
    }
    orthofit_stream_fit_f32(&s, x, NULL, NULL, work, WORK);
    const float error = fabsf(x[0] - 1) + fabsf(x[1] - 2) + fabsf(x[2] - 3);
    printf("off by %g\n", (double)error);
    return !(error < 2e-5F);
}
