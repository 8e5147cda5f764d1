/* Numbers as they are written in files. */
#ifndef NUMBER_H
#define NUMBER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *at;
    size_t len;
} span;

typedef enum {
    IS_NUMBER,
    IS_EMPTY,
    IS_TEXT,
    IS_NOT_FINITE,
    IS_BEYOND_DOUBLE,
    IS_BEYOND_FLOAT
} number_kind;

/* Decimal or hexadecimal, with an exponent in E or D. With `comma`, that may be the decimal mark.
 */
number_kind parse_number(span s, bool comma, double *value);

/* What was parsed, judged for float if it is `for_float`. */
number_kind in_precision(number_kind kind, const double *value, bool for_float);

/* Whether float would make it infinite, or zero when it is not. */
bool is_beyond_float(double value);

/* Completes "the cell ...". */
const char *number_fault(number_kind kind);

#endif
