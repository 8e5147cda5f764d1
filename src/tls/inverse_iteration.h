/* The usual TLS problem has one right-hand side, and a smallest singular value well apart from the
 * others. It needs only the last singular vector [x; -1], which inverse iteration finds from the
 * triangle [R c; 0 rho] in O(n^2) a step (Bjorck, 1996, section 4.6). With x0 = inv(R) c, the
 * least-squares solution, and N the variances of the columns of A, a step is
 *
 *     lambda = rho^2 / (variance of b + x0' N x),    x = x0 + lambda inv(R'R) N x,
 *
 * and lambda falls to the square of that singular value. Every other one is at least the smallest
 * of R inv(sqrt(N)), so a bound on that gives the rate of convergence, and proves the rank. No step
 * divides by a variance, so they may differ by any factor, and be zero. */
#ifndef ORTHOFIT_TLS_INVERSE_ITERATION_H
#define ORTHOFIT_TLS_INVERSE_ITERATION_H

#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/rank_bound.h"
#include "../triangle/solve.h"
#include "svd_reduction.h"

/* The rate is at most a quarter, so this many steps reach the rounding level from any start. */
#define MOST_INVERSE_STEPS (REAL_DIGITS / 2 + 2)

/* x starts as x0, and `variances` is [n + 1]. After a change of d, the error is below
 * d rate / (1 - rate), where the rate is lambda / least^2. The scratch is 2 n. */
static bool iterate_inversely(const triangle *t, const real *variances, real *x, real *scratch,
                              real least)
{
    const size_t n = t->order - 1;
    const real rho = t->at[packed_size(t->order) - 1];
    real *const x0 = scratch;
    real *const step = scratch + n;
    copy_array(x0, x, n);
    for (int count = 0; count < MOST_INVERSE_STEPS; count++) {
        real divisor = variances[n];
        real change = 0;
        real size = 0;
        for (size_t j = 0; j < n; j++) {
            step[j] = variances[j] * x[j];
            divisor += x0[j] * step[j];
        }
        const real lambda = squared(rho) / divisor;
        forward_substitute(*t, n, n, step);
        copy_times(contiguous(step, n), contiguous(step, n), lambda);
        back_substitute(*t, n, n, step);
        for (size_t j = 0; j < n; j++) {
            const real next = x0[j] + step[j];
            change += squared(next - x[j]);
            size += squared(next);
            x[j] = next;
        }
        if (REAL_SQRT(change) * lambda <= EPSILON / 2 * REAL_SQRT(size) * squared(least)) {
            return true;
        }
    }
    return false;
}

/* Sets x and returns true if the rules of svd_reduction.h would surely keep the rank at n. F is
 * 1 / |[x; -1]|, and a gap of twice the threshold over F passes them all. The tile is its scratch.
 */
static bool solve_generic_tls(tls_problem *p, const folding *f, real *x)
{
    const triangle t = f->r;
    const size_t n = p->n;
    real *const variances = f->tile.at + 2 * n;
    if (n == 0 || t.order != n + 1 || (p->rank_given && p->rank != n) ||
        substitute_with_bound(&t, n, n, x, f->tile.at) == 0) {
        return false;
    }
    const real rho = *packed_row(t, n).at;
    const real length = REAL_SQRT(1 + dot(contiguous(x, n), contiguous(x, n)));
    set_thresholds(p, REAL_SQRT(dot(all_of(t), all_of(t))));
    /* rho / length bounds the last singular value. At half of `least`, |x| <= 4 |x0| / 3. The gap,
     * least / 2, must then be above 2 (4 / 3) threshold length, and 6 rounds 16 / 3 up. */
    const real wanted = larger(2 * rho / length, 6 * p->threshold * length);
    const real least = bound_smallest_value(t, n, f->tile, wanted);
    for (size_t j = 0; j <= n; j++) {
        variances[j] = 1;
    }
    return least > wanted && iterate_inversely(&f->r, variances, x, f->tile.at, least);
}

#endif
