/* The order of pivoted columns. It may live in a workspace of reals, or in an array of ints, so it
 * is moved as bytes. */
#ifndef ORTHOFIT_CORE_PERMUTATION_H
#define ORTHOFIT_CORE_PERMUTATION_H

#include "../base/compiler.h"

#include <string.h>

INLINE size_t pivot_at(const void *order, size_t j)
{
    unsigned index;
    memcpy(&index, (const char *)order + j * sizeof index, sizeof index);
    return index;
}

INLINE void set_pivot(void *order, size_t j, size_t from)
{
    const unsigned index = (unsigned)from;
    memcpy((char *)order + j * sizeof index, &index, sizeof index);
}

/* The caller's column that stands in place j. A null order leaves each where it is. */
INLINE size_t column_at(const void *order, size_t j)
{
    return order ? pivot_at(order, j) : j;
}

#endif
