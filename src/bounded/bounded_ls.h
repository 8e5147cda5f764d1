/* Least squares within bounds: scale and fold the rows, choose where to start, and deliver. */
#ifndef ORTHOFIT_BOUNDED_BOUNDED_LS_H
#define ORTHOFIT_BOUNDED_BOUNDED_LS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/solve.h"
#include "active_set.h"
#include "orthofit.h"

typedef API(bounded_options) bounded_options;
typedef API(bounded_report) bounded_report;

static const bounded_options default_bounded_options = {NULL, 0, NULL};

#define MINUS_INFINITY_BITS (INFINITY_BITS | ~MAGNITUDE_MASK)

typedef struct {
    const real *lower, *upper; /* the caller's, or null */
    const bounded_options *o;
    int unit_b, unit_x;
    active_set set;
} bounded_problem;

/* Infinity becomes the largest number, so that no arithmetic meets it. */
static real nearest_finite(real_bits bits)
{
    return from_bits(bits - ((bits & MAGNITUDE_MASK) == INFINITY_BITS));
}

static real_bits bound_bits(const real *bounds, size_t j, real_bits none)
{
    return bounds ? bits_of(bounds[j]) : none;
}

/* The bounds of variable j, in the caller's units. */
static void read_bounds(variable *v, const bounded_problem *p, size_t j)
{
    v->lower = nearest_finite(bound_bits(p->lower, j, MINUS_INFINITY_BITS));
    v->upper = nearest_finite(bound_bits(p->upper, j, INFINITY_BITS));
}

/* Every variable begins as near zero as it may be. */
static orthofit_status read_variables(const bounded_problem *p)
{
    for (size_t j = 0; j < p->set.n; j++) {
        variable *const v = &p->set.v[j];
        const real start = p->o->start ? p->o->start[j] : 0;
        read_bounds(v, p, j);
        if (!is_finite(start) || !is_finite(v->lower) || !is_finite(v->upper)) {
            return ORTHOFIT_NOT_FINITE;
        }
        if (v->lower > v->upper || bound_bits(p->lower, j, 0) == INFINITY_BITS ||
            bound_bits(p->upper, j, 0) == MINUS_INFINITY_BITS) {
            return ORTHOFIT_BAD_ARGUMENT;
        }
        p->set.z[j] = v->x = clamp(v, 0);
        v->start = clamp(v, start);
        v->place = (real)j;
        v->passed_over = 0;
    }
    return ORTHOFIT_OK;
}

/* The largest number stands for infinity, and stays. */
static void scale_bound(real *bound, real factor)
{
    if (magnitude_bits(*bound) != INFINITY_BITS - 1) {
        *bound = nearest_finite(bits_of(factor * *bound));
    }
}

/* The unit of b covers A times that point too, since bounds can keep x far from what b asks. */
static void scale_variables(bounded_problem *p, int unit_a, real_bits most_in_b)
{
    const active_set *const s = &p->set;
    const real_bits forced = largest_bits(contiguous(s->z, s->n));
    const int of_forced = scaling_unit(forced) + unit_a;
    const int of_b = scaling_unit(most_in_b);
    p->unit_b = forced != 0 && (of_forced > of_b || most_in_b == 0) ? of_forced : of_b;
    p->unit_x = p->unit_b - unit_a;
    for (int exponent = -p->unit_x; exponent != 0;) {
        const real factor = take_scaling_step(&exponent);
        for (variable *v = s->v; v != s->v + s->n; v++) {
            v->x *= factor;
            v->start *= factor;
            scale_bound(&v->lower, factor);
            scale_bound(&v->upper, factor);
        }
    }
}

/* z holds the scale of each column meanwhile. The heavy rows may come first or last. */
static void fold_bounded(bounded_problem *p, const linear_system *system, real_bits most_in_a,
                         bool keeps_norms, real *work)
{
    active_set *const s = &p->set;
    const matrix *const a = system->a;
    folding f;
    for (size_t j = 0; j < s->n; j++) {
        s->z[j] = scaling_factor(most_in_a);
    }
    s->z[s->n] = nearest_finite(bits_of(scaled(1, -p->unit_b))); /* beyond that, b is zero */
    f.r.order = s->n + 1;
    f.reduced = s->n;
    f.keeps_norms = keeps_norms;
    f.pivots_rows = a->rows > 0 && (is_row_lighter(a, 0, most_in_a, 9) ||
                                    is_row_lighter(a, a->rows - 1, most_in_a, 9));
    fold_system(&f, system, s->z, work, ORTHOFIT_BOUNDED_ROOM_(s->n));
    s->r = f.r;
    s->level = rounding_level(system->rows, s->n);
}

/* The squared norm of the scaled residual at x. */
static real residual_squares(const active_set *s)
{
    real squares = 0;
    solve_free(s, 0);
    for (size_t i = 0; i < s->r.order; i++) {
        squares += squared(row_times(diagonal_of(s, i), s->z + i, s->z + s->r.order));
    }
    return squares;
}

