#include "choice.h"

#include <stdlib.h>
#include <string.h>

#define MOST_DEGREE 100

typedef struct {
    column_list inputs, sides, weights;
} roles;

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

/* The last column of data. A time is not the quantity to fit, and nor is an input of a curve. */
static void choose_side(const table *t, roles *r, bool is_curve)
{
    size_t j = t->columns.numbered;
    while (j-- > 0) {
        const column *const c = &t->columns.at[j];
        const bool is_free = !holds(r->weights, j) && !(is_curve && holds(r->inputs, j));
        if (j >= t->layout.least_count) {
            note("%s: the rows have no cell for %.80s, so it was left out; --rhs chooses B",
                 file_name(t), c->name);
        } else if ((j == 0 && !is_curve) || (c->role == HOLDS_DATA && !c->time && is_free)) {
            r->sides.at[r->sides.count++] = j;
            return;
        }
    }
    note(
        "%s: the model uses every column, so it was fitted to zero; --rhs chooses a column instead",
        file_name(t));
}

static void take_all(const table *t, roles *r, column_role wanted)
{
    for (size_t j = 0; j < t->columns.count; j++) {
        if (t->columns.at[j].role == wanted && !holds(r->weights, j) && !holds(r->sides, j)) {
            r->inputs.at[r->inputs.count++] = j;
        }
    }
}

/* No number is left out of the default choice unsaid. */
static void note_left_out(const table *t, const roles *r)
{
    for (size_t j = 0; j < t->columns.count; j++) {
        const column *const c = &t->columns.at[j];
        if (holds(r->inputs, j) || holds(r->sides, j) || holds(r->weights, j)) {
            continue;
        }
        if (c->role == HOLDS_ROW_NAMES) {
            note("%s: column 1 has no name and only numbers or names the rows, so it was left out; "
                 "--use can take it in",
                 file_name(t));
        } else if (c->role == HOLDS_A_STAMP) {
            note("%s: the time stamps, '%.80s', were left out; --use can take them in",
                 file_name(t), c->name);
        } else if (c->role == HOLDS_A_STRANGE_NUMBER) {
            note("%s: column %zu has digits, but is not a number with a unit, so it was left out",
                 file_name(t), j + 1);
        }
    }
}

/* All the other data, or if there are none, the time stamps. */
static void choose_inputs(const table *t, roles *r)
{
    take_all(t, r, HOLDS_DATA);
    if (r->inputs.count == 0) {
        take_all(t, r, HOLDS_A_STAMP);
    }
    note_left_out(t, r);
}

/* Frees the lists. */
static choice join_roles(const table *t, const options *o, roles r)
{
    choice c = {{allocate(2 * t->columns.count + 1, sizeof(size_t)), 0}, 0, r.sides.count, 1};
    for (size_t k = 0; k < r.inputs.count; k++) {
        const char *const name = t->columns.at[r.inputs.at[k]].name;
        if (!holds(r.sides, r.inputs.at[k]) || o->command == CURVE) {
            c.all.at[c.all.count++] = r.inputs.at[k];
        } else if (o->given[RHS]) {
            fail(BAD_USAGE, "'%.80s' is named for both A and B, by --use and --rhs", name);
        } else {
            note("'%.80s' is the last column, so it is B and not in A; --rhs chooses another",
                 name);
        }
    }
    free(r.inputs.at);
    c.inputs = c.all.count;
    append(&c.all, r.sides);
    append(&c.all, r.weights);
    c.degree = o->given[POLY] ? flag_count(o, POLY, MOST_DEGREE) : 1;
    return c;
}

void choose_columns(problem *p, const table *t)
{
    const options *const o = p->options;
    roles r;
    r.weights = columns_for(t, o, WEIGHTS);
    r.sides = columns_for(t, o, RHS);
    r.inputs = o->command == CURVE ? read_curve(p, t) : columns_for(t, o, USE);
    if (r.weights.count > 1) {
        fail(BAD_USAGE, "--weights takes one column");
    }
    if (r.sides.count > 1 && (o->command == CURVE || o->given[ROBUST])) {
        fail(BAD_USAGE, "%s fits one column of B at a time",
             o->given[ROBUST] ? "--robust" : "curve");
    }
    if (r.sides.count == 0 && o->command != PLANE && !o->given[ZERO]) {
        choose_side(t, &r, o->command == CURVE);
    }
    if (r.inputs.count == 0 && o->command != CURVE) {
        choose_inputs(t, &r);
    }
    p->choice = join_roles(t, o, r);
}
