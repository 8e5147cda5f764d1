/* The pivoted QR under the caller's LS options: its workspace, its thresholds and its report. */
#ifndef ORTHOFIT_QR_OPTIONS_H
#define ORTHOFIT_QR_OPTIONS_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/permutation.h"
#include "../core/scale.h"
#include "complete_orthogonal.h"
#include "pivoted.h"
#include "orthofit.h"

typedef API(ls_options) ls_options;
typedef API(ls_report) ls_report;

static const ls_options default_ls_options = {0, 0, NULL, NULL, NULL, NULL};

/* Takes ORTHOFIT_GRID_(m, n + carried) + 4 n, and returns the rest of the workspace. */
INLINE real *lay_out_qr(pivoted_qr *f, real *work, size_t m, size_t n, size_t carried)
{
    f->n = n;
    f->order = take(&work, n);
    f->tau = take(&work, n);
    f->squares = f->tau_z = take(&work, n);
    f->exact = take(&work, n);
    f->a = take_block(&work, m, n + carried);
    f->complete = false;
    f->reports = true;
    return work;
}

/* For a matrix that stands for `rows` measurements, and whose elements are in units of 2^unit. */
INLINE void set_rank_thresholds(rank_thresholds *t, const ls_options *o, real rows, size_t n,
                                int unit)
{
    t->rounding = rounding_level(rows, n);
    t->relative = o->relative_threshold > 0 ? o->relative_threshold : t->rounding;
    t->absolute = scaled(o->absolute_threshold, -unit);
}

/* The pivoted QR of a loaded matrix whose thresholds are set. `is_pinned` is [n] or null. */
static void factor_with_pins(pivoted_qr *f, const bool *is_pinned)
{
    size_t pinned = 0;
    for (size_t j = 0; j < f->n; j++) {
        pinned = place_column(f, j, is_pinned && is_pinned[j], pinned);
    }
    factor_with_pivoting(f, pinned);
}

static void factor_completely(pivoted_qr *f, const bool *is_pinned)
{
    factor_with_pins(f, is_pinned);
    annihilate_r12(f);
}

/* All of the report but the residual norm. */
static void report_rank(const pivoted_qr *f, int unit, const ls_options *o, ls_report *report)
{
    AS_WRITTEN
    for (size_t j = 0; o->pivots && j < f->n; j++) {
        o->pivots[j] = pivot_at(f->order, j);
    }
    if (report) {
        report->rank = f->rank;
        report->largest = scaled(f->largest, unit);
        report->smallest = scaled(f->smallest, unit);
        report->next = scaled(f->next, unit);
        report->threshold =
            larger(scaled(f->thresholds.relative * f->largest, unit), o->absolute_threshold);
    }
}

static const real *free_elements_of(const ls_options *o, size_t side, size_t n)
{
    return o->free_elements ? o->free_elements + side * n : NULL;
}

/* `order` is null if z is in the order of the columns already. */
INLINE void deliver_solutions(real *x, block z, const void *order)
{
    for (size_t j = 0; j < z.cols; j++) {
        AS_WRITTEN
        for (size_t k = 0; k < z.rows; k++) {
            x[j * z.rows + column_at(order, k)] = *entry(z, k, j);
        }
    }
}

INLINE void deliver_residual_norms(const ls_options *o, ls_report *report, real *norms, size_t nrhs)
{
    if (o->residual_norms) {
        copy_array(o->residual_norms, norms, nrhs);
    }
    if (report) {
        report->residual_norm = largest_magnitude(contiguous(norms, nrhs));
    }
}

INLINE bool are_ls_options(const ls_options *o)
{
    return is_fraction(o->relative_threshold) && is_magnitude(o->absolute_threshold);
}

#endif
