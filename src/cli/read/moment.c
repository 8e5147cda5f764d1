#include "moment.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_MOMENT = 63 };

/* Each `take` moves *at over what it finds. */
static bool take_one_of(const char **at, const char *marks)
{
    const bool found = **at && strchr(marks, **at);
    *at += found;
    return found;
}

static bool take_word(const char **at, const char *word)
{
    const bool found = strncmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static size_t digits_at(const char *at)
{
    return strspn(at, "0123456789");
}

static bool take_digits(const char **at, size_t least, size_t most, int *value)
{
    size_t count = 0;
    for (*value = 0; count < most && isdigit((unsigned char)**at); count++) {
        *value = 10 * *value + (*(*at)++ - '0');
    }
    return count >= least;
}

/* Three letters or more of one of the names, whose place from 1 it gives. */
static bool take_name(const char **at, const char *const *names, int *place)
{
    const size_t len = strspn(*at, "abcdefghijklmnopqrstuvwxyz");
    for (*place = 1; len >= 3 && *names; ++*place) {
        if (strncmp(*at, *names++, len) == 0) {
            *at += len;
            return true;
        }
    }
    return false;
}

static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                     "june",     "july",     "august", "september", "october",
                                     "november", "december", NULL};
static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday",    NULL};

/* Two digits stand for a year from 1969 to 2068, as in POSIX. */
static int full_year(int year)
{
    return year + (year < 69 ? 2000 : 1900);
}

static bool take_year(const char **at, int *year)
{
    const size_t len = digits_at(*at);
    take_digits(at, len, 4, year);
    *year = len == 4 ? *year : full_year(*year);
    return len == 2 || len == 4;
}

/* 2024-03-01, or 20240301 before a clock. */
static bool take_year_first(const char **at, moment *m)
{
    const bool is_packed = digits_at(*at) == 8 && (*at)[8] == 't';
    return take_digits(at, 4, 4, &m->year) && (is_packed || take_one_of(at, "-/.")) &&
           take_digits(at, 1, 2, &m->month) && (is_packed || take_one_of(at, "-/.")) &&
           take_digits(at, 1, 2, &m->day);
}

/* Mar 1, 2024; or Mar 1, if the year came after the clock. */
static bool take_name_first(const char **at, moment *m)
{
    return take_name(at, months, &m->month) && take_one_of(at, " -") &&
           take_digits(at, 1, 2, &m->day) &&
           (m->year > 0 ||
            ((take_word(at, ", ") || take_one_of(at, " -")) && take_year(at, &m->year)));
}

/* 1 Mar 2024, 01.03.2024, or 01/03/2024. Only the last has no fixed order. */
static bool take_year_last(const char **at, moment *m)
{
    if (!take_digits(at, 1, 2, &m->day) || !take_one_of(at, "-/. ")) {
        return false;
    }
    const char mark[] = {(*at)[-1], '\0'};
    const bool is_named = take_name(at, months, &m->month);
    m->is_ordered = is_named || *mark == '.';
    const bool has_month = is_named || (*mark != ' ' && take_digits(at, 1, 2, &m->month));
    m->may_start_with_year = !is_named && **at && digits_at(*at + 1) == 2;
    return has_month && take_one_of(at, mark) && take_year(at, &m->year);
}

static bool take_date(const char **at, moment *m)
{
    static bool (*const forms[])(const char **, moment *) = {take_year_first, take_name_first,
                                                             take_year_last};
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++) {
        const char *end = *at;
        moment found = {.has_date = true, .is_ordered = true, .year = m->year};
        long days;
        if (forms[k](&end, &found) &&
            (count_days(&found, DAY_FIRST, &days) || count_days(&found, MONTH_FIRST, &days) ||
             count_days(&found, YEAR_FIRST, &days))) {
            *at = end;
            *m = found;
            return true;
        }
    }
    return false;
}

/* In nanoseconds. Zephyr puts a comma before the microseconds. After a colon, fewer than three
 * digits could be frames, or seconds after days. */
static double take_fraction(const char **at)
{
    double sum = 0;
    long unit = 100000000;
    int milliseconds;
    if (**at == ':' && digits_at(*at + 1) == 3 && take_one_of(at, ":") &&
        take_digits(at, 3, 3, &milliseconds)) {
        return 1e6 * milliseconds;
    }
    for (int part = 0; part < 2 && **at && digits_at(*at + 1) > 0 && take_one_of(at, ".,");
         part++) {
        for (; isdigit((unsigned char)**at); unit /= 10) {
            sum += (double)(unit * (*(*at)++ - '0'));
        }
    }
    return sum;
}

static bool take_half_of_day(const char **at, int *hours)
{
    const bool is_early = take_word(at, " am") || take_word(at, "am");
    if (!is_early && !take_word(at, " pm") && !take_word(at, "pm")) {
        return true;
    }
    const bool is_valid = *hours >= 1 && *hours <= 12;
    *hours = *hours % 12 + (is_early ? 0 : 12);
    return is_valid;
}

