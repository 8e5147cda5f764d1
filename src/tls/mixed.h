/* Mixed LS-TLS (Golub, Hoffman and Stewart, 1987). A QR factorization of the exact columns A1 gives
 *
 *     Q' [A1 A2 B] = [R11 R12 R1b]
 *                    [0   R22 R2b].
 *
 * X2 is the TLS solution of R22 X2 = R2b, and then R11 X1 = R1b - R12 X2. The noisy columns are
 * first divided by their noise, which makes their errors alike. */
#ifndef ORTHOFIT_TLS_MIXED_H
#define ORTHOFIT_TLS_MIXED_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../core/substitution.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../qr/complete_orthogonal.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"
#include "mixed_iteration.h"
#include "svd_reduction.h"
#include "total_least_squares.h"
#include "orthofit.h"

#include <limits.h>

/* The SVD is accurate only beside its largest value, so a column that is far more precise than
 * another would hide that one. Its noise is therefore raised, until it is at most this power of two
 * more precise. That changes nothing as long as it still takes no share of the correction.
 * The tests hold with 3/5 of this exponent, and fail with 6/5. */
#define MOST_PRECISION_EXPONENT (5 * REAL_DIGITS / 12)

/* A column with a larger element than this in a dropped singular vector does take a share. Any such
 * share lifts the limit by at least 2, so the rounds of reduce_with_limit end. */
#define NEGLIGIBLE_SHARE power_of_two(2 - MOST_PRECISION_EXPONENT)

/* What the SVD may leave of an element that is zero. The tests hold from 16 eps to 256. */
#define ZERO_SHARE (64 * EPSILON)

typedef struct {
    const linear_system *s;
    const real *noise;
    size_t n, cols, exact; /* columns: of A, of [A B], and of A1 */
    unit_array units;      /* [cols] a loaded column is also divided by the mantissa of its noise */
    int noisy_unit;
    int limit; /* the most precision that a column may have, beyond that of the least precise */
    bool is_limited; /* whether one has more */
    triangle folded; /* of the columns times their scales, if it is to be loaded; or null */
    pivoted_qr qr;
    real *z; /* [n] scratch */
} mixed_problem;

static size_t count_exact(const real *noise, size_t cols)
{
    size_t count = 0;
    for (size_t j = 0; j < cols; j++) {
        count += noise[j] == 0;
    }
    return count;
}

/* The exact columns go first. Each kind keeps its order. */
static size_t place_of(const mixed_problem *p, size_t j)
{
    const size_t exact_before = count_exact(p->noise, j);
    return p->noise[j] == 0 ? exact_before : p->exact + j - exact_before;
}

/* 1 for an exact column. */
static real noise_mantissa(const mixed_problem *p, size_t j, int *exponent)
{
    const real noise = mantissa(p->noise[j], exponent);
    return noise > 0 ? noise : 1;
}

/* The exact columns share a unit, since their rank depends on it. */
static void load_mixed(const mixed_problem *p)
{
    int exact_unit = NO_EXPONENT;
    for (size_t j = 0; j < p->cols; j++) {
        exact_unit = p->noise[j] == 0 ? max_int(exact_unit, unit_at(p->units, j)) : exact_unit;
    }
    for (size_t j = 0; j < p->cols; j++) {
        const vector_view to = column(p->qr.a, 0, place_of(p, j));
        const int own = unit_at(p->units, j);
        const int unit = p->noise[j] == 0 ? exact_unit : own;
        int unused;
        if (p->folded.at) {
            unpack_column(to, p->folded, j);
            scale(to, own - unit);
        } else {
            copy_scaled(to, system_column(p->s, j), -unit);
        }
        copy_times(to, to, 1 / noise_mantissa(p, j, &unused));
        set_unit(p->units, j, unit);
    }
}

/* What the rounding errors in the remainder of a column go by. The multiples of the exact columns
 * that were taken from it can be far larger than itself, where those are nearly dependent. */
static real size_removed(const mixed_problem *p, size_t place)
{
    const size_t rank = p->qr.rank;
    real size = 0;
    copy_array(p->z, entry(p->qr.a, 0, place), rank);
    solve_upper(leading(p->qr.a, rank, rank), p->z);
    for (size_t k = 0; k < rank; k++) {
        const vector_view exact = contiguous(entry(p->qr.a, 0, k), k + 1);
        size += REAL_ABS(p->z[k]) * REAL_SQRT(dot(exact, exact));
    }
    return size;
}

/* Clears the remainder of column j if it is only rounding error. Otherwise, for a noisy column,
 * sets the exponent of that remainder over its noise, and returns true. */
