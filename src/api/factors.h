/* The fronts of a kept factorization, and of all that follows from it. */
#ifndef ORTHOFIT_API_FACTORS_H
#define ORTHOFIT_API_FACTORS_H

#include "../base/real.h"
#include "../core/input.h"
#include "../qr/options.h"
#include "../factors/covariance.h"
#include "../factors/kept.h"
#include "../factors/refinement.h"
#include "../factors/subspaces.h"
#include "arguments.h"
#include "orthofit.h"

static bool are_factors(const factors *f)
{
    return f && f->memory_;
}

static orthofit_status factor_input(factors *f, const matrix *a, bool by_column,
                                    const ls_options *options, ls_report *report, real *memory,
                                    size_t memory_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!f || !is_readable(a) || !are_ls_options(o) || !memory) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable(a->rows, a->cols, 0) ||
        memory_len < ORTHOFIT_FACTORS_MEMORY(a->rows, a->cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const linear_system s = {a, NULL, (real)a->rows, 0};
    return keep_factors(f, &s, by_column, o, report, memory);
}

orthofit_status API(factor)(factors *f, matrix a, const ls_options *options, ls_report *report,
                            real *memory, size_t memory_len)
{
    return factor_input(f, &a, false, options, report, memory, memory_len);
}

orthofit_status API(factor_scaled)(factors *f, matrix a, const ls_options *options,
                                   ls_report *report, real *memory, size_t memory_len)
{
    return factor_input(f, &a, true, options, report, memory, memory_len);
}

static bool are_sides_of(const factors *f, const matrix *b, const real *x)
{
    return are_factors(f) && is_readable(b) && (b->rows == f->rows || b->cols == 0) &&
           (x || f->cols == 0 || b->cols == 0);
}

orthofit_status API(solve)(const factors *f, matrix b, real *x, const ls_options *options,
                           real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!are_sides_of(f, &b, x) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable(f->rows, f->cols, b.cols) ||
        work_len < ORTHOFIT_SOLVE_WORK(f->rows, f->cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return solve_with_factors(f, &b, x, o, work);
}

orthofit_status API(solve_refined)(const factors *f, matrix a, matrix b, real *x,
                                   const ls_options *options, orthofit_refinement_report *report,
                                   real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!are_sides_of(f, &b, x) || !is_readable(&a) || a.rows != f->rows || a.cols != f->cols ||
        o->free_elements || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable(a.rows, a.cols, b.cols) ||
        work_len < ORTHOFIT_REFINED_WORK(a.rows, a.cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    if (!is_finite(largest_input(&a))) {
        return ORTHOFIT_NOT_FINITE;
    }
    orthofit_refinement_report outcome = {0, false};
    const orthofit_status status = solve_refined(f, &a, &b, x, o, &outcome, work);
    if (status == ORTHOFIT_OK && report) {
        *report = outcome;
    }
    return status;
}

orthofit_status API(null_space)(const factors *f, real *basis, real *work, size_t work_len)
{
    if (!are_factors(f) || (!basis && f->rank < f->cols) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < ORTHOFIT_NULL_SPACE_WORK(f->cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    find_null_space(f, basis, work);
    return ORTHOFIT_OK;
}

orthofit_status API(pseudo_inverse)(const factors *f, real *inverse, real *work, size_t work_len)
{
    if (!are_factors(f) || (!inverse && f->rows > 0 && f->cols > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (work_len < ORTHOFIT_PSEUDO_INVERSE_WORK(f->rows, f->cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return form_pseudo_inverse(f, inverse, work);
}

orthofit_status API(covariance)(const factors *f, real residual_norm, real *covariance,
                                real *standard_errors, real *work, size_t work_len)
{
    if (!is_finite(residual_norm)) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (!are_factors(f) || residual_norm < 0 || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(0, f->cols, 0) || work_len < ORTHOFIT_COVARIANCE_WORK(f->cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return estimate_covariance(f, residual_norm, (real)(f->rows - f->rank), covariance,
                               standard_errors, work);
}

#endif
