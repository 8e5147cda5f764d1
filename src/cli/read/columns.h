/* The columns of a table: their names, what they hold, and finding them from an option. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include "../support.h"
#include "layout.h"
#include "timeline.h"

/* Only data are used when no option chooses the columns. */
typedef enum {
    HOLDS_DATA,
    HOLDS_ROW_NAMES,
    HOLDS_A_WORD,  /* the label of the next column, or the unit of the last */
    HOLDS_A_STAMP, /* a time beside the data, which is used if no other input is left */
    HOLDS_PART_OF_A_TIME,
    HOLDS_A_STRANGE_NUMBER, /* text with a digit, among labelled numbers */
    HOLDS_THE_ROW,          /* its number, which has no cell */
    HOLDS_NOTHING_USEFUL
} column_role;

/* What the cells so far suggest about how a column is written. */
typedef struct {
    size_t grouped, ungrouped; /* with a comma that could mark thousands, and that could not */
    size_t hundreds;           /* three digits alone */
    size_t hex, lettered, len; /* hexadecimal digits alone, all as long; those with a D or an E */
    size_t spaced, dashed;     /* with spaces between thousands; after a lone minus */
    double last, period;       /* a count that fell from near 2^16 or 2^32 to near 0 */
    size_t wrap_line, other_falls;
} column_evidence;

typedef struct column {
    char *name;
    char *label, *unit; /* around each number; a word is kept as the label */
    column_role role;
    bool is_hex;
    timeline *time;      /* or null */
    struct column *date; /* of a clock, or null */
    bool precedes_half;  /* of the day: AM or PM */
    column_evidence seen;
} column;

typedef struct {
    const char *file_name;
    column *at;
    size_t count;
    size_t
        numbered; /* all but a terminal's stamps and `row`, which come last and go by name alone */
} column_set;

typedef struct {
    size_t *at;
    size_t count;
} column_list;

/* list.count if j is not there. */
size_t place_in(column_list list, size_t j);

static inline bool holds(column_list list, size_t j)
{
    return place_in(list, j) < list.count;
}

/* `r` is scratch. */
column_set describe_columns(const char *file_name, const layout *l, record *r);
bool has_column(const column_set *columns, const char *name);
void add_unnumbered_column(column_set *columns, const char *name, column_role role);
void free_columns(column_set *columns);

/* The first of their names, for a message. */
const char *listed_columns(const column_set *columns);

bool is_named(const char *name, span s, bool any_case);

/* By its name, or its number from 1. */
bool find_column(const column_set *columns, const char *flag, span s, size_t *j);
NEVER_RETURNS void refuse_column(const column_set *columns, const char *flag, span s);

/* Names, numbers from 1 and ranges of numbers, with commas between. `flag` is for messages. */
column_list find_columns(const column_set *columns, const char *flag, const char *list);

#endif
