/* The active-set method for least squares within bounds (Lawson and Hanson, 1974; Stark and Parker,
 * 1995). x stays within its bounds, and no step makes the residual longer. */
#ifndef ORTHOFIT_BOUNDED_ACTIVE_SET_H
#define ORTHOFIT_BOUNDED_ACTIVE_SET_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "free_columns.h"
#include "orthofit.h"

/* A multiple beyond this shows that the free columns are nearly dependent. The tests hold with any
 * from 1 to 64. */
#define LARGE_MULTIPLE 4

/* These end searches that rounding would keep going: the steps within which variables may be
 * exchanged, and the tries with no gain. The tests hold with either from 1 to 16. */
#define EXCHANGING_STEPS_PER_VARIABLE 8
#define IDLE_TRIES_PER_VARIABLE 4

/* The relative error of a squared residual. The tests hold from 2 eps to 128. */
#define ERROR_OF_SQUARES (8 * EPSILON)

/* Moves the free variables towards z until one meets a bound, and holds it there. Returns true if
 * one did. */
static bool step_towards_z(active_set *s)
{
    real share = 1;
    size_t blocking = s->free;
    for (size_t k = 0; k < s->free; k++) {
        const variable *const v = &s->v[k];
        const real reached = within_bounds(v, s->z[k]);
        if (reached != s->z[k] && (reached - v->x) / (s->z[k] - v->x) <= share) {
            share = (reached - v->x) / (s->z[k] - v->x);
            blocking = k;
        }
    }
    const bool is_blocked = blocking < s->free;
    for (size_t k = 0; k < s->free; k++) {
        variable *const v = &s->v[k];
        v->x = !is_blocked
                   ? s->z[k]
                   : within_bounds(v, k == blocking ? s->z[k] : v->x + share * (s->z[k] - v->x));
    }
    if (is_blocked) {
        move_variable(s, blocking, --s->free);
    }
    return is_blocked;
}

/* Sets y[k], for each held variable, to the slope at which the residual falls as it grows. Only the
 * rows below the free variables count, so a heavy row that is met cannot drown a light one that is
 * not. z must equal x. Returns the squared norm of the residual. */
static real find_slopes(const active_set *s)
{
    const real *diagonal = diagonal_of(s, s->free);
    real squares = 0;
    fill_zero(contiguous(s->y + s->free, s->n - s->free));
    for (size_t i = s->free; i <= s->n; diagonal += s->r.order - i++) {
        const real excess = add_products(0, diagonal, s->z + i, s->r.order - i);
        subtract_array(s->y + i, diagonal, s->n - i, excess);
        squares += squared(excess);
    }
    return squares;
}

INLINE bool can_follow_slope(const variable *v, real slope)
{
    return slope != 0 && v->x != (slope > 0 ? v->upper : v->lower);
}

/* The held variable with the steepest slope that it can follow, or n if there is none. */
static size_t choose_release(const active_set *s)
{
    size_t best = s->n;
    real steepest = 0;
    for (size_t k = s->free; k < s->n; k++) {
        const variable *const v = &s->v[k];
        if (can_follow_slope(v, s->y[k]) && REAL_ABS(s->y[k]) > steepest && v->passed_over == 0) {
            steepest = REAL_ABS(s->y[k]);
            best = k;
        }
    }
    return best;
}

/* The first held column depends on the free ones, by the multiples in y. If one of those is large,
 * the free columns are nearly dependent themselves, and the held one can still have a slope. It is
 * then the better one to have free, so the variable of the largest multiple makes way for it, and
 * is held where it stands. False if no multiple is large. */
static bool hold_weak_partner(active_set *s)
{
    real most = LARGE_MULTIPLE;
    size_t weak = s->free;
    for (size_t j = 0; j < s->free; j++) {
        if (REAL_ABS(s->y[j]) > most) {
            most = REAL_ABS(s->y[j]);
            weak = j;
        }
    }
    if (weak == s->free) {
        return false;
    }
    s->v[weak].passed_over = 1;
    move_variable(s, weak, s->free--);
    return true;
}

/* Whether the first held variable may be freed, if need be in exchange for others. A pivot near the
 * rounding level of A leaves no slope, and is not worth an exchange. Variables that keep changing
 * places would only creep along a valley. */
static bool make_room(active_set *s)
{
    while (!may_be_free(s)) {
        if (REAL_ABS(*diagonal_of(s, s->free)) <= LARGE_MULTIPLE * s->level ||
            s->steps > EXCHANGING_STEPS_PER_VARIABLE * s->n || !hold_weak_partner(s)) {
            return false;
        }
    }
    return true;
}

/* Frees variable k, and returns true. If its column depends on the free ones, or rounding would
 * send it the wrong way, it stays held, and is passed over until another is freed. Sets z either
 * way. */
static bool release(active_set *s, size_t k)
{
    const real direction = s->y[k] > 0 ? 1 : -1;
    move_variable(s, k, s->free);
    if (make_room(s)) {
        const size_t last = s->free;
        solve_free(s, last + 1);
        if (direction * (s->z[last] - s->v[last].x) > 0) {
            for (size_t j = s->free++; j < s->n; j++) {
                s->v[j].passed_over = 0;
            }
            return true;
        }
    }
    s->v[s->free].passed_over = 1;
    solve_free(s, 0);
    return false;
}

/* Whether a squared residual is below the least so far, by more than its own error and than the
 * last bit of b, which is near 1. */
INLINE bool is_gain(real squares, real least)
{
    return squares + squared(EPSILON) < (1 - ERROR_OF_SQUARES) * least;
}

/* Takes steps from a feasible x. On success it leaves the slopes in y, and sets the squared norm of
 * the residual.
 *
 * In exact arithmetic each release lowers the residual, so no set of free variables returns. At a
 * degenerate corner, rounding could go on releasing and holding for ever. A gain that is too small
 * to show can still matter to rows of low weight, so the search keeps trying for a while. */
static orthofit_status minimize_in_bounds(active_set *s, real *squares)
{
    real least = LARGEST_NUMBER;
    size_t tries = 0;
    bool has_target = true;
    solve_free(s, s->free);
    for (; all_finite(contiguous(s->z, s->free)); s->steps++) {
        const bool is_blocked = has_target && step_towards_z(s);
        size_t k = 0;
        if (!is_blocked) {
            *squares = find_slopes(s);
            k = choose_release(s);
            tries = is_gain(*squares, least) ? 0 : tries + 1;
            least = smaller(least, *squares);
            if (k == s->n || tries > IDLE_TRIES_PER_VARIABLE * s->n) {
                return ORTHOFIT_OK;
            }
        }
        if (s->steps >= s->most_steps) {
            return ORTHOFIT_STEP_LIMIT;
        }
        if (is_blocked) {
            solve_free(s, s->free);
        } else {
            has_target = release(s, k);
        }
    }
    return ORTHOFIT_OVERFLOW;
}

#endif
