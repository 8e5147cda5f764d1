/* A regression, from a stream's triangle to its solution and the rows of inv(R).
 *
 * It works on a copy of the stream, to which the prior is added as further rows. Each column is
 * then brought to a norm near 1 by a power of two, so nothing that follows depends on the units.
 *
 * With an intercept, the stream holds the columns less their offsets. The intercept of the caller's
 * model is then x[0] + (offset of b) - sum of (offset of column k) x[k]. */
#ifndef ORTHOFIT_FIT_FIT_PROBLEM_H
#define ORTHOFIT_FIT_FIT_PROBLEM_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "../triangle/solve.h"
#include "../stream/add_row.h"
#include "../stream/errors.h"
#include "../stream/state.h"
#include "orthofit.h"

#include <string.h>

typedef API(fit_options) fit_options;
typedef API(fit_report) fit_report;

static const fit_options default_fit_options = {false, NULL, NULL, NULL, 0, NULL, NULL};

typedef struct {
    const stream *data;
    const fit_options *o;
    const real *offsets; /* [n + nrhs], in the caller's units; or null */
    size_t n;
    stream s;        /* the data and the prior */
    real *z;         /* [nrhs][n] the solution, in the units of s */
    real *norms;     /* [n + nrhs] of the columns */
    real *noise;     /* [n + nrhs] what the rounding errors of each column go by */
    triangle w;      /* inv(R) */
    real *w_norms;   /* [n] of its rows */
    int headroom;    /* keeps each shift_of a column of A below 1 */
    real *first_row; /* [n] what row 0 of inv(R) becomes for the caller's intercept */
    real *residuals; /* [nrhs] norms, of the data alone */
    real *scratch;   /* [3 n] */
} fit_problem;

/* Takes ORTHOFIT_FIT_ROOM_(n, nrhs), which is less than ORTHOFIT_STREAM_WORK(n, nrhs). The data are
 * copied unless they may be changed, and no prior will be mixed into them. */
static void lay_out_fit(fit_problem *p, bool may_change_data, real *work)
{
    const size_t n = p->n = p->data->n;
    const size_t nrhs = p->data->nrhs;
    const size_t len = ORTHOFIT_STREAM_MEMORY(n, nrhs);
    p->s = *p->data;
    if (!may_change_data || p->o->prior_weights) {
        p->s.memory_ = take(&work, len);
        memcpy(p->s.memory_, p->data->memory_, len * sizeof(real));
    }
    p->z = take(&work, n * nrhs);
    p->norms = take(&work, n + nrhs);
    p->w_norms = take(&work, n);
    p->first_row = take(&work, n);
    p->residuals = take(&work, nrhs);
    p->scratch = work;
    p->w = (triangle){second_words_of(&p->s).at, n};
}

/* A pivot that is only rounding error says nothing of its coefficient. But where each answer is the
 * next prior, it would pull a little at every sample. So it becomes zero, and the rest of its row
 * goes to the rows below. */
static void drop_rounding_pivots(const stream *s)
{
    const size_t low = packed_size(stream_order(s));
    const running_errors e = errors_of(s);
    const real level = squared(rounding_level(s->rows_when_added_, s->n));
    for (size_t i = 0; i < s->n; i++) {
        const vector_view r = packed_row(triangle_of(s), i);
        const real tracked = e.noise[i] + squared(error_size(&e, i, i));
        const real noise = smaller(tracked, packed_column_squares(triangle_of(s), i));
        if (r.at[0] > 0 && squared(r.at[0]) <= level * noise) {
            r.at[0] = 0;
            copy_times(contiguous(new_row_of(s) + i, r.len), r, 1);
            fill_zero(r);
            fill_zero(contiguous(r.at + low, r.len));
            take_over_errors(s, s, i, 1);
            absorb_new_row(s);
        }
    }
}

/* Each prior is the row x[j] = prior[j]. Its weight may be far from those of the data. False if one
 * that has a weight is not finite. */
static bool add_prior(fit_problem *p)
{
    stream *const s = &p->s;
    real *const x = p->norms; /* not yet in use */
    start_tracking_errors(s);
    drop_rounding_pivots(s);
    for (size_t j = 0; j < p->n; j++) {
        const real weight = p->o->prior_weights[j];
        for (size_t k = 0; k < stream_order(s) && weight > 0; k++) {
            const real *const prior = p->o->prior;
            x[k] = k < p->n ? (real)(k == j) : prior ? prior[(k - p->n) * p->n + j] : 0;
            x[k] -= j == 0 && p->offsets ? p->offsets[k] : 0;
        }
        if (weight > 0 && add_row(s, x, x + p->n, weight) != ORTHOFIT_OK) {
            return false;
        }
    }
    return true;
}

/* Brings each column near 1, unless it is already. */
static void normalize_columns(const fit_problem *p)
{
    const stream *const s = &p->s;
    for (size_t j = 0; j < stream_order(s); j++) {
        p->norms[j] = REAL_SQRT(packed_column_squares(triangle_of(s), j));
        if (bits_of(p->norms[j]) - bits_of((real)0.25) < bits_of(256) - bits_of((real)0.25)) {
            continue;
        }
        change_unit(s, j, unit_of(s, j) + exponent_of(largest_in_packed_column(triangle_of(s), j)));
        p->norms[j] = REAL_SQRT(packed_column_squares(triangle_of(s), j));
    }
}

