/* Judging one row of a table: it is read, passed over, or refused with its place and cause. */
#include "../support.h"
#include "cell.h"
#include "table.h"

#include <string.h>

/* `cause` is null if there is no fault. Otherwise it completes "the cell ...". */
typedef struct {
    const char *cause, *advice;
    size_t column;
} cell_fault;

static const char skip_advice[] = "; --skip-bad-rows passes over such rows";

static span cell_of(const table *t, size_t j)
{
    return j < t->row.count ? t->row.cells[j] : (span){"", 0};
}

static bool is_text(span s, const char *wanted)
{
    return are_equal(s, (span){wanted, strlen(wanted)});
}

static NEVER_RETURNS void refuse_cell(const table *t, cell_fault f, const char *more_advice)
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

static NEVER_RETURNS void refuse_shape(const table *t)
{
    const record *const r = &t->row;
    const size_t width = t->layout.width;
    if (r->fault) {
        fail(BAD_DATA, "%s: line %zu, column %zu: %s%s", file_name(t), r->start.line, r->count + 1,
             r->fault, skip_advice);
    }
    fail(
        BAD_DATA,
        "%s: line %zu, column %zu: the row is ragged: its width is %zu, and the table's is %zu%s%s",
        file_name(t), r->start.line, (r->width < width ? r->width : width) + 1, r->width, width,
        t->rows > 0 ? "" : "; --skip passes over a title", skip_advice);
}

static const char *advice_for(const table *t, span cell)
{
    double value;
    if (has_thousands_commas(cell)) {
        return "; if its commas mark thousands, give --comma thousands";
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

static span number_in(const table *t, size_t j)
{
    const column *const c = &t->columns.at[j];
    const span cell = cell_of(t, j);
    if (!has_words(c) || c->role == HOLDS_A_WORD) {
        return cell;
    }
    const span number = split_cell(cell).number;
    return c->is_hex ? (span){number.at, (size_t)(cell.at + cell.len - number.at)} : number;
}

static number_kind parse_cell(const table *t, size_t j, double *value)
{
    const span s = number_in(t, j);
    if (t->columns.at[j].is_hex) {
        return parse_bare_hex(s, value);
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

static cell_fault read_cells(const table *t, column_list chosen, double *values)
{
    for (size_t k = 0; k < chosen.count; k++) {
        const size_t j = chosen.at[k];
        const column *const c = &t->columns.at[j];
        const number_kind kind =
            in_precision(parse_cell(t, j, values + k), values + k, t->options.for_float);
        if (kind != IS_NUMBER) {
            return (cell_fault){number_fault(kind),
                                kind == IS_TEXT ? advice_for(t, number_in(t, j)) : "", j};
        }
        if (has_words(c) && !has_usual_words(c, cell_of(t, j))) {
            return unlike_fault(j);
        }
    }
    return (cell_fault){NULL, "", 0};
}

/* A label in a column that is not used can still show a line of another kind. */
static cell_fault check_other_words(const table *t)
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

static void accept_row(table *t, column_list chosen)
{
    for (size_t k = 0; k < chosen.count; k++) {
        const size_t j = chosen.at[k];
        const span s = number_in(t, j);
        if (!t->columns.at[j].is_hex && t->options.comma != COMMA_THOUSANDS) {
            observe_marks(t, j, s);
        }
        if (!t->columns.at[j].is_hex && is_bare_hex(s)) {
            observe_hex(t, j, s);
        }
    }
    t->last_line = t->row.start.line;
    t->first_line = t->rows++ == 0 ? t->last_line : t->first_line;
}

static void tally(line_tally *lines, size_t line)
{
    if (lines->count++ < MOST_LISTED_LINES) {
        lines->lines[lines->count - 1] = line;
    }
}

static bool judge_row(table *t, column_list chosen, double *values)
{
    const record *const r = &t->row;
    const bool skips = t->options.skips_bad_rows;
    if (r->fault || r->width > t->layout.width || r->count < t->layout.least_count) {
        if (!skips) {
            refuse_shape(t);
        }
        return false;
    }
    cell_fault f = read_cells(t, chosen, values);
    if (!f.cause) {
        f = check_other_words(t);
        if (f.cause && !skips && t->options.least_numbered > 0) {
            tally(&t->unlike, r->start.line);
            return true;
        }
    }
    if (f.cause && !skips) {
        refuse_cell(t, f, skip_advice);
    }
    return !f.cause;
}

static bool next_filled_record(table *t)
{
    for (;;) {
        advance_window(&t->window, &t->next);
        if (!*t->next.at) {
            return false;
        }
        if (is_blank_line(t->next.at)) {
            skip_line(&t->next);
        } else if (next_record(&t->next, t->layout.dialect.separator, &t->row)) {
            return true;
        }
    }
}

bool next_row(table *t, column_list chosen, double *values)
{
    while (next_filled_record(t)) {
        if (is_comment(&t->row, &t->layout)) {
            t->comments++;
        } else if (judge_row(t, chosen, values)) {
            accept_row(t, chosen);
            return true;
        } else { /* one line alone, lest a stray quote take good rows with it */
            tally(&t->skipped, t->row.start.line);
            t->next = t->row.start;
            skip_line(&t->next);
        }
    }
    return false;
}

bool is_cut_short(const table *t)
{
    return t->window.input.lacks_last_end && !*t->next.at;
}
