/* The report for programs. */
#include "output.h"
#include "../support.h"

#include <math.h>

static void put_key(const char *key)
{
    printf(",\n  \"%s\": ", key);
}

static void put_value(double value)
{
    if (isfinite(value)) {
        put_number(stdout, value);
    } else {
        fputs("null", stdout);
    }
}

static void put_member(const char *key, double value)
{
    put_key(key);
    put_value(value);
}

static void put_values(const double *values, size_t count)
{
    putchar('[');
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? ", " : "", stdout);
        put_value(values[i]);
    }
    putchar(']');
}

void put_json_array(const char *key, const double *values, size_t count)
{
    put_key(key);
    put_values(values, count);
}

void put_json_matrix(const char *key, const double *values, size_t rows, size_t cols)
{
    put_key(key);
    putchar('[');
    for (size_t i = 0; i < rows; i++) {
        fputs(i > 0 ? ", " : "", stdout);
        put_values(values + i * cols, cols);
    }
    putchar(']');
}

/* Up to `count` strings, or a null. */
static void put_strings(const char *key, const char *const *strings, size_t count)
{
    put_key(key);
    putchar('[');
    for (size_t i = 0; i < count && strings[i]; i++) {
        fputs(i > 0 ? ", " : "", stdout);
        put_text(stdout, strings[i], AS_JSON);
    }
    putchar(']');
}

static void put_flag(const char *key, bool value)
{
    put_key(key);
    fputs(value ? "true" : "false", stdout);
}

static void put_ls_members(const problem *p, const answer *a)
{
    if (a->errors_status == ORTHOFIT_OK) {
        put_json_matrix("stderr", a->standard_errors, p->l, p->n);
    }
    put_json_array("residual_norms", a->residual_norms, p->l);
    put_json_array("estimates", (const double[]){a->largest, a->smallest, a->next}, 3);
    if (p->refine) {
        put_member("refinement_steps", a->refinement.steps);
        put_flag("refinement_converged", a->refinement.converged);
    }
}

static void put_tls_members(const answer *a)
{
    put_json_array("singular_values", a->singular_values, a->value_count);
    put_member("correction_norm", a->correction_norm);
    put_member("f_rcond", a->f_rcond);
    put_flag("equal_singular_values", a->warnings & ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES);
    put_flag("nongeneric", a->warnings & ORTHOFIT_TLS_NONGENERIC);
}

void print_json(const table *t, const problem *p, const answer *a, const comparison *c)
{
    const char *warnings[MOST_WARNINGS];
    list_warnings(p, a, warnings);
    printf("{\n  \"solver\": \"%s\",\n  \"precision\": \"%s\",\n  \"rows\": %zu,\n  \"rank\": %zu",
           p->total ? "tls" : "ls", a->in_float ? "f32" : "f64", p->m, a->rank);
    put_member("first_line", (double)t->lines[0]);
    put_strings("columns", (const char *const *)p->names, p->n);
    put_strings("rhs", (const char *const *)p->names + p->n, p->l);
    put_json_matrix("x", a->x, p->l, p->n);
    if (p->total) {
        put_tls_members(a);
    } else {
        put_ls_members(p, a);
    }
    put_member("condition", a->smallest > 0 ? a->largest / a->smallest : (double)INFINITY);
    put_member("threshold", a->threshold);
    if (c) {
        put_member("float_digits", c->float_status == ORTHOFIT_OK ? round(10 * c->digits) / 10 : 0);
        put_member("float_rank", (double)c->float_rank);
    }
    put_strings("warnings", warnings, MOST_WARNINGS);
    puts("\n}");
}
