/* How much of a regression rounding has left.
 *
 * The computed solution is exact for columns that are each wrong by about eps times their `noise`.
 * To first order (Higham, 2002, section 20.1), a coefficient with the row v of inv(R) then moves by
 *
 *     eps |v| (noise of b + sum of noise[k] |z[k]| + |residual| sum of noise[k] |row k of inv(R)|).
 *
 * The last term is the one that grows with the square of the condition number. The noise of a
 * column is its norm. Where the errors were tracked it is that of the residual rows alone, and each
 * row of R adds its own. */
#ifndef ORTHOFIT_FIT_FIT_ACCURACY_H
#define ORTHOFIT_FIT_FIT_ACCURACY_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/solve.h"
#include "../qr/condition.h"
#include "../stream/state.h"
#include "fit_problem.h"

/* A fit is refused if the estimate of its relative error is above this. */
#define MOST_FIT_ERROR ((real)1 / 16)

/* A coefficient may be zero, and then has no relative error. One whose term in the model is below
 * this share of the data is measured against that share. */
#define LEAST_SHARE ((real)1 / 128)

typedef struct {
    real error;     /* the largest relative error */
    size_t culprit; /* the coefficient that has it */
} fit_verdict;

static void note_error(fit_verdict *v, real error, size_t j)
{
    if (error >= v->error) {
        *v = (fit_verdict){error, j};
    }
}

static bool uses_tracked_noise(const fit_problem *p)
{
    return p->noise != p->norms;
}

/* Errors add up over the rows, until the second words of the triangle take over. */
static real fit_rounding(const fit_problem *p)
{
    return EPSILON * (1 + REAL_SQRT(smaller(p->s.rows_when_added_, MOST_ROWS_IN_ONE_WORD)) / 8);
}

/* The size of the error that element (i, k) of R has beyond the noise of its column. */
static real element_error(const fit_problem *p, size_t i, size_t k)
{
    const running_errors e = errors_of(&p->s);
    const real element = k < i ? 0 : REAL_ABS(packed_row(triangle_of(&p->s), i).at[k - i]);
    return smaller(larger(error_size(&e, i, k), element), p->norms[k]);
}

/* The share of itself by which the errors of column k move its coefficient, over eps. */
static real column_error(const fit_problem *p, size_t k)
{
    real error = p->noise[k] * p->w_norms[k];
    for (size_t i = k; i < p->n && uses_tracked_noise(p); i++) {
        error += REAL_ABS(packed_row(p->w, k).at[i - k]) * element_error(p, i, k);
    }
    return error;
}

/* Whatever b is, each column must stand clear of the others by more than its rounding errors. Those
 * of the caller's own numbers count too: they go by the offset, and taking that out leaves them. */
static real judge_columns(const fit_problem *p, fit_verdict *v)
{
    real condition = 0;
    for (size_t k = 0; k < p->n; k++) {
        condition += p->noise[k] * p->w_norms[k];
        note_error(v, fit_rounding(p) * column_error(p, k), k);
        if (k > 0 && p->offsets) {
            const real offset = REAL_ABS(shift_of(p, k)) * p->noise[0] * p->w_norms[k];
            note_error(v, scaled(2 * EPSILON * offset, p->headroom) >= 1 ? 1 : 0, k);
        }
    }
    return condition;
}

/* The sizes of b and of all the terms of the model, added up, where `sizes` are those of the
 * columns. */
static real sum_of_terms(const fit_problem *p, size_t side, const real *sizes)
{
    real sum = sizes[p->n + side];
    for (size_t k = 0; k < p->n; k++) {
        sum += sizes[k] * REAL_ABS(p->z[side * p->n + k]);
    }
    return sum;
}

/* Sets p->scratch[i] to the size of the error in the equation that is row i of R. */
static void measure_row_errors(const fit_problem *p, size_t side)
{
    for (size_t i = 0; i < p->n; i++) {
        p->scratch[i] = element_error(p, i, p->n + side);
        for (size_t k = 0; k < p->n; k++) {
            p->scratch[i] += element_error(p, i, k) * REAL_ABS(p->z[side * p->n + k]);
        }
    }
}

/* The largest term of the model, or the size of b, where `sizes` are those of the columns. */
static real largest_term(const fit_problem *p, size_t side, const real *sizes)
{
    real most = sizes[p->n + side];
    for (size_t k = 0; k < p->n; k++) {
        most = larger(most, sizes[k] * REAL_ABS(p->z[side * p->n + k]));
    }
    return most;
}

/* What the coefficients of one side are judged by. */
typedef struct {
    const real *z;
    real common;        /* the size of the error that any row of R may have */
    real in_all_rows;   /* the largest term */
    real in_light_rows; /* the same, in the residual rows */
} side_sizes;

