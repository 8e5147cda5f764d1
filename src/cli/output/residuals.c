/* The fitted values A x and the residuals b - A x, as CSV. */
#include "output.h"
#include "../support.h"

#include <stdlib.h>
#include <string.h>

static void put_heading(FILE *out, const char *name, const char *suffix)
{
    const size_t size = strlen(name) + strlen(suffix) + 1;
    char *const heading = allocate(size, 1);
    snprintf(heading, size, "%s%s", name, suffix);
    fputc(',', out);
    put_text(out, heading, AS_CSV);
    free(heading);
}

static void put_row(FILE *out, const problem *p, const double *row, const answer *a)
{
    for (size_t j = p->has_constant; j < p->n; j++) {
        fprintf(out, ",%.15g", row[j]);
    }
    for (size_t side = 0; side < p->l; side++) {
        const double fitted = fitted_value(p, a, row, side);
        fprintf(out, ",%.15g,%.17g,%.17g", row[p->n + side], fitted, row[p->n + side] - fitted);
    }
}

void write_residuals(FILE *out, const table *t, const problem *p, const answer *a)
{
    (void)t;
    fputs("line", out);
    for (size_t j = p->has_constant; j < p->n + p->l; j++) {
        put_heading(out, p->names[j], "");
        if (j >= p->n) {
            put_heading(out, p->names[j], " fitted");
            put_heading(out, p->names[j], " residual");
        }
    }
    for (size_t i = 0; i < p->m; i++) {
        fprintf(out, "\n%zu", p->lines[i]);
        put_row(out, p, p->c + i * (p->n + p->l), a);
    }
    fputc('\n', out);
}
