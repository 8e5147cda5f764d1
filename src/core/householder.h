/* Householder QR without pivoting, and the uses of a Q that is stored as reflectors below the
 * diagonal. */
#ifndef ORTHOFIT_CORE_HOUSEHOLDER_H
#define ORTHOFIT_CORE_HOUSEHOLDER_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "reflector.h"

/* Zeroes column k below the diagonal, reflects the columns to its right, and returns tau. */
static real eliminate_column(block a, size_t k)
{
    const reflector h = make_reflector(entry(a, k, k), column(a, k + 1, k));
    reflect_columns(&h, trailing(a, k, k + 1));
    return h.tau;
}

/* For a matrix with at least as many rows as columns. */
static void triangularize(block a, real *tau)
{
    for (size_t k = 0; k < a.cols; k++) {
        tau[k] = eliminate_column(a, k);
    }
}

static void clear_below_diagonal(block a)
{
    for (size_t j = 0; j < min_size(a.rows, a.cols); j++) {
        fill_zero(column(a, j + 1, j));
    }
}

/* C = Q' C, where Q is the product of the first `count` reflectors. */
static void apply_q_transposed(block qr, const real *tau, size_t count, block c)
{
    for (size_t k = 0; k < count; k++) {
        const reflector h = {column(qr, k + 1, k), tau[k]};
        reflect_columns(&h, trailing(c, k, 0));
    }
}

/* C = Q C */
static void apply_q(block qr, const real *tau, size_t count, block c)
{
    for (size_t k = count; k-- > 0;) {
        const reflector h = {column(qr, k + 1, k), tau[k]};
        reflect_columns(&h, trailing(c, k, 0));
    }
}

static void set_unit_column(block a, size_t j)
{
    fill_zero(column(a, 0, j));
    *entry(a, j, j) = 1;
}

/* Overwrites `count` reflectors with the leading columns of their product. Taken last to first,
 * reflector k meets only columns that are zero above row k, and its own storage is then free. */
static void form_q(block a, const real *tau, size_t count)
{
    for (size_t k = a.cols; k-- > 0;) {
        if (k >= count) {
            set_unit_column(a, k);
            continue;
        }
        const reflector h = {column(a, k + 1, k), tau[k]};
        reflect_columns(&h, trailing(a, k, k + 1));
        fill_zero(contiguous(entry(a, 0, k), k));
        *entry(a, k, k) = 1 - h.tau;
        copy_times(h.v, h.v, -h.tau);
    }
}

#endif