/* Sets p->w, row after row from the last. Returns n, or a column that depends on those before it so
 * nearly that the inverse could overflow. */
static size_t invert_fit_triangle(const fit_problem *p)
{
    for (size_t i = p->n; i-- > 0;) {
        const real *const r = packed_row(triangle_of(&p->s), i).at;
        const vector_view w = packed_row(p->w, i);
        fill_zero(w);
        w.at[0] = 1;
        for (size_t k = 1; k < w.len; k++) {
            const vector_view below = packed_row(p->w, i + k);
            subtract_multiple(contiguous(w.at + k, below.len), below, r[k]);
        }
        const real norm = REAL_SQRT(dot(w, w));
        if (norm >= LARGEST_BOUND * r[0]) {
            return i;
        }
        copy_times(w, w, 1 / r[0]);
        p->w_norms[i] = norm / r[0];
    }
    return p->n;
}

/* The offset of column k as a multiple of column 0, times 2^-headroom. */
static real shift_of(const fit_problem *p, size_t k)
{
    return scaled(p->offsets[k], unit_of(&p->s, 0) - unit_of(&p->s, k) - p->headroom);
}

static void set_up_intercept(fit_problem *p)
{
    const stream *const s = &p->s;
    for (size_t k = 1; k < p->n; k++) {
        const int size = exponent_of(magnitude_bits(p->offsets[k])) + unit_of(s, 0) - unit_of(s, k);
        p->headroom = p->offsets[k] != 0 && size >= p->headroom ? size + 1 : p->headroom;
    }
    copy_scaled(contiguous(p->first_row, p->n), packed_row(p->w, 0), -p->headroom);
    for (size_t k = 1; k < p->n; k++) {
        subtract_multiple(contiguous(p->first_row + k, p->n - k), packed_row(p->w, k),
                          shift_of(p, k));
    }
}

/* Returns n, or a column that has no solution. */
static size_t solve_fit_triangle(fit_problem *p)
{
    normalize_columns(p);
    const size_t singular = invert_fit_triangle(p);
    for (size_t side = 0; singular == p->n && side < p->s.nrhs; side++) {
        const vector_view z = contiguous(p->z + side * p->n, p->n);
        unpack_column(z, triangle_of(&p->s), p->n + side);
        solve_packed(triangle_of(&p->s), p->n, z.at);
    }
    p->headroom = 0;
    if (singular == p->n && p->offsets) {
        set_up_intercept(p);
    }
    return singular;
}

/* A coefficient of the caller's model is 2^(unit of b - unit) times the product of `row` with the
 * last elements of the column of b in R. An intercept has the offset of b as well. */
typedef struct {
    vector_view row;
    real norm;
    int unit;
} coefficient_row;

static bool is_intercept(const fit_problem *p, size_t j)
{
    return j == 0 && p->offsets;
}

static coefficient_row row_of_coefficient(const fit_problem *p, size_t j)
{
    const vector_view first = contiguous(p->first_row, p->n);
    return is_intercept(p, j)
               ? (coefficient_row){first, REAL_SQRT(dot(first, first)),
                                   unit_of(&p->s, 0) - p->headroom}
               : (coefficient_row){packed_row(p->w, j), p->w_norms[j], unit_of(&p->s, j)};
}

/* What the offsets of A take from the intercept, given the solution z of one side. */
static real sum_of_shifts(const fit_problem *p, const real *z)
{
    real sum = 0;
    for (size_t k = 1; k < p->n; k++) {
        sum += shift_of(p, k) * z[k];
    }
    return sum;
}

/* The norm of rows `first` on of column j of a stream's triangle. */
static real norm_from_row(const stream *s, size_t first, size_t j)
{
    real squares = 0;
    for (size_t i = first; i <= j; i++) {
        squares += squared(packed_row(triangle_of(s), i).at[j - i]);
    }
    return REAL_SQRT(squares);
}

/* The exponent that takes column j of the data to the units of p->s. */
static int data_exponent(const fit_problem *p, size_t j)
{
    return exponent_between(p->data, &p->s, j);
}

/* Adding a prior drops equations that have faded away. Returns n, or a column in which they still
 * outweighed it by far. */
static size_t find_lost_column(const fit_problem *p)
{
    for (size_t j = 0; j < stream_order(&p->s) && p->n > 0; j++) {
        if (scaled(norm_from_row(p->data, 0, j), data_exponent(p, j)) > power_of_two(16)) {
            return min_size(j, p->n - 1);
        }
    }
    return p->n;
}

/* Of the data alone. With a prior, the leading rows of their triangle are no longer met. */
static real data_residual(const fit_problem *p, size_t side)
{
    const size_t b = p->n + side;
    real squares = squared(scaled(norm_from_row(p->data, p->n, b), data_exponent(p, b)));
    for (size_t i = 0; i < p->n && p->o->prior_weights; i++) {
        const real *const r = packed_row(triangle_of(p->data), i).at;
        real rest = scaled(r[b - i], data_exponent(p, b));
        for (size_t k = i; k < p->n; k++) {
            rest -= scaled(r[k - i], data_exponent(p, k)) * p->z[side * p->n + k];
        }
        squares += squared(rest);
    }
    return REAL_SQRT(squares);
}

#endif
