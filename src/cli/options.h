/* The command line. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "read/number.h"

typedef enum { LS, TLS, CURVE, PLANE, MB02QD, MB02MD } command;

typedef enum {
    RHS,
    USE,
    RANGE,
    MODEL,
    START,
    ZERO,
    OUTLIER_SCALE,
    INTERCEPT,
    POLY,
    ROBUST,
    SKIP,
    HEADER,
    SEPARATOR,
    COMMA,
    DATES,
    HEX,
    AFTER,
    SKIP_BAD_ROWS,
    LOWER,
    UPPER,
    RIDGE,
    NOISE,
    RELATIVE_THRESHOLD,
    ABSOLUTE_THRESHOLD,
    PIN,
    FREE_ELEMENTS,
    SCALE_COLUMNS,
    REFINE,
    RANK,
    TOLERANCE,
    NOISE_LEVEL,
    EXACT,
    COLUMN_NOISE,
    STREAM,
    WEIGHTS,
    FORGET,
    F32,
    JSON,
    COMPARE,
    RESIDUALS,
    PLOT,
    EMIT_C,
    EMIT_VECTOR,
    FLAG_COUNT
} flag;

enum { MOST_RANGES = 32 };

typedef struct {
    command command;
    const char *path;
    const char *given[FLAG_COUNT];   /* each flag's value as typed; null if it is absent */
    const char *ranges[MOST_RANGES]; /* the one flag that may be repeated */
    size_t range_count;
} options;

/* Answers --help and --version itself. */
options parse_options(int argc, char **argv);

const char *command_name(command c);
const char *flag_name(flag f);

/* Whether the flag is absent, and would be accepted: advice names no other. */
bool may_add(const options *o, flag f);

/* A number within the flag's value. */
double number_in_flag(const options *o, flag f, span s);

/* The flag's value, which must lie in [0, most]. */
double flag_number(const options *o, flag f, double most, double otherwise);
size_t flag_count(const options *o, flag f, size_t most);

/* Fills `values` from a list with commas, and returns how many there were. */
size_t flag_numbers(const options *o, flag f, double *values, size_t most);

static inline bool uses_float(const options *o)
{
    return o->given[F32] || o->given[COMPARE];
}

#endif
