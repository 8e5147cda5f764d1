/* Calls the library in one precision: `real`, with the suffix that NAMED gives. */
#include "../classic.h"
#include "orthofit_slicot.h"
#include "problem.h"
#include "../support.h"

#include <stdlib.h>

#ifndef NAMED /* the default is for an editor that opens this file alone */
typedef double real;
#define NAMED(name) name##_f64
#endif

#define API(name) NAMED(orthofit_##name)

typedef struct {
    const problem *p;
    API(matrix) a, b;
    real *c, *x;
    API(stream) stream;
    real *memory, *work; /* of the stream or the factors; and scratch */
    size_t work_len;
} call;

static real *new_reals(size_t count)
{
    require_room((double)count);
    return allocate(count, sizeof(real));
}

static real *narrowed(const double *values, size_t count)
{
    real *const copy = values ? new_reals(count) : NULL;
    for (size_t i = 0; values && i < count; i++) {
        copy[i] = (real)values[i];
    }
    return copy;
}

/* Frees `from`. */
static void widen(double *to, real *from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        to[i] = (double)from[i];
    }
    free(from);
}

static void renew_work(call *k, size_t len)
{
    free(k->work);
    k->work = new_reals(len);
    k->work_len = len;
}

static orthofit_status feed_stream(call *k)
{
    const problem *const p = k->p;
    const size_t len = ORTHOFIT_STREAM_MEMORY(p->n, p->l);
    renew_work(k, ORTHOFIT_STREAM_WORK(p->n, p->l));
    k->memory = new_reals(len);
    orthofit_status status = API(stream_init)(&k->stream, p->n, p->l, k->memory, len);
    for (size_t i = 0; i < p->m && status == ORTHOFIT_OK; i++) {
        const real *const row = k->c + i * (p->n + p->l);
        API(stream_forget)(&k->stream, (real)p->forget);
        status = API(stream_add)(&k->stream, row, row + p->n, p->weights ? (real)p->weights[i] : 1);
    }
    return status;
}

static orthofit_status factor_and_solve(call *k, API(factors) * f, const API(ls_options) * o,
                                        API(ls_report) * report, answer *out)
{
    const problem *const p = k->p;
    const size_t len = ORTHOFIT_FACTORS_MEMORY(p->m, p->n);
    k->memory = new_reals(len);
    renew_work(k, ORTHOFIT_REFINED_WORK(p->m, p->n, p->l));
    const orthofit_status status =
        (p->scale_columns ? API(factor_scaled) : API(factor))(f, k->a, o, report, k->memory, len);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    return p->refine
               ? API(solve_refined)(f, k->a, k->b, k->x, o, &out->refinement, k->work, k->work_len)
               : API(solve)(f, k->b, k->x, o, k->work, k->work_len);
}

static void find_standard_errors(call *k, const API(factors) * f, const API(ls_options) * o,
                                 answer *out)
{
    const problem *const p = k->p;
    real *const errors = new_reals(p->n * p->l);
    out->errors_status = out->rank < p->n ? ORTHOFIT_RANK_DEFICIENT : ORTHOFIT_OK;
    if (!p->streamed && out->rank == p->n) {
        renew_work(k, ORTHOFIT_COVARIANCE_WORK(p->n));
    }
    for (size_t j = 0; j < p->l && out->errors_status == ORTHOFIT_OK; j++) {
        out->errors_status = p->streamed
                                 ? API(stream_covariance)(&k->stream, j, NULL, errors + j * p->n, o,
                                                          k->work, k->work_len)
                                 : API(covariance)(f, o->residual_norms[j], NULL, errors + j * p->n,
                                                   k->work, k->work_len);
    }
    widen(out->standard_errors, errors, p->n * p->l);
}

static void solve_ls(call *k, answer *out)
{
    const problem *const p = k->p;
    real *const free_elements = narrowed(p->free_elements, p->n * p->l);
    const API(ls_options) o = {(real)p->relative_threshold,
                               (real)p->absolute_threshold,
                               p->pinned,
                               free_elements,
                               out->pivots,
                               new_reals(p->l)};
    API(ls_report) r = {0};
    API(factors) f;
    out->status = p->streamed ? API(stream_ls)(&k->stream, k->x, &o, &r, k->work, k->work_len)
                              : factor_and_solve(k, &f, &o, &r, out);
    out->rank = r.rank;
    out->largest = (double)r.largest;
    out->smallest = (double)r.smallest;
    out->next = (double)r.next;
    out->threshold = (double)r.threshold;
    if (out->status == ORTHOFIT_OK) {
        find_standard_errors(k, &f, &o, out);
    }
    widen(out->residual_norms, o.residual_norms, p->l);
    free(free_elements);
}

