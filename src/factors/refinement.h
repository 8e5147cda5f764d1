/* Iterative refinement of the augmented system (Bjorck, 1967):
 *
 *     [I  A] [r]   [b]
 *     [A' 0] [x] = [0].
 *
 * Refining r with x makes the rate depend on the condition number and not on its square, however
 * large the residual. A wide A of full rank leaves no residual. Its shortest x is the one that lies
 * in the span of its rows, so there r holds the multipliers of x = A'r, and A x = b. */
#ifndef ORTHOFIT_FACTORS_REFINEMENT_H
#define ORTHOFIT_FACTORS_REFINEMENT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/householder.h"
#include "../core/input.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "../core/substitution.h"
#include "../qr/complete_orthogonal.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"
#include "kept.h"
#include "orthofit.h"

/* A correction leaves about eps times the condition number of the error. Refinement is tried if
 * that share is below this, and believed once the error has fallen as by two such steps. */
#define MOST_ERROR_LEFT ((real)1 / 4)
#define CLEAR_CONVERGENCE squared(MOST_ERROR_LEFT)

/* The tests hold with half as many. */
#define MOST_CORRECTIONS 10U

/* What `converged` allows of the error that no correction sees, in eps: the last two bits of z. */
#define MOST_UNSEEN_ERROR 4

/* One right-hand side, in scaled units and in the order of the pivots. */
typedef struct {
    const kept_factors *f;
    const matrix *a;
    vector_view b;
    int unit_b;
    vector_view z, dz, h;           /* [n] each: the iterate, its correction, and scratch */
    vector_view r, dr, low, buffer; /* [m] each, likewise */
} refinement;

static void subtract_column(const refinement *w, const real *x, real factor)
{
    for (size_t i = 0; i < w->r.len; i++) {
        twofold rest = {w->dr.at[i], w->low.at[i]};
        subtract_product(&rest, x[i], factor);
        w->dr.at[i] = rest.high;
        w->low.at[i] = rest.low;
    }
}

/* start - x'y */
static real minus_dot(real start, vector_view x, vector_view y)
{
    twofold total = {start, 0};
    for (size_t i = 0; i < x.len; i++) {
        subtract_product(&total, x.at[i], y.at[i]);
    }
    return total.high;
}

static bool is_wide(const refinement *w)
{
    return w->r.len < w->z.len;
}

/* dr = b - r - A z and h = -A'r, each rounded once. For a wide A they are b - A z and z - A'r. */
static void augmented_residuals(const refinement *w)
{
    copy_scaled(w->dr, w->b, -w->unit_b);
    fill_zero(w->low);
    subtract_column(w, w->r.at, is_wide(w) ? 0 : 1);
    for (size_t k = 0; k < w->z.len; k++) {
        const vector_view given = input_column(w->a, pivot_at(w->f->qr.order, k));
        copy_scaled(w->buffer, given, -(w->f->unit + column_unit(w->f, k)));
        subtract_column(w, w->buffer.at, w->z.at[k]);
        w->h.at[k] = minus_dot(is_wide(w) ? w->z.at[k] : 0, w->buffer, w->r);
    }
}

/* Solves the augmented system for its residuals. With Q'dr = [d1; d2] and h = inv(T') h, the
 * corrections are Q [h; d2] and inv(T) (d1 - h). */
static void correct_tall(const refinement *w)
{
    const pivoted_qr *const f = &w->f->qr;
    const block dr = {w->dr.at, w->dr.len, 1, w->dr.len};
    const vector_view d1 = contiguous(dr.at, f->rank);
    solve_upper_transposed(leading(f->a, f->rank, f->rank), w->h);
    apply_q_transposed(f->a, w->f->qr.tau, f->rank, dr);
    subtract_multiple(d1, w->h, 1);
    solve_factored(f, d1.at, 0, NULL, w->dz.at);
    copy_times(d1, w->h, 1);
    apply_q(f->a, w->f->qr.tau, f->rank, dr);
}

/* With Z h = [h1; h2] and d = inv(T) Q'dr, the corrections are Z'[d; -h2] and Q inv(T') (d + h1).
 */
static void correct_wide(const refinement *w)
{
    const pivoted_qr *const f = &w->f->qr;
    const block t = leading(f->a, f->rank, f->rank);
    const block dr = {w->dr.at, w->dr.len, 1, w->dr.len};
    apply_q_transposed(f->a, f->tau, f->rank, dr);
    solve_upper(t, dr.at);
    apply_z(f, w->h.at);
    copy_times(w->dz, w->h, -1);
    copy_times(contiguous(w->dz.at, f->rank), w->dr, 1);
    apply_z_transposed(f, w->dz.at);
    subtract_multiple(w->dr, w->h, -1);
    solve_upper_transposed(t, w->dr);
    apply_q(f->a, f->tau, f->rank, dr);
}

