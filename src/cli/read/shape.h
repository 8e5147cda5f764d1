/* What the rows of a table look like, judged from a sample of them. */
#ifndef SHAPE_H
#define SHAPE_H

#include "record.h"

/* How rows are written. */
typedef struct {
    char separator;
    bool decorated;      /* numbers have labels or units */
    bool hex, thousands; /* some may be bare hexadecimal, or have commas between thousands */
} dialect;

/* With commas between the cells, "1,5 200,5" is more likely two numbers than three. */
static inline bool allows_spaced_groups(dialect d)
{
    return d.separator == ';' || d.separator == '\t';
}

typedef struct {
    size_t count, width;
    size_t numbers; /* cells that are numbers, finite or not */
    size_t damaged; /* cells that may have been numbers, or that mark a missing one */
    size_t marks;   /* of those, the marks */
    size_t times;
    cursor start;
} shape;

shape shape_of(const record *r, dialect d);

/* As next_record, but it passes over lines with a comment mark. */
bool next_unmarked(cursor *c, char separator, record *r);

/* Completes `d`, and finds its separator if that is 0. Returns the shape of a typical row. */
shape find_dialect(dialect *d, cursor start, record *r);

#endif
