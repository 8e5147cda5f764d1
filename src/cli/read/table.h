/* A table of numbers in a file: first its columns, and then its rows, one at a time. */
#ifndef TABLE_H
#define TABLE_H

#include "../support.h"
#include "columns.h"
#include "window.h"

typedef enum { COMMA_UNKNOWN, COMMA_DECIMAL, COMMA_THOUSANDS } comma_meaning;

/* What the user has said about the file. */
typedef struct {
    layout_hints layout;
    size_t skip;
    const char *after, *hex_columns; /* or null */
    comma_meaning comma;
    date_order dates;
    const char *const *ranges; /* as typed */
    size_t range_count;
    bool skips_bad_rows, for_float;
    bool has_numbered;     /* some option gives a column by its number */
    size_t least_numbered; /* with --use, the lowest such number; or 0 */
} table_options;

enum { MOST_LISTED_LINES = 100 };

typedef struct {
    size_t count;
    size_t lines[MOST_LISTED_LINES]; /* the first of them */
} line_tally;

static inline void tally(line_tally *lines, size_t line)
{
    if (lines->count++ < MOST_LISTED_LINES) {
        lines->lines[lines->count - 1] = line;
    }
}

/* As "lines 3, 8 and on", with at most `most` numbers. It lasts until the next call. */
const char *listed_lines(const line_tally *lines, size_t most);

typedef struct {
    size_t column;
    double low, high;
} column_range;

typedef struct {
    table_options options;
    window window;
    layout layout; /* its cursors are void once rows are read */
    column_set columns;
    column_range *ranges;
    size_t range_count;
    cursor next;
    record row;
    span stamp;        /* of that row */
    char decimal_mark; /* the one seen so far, or 0 */

    size_t rows, first_line, last_line, comments, out_of_range;
    line_tally skipped, unlike; /* bad rows; and rows with other labels or units than usual */
    line_tally totals;          /* rows with a word such as "Total" */
} table;

static inline const char *file_name(const table *t)
{
    return t->window.input.out.name;
}

static inline span cell_of(const table *t, size_t j)
{
    return j == t->layout.width ? t->stamp : j < t->row.count ? t->row.cells[j] : (span){"", 0};
}

/* A copy to read on with, within the window. The caller frees its row.cells. */
table look_ahead(const table *t, cursor from);
bool next_in_window(table *t);

#endif
