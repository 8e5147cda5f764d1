#include "timeline.h"

#include <math.h>
#include <stdio.h>

#define HOUR 3600e9
#define DAY (24 * HOUR)

static const char doubt_of_order[] = "is ambiguous: the order of its day, month and year is not "
                                     "clear; give --dates dmy or --dates mdy, or --dates ymd";

static bool count_between(const moment *first, const moment *m, date_order order, double *days)
{
    long from = 0;
    long to = 0;
    const bool are_dates = count_days(first, order, &from) && count_days(m, order, &to);
    *days = (double)(to - from);
    return are_dates;
}

/* While the date stays the same, the order of its numbers does not matter. The year is taken to be
 * last, unless the dates would lie much closer together with it first. */
static const char *days_between(const timeline *t, const moment *m, double *days)
{
    static const char *const faults[] = {
        "is not a date", "is not a date with the day first; --dates gives the order",
        "is not a date with the month first; --dates gives the order",
        "is not a date with the year first; --dates gives the order"};
    const bool is_same = m->day == t->first.day && m->month == t->first.month;
    double if_year_first;
    if (t->order == ORDER_UNKNOWN && !(m->is_ordered && t->first.is_ordered)) {
        *days = 0;
        return is_same && m->year == t->first.year ? NULL : doubt_of_order;
    }
    if (!count_between(&t->first, m, t->order, days)) {
        return faults[t->order];
    }
    const bool is_in_doubt = !t->is_order_given && m->may_start_with_year &&
                             count_between(&t->first, m, YEAR_FIRST, &if_year_first) &&
                             2 * fabs(if_year_first) < fabs(*days);
    return is_in_doubt ? doubt_of_order : NULL;
}

/* The line as it would be after this time. A clock that jumps by more than half of its period has
 * passed midnight, or else is a late row from before it. */
static const char *step(timeline *t, span text)
{
    moment m;
    double days = 0;
    if (!parse_moment(text, &m)) {
        return text.len == 0 ? "is empty" : "is not a date or a time";
    }
    t->first = t->first_line == 0 ? m : t->first;
    if (m.has_date != t->first.has_date || m.lacks_hours != t->first.lacks_hours ||
        m.has_zone != t->first.has_zone) {
        return "is not written like the first time of its column";
    }
    const char *const cause = m.has_date ? days_between(t, &m, &days) : NULL;
    const double period = m.lacks_hours ? HOUR : DAY;
    const double since = days * DAY + (m.nanoseconds - t->first.nanoseconds);
    const double jump = since + t->turns - t->last;
    if (!m.has_date && jump < -period / 2 && jump > -period) {
        t->turns += period;
    } else if (t->turns > 0 && jump > 0.99 * period) {
        t->turns -= period;
    }
    t->last = since + t->turns;
    t->has_seconds = t->has_seconds || !m.lacks_seconds || m.has_date;
    return cause;
}

const char *seconds_on(const timeline *t, span text, double *seconds)
{
    timeline next = *t;
    const char *const cause = step(&next, text);
    *seconds = next.last / 1e9;
    return cause;
}

bool is_doubt_of_order(const char *cause)
{
    return cause == doubt_of_order;
}

void advance_timeline(timeline *t, span text, size_t line)
{
    timeline next = *t;
    if (step(&next, text)) {
        return;
    }
    if (next.first_line == 0) {
        next.first_line = line;
        snprintf(next.first_text, sizeof next.first_text, "%.*s", (int)text.len, text.at);
    }
    if (next.backward_line == 0 && next.last < t->last) {
        next.backward_line = line;
    }
    *t = next;
}
