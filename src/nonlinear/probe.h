/* Confirming a minimum where the derivatives cannot: at a kink, where J is nearly singular, or
 * where the model rounds by more than its parameters show. The cost itself is asked.
 *
 * The probes go along the columns of inv(R). A move of length h along one changes the linear model
 * by h, and leaves the best place along the others as it was. */
#ifndef ORTHOFIT_NONLINEAR_PROBE_H
#define ORTHOFIT_NONLINEAR_PROBE_H

#include "../base/real.h"
#include "../triangle/packed.h"
#include "damped_step.h"
#include "linearize.h"
#include "problem.h"
#include "orthofit.h"

/* The linear model says that a move of h raises the cost by h^2. Rounding may change that by this
 * factor, either way. The tests hold up to 2, and fail at 1.1. */
#define AS_FORETOLD ((real)1.25)

/* A kink in a row that misses by 3 deviations adds 24 h^2, at a quarter of a standard error. Beyond
 * this, the probe has left a curved valley, or J is singular: either way the data do not fix x. */
#define AS_AT_A_KINK 32

/* Half the derivative of the cost at the trial point, times the move s that led there: q'R s. */
static real outward_slope(const nonlinear_problem *p, real *move)
{
    const linear_model *const trial = &p->trial;
    real slope = 0;
    for (size_t j = p->n; j-- > 0;) {
        const vector_view r = packed_row(trial->r, j);
        const real moved = (trial->x[j] - p->at.x[j]) / trial->scales[j] * p->at.scales[p->n];
        move[j] = within_largest_bound(moved);
        slope += add_products(0, r.at, move + j, r.len - 1) * r.at[r.len - 1];
    }
    return scaled(slope, trial_exponent(p));
}

static void move_along(const nonlinear_problem *p, trust_region *t, size_t k, real h)
{
    damp_model(p, t, 0);
    for (size_t i = 0; i < p->n; i++) {
        packed_row(p->spare, i).at[p->n - i] = i == k ? h : 0;
    }
    solve_for_step(p, t);
    t->may_cross = UINT32_MAX;
    take_step(p, t);
}

/* OK if the cost rises both ways, by at most `steepest` h^2, and the derivatives there agree. Their
 * slopes add up to the rises for a parabola, and to less at a kink. Beyond a jump, one falls. */
static orthofit_status probe_along(nonlinear_problem *p, trust_region *t, size_t k, real h,
                                   real steepest)
{
    real rises = 0;
    real slopes = 0;
    bool is_steep = false;
    if (p->most_steps - p->steps < 2) {
        return ORTHOFIT_STEP_LIMIT;
    }
    for (int side = 0; side < 2; side++) {
        p->steps++;
        move_along(p, t, k, side ? -h : h);
        const real rise = -fall_to_trial(p, linearize(p));
        is_steep |= rise > steepest * squared(h);
        const real slope = is_steep ? 0 : outward_slope(p, t->step);
        if (rise <= 0 || slope < 0) {
            return ORTHOFIT_NO_PROGRESS;
        }
        rises += rise;
        slopes += slope;
    }
    if (is_steep) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    const bool agree = slopes < AS_FORETOLD * rises && AS_FORETOLD * slopes > 2 * squared(h);
    return agree ? ORTHOFIT_OK : ORTHOFIT_NO_PROGRESS;
}

/* Takes at most 2 n steps. */
static orthofit_status probe_around(nonlinear_problem *p, trust_region *t, real h, real steepest)
{
    orthofit_status status = ORTHOFIT_OK;
    for (size_t k = 0; k < p->n && status == ORTHOFIT_OK; k++) {
        status = is_held(t, k) ? ORTHOFIT_OK : probe_along(p, t, k, h, steepest);
    }
    return status;
}

#endif
