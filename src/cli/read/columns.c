#include "columns.h"
#include "../support.h"
#include "cell.h"

#include <stdlib.h>
#include <string.h>

enum { COUNTED_ROWS = 1000 };

static const span nothing = {"", 0};

/* A doubled quote stands for one. */
static char *copy_name(span s, size_t place)
{
    char *const name = allocate(s.len + 32, 1);
    for (size_t i = 0, len = 0; i < s.len; i++) {
        name[len++] = s.at[i];
        i += s.at[i] == '"' && s.at[i + 1] == '"';
    }
    if (s.len == 0) {
        snprintf(name, 32, "column %zu", place + 1);
    }
    return name;
}

static bool is_number(span s)
{
    double value;
    return parse_number(s, true, &value) == IS_NUMBER;
}

/* The label that cell j has in the cells before it, as in "x: 1.5" or "x = 1.5". Marks them. */
static span take_label_before(column *columns, const record *r, size_t j)
{
    const span before = j > 0 ? r->cells[j - 1] : nothing;
    const size_t count = are_equal(before, (span){"=", 1}) && j > 1 ? 2 : 1;
    if (before.len < 3 - count || !strchr(":=", before.at[before.len - 1])) {
        return nothing;
    }
    for (size_t k = j - count; k < j; k++) {
        columns[k].role = HOLDS_A_WORD;
    }
    return count == 2 ? r->cells[j - 2] : (span){before.at, before.len - 1};
}

/* Reads labels and units off a typical row. Where numbers are labelled, other text is not data. */
static void describe_cells(const column_set *set, const layout *l, const record *r, span *names)
{
    const bool has_words = l->dialect.separator == ' ' && !l->header.at;
    bool has_labels = false;
    for (size_t j = 0; j < r->width && j < set->count; j++) {
        column *const c = &set->at[j];
        const cell_parts parts = split_cell(r->cells[j]);
        if (is_number(parts.number) && !(l->dialect.hex && is_bare_hex(r->cells[j]))) {
            c->label = copy_of(parts.label);
            c->unit = copy_of(parts.unit);
            names[j] =
                parts.label.len > 0 || !has_words ? parts.label : take_label_before(set->at, r, j);
            has_labels = has_labels || names[j].len > 0;
        } else if (has_words && j > 0 && set->at[j - 1].unit && is_known_unit(r->cells[j])) {
            c->role = HOLDS_A_WORD;
        }
    }
    for (size_t j = 0; j < r->width && j < set->count; j++) {
        column *const c = &set->at[j];
        if (c->role == HOLDS_A_WORD) {
            c->label = copy_of(r->cells[j]);
        } else if (has_labels && has_words && !c->unit && !is_bare_hex(r->cells[j])) {
            const span s = r->cells[j];
            c->role =
                strcspn(s.at, "0123456789") < s.len ? HOLDS_A_STRANGE_NUMBER : HOLDS_NOTHING_USEFUL;
        }
    }
}

/* As pandas and spreadsheets number their rows: from 0 or 1, one at a time. */
static bool counts_rows(const layout *l, record *r)
{
    cursor c = l->data;
    double last = 0;
    size_t rows = 0;
    for (double value; rows < COUNTED_ROWS && next_unmarked(&c, l->dialect.separator, r); rows++) {
        if (parse_number(r->cells[0], false, &value) != IS_NUMBER ||
            (value != last + 1 && (rows > 0 || value != 0))) {
            return false;
        }
        last = value;
    }
    return rows > 1;
}

column_set describe_columns(const char *file_name, const layout *l, record *r)
{
    const column_set set = {file_name, allocate(l->width + 2, sizeof(column)), l->width, l->width};
    span *const names = allocate(l->width, sizeof *names);
    cursor c = l->typical;
    if (c.at && next_record(&c, l->dialect.separator, r)) {
        describe_cells(&set, l, r, names);
    }
    c = l->header;
    if (c.at && next_record(&c, l->dialect.separator, r)) {
        if (r->fault) {
            fail(BAD_DATA, "%s: line %zu, column %zu: %s", file_name, r->start.line, r->count + 1,
                 r->fault);
        }
        for (size_t j = 0; j < r->width && j + l->has_row_names < l->width; j++) {
            names[j + l->has_row_names] = r->cells[j];
        }
        if (l->has_row_names || (l->width > 2 && names[0].len == 0 && counts_rows(l, r))) {
            set.at[0].role = HOLDS_ROW_NAMES;
        }
    }
    for (size_t j = 0; j < l->width; j++) {
        column *const own = &set.at[j];
        own->name = copy_name(names[j], j);
        own->label = own->label ? own->label : copy_of(nothing);
        own->unit = own->unit ? own->unit : copy_of(nothing);
        own->role = j < l->least_count ? own->role : HOLDS_NOTHING_USEFUL;
    }
    free(names);
    return set;
}

bool has_column(const column_set *columns, const char *name)
{
    size_t j = 0;
    while (j < columns->count && !is_named(columns->at[j].name, span_of(name), true)) {
        j++;
    }
    return j < columns->count;
}

void add_unnumbered_column(column_set *columns, const char *name, column_role role)
{
    columns->at[columns->count++] = (column){.name = copy_of(span_of(name)),
                                             .label = copy_of(nothing),
                                             .unit = copy_of(nothing),
                                             .role = role};
}

void free_columns(column_set *columns)
{
    for (size_t j = 0; j < columns->count; j++) {
        free(columns->at[j].name);
        free(columns->at[j].label);
        free(columns->at[j].unit);
        free(columns->at[j].time);
    }
    free(columns->at);
}
