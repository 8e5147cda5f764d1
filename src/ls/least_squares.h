/* Least squares. The rows are folded into a triangle, and if a bound proves that its rank is full,
 * back substitution gives X. Otherwise the complete orthogonal factorization does: of the triangle,
 * or of A itself where that has few rows. B is stored as further columns of A, so Q is applied by
 * the passes that build it. */
#ifndef ORTHOFIT_LS_LEAST_SQUARES_H
#define ORTHOFIT_LS_LEAST_SQUARES_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "../triangle/rank_bound.h"
#include "../qr/complete_orthogonal.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"
#include "low_rank.h"
#include "orthofit.h"

typedef struct {
    const linear_system *s;
    const ls_options *o;
    size_t n, nrhs;
    size_t held;     /* the rows that the workspace has room for */
    real *scales;    /* [n + nrhs] the power of two for each column; the same for all of A */
    real *z;         /* [nrhs][n] X, held back until all of it is known to be finite */
    real *residuals; /* [nrhs] */
    real *work;      /* ORTHOFIT_GRID_(held, n + nrhs) + 4 n + nrhs + 1 */
    int unit;        /* of A */
    folding f;       /* f.r.at is null unless the rows were folded */
    pivoted_qr qr;
} ls_problem;

INLINE void lay_out_ls(ls_problem *p, real *work)
{
    p->n = p->qr.n = p->f.reduced = p->s->a->cols;
    p->nrhs = p->s->b->cols;
    p->f.r = (triangle){NULL, p->n + p->nrhs};
    p->held = min_size(p->s->a->rows, most_rows_held(p->n + 1));
    p->scales = take(&work, p->n + p->nrhs);
    p->z = take(&work, p->n * p->nrhs);
    p->residuals = take(&work, p->nrhs);
    p->work = work;
}

/* The rank depends on the columns of A, so they share a scale. Each column of B gets its own, so
 * that a small one loses nothing beside a large one. False if the data are not finite. */
INLINE bool choose_ls_scales(ls_problem *p)
{
    const real most = largest_input(p->s->a);
    p->unit = scaling_unit(most);
    AS_WRITTEN
    for (size_t j = 0; j < p->n; j++) {
        p->scales[j] = power_of_two(-p->unit);
    }
    return is_finite(most) && choose_column_scales(p->s->b, p->scales + p->n);
}

/* Folding proves a full rank sooner than the pivoted QR would, but is wasted on a lower one. For a
 * problem that is nearly square, only vector registers make that waste small. */
#if VECTOR_BYTES
#define FEWEST_ROWS_TO_PAY(n) (n)
#else
#define FEWEST_ROWS_TO_PAY(n) ((n) + (n) / 4)
#endif

/* Folds the rows unless they are better factored as they are: too few to pay or to leave room for a
 * tile, or of uneven weight, which pivoting on the columns serves best. Heavy rows are meant to
 * come first, so a light last row shows them. A false alarm only costs time. */
static void fold_ls_rows(ls_problem *p)
{
    const size_t m = p->s->a->rows;
    const size_t cols = p->f.r.order;
    const size_t room = grid_room(p->held, cols) + 3 * p->n + cols + 1;
    if (m < FEWEST_ROWS_TO_PAY(p->n) ||
        room < folded_size(&p->f) + grid_room(0, 0) + TILE_STEP * cols) {
        return;
    }
    p->f.pivots_rows = m > 0 && is_light_row(p->s->a, m - 1, p->scales);
    if (!p->f.pivots_rows || m > p->held) {
        fold_system(&p->f, p->s, p->scales, p->work, room);
    }
}

/* True if the rank is proved full, and then p->z and p->residuals are set. */
static bool solve_at_full_rank(const ls_problem *p)
{
    real squares = 0;
    for (size_t j = 0; p->f.r.at && j < p->nrhs; j++) {
        const real *const norms = p->f.r.at + folded_size(&p->f) - p->nrhs;
        p->residuals[j] = norms[j];
        squares = substitute_with_bound(&p->f.r, p->n, p->n + j, p->z + j * p->n, p->f.tile.at);
    }
    if (squares == 0) {
        return false;
    }
    const real level = full_rank_level(&p->qr.thresholds, REAL_SQRT(squares));
    return bound_smallest_value(p->f.r, p->n, p->f.tile, level) > level;
}

