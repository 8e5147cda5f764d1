/* Opening a table. */
#include "../support.h"
#include "clean.h"
#include "reader.h"
#include "time_columns.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How many cells of a typical row lie wholly in its time stamp. */
static size_t cells_in_stamp(table *t)
{
    cursor c = t->layout.typical;
    size_t count = 0;
    if (c.at && next_record(&c, t->layout.dialect.separator, &t->row)) {
        const char *const end = t->row.start.at + time_stamp_length(t->row.start.at);
        while (count < t->row.width && t->row.cells[count].at + t->row.cells[count].len <= end &&
               end > t->row.start.at) {
            count++;
        }
    }
    return count;
}

/* Column numbers that all lie beyond the time stamp are taken to count it. */
static void lay_out(table *t)
{
    const text *const source = &t->window.input.out;
    t->layout = find_layout(source->bytes, t->options.layout, &t->row);
    const size_t stamp = cells_in_stamp(t);
    if (stamp > 0 && t->options.least_numbered > stamp && !t->layout.dialect.decorated) {
        note("%s: the column numbers were taken to count the time stamp, as %zu; --after leaves it "
             "out",
             file_name(t), stamp);
    } else if (!t->options.after && remove_time_stamps(&t->window)) {
        t->layout = find_layout(source->bytes, t->options.layout, &t->row);
    }
}

static void mark_hex_columns(table *t)
{
    const column_list hex = find_columns(&t->columns, "--hex", t->options.hex_columns);
    for (size_t k = 0; k < hex.count; k++) {
        t->columns.at[hex.at[k]].is_hex = true;
    }
    free(hex.at);
}

static double end_of_range(const char *range, span s, double none)
{
    double value = none;
    if (s.len > 0 && parse_number(s, false, &value) != IS_NUMBER) {
        fail(BAD_USAGE,
             "--range %s: '%.*s' is not a number; times count in seconds from the first row", range,
             (int)s.len, s.at);
    }
    return value;
}

static column_range parse_range(const table *t, const char *range)
{
    const char *const equals = strrchr(range, '=');
    const char *const colon = equals ? strchr(equals, ':') : NULL;
    if (!colon) {
        fail(BAD_USAGE, "--range %s is not of the form COLUMN=LOW:HIGH", range);
    }
    const span name = {range, (size_t)(equals - range)};
    size_t j;
    if (!find_column(&t->columns, "--range", name, &j)) {
        refuse_column(&t->columns, "--range", name);
    }
    const column_range r = {
        j, end_of_range(range, (span){equals + 1, (size_t)(colon - equals - 1)}, -HUGE_VAL),
        end_of_range(range, span_of(colon + 1), HUGE_VAL)};
    if (r.low > r.high) {
        fail(BAD_USAGE, "--range %s is empty: the lower end comes first", range);
    }
    return r;
}

table open_table(const char *path, table_options options)
{
    table t = {.options = options,
               .window = open_window(path, options.skip, options.after, !options.has_numbered)};
    t.row.cells = allocate(MOST_COLUMNS + 1, sizeof *t.row.cells);
    lay_out(&t);
    cursor first = t.next = t.layout.data;
    if (!next_record(&first, t.layout.dialect.separator, &t.row)) {
        refuse_empty(&t);
    }
    if (t.layout.width == 0) {
        t.layout.width = t.layout.least_count = t.row.width + (t.row.width == 0);
    }
    if (t.layout.width == 1 && t.row.count > 1 &&
        memchr(t.row.cells[0].at, ',', t.row.cells[0].len) && !options.layout.dialect.separator &&
        options.comma == COMMA_UNKNOWN) {
        fail(BAD_DATA,
             "%s: line %zu: the comma is ambiguous: give --separator comma if it separates "
             "columns, or --comma decimal if it marks decimals",
             file_name(&t), t.row.start.line);
    }
    t.columns = describe_columns(file_name(&t), &t.layout, &t.row);
    if (options.hex_columns) {
        mark_hex_columns(&t);
    }
    find_time_columns(&t);
    if (!has_column(&t.columns, "row")) {
        add_unnumbered_column(&t.columns, "row", HOLDS_THE_ROW);
    }
    t.ranges = allocate(options.range_count, sizeof *t.ranges);
    for (; t.range_count < options.range_count; t.range_count++) {
        t.ranges[t.range_count] = parse_range(&t, options.ranges[t.range_count]);
    }
    return t;
}

void close_table(table *t)
{
    free_columns(&t->columns);
    free(t->row.cells);
    free(t->ranges);
    close_window(&t->window);
}
