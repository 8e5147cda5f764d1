/* The active-set method for least squares within bounds (Lawson and Hanson, 1974; Stark and Parker,
 * 1995), on the triangle [R c] of the rows.
 *
 * The columns of the free variables come first, and those of the held ones after them. So the best
 * values of the free ones are one back substitution, and the rows below them give the gradient. x
 * stays within its bounds, and no step makes the residual longer. */
#ifndef ORTHOFIT_BOUNDED_ACTIVE_SET_H
#define ORTHOFIT_BOUNDED_ACTIVE_SET_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../triangle/column_swap.h"
#include "../triangle/packed.h"
#include "orthofit.h"

/* Everything about one variable, which moves with its column. */
typedef struct {
    real x, lower, upper, start;
    real place;       /* in the caller's x */
    real passed_over; /* nonzero if releasing it has just proved useless */
} variable;

#define VARIABLE_SIZE (sizeof(variable) / sizeof(real))

typedef struct {
    triangle r; /* of order n + 1 */
    size_t n, free;
    variable *v; /* [n] */
    real *z;     /* [n + 1] where x is heading, and then -1 */
    real *y;     /* [n + 1] scratch */
    real level;  /* the rounding level, where columns may be dependent; or else 0 */
} active_set;

static real *diagonal_of(const active_set *s, size_t i)
{
    return packed_row(s->r, i).at;
}

static real clamp(const variable *v, real x)
{
    return x < v->lower ? v->lower : x > v->upper ? v->upper : x;
}

/* Moves a variable, and those between move up to make room. */
static void move_variable(const active_set *s, size_t from, size_t to)
{
    const variable moved = s->v[from];
    while (from != to) {
        const size_t next = from < to ? from + 1 : from - 1;
        swap_neighbours(s->r, min_size(from, next));
        s->v[from] = s->v[next];
        from = next;
    }
    s->v[to] = moved;
}

/* The rest of a row, from `element` on, times z up to `end`. At least one term. */
static real row_times(const real *element, const real *z, const real *end)
{
    real sum = 0;
    do {
        sum += *element++ * *z++;
    } while (z != end);
    return sum;
}

/* Sets the first `count` elements of z, so that those rows of [R c] z are zero. */
static void substitute(const active_set *s, real *z, size_t count)
{
    const real *diagonal = diagonal_of(s, count);
    while (count-- > 0) {
        diagonal -= s->r.order - count;
        z[count] = -row_times(diagonal + 1, z + count + 1, z + s->r.order) / *diagonal;
    }
}

/* Sets z to x, but with the first `count` variables at their best. */
static void solve_free(const active_set *s, size_t count)
{
    for (size_t k = count; k < s->n; k++) {
        s->z[k] = s->v[k].x;
    }
    s->z[s->n] = -1;
    substitute(s, s->z, count);
}

/* Whether column k stands clear of those before it: by more than the rounding errors of the
 * multiples of them that come nearest to it. */
static bool is_independent(const active_set *s, size_t k)
{
    real squares = 0;
    fill_zero(contiguous(s->y, s->r.order));
    s->y[k] = 1;
    substitute(s, s->y, k);
    const real *at = s->r.at;
    for (size_t i = 0; i < k; at += s->r.order - ++i) {
        for (size_t j = i; j <= k; j++) {
            squares += squared(at[j] * s->y[j]);
        }
    }
    return squared(at[k]) > squared(s->level) * squares + TINY_SQUARE;
}

/* Moves the free variables towards z until one meets a bound, and holds it there. Returns true if
 * one did. */
static bool step_towards_z(active_set *s)
{
    real share = 1;
    size_t blocking = s->free;
    for (size_t k = 0; k < s->free; k++) {
        const variable *const v = &s->v[k];
        const real reached = clamp(v, s->z[k]);
        if (reached != s->z[k] && (reached - v->x) / (s->z[k] - v->x) <= share) {
            share = (reached - v->x) / (s->z[k] - v->x);
            blocking = k;
        }
    }
    for (size_t k = 0; k < s->free; k++) {
        variable *const v = &s->v[k];
        const real move = share * (s->z[k] - v->x);
        v->x = blocking == s->free ? s->z[k] : clamp(v, k == blocking ? s->z[k] : v->x + move);
    }
    if (blocking == s->free) {
        return false;
    }
    move_variable(s, blocking, --s->free);
    return true;
}

