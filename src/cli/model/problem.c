#include "problem.h"
#include "../support.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_DEGREE 100

/* The table's columns that are read: those of A, then of B, then the weights. */
typedef struct {
    column_list all;
    size_t inputs, sides;
    size_t degree; /* each input gives its powers 1 to this */
} choice;

static size_t place_in(column_list list, size_t column)
{
    size_t k = 0;
    while (k < list.count && list.at[k] != column) {
        k++;
    }
    return k;
}

static column_list columns_for(const table *t, const options *o, flag f, size_t first, size_t end)
{
    if (o->given[f]) {
        return find_columns(t, flag_name(f), o->given[f]);
    }
    const column_list range = {allocate(end - first, sizeof(size_t)), end - first};
    for (size_t k = 0; k < range.count; k++) {
        range.at[k] = first + k;
    }
    return range;
}

static void append(column_list *to, column_list more)
{
    memcpy(to->at + to->count, more.at, more.count * sizeof *more.at);
    to->count += more.count;
    free(more.at);
}

static choice choose_columns(const table *t, const options *o)
{
    const size_t width = t->layout.width;
    const column_list weights = columns_for(t, o, WEIGHTS, 0, 0);
    const size_t last = width - (width > 1 && place_in(weights, width - 1) < weights.count);
    const column_list sides = columns_for(t, o, RHS, last - 1, last);
    const column_list used = columns_for(t, o, USE, 0, width);
    if (weights.count > 1) {
        fail(BAD_USAGE, "--weights takes one column");
    }
    choice c = {{allocate(width + 2, sizeof(size_t)), 0}, 0, sides.count, 1};
    for (size_t k = 0; k < used.count; k++) {
        const size_t j = used.at[k];
        if (place_in(sides, j) == sides.count &&
            (o->given[USE] || place_in(weights, j) == weights.count)) {
            c.all.at[c.all.count++] = j;
        }
    }
    free(used.at);
    c.inputs = c.all.count;
    append(&c.all, sides);
    append(&c.all, weights);
    c.degree = o->given[POLY] ? flag_count(o, POLY, MOST_DEGREE) : 1;
    return c;
}

static char *term_name(const char *base, size_t power)
{
    const size_t size = strlen(base) + 8;
    char *const name = allocate(size, 1);
    snprintf(name, size, power > 1 ? "%s^%zu" : "%s", base, power);
    return name;
}

static void fill_column(problem *p, size_t j, const table *t, const choice *c, size_t k,
                        size_t power, bool for_float)
{
    p->names[j] = term_name(power > 0 ? t->names[c->all.at[k]] : "intercept", power);
    for (size_t i = 0; i < p->m; i++) {
        const double base = t->values[i * c->all.count + k];
        const double value = power == 1 ? base : pow(base, (double)power);
        if (isinf(value) || (for_float && fabs(value) > 1 && is_beyond_float(value))) {
            fail(BAD_DATA, "%s: line %zu, column %zu: %g to the power %zu %s", t->source.name,
                 t->lines[i], c->all.at[k] + 1, base, power,
                 number_fault(isinf(value) ? IS_BEYOND_DOUBLE : IS_BEYOND_FLOAT));
        }
        p->c[i * (p->n + p->l) + j] = value;
    }
}

static void fill_matrix(problem *p, const table *t, const choice *c, bool for_float)
{
    require_room((double)p->m * (double)(p->n + p->l));
    p->c = allocate(p->m * (p->n + p->l), sizeof *p->c);
    p->names = allocate(p->n + p->l, sizeof *p->names);
    size_t j = 0;
    if (p->has_constant) {
        fill_column(p, j++, t, c, 0, 0, for_float);
    }
    for (size_t k = 0; k < c->inputs + c->sides; k++) {
        for (size_t power = 1; power <= (k < c->inputs ? c->degree : 1); power++) {
            fill_column(p, j++, t, c, k, power, for_float);
        }
    }
}

/* Marks the terms that come from the flag's columns. "intercept" can lead the list. */
static bool *mark_terms(const problem *p, const table *t, const choice *c, const options *o, flag f)
{
    bool *const marks = allocate(p->n, sizeof *marks);
    const char *list = o->given[f];
    if (p->has_constant && strcspn(list, ",") == 9 && strncmp(list, "intercept", 9) == 0) {
        marks[0] = true;
        if (!list[9]) {
            return marks;
        }
        list += 10;
    }
    const column_list named = find_columns(t, flag_name(f), list);
    for (size_t i = 0; i < named.count; i++) {
        const size_t k = place_in(c->all, named.at[i]);
        if (k >= c->inputs) {
            fail(BAD_USAGE, "%s: '%s' is not a column of A", flag_name(f), t->names[named.at[i]]);
        }
        for (size_t power = 0; power < c->degree; power++) {
            marks[p->has_constant + k * c->degree + power] = true;
        }
    }
    free(named.at);
    return marks;
}

