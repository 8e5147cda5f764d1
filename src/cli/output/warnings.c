/* What may be wrong, in words that say what to try. */
#include "output.h"

#include <float.h>
#include <math.h>

static const char *rank_warning(const problem *p, const answer *a)
{
    if (p->rows < p->n && a->rank == p->rows) {
        return "There are fewer rows than coefficients, so many solutions fit. Log more rows, or "
               "choose fewer columns with --use.";
    }
    if (may_add(p->options, SCALE_COLUMNS) && has_mixed_units(p)) {
        return "The rank is not full, so the coefficients are not determined one by one. The "
               "columns differ much in size, and their units may be to blame: try --scale-columns.";
    }
    return "The rank is not full: some columns are zero or nearly combinations of the others, so "
           "the coefficients are not determined one by one. Leave columns out with --use, log data "
           "that vary them apart, or subtract large offsets.";
}

static const char *condition_warning(const problem *p, const answer *a)
{
    static char words[200];
    if (p->total) {
        return a->rank > 0 && a->next > 0.7 * a->smallest
                   ? "The singular values on each side of the cut are close, so noise decides the "
                     "solution. Try ls, or a lower --rank."
                   : NULL;
    }
    const bool was_refined = p->refine && !a->is_regression;
    const char *const advice =
        a->centred_x || (a->is_regression && p->refine) ? NULL : accuracy_options(p);
    snprintf(words, sizeof words, "%s Try %s%sfewer columns, or subtract large offsets from them.",
             was_refined
                 ? "Refinement did not converge, or could not run at this rank and condition."
                 : "The condition number is large: rounding may have cost half the digits or more.",
             advice ? advice : "", advice ? ", " : "");
    return (was_refined ? !a->refinement.converged : is_ill_conditioned(a)) ? words : NULL;
}

/* Rounding the printed coefficients moves the sum by eps times its largest term. */
static const char *cancellation_warning(const problem *p, const answer *a)
{
    const double eps = a->in_float ? (double)FLT_EPSILON : DBL_EPSILON;
    for (size_t k = 0; a->centred_x && k < p->n * p->l; k++) {
        if (eps * fabs(a->x[k]) * peak_of(p, k % p->n) > 1e-4 * peak_of(p, p->n + k / p->n)) {
            return "These powers cancel, so their sum will lose most of its digits. The function "
                   "from --emit-c does not: it takes an offset from the input first.";
        }
    }
    return NULL;
}

static const char *cut_line_warning(const problem *p)
{
    static char words[200];
    snprintf(words, sizeof words,
             "The last line, %zu, has no end and lies far off the fit of the others: the log may "
             "have been cut there. Remove that line if so.",
             p->cut_line);
    return p->cut_line > 0 ? words : NULL;
}

static const char *total_warning(const problem *p)
{
    static char words[200];
    bool is_fitted = p->total_line > 0;
    for (size_t i = p->m; i < p->m + p->left_out; i++) {
        is_fitted = is_fitted && p->lines[i] != p->total_line;
    }
    snprintf(words, sizeof words,
             "The row at line %zu seems to sum up the others, and was fitted with them. Remove it "
             "if so, or leave it out with --range.",
             p->total_line);
    return is_fitted ? words : NULL;
}

/* Rows at one end are where a model fails, and leaving them out would only make it worse there. */
static const char *outlier_warning(const problem *p)
{
    static char words[500];
    const char *const cause =
        p->run.count == p->gross.count && p->run.count > 1
            ? "They are a run at one end of the data, so the model does not suit it there. Try "
              "another, or keep to a --range."
        : is_linear(p) ? "If they are bad readings, --robust leaves them out. If not, the model "
                         "may not suit the data."
                       : "If they are bad readings, --range can leave them out, or --outlier-scale "
                         "make them count less. If not, the model may not suit the data.";
    snprintf(words, sizeof words, "Some rows lie far off the fit of the others: %zu, at %s. %s",
             p->gross.count, listed_lines(&p->gross, 5), cause);
    return p->gross.count > 0 ? words : NULL;
}

static const char *end_run_warning(const problem *p)
{
    static char words[400];
    snprintf(words, sizeof words,
             "The fit holds only for %.80s from %.7g to %.7g. Every row beyond that was left out, "
             "%zu in all: unless those are bad readings, the model does not suit the data there.",
             p->names[p->run.column], p->run.least, p->run.most, p->run.count);
    return p->left_out > 0 && p->run.count > 0 ? words : NULL;
}

