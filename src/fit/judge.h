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
 * terms: the offset of b, and each other offset times its slope. */
typedef struct {
    real value;
    real terms;       /* the sum of their magnitudes, which its rounding errors go by */
    real known_terms; /* the same for those whose slope has a digit */
    real full_terms;  /* the same with every slope at its full size */
} intercept_sum;

INLINE intercept_sum sum_intercept(const regression *p, const real *z, real shift_of_b)
{
    intercept_sum sum = {shift_of_b, REAL_ABS(shift_of_b), REAL_ABS(shift_of_b), 0};
    for (size_t k = 1; k < p->n; k++) {
        const real term = p->shifts[k] * z[k];
        const bool is_known = p->rounding * p->errors[k] <= MOST_FIT_ERROR * REAL_ABS(z[k]);
        sum.value -= term;
        sum.terms += REAL_ABS(term);
        sum.known_terms += is_known ? REAL_ABS(term) : 0;
        sum.full_terms += REAL_ABS(p->shifts[k]) * p->full_sizes[k];
    }
    sum.value += z[0];
    return sum;
}

/* An intercept may cancel to zero, so its error is measured against no less than
 *
 *     max(LEAST_SHARE known_terms, min(SLOPE_RESOLUTION full_terms, its own full size)).
 *
 * The second is what the last bits of b do to it, even through slopes of zero. It does not hold
 * beside a very heavy row, which makes every full size huge. */
INLINE real least_size_of_intercept(const regression *p, const intercept_sum *sum)
{
    const real of_last_bits = p->has_even_weights ? SLOPE_RESOLUTION * sum->full_terms : 0;
    return larger(LEAST_SHARE * sum->known_terms, smaller(of_last_bits, p->full_sizes[0]));
}

static void judge_side(const regression *p, size_t side, fit_verdict *v)
{
    const real *const z = p->z + side * p->n;
    for (size_t j = 0; j < p->n; j++) {
        real own = REAL_ABS(z[j]);
        real error = p->errors[j];
        if (j == 0 && p->offsets) {
            const intercept_sum sum = sum_intercept(p, z, p->shifts[p->n + side]);
            own = larger(REAL_ABS(sum.value), least_size_of_intercept(p, &sum));
            error += sum.terms;
        }
        const real size = larger(own, LEAST_SHARE * p->full_sizes[j]) + SMALLEST_NORMAL;
        error *= p->rounding;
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
