/* Correcting a bounded solution that rounding may have decided.
 *
 * The triangle is exact for rows that are wrong by eps times their size. Where a heavy row cannot
 * be met, that error times its residual is a false slope, which can outweigh all the light rows.
 * So the slopes g = A'(b - A x) are computed again from the caller's own rows, in two words. The
 * correction d then minimizes |R d - c| within the bounds, where R'c = g (the corrected seminormal
 * equations; Bjorck, 1987). The large slopes all belong to variables that they press against a
 * bound. Those are fixed meanwhile, so c is small, and so are the errors of d. */
#ifndef ORTHOFIT_BOUNDED_CORRECTION_H
#define ORTHOFIT_BOUNDED_CORRECTION_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../triangle/packed.h"
#include "../triangle/solve.h"
#include "active_set.h"
#include "free_columns.h"
#include "orthofit.h"

/* An answer is corrected if rounding may have moved a variable by more than this share of its size,
 * and until the corrections are smaller. Measured on 60,000 of the fuzzer's frames in float: none
 * is wrong at 4 times this, and 14 are at 16 times. */
#define MOST_DOUBT (4 * SQRT_EPSILON)

/* What the rotations of a search multiply the error of a column by. The tests hold from 2 to 8. */
#define SEARCH_ERROR_GROWTH 4

/* The error in a slope is only estimated. Of those frames none is wrong at 1, and 1% at 1/2. */
#define HELD_SLOPE_MARGIN 2

/* Rounds that free a variable only by rounding could go on for ever. The tests hold from 2 on. */
#define CORRECTION_STEPS_PER_VARIABLE 8

/* A variable in the caller's order, while its place in the active set holds its correction. x has
 * two words, since the last bit of one would leave a residual in the heavy rows. */
typedef struct {
    twofold x, slope;
    real lower, upper;
} anchor;

/* What the error of a variable is measured against: its range, if it has one. The terms of the
 * problem are about as large as `size`. */
static real size_of_variable(const variable *v, real size)
{
    const bool has_range = v->lower > -LARGEST_NUMBER && v->upper < LARGEST_NUMBER;
    return larger(REAL_ABS(v->x), has_range ? smaller(v->upper - v->lower, size) : 0);
}

/* The scaled columns are all about as long as the first. */
INLINE real column_error(const active_set *s)
{
    return EPSILON * REAL_ABS(*s->r.at);
}

INLINE real error_after_search(const active_set *s)
{
    return SEARCH_ERROR_GROWTH * column_error(s);
}

/* A correction gains about the ratio of the pivots to their errors, so at 2 it halves the error.
 * Lighter rows are left to the row pivoting alone. */
static bool is_resolved(const active_set *s, size_t k)
{
    return REAL_ABS(*diagonal_of(s, k)) >= 2 * column_error(s);
}

static bool are_free_pivots_resolved(const active_set *s)
{
    for (size_t k = 0; k < s->free; k++) {
        if (!is_resolved(s, k)) {
            return false;
        }
    }
    return true;
}

/* Stands for the smallest singular value. With dependent columns only the free pivots are known,
 * and those miss what light rows would add. */
static real least_pivot(const active_set *s)
{
    const real *diagonal = s->r.at;
    real least = s->level > 0 && s->has_light_rows ? 0 : 1;
    for (size_t k = 0; k < (s->level > 0 ? s->free : s->n); diagonal += s->r.order - k++) {
        least = smaller(least, REAL_ABS(*diagonal));
    }
    return least;
}

/* Whether such a slope, or an error in one, could move a variable by more than MOST_DOUBT. */
INLINE bool could_move(const variable *v, real slope, real pivot, real size)
{
    const real harmless = MOST_DOUBT * squared(pivot);
    return slope > harmless * REAL_ABS(v->x) && slope > harmless * size_of_variable(v, size);
}

/* The error in the slope of held variable k, from that of a free one and that of the residual. The
 * free variables follow it by multiples, which are estimated from the pivots, and each brings its
 * error. Only the part of its column below them meets the error of the residual. */
static real held_slope_error(const active_set *s, size_t k, real of_slope, real of_residual)
{
    const real *diagonal = s->r.at;
    real multiples = 1;
    for (size_t i = 0; i < s->free; diagonal += s->r.order - i++) {
        multiples += REAL_ABS(diagonal[k - i] / *diagonal);
    }
    return HELD_SLOPE_MARGIN *
           (multiples * of_slope + of_residual * packed_column_norm(s->r, s->free, k));
}

