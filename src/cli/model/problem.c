/* From the options to the terms and settings of a problem. */
#include "choice.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Its search takes seconds here, and grows with the cube. */
#define MOST_ROBUST_TERMS 50

static char *term_name(const char *base, size_t power)
{
    const size_t size = strlen(base) + 8;
    char *const name = allocate(size, 1);
    snprintf(name, size, power > 1 ? "%s^%zu" : "%s", base, power);
    return name;
}

static void name_terms(problem *p, const table *t)
{
    const choice *const c = &p->choice;
    char **name = p->names = allocate(p->n + p->l, sizeof *p->names);
    if (p->has_constant) {
        *name++ = term_name("intercept", 1);
    }
    for (size_t k = 0; k < c->inputs + c->sides; k++) {
        for (size_t power = 1; power <= (k < c->inputs ? c->degree : 1); power++) {
            *name++ = term_name(t->columns.at[c->all.at[k]].name, power);
        }
    }
    if (c->sides == 0) {
        *name = term_name(p->options->command == PLANE ? "distance" : "zero", 1);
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
    const column_list named = find_columns(&t->columns, flag_name(f), list);
    for (size_t i = 0; i < named.count; i++) {
        const size_t k = place_in(c->all, named.at[i]);
        if (k >= c->inputs) {
            fail(BAD_USAGE, "%s: '%s' is not a column of A", flag_name(f),
                 t->columns.at[named.at[i]].name);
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

static double *read_bounds(const problem *p, flag f, double none)
{
    double *const bounds = allocate(p->unknowns, sizeof *bounds);
    const size_t count =
        p->options->given[f] ? flag_numbers(p->options, f, bounds, p->unknowns) : 0;
    if (count > 1 && count < p->unknowns) {
        fail(BAD_USAGE, "%s needs %zu values, one for each term, or else one for all", flag_name(f),
             p->unknowns);
    }
    for (size_t j = p->unknowns; count < p->unknowns && j-- > 0;) {
        bounds[j] = count == 0 || (j == 0 && p->has_constant) ? none : bounds[0];
    }
    return bounds;
}

static void read_both_bounds(problem *p)
{
    p->lower = read_bounds(p, LOWER, -HUGE_VAL);
    p->upper = read_bounds(p, UPPER, HUGE_VAL);
    for (size_t j = 0; j < p->unknowns; j++) {
        if (p->lower[j] > p->upper[j] || p->lower[j] > DBL_MAX || p->upper[j] < -DBL_MAX) {
            fail(BAD_USAGE, "--lower and --upper leave no value for '%.80s'", p->unknown_names[j]);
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
    p->rank = flag_count(o, RANK, p->n);
    p->tolerance = flag_number(o, TOLERANCE, DBL_MAX, 0);
    p->noise_level = flag_number(o, NOISE_LEVEL, DBL_MAX, 0);
    p->streamed = is_linear(p) && (o->given[STREAM] || o->given[WEIGHTS] || o->given[FORGET]);
    p->forget = flag_number(o, FORGET, 1, 1);
    if (o->given[FREE_ELEMENTS]) {
        read_free_elements(p, o);
    }
    if (p->total && (p->has_constant || o->given[EXACT] || o->given[COLUMN_NOISE])) {
        bool *const exact = o->given[EXACT] ? mark_terms(p, t, c, o, EXACT) : NULL;
        read_column_noise(p, o, exact);
        free(exact);
    }
    if (o->given[LOWER] || o->given[UPPER]) {
        read_both_bounds(p);
    }
    p->ridge = flag_number(o, RIDGE, DBL_MAX, 0);
    p->outlier_scale = flag_number(o, OUTLIER_SCALE, DBL_MAX, 0);
    p->noise = flag_number(o, NOISE, DBL_MAX, 0);
    p->is_centred = c->degree > 1 && !p->total && p->ridge == 0 && !p->lower;
}

problem pose_problem(const table *t, const options *o)
{
    problem p = {.options = o,
                 .total = o->command == TLS,
                 .has_constant = o->given[INTERCEPT] || o->given[POLY]};
    choose_columns(&p, t);
    const choice c = p.choice;
    p.n = p.has_constant + c.inputs * c.degree;
    p.l = c.sides > 0 ? c.sides : 1;
    if (o->given[POLY] && c.inputs != 1) {
        fail(BAD_USAGE, "--poly needs one column in A, and there are %zu: choose it with --use",
             c.inputs);
    }
    if (o->command == PLANE && p.n < 2) {
        fail(o->given[USE] ? BAD_USAGE : BAD_DATA,
             "%s: a line or a plane needs two columns or more", file_name(t));
    }
    if (p.n == 0 && is_linear(&p)) {
        fail(t->columns.numbered > 1 ? BAD_USAGE : BAD_DATA,
             "%s: no column is left for A; the table has %zu in all, and --use row takes the "
             "number of the row",
             file_name(t), t->columns.numbered);
    }
    if (o->given[ROBUST] && p.n > MOST_ROBUST_TERMS) {
        fail(BAD_USAGE,
             "--robust takes at most %d terms, and there are %zu; choose fewer with --use",
             MOST_ROBUST_TERMS, p.n);
    }
    p.summaries = allocate(p.n + p.l, sizeof *p.summaries);
    name_terms(&p, t);
    if (o->command != CURVE) {
        p.unknowns = p.n;
        p.unknown_names = p.names;
    }
    read_settings(&p, t, &c, o);
    return p;
}

void free_problem(problem *p)
{
    for (size_t j = 0; j < p->n + p->l; j++) {
        free(p->names[j]);
    }
    if (p->unknown_names != p->names) {
        for (size_t j = 0; j < p->unknowns; j++) {
            free(p->unknown_names[j]);
        }
        free(p->unknown_names);
    }
    free_formula(&p->model);
    free(p->start);
    free(p->values);
    free(p->names);
    free(p->c);
    free(p->pinned);
    free(p->free_elements);
    free(p->column_noise);
    free(p->weights);
    free(p->choice.all.at);
    free(p->lines);
    free(p->summaries);
    free(p->lower);
    free(p->upper);
    for (size_t k = 0; k < 4; k++) {
        free(p->earlier[k / 2][k % 2]);
    }
}
