/* The search for a minimum, by steps within a trust region (More, 1978). It ends when it has
 * converged, or when it stalls, which is a minimum only if that can be confirmed.
 *
 * The gain is the part of the residual that the full step would remove. The cost is a sum of
 * squares, so its own rounding hides any gain below the root of eps. The gain that the triangle
 * gives has no such limit. So that decides the end, and judges the steps that the cost cannot. */
#ifndef ORTHOFIT_NONLINEAR_LEVENBERG_MARQUARDT_H
#define ORTHOFIT_NONLINEAR_LEVENBERG_MARQUARDT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "damped_step.h"
#include "differences.h"
#include "linearize.h"
#include "probe.h"
#include "problem.h"
#include "orthofit.h"

/* A gain below this share of the residual leaves every parameter far within its standard error. At
 * 4 times as much, two more of NIST's runs miss their digits. */
#define NEGLIGIBLE_GAIN (SQRT_EPSILON / 16)

/* A smaller gain changes no figure of the report. NIST's problems do alike from 64 to 1,024. */
#define SMALL_GAIN (256 * NEGLIGIBLE_GAIN)

/* A step makes progress if it lowers the cost beyond its rounding, or the gain to this share.
 * NIST's problems do alike from 0.9 to 0.999, and lose four runs at 0.5. */
#define PROGRESS ((real)0.99)

/* The steps in a row with none that make a stall. Each may double the radius, so 12 let one that
 * has collapsed grow 4,096 times. Where rounding hides even the full step, 3 do as well as 12 on
 * NIST's problems, and 1 loses two runs. */
#define MOST_STALLS 12
#define MOST_STALLS_AT_ROUNDING 3

/* The rounding errors within which a stall is at the minimum. The tests hold from 1 to 16. */
#define STALL_ROUNDINGS 4

/* On a plateau the full step dwarfs x, as the standard error does. Tests hold from 4 to 256. */
#define LONGEST_STEP_AT_A_MINIMUM 16

/* Far probes go from 2 to 1,024 standard errors. Where most residuals round to zero, those are far
 * smaller than the model's rounding. The tests fail with 2 probes, or with a growth of 2. */
#define FAR_PROBES 4
#define PROBE_GROWTH 8

typedef struct {
    nonlinear_problem p;
    trust_region t;
    real least_gain; /* in the caller's units */
} nonlinear_search;

static void accept_trial(nonlinear_search *s)
{
    const linear_model left = s->p.at;
    s->t.radius =
        clamped(scaled(s->t.radius, -trial_exponent(&s->p)), 1 / LARGEST_BOUND, LARGEST_BOUND);
    s->p.at = s->p.trial;
    s->p.trial = left;
    if (uses_differences(&s->p)) {
        review_differences(&s->p);
    }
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

/* More's rule, with his quarters: the radius follows how well the model foretold the fall. */
static void adapt_radius(trust_region *t, real fall, real foretold)
{
    if (fall < foretold / 4) {
        t->radius = smaller(t->radius, t->length) * (fall < -foretold ? (real)0.25 : (real)0.5);
        t->radius = larger(t->radius, 1 / LARGEST_BOUND); /* the damping divides by it */
    } else if (t->lambda == 0 || 4 * fall > 3 * foretold) {
        t->radius = larger(t->radius, 2 * t->length);
    }
}

/* Tries one step, and takes it if the cost falls. A change of up to `hidden` may be rounding, and
 * the linear model is then believed. */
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
    if (!is_defined && uses_differences(p)) {
        keep_differences_clear_of_zero(p);
    }
    const real fall = fall_to_trial(p, is_defined);
    const bool is_believed = foretold <= hidden && fall >= -hidden;
    adapt_radius(&s->t, is_believed ? 1 : fall, is_believed ? 1 : foretold);
    p->stalls = fall > hidden ? 0 : p->stalls + (foretold <= hidden);
    if (is_defined && (is_believed || fall > 0)) {
        s->t.may_cross = s->t.asks_to_cross;
        note_new_point(p);
        accept_trial(s);
    }
}

/* The gain, and the sizes to judge it by. All are scaled like the residuals. */
typedef struct {
    real gain;
    real ratio;    /* to the least gain before it, and at most 1 */
    real rounding; /* the norm of the residuals' rounding errors */
    real share;    /* of a norm, what falls along one direction: 1 / sqrt(m) */
    real hidden;   /* the change in the cost that rounding may hide */
} outlook;

