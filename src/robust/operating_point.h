/* Rows at one operating point cannot tell a slope. What moves there is the noise of the inputs,
 * which b does not follow, so a flat answer fits them best, and the rows that did move look bad.
 *
 * So a dropped row may appeal. It wins if an answer through it also serves the rows that were kept.
 */
#ifndef ORTHOFIT_ROBUST_OPERATING_POINT_H
#define ORTHOFIT_ROBUST_OPERATING_POINT_H

#include "../base/real.h"
#include "misses.h"
#include "subsets.h"

/* These were measured on the calibrations of `make bench-outliers`, and on their variations. */
#define APPEALS_PER_INPUT 12
#define LEAST_LEVER 8    /* the new answer must miss this many times less than the appellant did */
#define MOST_WORSENING 4 /* and at most this many times the limit of the old one */
#define MOST_FLATTENING 4
#define COST_OF_A_LOST_ROW 3

/* An appeal is to undo the flattening of a slope. A spike in an input asks for the opposite. */
static bool flattens_a_slope(const robust_problem *p, const real *x, const real *old_x)
{
    for (size_t j = 1; j < p->n; j++) {
        if (REAL_ABS(x[j]) < REAL_ABS(old_x[j]) / MOST_FLATTENING) {
            return true;
        }
    }
    return false;
}

/* The rows that p->drawn brings within the tolerance, less the cost of those that it takes beyond.
 */
static real rows_gained(const robust_problem *p, real tolerance)
{
    real gain = 0;
    for (size_t i = 0; i < p->m; i++) {
        const bool is_served = miss_of_row(p, p->drawn, i) <= tolerance;
        if (is_served != (p->values[i] <= tolerance)) {
            gain += is_served ? 1 : -COST_OF_A_LOST_ROW;
        }
    }
    return gain;
}

/* p->values holds the misses of p->x, and `limit` is the largest that is kept. The subsets start
 * with one appellant, and go up to one for each input, since each input may be idle. */
static void hear_appeals(robust_problem *p, real limit)
{
    /* Where b itself stays within the limit, x explains nothing, and its misses are no yardstick.
     */
    const bool is_flat = KEPT_DEVIATIONS * p->spread <= limit;
    const real most = is_flat ? LARGEST_NUMBER : MOST_WORSENING * limit;
    real best = 0;
    copy_answer(p, p->rival, p->x);
    for (size_t draw = APPEALS_PER_INPUT; draw < APPEALS_PER_INPUT * p->n; draw++) {
        if (solve_random_subset(p, draw / APPEALS_PER_INPUT, LEAST_LEVER * limit) &&
            !flattens_a_slope(p, p->drawn, p->rival)) {
            const real tolerance = smaller(p->values[p->first_drawn] / LEAST_LEVER, most);
            const real gain = passes_screening(p, tolerance) ? rows_gained(p, tolerance) : 0;
            if (gain > best) {
                best = gain;
                copy_answer(p, p->x, p->drawn);
            }
        }
    }
}

#endif
