/* Works out how a table is laid out: its separator, its header, and where its data begin. Whatever
 * might be a row of data is left among the data, to be read or refused there. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "record.h"

/* What the user can say instead. */
typedef struct {
    size_t skip;    /* lines */
    bool header;    /* the first record after them names the columns */
    char separator; /* or 0 */
} layout_hints;

typedef struct {
    char separator;
    cursor header; /* `at` is null if there is none */
    cursor data;
    size_t width;
    size_t titles; /* how many records above were taken for titles */
} layout;

/* `r` is scratch. */
layout find_layout(const char *bytes, layout_hints hints, record *r);

/* A marked line is data if it could be a row, as "#N/A,2,3" from a spreadsheet could. */
bool is_comment(const record *r, const layout *l);

#endif
