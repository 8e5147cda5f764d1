/* Regression, plain and robust, and least squares within bounds, in one precision. */
#ifndef FIT_TEMPLATE_H
#define FIT_TEMPLATE_H

#include "call_template.h"

static real *ridge_weights(const problem *p)
{
    real *const weights = p->ridge > 0 ? new_reals(p->n) : NULL;
    for (size_t j = p->has_constant; weights && j < p->n; j++) {
        weights[j] = (real)p->ridge;
    }
    return weights;
}

static orthofit_status call_fit(call *k, const API(fit_options) * o, API(fit_report) * report)
{
    API(matrix) a = k->a;
    a.data += o->intercept;
    a.cols -= o->intercept;
    return k->p->streamed ? API(stream_fit)(&k->stream, k->x, o, report, k->work, k->work_len)
                          : API(fit)(a, k->b, k->x, o, report, k->work, k->work_len);
}

/* The fit reports only its worst residual. The others come from the rows, or from a stream's least
 * squares at full rank. */
static void find_residuals(call *k, const API(fit_report) * report, answer *out)
{
    const problem *const p = k->p;
    for (size_t side = 0; side < p->l; side++) {
        out->residual_norms[side] = p->l > 1 ? norm_of_residuals(p, out, side)
                                             : (double)report->rms_residual * sqrt(p->counted_rows);
    }
    if (p->l > 1 && p->m < p->rows) {
        const API(ls_options)
            o = {.relative_threshold = (real)1e-30, .residual_norms = new_reals(p->l)};
        API(stream_ls)(&k->stream, k->x, &o, NULL, k->work, k->work_len);
        widen(out->residual_norms, o.residual_norms, p->l);
    }
}

static void take_fit(call *k, const API(fit_options) * o, const API(fit_report) * report,
                     answer *out)
{
    const problem *const p = k->p;
    const size_t count = o->covariance ? p->l * p->n * p->n : 0;
    double *const covariance = o->covariance ? allocate(count, sizeof *covariance) : NULL;
    out->has_estimates = out->status == ORTHOFIT_OK && out->rank == p->n;
    out->status = ORTHOFIT_OK;
    out->is_regression = true;
    out->rank = p->n;
    out->scaled_condition = (double)report->condition;
    out->digits = (double)report->digits;
    out->centre = k->centre;
    take_x(k, out);
    widen(out->standard_errors, o->standard_errors, o->standard_errors ? p->n * p->l : 0);
    widen(covariance, o->covariance, count);
    if (p->is_centred) {
        uncentre(p, out, covariance);
    }
    free(covariance);
    find_residuals(k, report, out);
}

/* Replaces the answer, if the data fix every coefficient. */
static void try_regression(const problem *p, answer *out)
{
    call k = start_call(p, p->is_centred);
    real *const weights = ridge_weights(p);
    API(fit_options)
    o = {.intercept = p->has_constant && !p->streamed,
         .prior_weights = weights,
         .noise = (real)p->noise,
         .standard_errors = new_reals(p->n * p->l),
         .covariance = p->is_centred ? new_reals(p->l * p->n * p->n) : NULL};
    API(fit_report) report;
    if (!p->streamed) {
        renew_work(&k, ORTHOFIT_FIT_WORK(p->n, p->l));
    }
    const orthofit_status with_errors =
        k.status != ORTHOFIT_OK ? k.status : call_fit(&k, &o, &report);
    orthofit_status status = with_errors;
    if (status != ORTHOFIT_OK) {
        free(o.standard_errors);
        free(o.covariance);
        o.standard_errors = o.covariance = NULL;
    }
    if (may_be_fault_of_errors(status)) {
        status = k.status != ORTHOFIT_OK ? k.status : call_fit(&k, &o, &report);
    }
    if (status == ORTHOFIT_OK) {
        take_fit(&k, &o, &report, out);
        out->errors_status = with_errors;
    } else if (p->ridge > 0) {
        out->status = status;
    } else if (p->noise > 0) {
        out->errors_status = ORTHOFIT_RANK_DEFICIENT;
    }
    free(weights);
    end_call(&k);
}

orthofit_status NAMED(search_robustly)(const problem *p, robust_search *s)
{
    call k = start_call(p, p->is_centred);
    const size_t m = (p->m - 1) / s->stride + 1;
    const API(matrix) a = {k.a.data + 1, m, p->n - 1, k.a.row_step * s->stride, 1};
    const API(matrix) b = {k.b.data, m, 1, a.row_step, 1};
    const API(robust_options) o = {(real)s->noise, s->most_draws, new_reals(m)};
    API(robust_report) report = {0};
    renew_work(&k, ORTHOFIT_ROBUST_FIT_WORK(m, p->n));
    const orthofit_status status = API(robust_fit)(a, b, k.x, &o, &report, k.work, k.work_len);
    for (size_t i = 0; s->is_kept && i < m; i++) {
        s->is_kept[i] = o.kept[i] > 0;
    }
    s->kept = report.kept;
    s->deviation = (double)report.deviation;
    s->fit = new_answer(p);
    s->fit.centre = k.centre;
    take_x(&k, &s->fit);
    if (p->is_centred) {
        uncentre(p, &s->fit, NULL);
    }
    free(o.kept);
    end_call(&k);
    return status;
}

static void solve_in_bounds(const problem *p, answer *out)
{
    call k = start_call(p, false);
    real *const lower = narrowed(p->lower, p->n);
    real *const upper = narrowed(p->upper, p->n);
    renew_work(&k, ORTHOFIT_BOUNDED_LS_WORK(p->m, p->n));
    out->active = allocate(p->n * p->l, 1);
    out->status = ORTHOFIT_OK;
    for (size_t side = 0; side < p->l && out->status == ORTHOFIT_OK; side++) {
        const API(matrix) b = {k.b.data + side, p->m, 1, k.b.row_step, 1};
        const API(bounded_options) o = {.active = out->active + side * p->n};
        API(bounded_report) report = {0};
        out->status = API(bounded_ls)(k.a, b, lower, upper, k.x + side * p->n, &o, &report, k.work,
                                      k.work_len);
        out->residual_norms[side] = (double)report.residual_norm;
        out->in_doubt = out->in_doubt || report.in_doubt;
    }
    out->errors_status = ORTHOFIT_RANK_DEFICIENT;
    take_x(&k, out);
    free(lower);
    free(upper);
    end_call(&k);
}

#endif
