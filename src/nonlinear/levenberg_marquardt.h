/* The search for a minimum, by steps within a trust region.
 *
 * The cost is a sum of squares, so its own rounding hides any gain below the root of eps. The gain
 * that the triangle gives has no such limit. So that decides the end, and where the cost can no
 * longer judge a step, a smaller gain does. */
#ifndef ORTHOFIT_NONLINEAR_LEVENBERG_MARQUARDT_H
#define ORTHOFIT_NONLINEAR_LEVENBERG_MARQUARDT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../triangle/packed.h"
#include "damped_step.h"
#include "differences.h"
#include "far_step.h"
#include "linearize.h"
#include "problem.h"
#include "orthofit.h"

/* A gain below this share of the residual leaves every parameter far within its standard error. */
#define NEGLIGIBLE_GAIN (SQRT_EPSILON / 16)

/* A step that gains less than this share changes no figure of the report. */
#define SMALL_GAIN (256 * NEGLIGIBLE_GAIN)

/* Steps that lower neither the residual nor the gain end the search. Far more of them are allowed
 * while the gain is too large to be rounding. */
#define MOST_STALLS 12
#define MOST_STALLS_AT_ROUNDING 3

typedef struct {
    nonlinear_problem p;
    trust_region t;
    size_t steps, most_steps;
    bending bent;         /* at the present point */
    bool has_shrunk_here; /* in any pass at that point */
    size_t stalls;        /* steps in a row that lowered neither the residual nor the gain */
} nonlinear_search;

/* The exponent that takes a size from the scale of the trial's residuals to that of the present. */
static int trial_exponent(const nonlinear_problem *p)
{
    return stored_exponent(p->at.scales[p->n]) - stored_exponent(p->trial.scales[p->n]);
}

static void accept_trial(nonlinear_search *s)
{
    for (size_t j = 0; j < s->p.n && s->p.o->differences; j++) {
        s->p.sizes[j] = size_at(&s->p, j, s->p.trial.x[j]);
    }
    const linear_model left = s->p.at;
    s->t.radius =
        clamped(scaled(s->t.radius, -trial_exponent(&s->p)), 1 / LARGEST_BOUND, LARGEST_BOUND);
    s->p.at = s->p.trial;
    s->p.trial = left;
    s->bent = s->p.o->differences ? shrink_bent_differences(&s->p) : (bending){false, false};
}

/* Moves to x, or to the nearest point within the bounds. False if the model is not finite there. */
static bool linearize_at(nonlinear_search *s, const real *x)
{
    nonlinear_problem *const p = &s->p;
    for (size_t j = 0; j < p->n; j++) {
        p->trial.x[j] = allowed_value(p, j, x[j]);
    }
    if (!linearize(p)) {
        return false;
    }
    accept_trial(s);
    return true;
}

/* The radius follows how well the model foretold the fall. */
static void adapt_radius(trust_region *t, real fall, real foretold)
{
    if (fall < foretold / 4) {
        t->radius = smaller(t->radius, t->length) * (fall < -foretold ? (real)0.25 : (real)0.5);
        t->radius = larger(t->radius, 1 / LARGEST_BOUND); /* the damping divides by it */
    } else if (t->lambda == 0 || 4 * fall > 3 * foretold) {
        t->radius = larger(t->radius, 2 * t->length);
    }
}

/* Tries one step, and takes it if the residual falls. A change of up to `hidden` in its square may
 * be rounding, and the linear model is then believed. */