static void read_free_elements(problem *p, const options *o)
{
    double *const given = allocate(p->n * p->l, sizeof *given);
    const size_t count = flag_numbers(o, FREE_ELEMENTS, given, p->n * p->l);
    if (p->l == 0 || count % p->l != 0) {
        fail(BAD_USAGE, "--free-elements needs the same number of values for each column of B");
    }
    p->free_count = count / p->l;
    p->free_elements = allocate(p->n * p->l, sizeof *given);
    for (size_t k = 0; k < count; k++) {
        p->free_elements[k / p->free_count * p->n + k % p->free_count] = given[k];
    }
    free(given);
}

static void read_column_noise(problem *p, const options *o, const bool *exact)
{
    const size_t count = p->n + p->l - p->has_constant;
    double *const noise = p->column_noise = allocate(p->n + p->l, sizeof *noise);
    if (o->given[COLUMN_NOISE] &&
        flag_numbers(o, COLUMN_NOISE, noise + p->has_constant, count) != count) {
        fail(BAD_USAGE, "--column-noise needs %zu values: for A without the intercept, then for B",
             count);
    }
    for (size_t j = p->has_constant; j < p->n + p->l; j++) {
        noise[j] = j < p->n && exact && exact[j] ? 0 : o->given[COLUMN_NOISE] ? noise[j] : 1;
        if (noise[j] < 0 || (j >= p->n && noise[j] == 0)) {
            fail(BAD_USAGE, "--column-noise cannot be negative, or zero for B");
        }
    }
}

static void read_weights(problem *p, const table *t, const choice *c)
{
    p->weights = allocate(p->m, sizeof *p->weights);
    for (size_t i = 0; i < p->m; i++) {
        p->weights[i] = t->values[(i + 1) * c->all.count - 1];
        if (p->weights[i] < 0) {
            fail(BAD_DATA, "%s: line %zu, column %zu: the weight is negative", t->source.name,
                 t->lines[i], c->all.at[c->all.count - 1] + 1);
        }
    }
}

static void read_settings(problem *p, const table *t, const choice *c, const options *o)
{
    p->relative_threshold = flag_number(o, RELATIVE_THRESHOLD, 1, 0);
    p->absolute_threshold = flag_number(o, ABSOLUTE_THRESHOLD, DBL_MAX, 0);
    p->pinned = o->given[PIN] ? mark_terms(p, t, c, o, PIN) : NULL;
    p->scale_columns = o->given[SCALE_COLUMNS];
    p->refine = o->given[REFINE];
    p->rank_given = o->given[RANK];
    p->rank = flag_count(o, RANK, p->m < p->n ? p->m : p->n);
    p->tolerance = flag_number(o, TOLERANCE, DBL_MAX, 0);
    p->noise_level = flag_number(o, NOISE_LEVEL, DBL_MAX, 0);
    p->streamed = o->given[STREAM] || o->given[WEIGHTS] || o->given[FORGET];
    p->forget = flag_number(o, FORGET, 1, 1);
    if (o->given[FREE_ELEMENTS]) {
        read_free_elements(p, o);
    }
    if (p->total && (p->has_constant || o->given[EXACT] || o->given[COLUMN_NOISE])) {
        bool *const exact = o->given[EXACT] ? mark_terms(p, t, c, o, EXACT) : NULL;
        read_column_noise(p, o, exact);
        free(exact);
    }
    if (o->given[WEIGHTS]) {
        read_weights(p, t, c);
    }
}

problem pose_problem(table *t, const options *o)
{
    const choice c = choose_columns(t, o);
    problem p = {.total = o->command == TLS, .has_constant = o->given[INTERCEPT] || o->given[POLY]};
    read_rows(t, c.all, uses_float(o));
    p.m = t->rows;
    p.n = p.has_constant + c.inputs * c.degree;
    p.l = c.sides;
    if (o->given[POLY] && c.inputs != 1) {
        fail(BAD_USAGE, "--poly needs one column in A, and there are %zu: choose it with --use",
             c.inputs);
    }
    if (p.n == 0) {
        fail(t->layout.width > 1 ? BAD_USAGE : BAD_DATA,
             "%s: no column is left for A; the table has %zu in all", t->source.name,
             t->layout.width);
    }
    fill_matrix(&p, t, &c, uses_float(o));
    read_settings(&p, t, &c, o);
    free(c.all.at);
    return p;
}

void free_problem(problem *p)
{
    for (size_t j = 0; j < p->n + p->l; j++) {
        free(p->names[j]);
    }
    free(p->names);
    free(p->c);
    free(p->pinned);
    free(p->free_elements);
    free(p->column_noise);
    free(p->weights);
}

answer new_answer(const problem *p)
{
    return (answer){.x = allocate(p->n * p->l, sizeof(double)),
                    .residual_norms = allocate(p->l, sizeof(double)),
                    .pivots = allocate(p->n, sizeof(size_t)),
                    .standard_errors = allocate(p->n * p->l, sizeof(double)),
                    .singular_values = allocate(p->n + p->l, sizeof(double)),
                    .value_count = p->m < p->n + p->l ? p->m : p->n + p->l};
}

void free_answer(answer *a)
{
    free(a->x);
    free(a->residual_norms);
    free(a->pivots);
    free(a->standard_errors);
    free(a->singular_values);
}
