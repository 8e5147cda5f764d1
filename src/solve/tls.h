/* Total least squares under the native options: scale [A B], reduce it, and report. */
#ifndef ORTHOFIT_SOLVE_TLS_H
#define ORTHOFIT_SOLVE_TLS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/condense.h"
#include "generic_tls.h"
#include "tls_reduction.h"
#include "orthofit.h"

typedef API(tls_options) tls_options;
typedef API(tls_report) tls_report;

/* Sets all but `c`, whose elements are in units of 2^unit. Takes up to 6 (n + l) of the workspace.
 */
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
}

INLINE size_t reduce_tls_with_options(tls_problem *p, const tls_options *o,
                                      const tls_report *report)
{
    return SHORTCUTS ? reduce_tls_for_solution(p, report || o->singular_values) : reduce_tls(p);
}

/* Destroys the singular values. */
static void report_tls(const tls_problem *p, int unit, const tls_options *o, tls_report *report)
{
    const size_t count = value_count(p);
    if (o->singular_values) {
        copy_scaled(contiguous(o->singular_values, count), contiguous(p->s, count), unit);
    }
    if (report) {
        report->rank = p->rank;
        report->warnings = p->warnings;
        report->largest = scaled(singular_value(p, 0), unit);
        report->smallest = p->rank > 0 ? scaled(p->s[p->rank - 1], unit) : 0;
        report->next = scaled(singular_value(p, p->rank), unit);
        report->threshold = scaled(p->threshold, unit);
        report->f_rcond = p->f_rcond;
        report->correction_norm = norm_in_place(contiguous(p->s + p->rank, count - p->rank), unit);
    }
}

INLINE orthofit_status solve_tls(const linear_system *s, real *x, const tls_options *o,
                                 tls_report *report, real *work)
{
    const size_t m = s->a->rows;
    const size_t n = s->a->cols;
    const size_t cols = n + s->b->cols;
    const real_bits in_a = largest_input(s->a);
    const real_bits in_b = largest_input(s->b);
    const real_bits most = in_a > in_b ? in_a : in_b;
    if (most >= INFINITY_BITS) {
        return ORTHOFIT_NOT_FINITE;
    }
    const int unit = exponent_of(most);
    tls_problem p;
    p.c = leading(take_block(&work, max_size(m, cols), cols), m, cols);
    if (is_worth_condensing(p.c)) {
        p.c = condense_system(p.c, s, unit, NULL);
    } else {
        load_input(p.c, s->a, unit);
        load_input(trailing(p.c, 0, n), s->b, unit);
    }
    set_up_tls(&p, n, s->rows, unit + s->unit, o, work);
    if (reduce_tls_with_options(&p, o, report) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    tls_solution(&p, (block){x, n, cols - n, n});
    report_tls(&p, unit + s->unit, o, report);
    return ORTHOFIT_OK;
}

#endif
