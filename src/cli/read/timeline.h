/* A column of times, as seconds from its first. */
#ifndef TIMELINE_H
#define TIMELINE_H

#include "moment.h"

typedef struct {
    date_order order;
    bool is_order_given;
    size_t first_line; /* 0 until a time has been taken */
    char first_text[64];
    moment first;
    double last;          /* in nanoseconds from the first */
    double turns;         /* likewise: the days that a clock with no date has passed */
    size_t backward_line; /* the first whose time is before that of the row above, or 0 */
    bool has_seconds;     /* some clock had them */
} timeline;

/* Null, or else a cause that completes "the cell ...". */
const char *seconds_on(const timeline *t, span text, double *seconds);

/* Whether the cause is that the order of a date is not known. */
bool is_doubt_of_order(const char *cause);

/* Makes this time the last, unless it has a fault. */
void advance_timeline(timeline *t, span text, size_t line);

#endif
