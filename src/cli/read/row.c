/* Judging one row of a table: it is read, passed over, or refused with its place and cause. */
#include "../support.h"
#include "cell.h"
#include "reader.h"
#include "time_columns.h"
#include "values.h"

#include <stdlib.h>
#include <string.h>

typedef enum { ROW_TAKEN, ROW_TAKEN_UNLIKE, ROW_OUT_OF_RANGE, ROW_BAD } verdict;

static bool is_ragged(const table *t)
{
    return t->row.fault || t->row.width > t->layout.width || t->row.count < t->layout.least_count;
}

/* The cells of a row that is out of range may hold anything. */
static verdict judge_row(const table *t, column_list chosen, double *values, cell_fault *f)
{
    if (is_ragged(t)) {
        return ROW_BAD;
    }
    for (size_t k = 0; k < t->range_count; k++) {
        column_range r = t->ranges[k];
        double value;
        *f = read_cells(t, (column_list){&r.column, 1}, &value);
        if (f->cause || value < r.low || value > r.high) {
            return f->cause ? ROW_BAD : ROW_OUT_OF_RANGE;
        }
    }
    *f = read_cells(t, chosen, values);
    if (f->cause) {
        return ROW_BAD;
    }
    *f = check_other_words(t);
    const bool is_meant = !t->options.skips_bad_rows && t->options.least_numbered > 0;
    return !f->cause ? ROW_TAKEN : is_meant ? ROW_TAKEN_UNLIKE : ROW_BAD;
}

/* Where the typical row and the next few like it start with one word; or else "". */
static const char *after_advice(const table *t)
{
    static char words[160];
    table ahead = look_ahead(t, t->layout.typical.at ? t->layout.typical : t->layout.data);
    const bool has_word =
        next_in_window(&ahead) && ahead.row.count > 1 && is_letter(*ahead.row.start.at);
    const span word = {ahead.row.start.at, has_word ? ahead.row.cells[0].len + 1 : 0};
    size_t alike = 0;
    size_t unlike = 0;
    for (ahead.next = t->layout.data; has_word && alike + unlike < 100 && next_in_window(&ahead);) {
        const bool is_alike = strncmp(ahead.row.start.at, word.at, word.len) == 0;
        alike += is_alike;
        unlike += !is_alike && ahead.row.width == t->layout.width;
    }
    free(ahead.row.cells);
    snprintf(words, sizeof words,
             "; --after '%.*s' reads what follows that on the lines that have it",
             (int)(word.len < 60 ? word.len : 60), word.at);
    return alike > 1 && alike > unlike && !t->options.after && t->rows == 0 ? words : "";
}

/* --skip-bad-rows is advised only if it would leave a row. It also changes how an odd header
 * counts. */
static const char *skip_advice(const table *t, column_list chosen, double *values)
{
    table ahead = look_ahead(t, t->row.start);
    bool helps = t->rows > 0 || t->layout.has_odd_header;
    for (cell_fault f; !helps && next_in_window(&ahead);) {
        helps = judge_row(&ahead, chosen, values, &f) == ROW_TAKEN;
    }
    free(ahead.row.cells);
    return helps ? "; --skip-bad-rows passes over such rows" : after_advice(t);
}

static NEVER_RETURNS void refuse_shape(const table *t, const char *advice)
{
    const record *const r = &t->row;
    const size_t width = t->layout.width;
    if (r->fault) {
        fail(BAD_DATA, "%s: line %zu, column %zu: %s%s", file_name(t), r->start.line, r->count + 1,
             r->fault, advice);
    }
    fail(
        BAD_DATA,
        "%s: line %zu, column %zu: the row is ragged: its width is %zu, and the table's is %zu%s%s",
        file_name(t), r->start.line, (r->width < width ? r->width : width) + 1, r->width, width,
        t->rows > 0 ? "" : "; --skip passes over a title", advice);
}

static void pass_bad_row(table *t, column_list chosen, double *values, cell_fault f)
{
    if (!is_ragged(t) && is_doubt_of_order(f.cause)) {
        refuse_cell(t, f, "");
    }
    if (!t->options.skips_bad_rows && is_ragged(t)) {
        refuse_shape(t, skip_advice(t, chosen, values));
    }
    if (!t->options.skips_bad_rows) {
        refuse_cell(t, f, skip_advice(t, chosen, values));
    }
    tally(&t->skipped, t->row.start.line);
    t->next = t->row.start; /* one line alone, lest a stray quote take good rows with it */
    skip_line(&t->next);
}

static void advance_time(const table *t, size_t j)
{
    if (t->columns.at[j].time) {
        advance_timeline(t->columns.at[j].time, time_in(t, j), t->row.start.line);
    }
}

/* Times run on through the rows that are out of range, so that a range does not move their origin.
 */
static void advance_times(const table *t, column_list chosen)
{
    for (size_t k = 0; k < chosen.count; k++) {
        advance_time(t, chosen.at[k]);
    }
    for (size_t k = 0; k < t->range_count; k++) {
        advance_time(t, t->ranges[k].column);
    }
}

static void accept_row(table *t, column_list chosen, const double *values)
{
    bool is_total = false;
    for (size_t k = 0; k < chosen.count; k++) {
        observe_cell(t, chosen.at[k], values[k]);
    }
    for (size_t j = 0; j < t->row.width && t->row.width > chosen.count; j++) {
        is_total = is_total || is_word_for_total(t->row.cells[j]);
    }
    if (is_total) {
        tally(&t->totals, t->row.start.line);
    }
    t->last_line = t->row.start.line;
    t->first_line = t->rows++ == 0 ? t->last_line : t->first_line;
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
        } else if (next_in_window(t)) {
            return true;
        }
    }
}

bool next_row(table *t, column_list chosen, double *values)
{
    while (next_filled_record(t)) {
        cell_fault f = {NULL, "", 0};
        if (is_comment(&t->row, &t->layout)) {
            t->comments++;
            continue;
        }
        const verdict v = judge_row(t, chosen, values, &f);
        if (v == ROW_BAD) {
            pass_bad_row(t, chosen, values, f);
            continue;
        }
        advance_times(t, chosen);
        if (v == ROW_TAKEN_UNLIKE) {
            tally(&t->unlike, t->row.start.line);
        }
        if (v != ROW_OUT_OF_RANGE) {
            accept_row(t, chosen, values);
            return true;
        }
        t->out_of_range++;
    }
    return false;
}

bool is_cut_short(const table *t)
{
    return t->window.input.lacks_last_end && !*t->next.at;
}
