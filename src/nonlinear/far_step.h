/* Telling rounding from wrong derivatives, where no step lowers the residual.
 *
 * A model may round its residuals by far more than its parameters show: it may hold a large
 * constant, or a parameter may be near zero. So it is tried on multiples of the full step, which
 * are clear of that rounding. If the derivatives foretell them, they are right and the model is
 * linear that far, so only rounding can have hidden the gain. */
#ifndef ORTHOFIT_NONLINEAR_FAR_STEP_H
#define ORTHOFIT_NONLINEAR_FAR_STEP_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "linearize.h"
#include "problem.h"

/* Sets the trial point to 2^power times a scaled step. False if a bound stops it. */
static bool take_far_step(const nonlinear_problem *p, const real *step, int power)
{
    for (size_t j = 0; j < p->n; j++) {
        const real x = p->at.x[j] + scaled(step[j], unit_of_step(p, j) + power);
        if ((p->trial.x[j] = allowed_value(p, j, x)) != x) {
            return false;
        }
    }
    return true;
}

/* Whether the derivatives foretell the residuals at the trial point, in two passes. They may miss
 * by a quarter of the change if rounding could explain that, which is no larger than the residuals;
 * and otherwise by 1/128. The point must also lie downhill, by half of what they say. */
static bool is_foretold(const nonlinear_problem *p)
{
    const real scale = p->at.scales[p->n];
    real misses = 0;
    real changes = 0;
    real slope = 0;
    for (size_t i = 0; i < p->m; i++) {
        compute_row(p, i, p->trial.x);
        const real far = p->row[p->n];
        compute_row(p, i, p->at.x);
        const real change = scale * (far - p->row[p->n]);
        real miss = change;
        for (size_t j = 0; j < p->n && is_finite(miss); j++) {
            miss -= scale * (p->row[j] * (p->trial.x[j] - p->at.x[j]));
        }
        if (!is_finite(miss) || REAL_ABS(change) > LARGEST_BOUND) {
            return false;
        }
        misses += squared(miss);
        changes += squared(change);
        slope += scale * p->row[p->n] * (change + miss); /* twice the true one, less the foretold */
    }
    const real allowed = clamped(squared(4 * p->at.norm), changes / 16384, changes / 16);
    return misses < allowed && slope < 0;
}

#endif
