/* The covariance of a least-squares solution: sigma^2 inv(A'A) = sigma^2 P W W' P', W = inv(T). */
#ifndef ORTHOFIT_FACTORS_COVARIANCE_H
#define ORTHOFIT_FACTORS_COVARIANCE_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/substitution.h"
#include "../triangle/covariance.h"
#include "../triangle/packed.h"
#include "kept.h"
#include "orthofit.h"

static orthofit_status estimate_covariance(const factors *f, real residual_norm, real freedom,
                                           real *covariance, real *standard_errors, real *work)
{
    const size_t n = f->cols;
    if (f->rank < n) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    if (freedom <= 0) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    const kept_factors kept = open_factors(f);
    const covariance_root root = {{work + n, n}, {work}, kept.qr.order};
    for (size_t k = 0; k < n; k++) {
        const vector_view z = packed_row(root.w, k);
        fill_zero(z);
        z.at[0] = 1;
        solve_upper_transposed(trailing(leading(kept.qr.a, n, n), k, k), z);
        set_unit(root.units, k, kept.unit + column_unit(&kept, k));
    }
    scaled_deviation sigma;
    sigma.size = mantissa(residual_norm, &sigma.unit) / REAL_SQRT(freedom);
    return deliver_if_finite(&root, sigma, covariance, standard_errors);
}

#endif
