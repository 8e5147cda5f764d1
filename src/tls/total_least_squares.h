/* Total least squares under the native options: fold [A B] into a triangle, solve, and report. */
#ifndef ORTHOFIT_TLS_TOTAL_LEAST_SQUARES_H
#define ORTHOFIT_TLS_TOTAL_LEAST_SQUARES_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../triangle/fold.h"
#include "../triangle/packed.h"
#include "inverse_iteration.h"
#include "svd_reduction.h"
#include "orthofit.h"

typedef API(tls_options) tls_options;
typedef API(tls_report) tls_report;

/* Sets all but `c`, whose elements are in units of 2^unit. Takes 4 (n + l) of the workspace. */
static void set_up_tls(tls_problem *p, size_t n, real rows, int unit, const tls_options *o,
                       real *work)
{
    p->n = n;
    p->rows = rows;
    p->removed = 0;
    p->s = work;
    p->scratch = work + p->c.cols;
    p->relative = o->tolerance;
    p->noise = scaled(o->noise_level, -unit);
    p->equal = -1;
    p->rank_given = o->rank_given;
    p->rank = o->rank;
    p->warnings = 0;
    p->f_rcond = 1;
}

/* Reports the first `count` singular values, and destroys them. */
static void report_tls(const tls_problem *p, size_t count, int unit, const tls_options *o,
                       tls_report *report)
{
    if (o->singular_values) {
        copy_scaled(contiguous(o->singular_values, count), contiguous(p->s, count), unit);
    }
    if (report) {
        report->rank = p->rank;
        report->warnings = p->warnings;
        report->largest = scaled(singular_value(p, 0), unit);
        report->smallest = p->rank > 0 ? scaled(p->s[p->rank - 1], unit) : 0;
        report->next = p->rank < count ? scaled(p->s[p->rank], unit) : 0;
        report->threshold = scaled(p->threshold, unit);
        report->f_rcond = p->f_rcond;
        report->correction_norm =
            norm_in_place(contiguous(p->s + p->rank, max_size(count, p->rank) - p->rank), unit);
    }
}

/* Folds all of [A B], with column j times scales[j], into a triangle at the start of `work`. That
 * is what ORTHOFIT_TLS_WORK leaves after the scales. */
INLINE void fold_whole_system(folding *f, const linear_system *s, const real *scales, real *work)
{
    const size_t cols = s->a->cols + s->b->cols;
    const size_t held = max_size(min_size(s->a->rows, most_rows_held(cols)), cols);
    f->r.order = f->reduced = cols;
    f->keeps_norms = f->pivots_rows = false;
    fold_system(f, s, scales, work, grid_room(held + 7, cols) + 1);
}

static orthofit_status solve_tls(const linear_system *s, real *x, const tls_options *o,
                                 tls_report *report, real *work)
{
    const size_t n = s->a->cols;
    const size_t cols = n + s->b->cols;
    const real most = larger_magnitude(largest_input(s->a), largest_input(s->b));
    if (!is_finite(most)) {
        return ORTHOFIT_NOT_FINITE;
    }
    const int unit = scaling_unit(most) + s->unit;
    real *const generic_x = take(&work, cols); /* the scales, until the rows are folded */
    for (size_t j = 0; j < cols; j++) {
        generic_x[j] = scaling_factor(most);
    }
    folding f;
    fold_whole_system(&f, s, generic_x, work);
    tls_problem p;
    p.c = take_block(&work, cols, cols);
    set_up_tls(&p, n, s->rows, unit, o, work);
    const bool is_generic =
        HAS_FAST_PATHS && s->a->rows >= n && solve_generic_tls(&p, &f, generic_x);
    if (!is_generic || report || o->singular_values) {
        unpack_transposed(p.c, f.r);
        if (decompose_transposed(&p, !is_generic) != 0) {
            return ORTHOFIT_NO_CONVERGENCE;
        }
    }
    if (is_generic) {
        p.rank = n;
        copy_array(x, generic_x, n);
    } else {
        lower_rank_until_generic(&p);
        tls_solution(&p, (block){x, n, cols - n, n});
    }
    report_tls(&p, min_size(s->a->rows, cols), unit, o, report);
    return ORTHOFIT_OK;
}

#endif
