/* Calls the library in one precision: `real`, with the suffix that NAMED gives. */
#include "../classic.h"
#include "orthofit_slicot.h"
#include "call_template.h"
#include "fit_template.h"
#include "shape_template.h"

#include <stdlib.h>

static orthofit_status factor_and_solve(call *k, API(factors) * f, const API(ls_options) * o,
                                        API(ls_report) * report, answer *out)
{
    const problem *const p = k->p;
    const size_t len = ORTHOFIT_FACTORS_MEMORY(p->m, p->n);
    k->memory = new_reals(len);
    renew_work(k, ORTHOFIT_REFINED_WORK(p->m, p->n, p->l));
    const orthofit_status status =
        (p->scale_columns ? API(factor_scaled) : API(factor))(f, k->a, o, report, k->memory, len);
    if (status != ORTHOFIT_OK) {
        return status;
    }
    return p->refine
               ? API(solve_refined)(f, k->a, k->b, k->x, o, &out->refinement, k->work, k->work_len)
               : API(solve)(f, k->b, k->x, o, k->work, k->work_len);
}

static void find_standard_errors(call *k, const API(factors) * f, const API(ls_options) * o,
                                 answer *out)
{
    const problem *const p = k->p;
    real *const errors = new_reals(p->n * p->l);
    out->errors_status = out->rank < p->n ? ORTHOFIT_RANK_DEFICIENT : ORTHOFIT_OK;
    if (!p->streamed && out->rank == p->n) {
        renew_work(k, ORTHOFIT_COVARIANCE_WORK(p->n));
    }
    for (size_t j = 0; j < p->l && out->errors_status == ORTHOFIT_OK; j++) {
        out->errors_status = p->streamed
                                 ? API(stream_covariance)(&k->stream, j, NULL, errors + j * p->n, o,
                                                          k->work, k->work_len)
                                 : API(covariance)(f, o->residual_norms[j], NULL, errors + j * p->n,
                                                   k->work, k->work_len);
    }
    widen(out->standard_errors, errors, p->n * p->l);
}

static void solve_ls(call *k, answer *out)
{
    const problem *const p = k->p;
    real *const free_elements = narrowed(p->free_elements, p->n * p->l);
    const API(ls_options) o = {(real)p->relative_threshold,
                               (real)p->absolute_threshold,
                               p->pinned,
                               free_elements,
                               out->pivots,
                               new_reals(p->l)};
    API(ls_report) r = {0};
    API(factors) f;
    out->status = p->streamed ? API(stream_ls)(&k->stream, k->x, &o, &r, k->work, k->work_len)
                              : factor_and_solve(k, &f, &o, &r, out);
    out->rank = r.rank;
    out->largest = (double)r.largest;
    out->smallest = (double)r.smallest;
    out->next = (double)r.next;
    out->threshold = (double)r.threshold;
    if (out->status == ORTHOFIT_OK) {
        find_standard_errors(k, &f, &o, out);
    }
    widen(out->residual_norms, o.residual_norms, p->l);
    free(free_elements);
}

static orthofit_status call_tls(call *k, const real *noise, const API(tls_options) * o,
                                API(tls_report) * r)
{
    if (k->p->streamed) {
        return noise ? API(stream_mixed_tls)(&k->stream, noise, k->x, o, r, k->work, k->work_len)
                     : API(stream_tls)(&k->stream, k->x, o, r, k->work, k->work_len);
    }
    renew_work(k, ORTHOFIT_MIXED_TLS_WORK(k->p->m, k->p->n, k->p->l));
    return noise ? API(mixed_tls)(k->a, k->b, noise, k->x, o, r, k->work, k->work_len)
                 : API(tls)(k->a, k->b, k->x, o, r, k->work, k->work_len);
}

/* The formula is for one column of B, and rows of even weight that are all at hand. */
static void find_tls_errors(call *k, const real *noise, answer *out)
{
    const problem *const p = k->p;
    real *const errors = new_reals(p->n);
    out->errors_status = ORTHOFIT_RANK_DEFICIENT;
    if (out->status == ORTHOFIT_OK && out->rank == p->n && p->l == 1 && p->m == p->rows &&
        !p->weights && p->forget == 1) {
        renew_work(k, ORTHOFIT_TLS_COVARIANCE_WORK(p->n));
        out->errors_status =
            API(tls_covariance)(k->a, k->b, noise, k->x, NULL, errors, k->work, k->work_len);
    }
    widen(out->standard_errors, errors, p->n);
}

