/* Triangular solves. */
#ifndef ORTHOFIT_CORE_SUBSTITUTION_H
#define ORTHOFIT_CORE_SUBSTITUTION_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"

/* z = inv(T) z, for the upper triangle of order t.cols. */
static void solve_upper(block t, real *z)
{
    for (size_t j = t.cols; j-- > 0;) {
        z[j] /= *entry(t, j, j);
        subtract_multiple(contiguous(z, j), contiguous(entry(t, 0, j), j), z[j]);
    }
}

/* z = inv(T') z */
static void solve_upper_transposed(block t, vector_view z)
{
    for (size_t j = 0; j < t.cols; j++) {
        const real known = dot(contiguous(entry(t, 0, j), j), z);
        z.at[j * z.step] = (z.at[j * z.step] - known) / *entry(t, j, j);
    }
}

#endif
