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

static void put_row(FILE *out, const problem *p, const answer *a, size_t i)
{
    const double *const row = row_of(p, i);
    fprintf(out, "\n%zu", p->lines[i]);
    for (size_t j = p->has_constant; j < p->n; j++) {
        fprintf(out, ",%.15g", row[j]);
    }
    for (size_t side = 0; side < p->l; side++) {
        if (p->choice.sides > 0) {
            fprintf(out, ",%.15g,%.17g", row[p->n + side], fitted_value(p, a, row, side));
        }
        fprintf(out, ",%.17g", residual_of(p, a, i, side));
    }
    if (p->options->given[ROBUST]) {
        fprintf(out, ",%d", i < p->m);
    }
}

void write_residuals(FILE *out, const table *t, const problem *p, const answer *a)
{
    const size_t end = p->m + p->left_out;
    (void)t;
    fputs("line", out);
    for (size_t j = p->has_constant; j < p->n + p->l; j++) {
        put_heading(out, j == p->n && p->start && p->choice.sides == 0 ? "residual" : p->names[j],
                    "");
        if (j >= p->n && p->choice.sides > 0) {
            put_heading(out, p->names[j], " fitted");
            put_heading(out, p->names[j], " residual");
        }
    }
    fputs(p->options->given[ROBUST] ? ",kept" : "", out);
    for (size_t kept = 0, other = p->m;
         kept < p->m || other < end;) { /* in the order of the file */
        const bool is_kept = other == end || (kept < p->m && p->lines[kept] < p->lines[other]);
        put_row(out, p, a, is_kept ? kept++ : other++);
    }
    fputc('\n', out);
}