/* From the triangle, if there is one and it leaves room for its square form. */
static void load_for_pivoting(ls_problem *p)
{
    const size_t size = folded_size(&p->f);
    const size_t cols = p->f.r.order;
    const bool unpacks = p->f.r.at && size + (p->n + 1) * cols <= p->held * cols;
    lay_out_qr(&p->qr, p->work + (unpacks ? size : 0), unpacks ? p->n + 1 : p->held, p->n, p->nrhs);
    if (unpacks) {
        unpack_triangle(p->qr.a, p->f.r);
    } else {
        load_rows(&p->qr.a, p->s, 0, p->scales);
    }
}

#if LARGE_MACHINE
static bool is_loaded_at_low_rank(ls_problem *p)
{
    if (p->n < FEWEST_COLUMNS_TO_SAMPLE || p->s->a->rows < p->n) {
        return false;
    }
    lay_out_qr(&p->qr, p->work, p->held, p->n, p->nrhs);
    return load_low_rank(&p->qr, p->s, p->scales);
}
#endif

/* Solves for each column of B, unless that is `solved` already, and goes to the caller's units. */
INLINE orthofit_status finish_sides(const ls_problem *p, bool solved)
{
    for (size_t j = 0; j < p->nrhs; j++) {
        const int unit_b = unit_of_scale(p->scales[p->n + j]);
        const vector_view z = contiguous(p->z + j * p->n, p->n);
        int unit = unit_b - p->unit;
        if (!solved &&
            !solve_side(&p->qr, entry(p->qr.a, 0, p->n + j), &unit, free_elements_of(p->o, j, p->n),
                        z.at, p->f.keeps_norms ? p->residuals + j : NULL, unit_b + p->s->unit)) {
            return ORTHOFIT_NOT_FINITE;
        }
        if (solved && p->f.keeps_norms) {
            scale(contiguous(p->residuals + j, 1), unit_b + p->s->unit);
        }
        scale(z, unit);
    }
    return all_finite(contiguous(p->z, p->n * p->nrhs)) ? ORTHOFIT_OK : ORTHOFIT_OVERFLOW;
}

/* Sets up all that does not depend on the path. False if the data are not finite. */
INLINE bool start_ls(ls_problem *p, const linear_system *s, const ls_options *o, bool reports,
                     real *work)
{
    p->s = s;
    p->o = o;
    p->f.keeps_norms = reports || o->residual_norms;
    lay_out_ls(p, work);
    if (!choose_ls_scales(p)) {
        return false;
    }
    set_rank_thresholds(&p->qr.thresholds, o, s->rows, p->n, p->unit + s->unit);
    return true;
}

/* For a loaded p->qr, unless X is `solved` already and nothing more is asked. */
INLINE orthofit_status finish_ls(ls_problem *p, bool solved, bool needs_qr, real *x,
                                 ls_report *report)
{
    if (needs_qr) {
        p->qr.reports = report != NULL;
        factor_completely(&p->qr, p->o->pinned);
    }
    const orthofit_status status = finish_sides(p, solved);
    if (status == ORTHOFIT_OK) {
        deliver_solutions(x, (block){p->z, p->n, p->nrhs, p->n}, solved ? NULL : p->qr.order);
        deliver_residual_norms(p->o, report, p->residuals, p->nrhs);
        if (needs_qr) {
            report_rank(&p->qr, p->unit + p->s->unit, p->o, report);
        }
    }
    return status;
}

static orthofit_status solve_ls(const linear_system *s, real *x, const ls_options *o,
                                ls_report *report, real *work)
{
    ls_problem p;
    if (!start_ls(&p, s, o, report != NULL, work)) {
        return ORTHOFIT_NOT_FINITE;
    }
#if LARGE_MACHINE
    if (is_loaded_at_low_rank(&p)) {
        return finish_ls(&p, false, true, x, report);
    }
#endif
    fold_ls_rows(&p);
    const bool solved = solve_at_full_rank(&p);
    const bool needs_qr = !solved || report || o->pivots;
    if (needs_qr) {
        load_for_pivoting(&p);
    }
    return finish_ls(&p, solved, needs_qr, x, report);
}

/* The same with no folding, for rows that the workspace holds, such as a stream's triangle. */
static orthofit_status solve_ls_by_pivoting(const linear_system *s, real *x, const ls_options *o,
                                            ls_report *report, real *work)
{
    ls_problem p;
    if (!start_ls(&p, s, o, report != NULL, work)) {
        return ORTHOFIT_NOT_FINITE;
    }
    lay_out_qr(&p.qr, p.work, s->a->rows, p.n, p.nrhs);
    load_rows(&p.qr.a, s, 0, p.scales);
    return finish_ls(&p, false, true, x, report);
}

#endif
