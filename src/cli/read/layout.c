#include "layout.h"

#include <ctype.h>
#include <string.h>

/* How many records are sampled, and how many of the last of them vote on the shape of a row. */
enum { SAMPLE = 2000, VOTERS = 9 };

typedef struct {
    size_t count, width;
    size_t numbers; /* cells that are numbers, finite or not */
    size_t damaged; /* cells that may have been numbers, or that mark a missing one */
    size_t marks;   /* of those, the marks */
} shape;

static bool is_missing_mark(span s)
{
    static const char *const marks[] = {"na", "n/a", "null", "none", "ovf", "-", "--", "?"};
    char lower[5] = "";
    for (size_t i = 0; s.len < sizeof lower && i < s.len; i++) {
        lower[i] = (char)tolower((unsigned char)s.at[i]);
    }
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (strcmp(lower, marks[i]) == 0) {
            return true;
        }
    }
    return s.len > 1 && s.at[0] == '#' && (strchr("#!?", s.at[s.len - 1]) || s.at[2] == '/');
}

/* It starts as a number does, unlike the name "T101", and has hardly a letter. */
static bool resembles_number(span s)
{
    size_t digits = 0;
    size_t letters = 0;
    for (size_t i = 0; i < s.len; i++) {
        digits += isdigit((unsigned char)s.at[i]) != 0;
        letters += isalpha((unsigned char)s.at[i]) != 0;
    }
    const bool starts_so =
        strchr("0123456789+-.,($~<>", *s.at) || strncmp(s.at, "\342\210\222", 3) == 0; /* U+2212 */
    return starts_so && digits > 0 && (digits > 2 * letters || letters <= 3);
}

static shape shape_of(const record *r, char separator)
{
    shape s = {r->count, r->width, 0, 0, 0};
    for (size_t j = 0; j < r->width; j++) {
        double value;
        const number_kind kind = parse_number(r->cells[j], true, &value);
        if (kind == IS_TEXT) {
            const bool is_mark = is_missing_mark(r->cells[j]);
            s.marks += is_mark;
            s.damaged += is_mark || resembles_number(r->cells[j]);
        } else if (kind != IS_EMPTY) { /* "1,<tab>2" is separated by its comma */
            s.numbers += separator == ',' || r->cells[j].at[r->cells[j].len - 1] != ',';
        }
    }
    return s;
}

bool is_comment(const record *r, const layout *l)
{
    const size_t mark = comment_mark(r->start.at);
    if (mark == 0 || r->width > l->width || r->count < l->width) {
        return mark > 0;
    }
    const shape s = shape_of(r, l->separator);
    return s.marks == 0 && (s.numbers == 0 || isspace((unsigned char)r->start.at[mark]));
}

static bool next_unmarked(cursor *c, char separator, record *r)
{
    while (next_record(c, separator, r)) {
        if (!comment_mark(r->start.at)) {
            return true;
        }
    }
    return false;
}

typedef struct {
    size_t split; /* records that split, with a number among their cells */
    size_t clean; /* those that hold nothing else */
} evidence;

static evidence try_separator(cursor c, char separator, record *r)
{
    evidence e = {0, 0};
    for (size_t seen = 0; seen < SAMPLE && next_unmarked(&c, separator, r); seen++) {
        const shape s = shape_of(r, separator);
        const bool splits = s.count > 1 && s.numbers > 0 && (s.width > 1 || separator != '\t');
        e.split += splits;
        e.clean += splits && s.numbers == s.width;
    }
    return e;
}

/* The first that splits most of the rows, since the later ones also turn up inside cells. But if
 * commas leave cells such as "5 2" and spaces leave only numbers, the commas are decimal. */
static char find_separator(cursor start, record *r)
{
    static const char choices[] = ";\t, ";
    evidence e[4];
    size_t most = 0;
    for (size_t i = 0; i < 4; i++) {
        e[i] = try_separator(start, choices[i], r);
        most = e[i].split > most ? e[i].split : most;
    }
    size_t best = 0;
    while (best < 3 && (2 * e[best].split <= most ||
                        (e[best].clean == 0 && best < 2 && e[2].clean > e[best].split / 2))) {
        best++;
    }
    const bool commas_are_decimal = best == 2 && 2 * e[3].clean > most && e[3].clean > e[2].clean;
    return choices[most == 0 ? 2 : best + commas_are_decimal];
}

/* The last rows of the sample are the farthest from any title. Ties go to the fuller row. */
static shape usual_shape(cursor c, char separator, record *r)
{
    shape last[VOTERS] = {{0}};
    for (size_t seen = 0, kept = 0; seen < SAMPLE && next_unmarked(&c, separator, r); seen++) {
        const shape s = shape_of(r, separator);
        if (s.numbers > 0) {
            last[kept++ % VOTERS] = s;
        }
    }
    size_t best = 0;
    size_t most = 0;
    for (size_t i = 0; i < VOTERS && last[i].numbers > 0; i++) {
        size_t votes = 0;
        for (size_t k = 0; k < VOTERS; k++) {
            votes += last[k].width == last[i].width && last[k].numbers == last[i].numbers;
        }
        if (votes > most || (votes == most && last[i].numbers > last[best].numbers)) {
            most = votes;
            best = i;
        }
    }
    return last[best];
}

