/* A problem and its double-precision answer as a golden vector; docs/vectors.md has the format.
 *
 * The tolerance is measured. The problem is solved again with its data moved by about a rounding
 * error, which also draws new rounding errors in the solver, and the widest miss is multiplied by a
 * margin for targets that sum in another order. */
#include "output.h"
#include "../support.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 8, MARGIN = 32 };

static double largest_of(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = fmax(largest, fabs(values[i]));
    }
    return largest;
}

static double miss_of(const problem *p, const answer *trial, const answer *expected)
{
    double miss = 0;
    for (size_t k = 0; k < p->n * p->l; k++) {
        miss = fmax(miss, fabs(trial->x[k] - expected->x[k]));
    }
    const bool alike = trial->status == ORTHOFIT_OK && trial->rank == expected->rank &&
                       trial->warnings == expected->warnings;
    return alike ? miss : (double)INFINITY;
}

/* In units of eps. The first trial has the data as they are. */
static double widest_miss(const problem *p, const answer *expected, bool in_float)
{
    const double eps = in_float ? (double)FLT_EPSILON : DBL_EPSILON;
    const size_t count = p->m * (p->n + p->l);
    problem moved = *p;
    moved.c = allocate(count, sizeof *moved.c);
    uint32_t random = 1;
    double widest = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        for (size_t k = 0; k < count; k++) {
            random = 1664525 * random + 1013904223;
            moved.c[k] = p->c[k] * (1 + (trial > 0) * eps * (random * 0x1p-31 - 1));
        }
        answer a = (in_float ? solve_problem_f32 : solve_problem_f64)(&moved);
        widest = fmax(widest, miss_of(p, &a, expected) / eps);
        free_answer(&a);
    }
    free(moved.c);
    return widest;
}

static void put_rows(FILE *out, const double *values, size_t rows, size_t cols, size_t step)
{
    for (size_t k = 0; k < rows * cols; k++) {
        fputs(k % cols == 0 && rows > 1 ? "\n    " : " ", out);
        put_number(out, values[k / cols * step + k % cols]);
    }
    fputc('\n', out);
}

static void put_field(FILE *out, const char *key, const double *values, size_t count)
{
    if (values) {
        fputs(key, out);
        put_rows(out, values, 1, count, 0);
    }
}

static void put_option(FILE *out, const char *key, bool is_set, double value)
{
    put_field(out, key, is_set ? &value : NULL, 1);
}

static void put_options(FILE *out, const problem *p)
{
    put_option(out, "relative-threshold", p->relative_threshold > 0, p->relative_threshold);
    put_option(out, "absolute-threshold", p->absolute_threshold > 0, p->absolute_threshold);
    for (size_t j = 0; p->pinned && j < p->n; j++) {
        fprintf(out, "%s%d%c", j == 0 ? "pinned " : "", p->pinned[j], j + 1 < p->n ? ' ' : '\n');
    }
    put_field(out, "free-elements", p->free_elements, p->n * p->l);
    put_option(out, "scale-columns", p->scale_columns, 1);
    put_option(out, "refine", p->refine, 1);
    put_option(out, "given-rank", p->rank_given, (double)p->rank);
    put_option(out, "tolerance", p->tolerance > 0, p->tolerance);
    put_option(out, "noise-level", p->noise_level > 0, p->noise_level);
    put_field(out, "column-noise", p->column_noise, p->n + p->l);
    put_field(out, "weights", p->weights, p->m);
    put_option(out, "forget", p->forget < 1, p->forget);
}

static const char *solver_name(const problem *p)
{
    if (p->total) {
        return p->streamed ? "stream-tls" : p->column_noise ? "mixed-tls" : "tls";
    }
    return p->streamed ? "stream-ls" : p->scale_columns || p->refine ? "factors" : "ls";
}

/* The case takes the name of the file, in characters that are safe anywhere. */
static void put_heading(FILE *out, const table *t, const problem *p)
{
    fputs("orthofit-vectors 1\n# The answer was computed by orthofit " ORTHOFIT_VERSION
          " itself, in double. It checks a\n"
          "# target against the desktop, and is not an independent reference.\n",
          out);
    for (size_t j = 0; j < p->n + p->l; j++) {
        fputs(j < p->n ? "# a: " : "# b: ", out);
        put_text(out, p->names[j], AS_JSON);
        fputc('\n', out);
    }
    const char *const slash = strrchr(t->source.name, '/');
    const char *const name = slash ? slash + 1 : t->source.name;
    fputs("\ncase ", out);
    for (size_t i = 0; name[i] && i < 100; i++) {
        fputc(isalnum((unsigned char)name[i]) || strchr("._", name[i]) ? name[i] : '-', out);
    }
    fprintf(out, "\nsolver %s\n", solver_name(p));
}

static bool any_beyond_float(const double *values, size_t count)
{
    return values && largest_of(values, count) > (double)FLT_MAX;
}

static bool fits_float(const problem *p)
{
    const double settings[] = {p->absolute_threshold, p->tolerance, p->noise_level};
    return !any_beyond_float(p->c, p->m * (p->n + p->l)) && !any_beyond_float(settings, 3) &&
           !any_beyond_float(p->weights, p->m) && !any_beyond_float(p->column_noise, p->n + p->l) &&
           !any_beyond_float(p->free_elements, p->n * p->l);
}

void write_vector(FILE *out, const table *t, const problem *p, const answer *in_double)
{
    const double scale = fmax(largest_of(in_double->x, p->n * p->l), DBL_MIN);
    const double for_double = MARGIN * (1 + widest_miss(p, in_double, false) / scale);
    const double for_float =
        fits_float(p) ? MARGIN * (1 + widest_miss(p, in_double, true) / scale) : (double)INFINITY;
    const bool with_float = fmax(for_float, for_double) * (double)FLT_EPSILON < 0.1;
    if (!(for_double * DBL_EPSILON < 0.1)) {
        fail(
            BAD_DATA,
            "%s: rounding errors change the answer even in double, so a vector would check nothing",
            t->source.name);
    }
    if (!with_float) {
        note("the vector is for double only: in float it would not check even one digit%s",
             p->total || p->streamed || p->refine ? "" : "; try --scale-columns --refine");
    }
    put_heading(out, t, p);
    fprintf(out, "precision %s\nsize %zu %zu %zu\na", with_float ? "f32 f64" : "f64", p->m, p->n,
            p->l);
    put_rows(out, p->c, p->m, p->n, p->n + p->l);
    fputc('b', out);
    put_rows(out, p->c + p->n, p->m, p->l, p->n + p->l);
    put_options(out, p);
    put_option(out, "expect rank", true, (double)in_double->rank);
    put_option(out, "expect warnings", p->total, in_double->warnings);
    fprintf(out, "expect x within %.0f of %.3g", ceil(fmax(for_double, with_float ? for_float : 0)),
            scale);
    put_rows(out, in_double->x, p->l, p->n, p->n);
    fputs("end\n", out);
}
