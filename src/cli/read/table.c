#include "table.h"

table look_ahead(const table *t, cursor from)
{
    table ahead = *t;
    ahead.next = from;
    ahead.row.cells = allocate(MOST_COLUMNS + 1, sizeof *ahead.row.cells);
    return ahead;
}

bool next_in_window(table *t)
{
    const bool found = next_record(&t->next, t->layout.dialect.separator, &t->row);
    t->stamp = stamp_of_line(&t->window, t->row.start.line);
    return found;
}

const char *listed_lines(const line_tally *lines, size_t most)
{
    static char list[24 * (MOST_LISTED_LINES + 1)];
    size_t len = (size_t)snprintf(list, 24, "line%s", lines->count > 1 ? "s" : "");
    for (size_t i = 0; i < lines->count && i < most; i++) {
        len += (size_t)snprintf(list + len, 24, "%s %zu", i > 0 ? "," : "", lines->lines[i]);
    }
    snprintf(list + len, 8, "%s", lines->count > most ? " and on" : "");
    return list;
}