static bool has_precision(const mixed_problem *p, size_t j, int *precision)
{
    if (p->noise[j] == 0) {
        return false;
    }
    const size_t place = place_of(p, j);
    const vector_view rest = column(p->qr.a, p->qr.rank, place);
    const real norm = REAL_SQRT(dot(rest, rest));
    if (norm <= p->qr.thresholds.rounding * size_removed(p, place)) {
        fill_zero(rest);
        return false;
    }
    *precision = exponent_of(norm) + unit_at(p->units, j) - exponent_of(p->noise[j]);
    return true;
}

/* The unit that brings the longest remainder near 1, unless that is beyond the limit. */
static void choose_noisy_unit(mixed_problem *p)
{
    bool is_first = true;
    int top = 0;
    int bottom = 0;
    for (size_t j = 0; j < p->cols; j++) {
        int precision;
        if (has_precision(p, j, &precision)) {
            top = is_first || precision > top ? precision : top;
            bottom = is_first || precision < bottom ? precision : bottom;
            is_first = false;
        }
    }
    p->is_limited = top - bottom > p->limit;
    p->noisy_unit = p->is_limited ? bottom + p->limit : top;
}

/* Divides the noisy columns by the rest of their noise. One with no remainder is never scaled up,
 * or its top could overflow. Returns the largest size_removed of the others. */
static real weigh_noisy_columns(const mixed_problem *p)
{
    real removed = 0;
    for (size_t j = 0; j < p->cols; j++) {
        const int own = unit_at(p->units, j);
        const int of_noise = exponent_of(p->noise[j]);
        int precision = own - of_noise;
        const bool has_remainder = has_precision(p, j, &precision);
        if (p->noise[j] > 0) {
            const int unit = of_noise + max_int(precision, p->noisy_unit);
            scale(column(p->qr.a, 0, place_of(p, j)), own - unit);
            set_unit(p->units, j, unit);
        }
        removed = has_remainder ? larger(removed, size_removed(p, place_of(p, j))) : removed;
    }
    return removed;
}

/* Takes the workspace that is left, and leaves V in t->c. False if that does not converge. */
static bool reduce_mixed(mixed_problem *p, tls_problem *t, const tls_options *o, real *work)
{
    const size_t rows = p->folded.at ? p->cols : p->s->a->rows;
    pivoted_qr *const qr = &p->qr;
    p->z = take(&work, p->n);
    work = lay_out_qr(qr, work, max_size(rows, p->cols), p->exact, p->cols - p->exact);
    qr->a.rows = rows;
    load_mixed(p);
    set_rank_thresholds(&qr->thresholds, &default_ls_options, p->s->rows, p->exact, 0);
    factor_completely(qr, NULL);
    choose_noisy_unit(p);
    const real removed = weigh_noisy_columns(p);
    t->c = trailing(qr->a, qr->rank, p->exact);
    set_up_tls(t, p->n - p->exact, larger(p->s->rows - (real)qr->rank, 0),
               p->noisy_unit + p->s->unit, o, work);
    t->rank = min_size(o->rank - min_size(o->rank, qr->rank), t->n);
    t->removed = removed;
    return decompose(t) == 0;
}

/* The largest part that a column whose noise was raised has in the singular vectors from the rank
 * up to `end`. One with no part in those before the rank is all zeros, and does not count. */
static real largest_raised_share(const mixed_problem *p, const tls_problem *t, size_t end)
{
    real most = 0;
    for (size_t j = 0; j < p->cols && p->is_limited; j++) {
        if (p->noise[j] > 0 && unit_at(p->units, j) > exponent_of(p->noise[j]) + p->noisy_unit) {
            const size_t i = place_of(p, j) - p->exact;
            if (largest_magnitude(row(leading(t->c, i + 1, t->rank), i, 0)) > ZERO_SHARE) {
                most = larger(most, largest_magnitude(row(leading(t->c, i + 1, end), i, t->rank)));
            }
        }
    }
    return most;
}

/* Leaves Y and F in t->c. A raised noise changes X if its column takes part in a correction that is
 * more than rounding error, as when two precise columns cancel each other; or in the choice of the
 * shortest X. The limit is then lifted by as much as that share was too large, until it is
 * negligible or no noise is raised any more. */
static bool reduce_with_limit(mixed_problem *p, tls_problem *t, const tls_options *o, real *work)
{
    while (reduce_mixed(p, t, o, work)) {
        size_t end = t->rank;
        while (singular_value(t, end) > t->rounding) {
            end++;
        }
        real share = largest_raised_share(p, t, end);
        lower_rank_until_generic(t);
        if (t->rank < t->n) {
            share = largest_raised_share(p, t, t->c.cols);
        }
        if (share <= NEGLIGIBLE_SHARE) {
            return true;
        }
        p->limit += MOST_PRECISION_EXPONENT + exponent_of(share);
        choose_system_scales(p->s, p->units.at); /* each column goes back to its own unit */
        exchange_for_units(p->units.at, p->cols);
    }
    return false;
}

/* x holds one column of X2 behind room for X1. Completes it, and returns it to the caller's order
 * and units. False if it overflows. */
