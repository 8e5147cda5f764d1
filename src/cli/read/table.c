/* Opening a table, and accounting for how it was read. row.c reads the rows. */
#include "table.h"
#include "../support.h"
#include "clean.h"

#include <stdlib.h>
#include <string.h>

static NEVER_RETURNS void refuse_empty(const table *t)
{
    if (t->skipped.count > 0) {
        fail(BAD_DATA, "%s: no row could be read; without --skip-bad-rows the message says why",
             file_name(t));
    }
    fail(BAD_DATA, "%s: there is no row of numbers%s", file_name(t),
         t->options.after ? " after the text of --after" : "");
}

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

table open_table(const char *path, table_options options)
{
    table t = {.options = options, .window = open_window(path, options.skip, options.after)};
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
    return t;
}

/* "32,650" beside "680" is more likely to be thousands than not, and is refused. */
static void review_column(const table *t, const column *c)
{
    const column_evidence *const e = &c->seen;
    if (e->grouped > 0 && t->options.comma == COMMA_UNKNOWN) {
        bool is_settled = false;
        for (size_t j = 0; j < t->columns.count; j++) {
            is_settled = is_settled || t->columns.at[j].seen.ungrouped > 0;
        }
        if (!is_settled && e->hundreds > 0) {
            fail(BAD_DATA,
                 "%s: %.80s is ambiguous: its commas could mark thousands or decimals; "
                 "give --comma thousands or --comma decimal",
                 file_name(t), c->name);
        }
        if (!is_settled) {
            note("%s: the commas in %.80s were read as decimal marks, but could mark thousands; "
                 "--comma decimal or --comma thousands settles it",
                 file_name(t), c->name);
        }
    }
    if (e->hex == t->rows && e->len > 2 && e->lettered > 0 && e->lettered < e->hex) {
        note("%s: %.80s was read as decimal, with exponents, but could be hexadecimal; --hex reads "
             "it so",
             file_name(t), c->name);
    }
    if (c->unit[0] && c->unit[0] != ';' && !c->is_hex) {
        note("%s: the unit '%s' was dropped from %.80s", file_name(t), c->unit, c->name);
    }
}

static void note_lines(const table *t, const char *what, const line_tally *tally)
{
    char list[300] = "";
    for (size_t i = 0, len = 0; i < tally->count && i < 10; i++) {
        len += (size_t)snprintf(list + len, 24, "%s%zu", i > 0 ? ", " : "", tally->lines[i]);
    }
    if (tally->count > 0) {
        note("%s: %s: %zu, at line%s %s%s", file_name(t), what, tally->count,
             tally->count > 1 ? "s" : "", list, tally->count > 10 ? " and on" : "");
    }
}

void review_reading(const table *t, column_list chosen)
{
    if (t->rows == 0) {
        refuse_empty(t);
    }
    if (t->layout.titles > 0) {
        note("%s: the data start at line %zu; lines above that were taken for titles: %zu",
             file_name(t), t->first_line, t->layout.titles);
    }
    if (t->comments > 0) {
        note("%s: comment lines among the data were passed over: %zu", file_name(t), t->comments);
    }
    note_lines(t, "bad rows were passed over", &t->skipped);
    note_lines(t, "rows with other labels or units were read too (--after keeps one kind)",
               &t->unlike);
    for (size_t k = 0; k < chosen.count; k++) {
        review_column(t, &t->columns.at[chosen.at[k]]);
    }
}

void close_table(table *t)
{
    free_columns(&t->columns);
    free(t->row.cells);
    free(t->window.input.out.bytes);
}
