/* The core of every regression: from the triangle of the rows to the coefficients and inv(R).
 *
 * With an intercept, column 0 holds the ones, and each other column has had an offset near its mean
 * taken out. The intercept of the caller's model is then
 *
 *     x[0] + (offset of b) - sum of (offset of column k) x[k]. */
#ifndef ORTHOFIT_FIT_REGRESSION_H
#define ORTHOFIT_FIT_REGRESSION_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/solve.h"

/* With a larger shift than this, the products that the intercept needs could overflow. */
#define LARGEST_SHIFT power_of_two(EXPONENT_BIAS / 2 + 4)

typedef struct {
    size_t n, nrhs;
    triangle r;          /* of [A B] */
    unit_array units;    /* [n + nrhs] of its columns */
    const real *offsets; /* [n + nrhs] in the caller's units; null without an intercept */
    real rounding;       /* the error of a column, as a share of its norm */
    bool has_even_weights;

    real *norms;      /* [n + nrhs] of the columns */
    real *z;          /* [nrhs][n] the solution, in the units of the columns */
    triangle w;       /* inv(R) */
    real *w_norms;    /* [n] of its rows */
    real *shifts;     /* [n + nrhs] each offset, as a multiple of column 0 */
    real *first_row;  /* [n] what row 0 of inv(R) becomes for the caller's intercept */
    real *errors;     /* [n] scratch of the judge */
    real *full_sizes; /* [n] likewise */
} regression;

/* Takes packed_size(n) + (nrhs + 6) n + 2 nrhs, and returns the rest of the workspace. */
INLINE real *lay_out_regression(regression *p, size_t n, size_t nrhs, real *work)
{
    p->n = p->w.order = n;
    p->nrhs = nrhs;
    p->norms = take(&work, n + nrhs);
    p->z = take(&work, n * nrhs);
    p->w.at = take(&work, packed_size(n));
    p->w_norms = take(&work, n);
    p->shifts = take(&work, n + nrhs);
    p->first_row = take(&work, n);
    p->errors = take(&work, n);
    p->full_sizes = take(&work, n);
    return work;
}

/* In eps. The tests hold from 1/16 to 1/2, and fail at 1/32. */
#define ERROR_OF_A_ROW ((real)1 / 8)

/* Errors add up over the rows like a random walk, until the second words take over. */
INLINE real rounding_after(real rows)
{
    return EPSILON * (1 + REAL_SQRT(smaller(rows, MOST_TILES_IN_ONE_WORD)) * ERROR_OF_A_ROW);
}

INLINE void measure_norms(const regression *p)
{
    for (size_t j = 0; j < p->r.order; j++) {
        p->norms[j] = REAL_SQRT(packed_column_squares(p->r, j));
    }
}

/* Returns n, or a column that depends on those before it. */
static size_t invert_regression(const regression *p)
{
    for (size_t i = p->n; i-- > 0;) {
        p->w_norms[i] = invert_row(p->r, p->n, i, packed_row(p->w, i).at);
        if (p->w_norms[i] >= LARGEST_BOUND) {
            return i;
        }
    }
    return p->n;
}

/* Sets the shifts and the first row. Returns n, or a column whose offset dwarfs its spread. */
static size_t find_shifts(const regression *p)
{
    fill_zero(contiguous(p->first_row, p->n));
    for (size_t k = 0; k < p->r.order; k++) {
        const real shift = k > 0 ? scaled(p->offsets[k], units_apart(p->units, 0, k)) : -1;
        const real most = LARGEST_BOUND * LARGEST_BOUND;
        p->shifts[k] = clamped(shift, -most, most);
        if (k < p->n) {
            if (REAL_ABS(shift) > LARGEST_SHIFT) {
                return k;
            }
            subtract_array(p->first_row + k, packed_row(p->w, k).at, p->n - k, shift);
        }
    }
    return p->n;
}

/* For measured norms. Returns n, or a column that has no solution. */
static size_t solve_regression(const regression *p)
{
    const size_t n = p->n;
    const size_t singular = invert_regression(p);
    if (singular < n) {
        return singular;
    }
    for (size_t side = 0; side < p->nrhs; side++) {
        unpack_column(contiguous(p->z + side * n, n), p->r, n + side);
        back_substitute(p->r, n, n, p->z + side * n);
    }
    return p->offsets ? find_shifts(p) : n;
}

/* Takes p->z to the caller's model and units. False if a coefficient overflows. The offsets nearly
 * cancel, so the small z[0] is added last. */
static bool unscale_coefficients(const regression *p)
{
    real *z = p->z;
    for (size_t b = p->n; b < p->r.order; b++, z += p->n) {
        real shifted = 0;
        for (size_t j = p->n; j-- > 0;) {
            const int exponent = units_apart(p->units, b, j);
            real x = scaled(z[j], exponent);
            if (p->offsets && j > 0) {
                shifted += p->shifts[j] * z[j];
            } else if (p->offsets) {
                x += p->offsets[b] - scaled(shifted, exponent);
            }
            if (!is_finite(z[j] = x)) {
                return false;
            }
        }
    }
    return true;
}

#endif
