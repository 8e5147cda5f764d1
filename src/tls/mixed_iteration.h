/* Mixed TLS with one right-hand side and a clear gap, by the inverse iteration of
 * inverse_iteration.h on the triangle of [A b] as it stands. Each column has its own scale there,
 * and its own rounding errors, so a column may be more precise than another by any factor. */
#ifndef ORTHOFIT_TLS_MIXED_ITERATION_H
#define ORTHOFIT_TLS_MIXED_ITERATION_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/rank_bound.h"
#include "../triangle/solve.h"
#include "inverse_iteration.h"
#include "svd_reduction.h"
#include "total_least_squares.h"

/* The noise of each column in the units of the triangle, times 2^-unit so that the largest is near
 * 1. Returns that unit. */
static int scale_column_noise(real *to, const real *noise, unit_array units, size_t cols)
{
    int top = NO_EXPONENT;
    for (size_t j = 0; j < cols; j++) {
        const int size = exponent_of(noise[j]) - unit_at(units, j);
        top = noise[j] > 0 && size > top ? size : top;
    }
    for (size_t j = 0; j < cols; j++) {
        to[j] = scaled(noise[j], -unit_at(units, j) - top);
    }
    return top;
}

/* Sets x, in the units of the triangle, and returns true if the rank is surely n: no column of A is
 * within its rounding errors of the others, the gap is a factor of 2, and the singular values that
 * are kept are well above any noise level: with that gap, three times the threshold leaves more
 * than it between the two. The tile is its scratch. */
static bool solve_generic_mixed_tls(const folding *f, const linear_system *s, const real *noise,
                                    unit_array units, const tls_options *o, real *x)
{
    const size_t n = s->a->cols;
    real *const own = f->tile.at + 2 * n;
    if (n == 0 || s->b->cols != 1 || o->tolerance > 0 || (o->rank_given && o->rank != n) ||
        substitute_with_bound(&f->r, n, n, x, f->tile.at) == 0) {
        return false;
    }
    const int unit = scale_column_noise(own, noise, units, n + 1);
    real condition = 0;
    real inverse_squares = EPSILON * EPSILON; /* for A with no noise */
    real length_squared = own[n] = squared(own[n]);
    for (size_t j = 0; j < n; j++) {
        const real norm = invert_row(f->r, n, j, f->tile.at);
        condition += norm * REAL_SQRT(packed_column_squares(f->r, j));
        inverse_squares += squared(own[j] * norm);
        own[j] = squared(own[j]);
        length_squared += own[j] * squared(x[j]);
    }
    const real least = 1 / REAL_SQRT(inverse_squares);
    const real threshold = noise_reach(s->rows, n + 1) * scaled(o->noise_level, unit - s->unit);
    return 2 * rounding_level(s->rows, n + 1) * condition < 1 && least > 3 * threshold &&
           length_squared > TINY_SQUARE &&
           2 * *packed_row(f->r, n).at < least * REAL_SQRT(length_squared) &&
           iterate_inversely(&f->r, own, x, f->tile.at, least);
}

#endif
