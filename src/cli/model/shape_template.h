/* Curves and planes, in one precision. */
#ifndef SHAPE_TEMPLATE_H
#define SHAPE_TEMPLATE_H

#include "call_template.h"

typedef struct {
    const problem *p;
    size_t *rows; /* those of some weight, since no other is a degree of freedom */
    double *x;
    size_t bad_line; /* the last where the model was not finite */
} curve_call;

static real curve_residual(void *context, size_t k, const real *x, real *gradient)
{
    curve_call *const c = context;
    const problem *const p = c->p;
    const double *const row = row_of(p, c->rows[k]);
    const real root = p->weights ? (real)sqrt(p->weights[c->rows[k]]) : 1;
    for (size_t j = 0; j < p->unknowns; j++) {
        c->x[j] = (double)x[j];
    }
    run_formula(&p->model, p->model.count, row, c->x, IN_FLOAT, p->values);
    const real residual = root * ((real)p->values[p->model.value] - (real)row[p->n]);
    bool is_finite = isfinite(residual);
    for (size_t j = 0; j < p->unknowns; j++) {
        gradient[j] = root * (real)p->values[p->model.slopes[j]];
        is_finite = is_finite && isfinite(gradient[j]);
    }
    c->bad_line = is_finite ? c->bad_line : p->lines[c->rows[k]];
    return residual;
}

static void mark_active(const problem *p, answer *out)
{
    out->active = allocate(p->unknowns, 1);
    for (size_t j = 0; j < p->unknowns; j++) {
        out->active[j] = (signed char)(out->x[j] == held_as(IN_FLOAT, p->lower[j])
                                           ? -1
                                           : out->x[j] == held_as(IN_FLOAT, p->upper[j]));
    }
}

static void solve_curve(const problem *p, answer *out)
{
    const size_t n = p->unknowns;
    const size_t len = ORTHOFIT_NONLINEAR_FIT_WORK(n);
    curve_call c = {p, allocate(p->m, sizeof(size_t)), allocate(n, sizeof(double)), 0};
    size_t m = 0;
    for (size_t i = 0; i < p->m; i++) {
        c.rows[m] = i;
        m += !p->weights || p->weights[i] > 0;
    }
    real *const x = narrowed(p->start, n);
    real *const lower = narrowed(p->lower, n);
    real *const upper = narrowed(p->upper, n);
    real *const errors = new_reals(n);
    real *const work = new_reals(len);
    API(nonlinear_options)
    o = {.lower = lower,
         .upper = upper,
         .outlier_scale = (real)p->outlier_scale,
         .noise = (real)p->noise,
         .standard_errors = errors};
    API(nonlinear_report) r = {0};
    out->status = out->errors_status =
        API(nonlinear_fit)(curve_residual, &c, m, n, x, &o, &r, work, len);
    if (may_be_fault_of_errors(out->status)) {
        o.standard_errors = NULL;
        out->status = API(nonlinear_fit)(curve_residual, &c, m, n, x, &o, &r, work, len);
    }
    out->rank = n;
    out->steps = r.steps;
    out->culprit = out->status == ORTHOFIT_NOT_FINITE ? c.bad_line : r.worst_parameter;
    out->residual_norms[0] = (double)r.rms_residual * sqrt((double)m);
    widen(out->x, x, n);
    widen(out->standard_errors, errors, n);
    if (p->lower) {
        mark_active(p, out);
    }
    free(c.rows);
    free(c.x);
    free(lower);
    free(upper);
    free(work);
}

static void solve_plane(const problem *p, answer *out)
{
    call k = start_call(p, false);
    real *const centre = new_reals(p->n);
    API(plane_report) r = {0};
    renew_work(&k, ORTHOFIT_PLANE_FIT_WORK(p->n));
    out->status = API(plane_fit)(k.a, centre, k.x, &r, k.work, k.work_len);
    out->rank = p->n;
    out->errors_status = ORTHOFIT_RANK_DEFICIENT;
    out->residual_norms[0] = (double)r.rms_distance * sqrt((double)p->m);
    out->tilt_error = (double)r.tilt_error;
    out->plane_centre = allocate(p->n, sizeof *out->plane_centre);
    widen(out->plane_centre, centre, p->n);
    take_x(&k, out);
    end_call(&k);
}

#endif
