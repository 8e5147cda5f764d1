/* A table of numbers in a file: first its columns by name, then the numbers of those chosen. */
#ifndef TABLE_H
#define TABLE_H

#include "layout.h"
#include "text.h"

typedef struct {
    size_t *at;
    size_t count;
} column_list;

typedef struct {
    text source;
    layout layout;
    record scratch;
    char **names; /* [layout.width] */

    size_t rows;
    size_t *lines;  /* [rows] where each is in the file */
    double *values; /* [rows][chosen columns] */
} table;

table open_table(const char *path, layout_hints hints);

/* Names, numbers from 1 and ranges of numbers, with commas between. `flag` is for messages. */
column_list find_columns(const table *t, const char *flag, const char *list);

/* Reads every row, or says why not. */
void read_rows(table *t, column_list chosen, bool for_float);

void close_table(table *t);

#endif
