/* What ORTHOFIT_OK promises of a fit. */
#ifndef ORTHOFIT_BASE_PROMISE_H
#define ORTHOFIT_BASE_PROMISE_H

#include "real.h"

/* A fit is refused if the estimate of its relative error is above this. */
#define MOST_FIT_ERROR ((real)1 / 16)

/* A coefficient may be zero, and then has no relative error. Its full size is that at which its
 * term would be the largest in the model. Below this share of that, it is measured against the
 * share. */
#define LEAST_SHARE ((real)1 / 128)

#endif
