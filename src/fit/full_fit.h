/* The full regression: the core of regression.h and judge.h, with a prior, tracked errors and the
 * uncertainty as steps around it. */
#ifndef ORTHOFIT_FIT_FULL_FIT_H
#define ORTHOFIT_FIT_FULL_FIT_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../triangle/packed.h"
#include "../triangle/rank_bound.h"
#include "../triangle/running_errors.h"
#include "../triangle/scaled.h"
#include "../stream/errors.h"
#include "../stream/state.h"
#include "judge.h"
#include "prior.h"
#include "regression.h"
#include "report.h"
#include "tracked_judge.h"
#include "orthofit.h"

/* Norms within these exponents leave the core all of its range. Others are brought near 1. */
#define LEAST_USUAL_EXPONENT (-8)
#define END_OF_USUAL_EXPONENTS 12

typedef struct {
    const fit_data *data;
    regression core;
    fit_verdict verdict;
    bool wants_more; /* than x, and so needs inv(R) */
    real *sizes; /* [n + nrhs] scratch of the tracked judge, and then the residual of each side */
    real *row_errors; /* [n] likewise */
    real *room;       /* for a copy of the data */
} full_fit;

/* Makes the core work on t. True if its norms are usual. */
static bool use_triangle(full_fit *f, const scaled_triangle *t)
{
    f->core.r = t->r;
    f->core.units = t->units;
    f->core.has_even_weights = !t->errors.sums;
    measure_norms(&f->core);
    for (size_t j = 0; j < t->r.order; j++) {
        if (!has_exponent_in(f->core.norms[j], LEAST_USUAL_EXPONENT, END_OF_USUAL_EXPONENTS)) {
            return false;
        }
    }
    return true;
}

static void normalize_columns(const scaled_triangle *t)
{
    for (size_t j = 0; j < t->r.order; j++) {
        change_unit(t, j, unit_at(t->units, j) + exponent_of(largest_in_packed_column(t->r, j)));
    }
}

/* Tracked errors may give a better verdict than the norms, and after a shift the only true one. */
static void judge_with_errors(full_fit *f, const running_errors *e)
{
    const tracked_judge judge = {&f->core, e, !f->data->errors_exceed_norms, f->sizes,
                                 f->row_errors};
    fit_verdict tracked = {0, 0};
    judge_by_tracked_errors(&judge, &tracked);
    if (tracked.error < f->verdict.error || !judge.norms_bound_errors) {
        f->verdict = tracked;
    }
}

/* The fast path of a tracker. Back substitution bounds the rows of inv(R) in passing, and if the
 * judge accepts those bounds, it would accept the rows themselves. */
static bool is_plainly_accurate(full_fit *f)
{
    const regression *const p = &f->core;
    if (!HAS_FAST_PATHS || f->wants_more || p->offsets || p->nrhs != 1 ||
        f->data->errors_exceed_norms ||
        substitute_with_bound(&p->r, p->n, p->n, p->z, p->w_norms) == 0) {
        return false;
    }
    judge_by_norms(p, &f->verdict);
    return f->verdict.error <= MOST_FIT_ERROR / 2;
}

OUTLINE void invert_and_judge(full_fit *f, const running_errors *e)
{
    f->verdict = (fit_verdict){1, solve_regression(&f->core)};
    if (f->verdict.culprit == f->core.n) {
        judge_by_norms(&f->core, &f->verdict);
        if (e->sums) {
            judge_with_errors(f, e);
        }
    }
}

/* Solves and judges the data where they stand, or else a copy with the prior. That tracks its
 * errors if the data do, or if it is told to start. False if the prior is not finite. */
static bool solve_and_judge(full_fit *f, const fit_options *o, bool starts_tracking)
{
    const scaled_triangle *t = &f->data->t;
    scaled_triangle copy;
    if (o->prior_weights || !use_triangle(f, t)) {
        t = &copy;
        copy_fit_data(&copy, f->data, f->room);
        if (starts_tracking) {
            copy.errors.sums = copy.r.at + packed_size(copy.r.order);
            start_running_errors(&copy.errors, copy.r, f->data->most_rows);
        }
        if (o->prior_weights && !add_prior(t, f->data, o)) {
            return false;
        }
        if (!use_triangle(f, t)) {
            normalize_columns(t);
            use_triangle(f, t);
        }
    }
    if (!is_plainly_accurate(f)) {
        invert_and_judge(f, &t->errors);
    }
    return true;
}

static orthofit_status deliver_fit(const full_fit *f, const fit_options *o, real *x)
{
    const regression *const p = &f->core;
    const bool wants_uncertainty = o->standard_errors || o->covariance;
    if (wants_uncertainty && o->noise == 0 && f->data->rows <= (real)p->n) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    for (size_t side = 0; f->wants_more && side < p->nrhs; side++) {
        f->sizes[side] = data_residual(p, f->data, side, o->prior_weights != NULL);
    }
    if (!unscale_coefficients(p) ||
        (wants_uncertainty && deliver_fit_uncertainty(p, f->data, o, f->sizes) != ORTHOFIT_OK)) {
        return ORTHOFIT_OVERFLOW;
    }
    copy_array(x, p->z, p->n * p->nrhs);
    return ORTHOFIT_OK;
}

/* A prior may differ greatly in weight from the data, and the norms may then refuse a good answer.
 * Tracking the errors is slow and does not change the answer, so it waits for such a refusal.
 *
 * With c = n + nrhs, it takes 3 packed_size(c) + 5 c + 5 n + 1 at most. */
static orthofit_status solve_full_fit(const fit_data *data, real *x, const fit_options *o,
                                      fit_report *report, real *work)
{
    const size_t n = data->t.errors.n;
    full_fit f;
    f.data = data;
    f.wants_more = report || o->standard_errors || o->covariance;
    work = lay_out_regression(&f.core, n, data->t.r.order - n, work);
    f.sizes = take(&work, data->t.r.order);
    f.row_errors = take(&work, n);
    f.room = work;
    f.core.offsets = data->offsets;
    f.core.rounding = rounding_after(data->rounded_rows);
    if (!solve_and_judge(&f, o, false)) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (f.verdict.error > MOST_FIT_ERROR && o->prior_weights && !data->t.errors.sums) {
        solve_and_judge(&f, o, true);
    }
    const orthofit_status status =
        f.verdict.error > MOST_FIT_ERROR ? ORTHOFIT_RANK_DEFICIENT : deliver_fit(&f, o, x);
    if (report && (status == ORTHOFIT_OK || status == ORTHOFIT_RANK_DEFICIENT)) {
        report_fit(&f.core, data, &f.verdict, status == ORTHOFIT_OK ? f.sizes : NULL, report);
    }
    return status;
}

/* The stream is only read. */
static orthofit_status fit_stream(const stream *s, real *x, const fit_options *o,
                                  fit_report *report, real *work)
{
    const fit_data data = {.t = rows_of(s),
                           .offsets = NULL,
                           .gain = REAL_SQRT(s->weight_),
                           .gain_unit = -s->faded_,
                           .rows = s->rows_[0],
                           .rounded_rows = s->rows_when_added_,
                           .most_rows = most_rows_taken(s),
                           .errors_exceed_norms = s->errors_exceed_norms_};
    return solve_full_fit(&data, x, o, report, work);
}

#endif
