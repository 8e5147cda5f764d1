/* A table of numbers in a file: first its columns, and then its rows, one at a time. */
#ifndef TABLE_H
#define TABLE_H

#include "columns.h"
#include "window.h"

typedef enum { COMMA_UNKNOWN, COMMA_DECIMAL, COMMA_THOUSANDS } comma_meaning;

/* What the user has said about the file. */
typedef struct {
    layout_hints layout;
    size_t skip;
    const char *after, *hex_columns; /* or null */
    comma_meaning comma;
    bool skips_bad_rows, for_float;
    size_t least_numbered; /* the lowest column that an option gives by number, or 0 */
} table_options;

enum { MOST_LISTED_LINES = 100 };

typedef struct {
    size_t count;
    size_t lines[MOST_LISTED_LINES]; /* the first of them */
} line_tally;

typedef struct {
    table_options options;
    window window;
    layout layout; /* its cursors are void once rows are read */
    column_set columns;
    cursor next;
    record row;
    char decimal_mark; /* the one seen so far, or 0 */

    size_t rows, first_line, last_line, comments;
    line_tally skipped, unlike; /* bad rows; and rows with other labels or units than usual */
} table;

static inline const char *file_name(const table *t)
{
    return t->window.input.out.name;
}

table open_table(const char *path, table_options options);

/* Reads the chosen cells of the next row, or says why not. False after the last row. */
bool next_row(table *t, column_list chosen, double *values);

/* Whether the file stopped in the row that was just read, before the end of its line. */
bool is_cut_short(const table *t);

/* After the last row: says what was passed over and what was guessed. */
void review_reading(const table *t, column_list chosen);

void close_table(table *t);

#endif
