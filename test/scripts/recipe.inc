/* Runs the tracker of docs/streams.md, which examples.sh puts before this file, on the case that
 * its argument names. It prints the worst relative error of the slope, once that should have
 * settled. */
#include <stdio.h>
#include <string.h>

static double uniform(void)
{
    static uint32_t state = 1;
    state = 1664525 * state + 1013904223;
    return (state + 0.5) / 4294967296.0;
}

static double gaussian(void)
{
    const double radius = sqrt(-2 * log(uniform()));
    return radius * cos(6.283185307179586 * uniform());
}

/* Samples 970 on read -127, for every length of dropout, and the input then stands still. */
static double after_dropouts(void)
{
    double worst = 0;
    for (int last = 970; last < 999; last++) {
        tracker t = {0};
        start_afresh(&t);
        for (int i = 0; i < 3000; i++) {
            const float u = i < 1000 ? (float)(37 * i % 100) / 100 : 0.5F;
            track(&t, u, i >= 970 && i <= last ? -127 : 2 + 3 * u + 0.001F * (float)gaussian());
            worst = i > 100 ? fmax(worst, fabs(t.x[1] / 3 - 1)) : worst;
        }
    }
    return worst;
}

int main(int argc, char **argv)
{
    const int flickers = argc > 1 && strcmp(argv[1], "flicker") == 0;
    const int has_spikes = argc > 1 && strcmp(argv[1], "spikes") == 0;
    static tracker t;
    double worst = 0;
    if (argc > 1 && strcmp(argv[1], "dropout") == 0) {
        return printf("%g\n", after_dropouts()) < 0;
    }
    start_afresh(&t);
    for (int i = 0; i < 100000; i++) {
        const double idle = uniform() < 0.5 ? 0.7 : 0.7 + 1.0 / 4096;
        const float u = (float)(has_spikes  ? gaussian()
                                : !flickers ? 101325 + 30 * gaussian()
                                : i < 500   ? gaussian()
                                            : idle);
        const double slope = flickers     ? 3
                             : has_spikes ? (i < 2000 ? 3 : 4)
                                          : (i < 2000 ? 0.1 : 0.133);
        const double spike = has_spikes && i > 100 && uniform() < 0.05 ? 100 : 0;
        const int is_settled = i > 300 && (flickers || i < 2000 || i >= 2300);
        track(&t, u,
              (float)(2 + slope * (flickers || has_spikes ? u : u - 101325) + 0.01 * gaussian() +
                      spike));
        worst = is_settled ? fmax(worst, fabs(t.x[1] / slope - 1)) : worst;
    }
    printf("%g\n", worst);
    return 0;
}
