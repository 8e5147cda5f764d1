/* The report for people. */
#include "output.h"
#include "../read/cell.h"

#include <math.h>
#include <stdlib.h>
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
    const bool has_errors = a->errors_status == ORTHOFIT_OK;
    const int digits = a->in_float ? 8 : 15;
    int width = 4;
    for (size_t j = 0; j < p->unknowns; j++) {
        const int own = shown_width(p->unknown_names[j]);
        width = own > width ? own : width;
    }
    if (a->plane_centre) {
        printf("\n  %-*s %23s %23s\n", width, "Axis", "Normal", "Centre");
    } else {
        fputs(p->choice.sides > 0 ? "\nFit of " : "\nFit of the model to ", stdout);
        put_text(stdout, p->names[p->n + side], AS_PLAIN);
        printf("\n  %-*s %23s%s\n", width, "Term", "Coefficient",
               has_errors ? "   Standard error" : "");
    }
    for (size_t j = 0, k = side * p->unknowns; j < p->unknowns; j++, k++) {
        fputs("  ", stdout);
        put_text(stdout, p->unknown_names[j], AS_PLAIN);
        printf("%*s %23.*g", width - shown_width(p->unknown_names[j]), "", digits, a->x[k] + 0.0);
        if (a->active && a->active[k]) {
            printf("   at its %s bound", a->active[k] < 0 ? "lower" : "upper");
        } else if (has_errors) {
            printf(" %16.7g", a->standard_errors[k]);
        } else if (a->plane_centre) {
            printf(" %23.*g", digits, a->plane_centre[j] + 0.0);
        }
        putchar('\n');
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
               is_about_mean(p) ? "" : ", about zero");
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

static void print_paragraph(const char *heading, const char *words)
{
    for (int used = printf("\n%s", heading); *words; words += strspn(words, " ")) {
        char *const word = copy_of((span){words, strcspn(words, " ")});
        const int len = (int)strlen(word);
        if (used + len >= LINE_WIDTH) {
            used = printf("\n ");
        }
        used += printf(" ") + len;
        put_text(stdout, word, AS_PLAIN);
        free(word);
        words += len;
    }
    putchar('\n');
}

static void print_comparison(const problem *p, const comparison *c)
{
    const size_t coarse = column_beyond_float(p);
    if (coarse < p->n && !p->options->given[F32]) { /* or else it is among the warnings */
        putchar('\n');
        put_text(stdout, coarse_column_warning(p), AS_PLAIN);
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
    put_text(stdout, p->unknown_names[c->worst % p->unknowns], AS_PLAIN);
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

const char *time_origin(const table *t, const problem *p, size_t k)
{
    static char words[240];
    const column *const c = &t->columns.at[p->choice.all.at[k]];
    if (!c->time) {
        return NULL;
    }
    snprintf(words, sizeof words, "%.80s is in seconds from %s, at line %zu", c->name,
             c->time->first_text, c->time->first_line);
    return words;
}

const char *left_out_lines(const problem *p)
{
    line_tally lines = {0};
    for (size_t i = 0; i < p->left_out; i++) {
        tally(&lines, p->lines[p->m + i]);
    }
    return listed_lines(&lines, MOST_LISTED_LINES);
}

static void print_heading(const table *t, const problem *p, const answer *a)
{
    static const char *const titles[] = {[LS] = "Least squares",
                                         [TLS] = "Total least squares",
                                         [CURVE] = "Nonlinear least squares",
                                         [PLANE] = "Nearest plane"};
    printf("%s in %s%s: %zu rows, lines %zu to %zu of ",
           a->plane_centre && p->n == 2 ? "Nearest line" : titles[p->options->command],
           a->in_float ? "float" : "double", p->streamed ? ", streamed" : "", p->rows,
           t->first_line, t->last_line);
    put_text(stdout, file_name(t), AS_PLAIN);
    putchar('\n');
    if (t->range_count > 0) {
        printf("Rows outside --range: %zu\n", t->out_of_range);
    }
    for (size_t k = 0; k < p->choice.all.count; k++) {
        if (time_origin(t, p, k)) {
            put_text(stdout, time_origin(t, p, k), AS_PLAIN);
            putchar('\n');
        }
    }
}

void print_report(const table *t, const problem *p, const answer *a, const comparison *c)
{
    print_heading(t, p, a);
    for (size_t side = 0; side < p->l; side++) {
        print_coefficients(p, a, side);
        print_residuals(p, a, side);
    }
    if (is_linear(p)) {
        print_rank(p, a);
        print_details(p, a);
    } else if (!a->plane_centre) {
        printf("\nSteps       %zu\n", a->steps);
    } else if (p->rows > p->n) {
        printf("\nTilt        has a standard error of %.4g radians\n", a->tilt_error);
    }
    if (p->options->given[ROBUST]) {
        char heading[64];
        snprintf(heading, sizeof heading, "Left out    %zu of %zu rows%s", p->left_out, t->rows,
                 p->left_out > 0 ? ", at" : "");
        print_paragraph(heading, p->left_out > 0 ? left_out_lines(p) : "");
    }
    if (c) {
        print_comparison(p, c);
    }
    const char *warnings[MOST_WARNINGS];
    list_warnings(p, a, warnings);
    for (size_t i = 0; warnings[i]; i++) {
        print_paragraph("Warning:", warnings[i]);
    }
}