/* Z, +01:00, +0100 or +01. */
static bool take_zone(const char **at, moment *m)
{
    int hours = 0;
    int minutes = 0;
    take_one_of(at, " ");
    const double sign = **at == '-' ? -1 : 1;
    m->has_zone = **at != '\0';
    if (!take_one_of(at, "+-")) {
        return !m->has_zone || take_word(at, "z") || take_word(at, "utc") || take_word(at, "gmt");
    }
    const bool is_valid =
        take_digits(at, 2, 2, &hours) && take_digits(at, take_one_of(at, ":") ? 2 : 0, 2, &minutes);
    m->nanoseconds -= sign * 60e9 * (60 * hours + minutes);
    return is_valid;
}

/* A clock with no date may count a stopwatch's hours, which go beyond 24. A sketch pads
 * no number with zeros, but 3:4 alone may be anything. */
static bool take_clock(const char **at, moment *m)
{
    const bool is_packed = m->has_date && digits_at(*at) == 6;
    int first;
    int second;
    int third = 0;
    if (!take_digits(at, 1, m->has_date ? 2 : 4, &first) || !(is_packed || take_one_of(at, ":")) ||
        !take_digits(at, m->has_date || (**at && (*at)[1] == ':') ? 1 : 2, 2, &second)) {
        return false;
    }
    const bool has_third = is_packed || take_one_of(at, ":");
    if (has_third && !take_digits(at, 1, 2, &third)) {
        return false;
    }
    m->has_clock = true;
    m->lacks_hours = !has_third && !m->has_date && (**at == '.' || **at == ',');
    m->lacks_seconds = !has_third && !m->lacks_hours;
    const double fraction = m->lacks_seconds ? 0 : take_fraction(at);
    const bool is_valid =
        take_half_of_day(at, &first) && second < 60 && third <= 60 && (first <= 24 || !m->has_date);
    m->nanoseconds = fraction + 1e9 * ((60.0 * first + second) * (m->lacks_hours ? 1 : 60) + third);
    return is_valid && take_zone(at, m);
}

/* In lower case, with one plain space for each run of spaces, which may be narrow or unbreakable.
 */
static size_t copy_plainly(char *to, span s)
{
    size_t len = 0;
    const char *const end = s.at + (s.len <= LONGEST_MOMENT ? s.len : 0);
    while (s.at < end) {
        if (!take_word(&s.at, " ") && !take_word(&s.at, "\302\240") &&
            !take_word(&s.at, "\342\200\257")) {
            to[len++] = (char)tolower((unsigned char)*s.at++);
        } else if (len > 0 && to[len - 1] != ' ') {
            to[len++] = ' ';
        }
    }
    return len;
}

bool resembles_moment(span s)
{
    char plain[LONGEST_MOMENT + 1] = "";
    const char *at = plain;
    copy_plainly(plain, s);
    const char *const colon = strchr(plain, ':');
    return take_date(&at, &(moment){0}) ||
           (colon && colon > plain && digits_at(colon - 1) && digits_at(colon + 1));
}

bool parse_moment(span s, moment *m)
{
    char plain[LONGEST_MOMENT + 1] = "";
    const size_t len = copy_plainly(plain, s);
    const char *at = plain;
    const char *year = plain + (len > 4 ? len - 4 : 0);
    int weekday;
    *m = (moment){.is_ordered = true};
    if (take_name(&at, weekdays, &weekday)) {
        at += strspn(at, ", ");
    }
    if (isalpha((unsigned char)*at) && strchr(at, ':') && len > 4 && year[-1] == ' ' &&
        take_digits(&year, 4, 4, &m->year)) {
        plain[len - 5] = '\0'; /* as ctime writes it */
    }
    if (take_date(&at, m)) {
        if (!*at) {
            return true;
        }
        if (!take_word(&at, ", ") && !take_one_of(&at, "t _")) {
            return false;
        }
    }
    return take_clock(&at, m) && !*at;
}

date_order order_shown_by(const moment *m)
{
    return m->may_start_with_year && m->day > 31 ? YEAR_FIRST
           : m->is_ordered                       ? ORDER_UNKNOWN
           : m->day > 12                         ? DAY_FIRST
           : m->month > 12                       ? MONTH_FIRST
                                                 : ORDER_UNKNOWN;
}

static bool is_leap(long year)
{
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

bool count_days(const moment *m, date_order order, long *days)
{
    const bool turns = m->may_start_with_year && order == YEAR_FIRST;
    const bool swaps = !m->is_ordered && order == MONTH_FIRST;
    const int year = turns ? full_year(m->day) : m->year;
    const int month = swaps ? m->day : m->month;
    const int day = turns ? m->year % 100 : swaps ? m->month : m->day;
    const int lengths[] = {31, 28 + is_leap(year), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const long years = order == YEAR_FIRST && !turns && !m->is_ordered ? -1 : year - 1;
    if (years < 0 || month < 1 || month > 12 || day < 1 || day > lengths[month - 1]) {
        return false;
    }
    *days = 365 * years + years / 4 - years / 100 + years / 400 + day;
    for (int k = 1; k < month; k++) {
        *days += lengths[k - 1];
    }
    return true;
}
