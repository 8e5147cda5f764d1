/* Slicing the caller's workspace. */
#ifndef ORTHOFIT_BASE_WORKSPACE_H
#define ORTHOFIT_BASE_WORKSPACE_H

#include "real.h"

INLINE real *take(real **work, size_t len)
{
    real *const slice = *work;
    *work += len;
    return slice;
}

#endif
