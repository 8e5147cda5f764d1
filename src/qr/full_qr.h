/* The pivoted QR for its own sake, with Q and R formed in full. */
#ifndef ORTHOFIT_QR_FULL_QR_H
#define ORTHOFIT_QR_FULL_QR_H

#include "../base/real.h"
#include "../base/view.h"
#include "../core/householder.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "options.h"
#include "pivoted.h"
#include "orthofit.h"

static orthofit_status form_pivoted_qr(const matrix *a, real *q, real *r, const ls_options *o,
                                       ls_report *report, real *work)
{
    const size_t p = min_size(a->rows, a->cols);
    int unit;
    pivoted_qr f;
    lay_out_qr(&f, work, a->rows, a->cols, 0);
    if (!load_matrix(&f.a, a, &unit)) {
        return ORTHOFIT_NOT_FINITE;
    }
    f.complete = true;
    set_rank_thresholds(&f.thresholds, o, (real)a->rows, a->cols, unit);
    factor_with_pins(&f, o->pinned);
    if (r) {
        if (!unscale_triangle(f.a, unit)) {
            return ORTHOFIT_OVERFLOW;
        }
        deliver(r, leading(f.a, p, a->cols));
        clear_below_diagonal((block){r, p, a->cols, p});
    }
    if (q) {
        form_q(leading(f.a, a->rows, p), f.tau, p);
        deliver(q, leading(f.a, a->rows, p));
    }
    report_rank(&f, unit, o, report);
    deliver_residual_norms(&default_ls_options, report, NULL, 0);
    return ORTHOFIT_OK;
}

#endif
