#include "problem.h"
#include "../support.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_DEGREE 100

static size_t place_in(column_list list, size_t j)
{
    size_t k = 0;
    while (k < list.count && list.at[k] != j) {
        k++;
    }
    return k;
}

static column_list columns_for(const table *t, const options *o, flag f)
{
    return o->given[f] ? find_columns(&t->columns, flag_name(f), o->given[f])
                       : (column_list){allocate(t->columns.count, sizeof(size_t)), 0};
}

static void append(column_list *to, column_list more)
{
    memcpy(to->at + to->count, more.at, more.count * sizeof *more.at);
    to->count += more.count;
    free(more.at);
}

static bool holds(column_list list, size_t j)
{
    return place_in(list, j) < list.count;
}

/* B is the last column of data, and A is the rest of them. */
static void choose_by_default(const table *t, column_list weights, column_list *sides,
                              column_list *used)
{
    const bool chooses_a = used->count == 0;
    const bool chooses_b = sides->count == 0;
    for (size_t j = t->columns.count; j-- > 0;) {
        const column *const c = &t->columns.at[j];
        if (c->role == HOLDS_ROW_NAMES && chooses_a && !holds(*sides, j)) {
            note("%s: column 1 has no name and only numbers or names the rows, so it was left out; "
                 "--use can take it in",
                 file_name(t));
        } else if (j >= t->layout.least_count && chooses_b) {
            note("%s: the rows have no cell for %.80s, so it was left out; --rhs chooses B",
                 file_name(t), c->name);
        } else if (sides->count == 0 && (j == 0 || (c->role == HOLDS_DATA && !holds(weights, j)))) {
            sides->at[sides->count++] = j;
        }
    }
    for (size_t j = 0; chooses_a && j < t->columns.count; j++) {
        if (t->columns.at[j].role == HOLDS_DATA && !holds(weights, j) && !holds(*sides, j)) {
            used->at[used->count++] = j;
        }
    }
}

static choice choose_columns(const table *t, const options *o)
{
    const column_list weights = columns_for(t, o, WEIGHTS);
    column_list sides = columns_for(t, o, RHS);
    column_list used = columns_for(t, o, USE);
    if (weights.count > 1) {
        fail(BAD_USAGE, "--weights takes one column");
    }
    choose_by_default(t, weights, &sides, &used);
    choice c = {{allocate(t->columns.count + 2, sizeof(size_t)), 0}, 0, sides.count, 1};
    for (size_t k = 0; k < used.count; k++) {
        const char *const name = t->columns.at[used.at[k]].name;
        if (!holds(sides, used.at[k])) {
            c.all.at[c.all.count++] = used.at[k];
        } else if (o->given[RHS]) {
            fail(BAD_USAGE, "'%.80s' is named for both A and B, by --use and --rhs", name);
        } else {
            note("'%.80s' is the last column, so it is B and not in A; --rhs chooses another",
                 name);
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
    double *const bounds = allocate(p->n, sizeof *bounds);
    const size_t count = p->options->given[f] ? flag_numbers(p->options, f, bounds, p->n) : 0;
    if (count > 1 && count < p->n) {
        fail(BAD_USAGE, "%s needs %zu values, one for each term, or else one for all", flag_name(f),
             p->n);
    }
    for (size_t j = p->n; count < p->n && j-- > 0;) {
        bounds[j] = count == 0 || (j == 0 && p->has_constant) ? none : bounds[0];
    }
    return bounds;
}

static void read_both_bounds(problem *p)
{
    p->lower = read_bounds(p, LOWER, -HUGE_VAL);
    p->upper = read_bounds(p, UPPER, HUGE_VAL);
    for (size_t j = 0; j < p->n; j++) {
        if (p->lower[j] > p->upper[j] || p->lower[j] > DBL_MAX || p->upper[j] < -DBL_MAX) {
            fail(BAD_USAGE, "--lower and --upper leave no value for '%.80s'", p->names[j]);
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
    if (o->given[LOWER] || o->given[UPPER]) {
        read_both_bounds(p);
    }
    p->ridge = flag_number(o, RIDGE, DBL_MAX, 0);
    p->noise = flag_number(o, NOISE, DBL_MAX, 0);
    p->is_centred = c->degree > 1 && !p->total && p->ridge == 0 && !p->lower;
}

problem pose_problem(const table *t, const options *o)
{
    const choice c = choose_columns(t, o);
    problem p = {.options = o,
                 .choice = c,
                 .total = o->command == TLS,
                 .has_constant = o->given[INTERCEPT] || o->given[POLY]};
    p.n = p.has_constant + c.inputs * c.degree;
    p.l = c.sides;
    if (o->given[POLY] && c.inputs != 1) {
        fail(BAD_USAGE, "--poly needs one column in A, and there are %zu: choose it with --use",
             c.inputs);
    }
    if (p.n == 0) {
        fail(t->columns.count > 1 ? BAD_USAGE : BAD_DATA,
             "%s: no column is left for A; the table has %zu in all", file_name(t),
             t->columns.count);
    }
    p.summaries = allocate(p.n + p.l, sizeof *p.summaries);
    name_terms(&p, t);
    read_settings(&p, t, &c, o);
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
    free(p->choice.all.at);
    free(p->lines);
    free(p->summaries);
    free(p->lower);
    free(p->upper);
    for (size_t k = 0; k < 4; k++) {
        free(p->earlier[k / 2][k % 2]);
    }
}
