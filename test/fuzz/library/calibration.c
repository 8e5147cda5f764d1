/* The robust fit on a clean calibration: a few operating points, the first of them crowded, and
 * noise in the input and the output alike. It must keep the fit that all the rows give. */
#include "fuzz.h"

/* The noise is not the fuzzer's to choose, or it would make some rows agree on another line. */
static double next_noise(uint32_t *state)
{
    *state = *state * 1664525U + 1013904223U;
    return (double)(*state >> 8) / (1 << 23) - 1;
}

void fuzz_calibration(const problem *unused)
{
    const problem finite = {.is_finite = true};
    const size_t points = 2 + draw(4);
    const size_t each = 3 + draw(6);
    const size_t idle = each + draw(60);
    const size_t m = idle + (points - 1) * each;
    const double noise = ldexp(1, -8 - (int)draw(8)); /* of the step between two points */
    const double offset = draw(8);
    const double unit = ldexp(draw(2) ? 1 : -1, (int)draw(32) - 8);
    const double output_noise = draw(2) ? noise : 0; /* references are often round numbers */
    uint32_t state = draw(256) * 65537U;
    real *const t = scratch(m);
    real *const y = scratch(m);
    real *const x = output(2);
    (void)unused;
    for (size_t i = 0; i < m; i++) {
        const size_t point = i < idle ? 0 : 1 + (i - idle) / each;
        t[i] = (real)(unit * (offset + (double)point + noise * next_noise(&state)));
        y[i] = (real)(100 * ((double)point + output_noise * next_noise(&state)));
    }
    REQUIRE(CALL(&finite, API(robust_fit)(API(col_major)(t, m, 1), API(col_major)(y, m, 1), x, NULL,
                                          NULL, WORK(ORTHOFIT_ROBUST_FIT_WORK(m, 2)))));
    for (size_t i = 0; i < m; i++) {
        REQUIRE(fabsl((wide)x[0] + (wide)x[1] * t[i] - y[i]) <= 100 * 16 * noise);
    }
}