static orthofit_status call_tls(call *k, const real *noise, const API(tls_options) * o,
                                API(tls_report) * r)
{
    if (k->p->streamed) {
        return noise ? API(stream_mixed_tls)(&k->stream, noise, k->x, o, r, k->work, k->work_len)
                     : API(stream_tls)(&k->stream, k->x, o, r, k->work, k->work_len);
    }
    renew_work(k, ORTHOFIT_MIXED_TLS_WORK(k->p->m, k->p->n, k->p->l));
    return noise ? API(mixed_tls)(k->a, k->b, noise, k->x, o, r, k->work, k->work_len)
                 : API(tls)(k->a, k->b, k->x, o, r, k->work, k->work_len);
}

static void solve_tls(call *k, answer *out)
{
    const problem *const p = k->p;
    real *const noise = narrowed(p->column_noise, p->n + p->l);
    const API(tls_options) o = {p->rank_given, p->rank, (real)p->tolerance, (real)p->noise_level,
                                new_reals(p->n + p->l)};
    API(tls_report) r = {0};
    out->status = call_tls(k, noise, &o, &r);
    out->rank = r.rank;
    out->warnings = r.warnings;
    out->largest = (double)r.largest;
    out->smallest = (double)r.smallest;
    out->next = (double)r.next;
    out->threshold = (double)r.threshold;
    out->f_rcond = (double)r.f_rcond;
    out->correction_norm = (double)r.correction_norm;
    widen(out->singular_values, o.singular_values, out->value_count);
    free(noise);
}

answer NAMED(solve_problem)(const problem *p)
{
    const size_t cols = p->n + p->l;
    call k = {.p = p, .c = narrowed(p->c, p->m * cols), .x = new_reals(p->n * p->l)};
    k.a = (API(matrix)){k.c, p->m, p->n, cols, 1};
    k.b = (API(matrix)){k.c + p->n, p->m, p->l, cols, 1};
    answer out = new_answer(p);
    out.in_float = sizeof(real) < sizeof(double);
    out.status = p->streamed ? feed_stream(&k) : ORTHOFIT_OK;
    if (out.status == ORTHOFIT_OK) {
        (p->total ? solve_tls : solve_ls)(&k, &out);
    }
    widen(out.x, k.x, p->n * p->l);
    free(k.c);
    free(k.memory);
    free(k.work);
    return out;
}

/* The workspace is at least what either routine specifies. */
void NAMED(solve_classic)(classic_call *k)
{
    const size_t ld = (size_t)k->ld;
    const size_t cols = (size_t)k->n + (size_t)k->l;
    const size_t len = (ld + 8) * (cols + 8);
    real *const c = narrowed(k->c, ld * cols);
    real *const x = narrowed(k->x, (size_t)k->n * (size_t)k->l);
    real *const s = new_reals(cols + 3);
    real *const work = new_reals(len);
    real *const b = c + ld * (size_t)k->n;
    k->info =
        k->total
            ? API(mb02md)(k->job, k->m, k->n, k->l, &k->rank, c, k->ld, s, x, k->n + (k->n == 0),
                          (real)k->tolerance, NULL, work, (int)len, &k->iwarn)
            : API(mb02qd)(k->job, k->iniper, k->m, k->n, k->l, (real)k->tolerance, (real)k->svlmax,
                          c, k->ld, b, k->ld, x, k->jpvt, &k->rank, s, work, (int)len);
    for (size_t at = 0; !k->total && at < (size_t)k->n * (size_t)k->l; at++) {
        x[at] = b[at % (size_t)k->n + at / (size_t)k->n * ld];
    }
    widen(k->x, x, (size_t)k->n * (size_t)k->l);
    widen(k->s, s, cols + 3);
    free(c);
    free(work);
}
