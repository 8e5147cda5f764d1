/* How far to trust an answer. */
#include "output.h"

#include <float.h>
#include <math.h>

static double column_peak(const problem *p, size_t j)
{
    double peak = 0;
    for (size_t i = 0; i < p->m; i++) {
        peak = fmax(peak, fabs(p->c[i * (p->n + p->l) + j]));
    }
    return peak;
}

/* A coefficient that adds nothing to the fit is rounding error in double too, and has no digits. */
static bool is_in_effect_zero(const problem *p, size_t k, double x)
{
    return fabs(x) * column_peak(p, k % p->n) <= 1e-11 * column_peak(p, p->n + k / p->n);
}

comparison compare_precisions(const problem *p, const answer *in_float, const answer *in_double)
{
    const bool has_errors = !p->total && in_double->errors_status == ORTHOFIT_OK;
    comparison c = {
        in_float->status, in_float->rank, in_double->rank, FLT_MANT_DIG * log10(2), 0, -1};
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

static bool has_mixed_units(const problem *p)
{
    double least = DBL_MAX;
    double most = 0;
    for (size_t j = 0; j < p->n; j++) {
        const double peak = column_peak(p, j);
        least = peak > 0 ? fmin(least, peak) : least;
        most = fmax(most, peak);
    }
    return most / 100 > least;
}

static const char *rank_warning(const problem *p, const answer *a)
{
    if (p->m < p->n && a->rank == p->m) {
        return "There are fewer rows than coefficients, so many solutions fit. Log more rows, or "
               "choose fewer columns with --use.";
    }
    if (!p->total && !p->scale_columns && !p->streamed && has_mixed_units(p)) {
        return "The rank is not full, so the coefficients are not determined one by one. The "
               "columns differ much in size, and their units may be to blame: try --scale-columns.";
    }
    return "The rank is not full: some columns are zero or nearly combinations of the others, so "
           "the coefficients are not determined one by one. Leave columns out with --use, log data "
           "that vary them apart, or lower the threshold.";
}

static const char *condition_warning(const problem *p, const answer *a)
{
    const double eps = a->in_float ? (double)FLT_EPSILON : DBL_EPSILON;
    if (p->total) {
        return a->rank > 0 && a->next > 0.7 * a->smallest
                   ? "The singular values on each side of the cut are close, so noise decides the "
                     "solution. Try ls, or a lower --rank."
                   : NULL;
    }
    if (p->refine) {
        return a->refinement.converged
                   ? NULL
                   : "Refinement did not converge, or could not run at this rank and condition. "
                     "Try --scale-columns, double precision, or fewer columns.";
    }
    return eps * a->largest > sqrt(eps) * a->smallest && a->rank > 0
               ? "The condition number is large: rounding may have cost half the digits or more. "
                 "Try --scale-columns --refine, or subtract large offsets from the columns."
               : NULL;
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
        condition_warning(p, a), errors_warning(p, a)};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i]) {
            *list++ = all[i];
        }
    }
    *list = NULL;
}
