#include "cell.h"
#include "../support.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_UNIT = 10, LONGEST_REWRITTEN = 64 };

bool are_equal(span one, span other)
{
    return one.len == other.len && (one.len == 0 || memcmp(one.at, other.at, one.len) == 0);
}

bool is_text(span s, const char *wanted)
{
    return are_equal(s, span_of(wanted));
}

char *copy_of(span s)
{
    return memcpy(allocate(s.len, 1), s.at, s.len);
}

span without_blanks(const char *at, const char *end)
{
    while (at < end && *at == ' ') {
        at++;
    }
    while (at < end && end[-1] == ' ') {
        end--;
    }
    return (span){at, (size_t)(end - at)};
}

bool is_letter(char c)
{
    return isalpha((unsigned char)c) || (unsigned char)c >= 0x80;
}

/* A digit is a power, as in m/s2. A semicolon ends the rows of some loggers. */
bool resembles_unit(span s)
{
    bool allows_digits = false;
    for (size_t i = 0; i < s.len; i++) {
        const char c = s.at[i];
        allows_digits = allows_digits || (i > 0 && (c == '/' || c == '^'));
        if (!is_letter(c) && !strchr("%*^'`()[]", c) && !(c == ';' && i + 1 == s.len) &&
            !(allows_digits && strchr("/23", c))) {
            return false;
        }
    }
    return s.len > 0 && s.len <= LONGEST_UNIT;
}

cell_parts split_cell(span cell)
{
    const char *const end = cell.at + cell.len;
    cell_parts parts = {{cell.at, 0}, cell, {end, 0}};
    const bool may_have_label = cell.len > 0 && (is_letter(*cell.at) || strchr("_>", *cell.at));
    for (const char *at = cell.at; may_have_label && at < end && *at != ',' && *at != '\t'; at++) {
        if (*at == ':' || *at == '=') {
            parts.label = without_blanks(cell.at + (*cell.at == '>'), at);
            parts.number = without_blanks(at + 1, end);
            break;
        }
    }
    double value;
    const span whole = parts.number;
    if (parse_number(whole, true, &value) != IS_TEXT) {
        return parts;
    }
    for (size_t len = 1; len < whole.len && len <= LONGEST_UNIT; len++) {
        const span number = without_blanks(whole.at, end - len);
        const span unit = {end - len, len};
        if (resembles_unit(unit) && parse_number(number, true, &value) == IS_NUMBER) {
            return (cell_parts){parts.label, number, unit};
        }
    }
    return parts;
}

static bool is_listed(span s, const char *list)
{
    for (; *list; list += strcspn(list, " ") + 1) {
        if (are_equal(s, (span){list, strcspn(list, " ")})) {
            return true;
        }
    }
    return false;
}

static bool is_symbol(span s)
{
    static const char base[] =
        "s m g A V W N J K T F H L l Hz Pa bar ohm Ohm \316\251 rad Wh Ah Nm G ";
    static const char other[] =
        "- % C \302\260C degC \302\260F degF \302\260 deg dps rpm RPM sec min h dB dBm lx lux psi "
        "ppm %RH LSB count counts Volt Volts volt volts second seconds Second Sequence ";
    const size_t prefix = s.len < 2 ? 0 : *s.at == '\302' ? 2 : 1;
    return is_listed(s, base) || is_listed(s, other) ||
           (is_listed((span){s.at, prefix}, "p n u \302\265 m c h k M ") &&
            is_listed((span){s.at + prefix, s.len - prefix}, base));
}

bool is_known_unit(span s)
{
    const char *const slash = memchr(s.at, '/', s.len);
    if (s.len == 0 || (strchr("[(", s.at[0]) && strchr("])", s.at[s.len - 1]))) {
        return true;
    }
    return slash ? is_symbol((span){s.at, (size_t)(slash - s.at)}) && resembles_unit(s)
                 : is_symbol(s);
}

