/* Least squares on a stream. Where a bound proves that the rank is full, back substitution on its
 * triangle gives X in O(n^2). Otherwise a copy of the triangle goes to the batch solver. */
#ifndef ORTHOFIT_STREAM_LEAST_SQUARES_H
#define ORTHOFIT_STREAM_LEAST_SQUARES_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/scale.h"
#include "../triangle/packed.h"
#include "../triangle/rank_bound.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"
#include "../ls/least_squares.h"
#include "batch_copy.h"
#include "state.h"
#include "orthofit.h"

/* substitute_with_bound for each column of B. The workspace gets y, and then the solutions z. */
INLINE real substitute_stream(const stream *s, real *work)
{
    const triangle t = triangle_of(s);
    real squares = 0;
    for (size_t side = 0; side < s->nrhs; side++) {
        squares = substitute_with_bound(&t, s->n, s->n + side, work + (side + 1) * s->n, work);
    }
    return squares;
}

/* Copies z to x in the caller's units, unless it overflows there. */
static bool deliver_stream_solution(const stream *s, real *z, real *x)
{
    for (size_t side = 0; side < s->nrhs; side++) {
        if (!unscale_solution(z + side * s->n, s->n, units_of(s), NULL, unit_of(s, s->n + side))) {
            return false;
        }
    }
    copy_array(x, z, s->n * s->nrhs);
    return true;
}

/* The fast path of the next function, for one side and default options. It takes every column to
 * have the largest unit, which can only overstate the norm of R, so it proves no more than that
 * function would. If it succeeds it sets x. It leaves z and y as they are. */
static bool deliver_quickly(const stream *s, const real *z, const real *y, real level, real *x)
{
    const size_t n = s->n;
    const real *const scales = scales_of(s);
    real least = scales[0];
    real inverse_norm = 0;
    real size = 0;
    size_t j = 0;
    do {
        least = smaller(least, scales[j]);
        inverse_norm += y[j] * scales[j];
        size += REAL_ABS(z[j]) * scales[j];
    } while (++j != n);
    if (scales[n] == 0 || level * inverse_norm >= least) {
        return false;
    }
    const real unit_b = 1 / scales[n];
    if (!is_finite(size * unit_b)) {
        return false;
    }
    j = 0;
    do {
        x[j] = z[j] * (scales[j] * unit_b);
    } while (++j != n);
    return true;
}

/* Sets x and returns true if the rank is proved full, from the z and y of substitute_with_bound,
 * and X does not overflow. It works in the largest unit of A's columns. */
OUTLINE bool deliver_if_full_rank(const stream *s, real *z, const real *y, const ls_options *o,
                                  real *x)
{
    int top = NO_EXPONENT;
    real squares = 0;
    real inverse_squares = 0;
    rank_thresholds thresholds;
    for (size_t j = 0; j < s->n; j++) {
        top = max_int(top, unit_of(s, j));
    }
    for (size_t j = 0; j < s->n; j++) {
        squares += scaled(packed_column_squares(triangle_of(s), j), 2 * (unit_of(s, j) - top));
        inverse_squares += squared(scaled(y[j], top - unit_of(s, j)));
    }
    set_rank_thresholds(&thresholds, o, s->rows_when_added_, s->n, top - s->faded_ - GAIN_EXPONENT);
    thresholds.absolute /= gain_of(s);
    return full_rank_level(&thresholds, REAL_SQRT(squares)) < 1 / REAL_SQRT(inverse_squares) &&
           deliver_stream_solution(s, z, x);
}

/* True if back substitution gave X. */
static bool solve_stream_directly(const stream *s, real *x, const ls_options *o, real *work)
{
    real *const y = work;
    real *const z = work + s->n;
    const real squares = substitute_stream(s, work);
    if (squares == 0) {
        return false;
    }
    if (HAS_FAST_PATHS && o == &default_ls_options && s->nrhs == 1) {
        /* A factor of 4 in place of 2 keeps rounding from passing what the other test would not. */
        const real level = 4 * rounding_level(s->rows_when_added_, s->n) * REAL_SQRT(squares);
        if (deliver_quickly(s, z, y, level, x)) {
            return true;
        }
    }
    return deliver_if_full_rank(s, z, y, o, x);
}

static orthofit_status solve_copy_by_ls(const stream *s, real *x, const ls_options *o,
                                        ls_report *report, real *work)
{
    stream_copy copy;
    ls_options own = *o;
    work = copy_stream(&copy, s, work);
    if (copy.loses_a && o->absolute_threshold == 0) {
        return ORTHOFIT_OVERFLOW; /* even the rounding errors of B would take X out of range */
    }
    own.absolute_threshold /= copy.gain;
    const orthofit_status status = solve_ls_by_pivoting(&copy.system, x, &own, report, work);
    if (status == ORTHOFIT_OK) {
        multiply_all(o->residual_norms, s->nrhs, copy.gain);
        report->largest *= copy.gain;
        report->smallest *= copy.gain;
        report->next *= copy.gain;
        report->residual_norm *= copy.gain;
        report->threshold = report->threshold > own.absolute_threshold
                                ? report->threshold * copy.gain
                                : o->absolute_threshold;
    }
    return status;
}

/* At full rank, back substitution has the last word on X. So asking for more does not change it,
 * and the light row of an idle input keeps its digits, which a second factorization would mix away.
 */
OUTLINE orthofit_status solve_stream_with_rank(const stream *s, real *x, const ls_options *o,
                                               ls_report *report, real *work)
{
    ls_report own;
    report = report ? report : &own;
    const orthofit_status status = solve_copy_by_ls(s, x, o, report, work);
    if (status == ORTHOFIT_OK && report->rank == s->n && substitute_stream(s, work) != 0) {
        deliver_stream_solution(s, work + s->n, x);
    }
    return status;
}

static orthofit_status solve_stream_ls(const stream *s, real *x, const ls_options *o,
                                       ls_report *report, real *work)
{
    if (!report && !o->pivots && !o->residual_norms && solve_stream_directly(s, x, o, work)) {
        return ORTHOFIT_OK;
    }
    return solve_stream_with_rank(s, x, o, report, work);
}

#endif
