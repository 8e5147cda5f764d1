/* Works out how a table is laid out: its separator, its header, and where its data begin. Whatever
 * might be a row of data is left among the data, to be read or refused there. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "shape.h"

/* What the user can say instead. */
typedef struct {
    dialect dialect; /* its separator may be 0 */
    bool header;     /* the first record names the columns */
    bool forgives;   /* bad rows will be passed over, so an odd header must not make them all bad */
} layout_hints;

typedef struct {
    dialect dialect;
    cursor header;  /* `at` is null if there is none */
    cursor typical; /* a row of the usual shape; likewise */
    cursor data;
    size_t width;
    size_t least_count;  /* of cells in a row */
    bool has_row_names;  /* in a first column that the header leaves out */
    bool has_odd_header; /* most rows are wider, or much narrower */
    size_t titles;       /* how many records above were taken for titles */
} layout;

/* `r` is scratch. */
layout find_layout(const char *bytes, layout_hints hints, record *r);

/* A marked line is data if it could be a row, as "#N/A,2,3" from a spreadsheet could. */
bool is_comment(const record *r, const layout *l);

#endif