static void try_step(nonlinear_search *s, real hidden)
{
    nonlinear_problem *const p = &s->p;
    find_step(p, &s->t);
    const real foretold = take_step(p, &s->t);
    if (foretold < -hidden) { /* what was cut from the step has spoiled it */
        adapt_radius(&s->t, foretold, foretold);
        return;
    }
    const bool is_defined = linearize(p);
    if (!is_defined) {
        keep_differences_clear_of_zero(p);
    }
    const real reached = is_defined ? smaller(scaled(p->trial.norm, trial_exponent(p)), 8) : 8;
    const real fall = (p->at.norm - reached) * (p->at.norm + reached);
    const bool is_believed = foretold <= hidden && fall >= -hidden;
    adapt_radius(&s->t, is_believed ? 1 : fall, is_believed ? 1 : foretold);
    s->stalls = fall > hidden ? 0 : s->stalls + (foretold <= hidden);
    if (is_defined && (is_believed || fall > 0)) {
        accept_trial(s);
        s->t.may_cross = s->t.asks_to_cross;
        s->has_shrunk_here = false;
    }
}

/* Whether the step changes no parameter by more than this share of itself. */
static bool is_step_within(const nonlinear_search *s, real share)
{
    const nonlinear_problem *const p = &s->p;
    bool is_short = s->t.length < LARGEST_NUMBER;
    for (size_t j = 0; j < p->n && is_short; j++) {
        is_short =
            REAL_ABS(scaled(s->t.step[j], unit_of_step(p, j))) <= share * REAL_ABS(p->at.x[j]);
    }
    return is_short;
}

/* Whether the full step, which cannot be taken, would not matter either: it is within a tenth of a
 * standard error, or changes only the last half of the digits of each parameter. */
static bool is_full_step_slight(const nonlinear_search *s, real gain)
{
    return 100 * squared(gain) * (real)s->p.m <= squared(s->p.at.norm) ||
           is_step_within(s, SQRT_EPSILON);
}

/* Near a minimum the gains fall by a steady ratio, or faster. If the next one would be negligible,
 * a short full step ends the search, and needs no pass over the rows to confirm it. */
static bool is_last_step(const nonlinear_search *s, real gain, real ratio)
{
    const real norm = s->p.at.norm;
    return s->t.lambda == 0 && gain <= SMALL_GAIN * norm &&
           ratio * gain <= NEGLIGIBLE_GAIN * norm && is_step_within(s, SMALL_GAIN);
}

/* The gain of the full step, and the sizes to judge it by. All are scaled like the residuals. */
typedef struct {
    real gain;
    real ratio;    /* to the least gain before it, and at most 1 */
    real terms;    /* their size */
    real rounding; /* the part of their rounding errors that a step could remove */
    real hidden;   /* the change in the squared residual that rounding may hide */
} outlook;

static outlook look_ahead(nonlinear_search *s, real *least_gain)
{
    const nonlinear_problem *const p = &s->p;
    outlook o;
    o.terms = size_of_terms(p);
    o.rounding = EPSILON * o.terms / REAL_SQRT(larger((real)p->m, 1));
    o.hidden = (2 * o.rounding + 4 * EPSILON * p->at.norm) * p->at.norm;
    o.gain = find_full_step(p, &s->t);
    const real true_gain = scaled(o.gain, -stored_exponent(p->at.scales[p->n]));
    o.ratio = true_gain < *least_gain ? true_gain / *least_gain : 1;
    s->stalls = o.ratio < (real)0.99 ? 0 : s->stalls;
    *least_gain = smaller(*least_gain, true_gain);
    return o;
}

/* Whether the search ends here, and if so, how. With only a few steps at each call, those that are
 * lost in rounding would never add up to a stall. So the last one is judged by its gain. */
static bool has_ended(const nonlinear_search *s, const outlook *o, orthofit_status *status)
{
    *status = ORTHOFIT_OK;
    if (o->gain <= larger(NEGLIGIBLE_GAIN * s->p.at.norm, o->rounding / 2)) {
        return true;
    }
    if (s->stalls > (squared(o->gain) <= o->hidden ? MOST_STALLS_AT_ROUNDING : MOST_STALLS)) {
        const bool is_slight = o->gain <= 4 * EPSILON * o->terms || is_full_step_slight(s, o->gain);
        *status = is_slight ? ORTHOFIT_OK : ORTHOFIT_NO_PROGRESS;
        return true;
    }
    return s->steps == s->most_steps && o->gain <= EPSILON * o->terms;
}

