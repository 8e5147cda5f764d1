/* The columns of a table: their names, what they hold, and finding them from an option. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include "layout.h"

/* Only data are used when no option chooses the columns. */
typedef enum {
    HOLDS_DATA,
    HOLDS_ROW_NAMES,
    HOLDS_A_WORD, /* the label of the next column, or the unit of the last */
    HOLDS_NOTHING_USEFUL
} column_role;

/* What the cells so far suggest about how a column is written. */
typedef struct {
    size_t grouped, ungrouped; /* with a comma that could mark thousands, and that could not */
    size_t hundreds;           /* three digits alone */
    size_t hex, lettered, len; /* hexadecimal digits alone, all as long; those with a D or an E */
} column_evidence;

typedef struct {
    char *name;
    char *label, *unit; /* around each number; a word is kept as the label */
    column_role role;
    bool is_hex;
    column_evidence seen;
} column;

typedef struct {
    const char *file_name;
    column *at;
    size_t count;
} column_set;

typedef struct {
    size_t *at;
    size_t count;
} column_list;

/* `r` is scratch. */
column_set describe_columns(const char *file_name, const layout *l, record *r);
void free_columns(column_set *columns);

/* Names, numbers from 1 and ranges of numbers, with commas between. `flag` is for messages. */
column_list find_columns(const column_set *columns, const char *flag, const char *list);

#endif
