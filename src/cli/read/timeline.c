#include "timeline.h"

#include <stdio.h>

#define HOUR 3600e9
#define DAY (24 * HOUR)

static const char doubt_of_order[] =
    "is ambiguous: its day or its month could come first; give --dates dmy or --dates mdy";

/* While the date stays the same, the order of its numbers does not matter. */
static const char *days_between(const timeline *t, const moment *m, double *days)
{
    long from = 0;
    long to = 0;
    const bool is_same = m->day == t->first.day && m->month == t->first.month;
    if (t->order == ORDER_UNKNOWN && !(m->is_ordered && t->first.is_ordered)) {
        *days = 0;
        return is_same && m->year == t->first.year ? NULL : doubt_of_order;
    }
    if (!count_days(&t->first, t->order, &from) || !count_days(m, t->order, &to)) {
        return t->order == DAY_FIRST ? "is not a date with the day first"
                                     : "is not a date with the month first";
    }
    *days = (double)(to - from);
    return NULL;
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
