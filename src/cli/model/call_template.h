/* A problem's rows in one precision: `real`, with the suffix that NAMED gives. */
#ifndef CALL_TEMPLATE_H
#define CALL_TEMPLATE_H

#include "../support.h"
#include "problem.h"

#include <stdlib.h>

#ifndef NAMED /* the default is for an editor that opens this file alone */
typedef double real;
#define NAMED(name) name##_f64
#endif

#define API(name) NAMED(orthofit_##name)
#define IN_FLOAT (sizeof(real) < sizeof(double))

typedef struct {
    const problem *p;
    API(matrix) a, b;
    real *c, *x;
    API(stream) stream;
    real *memory, *work; /* of the stream or the factors; and scratch */
    size_t work_len;
    double centre;
    orthofit_status status; /* of feeding the stream */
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

static size_t saved_bytes(const problem *p)
{
    return IN_FLOAT ? ORTHOFIT_STREAM_BYTES_F32(p->n, p->l) : ORTHOFIT_STREAM_BYTES_F64(p->n, p->l);
}

static orthofit_status feed_stream(call *k, const unsigned char *earlier)
{
    const problem *const p = k->p;
    const size_t len = ORTHOFIT_STREAM_MEMORY(p->n, p->l);
    renew_work(k, ORTHOFIT_STREAM_WORK(p->n, p->l));
    k->memory = new_reals(len);
    orthofit_status status = API(stream_init)(&k->stream, p->n, p->l, k->memory, len);
    if (earlier && status == ORTHOFIT_OK) {
        status = API(stream_load)(&k->stream, earlier, saved_bytes(p));
    }
    for (size_t i = 0; i < p->m && status == ORTHOFIT_OK; i++) {
        const real *const row = k->c + i * (p->n + p->l);
        API(stream_forget)(&k->stream, (real)p->forget);
        status = API(stream_add)(&k->stream, row, row + p->n, p->weights ? (real)p->weights[i] : 1);
    }
    return status;
}

static call start_call(const problem *p, bool centred)
{
    const size_t cols = p->n + p->l;
    call k = {.p = p, .x = new_reals(p->n * p->l)};
    double *const rows = centred ? centred_rows(p, IN_FLOAT, &k.centre) : NULL;
    k.c = narrowed(centred ? rows : p->c, p->m * cols);
    free(rows);
    k.a = (API(matrix)){k.c, p->m, p->n, cols, 1};
    k.b = (API(matrix)){k.c + p->n, p->m, p->l, cols, 1};
    k.status = p->streamed ? feed_stream(&k, p->earlier[IN_FLOAT][centred]) : ORTHOFIT_OK;
    return k;
}

static void end_call(call *k)
{
    free(k->c);
    free(k->x);
    free(k->memory);
    free(k->work);
}

/* Then the same call may succeed if it asks for no standard errors. */
static bool may_be_fault_of_errors(orthofit_status status)
{
    return status == ORTHOFIT_NO_DEGREES_OF_FREEDOM || status == ORTHOFIT_OVERFLOW;
}

static void take_x(const call *k, answer *out)
{
    for (size_t i = 0; i < k->p->n * k->p->l; i++) {
        out->x[i] = (double)k->x[i];
    }
}

#endif
