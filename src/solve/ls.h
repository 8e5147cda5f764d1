/* Least squares: scale [A B], factor it, and solve for each column of B. */
#ifndef ORTHOFIT_SOLVE_LS_H
#define ORTHOFIT_SOLVE_LS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/complete.h"
#include "../qr/condense.h"
#include "../qr/pivoted.h"
#include "qr_options.h"
#include "right_sides.h"
#include "orthofit.h"

/* Condensing would forfeit the early stop, so a few rows are factored first. If they are
 * independent, the rank is high enough for it to pay. */
static bool may_be_of_low_rank(const pivoted_qr *qr, const linear_system *s, const ls_options *o,
                               int unit)
{
    const size_t count = qr->n / 8;
    const matrix sample = {s->a->data, count, qr->n, s->a->row_step * (s->a->rows / (count + 1)),
                           s->a->col_step};
    pivoted_qr trial = *qr;
    trial.e.a = (block){qr->e.a.at, count, qr->n, count};
    load_input(trial.e.a, &sample, unit);
    factor_with_options(&trial, o, s->rows, unit + s->unit);
    return trial.rank < count;
}

/* False if B is not finite. */
INLINE bool load_system(pivoted_qr *qr, const linear_system *s, const ls_options *o, int unit,
                        real *side_units)
{
    const bool condenses = is_worth_condensing(qr->e.a) && !may_be_of_low_rank(qr, s, o, unit);
    const block sides = trailing(qr->e.a, condenses ? qr->e.a.rows : 0, qr->n);
    if (!load_sides(&sides, s->b, side_units)) {
        return false;
    }
    if (condenses) {
        qr->e.a = condense_system(qr->e.a, s, unit, side_units);
    } else {
        load_input(qr->e.a, s->a, unit);
    }
    return true;
}

/* B is stored as further columns of A, so Q is applied by the passes that build it. */
INLINE orthofit_status solve_ls(const linear_system *s, real *x, const ls_options *o,
                                ls_report *report, real *work)
{
    const size_t n = s->a->cols;
    const size_t nrhs = s->b->cols;
    const real_bits most = largest_input(s->a);
    const int unit = exponent_of(most);
    pivoted_qr qr;
    lay_out_qr(&qr, &work, s->a->rows, n, nrhs);
    qr.e.keeps_q = false;
    qr.rank_only = SHORTCUTS && !report;
    qr.top_only = SHORTCUTS && !report && !o->residual_norms;
    if (most >= INFINITY_BITS || !load_system(&qr, s, o, unit, work)) {
        return ORTHOFIT_NOT_FINITE;
    }
    factor_with_options(&qr, o, s->rows, unit + s->unit);
    const right_sides r = lay_out_right_sides(trailing(qr.e.a, 0, n), n, work);
    const complete_factors f = complete_factors_of(&qr);
    annihilate_r12(&f);
    if (!solve_right_sides(&f, &r, unit, s->unit, o->free_elements, !SHORTCUTS || !qr.top_only)) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (!unscale_solutions(&r)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver_solutions(&f, &r, x, o->residual_norms);
    report_rank(&qr, unit + s->unit, o, report);
    if (report) {
        report->residual_norm = from_bits(largest_bits(contiguous(r.residuals, nrhs)));
    }
    return ORTHOFIT_OK;
}

#endif