static real coefficient_error(const fit_problem *p, const side_sizes *s, size_t j)
{
    const coefficient_row c = row_of_coefficient(p, j);
    real error = c.norm * s->common;
    for (size_t i = j; i < p->n && uses_tracked_noise(p); i++) {
        error += REAL_ABS(c.row.at[i - j]) * p->scratch[i];
    }
    return fit_rounding(p) * error;
}

/* The size at which the term of coefficient j would be the largest. */
static real full_size(const fit_problem *p, const side_sizes *s, size_t j)
{
    const real full = s->in_all_rows / p->norms[j];
    return s->in_light_rows > 0 && s->in_light_rows < full * p->noise[j]
               ? s->in_light_rows / p->noise[j]
               : full;
}

static real relative_error(real error, real value, real full)
{
    return smaller(error / larger(larger(REAL_ABS(value), LEAST_SHARE * full), SMALLEST_NORMAL), 1);
}

/* The intercept is a sum of terms from the offsets, and is also measured against those. But they
 * count only where they are known: a slope that is all rounding error must not excuse it. */
static real intercept_error(const fit_problem *p, const side_sizes *s, size_t side)
{
    const real most = squared(LARGEST_BOUND);
    const real of_b = larger(smaller(shift_of(p, p->n + side), most), -most);
    real terms = REAL_ABS(of_b);
    real known_terms = terms;
    for (size_t k = 1; k < p->n; k++) {
        const real term = REAL_ABS(shift_of(p, k) * s->z[k]);
        terms += term;
        known_terms += coefficient_error(p, s, k) <= MOST_FIT_ERROR * REAL_ABS(s->z[k]) ? term : 0;
    }
    return relative_error(coefficient_error(p, s, 0) + fit_rounding(p) * terms,
                          scaled(s->z[0], -p->headroom) + (of_b - sum_of_shifts(p, s->z)),
                          larger(scaled(full_size(p, s, 0), -p->headroom), known_terms));
}

static void judge_side(const fit_problem *p, size_t side, real condition, fit_verdict *v)
{
    const size_t n = p->n;
    const side_sizes s = {.z = p->z + side * n,
                          .common = sum_of_terms(p, side, p->noise) +
                                    condition * norm_from_row(&p->s, n, n + side),
                          .in_all_rows = largest_term(p, side, p->norms),
                          .in_light_rows = largest_term(p, side, p->noise)};
    if (uses_tracked_noise(p)) {
        measure_row_errors(p, side);
    }
    for (size_t j = 0; j < n; j++) {
        note_error(v,
                   is_intercept(p, j)
                       ? intercept_error(p, &s, side)
                       : relative_error(coefficient_error(p, &s, j), s.z[j], full_size(p, &s, j)),
                   j);
    }
}

static fit_verdict judge_by_noise(const fit_problem *p)
{
    fit_verdict v = {0, 0};
    const real condition = judge_columns(p, &v);
    for (size_t side = 0; side < p->s.nrhs && v.error <= MOST_FIT_ERROR; side++) {
        judge_side(p, side, condition, &v);
    }
    return v;
}

/* The norms of the columns always bound the errors. Tracked noise may give a better bound. */
static fit_verdict judge_fit(fit_problem *p)
{
    p->noise = p->norms;
    const fit_verdict plain = judge_by_noise(p);
    if (!p->s.tracks_errors_) {
        return plain;
    }
    p->noise = spare_of(&p->s);
    for (size_t j = 0; j < stream_order(&p->s); j++) {
        p->noise[j] = smaller(REAL_SQRT(p->noise[j] + SMALLEST_NORMAL), p->norms[j]);
    }
    const fit_verdict tracked = judge_by_noise(p);
    return tracked.error < plain.error ? tracked : plain;
}

/* -log10(error), to 0.03: the bits of a number are nearly linear in its logarithm. */
static real digits_left(real error)
{
    const real_bits bits = bits_of(smaller(larger(error, EPSILON), 1));
    return (real)(long)((bits_of(1) - bits) >> (FRACTION_BITS - 8)) * (real)(0.30103 / 256);
}

/* Of the columns with norm 1, by the estimator of the pivoted QR. */
static real estimate_scaled_condition(const fit_problem *p)
{
    real *const w = p->scratch + 2 * p->n;
    real largest = 1;
    real smallest = 1;
    for (size_t k = 0; k < p->n && smallest >= SMALLEST_NORMAL; k++) {
        const vector_view unit_column = contiguous(w, k + 1);
        unpack_column(unit_column, triangle_of(&p->s), k);
        copy_times(unit_column, unit_column, p->norms[k] > 0 ? 1 / p->norms[k] : 0);
        largest = extend_estimate(p->scratch, w, k, false, largest, w[k]);
        smallest = extend_estimate(p->scratch + p->n, w, k, true, smallest, w[k]);
    }
    return smallest >= SMALLEST_NORMAL ? largest / smallest : from_bits(INFINITY_BITS);
}

#endif
