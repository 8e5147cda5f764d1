/* A first answer that bad rows cannot spoil (Rousseeuw, 1984). Subsets of n rows are solved
 * exactly, and one that holds no bad row passes near most of the others. The least median residual
 * of them all gives the scale of the noise, and the answer is the one that leaves the least loss at
 * that scale. */
#ifndef ORTHOFIT_FIT_LEAST_MEDIAN_H
#define ORTHOFIT_FIT_LEAST_MEDIAN_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/permutation.h"
#include "orthofit.h"

/* A candidate is first tried on this many rows, and dropped unless a third of them are near it. */
#define SCREENING_ROWS 24

/* In medians: the residual beyond which the loss of a row grows no more. */
#define LOSS_REACH ((real)2.5)

typedef struct {
    const matrix *a, *b;
    size_t m, n;
    size_t finite_rows;
    real least_noise;
    uint32_t random;
    real *x;      /* [n] the best answer so far */
    real *values; /* [m] the residuals, or the weights */
    real *work;   /* (n + 2) n + ORTHOFIT_SMALL_FIT_WORK(n) */
} robust_problem;

static bool is_finite_row(const robust_problem *p, size_t i)
{
    real most = input_element(p->b, i, 0);
    for (size_t j = 0; j < p->a->cols; j++) {
        most = larger_magnitude(most, input_element(p->a, i, j));
    }
    return is_finite(most);
}

/* The size of the residual of row i, plus its rounding error. That of a row which is not finite is
 * the largest number. */
static real miss_of_row(const robust_problem *p, const real *x, size_t i)
{
    real residual = input_element(p->b, i, 0) - x[0];
    real size = REAL_ABS(x[0]);
    for (size_t j = 1; j < p->n; j++) {
        const real element = input_element(p->a, i, j - 1);
        const real term = x[j] * element;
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

/* Whether the misses of a majority are at most this. The n rows that were solved do not count. */
static bool is_majority_within(const robust_problem *p, real limit)
{
    size_t count = 0;
    for (size_t i = 0; i < p->m; i++) {
        count += p->values[i] <= limit;
    }
    return count >= p->n + (p->finite_rows - p->n + 1) / 2;
}

/* The median of the misses, to 2%. Bisection, on the exponent and then on the digits, takes the
 * same time on any data and moves nothing. */
static real median_miss(const robust_problem *p)
{
    real median = power_of_two(EXPONENT_BIAS);
    for (int step = EXPONENT_BIAS + 1; step > 0; step /= 2) {
        const real lower = scaled(median, -step);
        median = is_majority_within(p, lower) ? lower : median;
    }
    for (int halvings = 2; halvings <= 6; halvings++) {
        const real lower = median - scaled(power_of_two(stored_exponent(median)), -halvings);
        median = is_majority_within(p, lower) ? lower : median;
    }
    return median;
}

/* The sum of the squared misses over `reach`, each at most 1. Unlike the median it sees every row,
 * so it tells answers apart even where most rows repeat one point. */
static real capped_loss(const robust_problem *p, real reach)
{
    real loss = 0;
    for (size_t i = 0; i < p->m; i++) {
        loss += p->values[i] < reach ? squared(p->values[i] / reach) : 1;
    }
    return loss;
}

/* A row at random, by Marsaglia's xorshift. */
static size_t random_row(robust_problem *p)
{
    p->random ^= p->random << 13;
    p->random ^= p->random >> 17;
    p->random ^= p->random << 5;
    return (size_t)(p->random % p->m);
}

static bool is_among(const void *chosen, size_t count, size_t i)
{
    while (count-- > 0) {
        if (pivot_at(chosen, count) == i) {
            return true;
        }
    }
    return false;
}

/* Sets x from n different finite rows. False if they do not fix it. */
static bool solve_random_subset(robust_problem *p, real *x, real *work)
{
    const size_t n = p->n;
    void *const chosen = take(&work, n);
    real *const rows = take(&work, n * n);
    for (size_t k = 0; k < n; k++) {
        size_t i = random_row(p);
        while (!is_finite_row(p, i) || is_among(chosen, k, i)) {
            i = i + 1 < p->m ? i + 1 : 0;
        }
        set_pivot(chosen, k, i);
        for (size_t j = 0; j < n; j++) {
            rows[k * n + j] = system_element(&(linear_system){.a = p->a, .b = p->b}, i, j);
        }
    }
    return API(small_fit)((matrix){rows, n, n - 1, n, 1}, (matrix){rows + n - 1, n, 1, n, 1}, NULL,
                          x, work, ORTHOFIT_SMALL_FIT_WORK(n)) == ORTHOFIT_OK;
}

static bool passes_screening(robust_problem *p, const real *x, real reach)
{
    size_t near = 0;
    size_t tried = 0;
    for (size_t k = 0; k < SCREENING_ROWS && p->m > 2 * (size_t)SCREENING_ROWS; k++) {
        const real miss = miss_of_row(p, x, random_row(p));
        near += miss <= reach;
        tried += miss < LARGEST_NUMBER;
    }
    return 3 * near >= tried;
}

/* Sets p->x. False if no subset fixes it. */
static bool search_subsets(robust_problem *p, size_t draws)
{
    real *const candidate = p->work;
    real median = LARGEST_NUMBER / 4;
    real reach = LARGEST_NUMBER;
    real best_loss = LARGEST_NUMBER;
    for (; draws > 0; draws--) {
        if (!solve_random_subset(p, candidate, p->work + p->n) ||
            !passes_screening(p, candidate, reach)) {
            continue;
        }
        find_misses(p, candidate);
        const bool has_less_median =
            is_majority_within(p, median * (real)0.95) && median > p->least_noise;
        if (has_less_median) {
            median = median_miss(p);
            reach = LOSS_REACH * larger(median, p->least_noise);
        }
        const real loss = capped_loss(p, reach);
        if (has_less_median && best_loss < LARGEST_NUMBER) {
            find_misses(p, p->x);
            best_loss = capped_loss(p, reach);
        }
        if (loss < best_loss) {
            best_loss = loss;
            copy_times(contiguous(p->x, p->n), contiguous(candidate, p->n), 1);
        }
    }
    return best_loss < LARGEST_NUMBER;
}

#endif
