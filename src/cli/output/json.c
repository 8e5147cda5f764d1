/* The report for programs. */
#include "output.h"
#include "../support.h"

#include <math.h>
#include <stdlib.h>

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

static void put_lines(const char *key, const size_t *lines, size_t count)
{
    put_key(key);
    putchar('[');
    for (size_t i = 0; i < count; i++) {
        printf("%s%zu", i > 0 ? ", " : "", lines[i]);
    }
    putchar(']');
}

static void put_time_origins(const table *t, const problem *p)
{
    size_t count = 0;
    for (size_t k = 0; k < p->choice.all.count; k++) {
        const column *const c = &t->columns.at[p->choice.all.at[k]];
        if (c->time) {
            fputs(count++ == 0 ? ",\n  \"time_origins\": {" : ", ", stdout);
            put_text(stdout, c->name, AS_JSON);
            fputs(": ", stdout);
            put_text(stdout, c->time->first_text, AS_JSON);
        }
    }
    fputs(count > 0 ? "}" : "", stdout);
}

static void put_reading_members(const table *t, const problem *p)
{
    const size_t skipped = t->skipped.count;
    put_member("first_line", (double)t->first_line);
    put_member("skipped_rows", (double)skipped);
    put_lines("skipped_lines", t->skipped.lines,
              skipped < MOST_LISTED_LINES ? skipped : MOST_LISTED_LINES);
    if (t->range_count > 0) {
        put_member("rows_out_of_range", (double)t->out_of_range);
    }
    if (p->options->given[ROBUST]) {
        put_lines("left_out_lines", p->lines + p->m, p->left_out);
    }
    put_time_origins(t, p);
}

static void put_residual_members(const problem *p, const answer *a)
{
    double *const values = allocate(3 * p->l, sizeof *values);
    double *const residuals = values + p->l;
    double *const lines = residuals + p->l;
    bool is_known = true;
    for (size_t side = 0; side < p->l; side++) {
        const size_t i = worst_row(p, a, side, residuals + side);
        is_known = is_known && i < p->m;
        lines[side] = i < p->m ? (double)p->lines[i] : 0;
        values[side] = r_squared(p, a, side);
    }
    if (!p->total && !a->plane_centre) {
        put_json_array("r_squared", values, p->l);
    }
    if (is_known) {
        put_json_array("largest_residuals", residuals, p->l);
        put_json_array("largest_residual_lines", lines, p->l);
    }
    free(values);
}

static void put_active(const problem *p, const answer *a)
{
    double *const active = allocate(p->unknowns * p->l, sizeof *active);
    for (size_t k = 0; k < p->unknowns * p->l; k++) {
        active[k] = a->active[k];
    }
    put_json_matrix("active", active, p->l, p->unknowns);
    free(active);
}

static void put_ls_members(const problem *p, const answer *a)
{
    put_json_array("estimates", (const double[]){a->largest, a->smallest, a->next}, 3);
    if (a->is_regression) {
        put_member("scaled_condition", a->scaled_condition);
    }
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

static void put_solution(const problem *p, const answer *a)
{
    put_json_matrix("x", a->x, p->l, p->unknowns);
    if (a->errors_status == ORTHOFIT_OK) {
        put_json_matrix("stderr", a->standard_errors, p->l, p->unknowns);
    }
    if (!p->total) {
        put_json_array("residual_norms", a->residual_norms, p->l);
    }
    if (a->active) {
        put_active(p, a);
    }
    if (p->total) {
        put_tls_members(a);
    } else if (is_linear(p)) {
        put_ls_members(p, a);
    } else if (a->plane_centre) {
        put_json_array("normal", a->x, p->n);
        put_json_array("centre", a->plane_centre, p->n);
        put_member("rms_distance", a->residual_norms[0] / sqrt((double)p->rows));
        put_member("tilt_error", a->tilt_error);
    } else {
        put_strings("parameters", (const char *const *)p->unknown_names, p->unknowns);
        put_member("steps", (double)a->steps);
    }
}

void print_json(const table *t, const problem *p, const answer *a, const comparison *c)
{
    const char *warnings[MOST_WARNINGS];
    list_warnings(p, a, warnings);
    printf("{\n  \"solver\": \"%s\",\n  \"precision\": \"%s\",\n  \"rows\": %zu,\n  \"rank\": %zu",
           command_name(p->options->command), a->in_float ? "f32" : "f64", p->rows, a->rank);
    put_reading_members(t, p);
    put_strings("columns", (const char *const *)p->names, p->n);
    put_strings("rhs", (const char *const *)p->names + p->n, p->l);
    put_solution(p, a);
    put_residual_members(p, a);
    if (is_linear(p)) {
        put_member("condition", !a->has_estimates ? a->scaled_condition
                                : a->smallest > 0 ? a->largest / a->smallest
                                                  : (double)INFINITY);
        put_member("threshold", a->threshold);
    }
    if (c) {
        put_member("float_digits", c->float_status == ORTHOFIT_OK && !c->is_doubtful
                                       ? round(10 * c->digits) / 10
                                       : 0);
        put_member("float_rank", (double)c->float_rank);
        const size_t j = column_beyond_float(p);
        put_strings("float_cannot_hold", (const char *const *)p->names + j, j < p->n);
    }
    put_strings("warnings", warnings, MOST_WARNINGS);
    puts("\n}");
}
