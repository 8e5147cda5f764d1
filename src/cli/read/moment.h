/* Dates and times as they are written in a cell. */
#ifndef MOMENT_H
#define MOMENT_H

#include "number.h"

typedef enum { ORDER_UNKNOWN, DAY_FIRST, MONTH_FIRST, YEAR_FIRST } date_order;

typedef struct {
    bool has_date, has_clock, has_zone;
    bool is_ordered;          /* or else `day` is only the first number, and `month` the second */
    bool may_start_with_year; /* it is three numbers of two digits */
    int year, month, day;
    bool lacks_seconds; /* 10:30, which is read as hours and minutes */
    bool lacks_hours;   /* 10:30.5 */
    double nanoseconds; /* since midnight, in UTC if there is a zone */
} moment;

/* A date, a clock, or a date and then a clock. */
bool parse_moment(span s, moment *m);

/* Whether it holds something like one, in any form. */
bool resembles_moment(span s);

/* The one order of day and month that a date such as 25/12/2024 allows, if there is one. */
date_order order_shown_by(const moment *m);

/* Days from a fixed origin. False if the calendar has no such date. */
bool count_days(const moment *m, date_order order, long *days);

#endif
