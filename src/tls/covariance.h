/* The covariance of a TLS solution. With S the variances of the columns of A, r = b - A x,
 * v = (variance of b) + x'S x and c = r'r / v, it is
 *
 *     r'r / (m - n) H D'D H,    where D = A + r (S x)' / v and H = inv(A'A - c S).
 *
 * The triangle of [A b] stands in for the rows. Taking the rows of sqrt(c S) out of its R gives the
 * triangle of A'A - c S, which exists just if the problem is generic. */
#ifndef ORTHOFIT_TLS_COVARIANCE_H
#define ORTHOFIT_TLS_COVARIANCE_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/reflector.h"
#include "../core/scale.h"
#include "../triangle/covariance.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/solve.h"
#include "mixed_iteration.h"
#include "orthofit.h"

typedef struct {
    size_t n;
    triangle t;  /* of [A b], with each column scaled */
    real *x;     /* [n + 1] in those units, and then -1 */
    real *noise; /* [n + 1] in those units, times a common factor */
    real *row;   /* [n + 1] scratch */
    block y;     /* n x (n + 1): D', and then H D' */
    real residual_norm, variance;
} tls_uncertainty;

/* Sets y to D', the residual norm, and v. False if v is too small to divide by. */
static bool form_corrected_rows(tls_uncertainty *u)
{
    const size_t n = u->n;
    u->variance = 0;
    for (size_t j = 0; j <= n; j++) {
        const vector_view r = packed_row(u->t, j);
        u->row[j] = subtract_products(0, r.at, u->x + j, r.len);
        u->variance += squared(u->noise[j] * u->x[j]);
    }
    if (u->variance < TINY_SQUARE) {
        return false;
    }
    for (size_t j = 0; j < n; j++) {
        const real share = u->noise[j] * (u->noise[j] * u->x[j]) / u->variance;
        for (size_t i = 0; i <= n; i++) {
            *entry(u->y, j, i) = (i <= j ? packed_row(u->t, i).at[j - i] : 0) + u->row[i] * share;
        }
    }
    u->residual_norm = norm_in_place(contiguous(u->row, n + 1), 0);
    return true;
}

/* R'R -= x x' in the first `len` columns, by hyperbolic rotations in their stable, mixed form.
 * False if the result is not positive definite. */
static bool take_row_out(triangle t, size_t len, real *x)
{
    for (; len > 0; len--, x++, t = without_first_row(t)) {
        if (REAL_ABS(*x) >= (1 - EPSILON) * *t.at) {
            return false;
        }
        const real sine = *x / *t.at;
        const real cosine = REAL_SQRT((1 - sine) * (1 + sine));
        *t.at *= cosine;
        for (size_t k = 1; k < len; k++) {
            t.at[k] = (t.at[k] - sine * x[k]) / cosine;
            x[k] = cosine * x[k] - sine * t.at[k];
        }
    }
    return true;
}

/* The largest norm of a row of inv(R), or LARGEST_BOUND if that is less. */
static real size_of_inverse(const tls_uncertainty *u)
{
    real most = 0;
    for (size_t i = u->n; i-- > 0 && most < LARGEST_BOUND;) {
        most = larger(most, invert_row(u->t, u->n, i, u->row));
    }
    return smaller(most, LARGEST_BOUND);
}

/* Makes R the triangle of A'A - c S. False unless its least eigenvalue is clear of the rounding
 * errors, which are those of A times its least singular value. */
static bool subtract_noise(const tls_uncertainty *u, real rows)
{
    const real level = rounding_level(rows, u->n) * REAL_SQRT(dot(all_of(u->t), all_of(u->t)));
    const real before = size_of_inverse(u);
    for (size_t j = 0; j < u->n; j++) {
        fill_zero(contiguous(u->row, u->n));
        u->row[0] = u->noise[j] * u->residual_norm / REAL_SQRT(u->variance);
        if (!take_row_out(from_row(u->t, j), u->n - j, u->row)) {
            return false;
        }
    }
    return level * squared(size_of_inverse(u)) <= before;
}

/* The RQ factorization of H D' leaves a triangle W with W W' = H D'D H. It takes the place of R. */
static triangle form_root(const tls_uncertainty *u)
{
    const size_t n = u->n;
    const triangle w = {u->t.at, n};
    for (size_t i = 0; i <= n; i++) {
        forward_substitute(u->t, n, n, entry(u->y, 0, i));
        back_substitute(u->t, n, n, entry(u->y, 0, i));
    }
    for (size_t k = n; k-- > 0;) {
        annihilate_row(entry(u->y, 0, k + 1), leading(u->y, k + 1, k + 1), k);
        copy_times(packed_row(w, k), row(u->y, k, k + 1), 1);
    }
    return w;
}

/* For more rows than columns of A. A null noise is the same for every column. */
static orthofit_status estimate_tls_covariance(const linear_system *s, const real *noise,
                                               const real *x, real *covariance,
                                               real *standard_errors, real *work)
{
    const size_t n = s->a->cols;
    real *const scales = take(&work, n + 1);
    tls_uncertainty u = {.n = n, .x = take(&work, n + 1)};
    folding f = {.r.order = n + 1, .reduced = n + 1};
    if (!choose_system_scales(s, scales) || !all_finite(read_only(x, n, 1))) {
        return ORTHOFIT_NOT_FINITE;
    }
    fold_system(&f, s, scales, work, ORTHOFIT_FOLDING_ROOM_(n + 1));
    const unit_array units = exchange_for_units(scales, n + 1);
    u.t = (triangle){take(&work, packed_size(n + 1)), n + 1};
    u.noise = take(&work, n + 1);
    u.row = take(&work, n + 1);
    u.y = (block){work, n, n + 1, n};
    for (size_t j = 0; j <= n; j++) {
        u.x[j] = j < n ? scaled(x[j], units_apart(units, j, n)) : -1;
        u.noise[j] = noise ? noise[j] : 1;
    }
    scale_column_noise(u.noise, u.noise, units, n + 1);
    if (largest_magnitude(contiguous(u.x, n)) > LARGEST_BOUND || !form_corrected_rows(&u) ||
        !subtract_noise(&u, s->rows)) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    scaled_deviation d;
    d.size = mantissa(u.residual_norm / REAL_SQRT((real)(s->a->rows - n)), &d.unit);
    d.unit += unit_at(units, n);
    return deliver_if_finite(&(covariance_root){form_root(&u), units, NULL}, d, covariance,
                             standard_errors);
}

#endif