static bool is_as_wide(shape s, shape usual)
{
    return s.width >= usual.width && s.width <= usual.count;
}

static bool is_surely_data(shape s, shape usual)
{
    return (s.numbers == s.width && s.width > 1) ||
           (is_as_wide(s, usual) && s.numbers >= usual.numbers && s.numbers > 0);
}

static bool may_be_data(shape s, shape usual, char separator)
{
    const size_t like_numbers = s.numbers + s.damaged;
    const size_t needed = separator == ' ' ? usual.numbers : 1;
    return like_numbers > 0 &&
           (2 * like_numbers >= s.width || (is_as_wide(s, usual) && 2 * like_numbers >= needed));
}

static bool may_be_header(shape s)
{
    return s.numbers == 0 && 2 * s.marks < s.width && s.damaged < s.width;
}

/* Words with spaces between them, and a space after the first separator. */
static bool reads_as_prose(const record *r, char separator)
{
    if (separator == ' ' || r->width < 2) {
        return true;
    }
    bool has_words = false;
    for (size_t j = 0; j < r->width; j++) {
        has_words = has_words || memchr(r->cells[j].at, ' ', r->cells[j].len);
    }
    const char *const after = r->cells[0].at + r->cells[0].len;
    return has_words && after[0] == separator && after[1] == ' ';
}

/* A rule of dashes, or units in brackets. */
static bool is_underline(const record *r)
{
    bool units = true;
    for (size_t j = 0; j < r->width; j++) {
        const span s = r->cells[j];
        units = units && (s.len == 0 || (strchr("[(", s.at[0]) && strchr("])", s.at[s.len - 1])));
    }
    const size_t rule = strspn(r->start.at, "-=_+ \t,;");
    return r->width > 0 &&
           (units || (r->start.at[rule] == '\n' && strspn(r->cells[0].at, "-=_") > 2));
}

/* The header is the last line of names above the first row that is surely data. One that is not
 * prose stays the header, so that a row of words below it is refused and not promoted. */
static void find_header(layout *l, cursor c, shape usual, record *r)
{
    bool settled = false;
    for (size_t above = 0; next_unmarked(&c, l->separator, r); above++) {
        const shape s = shape_of(r, l->separator);
        if (is_surely_data(s, usual)) {
            return;
        }
        const bool prose = reads_as_prose(r, l->separator);
        const bool as_wide = is_as_wide(s, usual);
        if (may_be_header(s) && !is_underline(r) && !settled && (as_wide || !prose)) {
            *l = (layout){l->separator, r->start, c, s.width, above};
            settled = as_wide && !prose;
        }
    }
}

/* numpy and gnuplot write the names in a comment. */
static void try_comment_as_header(layout *l, cursor c, shape usual, record *r)
{
    c.at += comment_mark(c.at);
    const cursor names = c;
    l->header.at = NULL;
    if (next_record(&c, l->separator, r) && r->start.line == names.line && !r->fault &&
        r->width == usual.width && may_be_header(shape_of(r, l->separator))) {
        l->header = names;
    }
}

static void pass_titles(layout *l, shape usual, record *r)
{
    for (cursor c = l->data; next_record(&c, l->separator, r); l->data = c) {
        const cursor start = r->start;
        if (is_comment(r, l)) {
            try_comment_as_header(l, start, usual, r);
        } else if (r->fault || comment_mark(start.at) ||
                   may_be_data(shape_of(r, l->separator), usual, l->separator)) {
            return;
        } else {
            l->header.at = NULL;
            l->titles++;
        }
    }
}

static void pass_underlines(layout *l, record *r)
{
    for (cursor c = l->data;
         next_record(&c, l->separator, r) && !r->fault && (is_underline(r) || is_comment(r, l));) {
        l->data = c;
    }
}

layout find_layout(const char *bytes, layout_hints hints, record *r)
{
    layout l = {hints.separator, {NULL, 0}, {bytes, 1}, 0, 0};
    for (size_t i = 0; i < hints.skip && *l.data.at; i++) {
        skip_line(&l.data);
    }
    if (!l.separator) {
        l.separator = find_separator(l.data, r);
    }
    const shape usual = usual_shape(l.data, l.separator, r);
    l.width = usual.width;
    if (!hints.header) {
        find_header(&l, l.data, usual, r);
    } else if (next_record(&l.data, l.separator, r)) {
        l.header = r->start;
        l.width = r->width;
    }
    if (l.header.at) {
        pass_underlines(&l, r);
    } else {
        pass_titles(&l, usual, r);
    }
    return l;
}
