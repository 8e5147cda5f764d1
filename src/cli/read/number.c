#include "number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Room for every digit of any double. */
enum { LONGEST_NUMBER = 1100 };

number_kind parse_number(span s, bool comma, double *value)
{
    char copy[LONGEST_NUMBER + 1];
    if (s.len == 0 || s.len > LONGEST_NUMBER || isspace((unsigned char)*s.at)) {
        return s.len == 0 ? IS_EMPTY : IS_TEXT;
    }
    bool hexadecimal = false;
    size_t len = 0;
    for (size_t i = 0; i < s.len; i++) {
        const char c = s.at[i];
        if (c == ' ' && len == 1 && strchr("+-", *copy)) {
            continue;
        }
        hexadecimal = hexadecimal || c == 'x' || c == 'X';
        copy[len++] = (char)(c == ',' && comma                        ? '.'
                             : (c == 'd' || c == 'D') && !hexadecimal ? 'e'
                                                                      : c);
    }
    copy[len] = '\0';
    char *end;
    errno = 0;
    *value = strtod(copy, &end);
    if (end != copy + len) {
        return IS_TEXT;
    }
    if (errno == ERANGE && (*value == 0 || isinf(*value))) {
        return IS_BEYOND_DOUBLE;
    }
    return isfinite(*value) ? IS_NUMBER : IS_NOT_FINITE;
}

bool is_beyond_float(double value)
{
    return fabs(value) >= 0x1.ffffffp127 || (value != 0 && fabs(value) <= 0x1p-150);
}

number_kind in_precision(number_kind kind, const double *value, bool for_float)
{
    return kind == IS_NUMBER && for_float && is_beyond_float(*value) ? IS_BEYOND_FLOAT : kind;
}

const char *number_fault(number_kind kind)
{
    static const char *const faults[] = {"is a number",
                                         "is empty",
                                         "is not a number",
                                         "is not finite (NaN or infinity)",
                                         "is beyond the range of double",
                                         "is beyond the range of float"};
    return faults[kind];
}
