#include "table.h"
#include "../support.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A doubled quote stands for one. */
static char *copy_name(span s, size_t column)
{
    char *const name = allocate(s.len + 32, 1);
    for (size_t i = 0, len = 0; i < s.len; i++) {
        name[len++] = s.at[i];
        i += s.at[i] == '"' && s.at[i + 1] == '"';
    }
    if (s.len == 0) {
        snprintf(name, 32, "column %zu", column + 1);
    }
    return name;
}

static void require_split(const table *t, const record *r)
{
    if (r->fault) {
        fail(BAD_DATA, "%s: line %zu, column %zu: %s", t->source.name, r->start.line, r->count + 1,
             r->fault);
    }
}

table open_table(const char *path, layout_hints hints)
{
    table t = {.source = read_text(path)};
    record *const r = &t.scratch;
    r->cells = allocate(MOST_COLUMNS + 1, sizeof *r->cells);
    t.layout = find_layout(t.source.bytes, hints, r);
    cursor first = t.layout.data;
    if (!next_record(&first, t.layout.separator, r)) {
        fail(BAD_DATA, "%s: there is no row of numbers", t.source.name);
    }
    t.layout.width = t.layout.width > 0 ? t.layout.width : r->width + (r->width == 0);
    cursor header = t.layout.header;
    r->width = 0;
    if (header.at && next_record(&header, t.layout.separator, r)) {
        require_split(&t, r);
    }
    t.names = allocate(t.layout.width, sizeof *t.names);
    for (size_t j = 0; j < t.layout.width; j++) {
        t.names[j] = copy_name(j < r->width ? r->cells[j] : (span){"", 0}, j);
    }
    return t;
}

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

static bool is_named(const char *name, span s, bool any_case)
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
static bool add_by_name(const table *t, const char *flag, span s, column_list *list)
{
    for (int any_case = 0; any_case < 2; any_case++) {
        size_t found = 0;
        for (size_t j = 0; j < t->layout.width; j++) {
            if (is_named(t->names[j], s, any_case) && found++ == 0) {
                list->at[list->count++] = j;
            }
        }
        if (found > 1) {
            fail(BAD_USAGE, "%s: %zu columns of %s are named '%.*s'; give a number", flag, found,
                 t->source.name, (int)s.len, s.at);
        }
        if (found) {
            return true;
        }
    }
    return false;
}

static bool add_by_number(const table *t, span s, column_list *list)
{
    char *end;
    const unsigned long first = strtoul(s.at, &end, 10);
    const unsigned long last = *end == '-' ? strtoul(end + 1, &end, 10) : first;
    if (end != s.at + s.len || first < 1 || first > last || last > t->layout.width) {
        return false;
    }
    for (size_t j = first; j <= last; j++) {
        list->at[list->count++] = j - 1;
    }
    return true;
}

static NEVER_RETURNS void refuse_column(const table *t, const char *flag, span s)
{
    char known[600] = "";
    for (size_t j = 0, len = 0; j < t->layout.width && len + 100 < sizeof known; j++) {
        len += (size_t)snprintf(known + len, 100, "%s%.80s", j ? ", " : "", t->names[j]);
    }
    fail(BAD_USAGE, "%s: %s has no column '%.*s'; its %zu are: %s", flag, t->source.name,
         (int)s.len, s.at, t->layout.width, known);
}

/* A name may hold commas, so an item that is not found is tried with the next one joined on. */
static const char *add_item(const table *t, const char *flag, const char *item, column_list *list)
{
    const span shortest = {item, strcspn(item, ",")};
    span s = shortest;
    while (!add_by_number(t, s, list) && !add_by_name(t, flag, s, list)) {
        if (!item[s.len]) {
            refuse_column(t, flag, shortest);
        }
        s.len += 1 + strcspn(item + s.len + 1, ",");
    }
    return item + s.len;
}

