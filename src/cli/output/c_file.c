#include "c_file.h"

#include <stdlib.h>

void put_constant(const c_file *f, double value)
{
    char written[40];
    value = held_as(f->in_float, value);
    if (isinf(value)) {
        fputs("INFINITY", f->out);
        return;
    }
    for (int digits = 6; digits <= 17; digits++) {
        snprintf(written, sizeof written, "%.*g", digits, value);
        if (f->in_float ? strtof(written, NULL) == (float)value : strtod(written, NULL) == value) {
            break;
        }
    }
    fprintf(f->out, "%s%s%s", written, strpbrk(written, ".e") ? "" : ".0", f->in_float ? "F" : "");
}
