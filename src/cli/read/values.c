#include "values.h"
#include "cell.h"
#include "time_columns.h"

#include <string.h>

void refuse_cell(const table *t, cell_fault f, const char *more_advice)
{
    const span s = cell_of(t, f.column);
    const bool named = t->layout.header.at != NULL;
    size_t shown = s.len < 40 ? s.len : 40;
    while (shown < s.len && (s.at[shown] & 0xc0) == 0x80) { /* a whole character */
        shown++;
    }
    fail(BAD_DATA, "%s: line %zu, column %zu%s%.80s%s: the cell '%.*s' %s%s%s", file_name(t),
         t->row.start.line, f.column + 1, named ? " (" : "",
         named ? t->columns.at[f.column].name : "", named ? ")" : "", (int)shown, s.at, f.cause,
         f.advice, more_advice);
}

static const char *advice_for(const table *t, span cell)
{
    double value;
    if (has_thousands_commas(cell)) {
        return "; if its commas mark thousands, give --comma thousands";
    }
    if (has_thousands_spaces(cell)) {
        return "; spaces may mark thousands only where semicolons or tabs separate";
    }
    if (parse_number(cell, true, &value) == IS_NUMBER) {
        return "; where commas separate, --comma decimal lets a number in quotes have one";
    }
    if (is_bare_hex(cell) && strcspn(cell.at, "0123456789") < cell.len) {
        return "; if its column is hexadecimal, name that with --hex";
    }
    return t->rows > 0 ? ""
                       : "; --use and --rhs choose the columns, --skip passes over a title, and "
                         "--header marks a header";
}

static bool has_usual_words(const column *c, span cell)
{
    if (c->role == HOLDS_A_WORD) {
        return is_text(cell, c->label);
    }
    const cell_parts parts = split_cell(cell);
    return is_text(parts.label, c->label) && (c->is_hex || is_text(parts.unit, c->unit));
}

static bool has_words(const column *c)
{
    return c->label[0] || c->unit[0];
}

static bool follows_lone(const table *t, size_t j, const char *sign)
{
    return t->layout.dialect.separator == ' ' && j > 0 && is_text(cell_of(t, j - 1), sign);
}

/* Where columns are given by number, a detached sign keeps its cell, and is taken from there. */
static span with_sign(const table *t, size_t j)
{
    const span cell = cell_of(t, j);
    const span label = cell_of(t, j > 1 ? j - 2 : j);
    if (!follows_lone(t, j, "-") || j < 2 || cell.len == 0 || label.len == 0 ||
        !strchr(":=", label.at[label.len - 1])) {
        return cell;
    }
    const char *const sign = cell_of(t, j - 1).at;
    return (span){sign, (size_t)(cell.at + cell.len - sign)};
}

static span number_in(const table *t, size_t j)
{
    const column *const c = &t->columns.at[j];
    const span cell = with_sign(t, j);
    if (!has_words(c) || c->role == HOLDS_A_WORD) {
        return cell;
    }
    const span number = split_cell(cell).number;
    return c->is_hex ? (span){number.at, (size_t)(cell.at + cell.len - number.at)} : number;
}

static bool is_grouped_by_spaces(const table *t, span s)
{
    return allows_spaced_groups(t->layout.dialect) && has_thousands_spaces(s);
}

static number_kind parse_cell(const table *t, size_t j, double *value)
{
    const span s = number_in(t, j);
    if (t->columns.at[j].is_hex) {
        return parse_bare_hex(s, value);
    }
    if (is_grouped_by_spaces(t, s)) {
        return parse_without_spaces(s, value);
    }
    return t->options.comma == COMMA_THOUSANDS
               ? parse_without_commas(s, value)
               : parse_number(
                     s, t->layout.dialect.separator != ',' || t->options.comma == COMMA_DECIMAL,
                     value);
}

static cell_fault unlike_fault(size_t j)
{
    return (cell_fault){"has another label or unit than the rest of its column",
                        "; --after keeps one kind of line", j};
}

