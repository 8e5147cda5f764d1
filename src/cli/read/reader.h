/* Reading a table: open.c lays it out, row.c takes its rows, and review.c accounts for them. */
#ifndef READER_H
#define READER_H

#include "table.h"

table open_table(const char *path, table_options options);

/* Reads the chosen cells of the next row, or says why not. False after the last row. */
bool next_row(table *t, column_list chosen, double *values);

/* Whether the file stopped in the row that was just read, before the end of its line. */
bool is_cut_short(const table *t);

NEVER_RETURNS void refuse_empty(const table *t);

/* After the last row: says what was passed over and what was guessed. */
void review_reading(const table *t, column_list chosen);

void close_table(table *t);

#endif
