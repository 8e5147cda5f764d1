/* A regression with an intercept and weights, and nothing else. */
#ifndef ORTHOFIT_FIT_SMALL_FIT_H
#define ORTHOFIT_FIT_SMALL_FIT_H

#include "../base/real.h"
#include "../core/input.h"
#include "../core/weights.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "judge.h"
#include "regression.h"
#include "rows.h"
#include "orthofit.h"

#include <string.h>

/* A column whose norm is below 2^this is filled only by rows that are too light to judge it by. */
#define LEAST_NORM_EXPONENT (-EXPONENT_BIAS / 3)

/* x is written only on success. Takes ORTHOFIT_SMALL_FIT_WORK(n). */
static orthofit_status solve_small_fit(const linear_system *s, const real *weights, real *x,
                                       real *work)
{
    const size_t n = 1 + s->a->cols;
    fit_rows rows;
    folding f;
    regression p;
    fit_verdict verdict;
    work = lay_out_rows(&rows, s, weights, true, work);
    if (!measure_rows(&rows)) {
        return ORTHOFIT_NOT_FINITE;
    }
    f.pivots_rows = false;
    fold_fit_rows(&f, &rows, work, ORTHOFIT_FOLDING_ROOM_(n + 1));
    lay_out_regression(&p, n, 1, work + packed_size(n + 1));
    p.r = f.r;
    p.units = rows.units;
    p.offsets = rows.offsets;
    p.has_even_weights = !are_uneven(&rows.weights);
    p.rounding = rounding_after((real)rows.weights.count);
    if (!measure_norms(&p, LEAST_NORM_EXPONENT, EXPONENT_BIAS) || solve_regression(&p) < n) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    judge_by_norms(&p, &verdict);
    if (verdict.error > MOST_FIT_ERROR) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    if (!unscale_coefficients(&p)) {
        return ORTHOFIT_OVERFLOW;
    }
    memcpy(x, p.z, n * sizeof *x);
    return ORTHOFIT_OK;
}

#endif