/* Whether a held variable may have a slope to follow that matters, within errors of those sizes. */
static bool may_need_release(const active_set *s, const real *slopes, real of_slope,
                             real of_residual, real size)
{
    for (size_t k = s->free; k < s->n; k++) {
        const variable *const v = &s->v[k];
        const real error = held_slope_error(s, k, of_slope, of_residual);
        const real slope = REAL_ABS(slopes[k]);
        const real most = can_follow_slope(v, slopes[k]) ? error + slope : error - slope;
        if (most > 0 && could_move(v, most, least_pivot(s), size)) {
            return true;
        }
    }
    return false;
}

/* Whether rounding may have misplaced a free variable, or kept a held one from its release. A slope
 * is a column times the residual, and both have their errors. y holds the slopes, and z holds x. */
static bool is_in_doubt(const active_set *s, real residual_squares)
{
    const real size = largest_magnitude(contiguous(s->z, s->n + 1));
    if (size >= LARGEST_BOUND) {
        return false;
    }
    const real residual_error = column_error(s) * size;
    const real error = column_error(s) * (REAL_SQRT(residual_squares) + residual_error);
    const real *diagonal = s->r.at;
    for (size_t k = 0; k < s->free; diagonal += s->r.order - k++) {
        if (could_move(&s->v[k], error, *diagonal, size)) {
            return true;
        }
    }
    return may_need_release(s, s->y, error, residual_error, size);
}

/* Adds the slopes of row i. Rows that regularize are mostly zeros, which are skipped. */
static void add_slopes_of_row(const active_set *s, anchor *anchors, size_t i)
{
    twofold residual = {s->scales[s->n] * input_element(s->rows->b, i, 0), 0};
    for (size_t j = 0; j < s->n; j++) {
        const real element = s->y[j] = s->scales[j] * input_element(s->rows->a, i, j);
        if (element != 0) {
            residual.low -= element * anchors[j].x.low;
            subtract_product(&residual, element, anchors[j].x.high);
        }
    }
    for (size_t j = 0; j < s->n; j++) {
        if (s->y[j] != 0) {
            anchors[j].slope.low += s->y[j] * residual.low;
            subtract_product(&anchors[j].slope, -s->y[j], residual.high);
        }
    }
}

static void find_exact_slopes(const active_set *s, anchor *anchors)
{
    for (size_t j = 0; j < s->n; j++) {
        anchors[j].slope.high = anchors[j].slope.low = 0;
    }
    for (size_t i = 0; i < s->rows->a->rows; i++) {
        add_slopes_of_row(s, anchors, i);
    }
}

/* Solves R'z = g for the free variables. That leaves each held one with the slope that it has once
 * they are at their best. */
static void reduce_slopes(const active_set *s, const anchor *anchors)
{
    for (size_t k = 0; k < s->n; k++) {
        s->z[k] = anchors[place_of_variable(s, k)].slope.high;
    }
    forward_substitute(s->r, s->free, s->n, s->z);
}

/* Frees each held variable that can follow its slope in z, unless that is too slight to matter.
 * Returns how many. */
static size_t release_all(active_set *s, real size)
{
    const size_t before = s->free;
    const real pivot = least_pivot(s);
    for (size_t k = before; k < s->n; k++) {
        const variable *const v = &s->v[k];
        if (can_follow_slope(v, s->z[k]) && could_move(v, REAL_ABS(s->z[k]), pivot, size)) {
            move_variable(s, k, s->free);
            s->free += is_resolved(s, s->free) && may_be_free(s);
        }
    }
    return s->free - before;
}

/* Turns the active set into the problem of the correction, with c from z, whose largest element is
 * `length`. Returns whether c is too small to move any variable by MOST_DOUBT, or to hide the slope
 * of a held one. */
static bool pose_correction(const active_set *s, const anchor *anchors, real length, real size)
{
    bool is_small = !may_need_release(s, s->z, error_after_search(s) * length, 0, size);
    for (size_t k = 0; k < s->n; k++) {
        variable *const v = &s->v[k];
        const anchor *const a = &anchors[place_of_variable(s, k)];
        real *const diagonal = diagonal_of(s, k);
        const bool is_free = k < s->free;
        is_small = is_small && (!is_free || length <= MOST_DOUBT * REAL_ABS(*diagonal) *
                                                          size_of_variable(v, size));
        diagonal[s->n - k] = is_free ? s->z[k] : 0;
        v->lower = is_free ? smaller(keep_rounding(a->lower - a->x.high) - a->x.low, 0) : 0;
        v->upper = is_free ? larger(keep_rounding(a->upper - a->x.high) - a->x.low, 0) : 0;
        v->x = v->passed_over = 0;
    }
    return is_small;
}

