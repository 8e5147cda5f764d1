/* How much of a regression rounding has left.
 *
 * The computed solution is exact for columns that are each wrong by about eps times their `noise`.
 * To first order (Higham, 2002, section 20.1), a coefficient with the row v of inv(R) then moves by
 *
 *     eps |v| (noise of b + sum of noise[k] |z[k]| + |residual| sum of noise[k] |row k of inv(R)|).
 *
 * The last term is the one that grows with the square of the condition number. */
#ifndef ORTHOFIT_SOLVE_FIT_ACCURACY_H
#define ORTHOFIT_SOLVE_FIT_ACCURACY_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../qr/condition.h"
#include "../qr/row_update.h"
#include "../qr/triangle.h"
#include "fit_problem.h"
#include "stream.h"

/* A fit is refused if the estimate of its relative error is above this. */
#define MOST_FIT_ERROR ((real)1 / 16)

/* A coefficient may be zero, and then has no relative error. One whose term in the model is below
 * this share of the data is measured against that share. */
#define LEAST_SHARE ((real)1 / 128)

typedef struct {
    real error;     /* the largest relative error */
    size_t culprit; /* the coefficient that has it */
} fit_verdict;

INLINE void note_error(fit_verdict *v, real error, size_t j)
{
    if (error >= v->error) {
        *v = (fit_verdict){error, j};
    }
}

INLINE bool uses_tracked_noise(const fit_problem *p)
{
    return p->noise != p->norms;
}

/* Errors add up over the rows, until the second words of the triangle take over. The running
 * analysis of uneven weights overlooks mild cancellation among the heavy rows. In trials on sensor
 * logs that hid a factor of up to 23, which the 32 covers. */
INLINE real fit_rounding(const fit_problem *p)
{
    const real growth = 1 + REAL_SQRT(smaller(p->s.rows_when_added_, MOST_ROWS_IN_ONE_WORD)) / 8;
    return (p->data->tracks_noise_ && uses_tracked_noise(p) ? 32 * EPSILON : EPSILON) * growth;
}

/* Whatever b is, each column must stand clear of the others by more than its rounding errors. Those
 * of the caller's own numbers count too: they go by the offset, and taking that out leaves them. */
INLINE real judge_columns(const fit_problem *p, fit_verdict *v)
{
    real condition = 0;
    for (size_t k = 0; k < p->n; k++) {
        condition += p->noise[k] * p->w_norms[k];
        note_error(v, fit_rounding(p) * p->noise[k] * p->w_norms[k], k);
        if (k > 0 && p->offsets) {
            const real offset = REAL_ABS(p->shifts[k]) * p->noise[0] * p->w_norms[k];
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

/* A row of R whose pivot stands well above the noise has errors that the noise leaves out. They go
 * by its terms before the rows above cancelled them. rotate_row_in_tracking limits that
 * cancellation in the pivot, which so tells how heavy the row was. Sets p->scratch[i] to that size.
 */
INLINE void measure_heavy_rows(const fit_problem *p, size_t side)
{
    const real *const z = p->z + side * p->n;
    const real in_all_rows = sum_of_terms(p, side, p->norms);
    for (size_t i = 0; i < p->n; i++) {
        const real *const r = packed_row(triangle_of(&p->s), i).at;
        p->scratch[i] = REAL_ABS(r[p->n + side - i]);
        for (size_t k = i; k < p->n; k++) {
            p->scratch[i] += REAL_ABS(r[k - i] * z[k]);
        }
        if (i > 0) {
            const real hidden = r[0] > 4 * p->noise[i] ? REAL_SQRT(MOST_CANCELLATION) : 1;
            p->scratch[i] += in_all_rows * smaller(hidden * r[0] / p->norms[i], 1);
        }
    }
}

/* The largest term of the model, or the size of b, where `sizes` are those of the columns. */
INLINE real largest_term(const fit_problem *p, size_t side, const real *sizes)
{
    real most = sizes[p->n + side];
    for (size_t k = 0; k < p->n; k++) {
        most = larger(most, sizes[k] * REAL_ABS(p->z[side * p->n + k]));
    }
    return most;
}

INLINE void judge_side(const fit_problem *p, size_t side, real condition, fit_verdict *v)
{
    const size_t n = p->n;
    const real in_all_rows = largest_term(p, side, p->norms);
    const real in_light_rows = largest_term(p, side, p->noise);
    const real common =
        sum_of_terms(p, side, p->noise) + condition * norm_from_row(&p->s, n, n + side);
    if (uses_tracked_noise(p)) {
        measure_heavy_rows(p, side);
    }
    for (size_t j = 0; j < n; j++) {
        const coefficient c = coefficient_of(p, side, j);
        real error = c.row_norm * common + c.terms;
        for (size_t i = j; i < n && uses_tracked_noise(p); i++) {
            error += REAL_ABS(c.row.at[i - j]) * p->scratch[i];
        }
        /* The size at which this coefficient's term would be the largest. */
        real full = in_all_rows / p->norms[j];
        if (in_light_rows > 0 && in_light_rows < full * p->noise[j]) {
            full = in_light_rows / p->noise[j];
        }
        full = larger(scaled(full, c.unit - unit_of(&p->s, j)), c.terms);
        const real size = larger(larger(REAL_ABS(c.value), LEAST_SHARE * full), SMALLEST_NORMAL);
        note_error(v, smaller(fit_rounding(p) * error / size, 1), j);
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
INLINE fit_verdict judge_fit(fit_problem *p)
{
    p->noise = p->norms;
    const fit_verdict plain = judge_by_noise(p);
    if (!p->s.tracks_noise_) {
        return plain;
    }
    p->noise = spare_of(&p->s);
    for (size_t j = 0; j < stream_order(&p->s); j++) {
        p->noise[j] = smaller(REAL_SQRT(p->noise[j]), p->norms[j]);
    }
    const fit_verdict tracked = judge_by_noise(p);
    return tracked.error < plain.error ? tracked : plain;
}

/* -log10(error), to 0.03: the bits of a number are nearly linear in its logarithm. */
INLINE real digits_left(real error)
{
    const real_bits bits = bits_of(smaller(larger(error, EPSILON), 1));
    return (real)(long)((bits_of(1) - bits) >> (FRACTION_BITS - 8)) * (real)(0.30103 / 256);
}

/* Of the columns with norm 1, by the estimator of the pivoted QR. */
INLINE real estimate_scaled_condition(const fit_problem *p)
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
