/* The weights of rows, and the size and mean of a column over the rows that have weight. */
#ifndef ORTHOFIT_CORE_WEIGHTS_H
#define ORTHOFIT_CORE_WEIGHTS_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/product.h"
#include "orthofit.h"

/* Weights that differ by more than about this are uneven: the rounding errors of the heavy rows
 * would be taken to drown the light ones, unless they are tracked. Up to it they cost a light row
 * at most 8 bits. */
#define MOST_WEIGHT_RATIO power_of_two(16)

/* A row of weight 0 is never read. */
typedef struct {
    const real *at; /* the weight of row i is at[i * step] */
    size_t step;
    size_t count;    /* of the rows that have weight */
    size_t heaviest; /* one of those rows */
    real scale;      /* the power of two that brings its weight near 1 */
    real lightest;   /* weight above 0 */
} weighting;

static const real weight_of_one = 1;

INLINE real weight_of_row(const weighting *w, size_t i)
{
    return w->at[i * w->step];
}

/* Checks and sums up the weights of m rows. Null stands for ones. */
static orthofit_status weigh_rows(weighting *w, const real *weights, size_t m)
{
    real most = 0;
    *w = (weighting){weights ? weights : &weight_of_one, weights != NULL, m, 0, 1, 1};
    if (!weights) {
        return ORTHOFIT_OK;
    }
    w->lightest = LARGEST_NUMBER;
    for (size_t i = 0; i < m; i++) {
        if (!is_finite(weights[i])) {
            return ORTHOFIT_NOT_FINITE;
        }
        if (weights[i] < 0) {
            return ORTHOFIT_BAD_ARGUMENT;
        }
        if (weights[i] == 0) {
            w->count--;
            continue;
        }
        w->lightest = smaller(w->lightest, weights[i]);
        if (weights[i] > most) {
            most = weights[w->heaviest = i];
        }
    }
    w->scale = scaling_factor(most);
    return ORTHOFIT_OK;
}

static bool are_uneven(const weighting *w)
{
    return w->lightest * w->scale < 1 / MOST_WEIGHT_RATIO;
}

/* Returns a size of x, which is not finite unless every row that has weight is, and sets the
 * weighted mean. The size is the sum of the magnitudes, over a power of two that keeps every sum in
 * range: a little below their mean.
 *
 * Any number near the mean would serve as an offset. This one counts from the heaviest row, so it
 * is exact for a constant column, and for one with a row far heavier than the rest. */
static real measure_column(vector_view x, const weighting *w, real *mean)
{
    real size = *mean = 0;
    if (w->count == 0) {
        return 0;
    }
    const real weight_scale = w->scale;
    const real share = scaling_factor((real)w->count) / 16;
    const real origin = x.at[w->heaviest * x.step];
    real sum = 0;
    real total = 0;
    size_t i = 0;
    do {
        const real weight = weight_of_row(w, i);
        if (weight > 0) {
            const real part = times(share, x.at[i * x.step]);
            size += REAL_ABS(part);
            const real scaled_weight = times(weight_scale, weight);
            sum += scaled_weight * (part - share * origin);
            total += scaled_weight;
        }
    } while (++i != x.len);
    *mean = nearest_finite(2 * (origin / 2 + sum / total / (2 * share)));
    return size;
}

/* `weights` may be null. */
static orthofit_status check_weights(const real *weights, size_t count)
{
    weighting unused;
    return weigh_rows(&unused, weights, count);
}

#endif