static const char *curve_warning(const problem *p, const answer *a)
{
    bool has_vanished = p->choice.sides == 0;
    for (size_t j = 0; j < p->unknowns; j++) {
        has_vanished = has_vanished && fabs(a->x[j]) <= 1e-6 * fmax(fabs(p->start[j]), 1);
    }
    if (has_vanished) {
        return "Every parameter is zero, which makes this model zero whatever the data. Fix one of "
               "its terms, or choose a column with --rhs.";
    }
    return r_squared(p, a, 0) < 0.5
               ? "The model explains under half of the variation. Unless the data are mostly "
                 "noise, the search ended in a poor local minimum: try another --start, above all "
                 "for a frequency or a place."
               : NULL;
}

const char *coarse_column_warning(const problem *p)
{
    static char words[300];
    const size_t j = column_beyond_float(p);
    if (j == p->n) {
        return NULL;
    }
    snprintf(words, sizeof words,
             "Float cannot hold the values of %.80s: it rounds them by up to %.3g, in a range of "
             "%.3g. Subtract an offset from them first.",
             p->names[j], p->summaries[j].float_error,
             p->summaries[j].most - p->summaries[j].least);
    return words;
}

static const char *errors_warning(const problem *p, const answer *a)
{
    if (p->total || a->errors_status == ORTHOFIT_OK ||
        a->errors_status == ORTHOFIT_RANK_DEFICIENT) {
        return NULL;
    }
    return a->errors_status == ORTHOFIT_NO_DEGREES_OF_FREEDOM
               ? "No degree of freedom is left, so the fit is exact and there are no standard "
                 "errors. Log more rows."
               : "The standard errors are beyond the range of this precision. Change the units.";
}

void list_warnings(const problem *p, const answer *a, const char **list)
{
    const char *const all[] = {
        a->rank < p->unknowns && !p->rank_given && !a->warnings ? rank_warning(p, a) : NULL,
        a->warnings & ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES
            ? "The rank was lowered because singular values were equal: the data favour no one "
              "solution, and this is the shortest. Log more varied data, or lower the tolerance."
            : NULL,
        a->warnings & ORTHOFIT_TLS_NONGENERIC
            ? "The rank was lowered because the problem is nongeneric: the best fit would have "
              "infinite coefficients. Look for a column of A that is only noise, or try ls."
            : NULL,
        a->in_doubt ? "Rounding may have chosen among nearly equally good answers within the "
                      "bounds. Give the light rows more weight, or leave out columns that are "
                      "nearly combinations of others."
                    : NULL,
        is_linear(p) ? condition_warning(p, a)
        : p->start   ? curve_warning(p, a)
                     : NULL,
        errors_warning(p, a),
        cancellation_warning(p, a),
        a->in_float ? coarse_column_warning(p) : NULL,
        cut_line_warning(p),
        total_warning(p),
        outlier_warning(p),
        end_run_warning(p)};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i]) {
            *list++ = all[i];
        }
    }
    *list = NULL;
}

static const char *failure_of_curve(const problem *p, const answer *a)
{
    static char words[300];
    if (a->status == ORTHOFIT_NOT_FINITE) {
        snprintf(words, sizeof words,
                 "at --start, the model or one of its derivatives is not finite on line %zu",
                 a->culprit);
    } else if (a->status == ORTHOFIT_RANK_DEFICIENT) {
        snprintf(words, sizeof words,
                 "where the search ended, the data do not fix '%.80s'; try a --start nearer to the "
                 "answer, or a model without it",
                 p->unknown_names[a->culprit]);
    } else {
        snprintf(words, sizeof words, "%s; try a --start nearer to the answer, or bounds",
                 orthofit_status_text(a->status));
    }
    return words;
}

const char *cause_of_failure(const problem *p, const answer *a)
{
    if (p->options->command == PLANE && a->status == ORTHOFIT_RANK_DEFICIENT) {
        return "the points do not fix a normal: they are too few, or spread about as little in a "
               "second direction";
    }
    return p->options->command == CURVE ? failure_of_curve(p, a) : orthofit_status_text(a->status);
}
