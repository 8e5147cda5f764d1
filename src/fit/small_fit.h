/* A regression with an intercept and weights, and nothing else. */
#ifndef ORTHOFIT_FIT_SMALL_FIT_H
#define ORTHOFIT_FIT_SMALL_FIT_H

#include "../base/real.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/weights.h"
#include "../triangle/centred_rows.h"
#include "../triangle/packed.h"
#include "judge.h"
#include "regression.h"
#include "orthofit.h"

/* x is written only on success. Takes ORTHOFIT_SMALL_FIT_WORK(n). */
static orthofit_status solve_small_fit(const linear_system *s, const real *weights, real *x,
                                       real *work)
{
    const size_t n = 1 + s->a->cols;
    centred_rows rows;
    regression p;
    fit_verdict verdict;
    work = lay_out_rows(&rows, s, true, work);
    const orthofit_status status = weigh_rows(&rows.weights, weights, s->a->rows);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    if (!measure_rows(&rows)) {
        return ORTHOFIT_NOT_FINITE;
    }
    p.r = fold_centred_rows(&rows, work, ORTHOFIT_FOLDING_ROOM_(n + 1));
    lay_out_regression(&p, n, 1, work + packed_size(n + 1));
    p.units = rows.units;
    p.offsets = rows.offsets;
    p.rounding = rounding_after((real)rows.weights.count);
    p.has_even_weights = !are_uneven(&rows.weights);
    measure_norms(&p);
    /* If only very light rows move b, its squares underflow, and the judge cannot see its errors.
     */
    if ((!p.has_even_weights && p.norms[n] * LARGEST_BOUND < 1) || solve_regression(&p) < n) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    judge_by_norms(&p, &verdict);
    if (verdict.error > MOST_FIT_ERROR) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    if (!unscale_coefficients(&p)) {
        return ORTHOFIT_OVERFLOW;
    }
    copy_array(x, p.z, n);
    return ORTHOFIT_OK;
}

#endif