column_list find_columns(const table *t, const char *flag, const char *list)
{
    column_list found = {allocate(2 * t->layout.width, sizeof(size_t)), 0};
    bool *const taken = allocate(t->layout.width, sizeof *taken);
    size_t checked = 0;
    do {
        list = add_item(t, flag, list + strspn(list, " "), &found);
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

static NEVER_RETURNS void refuse_cell(const table *t, size_t j, const char *cause,
                                      const char *advice)
{
    const span s = t->scratch.cells[j];
    const bool named = t->layout.header.at != NULL;
    size_t shown = s.len < 40 ? s.len : 40;
    while (shown < s.len && (s.at[shown] & 0xc0) == 0x80) { /* a whole character */
        shown++;
    }
    fail(BAD_DATA, "%s: line %zu, column %zu%s%.80s%s: the cell '%.*s' %s%s", t->source.name,
         t->scratch.start.line, j + 1, named ? " (" : "", named ? t->names[j] : "",
         named ? ")" : "", (int)shown, s.at, cause, advice);
}

static const char *advice_for(const table *t, span cell)
{
    double value;
    if (parse_number(cell, true, &value) == IS_NUMBER) {
        return "; where commas separate, a comma in a number could mark decimals or thousands";
    }
    return t->rows > 0 ? ""
                       : "; --use and --rhs choose the columns, --skip passes over a title, and "
                         "--header marks a header";
}

/* `mark` is the decimal mark so far. With both in one file, one of them may group thousands. */
static double read_cell(const table *t, size_t j, bool for_float, char *mark)
{
    const span s = t->scratch.cells[j];
    double value;
    const number_kind kind =
        in_precision(parse_number(s, t->layout.separator != ',', &value), &value, for_float);
    if (kind != IS_NUMBER) {
        refuse_cell(t, j, number_fault(kind), kind == IS_TEXT ? advice_for(t, s) : "");
    }
    const char *const comma = memchr(s.at, ',', s.len);
    const char *const own = comma ? comma : memchr(s.at, '.', s.len);
    if (own && *mark && *own != *mark) {
        refuse_cell(t, j, "is ambiguous", ": the file has both decimal points and decimal commas");
    }
    if (own) {
        *mark = *own;
    }
    return value;
}

static void require_width(const table *t, const record *r)
{
    const size_t width = t->layout.width;
    require_split(t, r);
    if (r->width > width || r->count < width) {
        fail(BAD_DATA,
             "%s: line %zu, column %zu: the row is ragged: its width is %zu, and the table's is "
             "%zu%s",
             t->source.name, r->start.line, (r->width < width ? r->width : width) + 1, r->width,
             width, t->rows > 0 ? "" : "; --skip passes over a title");
    }
}

static void make_room_for_row(table *t, size_t cols)
{
    require_room((double)(t->rows + 1) * (double)cols);
    if ((t->rows & (t->rows - 1)) == 0) {
        t->lines = reallocate(t->lines, (2 * t->rows + 1) * sizeof *t->lines);
        t->values = reallocate(t->values, (2 * t->rows + 1) * cols * sizeof *t->values);
    }
}

void read_rows(table *t, column_list chosen, bool for_float)
{
    record *const r = &t->scratch;
    size_t comments = 0;
    char mark = 0;
    for (cursor c = t->layout.data; next_record(&c, t->layout.separator, r);) {
        if (is_comment(r, &t->layout)) {
            comments++;
            continue;
        }
        require_width(t, r);
        make_room_for_row(t, chosen.count);
        for (size_t k = 0; k < chosen.count; k++) {
            t->values[t->rows * chosen.count + k] = read_cell(t, chosen.at[k], for_float, &mark);
        }
        t->lines[t->rows++] = r->start.line;
    }
    if (t->rows == 0) {
        fail(BAD_DATA, "%s: there is no row of numbers", t->source.name);
    }
    if (t->layout.titles > 0) {
        note("%s: the data start at line %zu; lines above that were taken for titles: %zu",
             t->source.name, t->lines[0], t->layout.titles);
    }
    if (comments > 0) {
        note("%s: comment lines among the data were passed over: %zu", t->source.name, comments);
    }
}

void close_table(table *t)
{
    for (size_t j = 0; j < t->layout.width; j++) {
        free(t->names[j]);
    }
    free(t->names);
    free(t->lines);
    free(t->values);
    free(t->scratch.cells);
    free(t->source.bytes);
}
