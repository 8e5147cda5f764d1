/* Splitting text into records of cells. A record is a line, unless a quoted cell runs on. */
#ifndef RECORD_H
#define RECORD_H

#include "number.h"

typedef struct {
    const char *at;
    size_t line;
} cursor;

typedef struct {
    cursor start;
    span *cells;       /* [MOST_COLUMNS + 1], trimmed, and without their outer quotes */
    size_t count;      /* of cells */
    size_t width;      /* the same, less the empty ones at the end */
    const char *fault; /* why cell `count` could not be split off, or null */
} record;

/* The separator ' ' stands for any run of spaces and tabs. Records with nothing in them are passed
 * over. False at the end of the text. */
bool next_record(cursor *c, char separator, record *r);

void skip_line(cursor *c);
bool is_blank_line(const char *line); /* separators count as blanks */

/* The length of the #, % or // that the line starts with, and of the blanks before it; or 0. */
size_t comment_mark(const char *line);

#endif