/* x and the start change places, unless the residual of the start could overflow. */
static void exchange_with_start(const active_set *s)
{
    for (variable *v = s->v; v != s->v + s->n; v++) {
        if (magnitude_bits(v->start) < bits_of(LARGEST_BOUND)) {
            const real kept = v->x;
            v->x = v->start;
            v->start = kept;
        }
    }
}

/* If the columns are independent, sets z to the solution without bounds. */
static bool solve_without_bounds(active_set *s)
{
    const real squares = substitute_with_bound(&s->r, s->n, s->n, s->z, s->y);
    const vector_view y = contiguous(s->y, s->n);
    if (bits_of(squares) == 0 || squares * dot(y, y) * squared(s->level) >= 1) {
        for (size_t k = 0; k < s->n; k++) {
            if (!is_independent(s, k)) {
                return false;
            }
        }
        solve_free(s, s->n);
    }
    s->level = 0;
    return true;
}

/* Starts from z, or from the caller's start, and frees the variables that are not at a bound. False
 * if z is within the bounds, and so the answer. */
static bool choose_start(const bounded_problem *p, active_set *s)
{
    bool is_clamped = false;
    for (size_t k = 0; k < s->n; k++) {
        s->v[k].x = clamp(&s->v[k], s->z[k]);
        is_clamped |= bits_of(s->v[k].x) != bits_of(s->z[k]);
    }
    s->free = s->n;
    for (size_t k = s->n; is_clamped && k-- > 0;) {
        variable *const v = &s->v[k];
        if (p->o->start && magnitude_bits(v->start) < bits_of(LARGEST_BOUND)) {
            v->x = v->start;
        }
        if (v->x == v->lower || v->x == v->upper) {
            move_variable(s, k, --s->free);
        }
    }
    return is_clamped;
}

/* At full rank the answer is unique, and any start leads to it. Otherwise the path decides it, so
 * every variable starts held, whatever the caller's start. That start may then be the better one if
 * the steps run out. */
static orthofit_status search(bounded_problem *p, size_t *steps)
{
    active_set *const s = &p->set;
    s->free = 0;
    if (solve_without_bounds(s) && !choose_start(p, s)) {
        return ORTHOFIT_OK;
    }
    const orthofit_status status =
        minimize_in_bounds(s, steps, p->o->most_steps > 0 ? p->o->most_steps : 30 * s->n + 30);
    if (status == ORTHOFIT_STEP_LIMIT) {
        const real reached = residual_squares(s);
        exchange_with_start(s);
        if (residual_squares(s) >= reached) {
            exchange_with_start(s);
        }
    }
    return status;
}

/* Sets y to x in the caller's order and units. False if it overflows. */
static bool unscale_variables(const bounded_problem *p)
{
    const active_set *const s = &p->set;
    for (size_t k = 0; k < s->n; k++) {
        s->y[(size_t)s->v[k].place] = s->v[k].x;
    }
    scale(contiguous(s->y, s->n), p->unit_x);
    return all_finite(contiguous(s->y, s->n));
}

/* Scaling may have rounded a bound, so x is clamped again. */
static void deliver_bounded(const bounded_problem *p, real *x, bounded_report *report)
{
    const active_set *const s = &p->set;
    for (size_t j = s->n; j-- > 0;) {
        variable bounds;
        read_bounds(&bounds, p, j);
        x[j] = clamp(&bounds, s->y[j]);
        const bool is_lower = x[j] == bounds.lower;
        const bool is_upper = x[j] == bounds.upper;
        if (report) {
            report->at_lower = 2 * report->at_lower + is_lower;
            report->at_upper = 2 * report->at_upper + is_upper;
        }
        if (p->o->active) {
            p->o->active[j] = (signed char)(is_lower ? -1 : is_upper);
        }
    }
}

static orthofit_status solve_bounded(bounded_problem *p, const linear_system *system, real *x,
                                     bounded_report *report, real *work)
{
    active_set *const s = &p->set;
    const size_t n = s->n = system->a->cols;
    const real_bits most_in_a = largest_input(system->a);
    const real_bits most_in_b = largest_input(system->b);
    size_t steps = 1;
    s->v = (variable *)take(&work, VARIABLE_SIZE * n);
    s->z = take(&work, n + 1);
    s->y = take(&work, n + 1);
    orthofit_status status =
        larger_bits(most_in_a, most_in_b) < INFINITY_BITS ? read_variables(p) : ORTHOFIT_NOT_FINITE;
    if (status != ORTHOFIT_OK) {
        return status;
    }
    scale_variables(p, scaling_unit(most_in_a), most_in_b);
    fold_bounded(p, system, most_in_a, report != NULL, work);
    status = search(p, &steps);
    if (status == ORTHOFIT_OVERFLOW || !unscale_variables(p)) {
        return ORTHOFIT_OVERFLOW;
    }
    if (report) {
        *report = (bounded_report){steps, scaled(REAL_SQRT(residual_squares(s)), p->unit_b), 0, 0};
    }
    deliver_bounded(p, x, report);
    return status;
}

#endif
