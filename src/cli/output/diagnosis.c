/* How far to trust an answer. */
#include "output.h"

#include <float.h>
#include <math.h>

double r_squared(const problem *p, const answer *a, size_t side)
{
    const column_summary *const b = &p->summaries[p->n + side];
    const double total = p->has_constant ? b->spread : hypot(b->spread, b->mean * sqrt(b->weight));
    return total > 0 ? 1 - pow(a->residual_norms[side] / total, 2) : (double)NAN;
}

size_t worst_row(const problem *p, const answer *a, size_t side, double *residual)
{
    size_t worst = p->m;
    *residual = 0;
    for (size_t i = 0; i < p->m && p->m == p->rows; i++) {
        const double *const row = p->c + i * (p->n + p->l);
        const double own = row[p->n + side] - fitted_value(p, a, row, side);
        if ((worst == p->m || fabs(own) > fabs(*residual)) && (!p->weights || p->weights[i] > 0)) {
            worst = i;
            *residual = own;
        }
    }
    return worst;
}

size_t column_beyond_float(const problem *p)
{
    size_t j = 0;
    while (j < p->n &&
           (p->summaries[j].most == p->summaries[j].least ||
            p->summaries[j].float_error <= 1e-4 * (p->summaries[j].most - p->summaries[j].least))) {
        j++;
    }
    return j;
}

const char *accuracy_options(const problem *p)
{
    const bool may_refine = may_add(p->options, REFINE);
    if (may_add(p->options, SCALE_COLUMNS)) {
        return may_refine ? "--scale-columns --refine" : "--scale-columns";
    }
    return may_refine ? "--refine" : NULL;
}

static bool has_mixed_units(const problem *p)
{
    double least = DBL_MAX;
    double most = 0;
    for (size_t j = 0; j < p->n; j++) {
        const double peak = peak_of(p, j);
        least = peak > 0 ? fmin(least, peak) : least;
        most = fmax(most, peak);
    }
    return most / 100 > least;
}

/* Whether rounding may have cost half of the digits. */
static bool is_ill_conditioned(const answer *a)
{
    const double eps = a->in_float ? (double)FLT_EPSILON : DBL_EPSILON;
    if (a->is_regression) {
        return a->digits < -log10(eps) / 2;
    }
    return eps * a->largest > sqrt(eps) * a->smallest && a->rank > 0;
}

/* A rank that units may have lowered, and not the user. */
static bool is_doubtful(const problem *p, const answer *a)
{
    const bool is_asked = p->rank_given || p->tolerance > 0 || p->noise_level > 0 ||
                          p->relative_threshold > 0 || p->absolute_threshold > 0;
    return a->rank < p->n && a->rank < p->rows && !is_asked && has_mixed_units(p);
}

/* A coefficient that adds nothing to the fit is rounding error in double too, and has no digits. */
static bool is_in_effect_zero(const problem *p, size_t k, double x)
{
    return fabs(x) * peak_of(p, k % p->n) <= 1e-11 * peak_of(p, p->n + k / p->n);
}

comparison compare_precisions(const problem *p, const answer *in_float, const answer *in_double)
{
    const bool has_errors = !p->total && in_double->errors_status == ORTHOFIT_OK;
    comparison c = {
        in_float->status,         in_float->rank, in_double->rank, FLT_MANT_DIG * log10(2), 0, -1,
        is_doubtful(p, in_double)};
    for (size_t k = 0; k < p->n * p->l; k++) {
        const double x = in_double->x[k];
        const double error = fabs(in_float->x[k] - x);
        if (error > 0 && log10(fabs(x) / error) < c.digits && !is_in_effect_zero(p, k, x)) {
            c.digits = fmax(0, log10(fabs(x) / error));
            c.worst = k;
        }
        if (has_errors && in_double->standard_errors[k] > 0) {
            c.share = fmax(c.share, error / in_double->standard_errors[k]);
        }
    }
    return c;
}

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
        a->rank < p->n && !p->rank_given && !a->warnings ? rank_warning(p, a) : NULL,
        a->warnings & ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES
            ? "The rank was lowered because singular values were equal: the data favour no one "
              "solution, and this is the shortest. Log more varied data, or lower the tolerance."
            : NULL,
        a->warnings & ORTHOFIT_TLS_NONGENERIC
            ? "The rank was lowered because the problem is nongeneric: the best fit would have "
              "infinite coefficients. Look for a column of A that is only noise, or try ls."
            : NULL,
        condition_warning(p, a),
        errors_warning(p, a),
        cancellation_warning(p, a),
        cut_line_warning(p)};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i]) {
            *list++ = all[i];
        }
    }
    *list = NULL;
}
