#include "shape.h"
#include "cell.h"
#include "moment.h"

#include <ctype.h>
#include <string.h>

/* How many records are sampled, and how many of the last of them vote on the shape of a row. */
enum { SAMPLE = 2000, VOTERS = 9 };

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
    return strchr("0123456789+-.,($~<>", *s.at) && digits > 0 &&
           (digits > 2 * letters || letters <= 3);
}

static number_kind kind_of(span cell, dialect d)
{
    double value;
    const span s = d.decorated ? split_cell(cell).number : cell;
    const bool has_digit = d.hex && strcspn(s.at, "0123456789") < s.len;
    if ((has_digit && is_bare_hex(s)) || (d.thousands && has_thousands_commas(s)) ||
        (allows_spaced_groups(d) && has_thousands_spaces(s))) {
        return IS_NUMBER;
    }
    return parse_number(s, true, &value);
}

shape shape_of(const record *r, dialect d)
{
    shape s = {r->count, r->width, 0, 0, 0, 0, r->start};
    for (size_t j = 0; j < r->width; j++) {
        const number_kind kind = kind_of(r->cells[j], d);
        if (kind == IS_TEXT) {
            const bool is_mark = is_missing_mark(r->cells[j]);
            s.times += parse_moment(r->cells[j], &(moment){0});
            s.marks += is_mark;
            s.damaged += is_mark || resembles_number(r->cells[j]);
        } else if (kind != IS_EMPTY) { /* "1,<tab>2" is separated by its comma */
            s.numbers += d.separator == ',' || r->cells[j].at[r->cells[j].len - 1] != ',';
        }
    }
    return s;
}

bool next_unmarked(cursor *c, char separator, record *r)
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
    size_t wide;  /* records with two cells or more, whatever they hold */
} evidence;

static evidence try_separator(cursor c, dialect d, record *r)
{
    evidence e = {0, 0, 0};
    for (size_t seen = 0; seen < SAMPLE && next_unmarked(&c, d.separator, r); seen++) {
        const shape s = shape_of(r, d);
        const bool splits = s.count > 1 && s.numbers > 0 && (s.width > 1 || d.separator != '\t');
        e.wide += s.count > 1;
        e.split += splits;
        e.clean += splits && s.numbers == s.width;
    }
    return e;
}

/* The first that splits most of the rows, since the later ones also turn up inside cells. But if
 * commas leave cells such as "5 2" and spaces leave only numbers, the commas are decimal. */
static char find_separator(cursor start, dialect d, record *r)
{
    static const char choices[] = ";\t, ";
    evidence e[4];
    size_t most = 0;
    for (size_t i = 0; i < 4; i++) {
        d.separator = choices[i];
        e[i] = try_separator(start, d, r);
        most = e[i].split > most ? e[i].split : most;
    }
    size_t best = 0;
    while (best < 3 && (2 * e[best].split <= most ||
                        (e[best].clean == 0 && best < 2 && e[2].clean > e[best].split / 2))) {
        best++;
    }
    const bool commas_are_decimal = best == 2 && 2 * e[3].clean > most && e[3].clean > e[2].clean;
    if (most == 0) {
        return e[1].wide > e[2].wide ? '\t' : ',';
    }
    return choices[best + commas_are_decimal];
}

/* The last rows of the sample are the farthest from any title. Ties go to the fuller row. *rows
 * counts those with a number. */
static shape usual_shape(cursor c, dialect d, record *r, size_t *rows)
{
    shape last[VOTERS] = {{0}};
    for (size_t seen = 0; seen < SAMPLE && next_unmarked(&c, d.separator, r); seen++) {
        const shape s = shape_of(r, d);
        if (s.numbers > 0) {
            last[(*rows)++ % VOTERS] = s;
        }
    }
    size_t best = 0;
    size_t most = 0;
    for (size_t i = 0; i < VOTERS && last[i].numbers > 0; i++) {
        size_t votes = 0;
        for (size_t k = 0; k < VOTERS; k++) {
            votes += last[k].width == last[i].width && last[k].numbers == last[i].numbers &&
                     last[k].times == last[i].times;
        }
        if (votes > most || (votes == most && last[i].numbers > last[best].numbers)) {
            most = votes;
            best = i;
        }
    }
    return last[best];
}

static shape try_dialect(dialect *d, cursor start, record *r, size_t *rows)
{
    if (!d->separator) {
        d->separator = find_separator(start, *d, r);
    }
    return usual_shape(start, *d, r, rows);
}

/* Labels and units shape the layout only where plain numbers cannot, so that a title such as
 * "rate=100" or a name such as "5V" is not taken for data. */
shape find_dialect(dialect *d, cursor start, record *r)
{
    dialect other = *d;
    size_t rows = 0;
    size_t other_rows = 0;
    other.decorated = true;
    const shape plain = try_dialect(d, start, r, &rows);
    const shape decorated = try_dialect(&other, start, r, &other_rows);
    if (other_rows > 2 * rows ||
        (other.separator != d->separator && decorated.numbers > plain.numbers)) {
        *d = other;
        return decorated;
    }
    return plain;
}
