/* How far to trust an answer. */
#include "output.h"

#include <float.h>
#include <math.h>

double r_squared(const problem *p, const answer *a, size_t side)
{
    const column_summary *const b = &p->summaries[p->n + side];
    const double total = is_about_mean(p) ? b->spread : hypot(b->spread, b->mean * sqrt(b->weight));
    return total > 0 ? 1 - pow(a->residual_norms[side] / total, 2) : (double)NAN;
}

size_t worst_row(const problem *p, const answer *a, size_t side, double *residual)
{
    size_t worst = p->m;
    *residual = 0;
    for (size_t i = 0; i < p->m && p->m == p->rows; i++) {
        const double own = residual_of(p, a, i, side);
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

bool has_mixed_units(const problem *p)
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

bool is_ill_conditioned(const answer *a)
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
    return a->rank < p->unknowns && a->rank < p->rows && !is_asked && has_mixed_units(p);
}

/* A coefficient that adds nothing to the fit is rounding error in double too, and has no digits. */
static bool is_in_effect_zero(const problem *p, size_t k, double x)
{
    if (!is_linear(p)) {
        return fabs(x) <= 1e-11 && p->options->command == PLANE;
    }
    return fabs(x) * peak_of(p, k % p->n) <= 1e-11 * peak_of(p, p->n + k / p->n);
}

comparison compare_precisions(const problem *p, const answer *in_float, const answer *in_double)
{
    const bool has_errors = in_double->errors_status == ORTHOFIT_OK;
    comparison c = {
        in_float->status,         in_float->rank, in_double->rank, FLT_MANT_DIG * log10(2), 0, -1,
        is_doubtful(p, in_double)};
    for (size_t k = 0; k < p->unknowns * p->l; k++) {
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
