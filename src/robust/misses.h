/* The rows of a robust fit, how far an answer misses each, and the median of such values. */
#ifndef ORTHOFIT_ROBUST_MISSES_H
#define ORTHOFIT_ROBUST_MISSES_H

#include "../base/real.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "orthofit.h"

/* A row is kept within this many standard deviations. */
#define KEPT_DEVIATIONS 3

/* Of a row that counts as finite. */
#define LARGEST_MISS (LARGEST_NUMBER / 2)

typedef struct {
    linear_system rows;
    size_t m, n;
    size_t finite_rows, kept_rows;
    real spread;      /* the median distance of b from its median */
    real least_noise; /* above zero */
    uint32_t random;
    size_t first_drawn; /* the first row of the last subset */
    real *x;            /* [n] the best answer so far */
    real *rival;        /* [n] one that may replace it */
    real *drawn;        /* [n] that of the last subset */
    real *values;       /* [m] the misses, or the weights. LARGEST_NUMBER if not finite */
    real *work;         /* ORTHOFIT_SMALL_FIT_WORK(n) */
} robust_problem;

/* The size of the residual of row i, plus its rounding error. */
static real miss_of_row(const robust_problem *p, const real *x, size_t i)
{
    real residual = input_element(p->rows.b, i, 0) - x[0];
    real size = REAL_ABS(x[0]);
    for (size_t j = 1; j < p->n; j++) {
        const real term = x[j] * input_element(p->rows.a, i, j - 1);
        if (!is_finite(term)) {
            return LARGEST_NUMBER;
        }
        residual -= term;
        size += REAL_ABS(term);
    }
    const real miss = REAL_ABS(residual) + EPSILON * size;
    return is_finite(miss) ? miss : LARGEST_NUMBER;
}

static void find_misses(const robust_problem *p, const real *x)
{
    for (size_t i = 0; i < p->m; i++) {
        p->values[i] = miss_of_row(p, x, i);
    }
}

static size_t count_within(const robust_problem *p, real limit)
{
    size_t count = 0;
    for (size_t i = 0; i < p->m; i++) {
        count += p->values[i] <= limit;
    }
    return count;
}

/* An answer can pass through any n rows, so those do not count towards a majority. */
INLINE size_t majority(const robust_problem *p)
{
    return p->n + (p->finite_rows - p->n + 1) / 2;
}

/* The least value that `count` of them do not exceed. Each value inside the bracket narrows it, and
 * none is moved. They are visited from coarse steps to fine, so that sorted values take a
 * bisection, and others about 2 ln(m) passes. */
static real ranked_value(const robust_problem *p, size_t count)
{
    real below = -LARGEST_NUMBER;
    real above = LARGEST_NUMBER;
    for (size_t step = SIZE_MAX / 4 + 1; step > 0; step /= 2) {
        for (size_t i = step - 1; i < p->m; i += 2 * step) {
            const real value = p->values[i];
            if (value > below && value < above) {
                *(count_within(p, value) >= count ? &above : &below) = value;
            }
        }
    }
    return above;
}

/* Leaves the misses in p->values. */
static real median_miss(const robust_problem *p, const real *x)
{
    find_misses(p, x);
    return ranked_value(p, majority(p));
}

/* Gives weight 1 to the rows that x misses by at most `limit`, and counts them. Returns whether
 * that changed any weight. */
static bool keep_rows_within(robust_problem *p, const real *x, real limit)
{
    bool has_changed = false;
    p->kept_rows = 0;
    for (size_t i = 0; i < p->m; i++) {
        const bool is_kept = miss_of_row(p, x, i) <= smaller(limit, LARGEST_MISS);
        has_changed |= p->values[i] != (real)is_kept;
        p->values[i] = is_kept;
        p->kept_rows += is_kept;
    }
    return has_changed;
}

/* A refusal leaves x as it is. */
static orthofit_status fit_kept_rows(const robust_problem *p, real *x)
{
    return API(small_fit)(*p->rows.a, *p->rows.b, p->values, x, p->work,
                          ORTHOFIT_SMALL_FIT_WORK(p->n));
}

static void copy_answer(const robust_problem *p, real *to, const real *from)
{
    copy_array(to, from, p->n);
}

#endif
