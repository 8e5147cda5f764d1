#include "layout.h"
#include "cell.h"
#include "moment.h"

#include <ctype.h>
#include <string.h>

bool is_comment(const record *r, const layout *l)
{
    const size_t mark = comment_mark(r->start.at);
    if (mark == 0 || r->width > l->width || r->count < l->least_count) {
        return mark > 0;
    }
    const shape s = shape_of(r, l->dialect);
    return s.marks == 0 && (s.numbers == 0 || isspace((unsigned char)r->start.at[mark]));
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

/* Names can look like units too, so the line above must surely be the header, or else these must be
 * unlike names: with a time first, or one of them twice. */
static bool is_row_of_units(const record *r, bool is_below_header)
{
    bool is_likely = is_below_header || (r->cells[0].len <= 2 && r->cells[0].len > 0 &&
                                         r->cells[0].at[r->cells[0].len - 1] == 's');
    for (size_t j = 0; j < r->width; j++) {
        if (!is_known_unit(r->cells[j])) {
            return false;
        }
        is_likely = is_likely || (j > 0 && are_equal(r->cells[j - 1], r->cells[j]));
    }
    return is_likely;
}

/* R writes no name above its row names, and puts both in quotes. */
static bool lacks_first_name(shape s, shape usual)
{
    return s.width + 1 == usual.width && *s.start.at == '"' && *usual.start.at == '"';
}

/* An instrument's preamble has lines as wide as the data, as in "Date, 2020/01/02, 2020/01/02". */
static bool holds_a_time(const record *r)
{
    moment m;
    return r->width > 1 && parse_moment(r->cells[1], &m);
}

/* As LabVIEW ends its preamble, and as others open a section. */
static bool ends_preamble(const record *r)
{
    const span s = r->cells[0];
    return r->width == 1 && s.len > 2 &&
           (strncmp(s.at, "***", 3) == 0 || (*s.at == '[' && s.at[s.len - 1] == ']'));
}

/* The header is the last line of names above the first row that is surely data. One that is not
 * prose stays the header, so that a row of words below it is refused and not promoted. */
static void find_header(layout *l, cursor c, shape usual, record *r)
{
    bool settled = false;
    for (size_t above = 0; next_unmarked(&c, l->dialect.separator, r); above++) {
        const shape s = shape_of(r, l->dialect);
        if (is_surely_data(s, usual)) {
            return;
        }
        const bool prose = reads_as_prose(r, l->dialect.separator);
        const bool as_wide = is_as_wide(s, usual) || lacks_first_name(s, usual);
        if (ends_preamble(r) && r->start.at != l->data.at) {
            settled = false;
        } else if (l->header.at && r->start.at == l->data.at && as_wide && s.marks < s.width &&
                   l->width >= usual.width && is_row_of_units(r, settled)) {
            l->data = c;
        } else if (may_be_header(s) && !is_underline(r) && !settled && (as_wide || !prose)) {
            l->header = r->start;
            l->data = c;
            l->has_row_names = lacks_first_name(s, usual);
            l->width = s.width + l->has_row_names;
            l->titles = above;
            settled = as_wide && !prose && !holds_a_time(r);
        }
    }
}

/* numpy and gnuplot write the names in a comment. */
static void try_comment_as_header(layout *l, cursor c, shape usual, record *r)
{
    c.at += comment_mark(c.at);
    const cursor names = c;
    l->header.at = NULL;
    if (next_record(&c, l->dialect.separator, r) && r->start.line == names.line && !r->fault &&
        r->width == usual.width && may_be_header(shape_of(r, l->dialect))) {
        l->header = names;
    }
}

static void pass_titles(layout *l, shape usual, record *r)
{
    for (cursor c = l->data; next_record(&c, l->dialect.separator, r); l->data = c) {
        const cursor start = r->start;
        if (is_comment(r, l)) {
            try_comment_as_header(l, start, usual, r);
        } else if (r->fault || comment_mark(start.at) ||
                   may_be_data(shape_of(r, l->dialect), usual, l->dialect.separator)) {
            return;
        } else {
            l->header.at = NULL;
            l->titles++;
        }
    }
}

static void pass_underlines(layout *l, record *r)
{
    for (cursor c = l->data; next_record(&c, l->dialect.separator, r) && !r->fault &&
                             (is_underline(r) || is_comment(r, l));) {
        l->data = c;
    }
}

/* Columns that are mostly empty are no fault of the header, as long as a few rows fill them. */
static bool is_header_odd(const layout *l, shape usual, record *r)
{
    size_t full_rows = 0;
    if (usual.width > l->width || (usual.count > 0 && usual.count < l->least_count)) {
        return true;
    }
    for (cursor c = l->data; full_rows < 2 && next_unmarked(&c, l->dialect.separator, r);) {
        full_rows += r->width == l->width;
    }
    return usual.width > 0 && usual.width + 1 < l->width && full_rows < 2;
}

/* The commonest width wins. Too few names cannot be matched to the columns, and count as a title.
 */
static void overrule_header(layout *l, shape usual, bool is_given)
{
    if (usual.width > l->width && !is_given) {
        l->header.at = NULL;
        l->titles++;
    }
    l->width = usual.width > l->width ? usual.width : l->width;
    l->least_count = usual.width;
}

layout find_layout(const char *bytes, layout_hints hints, record *r)
{
    layout l = {.dialect = hints.dialect, .data = {bytes, 1}};
    const shape usual = find_dialect(&l.dialect, l.data, r);
    l.typical = usual.start;
    l.width = usual.width;
    if (!hints.header) {
        find_header(&l, l.data, usual, r);
    } else if (next_record(&l.data, l.dialect.separator, r)) {
        l.header = r->start;
        l.width = r->width;
    }
    /* LabVIEW names a last column for comments, and most rows have no cell for it. */
    l.least_count =
        l.width - (usual.count > 1 && usual.count + 1 == l.width && l.dialect.separator != ' ');
    l.has_odd_header = is_header_odd(&l, usual, r);
    if (l.has_odd_header && hints.forgives) {
        overrule_header(&l, usual, hints.header);
    }
    if (l.header.at) {
        pass_underlines(&l, r);
    } else {
        pass_titles(&l, usual, r);
    }
    return l;
}
