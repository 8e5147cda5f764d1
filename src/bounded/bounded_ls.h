/* Least squares within bounds: scale and fold the rows, choose where to start, and deliver. */
#ifndef ORTHOFIT_BOUNDED_BOUNDED_LS_H
#define ORTHOFIT_BOUNDED_BOUNDED_LS_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/bounds.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/rank_bound.h"
#include "active_set.h"
#include "correction.h"
#include "free_columns.h"
#include "orthofit.h"

typedef API(bounded_options) bounded_options;
typedef API(bounded_report) bounded_report;

static const bounded_options default_bounded_options = {NULL, 0, NULL};

/* The tests hold with half of this. Of 4 million of the fuzzer's frames, none took a third. */
#define DEFAULT_STEPS_PER_COLUMN 30

typedef struct {
    const real *lower, *upper; /* the caller's, or null */
    const bounded_options *o;
    int unit_b;
    active_set set;
} bounded_problem;

/* The bounds of variable j, in the caller's units. */
INLINE void read_bounds(variable *v, const bounded_problem *p, size_t j)
{
    v->lower = lower_bound_of(p->lower, j);
    v->upper = upper_bound_of(p->upper, j);
}

/* Every variable begins as near zero as it may be. That can be far from what b asks, so the unit of
 * b grows to cover its term. */
static orthofit_status read_variables(bounded_problem *p)
{
    const active_set *const s = &p->set;
    for (size_t j = 0; j < s->n; j++) {
        variable *const v = &s->v[j];
        const orthofit_status status = check_bounds(p->lower, p->upper, j);
        if (status != ORTHOFIT_OK) {
            return status;
        }
        if (p->o->start && !is_finite(p->o->start[j])) {
            return ORTHOFIT_NOT_FINITE;
        }
        read_bounds(v, p, j);
        v->x = within_bounds(v, 0);
        v->place = (real)j;
        v->passed_over = 0;
        if (v->x != 0) {
            p->unit_b = max_int(p->unit_b, scaling_unit(v->x) + unit_of_scale(s->scales[j]));
        }
    }
    return ORTHOFIT_OK;
}

/* The caller's variable j is the scaled one times 2^this. */
INLINE int unit_of_variable(const bounded_problem *p, size_t j)
{
    return p->unit_b - unit_of_scale(p->set.scales[j]);
}

/* The largest number stands for infinity, and stays. */
INLINE real scale_bound(real bound, real factor)
{
    return REAL_ABS(bound) < LARGEST_NUMBER ? nearest_finite(factor * bound) : bound;
}

static void scale_variables(const bounded_problem *p)
{
    const active_set *const s = &p->set;
    for (size_t j = 0; j < s->n; j++) {
        variable *const v = &s->v[j];
        for (int exponent = -unit_of_variable(p, j); exponent != 0;) {
            const real factor = take_scaling_step(&exponent);
            v->x *= factor;
            v->lower = scale_bound(v->lower, factor);
            v->upper = scale_bound(v->upper, factor);
        }
    }
    s->scales[s->n] = nearest_finite(scaled(1, -p->unit_b)); /* beyond that, b is zero */
}

/* Every column gets its own scale, so their units do not matter. */
static orthofit_status scale_bounded(bounded_problem *p)
{
    const real most_in_b = largest_input(p->set.rows->b);
    if (!is_finite(most_in_b) || !choose_column_scales(p->set.rows->a, p->set.scales)) {
        return ORTHOFIT_NOT_FINITE;
    }
    p->unit_b = most_in_b > 0 ? scaling_unit(most_in_b) : -2 * EXPONENT_BIAS;
    const orthofit_status status = read_variables(p);
    p->unit_b = p->unit_b > -2 * EXPONENT_BIAS ? p->unit_b : 0;
    if (status == ORTHOFIT_OK) {
        scale_variables(p);
    }
    return status;
}

/* A row of zeros is not one: it has nothing that could be drowned. */
static bool has_light_row(const matrix *a, const real *scales)
{
    for (size_t i = a->cols > 0 ? a->rows : 0; i-- > 0;) { /* they usually come last */
        if (is_light_row(a, i, scales) && largest_magnitude(input_row(a, i)) > 0) {
            return true;
        }
    }
    return false;
}

/* Returns the tile, which is then free. */
static real *fold_bounded(active_set *s, real *work)
{
    folding f;
    s->has_light_rows = has_light_row(s->rows->a, s->scales);
    f.r.order = s->n + 1;
    f.reduced = s->n;
    f.keeps_norms = true;
    f.pivots_rows = s->has_light_rows;
    fold_system(&f, s->rows, s->scales, work, ORTHOFIT_BOUNDED_ROOM_(s->n));
    s->r = f.r;
    s->level = rounding_level(s->rows->rows, s->n);
    return f.tile.at;
}

/* If the columns are independent, sets z to the solution without bounds. */
static bool solve_without_bounds(active_set *s)
{
    const real squares = substitute_with_bound(&s->r, s->n, s->n, s->z, s->y);
    if (squares == 0 || squares * add_products(0, s->y, s->y, s->n) * squared(s->level) >= 1) {
        for (size_t k = 0; k < s->n; k++) {
            if (!is_independent(s, k)) {
                return false;
            }
        }
        solve_free(s, s->n);
    }
    s->z[s->n] = -1;
    s->level = 0;
    return true;
}