static outlook look_ahead(nonlinear_search *s)
{
    nonlinear_problem *const p = &s->p;
    outlook o;
    o.rounding = EPSILON * size_of_terms(p, p->at.x);
    o.share = 1 / REAL_SQRT(larger((real)p->m, 1));
    /* The cost changes by 2 r'e for errors e. Each of two squared norms also rounds by 2 eps. */
    o.hidden = (2 * o.share * o.rounding + 4 * EPSILON * p->at.norm) * p->at.norm;
    o.gain = find_full_step(p, &s->t);
    const real true_gain = scaled(o.gain, -stored_exponent(p->at.scales[p->n]));
    o.ratio = true_gain < s->least_gain ? true_gain / s->least_gain : 1;
    p->stalls = o.ratio < PROGRESS ? 0 : p->stalls;
    s->least_gain = smaller(s->least_gain, true_gain);
    return o;
}

/* The gain may be rounding, of which half a last place falls along the step. At the step limit all
 * of the rounding counts: a caller who allows few steps at a time would never reach a stall. */
static bool has_converged(const nonlinear_problem *p, const outlook *o)
{
    const real rounding = p->steps < p->most_steps ? o->share * o->rounding / 2 : o->rounding;
    return o->gain <= larger(NEGLIGIBLE_GAIN * p->at.scatter, rounding);
}

/* Whether the full step moves no parameter by more than this multiple of itself. */
static bool is_step_within(const nonlinear_search *s, real multiple)
{
    bool is_within = s->t.length < LARGEST_NUMBER;
    for (size_t j = 0; j < s->p.n && is_within; j++) {
        const real move = scaled(s->t.step[j], unit_of_step(&s->p, j));
        is_within = REAL_ABS(move) <= multiple * REAL_ABS(s->p.at.x[j]);
    }
    return is_within;
}

/* Near a minimum the gains fall by a steady ratio, or faster. If the next would be negligible, and
 * the full step is short, it needs no pass over the rows to confirm it. */
static bool converges_with_step(const nonlinear_search *s, const outlook *o)
{
    return s->t.lambda == 0 && o->gain <= SMALL_GAIN * s->p.at.scatter &&
           o->ratio * o->gain <= NEGLIGIBLE_GAIN * s->p.at.scatter && is_step_within(s, SMALL_GAIN);
}

static bool has_stalled(const nonlinear_problem *p, const outlook *o)
{
    return p->stalls > (squared(o->gain) <= o->hidden ? MOST_STALLS_AT_ROUNDING : MOST_STALLS);
}

/* With no pass over the rows to confirm it. */
static void take_last_step(nonlinear_problem *p, trust_region *t)
{
    find_full_step(p, t);
    take_step(p, t);
    p->at.x = p->trial.x;
}

/* A stall is a minimum if one lies within a quarter of a standard error, or a few rounding errors.
 * The derivatives may say so, but not on a plateau. Else a near probe finds a kink. A far one is
 * clear of rounding inside the model: if it passes, only that can have hidden the gain. */
static orthofit_status judge_stall(nonlinear_search *s, const outlook *o)
{
    nonlinear_problem *const p = &s->p;
    real h = larger(o->share * p->at.scatter / 4, STALL_ROUNDINGS * o->rounding);
    const bool is_near = o->gain <= h && is_step_within(s, LONGEST_STEP_AT_A_MINIMUM);
    orthofit_status status = is_near ? ORTHOFIT_OK : probe_around(p, &s->t, h, AS_AT_A_KINK);
    for (int far = 0; far < FAR_PROBES && status != ORTHOFIT_OK; far++) {
        h *= PROBE_GROWTH;
        const orthofit_status found = probe_around(p, &s->t, h, AS_FORETOLD);
        if (found == ORTHOFIT_OK) {
            take_last_step(p, &s->t);
        }
        status = found == ORTHOFIT_OK || found == ORTHOFIT_STEP_LIMIT ? found : status;
    }
    return status;
}

/* From a linearized start. */
static orthofit_status minimize_residuals(nonlinear_search *s)
{
    nonlinear_problem *const p = &s->p;
    for (;; p->steps++) {
        const outlook o = look_ahead(s);
        const bool ends = has_converged(p, &o) || has_stalled(p, &o);
        const bool needs_pass = uses_differences(p) && resize_differences(p, ends);
        if (ends && !needs_pass) {
            return has_converged(p, &o) ? ORTHOFIT_OK : judge_stall(s, &o);
        }
        if (p->steps == p->most_steps) {
            return ORTHOFIT_STEP_LIMIT;
        }
        if (needs_pass) {
            if (!linearize_at(s, p->at.x)) {
                return ORTHOFIT_NO_PROGRESS;
            }
        } else if (converges_with_step(s, &o)) {
            take_last_step(p, &s->t);
            p->steps++;
            return ORTHOFIT_OK;
        } else {
            try_step(s, o.hidden);
        }
    }
}

#endif
