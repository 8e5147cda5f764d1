#include "time_columns.h"
#include "../support.h"
#include "cell.h"

#include <stdlib.h>

static span unlabelled(span cell)
{
    moment m;
    return parse_moment(cell, &m) ? cell : split_cell(cell).number;
}

static span joined(const table *t, size_t first, size_t last)
{
    static char whole[80];
    size_t len = 0;
    for (size_t j = first; j <= last && len < sizeof whole; j++) {
        const span s = unlabelled(cell_of(t, j));
        len += (size_t)snprintf(whole + len, sizeof whole - len, "%s%.*s", j > first ? " " : "",
                                (int)s.len, s.at);
    }
    return (span){whole, len < sizeof whole ? len : sizeof whole - 1};
}

span time_in(const table *t, size_t j)
{
    const column *const c = &t->columns.at[j];
    return joined(t, j - c->follows_date, j + c->precedes_half);
}

/* The first date in the window that allows one order only decides. */
static date_order find_order(const table *t, size_t j)
{
    table ahead = look_ahead(t, t->layout.data);
    date_order order = t->options.dates;
    for (moment m; order == ORDER_UNKNOWN && next_in_window(&ahead);) {
        if (parse_moment(time_in(&ahead, j), &m)) {
            order = order_shown_by(&m);
            if (m.is_ordered) {
                break;
            }
        }
    }
    free(ahead.row.cells);
    return order;
}

/* A clock takes in a date before it, and an AM or a PM after it. */
static void join_neighbours(const table *typical, size_t j, const moment *own)
{
    column *const c = &typical->columns.at[j];
    const size_t width = typical->layout.width;
    moment m;
    c->follows_date = j > 0 && j < width && c[-1].time && !own->has_date &&
                      parse_moment(joined(typical, j - 1, j), &m) && m.has_date;
    c->precedes_half = j + 1 < width && cell_of(typical, j + 1).len == 2 && own->has_clock &&
                       parse_moment(joined(typical, j, j + 1), &m) && !m.has_zone;
    if (c->follows_date) {
        c[-1].role = HOLDS_PART_OF_A_TIME;
    }
    if (c->precedes_half) {
        c[1].role = HOLDS_PART_OF_A_TIME;
    }
}

void find_time_columns(table *t)
{
    table typical = look_ahead(t, t->layout.typical.at ? t->layout.typical : t->layout.data);
    moment m;
    if (next_in_window(&typical) && parse_moment(typical.stamp, &m)) {
        add_stamp_column(&t->columns);
    }
    for (size_t j = 0; j < t->columns.count; j++) {
        column *const c = &t->columns.at[j];
        if (parse_moment(joined(&typical, j, j), &m)) {
            c->time = allocate(1, sizeof *c->time);
            c->role = c->role == HOLDS_A_STRANGE_NUMBER ? HOLDS_A_STAMP : c->role;
            join_neighbours(&typical, j, &m);
            c->time->order = find_order(t, j);
        }
    }
    free(typical.row.cells);
}
