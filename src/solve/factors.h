/* A complete orthogonal factorization that the caller keeps, and what follows from it. */
#ifndef ORTHOFIT_SOLVE_FACTORS_H
#define ORTHOFIT_SOLVE_FACTORS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/complete.h"
#include "../qr/householder.h"
#include "../qr/pivoted.h"
#include "qr_options.h"
#include "right_sides.h"
#include "orthofit.h"

typedef API(factors) factors;

/* What was factored is A with column j divided by 2^(unit + column_units[j]). */
typedef struct {
    complete_factors qr;
    const real *tau;
    const real *column_units;
    int unit;
} kept_factors;

/* Returns the place of the column units. */
static real *lay_out_factors(pivoted_qr *qr, const factors *f)
{
    real *memory = f->memory_;
    real *const column_units = take(&memory, f->cols);
    lay_out_qr(qr, &memory, f->rows, f->cols, 0);
    return column_units;
}

static kept_factors open_factors(const factors *f)
{
    pivoted_qr qr;
    const real *const column_units = lay_out_factors(&qr, f);
    qr.rank = f->rank;
    return (kept_factors){complete_factors_of(&qr), qr.e.tau, column_units, f->unit_};
}

/* The unit of the column that the pivoting put in place k. */
static int column_unit(const kept_factors *f, size_t k)
{
    return (int)f->column_units[pivot_at(f->qr.order, k)];
}

static orthofit_status keep_factors(factors *f, const linear_system *s, bool by_column,
                                    const ls_options *o, ls_report *report, real *memory)
{
    const real_bits most = largest_input(s->a);
    if (most >= INFINITY_BITS) {
        return ORTHOFIT_NOT_FINITE;
    }
    *f = (factors){s->a->rows, s->a->cols, 0, memory, by_column ? 0 : exponent_of(most), false};
    pivoted_qr qr;
    real *const column_units = lay_out_factors(&qr, f);
    for (size_t j = 0; j < f->cols; j++) {
        const vector_view given = input_column(s->a, j);
        const int unit = by_column ? exponent_of(largest_bits(given)) : 0;
        copy_scaled(column(qr.e.a, 0, j), given, -(f->unit_ + unit));
        column_units[j] = (real)unit;
    }
    factor_with_options(&qr, o, s->rows, f->unit_ + s->unit);
    const complete_factors completed = complete_factors_of(&qr);
    annihilate_r12(&completed);
    report_rank(&qr, f->unit_ + s->unit, o, report);
    f->rank = qr.rank;
    f->refinable_ =
        qr.rank == min_size(f->rows, f->cols) && qr.smallest >= 4 * EPSILON * qr.largest;
    return ORTHOFIT_OK;
}

/* Brings 2^unit z, in the order of the pivots, to the caller's units. False if it overflows. */
static bool unscale_by_column(const kept_factors *f, vector_view z, int unit)
{
    for (size_t k = 0; k < z.len; k++) {
        scale(contiguous(z.at + k, 1), unit - column_unit(f, k));
    }
    return all_finite(z);
}

static orthofit_status finish_solutions(const kept_factors *f, const right_sides *r, real *x,
                                        const ls_options *o)
{
    for (size_t j = 0; j < r->z.cols; j++) {
        if (!unscale_by_column(f, column(r->z, 0, j), (int)r->units[j])) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    deliver_solutions(&f->qr, r, x, o->residual_norms);
    return ORTHOFIT_OK;
}

/* Takes ORTHOFIT_SOLVE_WORK. */
static right_sides take_right_sides(real **work, const factors *f, size_t nrhs)
{
    const block c = {take(work, f->rows * nrhs), f->rows, nrhs, f->rows};
    return lay_out_right_sides(c, f->cols, take(work, (f->cols + 2) * nrhs));
}

static orthofit_status solve_with_factors(const factors *f, const matrix *b, real *x,
                                          const ls_options *o, real *work)
{
    const kept_factors kept = open_factors(f);
    const right_sides r = take_right_sides(&work, f, b->cols);
    if (!load_sides(&r.c, b, r.units)) {
        return ORTHOFIT_NOT_FINITE;
    }
    apply_q_transposed(kept.qr.a, kept.tau, f->rank, r.c);
    if (!solve_right_sides(&kept.qr, &r, kept.unit, 0, o->free_elements, o->residual_norms)) {
        return ORTHOFIT_NOT_FINITE;
    }
    return finish_solutions(&kept, &r, x, o);
}

#endif
