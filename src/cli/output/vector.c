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
                       trial->warnings == expected->warnings &&
                       trial->is_regression == expected->is_regression;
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

static void put_fit_options(FILE *out, const problem *p, bool has_intercept)
{
    put_option(out, "intercept", has_intercept, 1);
    for (size_t j = 0; p->ridge > 0 && j < p->n; j++) {
        fputs(j == 0 ? "prior-weights " : "", out);
        put_number(out, j == 0 && p->has_constant ? 0 : p->ridge);
        fputc(j + 1 < p->n ? ' ' : '\n', out);
    }
    put_option(out, "noise", p->noise > 0, p->noise);
    put_field(out, "lower", p->lower, p->n);
    put_field(out, "upper", p->upper, p->n);
}

static void put_rank_options(FILE *out, const problem *p)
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
}

static bool is_format_2(const problem *p, const answer *a)
{
    return a->is_regression || p->lower;
}

static const char *solver_name(const problem *p, const answer *a)
{
    if (is_format_2(p, a)) {
        return p->lower ? "bounded" : p->streamed ? "stream-fit" : "fit";
    }
    if (p->total) {
        return p->streamed ? "stream-tls" : p->column_noise ? "mixed-tls" : "tls";
    }
    return p->streamed ? "stream-ls" : p->scale_columns || p->refine ? "factors" : "ls";
}

/* The case takes the name of the file, in characters that are safe anywhere. */
static void put_heading(FILE *out, const table *t, const problem *p, const answer *a)
{
    fprintf(out, "orthofit-vectors %d\n", is_format_2(p, a) ? 2 : 1);
    fputs("# The answer was computed by orthofit " ORTHOFIT_VERSION
          " itself, in double. It checks a\n"
          "# target against the desktop, and is not an independent reference.\n",
          out);
    for (size_t j = 0; j < p->n + p->l; j++) {
        fputs(j < p->n ? "# a: " : "# b: ", out);
        put_text(out, p->names[j], AS_JSON);
        fputc('\n', out);
    }
    const char *const slash = strrchr(file_name(t), '/');
    const char *const name = slash ? slash + 1 : file_name(t);
    fputs("\ncase ", out);
    for (size_t i = 0; name[i] && i < 100; i++) {
        fputc(isalnum((unsigned char)name[i]) || strchr("._", name[i]) ? name[i] : '-', out);
    }
    fprintf(out, "\nsolver %s\n", solver_name(p, a));
}

static bool any_beyond_float(const double *values, size_t count)
{
    for (size_t i = 0; values && i < count; i++) {
        if (isfinite(values[i]) && fabs(values[i]) > (double)FLT_MAX) {
            return true;
        }
    }
    return false;
}

static bool fits_float(const problem *p)
{
    const double settings[] = {p->absolute_threshold, p->tolerance, p->noise_level, p->ridge,
                               p->noise};
    return !any_beyond_float(p->c, p->m * (p->n + p->l)) && !any_beyond_float(settings, 5) &&
           !any_beyond_float(p->weights, p->m) && !any_beyond_float(p->column_noise, p->n + p->l) &&
           !any_beyond_float(p->free_elements, p->n * p->l) && !any_beyond_float(p->lower, p->n) &&
           !any_beyond_float(p->upper, p->n);
}

/* A small board has 64 kB to spare at best, and the self-test holds every row in flash. */
static void note_size(const problem *p, bool with_float)
{
    const double bytes = (double)p->m * (double)(p->n + p->l) * (with_float ? 4 : 8);
    if (bytes > 65536) {
        note("the vector takes about %.0f kB of flash, which is too large for many boards; emit "
             "one from fewer rows",
             bytes / 1000);
    }
}

static void write_case(FILE *out, const table *t, const problem *p, const answer *in_double)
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
            file_name(t));
    }
    if (!with_float) {
        const char *const advice = accuracy_options(p);
        note("the vector is for double only: in float it would not check even one digit%s%s",
             advice ? "; try " : "", advice ? advice : "");
    }
    note_size(p, with_float);
    const bool has_intercept =
        in_double->is_regression && p->has_constant && !p->streamed && !p->lower;
    put_heading(out, t, p, in_double);
    fprintf(out, "precision %s\nsize %zu %zu %zu\na", with_float ? "f32 f64" : "f64", p->m,
            p->n - has_intercept, p->l);
    put_rows(out, p->c + has_intercept, p->m, p->n - has_intercept, p->n + p->l);
    fputc('b', out);
    put_rows(out, p->c + p->n, p->m, p->l, p->n + p->l);
    if (is_format_2(p, in_double)) {
        put_fit_options(out, p, has_intercept);
    } else {
        put_rank_options(out, p);
        put_option(out, "expect rank", true, (double)in_double->rank);
    }
    put_field(out, "weights", p->weights, p->m);
    put_option(out, "forget", p->forget < 1, p->forget);
    put_option(out, "expect warnings", p->total, in_double->warnings);
    fprintf(out, "expect x within %.0f of %.3g", ceil(fmax(for_double, with_float ? for_float : 0)),
            scale);
    put_rows(out, in_double->x, p->l, p->n, p->n);
    fputs("end\n", out);
}

/* A centred polynomial is written as the regression that was solved. */
void write_vector(FILE *out, const table *t, const problem *p, const answer *in_double)
{
    if (p->lower && p->l > 1) {
        fail(BAD_USAGE, "a vector with bounds holds one column of B");
    }
    if (!in_double->centred_x) {
        write_case(out, t, p, in_double);
        return;
    }
    problem centred = *p;
    answer a = *in_double;
    centred.c = centred_rows(p, false, &a.centre);
    centred.is_centred = false;
    a.x = a.centred_x;
    write_case(out, t, &centred, &a);
    fprintf(out, "# The powers are those of the input less %.17g.\n", a.centre);
    free(centred.c);
}
