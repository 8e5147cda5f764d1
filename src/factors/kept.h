/* A complete orthogonal factorization that the caller keeps, and what follows from it. */
#ifndef ORTHOFIT_FACTORS_KEPT_H
#define ORTHOFIT_FACTORS_KEPT_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/householder.h"
#include "../core/input.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "../qr/complete_orthogonal.h"
#include "../qr/options.h"
#include "../qr/pivoted.h"
#include "orthofit.h"

typedef API(factors) factors;

/* What was factored is A with column j divided by 2^(unit + column_units[j]). */
typedef struct {
    pivoted_qr qr;
    unit_array column_units;
    int unit;
} kept_factors;

/* Returns the column units. */
static unit_array lay_out_factors(pivoted_qr *qr, const factors *f)
{
    real *memory = f->memory_;
    const unit_array column_units = {take(&memory, f->cols)};
    lay_out_qr(qr, memory, f->rows, f->cols, 0);
    return column_units;
}

static kept_factors open_factors(const factors *f)
{
    kept_factors kept = {.qr.rank = f->rank,
                         .qr.largest = f->largest_,
                         .qr.smallest = f->smallest_,
                         .unit = f->unit_};
    kept.column_units = lay_out_factors(&kept.qr, f);
    return kept;
}

/* The unit of the column that the pivoting put in place k. */
static int column_unit(const kept_factors *f, size_t k)
{
    return unit_at(f->column_units, pivot_at(f->qr.order, k));
}

static orthofit_status keep_factors(factors *f, const linear_system *s, bool by_column,
                                    const ls_options *o, ls_report *report, real *memory)
{
    const real most = largest_input(s->a);
    if (!is_finite(most)) {
        return ORTHOFIT_NOT_FINITE;
    }
    *f = (factors){s->a->rows, s->a->cols, 0, memory, by_column ? 0 : exponent_of(most), 0, 0};
    pivoted_qr qr;
    const unit_array column_units = lay_out_factors(&qr, f);
    for (size_t j = 0; j < f->cols; j++) {
        const vector_view given = input_column(s->a, j);
        const int unit = by_column ? exponent_of(largest_magnitude(given)) : 0;
        copy_scaled(column(qr.a, 0, j), given, -(f->unit_ + unit));
        set_unit(column_units, j, unit);
    }
    set_rank_thresholds(&qr.thresholds, o, s->rows, f->cols, f->unit_ + s->unit);
    factor_completely(&qr, o->pinned);
    report_rank(&qr, f->unit_ + s->unit, o, report);
    deliver_residual_norms(&default_ls_options, report, NULL, 0);
    f->rank = qr.rank;
    f->largest_ = qr.largest;
    f->smallest_ = qr.smallest;
    return ORTHOFIT_OK;
}

/* The columns of B on their way to X. */
typedef struct {
    block c; /* B, then Q'B */
    block z; /* X in the order of the pivots, held back until all of it is known to be finite */
    unit_array units; /* [nrhs] of each column of c, then of z */
    real *residuals;  /* [nrhs] */
} right_sides;

/* Takes ORTHOFIT_SOLVE_WORK. */
static right_sides take_right_sides(real **work, const factors *f, size_t nrhs)
{
    right_sides r;
    r.c = (block){take(work, f->rows * nrhs), f->rows, nrhs, f->rows};
    r.z = (block){take(work, f->cols * nrhs), f->cols, nrhs, f->cols};
    r.units.at = take(work, nrhs);
    r.residuals = take(work, nrhs);
    return r;
}

/* Each column gets its own unit, so that a small one loses nothing beside a large one. False if B
 * is not finite. */
static bool load_sides(const block *to, const matrix *b, unit_array units)
{
    for (size_t j = 0; j < b->cols; j++) {
        int unit;
        copy_times(column(*to, 0, j), input_column(b, j), 1);
        if (!normalize(column(*to, 0, j), &unit)) {
            return false;
        }
        set_unit(units, j, unit);
    }
    return true;
}

static orthofit_status finish_solutions(const kept_factors *f, const right_sides *r, real *x,
                                        const ls_options *o)
{
    for (size_t j = 0; j < r->z.cols; j++) {
        if (!unscale_solution(entry(r->z, 0, j), r->z.rows, f->column_units, f->qr.order,
                              unit_at(r->units, j))) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    deliver_solutions(x, r->z, f->qr.order);
    deliver_residual_norms(o, NULL, r->residuals, r->z.cols);
    return ORTHOFIT_OK;
}

static orthofit_status solve_with_factors(const factors *f, const matrix *b, real *x,
                                          const ls_options *o, real *work)
{
    const kept_factors kept = open_factors(f);
    const right_sides r = take_right_sides(&work, f, b->cols);
    if (!load_sides(&r.c, b, r.units)) {
        return ORTHOFIT_NOT_FINITE;
    }
    apply_q_transposed(kept.qr.a, kept.qr.tau, f->rank, r.c);
    for (size_t j = 0; j < b->cols; j++) {
        const int unit_b = unit_at(r.units, j);
        int unit = unit_b - kept.unit;
        real *const norm = o->residual_norms ? r.residuals + j : NULL;
        if (!solve_side(&kept.qr, entry(r.c, 0, j), &unit, free_elements_of(o, j, f->cols),
                        entry(r.z, 0, j), norm, unit_b)) {
            return ORTHOFIT_NOT_FINITE;
        }
        set_unit(r.units, j, unit);
    }
    return finish_solutions(&kept, &r, x, o);
}

#endif
