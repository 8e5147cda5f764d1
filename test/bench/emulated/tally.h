/* The mean and the worst count over the samples of a tracker, and its rows. */
#ifndef TALLY_H
#define TALLY_H

#include "counter.h"

#include <stdio.h>
#include <stdlib.h>

static unsigned long idle; /* what counting itself takes */

typedef struct {
    unsigned long total, worst, samples;
} tally;

static void note(tally *t, unsigned long count)
{
    t->total += count - idle;
    t->worst = count - idle > t->worst ? count - idle : t->worst;
    t->samples++;
}

#define COUNT(t, call) (start_counting(), (void)(call), note(&(t), stop_counting()))

static void start_tallies(void)
{
    start_counting();
    start_counting();
    idle = stop_counting();
}

static void put_tally(const char *step, int n, const tally *t)
{
    printf("%s|n = %d|%lu / %lu\n", step, n, t->total / t->samples, t->worst);
}

static float draw_row(float *a, int n)
{
    float b = uniform() / 100;
    for (int j = 0; j < n; j++) {
        a[j] = j > 0 ? uniform() : 1;
        b += (float)(j + 1) * a[j];
    }
    return b;
}

#endif
