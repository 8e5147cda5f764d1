/* Incremental condition estimation (Bischof, 1990).
 *
 * An estimate of an extreme singular value of the triangle R is a unit vector x with
 * |x'R| = sigma. When R gains the column [w; gamma], the candidates [c x; s] with c^2 + s^2 = 1
 * give the norm of [c s] [sigma alpha; 0 gamma], where alpha = x'w. So the best of them is a left
 * singular vector of that 2 x 2 matrix. */
#ifndef ORTHOFIT_QR_CONDITION_H
#define ORTHOFIT_QR_CONDITION_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/rotation.h"

typedef struct {
    real sigma;
    rotation mix; /* c and s */
} estimate;

/* The larger singular value of [sigma alpha; 0 gamma], sigma > 0, and its left vector. */
static estimate dominant_pair(real sigma, real alpha, real gamma)
{
    const real size = larger(sigma, larger(REAL_ABS(alpha), REAL_ABS(gamma)));
    const real unit = 1 / size;
    /* The eigenproblem of [top off; off bottom], whose trace lies in [1, 3]. */
    const real top = squared(unit * sigma) + squared(unit * alpha);
    const real bottom = squared(unit * gamma);
    const real off = (unit * alpha) * (unit * gamma);
    const real half_gap = (top - bottom) / 2;
    const real radius = REAL_SQRT(squared(half_gap) + squared(off));
    /* Of the two formulas for the vector, the one that adds. */
    const real lead = REAL_ABS(half_gap) + radius;
    real length;
    const rotation g = make_rotation(lead, off, &length);
    const real value = size * REAL_SQRT((top + bottom) / 2 + radius);
    return (estimate){value, half_gap >= 0 ? g : (rotation){g.s, g.c}};
}

/* Extends x, of length k, to [c x; s], and returns the new estimate. The two singular values
 * multiply to the determinant, which gives the smaller to full relative accuracy; its vector is
 * perpendicular to the other. */
static real extend_estimate(real *x, const real *w, size_t k, bool smallest, real sigma, real gamma)
{
    const vector_view known = contiguous(x, k);
    estimate next = {REAL_ABS(gamma), {0, 1}};
    if (k > 0) {
        next = dominant_pair(sigma, dot(known, read_only(w, k, 1)), gamma);
        if (smallest) {
            next = (estimate){sigma * (REAL_ABS(gamma) / next.sigma), {-next.mix.s, next.mix.c}};
        }
    }
    x[k] = next.mix.s;
    copy_times(known, known, next.mix.c);
    return next.sigma;
}

#endif