static void correct_iterate(const refinement *w)
{
    if (is_wide(w)) {
        correct_wide(w);
    } else {
        correct_tall(w);
    }
    subtract_multiple(w->z, w->dz, -1);
    subtract_multiple(w->r, w->dr, -1);
}

/* r is held in the working precision, and its rounding leaves an error in z that no correction
 * sees: eps^2 |r| times the square of the condition number over |A|, or for a wide A times the
 * condition number and |A|. Whether that is within the rounding of z. */
static bool is_limit_small(const refinement *w)
{
    const pivoted_qr *const f = &w->f->qr;
    const real reach = is_wide(w) ? f->largest : 1 / f->smallest;
    const real limit = EPSILON * (f->largest / f->smallest) * reach * largest_magnitude(w->r);
    return limit <= MOST_UNSEEN_ERROR * largest_magnitude(w->z);
}

static void keep_iterate(const refinement *w, vector_view z, real *residual_norm)
{
    copy_times(z, w->z, 1);
    copy_times(w->buffer, w->r, 1);
    *residual_norm = is_wide(w) ? 0 : norm_in_place(w->buffer, w->unit_b);
}

/* The size of a correction estimates the error that it removes. An iterate replaces the plain
 * solution only if its correction is at rounding level; or is the least so far, shows a clear
 * convergence, and is below sqrt(eps) of the solution. An iteration that does not converge
 * therefore changes nothing.
 *
 * On entry dr holds the scaled b, which is the residual of r = 0 and z = 0. */
static orthofit_refinement_report refine_side(const refinement *w, vector_view z,
                                              real *residual_norm)
{
    orthofit_refinement_report outcome = {0, false};
    real size_to_beat = 0;
    bool was_small = false;
    fill_zero(w->z);
    fill_zero(w->h);
    fill_zero(w->r);
    correct_iterate(w);
    keep_iterate(w, z, residual_norm);
    for (unsigned step = 1; step <= MOST_CORRECTIONS && !outcome.converged; step++) {
        augmented_residuals(w);
        correct_iterate(w);
        if (!all_finite(w->z)) {
            break;
        }
        const real size = largest_magnitude(w->dz);
        const bool is_small = size <= EPSILON * largest_magnitude(w->z);
        outcome.converged = is_small && was_small; /* z can pause for a step while r catches up */
        was_small = is_small;
        if (is_small || size < size_to_beat) {
            keep_iterate(w, z, residual_norm);
            outcome.steps = step;
            size_to_beat = size;
        } else if (step == 1) {
            size_to_beat = smaller(CLEAR_CONVERGENCE * size, SQRT_EPSILON * largest_magnitude(z));
        }
    }
    outcome.converged = outcome.converged && (w->f->qr.rank == 0 || is_limit_small(w));
    return outcome;
}

static orthofit_refinement_report refine_sides(const kept_factors *f, const matrix *a,
                                               const matrix *b, const right_sides *r, real *work)
{
    orthofit_refinement_report worst = {0, true};
    refinement w;
    w.f = f;
    w.a = a;
    w.z = contiguous(take(&work, a->cols), a->cols);
    w.dz = contiguous(take(&work, a->cols), a->cols);
    w.h = contiguous(take(&work, a->cols), a->cols);
    w.r = contiguous(take(&work, a->rows), a->rows);
    w.low = contiguous(take(&work, a->rows), a->rows);
    w.buffer = contiguous(take(&work, a->rows), a->rows);
    for (size_t j = 0; j < b->cols; j++) {
        w.b = input_column(b, j);
        w.unit_b = unit_at(r->units, j);
        w.dr = column(r->c, 0, j);
        const orthofit_refinement_report outcome =
            refine_side(&w, column(r->z, 0, j), r->residuals + j);
        set_unit(r->units, j, w.unit_b - f->unit);
        worst.steps = outcome.steps > worst.steps ? outcome.steps : worst.steps;
        worst.converged = worst.converged && outcome.converged;
    }
    return worst;
}

/* Below full rank the solution belongs to a truncated matrix, which `a` cannot correct. Near a
 * condition number of 1 / eps the corrections have no correct digit, and can shrink by chance.
 * The scaled A has an element of at least 1, which the estimate misses if pinned columns fill R. */
static orthofit_status solve_refined(const factors *f, const matrix *a, const matrix *b, real *x,
                                     const ls_options *o, orthofit_refinement_report *outcome,
                                     real *work)
{
    if (f->rank < min_size(f->rows, f->cols) ||
        f->smallest_ < EPSILON / MOST_ERROR_LEFT * larger(f->largest_, 1)) {
        return solve_with_factors(f, b, x, o, work);
    }
    const kept_factors kept = open_factors(f);
    const right_sides r = take_right_sides(&work, f, b->cols);
    if (!load_sides(&r.c, b, r.units)) {
        return ORTHOFIT_NOT_FINITE;
    }
    *outcome = refine_sides(&kept, a, b, &r, work);
    return finish_solutions(&kept, &r, x, o);
}

#endif
