/* The weights of rows, and the weighted mean of a column, which is taken out before it can cost
 * digits. */
#ifndef ORTHOFIT_CORE_WEIGHTS_H
#define ORTHOFIT_CORE_WEIGHTS_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"

/* Weights that differ by more than about this are uneven: the rounding errors of the heavy rows
 * would be taken to drown the light ones, unless they are tracked. */
#define MOST_WEIGHT_RATIO power_of_two(16)

/* The weights of m rows. A row of weight 0 is never read. */
typedef struct {
    const real *at;  /* [m], or null for ones */
    size_t heaviest; /* the row */
    real scale;      /* the power of two that brings its weight near 1 */
    real lightest;   /* weight above 0 */
    size_t count;    /* of the rows that have weight */
} weighting;

static void weigh_rows(weighting *w, const real *weights, size_t m)
{
    *w = (weighting){weights, 0, 1, LARGEST_NUMBER, weights ? 0 : m};
    for (size_t i = 0; weights && i < m; i++) {
        if (weights[i] > 0) {
            w->heaviest = weights[i] > weights[w->heaviest] ? i : w->heaviest;
            w->scale = scaling_factor(weights[w->heaviest]);
            w->lightest = smaller(w->lightest, weights[i]);
            w->count++;
        }
    }
}

static bool are_uneven(const weighting *w)
{
    return w->lightest * w->scale < 1 / MOST_WEIGHT_RATIO;
}

/* The largest magnitude among the rows that have weight. The others are not read. Null weights are
 * all 1. */
static real largest_with_weight(vector_view x, const real *weights)
{
    real most = 0;
    for (size_t i = 0; i < x.len; i++) {
        if (!weights || weights[i] > 0) {
            most = larger_magnitude(most, x.at[i * x.step]);
        }
    }
    return most;
}

/* For a finite x that `scale` brings near 1. Any number near the mean would serve as an offset.
 * This one counts from the heaviest row, so it is exact for a constant column, and for one with a
 * row far heavier than the rest. */
static real weighted_mean(vector_view x, real scale, const weighting *w)
{
    if (w->count == 0) {
        return 0;
    }
    const real origin = scale * x.at[w->heaviest * x.step];
    real sum = 0;
    real total = 0;
    for (size_t i = 0; i < x.len; i++) {
        const real weight = w->at ? w->scale * w->at[i] : 1;
        if (weight > 0) {
            sum += weight * (scale * x.at[i * x.step] - origin);
            total += weight;
        }
    }
    return nearest_finite((origin + sum / total) / scale);
}

#endif
