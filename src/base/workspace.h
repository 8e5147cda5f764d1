/* Slicing the caller's workspace. */
#ifndef ORTHOFIT_BASE_WORKSPACE_H
#define ORTHOFIT_BASE_WORKSPACE_H

#include "real.h"

#include <limits.h>

/* For the functions whose workspace goes by n alone. Below this their macros cannot wrap, and at it
 * the workspace would be a quarter of all memory. */
#define MOST_VARIABLES ((size_t)1 << (sizeof(size_t) * CHAR_BIT / 2 - 2))

INLINE real *take(real **work, size_t len)
{
    real *const slice = *work;
    *work += len;
    return slice;
}

#endif
