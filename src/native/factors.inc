/* A complete orthogonal factorization that the caller keeps, and what follows from it. */

typedef API(factors) factors;

/* What was factored is A with column j divided by 2^(unit + column_units[j]). */
typedef struct {
    cod cod;
    const real *tau;
    const real *column_units;
    int unit;
} kept_factors;

/* Returns the place of the column units. */
static real *lay_out_factors(pivoted_qr *qr, const factors *f)
{
    real *memory = f->memory_;
    real *const column_units = take(&memory, f->cols);
    lay_out_qr(qr, &memory, f->rows, f->cols, 0);
    return column_units;
}

static kept_factors open_factors(const factors *f)
{
    pivoted_qr qr;
    const real *const column_units = lay_out_factors(&qr, f);
    qr.rank = f->rank;
    return (kept_factors){cod_of(&qr), qr.e.tau, column_units, f->unit_};
}

static inline bool are_factors(const factors *f)
{
    return f && f->memory_;
}

/* The unit of the column that the pivoting put in place k. */
static int column_unit(const kept_factors *f, size_t k)
{
    return (int)f->column_units[pivot_at(f->cod.order, k)];
}

static orthofit_status keep_factors(factors *f, const linear_system *s, bool by_column,
                                    const ls_options *o, ls_report *report, real *memory)
{
    const real_bits most = largest_input(s->a);
    if (most >= INFINITY_BITS) {
        return ORTHOFIT_NOT_FINITE;
    }
    *f = (factors){s->a->rows, s->a->cols, 0, memory, by_column ? 0 : exponent_of(most), false};
    pivoted_qr qr;
    real *const column_units = lay_out_factors(&qr, f);
    for (size_t j = 0; j < f->cols; j++) {
        const strip given = input_column(s->a, j);
        const int unit = by_column ? exponent_of(largest_bits(given)) : 0;
        copy_scaled(column(qr.e.a, 0, j), given, -(f->unit_ + unit));
        column_units[j] = (real)unit;
    }
    factor_as_told(&qr, o, s->rows, f->unit_ + s->unit);
    const cod completed = cod_of(&qr);
    annihilate_r12(&completed);
    report_rank(&qr, f->unit_ + s->unit, o, report);
    f->rank = qr.rank;
    f->refinable_ =
        qr.rank == min_size(f->rows, f->cols) && qr.smallest >= 4 * EPSILON * qr.largest;
    return ORTHOFIT_OK;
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

/* Brings 2^unit z, in the order of the pivots, to the caller's units. False if it overflows. */
static bool unscale_by_column(const kept_factors *f, strip z, int unit)
{
    for (size_t k = 0; k < z.len; k++) {
        scale(contiguous(z.at + k, 1), unit - column_unit(f, k));
    }
    return all_finite(z);
}

static orthofit_status finish_solutions(const kept_factors *f, const right_sides *r, real *x,
                                        const ls_options *o)
{
    for (size_t j = 0; j < r->z.cols; j++) {
        if (!unscale_by_column(f, column(r->z, 0, j), (int)r->units[j])) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    deliver_solutions(&f->cod, r, x, o->residual_norms);
    return ORTHOFIT_OK;
}

/* Takes ORTHOFIT_SOLVE_WORK. */
static right_sides take_right_sides(real **work, const factors *f, size_t nrhs)
{
    const block c = {take(work, f->rows * nrhs), f->rows, nrhs, f->rows};
    return lay_out_right_sides(c, f->cols, take(work, (f->cols + 2) * nrhs));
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
    const kept_factors kept = open_factors(f);
    const right_sides r = take_right_sides(&work, f, b.cols);
    if (!load_sides(&r.c, &b, r.units)) {
        return ORTHOFIT_NOT_FINITE;
    }
    apply_q_transposed(kept.cod.a, kept.tau, f->rank, r.c);
    if (!solve_right_sides(&kept.cod, &r, kept.unit, 0, o->free_elements, o->residual_norms)) {
        return ORTHOFIT_NOT_FINITE;
    }
    return finish_solutions(&kept, &r, x, o);
}
