/* What the tests of nonlinear fits share: a step response, and a way to run any model. */
#ifndef MODELS_H
#define MODELS_H

#include "sensors.h"

typedef API(nonlinear_options) options;

/* y = x0 + x1 exp(-t / x2), on rows (t, y) that are multiplied by `unit`. */
typedef struct {
    dense rows;
    double unit;
    const options *o;
    double least_tau;   /* below which the model is NaN */
    double slope_fault; /* what the last derivative is multiplied by */
    size_t calls;
} step_model;

static inline real step_residual(void *context, size_t i, const real *x, real *gradient)
{
    step_model *const s = context;
    const real t = (real)AT(s->rows, i, 0);
    const real decay = (real)exp(-t / x[2]);
    s->calls++;
    CHECK(!gradient == s->o->differences);
    for (size_t j = 0; j < 3; j++) {
        CHECK((!s->o->lower || x[j] >= s->o->lower[j]) && (!s->o->upper || x[j] <= s->o->upper[j]));
    }
    if (gradient) {
        gradient[0] = (real)s->unit;
        gradient[1] = (real)s->unit * decay;
        gradient[2] = (real)(s->unit * s->slope_fault) * (x[1] * decay * t / x[2] / x[2]);
    }
    return x[2] < s->least_tau ? NAN
                               : (real)s->unit * (x[0] + x[1] * decay - (real)AT(s->rows, i, 1));
}

static inline step_model step_response(size_t m, double noise)
{
    const step_model s = {zeros(m, 2), 1, NULL, 0, 1, 0};
    for (size_t i = 0; i < m; i++) {
        AT(s.rows, i, 0) = (real)(5 * (double)i / (double)m);
        AT(s.rows, i, 1) = (real)(2 - 1.5 * exp(-AT(s.rows, i, 0) / 0.8) + noise * gaussian());
    }
    return s;
}

typedef struct {
    orthofit_status status;
    real *x;
    API(nonlinear_report) report;
} result;

static inline result run_model(API(residual) * residual, void *context, size_t m, dense start,
                               const options *o)
{
    const size_t len = ORTHOFIT_NONLINEAR_FIT_WORK(start.cols);
    result r = {.x = to_reals(start)};
    r.status =
        API(nonlinear_fit)(residual, context, m, start.cols, r.x, o, &r.report, poisoned(len), len);
    CHECK(r.status == ORTHOFIT_OK || r.status == ORTHOFIT_STEP_LIMIT ||
          memcmp(r.x, to_reals(start), start.cols * sizeof(real)) == 0);
    return r;
}

static inline result run(step_model *s, dense start, const options *o)
{
    s->o = o;
    s->calls = 0;
    return run_model(step_residual, s, s->rows.rows, start, o);
}

static inline void check_true_step(result r, double bound)
{
    CHECK(r.status == ORTHOFIT_OK);
    check_values(r.x, ROWS(1, 3, 2, -1.5, 0.8), bound);
}

#endif