/* Sets *x to the scaled start of a variable. It is left alone if there is no start, or if the
 * residual of that could overflow. */
static void read_start(const bounded_problem *p, const variable *v, real *x)
{
    const size_t j = (size_t)v->place;
    if (p->o->start) {
        const real start = within_bounds(v, scaled(p->o->start[j], -unit_of_variable(p, j)));
        *x = REAL_ABS(start) < LARGEST_BOUND ? start : *x;
    }
}

/* Starts from z, or from the caller's start, and frees the variables that are not at a bound. False
 * if z is within the bounds, and so the answer. */
static bool choose_start(const bounded_problem *p, active_set *s)
{
    bool is_clamped = false;
    for (size_t k = 0; k < s->n; k++) {
        s->v[k].x = within_bounds(&s->v[k], s->z[k]);
        is_clamped |= s->v[k].x != s->z[k];
    }
    s->free = s->n;
    for (size_t k = s->n; is_clamped && k-- > 0;) {
        variable *const v = &s->v[k];
        read_start(p, v, &v->x);
        if (v->x == v->lower || v->x == v->upper) {
            move_variable(s, k, --s->free);
        }
    }
    return is_clamped;
}

/* At full rank the answer is unique, and any start leads to it. Otherwise the path decides it, so
 * every variable starts held, whatever the caller's start. */
static orthofit_status search(bounded_problem *p, real *scratch)
{
    active_set *const s = &p->set;
    real squares = squared(*diagonal_of(s, s->n));
    orthofit_status status = ORTHOFIT_OK;
    s->free = 0;
    if (!solve_without_bounds(s) || choose_start(p, s)) {
        status = minimize_in_bounds(s, &squares);
    }
    s->in_doubt = status != ORTHOFIT_OK || is_in_doubt(s, squares);
    return status == ORTHOFIT_OK && s->in_doubt ? correct_solution(s, scratch) : status;
}

/* Returns the scaled answer in the caller's order. If the steps ran out, the start may be better.
 */
static real *choose_answer(const bounded_problem *p, orthofit_status status)
{
    const active_set *const s = &p->set;
    gather_x(s, s->y);
    if (status != ORTHOFIT_STEP_LIMIT) {
        return s->y;
    }
    for (size_t k = 0; k < s->n; k++) {
        real *const start = &s->z[place_of_variable(s, k)];
        *start = s->v[k].x;
        read_start(p, &s->v[k], start);
    }
    return residual_norm_at(s, s->z) < residual_norm_at(s, s->y) ? s->z : s->y;
}

/* False if it overflows. */
static bool unscale_answer(const bounded_problem *p, real *answer)
{
    for (size_t j = 0; j < p->set.n; j++) {
        answer[j] = scaled(answer[j], unit_of_variable(p, j));
        if (!is_finite(answer[j])) {
            return false;
        }
    }
    return true;
}

/* Scaling may have rounded a bound, so x is clamped again. */
static void deliver_bounded(const bounded_problem *p, const real *answer, real *x,
                            bounded_report *report)
{
    for (size_t j = p->set.n; j-- > 0;) {
        variable bounds;
        read_bounds(&bounds, p, j);
        x[j] = within_bounds(&bounds, answer[j]);
        if (report) {
            report->at_lower = 2 * report->at_lower + (x[j] == bounds.lower);
            report->at_upper = 2 * report->at_upper + (x[j] == bounds.upper);
        }
        if (p->o->active) {
            p->o->active[j] = (signed char)(x[j] == bounds.lower ? -1 : x[j] == bounds.upper);
        }
    }
}

static orthofit_status solve_bounded(bounded_problem *p, const linear_system *rows, real *x,
                                     bounded_report *report, real *work)
{
    active_set *const s = &p->set;
    const size_t n = s->n = rows->a->cols;
    s->rows = rows;
    s->steps = 1;
    s->most_steps = p->o->most_steps > 0 ? p->o->most_steps : DEFAULT_STEPS_PER_COLUMN * (n + 1);
    s->v = (variable *)take(&work, sizeof(variable) / sizeof(real) * n);
    s->scales = take(&work, n + 1);
    s->z = take(&work, n + 1);
    s->y = take(&work, n);
    orthofit_status status = scale_bounded(p);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    status = search(p, fold_bounded(s, work));
    if (status == ORTHOFIT_OVERFLOW) {
        return status;
    }
    real *const answer = choose_answer(p, status);
    const real residual_norm = report ? scaled(residual_norm_at(s, answer), p->unit_b) : 0;
    if (!unscale_answer(p, answer)) {
        return ORTHOFIT_OVERFLOW;
    }
    if (report) {
        *report = (bounded_report){s->steps, residual_norm, 0, 0, s->in_doubt};
    }
    deliver_bounded(p, answer, x, report);
    return status;
}

#endif