/* Adds the correction to x, and returns the active set to the problem itself. A variable that has
 * come to a bound takes exactly that value. */
static void apply_correction(const active_set *s, anchor *anchors)
{
    for (size_t k = 0; k < s->n; k++) {
        variable *const v = &s->v[k];
        anchor *const a = &anchors[place_of_variable(s, k)];
        if (v->lower < v->upper && (v->x == v->lower || v->x == v->upper)) {
            a->x.high = v->x == v->lower ? a->lower : a->upper;
            a->x.low = 0;
        } else {
            subtract_product(&a->x, -1, v->x);
        }
        v->lower = a->lower;
        v->upper = a->upper;
        v->x = within_bounds(v, a->x.high);
    }
}

/* Whether a correction of this length would diverge or overflow. */
INLINE bool is_beyond_correction(const active_set *s, real length)
{
    return !are_free_pivots_resolved(s) || length > LARGEST_BOUND;
}

/* Whether it is below what two words can hold. */
INLINE bool is_spent(real length, real size)
{
    return length <= squared(EPSILON) * size;
}

/* After a round that freed and held no variable: whether the correction was small, or no shorter
 * than the last, so that rounding has the last word. */
INLINE bool has_settled(bool is_small, real length, real last_length)
{
    return is_small || length >= last_length;
}

/* Each round is a step. A pivot that is mostly error would make any correction look small, so it
 * leaves the answer in doubt. */
static orthofit_status correct_in_rounds(active_set *s, anchor *anchors, real size)
{
    real last_length = LARGEST_NUMBER;
    const size_t last_step = s->steps + CORRECTION_STEPS_PER_VARIABLE * (s->n + 2);
    while (s->steps < last_step) {
        if (s->steps >= s->most_steps) {
            return ORTHOFIT_STEP_LIMIT;
        }
        const size_t steps = ++s->steps;
        find_exact_slopes(s, anchors);
        reduce_slopes(s, anchors);
        const size_t released = release_all(s, size);
        reduce_slopes(s, anchors);
        const real length = largest_magnitude(contiguous(s->z, s->free));
        if (is_beyond_correction(s, length)) {
            break;
        }
        const bool is_small = pose_correction(s, anchors, length, size) || is_spent(length, size);
        real squares;
        const orthofit_status status = minimize_in_bounds(s, &squares);
        apply_correction(s, anchors);
        if (status != ORTHOFIT_OK) {
            return status;
        }
        const bool keeps_set = released == 0 && s->steps == steps;
        if (is_spent(length, size) || (keeps_set && has_settled(is_small, length, last_length))) {
            s->in_doubt = !is_small || least_pivot(s) < error_after_search(s);
            break;
        }
        last_length = keeps_set ? length : LARGEST_NUMBER;
    }
    return ORTHOFIT_OK;
}

/* Pivots can hide a smaller singular value, so corrections may diverge after all. The first answer
 * then stands. The answer is in doubt on entry, z holds x, and the scratch is 7 n. */
static orthofit_status correct_solution(active_set *s, real *scratch)
{
    const real size = largest_magnitude(contiguous(s->z, s->n + 1));
    real *const first = scratch;
    anchor *const anchors = (anchor *)(scratch + s->n);
    gather_x(s, first);
    for (const variable *v = s->v; v != s->v + s->n; v++) {
        anchors[(size_t)v->place] = (anchor){{v->x, 0}, {0, 0}, v->lower, v->upper};
    }
    const orthofit_status status = correct_in_rounds(s, anchors, size);
    gather_x(s, s->y);
    const real allowed =
        (1 + ERROR_OF_SQUARES / 2) * residual_norm_at(s, first) + error_after_search(s) * size;
    if (residual_norm_at(s, s->y) > allowed) {
        s->in_doubt = true;
        for (variable *v = s->v; v != s->v + s->n; v++) {
            v->x = first[(size_t)v->place];
        }
    }
    return status;
}

#endif
