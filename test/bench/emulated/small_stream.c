/* The small stream at every sample, beside recursive least squares (RLS) and sums of the normal
 * equations. It fails if their estimates disagree. LEVEL names the build. */
#include "../normal_sums.h"
#include "../rls.h"
#include "counter.h"
#include "orthofit.h"
#include "tally.h"

#include <math.h>

#ifndef SAMPLES
#define SAMPLES 3000
#endif

enum { MOST = RLS_MOST, MEMORY = ORTHOFIT_SMALL_STREAM_MEMORY(MOST) };

static void track(int n)
{
    static float memory[MEMORY];
    static rls peer;
    static normal_sums sums;
    orthofit_small_stream_f32 s;
    tally counts[5] = {{0}};
    float x[MOST] = {0};
    float summed[MOST] = {0};
    start_rls(&peer, n);
    sums = (normal_sums){.n = n};
    orthofit_small_stream_init_f32(&s, n, true, memory, MEMORY);
    for (int i = 0; i < SAMPLES; i++) {
        float a[MOST];
        const float b = draw_row(a, n);
        COUNT(counts[0], (orthofit_small_stream_forget_f32(&s, 0.99F),
                          orthofit_small_stream_add_f32(&s, a + 1, b, 1)));
        COUNT(counts[2], update_rls(&peer, a, b, 0.99F));
        COUNT(counts[3], add_to_sums(&sums, a, b, 0.99F));
        if (i >= 2 * n) {
            COUNT(counts[1], orthofit_small_stream_fit_f32(&s, x));
            COUNT(counts[4], solve_sums(&sums, summed));
        }
    }
    for (int j = 0; j < n; j++) {
        require(fabsf(x[j] - peer.x[j]) < 1e-3F && fabsf(x[j] - summed[j]) < 1e-3F, "agreement");
    }
    put_tally("forget and add, " LEVEL, n, &counts[0]);
    put_tally("fit, " LEVEL, n, &counts[1]);
    put_tally("RLS with its estimate, " LEVEL, n, &counts[2]);
    put_tally("normal equations: add, " LEVEL, n, &counts[3]);
    put_tally("normal equations: solve, " LEVEL, n, &counts[4]);
}

int main(void)
{
    start_tallies();
    track(2);
    track(4);
    track(9);
    exit(EXIT_SUCCESS);
}
