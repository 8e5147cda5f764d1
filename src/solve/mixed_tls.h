/* Mixed LS-TLS (Golub, Hoffman and Stewart, 1987). A QR factorization of the exact columns A1 gives
 *
 *     Q' [A1 A2 B] = [R11 R12 R1b]
 *                    [0   R22 R2b].
 *
 * X2 is the TLS solution of R22 X2 = R2b, and then R11 X1 = R1b - R12 X2. The noisy columns are
 * first divided by their noise, which makes their errors alike. */
#ifndef ORTHOFIT_SOLVE_MIXED_TLS_H
#define ORTHOFIT_SOLVE_MIXED_TLS_H

#include "../base/real.h"
#include "../base/view.h"
#include "../base/workspace.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../qr/complete.h"
#include "../qr/fold.h"
#include "../qr/pivoted.h"
#include "../qr/triangle.h"
#include "qr_options.h"
#include "tls.h"
#include "tls_reduction.h"
#include "orthofit.h"

#include <limits.h>

typedef struct {
    const linear_system *s;
    const real *noise;
    size_t n, cols, exact; /* columns: of A, of [A B], and of A1 */
    int exact_unit, noisy_unit;
    real *scales;    /* [cols] the power of two that brings each column near 1 */
    triangle folded; /* of the columns times those, if there are many rows; or null */
} mixed_problem;

/* Counts the exact columns and finds both units. False if the input is not finite. */
static bool measure_columns(mixed_problem *p)
{
    real_bits exact_most = 0;
    int top = INT_MIN;
    for (size_t j = 0; j < p->cols; j++) {
        const real_bits most = largest_bits(system_column(p->s, j));
        const int size = exponent_of(most) - exponent_of(magnitude_bits(p->noise[j]));
        if (most >= INFINITY_BITS) {
            return false;
        }
        p->scales[j] = scaling_factor(most);
        if (p->noise[j] == 0) {
            p->exact++;
            exact_most = larger_bits(exact_most, most);
        } else if (most != 0 && size > top) {
            top = size;
        }
    }
    p->exact_unit = exponent_of(exact_most);
    p->noisy_unit = top > INT_MIN ? top : 0;
    return true;
}

/* to = column j / 2^unit */
static void load_mixed_column(const mixed_problem *p, vector_view to, size_t j, int unit)
{
    if (p->folded.at) {
        unpack_column(to, p->folded, j);
        scale(to, unit_of_factor(p->scales[j]) - unit);
    } else {
        copy_scaled(to, system_column(p->s, j), -unit);
    }
}

/* The exact columns go first. Each kind keeps its order. */
static void load_mixed(const mixed_problem *p, block c)
{
    for (size_t j = 0, exact = 0, noisy = p->exact; j < p->cols; j++) {
        if (p->noise[j] == 0) {
            load_mixed_column(p, column(c, 0, exact++), j, p->exact_unit);
        } else {
            const vector_view to = column(c, 0, noisy++);
            int unit;
            const real noise = mantissa(p->noise[j], &unit);
            load_mixed_column(p, to, j, p->noisy_unit + unit);
            copy_times(to, to, 1 / noise);
        }
    }
}

static real longest_norm(block a)
{
    real squares = 0;
    for (size_t j = 0; j < a.cols; j++) {
        squares = larger(squares, dot(column(a, 0, j), column(a, 0, j)));
    }
    return REAL_SQRT(squares);
}

/* `top` is [R12 R1b]. x holds one column of X2 behind room for X1; z is scratch. */
static void solve_exact_part(const pivoted_qr *f, block top, size_t side, vector_view x, real *z)
{
    const size_t noisy = x.len - f->n;
    const vector_view c = column(top, 0, noisy + side);
    for (size_t j = 0; j < noisy; j++) {
        subtract_multiple(c, column(top, 0, j), x.at[f->n + j]);
    }
    solve_factored(f, c.at, 0, NULL, z);
    undo_pivoting(f, z, x.at);
}

/* Returns one column of X to the caller's order and units, through z. False if it overflows. */
static bool unscale_mixed(const mixed_problem *p, size_t side, vector_view x, real *z)
{
    int unit_b;
    const real noise_b = mantissa(p->noise[p->n + side], &unit_b);
    for (size_t j = 0, exact = 0, noisy = p->exact; j < p->n; j++) {
        if (p->noise[j] == 0) {
            z[j] = scaled(x.at[exact++] * noise_b, unit_b + p->noisy_unit - p->exact_unit);
        } else {
            int unit;
            const real noise = mantissa(p->noise[j], &unit);
            z[j] = scaled(x.at[noisy++] * (noise_b / noise), unit_b - unit);
        }
    }
    copy_times(x, contiguous(z, x.len), 1);
    return all_finite(x);
}

/* Poses TLS on what the QR factorization has left of the noisy columns. */
static void set_up_noisy_part(tls_problem *t, const mixed_problem *p, const pivoted_qr *qr,
                              const tls_options *o, real *work)
{
    t->c = trailing(qr->a, qr->rank, p->exact);
    set_up_tls(t, p->n - p->exact, p->s->rows - (real)qr->rank, p->noisy_unit + p->s->unit, o,
               work);
    t->rank = min_size(o->rank - min_size(o->rank, qr->rank), t->n);
    t->removed = longest_norm(trailing(leading(qr->a, qr->rank, p->cols), 0, p->exact));
}

static void report_mixed(const tls_problem *t, const mixed_problem *p, size_t exact_rank,
                         const tls_options *o, tls_report *report)
{
    if (o->singular_values) {
        fill_zero(contiguous(o->singular_values, min_size(p->s->a->rows, p->cols)));
    }
    report_tls(t, value_count(t), p->noisy_unit + p->s->unit, o, report);
    if (report) {
        report->rank += exact_rank;
    }
}

static orthofit_status solve_mixed_tls(const linear_system *s, const real *noise, real *x,
                                       const tls_options *o, tls_report *report, real *work)
{
    const size_t n = s->a->cols;
    mixed_problem p = {s, noise, n, n + s->b->cols, 0, 0, 0, work, {NULL, 0}};
    size_t rows = s->a->rows;
    take(&work, p.cols);
    if (!measure_columns(&p)) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (rows >= 2 * p.cols) { /* then there is room for the triangle and its square form */
        folding f;
        fold_whole_system(&f, s, p.scales, work);
        p.folded = f.r;
        take(&work, packed_size(p.cols));
        rows = p.cols;
    }
    const block solution = {take(&work, n * s->b->cols), n, s->b->cols, n};
    real *const z = take(&work, n);
    pivoted_qr qr;
    work = lay_out_qr(&qr, work, max_size(rows, p.cols), p.exact, p.cols - p.exact);
    qr.a.rows = rows;
    load_mixed(&p, qr.a);
    set_rank_thresholds(&qr.thresholds, &default_ls_options, s->rows, p.exact, 0);
    factor_completely(&qr, NULL);

    tls_problem t;
    set_up_noisy_part(&t, &p, &qr, o, work);
    if (reduce_tls(&t) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    tls_solution(&t, trailing(solution, p.exact, 0));
    const block top = trailing(leading(qr.a, qr.rank, p.cols), 0, p.exact);
    for (size_t j = 0; j < solution.cols; j++) {
        solve_exact_part(&qr, top, j, column(solution, 0, j), z);
        if (!unscale_mixed(&p, j, column(solution, 0, j), z)) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    deliver(x, solution);
    report_mixed(&t, &p, qr.rank, o, report);
    return ORTHOFIT_OK;
}

#endif
