/* The pivoted QR under the caller's LS options: its workspace, its thresholds and its report. */
#ifndef ORTHOFIT_SOLVE_QR_OPTIONS_H
#define ORTHOFIT_SOLVE_QR_OPTIONS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/complete.h"
#include "../qr/pivoted.h"
#include "orthofit.h"

typedef API(ls_options) ls_options;
typedef API(ls_report) ls_report;

static const ls_options default_ls_options = {0, 0, NULL, NULL, NULL, NULL};

/* Takes ORTHOFIT_GRID_(m, n + carried) + 4 n + carried. */
INLINE void lay_out_qr(pivoted_qr *f, real **work, size_t m, size_t n, size_t carried)
{
    f->n = n;
    f->order = take(work, n);
    f->e.tau = take(work, n + carried);
    f->squares = take(work, n);
    f->exact = take(work, n);
    f->e.a = take_block(work, m, n + carried);
    f->e.keeps_q = true;
    f->complete = f->rank_only = f->top_only = false;
}

/* Factors a loaded matrix, whose elements are in units of 2^unit. */
static void factor_with_options(pivoted_qr *f, const ls_options *o, real rows, int unit)
{
    for (size_t j = 0; j < f->n; j++) {
        set_pivot(f->order, j, o->pinned && o->pinned[j]);
    }
    f->relative = o->relative_threshold > 0 ? o->relative_threshold : rounding_level(rows, f->n);
    f->absolute = scaled(o->absolute_threshold, -unit);
    factor_with_pivoting(f);
}

/* Z's factors take the place of the norms. */
INLINE complete_factors complete_factors_of(const pivoted_qr *qr)
{
    return (complete_factors){leading(qr->e.a, qr->e.a.rows, qr->n), qr->rank, qr->squares,
                              qr->order};
}

INLINE void report_rank(const pivoted_qr *f, int unit, const ls_options *o, ls_report *report)
{
    for (size_t j = 0; o->pivots && j < f->n; j++) {
        o->pivots[j] = pivot_at(f->order, j);
    }
    if (report) {
        report->rank = f->rank;
        report->largest = scaled(f->largest, unit);
        report->smallest = scaled(f->smallest, unit);
        report->next = scaled(f->next, unit);
        report->threshold = larger(scaled(f->relative * f->largest, unit), o->absolute_threshold);
        report->residual_norm = 0;
    }
}

#endif