bool is_bare_hex(span s)
{
    return s.len > 0 && strspn(s.at, "0123456789abcdefABCDEF") >= s.len;
}

number_kind parse_bare_hex(span s, double *value)
{
    char copy[LONGEST_REWRITTEN + 3] = "0x";
    if (!is_bare_hex(s) || s.len > LONGEST_REWRITTEN) {
        return s.len > 2 && tolower((unsigned char)s.at[1]) == 'x' ? parse_number(s, false, value)
               : s.len == 0                                        ? IS_EMPTY
                                                                   : IS_TEXT;
    }
    memcpy(copy + 2, s.at, s.len);
    return parse_number((span){copy, s.len + 2}, false, value);
}

static size_t digits_from(span s, size_t first)
{
    size_t count = 0;
    while (first + count < s.len && isdigit((unsigned char)s.at[first + count])) {
        count++;
    }
    return count;
}

/* The length of the mark between groups of digits at place i, or 0. */
typedef size_t mark_finder(span s, size_t i);

static size_t comma_at(span s, size_t i)
{
    return i < s.len && s.at[i] == ',';
}

/* Where the whole part of a number ends, if it is in groups of three. Otherwise 0. */
static size_t end_of_groups(span s, mark_finder *mark_at)
{
    const size_t sign = s.len > 0 && (*s.at == '-' || *s.at == '+');
    const size_t leading = digits_from(s, sign);
    size_t i = sign + leading;
    while (mark_at(s, i) > 0 && digits_from(s, i + mark_at(s, i)) == 3) {
        i += mark_at(s, i) + 3;
    }
    return leading >= 1 && leading <= 3 && s.at[sign] != '0' && i > sign + leading ? i : 0;
}

static number_kind parse_without_marks(span s, mark_finder *mark_at, double *value)
{
    char copy[LONGEST_REWRITTEN];
    const size_t end = end_of_groups(s, mark_at);
    size_t len = 0;
    if (s.len > LONGEST_REWRITTEN) {
        return IS_TEXT;
    }
    for (size_t i = 0; i < s.len; i++) {
        i += i < end ? mark_at(s, i) : 0;
        copy[len++] = s.at[i];
    }
    return parse_number((span){copy, len}, mark_at != comma_at, value);
}

bool has_thousands_commas(span s)
{
    const size_t end = end_of_groups(s, comma_at);
    return end > 0 && (end == s.len || s.at[end] == '.');
}

number_kind parse_without_commas(span s, double *value)
{
    return has_thousands_commas(s) ? parse_without_marks(s, comma_at, value)
                                   : parse_number(s, false, value);
}

/* A plain, a no-break, a thin or a narrow space, or an apostrophe. */
static size_t group_mark_at(span s, size_t i)
{
    static const char *const marks[] = {" ", "'", "\302\240", "\342\200\211", "\342\200\257"};
    for (size_t k = 0; k < sizeof marks / sizeof *marks; k++) {
        if (i + strlen(marks[k]) < s.len && memcmp(s.at + i, marks[k], strlen(marks[k])) == 0) {
            return strlen(marks[k]);
        }
    }
    return 0;
}

bool has_thousands_spaces(span s)
{
    const size_t end = end_of_groups(s, group_mark_at);
    return end > 0 && (end == s.len || s.at[end] == '.' || s.at[end] == ',');
}

number_kind parse_without_spaces(span s, double *value)
{
    return parse_without_marks(s, group_mark_at, value);
}

bool is_word_for_total(span s)
{
    char lower[16];
    size_t len = 0;
    for (; len < s.len && len < sizeof lower && s.at[len] != ':'; len++) {
        lower[len] = (char)(s.at[len] == ' ' ? '_' : tolower((unsigned char)s.at[len]));
    }
    return len > 0 && isalpha((unsigned char)*lower) &&
           is_listed((span){lower, len},
                     "total totals subtotal grand_total sum summe gesamt mean average avg ");
}
