/* The parameters of --start, and the model of --model with the columns that it names. */
#include "../read/cell.h"
#include "choice.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const problem *p;
    const table *t;
    column_list *inputs;
} scope;

static size_t find_parameter(const problem *p, span name)
{
    size_t j = 0;
    while (j < p->unknowns && !is_text(name, p->unknown_names[j])) {
        j++;
    }
    return j;
}

static void add_parameter(problem *p, span item)
{
    const span name = {item.at, name_length(item.at)};
    const char *const equals = name.at + name.len + strspn(name.at + name.len, " ");
    if (name.len == 0 || *equals != '=') {
        fail(BAD_USAGE, "--start: '%.*s' is not of the form NAME=VALUE", (int)item.len, item.at);
    }
    if (find_parameter(p, name) < p->unknowns || is_text(name, "pi")) {
        fail(BAD_USAGE, "--start: the name '%.*s' is taken already", (int)name.len, name.at);
    }
    p->start[p->unknowns] =
        number_in_flag(p->options, START, without_blanks(equals + 1, item.at + item.len));
    p->unknown_names[p->unknowns++] = copy_of(name);
}

static void read_start(problem *p)
{
    const char *list = p->options->given[START];
    p->start = allocate(strlen(list), sizeof *p->start);
    p->unknown_names = allocate(strlen(list), sizeof *p->unknown_names);
    do {
        const char *const end = list + strcspn(list, ",");
        add_parameter(p, without_blanks(list, end));
        list = end;
    } while (*list++);
}

static bool find_name(void *context, formula *f, span name, bool is_quoted, size_t *place)
{
    const scope *const s = context;
    size_t j = find_parameter(s->p, name);
    if (j < s->p->unknowns && !is_quoted) {
        *place = add_node(f, (node){.kind = PARAMETER, .index = j});
        return true;
    }
    if (!find_column(&s->t->columns, "--model", name, &j)) {
        return false;
    }
    if (!holds(*s->inputs, j)) {
        s->inputs->at[s->inputs->count++] = j;
    }
    *place = add_node(f, (node){.kind = INPUT, .index = place_in(*s->inputs, j)});
    return true;
}

static void require_every_parameter(const problem *p)
{
    for (size_t j = 0; j < p->unknowns; j++) {
        bool is_used = false;
        for (size_t k = 0; k < p->model.count; k++) {
            is_used =
                is_used || (p->model.nodes[k].kind == PARAMETER && p->model.nodes[k].index == j);
        }
        if (!is_used) {
            fail(BAD_USAGE, "--start gives '%.80s', which --model does not use",
                 p->unknown_names[j]);
        }
    }
}

column_list read_curve(problem *p, const table *t)
{
    char advice[800];
    column_list inputs = {allocate(t->columns.count, sizeof(size_t)), 0};
    scope s = {p, t, &inputs};
    if (!p->options->given[MODEL] || !p->options->given[START]) {
        fail(BAD_USAGE,
             "curve needs --model and --start, as in --model 'a*exp(-t/tau)' --start a=1,tau=3");
    }
    snprintf(
        advice, sizeof advice,
        "; the columns are: %s; a column's number, or a name with spaces, goes in double quotes",
        listed_columns(&t->columns));
    read_start(p);
    p->model.value =
        parse_formula(&p->model, p->options->given[MODEL], (name_finder){find_name, &s, advice});
    require_every_parameter(p);
    differentiate(&p->model, p->unknowns);
    p->values = allocate(p->model.count, sizeof *p->values);
    return inputs;
}