/* The held variable along which the residual falls fastest, or n if there is none. Leaves each
 * slope in y. Only the rows below the free variables count, so a heavy row that is met cannot drown
 * a light one that is not. z must equal x. */
static size_t choose_release(const active_set *s)
{
    real *const slope = s->y;
    size_t best = s->n;
    real_bits steepest = 0;
    fill_zero(contiguous(slope, s->n));
    real *diagonal = diagonal_of(s, s->free);
    for (size_t i = s->free; i < s->n; diagonal += s->r.order - i++) {
        const variable *const v = &s->v[i];
        subtract_multiple(contiguous(slope + i, s->n - i), contiguous(diagonal, s->n - i),
                          row_times(diagonal, s->z + i, s->z + s->r.order));
        if (magnitude_bits(slope[i]) > steepest && bits_of(v->passed_over) == 0 &&
            v->x != (slope[i] > 0 ? v->upper : v->lower)) {
            steepest = magnitude_bits(slope[i]);
            best = i;
        }
    }
    return best;
}

/* The first held column depends on the free ones, by the multiples in y. If one of those is large,
 * the free columns are nearly dependent themselves, and the held one can still have a slope. It
 * then makes a better partner for the others, so the variable of the largest multiple is held where
 * it stands. False if there is none. */
static bool hold_weak_partner(active_set *s)
{
    real_bits most = bits_of(4);
    size_t weak = s->free;
    for (size_t j = 0; j < s->free; j++) {
        if (magnitude_bits(s->y[j]) > most) {
            most = magnitude_bits(s->y[j]);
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

/* Frees variable k, unless its column depends on the free ones, or rounding has turned its
 * direction. It is then passed over until another is freed. A pivot at the rounding level of A
 * leaves no slope, so it needs no exchange. Sets z either way. Returns how much of the residual the
 * variable can remove, or 0 if it stays held. */
static real release(active_set *s, size_t k)
{
    const real direction = s->y[k] > 0 ? 1 : -1;
    bool is_clear;
    real pivot;
    move_variable(s, k, s->free);
    do {
        pivot = REAL_ABS(*diagonal_of(s, s->free));
        is_clear = bits_of(s->level) == 0 || is_independent(s, s->free);
    } while (!is_clear && pivot > 4 * s->level && hold_weak_partner(s));
    const size_t last = s->free;
    variable *v = &s->v[last];
    if (is_clear) {
        solve_free(s, last + 1);
        const real gain = direction * (s->z[last] - v->x) * pivot;
        if (gain > 0) {
            for (s->free++; v != s->v + s->n; v++) {
                v->passed_over = 0;
            }
            return gain;
        }
    }
    v->passed_over = 1;
    solve_free(s, 0);
    return 0;
}

/* Takes steps from a feasible x, while *steps is below `most`.
 *
 * In exact arithmetic each release lowers the residual, so no set of free variables returns. At a
 * degenerate corner rounding could go on releasing and holding for ever. So the search also ends
 * after 4 n tries in a row that gain no more than the rounding errors of the residual. The steepest
 * slope is then a rounding error too. The tries serve rows that are lighter still. */
static orthofit_status minimize_in_bounds(active_set *s, size_t *steps, size_t most)
{
    size_t stalls = 0;
    bool is_heading = true; /* for z */
    for (bool is_blocked = true;; ++*steps) {
        if (is_blocked) {
            solve_free(s, s->free);
        }
        const real_bits size = largest_bits(contiguous(s->z, s->n + 1));
        if (size >= INFINITY_BITS) {
            return ORTHOFIT_OVERFLOW;
        }
        is_blocked = is_heading && step_towards_z(s);
        const size_t k = is_blocked ? 0 : choose_release(s);
        if (k == s->n || stalls > 4 * s->n) {
            return ORTHOFIT_OK;
        }
        if (*steps >= most) {
            return ORTHOFIT_STEP_LIMIT;
        }
        if (!is_blocked) {
            const real_bits gain = bits_of(release(s, k));
            is_heading = gain != 0;
            stalls = gain > bits_of(32 * EPSILON * from_bits(size)) ? 0 : stalls + 1;
        }
    }
}

#endif
