/* From the list in an option to the columns that it names. */
#include "../support.h"
#include "columns.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Takes one character in lower case, for ASCII, Latin-1, Greek and Cyrillic letters. */
static int folded(const char **name)
{
    int c = (unsigned char)*(*name)++;
    if (c >> 5 == 6 && **name) {
        c = 0x100 + ((c & 0x1f) << 6 | (*(*name)++ & 0x3f));
    }
    const int code = c - 0x100;
    const bool is_capital = (code >= 0xc0 && code <= 0xde) || (code >= 0x391 && code <= 0x3a9) ||
                            (code >= 0x410 && code <= 0x42f);
    return c < 0x80 ? tolower(c) : c + 0x20 * is_capital;
}

bool is_named(const char *name, span s, bool any_case)
{
    if (strlen(name) != s.len || !any_case) {
        return strlen(name) == s.len && memcmp(name, s.at, s.len) == 0;
    }
    while (*name) {
        if (folded(&name) != folded(&s.at)) {
            return false;
        }
    }
    return true;
}

/* The exact spelling wins. */
static bool add_by_name(const column_set *columns, const char *flag, span s, column_list *list)
{
    for (int any_case = 0; any_case < 2; any_case++) {
        size_t found = 0;
        for (size_t j = 0; j < columns->count; j++) {
            if (is_named(columns->at[j].name, s, any_case) && found++ == 0) {
                list->at[list->count++] = j;
            }
        }
        if (found > 1) {
            fail(BAD_USAGE, "%s: %zu columns of %s are named '%.*s'; give a number", flag, found,
                 columns->file_name, (int)s.len, s.at);
        }
        if (found) {
            return true;
        }
    }
    return false;
}

static bool add_by_number(const column_set *columns, span s, column_list *list)
{
    char *end;
    const unsigned long first = strtoul(s.at, &end, 10);
    const unsigned long last = *end == '-' ? strtoul(end + 1, &end, 10) : first;
    if (end != s.at + s.len || first < 1 || first > last || last > columns->numbered) {
        return false;
    }
    for (size_t j = first; j <= last; j++) {
        list->at[list->count++] = j - 1;
    }
    return true;
}

bool find_column(const column_set *columns, const char *flag, span s, size_t *j)
{
    column_list found = {allocate(columns->count, sizeof(size_t)), 0};
    const bool is_one =
        (add_by_number(columns, s, &found) || add_by_name(columns, flag, s, &found)) &&
        found.count == 1;
    *j = found.at[0];
    free(found.at);
    return is_one;
}

const char *listed_columns(const column_set *columns)
{
    static char known[600];
    for (size_t j = 0, len = 0;
         j < columns->count && columns->at[j].role != HOLDS_THE_ROW && len + 100 < sizeof known;
         j++) {
        len += (size_t)snprintf(known + len, 100, "%s%.80s", j ? ", " : "", columns->at[j].name);
    }
    return known;
}

void refuse_column(const column_set *columns, const char *flag, span s)
{
    fail(BAD_USAGE, "%s: %s has no column '%.*s'; its %zu are: %s", flag, columns->file_name,
         (int)s.len, s.at, columns->count - (columns->at[columns->count - 1].role == HOLDS_THE_ROW),
         listed_columns(columns));
}

/* A name may hold commas, so an item that is not found is tried with the next one joined on. */
static const char *add_item(const column_set *columns, const char *flag, const char *item,
                            column_list *list)
{
    const span shortest = {item, strcspn(item, ",")};
    span s = shortest;
    while (!add_by_number(columns, s, list) && !add_by_name(columns, flag, s, list)) {
        if (!item[s.len]) {
            refuse_column(columns, flag, shortest);
        }
        s.len += 1 + strcspn(item + s.len + 1, ",");
    }
    return item + s.len;
}

column_list find_columns(const column_set *columns, const char *flag, const char *list)
{
    column_list found = {allocate(2 * columns->count, sizeof(size_t)), 0};
    bool *const taken = allocate(columns->count, sizeof *taken);
    size_t checked = 0;
    do {
        list = add_item(columns, flag, list + strspn(list, " "), &found);
        for (; checked < found.count; checked++) {
            if (taken[found.at[checked]]) {
                fail(BAD_USAGE, "%s lists column %zu twice", flag, found.at[checked] + 1);
            }
            taken[found.at[checked]] = true;
        }
    } while (*list++);
    free(taken);
    return found;
}

size_t place_in(column_list list, size_t j)
{
    size_t k = 0;
    while (k < list.count && list.at[k] != j) {
        k++;
    }
    return k;
}