static cell_fault read_cell(const table *t, size_t j, double *value)
{
    const column *const c = &t->columns.at[j];
    if (c->time) {
        return (cell_fault){seconds_on(c->time, time_in(t, j), value), "", j};
    }
    if (c->role == HOLDS_THE_ROW) {
        *value = (double)(t->rows + t->out_of_range + t->skipped.count);
        return (cell_fault){NULL, "", 0};
    }
    const number_kind kind = in_precision(parse_cell(t, j, value), value, t->options.for_float);
    if (kind == IS_TEXT && resembles_moment(number_in(t, j))) {
        return (cell_fault){
            "is not a number, and holds a time in a form that is not read",
            "; a time needs a column of its own, and a zone is written as +01:00 or UTC", j};
    }
    if (kind != IS_NUMBER) {
        return (cell_fault){number_fault(kind),
                            kind == IS_TEXT ? advice_for(t, number_in(t, j)) : "", j};
    }
    return has_words(c) && !has_usual_words(c, cell_of(t, j)) ? unlike_fault(j)
                                                              : (cell_fault){NULL, "", 0};
}

cell_fault read_cells(const table *t, column_list chosen, double *values)
{
    cell_fault f = {NULL, "", 0};
    for (size_t k = 0; k < chosen.count && !f.cause; k++) {
        f = read_cell(t, chosen.at[k], values + k);
    }
    return f;
}

cell_fault check_other_words(const table *t)
{
    for (size_t j = 0; j < t->columns.count && !t->layout.header.at; j++) {
        const column *const c = &t->columns.at[j];
        if (c->label[0] && !has_usual_words(c, cell_of(t, j))) {
            return unlike_fault(j);
        }
    }
    return (cell_fault){NULL, "", 0};
}

/* With both decimal marks in one file, one of them may group thousands. */
static void observe_marks(table *t, size_t j, span s)
{
    column_evidence *const e = &t->columns.at[j].seen;
    const char *const comma = memchr(s.at, ',', s.len);
    const char *const own = comma ? comma : memchr(s.at, '.', s.len);
    if (own && t->decimal_mark && *own != t->decimal_mark) {
        refuse_cell(t,
                    (cell_fault){"is ambiguous",
                                 ": the file has both decimal points and decimal commas", j},
                    "; if its commas mark thousands, give --comma thousands");
    }
    if (own) {
        t->decimal_mark = *own;
    }
    e->grouped += comma && has_thousands_commas(s);
    e->ungrouped += comma && !has_thousands_commas(s);
    e->hundreds += !own && s.len == 3 && *s.at != '-';
}

/* "04D2" is 400 to Fortran, but no program pads a mantissa with zeros. */
static void observe_hex(table *t, size_t j, span s)
{
    column_evidence *const e = &t->columns.at[j].seen;
    const size_t digits = strspn(s.at, "0123456789");
    if (digits < s.len && digits > 1 && *s.at == '0') {
        refuse_cell(
            t, (cell_fault){"is ambiguous", ": it could be hexadecimal, or have an exponent", j},
            "; if its column is hexadecimal, name that with --hex");
    }
    e->len = e->hex == 0 ? s.len : e->len;
    e->hex += s.len == e->len;
    e->lettered += digits < s.len;
}

static void observe_wrap(column_evidence *e, double value, size_t line)
{
    const double period = e->last < 0x1p16 ? 0x1p16 : 0x1p32;
    if (value >= 0 && e->last < period && e->last - value > 0.75 * period) {
        e->period = period;
        e->wrap_line = e->wrap_line > 0 ? e->wrap_line : line;
    } else {
        e->other_falls += value < e->last;
    }
    e->last = value;
}

void observe_cell(table *t, size_t j, double value)
{
    column *const c = &t->columns.at[j];
    observe_wrap(&c->seen, value, t->row.start.line);
    if (c->time || c->is_hex || c->role == HOLDS_THE_ROW) {
        return;
    }
    const span s = number_in(t, j);
    c->seen.spaced += is_grouped_by_spaces(t, s);
    c->seen.dashed += follows_lone(t, j, "-") && *s.at != '-';
    if (t->options.comma != COMMA_THOUSANDS) {
        observe_marks(t, j, s);
    }
    if (is_bare_hex(s)) {
        observe_hex(t, j, s);
    }
}
