/* Nonlinear fits of the model g(A x) = b, for a few functions g. */
#include "fuzz.h"

typedef enum { STRAIGHT, CUBIC, SATURATING, LINKS } link;

typedef struct {
    problem p; /* not finite once the model has not been */
    link g;
    API(nonlinear_options) o;
} model;

/* The residual of row i. Its derivatives are *slope times that row of A. */
static wide exact_residual(const model *f, size_t i, const real *x, wide *slope)
{
    wide t = 0;
    for (size_t j = 0; j < f->p.n; j++) {
        t += (wide)AT(&f->p, i, j) * x[j];
    }
    const wide root = sqrtl(1 + t * t);
    *slope = f->g == CUBIC ? 1 + 3 * t * t : f->g == SATURATING ? 1 / (root * root * root) : 1;
    return (f->g == CUBIC        ? t + t * t * t
            : f->g == SATURATING ? t / root
                                 : t) -
           AT(&f->p, i, f->p.n);
}

static real residual(void *context, size_t i, const real *x, real *gradient)
{
    model *const f = context;
    wide slope;
    const real r = (real)exact_residual(f, i, x, &slope);
    REQUIRE(i < f->p.m && !gradient == f->o.differences);
    f->p.is_finite &= fabsl(r) < MOST / 4;
    for (size_t j = 0; j < f->p.n; j++) {
        const real derivative = (real)(slope * AT(&f->p, i, j));
        REQUIRE(isfinite(x[j]) &&
                (!f->o.lower || (f->o.lower[j] <= x[j] && x[j] <= f->o.upper[j])));
        f->p.is_finite &= fabsl(derivative) < MOST / 4;
        if (gradient) {
            gradient[j] = derivative;
        }
    }
    return r;
}

/* Along each column of J, the residual is a small part of itself, or of the terms of the model. */
static void check_stationary(const model *f, const real *x)
{
    wide slopes[MOST_COLUMNS] = {0};
    wide squares[MOST_COLUMNS] = {0};
    wide cost = 0;
    wide terms = 0;
    for (size_t i = 0; i < f->p.m; i++) {
        wide slope;
        const wide r = exact_residual(f, i, x, &slope);
        for (size_t j = 0; j < f->p.n; j++) {
            const wide derivative = (real)(slope * AT(&f->p, i, j));
            slopes[j] -= derivative * r;
            squares[j] += derivative * derivative;
        }
        cost += r * r;
    }
    for (size_t j = 0; j < f->p.n; j++) {
        terms += sqrtl(squares[j]) * MAX(fabsl(x[j]), LEAST);
    }
    const wide allowed = sqrtl(cost) / 8 + 4 * sqrtl(EPS) * terms + LEAST;
    for (size_t j = 0; j < f->p.n; j++) {
        const bool is_stopped = f->o.lower && x[j] == (slopes[j] > 0 ? f->o.upper : f->o.lower)[j];
        REQUIRE(is_stopped || fabsl(slopes[j]) <= allowed * sqrtl(squares[j]));
    }
}

static API(nonlinear_options) draw_nonlinear_options(size_t n)
{
    API(nonlinear_options) o = {0};
    if (draw(2)) {
        const bounds b = draw_bounds(n);
        o.lower = b.lower;
        o.upper = b.upper;
    }
    o.differences = draw(4) == 1;
    o.typical = draw(4) == 1 ? draw_sizes(n) : NULL;
    o.outlier_scale = draw(4) == 1 ? draw_size() : 0;
    o.most_steps = draw(2) ? 1 + draw(4) : 40;
    o.noise = draw(4) == 1 ? draw_size() : 0;
    o.standard_errors = draw(4) == 1 ? scratch(n) : NULL;
    o.covariance = draw(4) == 1 ? scratch(n * n) : NULL;
    o.radius = draw(8) == 1 ? draw_size() : 0;
    return o;
}

void fuzz_nonlinear(const problem *p)
{
    if (p->l == 0 || p->n > 12) {
        return;
    }
    model f = {*p, (link)draw(LINKS), draw_nonlinear_options(p->n)};
    const real *const start = draw_sizes(p->n);
    real *const x = memcpy(scratch(p->n), start, p->n * sizeof *x);
    API(nonlinear_report) report;
    orthofit_status status;
    if (!CALL(&f.p, status = API(nonlinear_fit)(residual, &f, p->m, p->n, x, &f.o, &report,
                                                WORK(ORTHOFIT_NONLINEAR_FIT_WORK(p->n))))) {
        REQUIRE(memcmp(x, start, p->n * sizeof *x) == 0);
        return;
    }
    REQUIRE(report.steps <= f.o.most_steps && report.rms_residual >= 0 && isfinite(report.radius));
    for (size_t j = 0; j < p->n; j++) {
        REQUIRE(isfinite(x[j]) && (!f.o.lower || (f.o.lower[j] <= x[j] && x[j] <= f.o.upper[j])));
        REQUIRE(status != ORTHOFIT_OK || !f.o.standard_errors || isfinite(f.o.standard_errors[j]));
    }
    if (status == ORTHOFIT_OK && f.o.outlier_scale == 0 && (!f.o.differences || f.g == STRAIGHT)) {
        check_stationary(&f, x);
    }
}