/* Whether the differences have a new size, and must be taken again. Those that have shrunk are not
 * widened before the next step, or they could go back and forth. An amplitude that starts at zero
 * hides the parameters behind it, so there too a step comes first if there is one. */
static bool is_resized(nonlinear_search *s, bool has_step)
{
    const nonlinear_problem *const p = &s->p;
    s->has_shrunk_here = s->has_shrunk_here || s->bent.has_shrunk;
    bool may_widen = p->o->differences && !s->has_shrunk_here;
    for (size_t j = 0; j < p->n && may_widen && has_step && s->steps == 0; j++) {
        may_widen = p->at.x[j] != 0;
    }
    return s->bent.has_shrunk || (may_widen && widen_lost_differences(p));
}

/* Its two passes count as steps. */
static bool passes_far_step(nonlinear_search *s, const real *step, int power)
{
    if (s->most_steps - s->steps < 2) {
        return false;
    }
    s->steps += 2;
    return take_far_step(&s->p, step, power) && is_foretold(&s->p);
}

/* For a search that has stalled. If only rounding hid the gain of the full step, takes it and
 * returns true. That is not so if the step itself is foretold. One multiple could agree by chance,
 * so its double must too; and they must be large, unless the gain is a share of the residual that
 * noise would have.
 *
 * The step waits in the scales of the trial, since differences would overwrite it. */
static bool confirm_full_step(nonlinear_search *s, real gain)
{
    nonlinear_problem *const p = &s->p;
    real *const step = p->trial.scales;
    const real of_noise = smaller(4 * (real)p->n / (real)p->m, (real)0.25);
    copy_times(contiguous(step, p->n), contiguous(s->t.step, p->n), 1);
    if (passes_far_step(s, step, 0)) {
        return false;
    }
    for (int power = squared(gain) < of_noise * squared(p->at.norm) ? 2 : 8; power <= 16;
         power += 2) {
        if (passes_far_step(s, step, power) && passes_far_step(s, step, power + 1)) {
            take_far_step(p, step, 0);
            p->at.x = p->trial.x;
            return true;
        }
    }
    return false;
}

/* Rough differences vouch for nothing, and a stall is a minimum only if rounding caused it. */
static orthofit_status conclude(nonlinear_search *s, orthofit_status status, real gain)
{
    const bool is_minimum =
        !s->bent.is_rough &&
        (status == ORTHOFIT_OK || (s->t.length < LARGEST_NUMBER && confirm_full_step(s, gain)));
    return is_minimum ? ORTHOFIT_OK : ORTHOFIT_NO_PROGRESS;
}

/* From a linearized start. Leaves the triangle of the full step in p.spare. */
static orthofit_status minimize_residuals(nonlinear_search *s)
{
    nonlinear_problem *const p = &s->p;
    for (real least_gain = LARGEST_NUMBER;; s->steps++) {
        const outlook o = look_ahead(s, &least_gain);
        orthofit_status status;
        const bool ends = has_ended(s, &o, &status);
        const bool needs_pass = is_resized(s, !ends);
        if (ends && !needs_pass) {
            return conclude(s, status, o.gain);
        }
        if (s->steps == s->most_steps) {
            return ORTHOFIT_STEP_LIMIT;
        }
        if (needs_pass) {
            if (!linearize_at(s, p->at.x)) {
                return ORTHOFIT_NO_PROGRESS;
            }
        } else if (!s->bent.is_rough && is_last_step(s, o.gain, o.ratio)) {
            take_step(p, &s->t);
            p->at.x = p->trial.x;
            s->steps++;
            return ORTHOFIT_OK;
        } else {
            try_step(s, o.hidden);
        }
    }
}

#endif
