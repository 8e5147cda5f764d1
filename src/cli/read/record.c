#include "record.h"
#include "../support.h"

#include <string.h>

static bool is_padding(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t');
}

static const char *skip_padding(const char *at, char separator)
{
    while (is_padding(*at, separator)) {
        at++;
    }
    return at;
}

static bool ends_cell(char c, char separator)
{
    return c == separator || c == '\n' || (c == '\t' && separator == ' ');
}

static span trimmed(const char *at, const char *end)
{
    at = skip_padding(at, ' ');
    while (end > at && is_padding(end[-1], ' ')) {
        end--;
    }
    return (span){at, end > at ? (size_t)(end - at) : 0};
}

static span plain_cell(cursor *c, char separator)
{
    const char *const start = c->at;
    while (!ends_cell(*c->at, separator)) {
        c->at++;
    }
    return trimmed(start, c->at);
}

/* False, with the cursor unmoved, unless a closing quote ends the cell. */
static bool quoted_cell(cursor *c, char separator, span *cell)
{
    size_t line = c->line;
    const char *end = c->at + 1;
    for (; *end != '"' || end[1] == '"'; end += 1 + (*end == '"')) {
        if (!*end || (size_t)(end - c->at) > MOST_LINE_BYTES) {
            return false;
        }
        line += *end == '\n';
    }
    const char *const after = separator == ' ' ? end + 1 : skip_padding(end + 1, separator);
    if (!ends_cell(*after, separator)) {
        return false;
    }
    *cell = trimmed(c->at + 1, end);
    *c = (cursor){after, line};
    return true;
}

void skip_line(cursor *c)
{
    if (*c->at) {
        *c = (cursor){strchr(c->at, '\n') + 1, c->line + 1};
    }
}

bool is_blank_line(const char *line)
{
    return line[strspn(line, " \t,;")] == '\n';
}

size_t comment_mark(const char *line)
{
    const size_t blanks = strspn(line, " \t");
    const size_t mark = strncmp(line + blanks, "//", 2) == 0 ? 2 : strspn(line + blanks, "#%");
    return mark > 0 ? blanks + mark : 0;
}

/* A quote in a comment must not swallow the lines below it. */
static void split_record(cursor *c, char separator, record *r)
{
    const bool heeds_quotes = !comment_mark(c->at);
    *r = (record){*c, r->cells, 0, 0, NULL};
    for (;; c->at++) {
        span cell;
        c->at = skip_padding(c->at, separator);
        if (*c->at != '"' || !heeds_quotes) {
            cell = plain_cell(c, separator);
        } else if (!quoted_cell(c, separator, &cell)) {
            r->fault = "a quote opens this cell, and none closes it";
            break;
        }
        if (r->count >= MOST_COLUMNS + (cell.len == 0)) {
            r->fault = "the row is beyond the limit of 10000 columns";
            break;
        }
        r->cells[r->count++] = cell;
        r->width = cell.len > 0 ? r->count : r->width;
        if (*(separator == ' ' ? skip_padding(c->at, ' ') : c->at) == '\n') {
            break;
        }
    }
    skip_line(c);
}

bool next_record(cursor *c, char separator, record *r)
{
    while (*c->at) {
        if (is_blank_line(c->at)) {
            skip_line(c);
            continue;
        }
        split_record(c, separator, r);
        if (r->width > 0 || r->fault) {
            return true;
        }
    }
    return false;
}
