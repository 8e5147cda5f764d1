/* A first answer that bad rows cannot spoil (Rousseeuw, 1984). A subset of n rows that holds no bad
 * one passes near most of the others, and so has a small median miss.
 *
 * A tight cluster of bad inputs steadies the subsets that it is in, so that they look the best.
 * Only a fit of many rows shows a clean subset to be better. So the draws are made in rounds, and
 * the winner of each is concentrated before they are compared (Rousseeuw and Van Driessen, 2006).
 * The last rounds are challenges, whose subsets each hold a row that the best answer misses by far.
 */
#ifndef ORTHOFIT_ROBUST_LEAST_MEDIAN_H
#define ORTHOFIT_ROBUST_LEAST_MEDIAN_H

#include "../base/real.h"
#include "misses.h"
#include "subsets.h"

/* These were measured on the set of Hawkins, Bradu and Kass, with its rows in random orders. Twelve
 * rounds with no challenge find its cluster in 86% of them, and these in 96%. */
#define OPEN_ROUNDS 5
#define CHALLENGES 6
#define DRAWS_PER_CHALLENGE 8
#define CHALLENGER_MISS 4 /* in reaches */
#define CONCENTRATION_STEPS 2

/* In medians: the miss beyond which the loss of a row grows no more. At 1.5, a block of
 * equal bad rows wins more often. At 2, a loose fit of all of Brownlee's stack loss beats the close
 * fit of 17 rows. */
#define LOSS_REACH ((real)1.75)

/* Equal bad rows, as failed reads give, can be met exactly. That is worth no more than a miss of
 * two thirds of the median. */
#define LEAST_MISS ((real)0.375) /* in reaches */

/* In reaches: how near the rows must be to a subset, which has not been concentrated. From 1 to 2
 * does alike in `make bench-outliers`. */
#define SCREENING_MISS ((real)1.25)

/* A smaller gain is not worth the search for a new median. From 0.8 to 1, the figures of
 * `make bench-outliers` move by at most half a percent. */
#define WORTHWHILE_MEDIAN ((real)0.95)

/* The sum of the squared misses over `reach`, each at most 1. Unlike the median it sees every row,
 * so it tells answers apart even where most rows repeat one point. */
static real capped_loss(const robust_problem *p, const real *x, real reach)
{
    real loss = 0;
    for (size_t i = 0; i < p->m; i++) {
        loss += squared(clamped(miss_of_row(p, x, i), LEAST_MISS * reach, reach) / reach);
    }
    return loss;
}

/* Sets p->rival to the subset with the least median miss, and returns that; or LARGEST_NUMBER if
 * none comes within reach. */
static real best_of_draws(robust_problem *p, size_t draws, real reach, bool is_challenge)
{
    real least = LARGEST_NUMBER;
    for (; draws > 0; draws--) {
        if (is_challenge) {
            find_misses(p, p->x);
        }
        if (!solve_random_subset(p, is_challenge, CHALLENGER_MISS * reach)) {
            break;
        }
        if (passes_screening(p, SCREENING_MISS * reach)) {
            find_misses(p, p->drawn);
            if (count_within(p, WORTHWHILE_MEDIAN * least) >= majority(p)) {
                least = ranked_value(p, majority(p));
                copy_answer(p, p->rival, p->drawn);
            }
        }
    }
    return least;
}

/* Fits p->rival to the rows that it misses by at most `median`, and returns its new median miss. */
static real concentrate(robust_problem *p, real median)
{
    for (int step = 0; step < CONCENTRATION_STEPS; step++) {
        keep_rows_within(p, p->rival, larger(median, p->least_noise));
        fit_kept_rows(p, p->rival);
    }
    return median_miss(p, p->rival);
}

/* Concentrates p->rival, and makes it p->x if its loss is less. The loss is measured at the least
 * reach so far, which it returns. */
static real compete(robust_problem *p, real median, real old_reach)
{
    const real noise = larger(concentrate(p, median), p->least_noise);
    const real reach = smaller(old_reach, LOSS_REACH * noise);
    if (capped_loss(p, p->rival, reach) < capped_loss(p, p->x, reach)) {
        copy_answer(p, p->x, p->rival);
    }
    return reach;
}

/* Improves p->x. The first to compete is the plain fit of the finite rows. */
static void search_subsets(robust_problem *p, size_t draws)
{
    real reach = LARGEST_NUMBER;
    keep_rows_within(p, p->x, LARGEST_NUMBER);
    if (fit_kept_rows(p, p->rival) == ORTHOFIT_OK) {
        reach = compete(p, median_miss(p, p->rival), reach);
    }
    for (size_t round = 0; round < OPEN_ROUNDS + CHALLENGES; round++) {
        const bool is_challenge = round >= OPEN_ROUNDS;
        const size_t share = is_challenge ? DRAWS_PER_CHALLENGE : (draws - 1) / OPEN_ROUNDS + 1;
        const real median = best_of_draws(p, share, reach, is_challenge);
        reach = median < LARGEST_NUMBER ? compete(p, median, reach) : reach;
    }
}

#endif
