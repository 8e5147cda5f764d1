/* The report for people. */
#include "output.h"
#include "../support.h"

#include <math.h>
#include <string.h>

enum { LINE_WIDTH = 96, MOST_NAME_WIDTH = 40 };

static int shown_width(const char *name)
{
    int width = 0;
    for (; *name && width < MOST_NAME_WIDTH; name++) {
        width += (*name & 0xc0) != 0x80;
    }
    return width;
}

static void print_coefficients(const problem *p, const answer *a, size_t side)
{
    const bool has_errors = !p->total && a->errors_status == ORTHOFIT_OK;
    int width = 4;
    for (size_t j = 0; j < p->n; j++) {
        width = shown_width(p->names[j]) > width ? shown_width(p->names[j]) : width;
    }
    fputs("\nFit of ", stdout);
    put_text(stdout, p->names[p->n + side], AS_PLAIN);
    printf("\n  %-*s %23s%s\n", width, "Term", "Coefficient",
           has_errors ? "   Standard error" : "");
    for (size_t j = 0; j < p->n; j++) {
        fputs("  ", stdout);
        put_text(stdout, p->names[j], AS_PLAIN);
        printf("%*s %23.*g", width - shown_width(p->names[j]), "", a->in_float ? 8 : 15,
               a->x[side * p->n + j] + 0.0);
        if (a->active && a->active[side * p->n + j]) {
            printf("   at its %s bound", a->active[side * p->n + j] < 0 ? "lower" : "upper");
        }
        printf(has_errors ? " %16.7g\n" : "\n", a->standard_errors[side * p->n + j]);
    }
}

static void print_residuals(const problem *p, const answer *a, size_t side)
{
    double residual;
    const size_t worst = worst_row(p, a, side, &residual);
    if (!p->total) {
        printf("  Residual norm %.7g", a->residual_norms[side]);
        printf(p->weights || p->forget < 1 ? ", weighted\n" : ", RMS %.4g\n",
               a->residual_norms[side] / sqrt((double)p->rows));
    }
    if (!p->total && isfinite(r_squared(p, a, side))) {
        printf("  R squared %.7g%s\n", r_squared(p, a, side),
               p->has_constant ? "" : ", about zero");
    }
    if (worst < p->m) {
        printf("  Largest residual %.4g, at line %zu\n", residual, p->lines[worst]);
    } else if (p->m < p->rows) {
        puts("  Largest residual unknown: a long stream keeps its rows only for --residuals or "
             "--plot");
    }
}

static const char *threshold_source(const problem *p, const answer *a)
{
    if (p->total) {
        return p->noise_level > 0 ? "--noise-level"
               : p->tolerance > 0 ? "--tolerance"
                                  : "the rounding level";
    }
    if (p->absolute_threshold >= a->threshold * (1 - 1e-6) && p->absolute_threshold > 0) {
        return "--absolute-threshold";
    }
    return p->relative_threshold > 0 ? "--relative-threshold" : "the rounding level";
}

static void print_rank(const problem *p, const answer *a)
{
    printf("\nRank        %zu of %zu%s\n", a->rank, p->n,
           a->warnings     ? ", lowered as the warning says"
           : p->rank_given ? ", as given"
                           : "");
    if (!a->has_estimates) {
        printf("Condition   %.3g, with the columns scaled\n", a->scaled_condition);
        return;
    }
    printf("Threshold   %.3g, from %s\n", a->threshold, threshold_source(p, a));
    if (a->smallest > 0) {
        printf("Kept        singular values from %.4g down to %.4g%s\n", a->largest, a->smallest,
               p->total           ? ""
               : p->scale_columns ? " (estimated, columns scaled)"
                                  : " (estimated)");
        printf("Condition   %.3g\n", a->largest / a->smallest);
    }
    if (p->total || (a->rank < p->n && a->rank < p->rows)) {
        printf("Dropped     singular values from %.4g down\n", a->next);
    }
}

static void print_details(const problem *p, const answer *a)
{
    if (p->total) {
        printf("Residual    %.7g, the norm of the correction to [A B]\n", a->correction_norm);
    } else if (a->rank < p->n) {
        fputs("Dependent   ", stdout);
        for (size_t k = a->rank; k < p->n; k++) {
            put_text(stdout, p->names[a->pivots[k]], AS_PLAIN);
            fputs(k + 1 < p->n ? ", " : "\n", stdout);
        }
    }
    if (p->refine && !a->is_regression) {
        printf("Refinement  %s after %u steps\n", a->refinement.converged ? "converged" : "stopped",
               a->refinement.steps);
    }
}

static void print_comparison(const problem *p, const comparison *c)
{
    const size_t coarse = column_beyond_float(p);
    if (coarse < p->n) {
        fputs("\nFloat cannot hold the values of ", stdout);
        put_text(stdout, p->names[coarse], AS_PLAIN);
        printf(": it rounds them by up to %.3g, in a range of %.3g.\nSubtract an offset from them "
               "first.",
               p->summaries[coarse].float_error,
               p->summaries[coarse].most - p->summaries[coarse].least);
    }
    if (c->is_doubtful) {
        puts("\nFloat is not judged: the answer in double may be wrong too, as the warning says.");
        return;
    }
    if (c->float_status != ORTHOFIT_OK) {
        printf("\nFloat keeps 0 digits: %s.\n", orthofit_status_text(c->float_status));
        return;
    }
    printf("\nFloat keeps %.1f digits in its worst coefficient, that of ", c->digits);
    put_text(stdout, p->names[c->worst % p->n], AS_PLAIN);
    puts(".");
    if (c->float_rank != c->double_rank) {
        printf("It finds rank %zu where double finds %zu.\n", c->float_rank, c->double_rank);
    } else if (c->share >= 0 && c->share < 1) {
        printf("Its errors are at most %.2g of a standard error.\n", c->share);
    }
    if (c->digits < 3 && coarse == p->n && accuracy_options(p)) {
        printf("%s may keep more.\n", accuracy_options(p));
    }
}

static void print_warning(const char *words)
{
    for (int used = printf("\nWarning:"); *words; words += strspn(words, " ")) {
        const int len = (int)strcspn(words, " ");
        if (used + len >= LINE_WIDTH) {
            used = printf("\n ");
        }
        used += printf(" %.*s", len, words);
        words += len;
    }
    putchar('\n');
}

void print_report(const table *t, const problem *p, const answer *a, const comparison *c)
{
    printf("%s in %s%s: %zu rows, lines %zu to %zu of ",
           p->total ? "Total least squares" : "Least squares", a->in_float ? "float" : "double",
           p->streamed ? ", streamed" : "", p->rows, t->first_line, t->last_line);
    put_text(stdout, file_name(t), AS_PLAIN);
    putchar('\n');
    for (size_t side = 0; side < p->l; side++) {
        print_coefficients(p, a, side);
        print_residuals(p, a, side);
    }
    print_rank(p, a);
    print_details(p, a);
    if (c) {
        print_comparison(p, c);
    }
    const char *warnings[MOST_WARNINGS];
    list_warnings(p, a, warnings);
    for (size_t i = 0; warnings[i]; i++) {
        print_warning(warnings[i]);
    }
}
