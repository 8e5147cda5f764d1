/* Scaling vectors by powers of two, and sizes that are safe from overflow. */
#ifndef ORTHOFIT_CORE_SCALE_H
#define ORTHOFIT_CORE_SCALE_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "permutation.h"

/* to = from 2^exponent */
static void copy_array_scaled(real *to, const real *from, size_t step, size_t len, int exponent)
{
    AS_WRITTEN
    do {
        copy_times(contiguous(to, len), read_only(from, len, step), take_scaling_step(&exponent));
        from = to;
        step = 1;
    } while (exponent != 0);
}

/* `to` is contiguous. */
INLINE void copy_scaled(vector_view to, vector_view from, int exponent)
{
    copy_array_scaled(to.at, from.at, from.step, to.len, exponent);
}

/* For a contiguous x. */
INLINE void scale(vector_view x, int exponent)
{
    copy_scaled(x, x, exponent);
}

/* Brings the largest magnitude of a contiguous x into [1, 2), and sets the unit that was taken out.
 * False if x is not finite. */
static bool normalize(vector_view x, int *unit)
{
    const real most = largest_magnitude(x);
    *unit = exponent_of(most);
    scale(x, -*unit);
    return is_finite(most);
}

/* |factor * x|^2 */
static real scaled_squares(vector_view x, real factor)
{
    real sum = 0;
    AS_WRITTEN
    for (size_t i = 0; i < x.len; i++) {
        sum += squared(factor * x.at[i * x.step]);
    }
    return sum;
}

/* |x| 2^exponent, for elements of any size. Scales x in place. */
static real norm_in_place(vector_view x, int exponent)
{
    int unit;
    return normalize(x, &unit) ? scaled(REAL_SQRT(dot(x, x)), exponent + unit) : plus_infinity();
}

static real sum_of_magnitudes(const real *x, size_t len)
{
    real sum = 0;
    for (size_t i = 0; i < len; i++) {
        sum += REAL_ABS(x[i]);
    }
    return sum;
}

/* The longest running sum of any build: 256 terms in each of 16 lanes. */
#define MOST_ROWS_IN_ONE_SUM 4096

/* The tests hold from 2 eps to 8, and fail at 1 and at 16. */
#define ROUNDING_STEP (4 * EPSILON)

/* The size, relative to |A|, below which a singular value is indistinguishable from the rounding
 * errors of a factorization. They add up like a random walk, until sums are split. */
static real rounding_level(real rows, size_t cols)
{
    return ROUNDING_STEP * REAL_SQRT(smaller(rows, MOST_ROWS_IN_ONE_SUM) + (real)cols);
}

INLINE bool all_finite(vector_view x)
{
    return is_finite(largest_magnitude(x));
}

/* Puts the units in the place of the scales, once the rows have been read. */
static unit_array exchange_for_units(real *scales, size_t count)
{
    const unit_array units = {scales};
    for (size_t j = 0; j < count; j++) {
        set_unit(units, j, unit_of_scale(scales[j]));
    }
    return units;
}

/* Takes a solution for a right-hand side of unit_b to the caller's units. Element k belongs to
 * column column_at(order, k). False if it overflows. */
INLINE bool unscale_solution(real *z, size_t n, unit_array units, const void *order, int unit_b)
{
    for (size_t k = 0; k < n; k++) {
        z[k] = scaled(z[k], unit_b - unit_at(units, column_at(order, k)));
        if (!is_finite(z[k])) {
            return false;
        }
    }
    return true;
}

/* Returns R, which shares its block with the reflectors, to the caller's units. */
static bool unscale_triangle(block r, int unit)
{
    bool finite = true;
    for (size_t j = 0; j < r.cols; j++) {
        const vector_view upper = contiguous(entry(r, 0, j), min_size(j + 1, r.rows));
        scale(upper, unit);
        finite = finite && all_finite(upper);
    }
    return finite;
}

#endif
