#include "time_columns.h"
#include "../support.h"
#include "cell.h"

#include <stdlib.h>

static span unlabelled(span cell)
{
    moment m;
    return parse_moment(cell, &m) ? cell : split_cell(cell).number;
}

static span own_time(const table *t, size_t j)
{
    return unlabelled(cell_of(t, j));
}

span time_in(const table *t, size_t j)
{
    static char whole[200];
    const column *const c = &t->columns.at[j];
    const span date = c->date ? own_time(t, (size_t)(c->date - t->columns.at)) : span_of("");
    const span own = own_time(t, j);
    const span half = c->precedes_half ? cell_of(t, j + 1) : span_of("");
    snprintf(whole, sizeof whole, "%.*s%s%.*s%s%.*s", (int)date.len, date.at, c->date ? " " : "",
             (int)own.len, own.at, c->precedes_half ? " " : "", (int)half.len, half.at);
    return span_of(whole);
}

/* The first date in the window that allows one order only decides. */
static date_order find_order(const table *t, size_t j)
{
    table ahead = look_ahead(t, t->layout.data);
    date_order order = t->options.dates;
    for (moment m; order == ORDER_UNKNOWN && next_in_window(&ahead);) {
        if (parse_moment(time_in(&ahead, j), &m)) {
            order = order_shown_by(&m);
            if (m.is_ordered && !m.may_start_with_year) {
                break;
            }
        }
    }
    free(ahead.row.cells);
    return order;
}

/* The column of dates before the clock, or else the only one. */
static column *find_date(const table *typical, size_t clock)
{
    column *found = NULL;
    size_t count = 0;
    for (size_t j = 0; j < typical->layout.width; j++) {
        moment m;
        if (parse_moment(own_time(typical, j), &m) && !m.has_clock) {
            found = &typical->columns.at[j];
            count++;
            if (j + 1 == clock) {
                return found;
            }
        }
    }
    return count == 1 ? found : NULL;
}

/* A clock takes in its date, and an AM or a PM after it, where the whole is a time. */
static void join_neighbours(const table *typical, size_t j)
{
    column *const c = &typical->columns.at[j];
    moment m;
    c->date = find_date(typical, j);
    if (c->date && parse_moment(time_in(typical, j), &m)) {
        c->date->role = HOLDS_PART_OF_A_TIME;
    } else {
        c->date = NULL;
    }
    c->precedes_half = j + 1 < typical->layout.width && cell_of(typical, j + 1).len == 2;
    c->precedes_half = c->precedes_half && parse_moment(time_in(typical, j), &m) && !m.has_zone;
    if (c->precedes_half) {
        c[1].role = HOLDS_PART_OF_A_TIME;
    }
}

void find_time_columns(table *t)
{
    table typical = look_ahead(t, t->layout.typical.at ? t->layout.typical : t->layout.data);
    moment m;
    if (next_in_window(&typical) && parse_moment(typical.stamp, &m)) {
        const bool is_taken = has_column(&t->columns, "time");
        add_unnumbered_column(&t->columns, is_taken ? "stamp" : "time", HOLDS_A_STAMP);
    }
    for (size_t j = 0; j < t->columns.count; j++) {
        column *const c = &t->columns.at[j];
        if (parse_moment(own_time(&typical, j), &m)) {
            c->time = allocate(1, sizeof *c->time);
            c->role = c->role == HOLDS_A_STRANGE_NUMBER ? HOLDS_A_STAMP : c->role;
            if (m.has_clock && j < t->layout.width) {
                join_neighbours(&typical, j);
            }
            c->time->order = find_order(t, j);
            c->time->is_order_given = t->options.dates != ORDER_UNKNOWN;
        }
    }
    free(typical.row.cells);
}
