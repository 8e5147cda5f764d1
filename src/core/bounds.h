/* The caller's bounds, whose arrays may be null. The largest number stands for infinity, so that no
 * arithmetic meets one. */
#ifndef ORTHOFIT_CORE_BOUNDS_H
#define ORTHOFIT_CORE_BOUNDS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "orthofit.h"

INLINE real lower_bound_of(const real *lower, size_t j)
{
    return lower ? nearest_finite(lower[j]) : -LARGEST_NUMBER;
}

INLINE real upper_bound_of(const real *upper, size_t j)
{
    return upper ? nearest_finite(upper[j]) : LARGEST_NUMBER;
}

/* They must leave variable j a finite value. */
INLINE orthofit_status check_bounds(const real *lower, const real *upper, size_t j)
{
    const real least = lower_bound_of(lower, j);
    const real most = upper_bound_of(upper, j);
    if (!is_finite(least) || !is_finite(most)) {
        return ORTHOFIT_NOT_FINITE;
    }
    const bool is_beyond_range = (least == LARGEST_NUMBER && lower && !is_finite(lower[j])) ||
                                 (most == -LARGEST_NUMBER && upper && !is_finite(upper[j]));
    return least > most || is_beyond_range ? ORTHOFIT_BAD_ARGUMENT : ORTHOFIT_OK;
}

#endif