static bool complete_side(const mixed_problem *p, size_t side, vector_view x)
{
    const block top = leading(p->qr.a, p->qr.rank, p->cols);
    const vector_view c = column(top, 0, p->n + side);
    int unused;
    for (size_t k = p->exact; k < p->n; k++) {
        subtract_multiple(c, column(top, 0, k), x.at[k]);
    }
    solve_factored(&p->qr, c.at, 0, NULL, p->z);
    undo_pivoting(&p->qr, p->z, x.at);
    for (size_t j = 0; j < p->n; j++) {
        const real ratio = noise_mantissa(p, p->n + side, &unused) / noise_mantissa(p, j, &unused);
        p->z[j] = x.at[place_of(p, j)] * ratio;
    }
    copy_array(x.at, p->z, x.len);
    return unscale_solution(x.at, x.len, p->units, NULL, unit_at(p->units, p->n + side));
}

static bool find_mixed_solution(const mixed_problem *p, const tls_problem *t, block x)
{
    bool is_in_range = true;
    tls_solution(t, trailing(x, p->exact, 0));
    for (size_t side = 0; side < x.cols && is_in_range; side++) {
        is_in_range = complete_side(p, side, column(x, 0, side));
    }
    return is_in_range;
}

/* Folds the rows, and tries inverse iteration. Keeps the triangle if there is room for that and its
 * square form. If there is not, the rows are so few that the workspace holds them all. */
static bool solve_folded_mixed(mixed_problem *p, real *scales, const tls_options *o, real *x,
                               real **work)
{
    folding f;
    fold_whole_system(&f, p->s, scales, *work);
    p->units = exchange_for_units(scales, p->cols);
    if (p->s->a->rows >= 2 * p->cols) {
        p->folded = f.r;
        take(work, packed_size(p->cols));
    }
    return HAS_FAST_PATHS && solve_generic_mixed_tls(&f, p->s, p->noise, p->units, o, x);
}

/* Inverse iteration has the last word on the rank, if it gave X. */
static void report_mixed(const mixed_problem *p, tls_problem *t, bool is_solved,
                         const tls_options *o, tls_report *report)
{
    if (is_solved) {
        t->rank = min_size(t->n, value_count(t));
        t->warnings = 0;
        t->f_rcond = 1;
    }
    if (o->singular_values) {
        fill_zero(contiguous(o->singular_values, min_size(p->s->a->rows, p->cols)));
    }
    report_tls(t, value_count(t), p->noisy_unit + p->s->unit, o, report);
    if (report) {
        report->rank = is_solved ? p->n : t->rank + p->qr.rank;
    }
}

/* Unless it `folds` the rows, the workspace must hold them all, as it does a stream's triangle. */
INLINE orthofit_status solve_mixed(const linear_system *s, bool folds, const real *noise, real *x,
                                   const tls_options *o, tls_report *report, real *work)
{
    const size_t n = s->a->cols;
    const block solution = {take(&work, n * s->b->cols), n, s->b->cols, n};
    mixed_problem p = {.s = s, .noise = noise, .n = n, .cols = n + s->b->cols};
    tls_problem t;
    real *const scales = take(&work, p.cols);
    if (!choose_system_scales(s, scales)) {
        return ORTHOFIT_NOT_FINITE;
    }
    p.exact = count_exact(noise, p.cols);
    if (!folds) {
        p.units = exchange_for_units(scales, p.cols);
    }
    const bool is_solved = folds && solve_folded_mixed(&p, scales, o, solution.at, &work);
    if (is_solved && !unscale_solution(solution.at, n, p.units, NULL, unit_at(p.units, n))) {
        return ORTHOFIT_OVERFLOW;
    }
    const bool is_reduced = !is_solved || report || o->singular_values;
    p.limit = is_solved || o->tolerance > 0 ? INT_MAX : MOST_PRECISION_EXPONENT;
    if (is_reduced && !reduce_with_limit(&p, &t, o, work)) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    if (!is_solved && !find_mixed_solution(&p, &t, solution)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver(x, solution);
    if (is_reduced) {
        report_mixed(&p, &t, is_solved, o, report);
    }
    return ORTHOFIT_OK;
}

static orthofit_status solve_mixed_tls(const linear_system *s, const real *noise, real *x,
                                       const tls_options *o, tls_report *report, real *work)
{
    return solve_mixed(s, true, noise, x, o, report, work);
}

/* A triangle is folded again only for the sake of inverse iteration. */
INLINE orthofit_status solve_mixed_triangle(const linear_system *s, const real *noise, real *x,
                                            const tls_options *o, tls_report *report, real *work)
{
    return HAS_FAST_PATHS ? solve_mixed_tls(s, noise, x, o, report, work)
                          : solve_mixed(s, false, noise, x, o, report, work);
}

#endif
