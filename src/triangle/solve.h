/* Solving with a packed triangle. R is its leading `count` rows, as far as column `end`. */
#ifndef ORTHOFIT_TRIANGLE_SOLVE_H
#define ORTHOFIT_TRIANGLE_SOLVE_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "packed.h"

/* Back substitution: z[i] = (z[i] - sum of R(i, j) z[j] over i < j < end) / R(i, i), from the last
 * row up. With end = count, that is z = inv(R) z. */
static void back_substitute(triangle t, size_t count, size_t end, real *z)
{
    const real *diagonal = packed_row(t, count).at;
    for (size_t i = count; i-- > 0;) {
        diagonal -= t.order - i;
        z[i] = subtract_products(z[i], diagonal + 1, z + i + 1, end - i - 1) / *diagonal;
    }
}

/* Forward substitution. With end = count, z = inv(R') z. Any further elements of z are left with
 * what the solved ones do not account for. */
static void forward_substitute(triangle t, size_t count, size_t end, real *z)
{
    for (; count > 0; count--, z++, t = without_first_row(t)) {
        *z /= *t.at;
        subtract_array(z + 1, t.at + 1, --end, *z);
    }
}

/* Sets z to row i of the inverse of the leading n x n part, from its diagonal on, and returns its
 * norm. A pivot near zero gives zeros, and LARGEST_BOUND. No element overflows if the rows are
 * taken from the last up, and only while their norms are below that. */
static real invert_row(triangle t, size_t n, size_t i, real *z)
{
    const size_t len = n - i;
    const triangle rest = from_row(t, i);
    fill_zero(contiguous(z, len));
    if (*rest.at * LARGEST_BOUND <= 1) {
        return LARGEST_BOUND;
    }
    z[0] = 1;
    forward_substitute(rest, len, len, z);
    return REAL_SQRT(add_products(0, z, z, len));
}

#endif
