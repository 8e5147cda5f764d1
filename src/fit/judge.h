/* How much of a regression rounding has left.
 *
 * The computed solution is exact for columns that are each wrong by about eps times an error size,
 * which is at most the column's norm. To first order (Higham, 2002, section 20.1), a coefficient
 * with the row v of inv(R) then moves by
 *
 *     eps |v| (size of b + sum of size[k] |z[k]| + |residual| sum of size[k] |row k of inv(R)|).
 *
 * The last term is the one that grows with the square of the condition number. */
#ifndef ORTHOFIT_FIT_JUDGE_H
#define ORTHOFIT_FIT_JUDGE_H

#include "../base/compiler.h"
#include "../base/promise.h"
#include "../base/real.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "regression.h"

/* A slope that is right to this share of its full size, times MOST_FIT_ERROR, is as right as the
 * last five bits of b allow. */
#define SLOPE_RESOLUTION (32 * EPSILON / MOST_FIT_ERROR)

typedef struct {
    real error;     /* the largest relative error */
    size_t culprit; /* the coefficient that has it */
} fit_verdict;

INLINE void note_error(fit_verdict *v, real error, size_t j)
{
    if (error >= v->error) {
        v->error = error;
        v->culprit = j;
    }
}

/* Sets p->errors[k] to the relative error that column k causes in coefficient k, in units of eps.
 * Returns their sum, which is a condition number. */
INLINE real estimate_column_errors(const regression *p, const real *sizes)
{
    real condition = 0;
    for (size_t k = 0; k < p->n; k++) {
        condition += p->errors[k] = sizes[k] * p->w_norms[k];
    }
    return condition;
}

/* Whatever b is, each column must stand clear of the others by more than its rounding errors. The
 * inputs were also rounded before centring, so their own error is eps times the offset. */
INLINE void judge_columns(const regression *p, const real *sizes, fit_verdict *v)
{
    for (size_t k = 0; k < p->n; k++) {
        const bool is_lost_in_offset =
            k > 0 && p->offsets &&
            2 * EPSILON * REAL_ABS(p->shifts[k]) * sizes[0] * p->w_norms[k] >= 1;
        note_error(v, is_lost_in_offset ? 1 : p->rounding * p->errors[k], k);
    }
}

/* Sets p->errors to those of the coefficients of one side, in units of eps, and sets their full
 * sizes. */
static void estimate_side_errors(const regression *p, size_t side, const real *sizes,
                                 real condition)
{
    const size_t n = p->n;
    const real *const z = p->z + side * n;
    real common = sizes[n + side] + condition * packed_column_norm(p->r, n, n + side);
    real largest_term = p->norms[n + side];
    for (size_t k = 0; k < n; k++) {
        common += sizes[k] * REAL_ABS(z[k]);
        largest_term = larger(largest_term, p->norms[k] * REAL_ABS(z[k]));
    }
    for (size_t k = 0; k < n; k++) {
        p->errors[k] =
            common * (k == 0 && p->offsets ? sum_of_magnitudes(p->first_row, n) : p->w_norms[k]);
        p->full_sizes[k] = largest_term / p->norms[k];
    }
}

/* The intercept is the model at zero, which may lie far from the data. So it is a sum of large
 * terms, one from each offset, and has their rounding errors. Adds those to p->errors[0], and
 * returns what to measure it against:
 *
 * - itself;
 * - the least share of those terms, as far as their slopes are known;
 * - what the last bits of b do to it. They leave each slope uncertain by eps times its full size,
 *   even a slope of zero, and the offset multiplies that. This counts up to its own full size.
 *   It does not count beside a very heavy row, which makes every full size huge. */
static real size_of_intercept(const regression *p, size_t side)
{
    const real *const z = p->z + side * p->n;
    real value = p->shifts[p->n + side];
    real terms = REAL_ABS(value);
    real known_terms = terms;
    real of_last_bits = 0;
    for (size_t k = 1; k < p->n; k++) {
        const real term = p->shifts[k] * z[k];
        value -= term;
        terms += REAL_ABS(term);
        known_terms +=
            p->rounding * p->errors[k] <= MOST_FIT_ERROR * REAL_ABS(z[k]) ? REAL_ABS(term) : 0;
        of_last_bits += (p->has_even_weights ? SLOPE_RESOLUTION : 0) * REAL_ABS(p->shifts[k]) *
                        p->full_sizes[k];
    }
    p->errors[0] += terms;
    return larger(larger(REAL_ABS(value + z[0]), LEAST_SHARE * known_terms),
                  smaller(of_last_bits, p->full_sizes[0]));
}

static void judge_side(const regression *p, size_t side, fit_verdict *v)
{
    for (size_t j = 0; j < p->n; j++) {
        const real own =
            j == 0 && p->offsets ? size_of_intercept(p, side) : REAL_ABS(p->z[side * p->n + j]);
        const real size = larger(own, LEAST_SHARE * p->full_sizes[j]) + SMALLEST_NORMAL;
        const real error = p->rounding * p->errors[j];
        note_error(v, error < size ? error / size : 1, j);
    }
}

/* The verdict where the error size of each column is its norm. */
static void judge_by_norms(const regression *p, fit_verdict *v)
{
    const real condition = estimate_column_errors(p, p->norms);
    v->error = 0;
    v->culprit = 0;
    judge_columns(p, p->norms, v);
    for (size_t side = 0; side < p->nrhs && v->error <= MOST_FIT_ERROR; side++) {
        estimate_side_errors(p, side, p->norms, condition);
        judge_side(p, side, v);
    }
}

#endif