static void solve_tls(call *k, answer *out)
{
    const problem *const p = k->p;
    real *const noise = narrowed(p->column_noise, p->n + p->l);
    const API(tls_options) o = {p->rank_given, p->rank, (real)p->tolerance, (real)p->noise_level,
                                new_reals(p->n + p->l)};
    API(tls_report) r = {0};
    out->status = call_tls(k, noise, &o, &r);
    out->rank = r.rank;
    out->warnings = r.warnings;
    out->largest = (double)r.largest;
    out->smallest = (double)r.smallest;
    out->next = (double)r.next;
    out->threshold = (double)r.threshold;
    out->f_rcond = (double)r.f_rcond;
    out->correction_norm = (double)r.correction_norm;
    widen(out->singular_values, o.singular_values, out->value_count);
    find_tls_errors(k, noise, out);
    free(noise);
}

/* A threshold asks for the rank rule as it is specified. The other options of that rule keep its
 * answer if it has full rank. */
static bool wants_regression(const problem *p, const answer *by_rank_rule)
{
    const bool is_shaped = p->pinned || p->free_elements || p->scale_columns || p->refine;
    if (p->total || p->relative_threshold > 0 || p->absolute_threshold > 0 ||
        (is_shaped && by_rank_rule->rank == p->n)) {
        return false;
    }
    return p->ridge > 0 ||
           (p->rows >= p->n && ORTHOFIT_FIT_WORK(p->n, p->l) <= (size_t)MOST_ARRAY_NUMBERS);
}

static void solve_linear(const problem *p, answer *out)
{
    call k = start_call(p, false);
    out->has_estimates = true;
    out->status = k.status;
    if (out->status == ORTHOFIT_OK) {
        (p->total ? solve_tls : solve_ls)(&k, out);
    }
    take_x(&k, out);
    end_call(&k);
    if (wants_regression(p, out)) {
        try_regression(p, out);
    }
    if (p->lower) {
        solve_in_bounds(p, out);
    }
}

/* The library reports on the data as float holds them. Where using the fit in float loses more, the
 * residual that a board would see is the one to give. */
static void correct_residuals(const problem *p, answer *out)
{
    for (size_t side = 0; side < p->l && !p->total && p->m == p->rows; side++) {
        const double seen = norm_of_residuals(p, out, side);
        if (isfinite(seen) && fabs(seen - out->residual_norms[side]) > 1e-3 * seen) {
            out->residual_norms[side] = seen;
        }
    }
}

answer NAMED(solve_problem)(const problem *p)
{
    answer out = new_answer(p);
    out.in_float = IN_FLOAT;
    (is_linear(p)                   ? solve_linear
     : p->options->command == CURVE ? solve_curve
                                    : solve_plane)(p, &out);
    for (size_t i = 0; i < p->unknowns * p->l && out.status == ORTHOFIT_OK; i++) {
        out.status = isfinite(out.x[i]) ? ORTHOFIT_OK : ORTHOFIT_OVERFLOW;
    }
    if (IN_FLOAT && out.status == ORTHOFIT_OK) {
        correct_residuals(p, &out);
    }
    return out;
}

void NAMED(absorb_rows)(problem *p)
{
    for (int centred = 0; centred <= p->is_centred; centred++) {
        unsigned char **const earlier = &p->earlier[IN_FLOAT][centred];
        call k = start_call(p, centred);
        if (k.status != ORTHOFIT_OK) {
            fail(BAD_DATA, "a row up to line %zu: %s", p->lines[p->m - 1],
                 orthofit_status_text(k.status));
        }
        *earlier = reallocate(*earlier, saved_bytes(p));
        API(stream_save)(&k.stream, *earlier, saved_bytes(p));
        end_call(&k);
    }
}

/* The workspace is at least what either routine specifies. */
void NAMED(solve_classic)(classic_call *k)
{
    const size_t ld = (size_t)k->ld;
    const size_t cols = (size_t)k->n + (size_t)k->l;
    const size_t len = (ld + 8) * (cols + 8);
    real *const c = narrowed(k->c, ld * cols);
    real *const x = narrowed(k->x, (size_t)k->n * (size_t)k->l);
    real *const s = new_reals(cols + 3);
    real *const work = new_reals(len);
    real *const b = c + ld * (size_t)k->n;
    k->info =
        k->total
            ? API(mb02md)(k->job, k->m, k->n, k->l, &k->rank, c, k->ld, s, x, k->n + (k->n == 0),
                          (real)k->tolerance, NULL, work, (int)len, &k->iwarn)
            : API(mb02qd)(k->job, k->iniper, k->m, k->n, k->l, (real)k->tolerance, (real)k->svlmax,
                          c, k->ld, b, k->ld, x, k->jpvt, &k->rank, s, work, (int)len);
    for (size_t at = 0; !k->total && at < (size_t)k->n * (size_t)k->l; at++) {
        x[at] = b[at % (size_t)k->n + at / (size_t)k->n * ld];
    }
    widen(k->x, x, (size_t)k->n * (size_t)k->l);
    widen(k->s, s, cols + 3);
    free(c);
    free(work);
}
