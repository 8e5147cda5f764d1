/* What was passed over in reading a table, and what was guessed. */
#include "../support.h"
#include "reader.h"

#include <math.h>

void refuse_empty(const table *t)
{
    if (t->out_of_range > 0) {
        fail(BAD_DATA, "%s: none of its %zu rows lies within --range", file_name(t),
             t->out_of_range);
    }
    if (t->skipped.count > 0) {
        fail(BAD_DATA, "%s: no row could be read; without --skip-bad-rows the message says why",
             file_name(t));
    }
    fail(BAD_DATA, "%s: there is no row of numbers%s", file_name(t),
         t->options.after ? " after the text of --after" : "");
}

/* "32,650" beside "680" is more likely to be thousands than not, and is refused. */
static void review_column(const table *t, const column *c)
{
    const column_evidence *const e = &c->seen;
    if (e->grouped > 0 && t->options.comma == COMMA_UNKNOWN) {
        bool is_settled = false;
        for (size_t j = 0; j < t->columns.count; j++) {
            is_settled = is_settled || t->columns.at[j].seen.ungrouped > 0;
        }
        if (!is_settled && e->hundreds > 0) {
            fail(BAD_DATA,
                 "%s: %.80s is ambiguous: its commas could mark thousands or decimals; "
                 "give --comma thousands or --comma decimal",
                 file_name(t), c->name);
        }
        if (!is_settled) {
            note("%s: the commas in %.80s were read as decimal marks, but could mark thousands; "
                 "--comma decimal or --comma thousands settles it",
                 file_name(t), c->name);
        }
    }
    if (e->hex == t->rows && e->len > 2 && e->lettered > 0 && e->lettered < e->hex) {
        note("%s: %.80s was read as decimal, with exponents, but could be hexadecimal; --hex reads "
             "it so",
             file_name(t), c->name);
    }
    if (e->wrap_line > 0 && e->other_falls == 0) {
        note("%s: %.80s seems to be a count that wraps at 2^%d, first at line %zu, and was read as "
             "it stands; --range on row can keep one stretch",
             file_name(t), c->name, ilogb(e->period), e->wrap_line);
    }
    if (e->spaced > 0) {
        note("%s: the spaces in %.80s were read as marking thousands; --separator space makes them "
             "separate",
             file_name(t), c->name);
    }
    if (e->dashed > 0) {
        note("%s: a '-' that stands apart before %.80s was not taken for its sign; rows with one: "
             "%zu",
             file_name(t), c->name, e->dashed);
    }
    if (c->unit[0] && c->unit[0] != ';' && !c->is_hex) {
        note("%s: the unit '%s' was dropped from %.80s", file_name(t), c->unit, c->name);
    }
}

static void review_time(const table *t, const column *c)
{
    if (c->time->backward_line > 0) {
        note("%s: %.80s goes backwards, first at line %zu", file_name(t), c->name,
             c->time->backward_line);
    }
    if (!c->time->has_seconds) {
        note("%s: %.80s was read as hours and minutes; if it is minutes and seconds, its values "
             "are 60 times too large",
             file_name(t), c->name);
    }
}

static void note_lines(const table *t, const char *what, const line_tally *lines)
{
    if (lines->count > 0) {
        note("%s: %s: %zu, at %s", file_name(t), what, lines->count, listed_lines(lines, 10));
    }
}

void review_reading(const table *t, column_list chosen)
{
    if (t->rows == 0) {
        refuse_empty(t);
    }
    if (t->layout.titles > 0) {
        note("%s: the data start at line %zu; lines above that were taken for titles: %zu",
             file_name(t), t->first_line, t->layout.titles);
    }
    if (t->comments > 0) {
        note("%s: comment lines among the data were passed over: %zu", file_name(t), t->comments);
    }
    note_lines(t, "bad rows were passed over", &t->skipped);
    note_lines(t, "rows with other labels or units were read too (--after keeps one kind)",
               &t->unlike);
    for (size_t k = 0; k < chosen.count; k++) {
        const column *const c = &t->columns.at[chosen.at[k]];
        (c->time ? review_time : review_column)(t, c);
    }
}
