/* The verdict of judge.h where the rounding errors were tracked. The error size of a column is then
 * that of the residual rows alone, and each row of R adds its own. */
#ifndef ORTHOFIT_FIT_TRACKED_JUDGE_H
#define ORTHOFIT_FIT_TRACKED_JUDGE_H

#include "../base/real.h"
#include "../triangle/packed.h"
#include "../triangle/running_errors.h"
#include "judge.h"
#include "regression.h"

typedef struct {
    const regression *p;
    const running_errors *e;
    bool norms_bound_errors; /* so that a tracked size beyond its norm is only an overestimate */
    real *sizes;             /* [n + nrhs] */
    real *row_errors;        /* [n] of the equation that each row of R is */
} tracked_judge;

static real bounded_size(const tracked_judge *t, size_t k, real size)
{
    return t->norms_bound_errors ? smaller(size, t->p->norms[k]) : size;
}

static real size_in_r(const tracked_judge *t, size_t i, size_t k)
{
    const real element = k < i ? 0 : packed_row(t->p->r, i).at[k - i];
    return bounded_size(t, k, error_of_element(t->e, i, k, element));
}

/* An error of the largest size may be far larger still, so its column is lost, whatever its row. */
static void add_column_errors(const tracked_judge *t)
{
    const regression *const p = t->p;
    for (size_t k = 0; k < p->n; k++) {
        for (size_t i = 0; i < p->n; i++) {
            const real size = size_in_r(t, i, k);
            const real effect = i < k ? 0 : REAL_ABS(packed_row(p->w, k).at[i - k]);
            p->errors[k] += size < LARGEST_ERROR_SIZE ? effect * size : LARGEST_ERROR_SIZE;
        }
    }
}

static void add_side_errors(const tracked_judge *t, size_t side)
{
    const regression *const p = t->p;
    for (size_t i = 0; i < p->n; i++) {
        t->row_errors[i] = size_in_r(t, i, p->n + side);
        for (size_t k = 0; k < p->n; k++) {
            t->row_errors[i] += size_in_r(t, i, k) * REAL_ABS(p->z[side * p->n + k]);
        }
    }
    for (size_t j = 0; j < p->n; j++) {
        const real *const v = j == 0 && p->offsets ? p->first_row : packed_row(p->w, j).at;
        for (size_t i = j; i < p->n; i++) {
            p->errors[j] += REAL_ABS(v[i - j]) * t->row_errors[i];
        }
    }
}

/* A coefficient whose term is small in the heavy rows may still be large in the light ones, and
 * must then be measured there. */
static void limit_full_sizes(const tracked_judge *t, size_t side)
{
    const regression *const p = t->p;
    real largest_term = t->sizes[p->n + side];
    for (size_t k = 0; k < p->n; k++) {
        largest_term = larger(largest_term, t->sizes[k] * REAL_ABS(p->z[side * p->n + k]));
    }
    for (size_t k = 0; k < p->n && largest_term > 0; k++) {
        p->full_sizes[k] = smaller(p->full_sizes[k], largest_term / t->sizes[k]);
    }
}

static void judge_by_tracked_errors(const tracked_judge *t, fit_verdict *v)
{
    const regression *const p = t->p;
    for (size_t k = 0; k < p->r.order; k++) {
        t->sizes[k] = bounded_size(t, k, REAL_SQRT(t->e->sums[k] + SMALLEST_NORMAL));
    }
    const real condition = estimate_column_errors(p, t->sizes);
    add_column_errors(t);
    v->error = 0;
    judge_columns(p, t->sizes, v);
    for (size_t side = 0; side < p->nrhs && v->error <= MOST_FIT_ERROR; side++) {
        estimate_side_errors(p, side, t->sizes, condition);
        add_side_errors(t, side);
        limit_full_sizes(t, side);
        judge_side(p, side, v);
    }
}

#endif
