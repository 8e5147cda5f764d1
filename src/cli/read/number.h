/* Numbers as they are written in files. */
#ifndef NUMBER_H
#define NUMBER_H

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *at;
    size_t len;
} span;

static inline span span_of(const char *text)
{
    return (span){text, strlen(text)};
}

typedef enum {
    IS_NUMBER,
    IS_EMPTY,
    IS_TEXT,
    IS_NOT_FINITE,
    IS_BEYOND_DOUBLE,
    IS_BEYOND_FLOAT
} number_kind;

/* Decimal or hexadecimal, with an exponent in E or D, and perhaps blanks after its sign. With
 * `comma`, that may be the decimal mark.
 */
number_kind parse_number(span s, bool comma, double *value);

/* What was parsed, judged for float if it is `for_float`. */
number_kind in_precision(number_kind kind, const double *value, bool for_float);

static inline double held_as(bool in_float, double value)
{
    return in_float ? (double)(float)value : value;
}

/* Whether float would make it infinite, or zero when it is not. */
bool is_beyond_float(double value);

/* Completes "the cell ...". */
const char *number_fault(number_kind kind);

#endif
