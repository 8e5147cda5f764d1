/* The answer that passes through n random rows. They are drawn one at a time, during Gaussian
 * elimination, and a row that leaves no pivot is drawn again (Koller and Stahel, 2017). So an input
 * that is rarely on always gets one of its rows. */
#ifndef ORTHOFIT_ROBUST_SUBSETS_H
#define ORTHOFIT_ROBUST_SUBSETS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/scale.h"
#include "misses.h"

/* In this many times m draws, a given row fails to come up with a chance of e^-4, or 2%. */
#define DRAWS_PER_ROW 4

/* By Marsaglia's xorshift. */
static size_t random_row(robust_problem *p)
{
    p->random ^= p->random << 13;
    p->random ^= p->random >> 17;
    p->random ^= p->random << 5;
    return (size_t)(p->random % p->m);
}

/* The equations that have been taken, each of n + 1 elements. */
INLINE real *equation(const robust_problem *p, size_t k)
{
    return p->work + k * (p->n + 1);
}

/* Takes unknown k out of equation i. False if that leaves it not finite. */
static bool eliminate_unknown(const robust_problem *p, size_t i, size_t k)
{
    const vector_view rest = contiguous(equation(p, i) + k + 1, p->n - k);
    subtract_array(rest.at, equation(p, k) + k + 1, rest.len, rest.at[-1]);
    return all_finite(rest);
}

/* Makes row i equation k, with a pivot of 1. False if the pivot is only the rounding error of the
 * subtractions that made it, or if the row is not finite. */
static bool take_equation(const robust_problem *p, size_t k, size_t i)
{
    real *const row = equation(p, k);
    real rounding = SMALLEST_NORMAL;
    row[0] = 1;
    for (size_t j = 0; j < p->n; j++) {
        row[j + 1] = system_element(&p->rows, i, j);
    }
    for (size_t j = 0; j < k; j++) {
        rounding += EPSILON * REAL_ABS(row[k]);
        if (!eliminate_unknown(p, k, j)) {
            return false;
        }
    }
    if (REAL_ABS(row[k]) <= rounding) {
        return false;
    }
    const vector_view rest = contiguous(row + k + 1, p->n - k);
    copy_times(rest, rest, 1 / row[k]);
    return all_finite(rest);
}

/* Takes each unknown out of the equations above its own. False if that overflows. */
static bool solve_equations(const robust_problem *p)
{
    for (size_t k = 0; k < p->n; k++) {
        for (size_t i = 0; i < k; i++) {
            if (!eliminate_unknown(p, i, k)) {
                return false;
            }
        }
    }
    copy_times(contiguous(p->drawn, p->n), read_only(p->work + p->n, p->n, p->n + 1), 1);
    return true;
}

/* Sets p->drawn. Its first `chosen` rows have p->values above `least`. False if no rows were found
 * that fix it. */
static bool solve_random_subset(robust_problem *p, size_t chosen, real least)
{
    size_t k = 0;
    for (size_t tries = 0; k < p->n; tries++) {
        const size_t i = random_row(p);
        if (tries / DRAWS_PER_ROW >= p->m) {
            return false;
        }
        if ((k >= chosen || p->values[i] > least) && take_equation(p, k, i)) {
            p->first_drawn = k == 0 ? i : p->first_drawn;
            k++;
            tries = 0;
        }
    }
    return solve_equations(p);
}

/* An answer that serves 60% of the rows has under a third of 24 near it with a chance of 0.2%. With
 * no more than twice as many rows, a sample saves too little, and none is taken. */
#define SCREENING_ROWS 24

/* A quick look at p->drawn: whether a third of some random rows are within reach of it. Rows that
 * are not finite say nothing either way. */
static bool passes_screening(robust_problem *p, real reach)
{
    size_t near = 0;
    size_t tried = 0;
    for (size_t k = 2 * (size_t)SCREENING_ROWS; k < p->m; k++) {
        const real miss = miss_of_row(p, p->drawn, random_row(p));
        near += miss <= reach;
        if (miss < LARGEST_NUMBER && ++tried == SCREENING_ROWS) {
            return 3 * near >= tried;
        }
    }
    return true;
}

#endif
