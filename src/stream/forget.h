/* Forgetting, and what it leaves to be done when the next rows come. */
#ifndef ORTHOFIT_STREAM_FORGET_H
#define ORTHOFIT_STREAM_FORGET_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/scaled.h"
#include "state.h"

/* Equations that have faded to this are dropped, before underflow could take some of their terms
 * and leave a false equation. The rank then falls. */
#define FADED_AWAY (EPSILON * EPSILON)

/* For when weight_ times the factor would be too small: its powers of four go to faded_ instead. A
 * factor of 0 leaves nothing. */
OUTLINE void forget_much(stream *s, real factor)
{
    if (factor == 0) {
        start_stream(s, s->n, s->nrhs, s->memory_);
        return;
    }
    int exponent;
    const real weight = s->weight_ * mantissa(factor, &exponent);
    const int halvings = (-1 - exponent - stored_exponent(weight)) / 2;
    s->weight_ = weight * power_of_two(exponent + 2 * halvings);
    s->faded_ = s->faded_ < MOST_FADED - halvings ? s->faded_ + halvings : MOST_FADED;
}

static void forget_rows(stream *s, real factor)
{
    const real weight = s->weight_ * factor;
    s->rows_[0] *= factor;
    s->rows_[1] *= factor;
    if (RARELY(weight < LEAST_WEIGHT)) {
        forget_much(s, factor);
    } else {
        s->weight_ = weight;
    }
}

/* Whether a row of R has an element that has faded away, and is more than its rounding error. */
static bool is_faded_equation(vector_view r)
{
    const real rounding = EPSILON * largest_magnitude(r);
    for (size_t k = 0; k < r.len; k++) {
        if (REAL_ABS(r.at[k]) < FADED_AWAY && REAL_ABS(r.at[k]) > rounding) {
            return true;
        }
    }
    return false;
}

/* Such an element takes its whole row with it. Light rows may come later, beside which what was
 * dropped is not small, so it counts as an error. */
static void drop_faded_equations(const scaled_triangle *t)
{
    for (size_t i = 0; i < t->errors.n; i++) {
        const vector_view r = packed_row(t->r, i);
        const bool is_faded = is_faded_equation(r);
        for (size_t k = 0; k < r.len; k++) {
            if (is_faded || REAL_ABS(r.at[k]) < FADED_AWAY) {
                if (t->errors.sums) {
                    raise_error_size(&t->errors, i, i + k, r.at[k] / EPSILON);
                }
                r.at[k] = r.at[k + t->low] = 0;
            }
        }
    }
}

/* Applies the power of two that forgetting has held back, and returns it. */
static real apply_fading(stream *s)
{
    const scaled_triangle t = rows_of(s);
    const int exponent = s->faded_ < EXPONENT_BIAS ? -s->faded_ : 1 - EXPONENT_BIAS;
    const real factor = power_of_two(exponent);
    bool has_faded_away = false;
    for (triangle rest = t.r; rest.order > s->nrhs; rest = without_first_row(rest)) {
        has_faded_away |= *rest.at > 0 && factor * *rest.at < FADED_AWAY;
    }
    const vector_view both_words = contiguous(t.r.at, 2 * t.low);
    copy_times(both_words, both_words, factor);
    for (size_t k = 0; t.errors.sums && k < t.r.order; k++) {
        scale_errors(&t.errors, k, exponent);
    }
    if (has_faded_away) {
        drop_faded_equations(&t);
    }
    s->faded_ = 0;
    s->has_faded_ = true;
    return factor;
}

#endif
