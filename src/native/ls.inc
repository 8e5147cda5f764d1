/* The native front of the least-squares solver. */

typedef API(ls_options) ls_options;
typedef API(ls_report) ls_report;

static const ls_options default_ls_options = {0, 0, NULL, NULL, NULL, NULL};

INLINE bool are_ls_options(const ls_options *o)
{
    return is_fraction(o->relative_threshold) && is_magnitude(o->absolute_threshold);
}

/* Takes ORTHOFIT_GRID_(m, n + carried) + 4 n + carried. */
INLINE void lay_out_qr(pivoted_qr *f, real **work, size_t m, size_t n, size_t carried)
{
    f->n = n;
    f->order = take(work, n);
    f->e.tau = take(work, n + carried);
    f->squares = take(work, n);
    f->exact = take(work, n);
    f->e.a = take_block(work, m, n + carried);
    f->e.keeps_q = true;
    f->complete = f->rank_only = f->top_only = false;
}

/* Factors a loaded matrix, whose elements are in units of 2^unit. */
static void factor_as_told(pivoted_qr *f, const ls_options *o, real rows, int unit)
{
    for (size_t j = 0; j < f->n; j++) {
        set_pivot(f->order, j, o->pinned && o->pinned[j]);
    }
    f->relative = o->relative_threshold > 0 ? o->relative_threshold : rounding_level(rows, f->n);
    f->absolute = scaled(o->absolute_threshold, -unit);
    factor_with_pivoting(f);
}

/* Z's factors take the place of the norms. */
INLINE cod cod_of(const pivoted_qr *qr)
{
    return (cod){leading(qr->e.a, qr->e.a.rows, qr->n), qr->rank, qr->squares, qr->order};
}

INLINE void report_rank(const pivoted_qr *f, int unit, const ls_options *o, ls_report *report)
{
    for (size_t j = 0; o->pivots && j < f->n; j++) {
        o->pivots[j] = pivot_at(f->order, j);
    }
    if (report) {
        report->rank = f->rank;
        report->largest = scaled(f->largest, unit);
        report->smallest = scaled(f->smallest, unit);
        report->next = scaled(f->next, unit);
        report->threshold = larger(scaled(f->relative * f->largest, unit), o->absolute_threshold);
        report->residual_norm = 0;
    }
}

/* The right-hand sides on their way to becoming X. */
typedef struct {
    block c;     /* B, then Q'B */
    block z;     /* X in the order of the pivots, held back until all of it is known to be finite */
    real *units; /* [nrhs] of each column of c, then of z */
    real *residuals; /* [nrhs] */
} right_sides;

/* Takes (n + 2) nrhs. */
INLINE right_sides lay_out_right_sides(block c, size_t n, real *work)
{
    return (right_sides){c, {work + 2 * c.cols, n, c.cols, n}, work, work + c.cols};
}

/* Each column gets its own unit, so that a small one loses nothing beside a large one. A block with
 * no rows gets only those. False if B is not finite. */
INLINE bool load_sides(const block *to, const matrix *b, real *units)
{
    for (size_t j = 0; j < b->cols; j++) {
        int unit;
        if (!load_vector(column(*to, 0, j), input_column(b, j), &unit)) {
            return false;
        }
        units[j] = (real)unit;
    }
    return true;
}

/* False if a free element that the rank calls for is not finite. */
INLINE bool solve_right_sides(const cod *f, const right_sides *r, int unit_a, int unit_out,
                              const real *free_elements, bool with_residuals)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        real *const z = entry(r->z, 0, j);
        const real *const y = free_elements ? free_elements + j * r->z.rows : NULL;
        if (y && !all_finite(read_only(y, r->z.rows - f->rank, 1))) {
            return false;
        }
        const int unit_b = (int)r->units[j];
        const int unit_z = solve_factored(f, entry(r->c, 0, j), unit_b - unit_a, y, z);
        if (with_residuals) {
            r->residuals[j] = measure_residual(f, entry(r->c, 0, j), unit_b + unit_out, z,
                                               unit_z - (unit_b - unit_a));
        }
        r->units[j] = (real)unit_z;
    }
    return true;
}

/* False if one overflows. */
INLINE bool unscale_solutions(const right_sides *r)
{
    for (size_t j = 0; j < r->z.cols; j++) {
        scale(column(r->z, 0, j), (int)r->units[j]);
    }
    return all_finite(contiguous(r->z.at, r->z.rows * r->z.cols));
}

INLINE void deliver_solutions(const cod *f, const right_sides *r, real *x, real *residual_norms)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        if (x) {
            undo_pivoting(f, entry(r->z, 0, j), x + j * r->z.rows);
        }
        if (residual_norms) {
            residual_norms[j] = r->residuals[j];
        }
    }
}

/* Condensing would forfeit the early stop, so a few rows are factored first. If they are
 * independent, the rank is high enough for it to pay. */
static bool may_be_of_low_rank(const pivoted_qr *qr, const linear_system *s, const ls_options *o,
                               int unit)
{
    const size_t count = qr->n / 8;
    const matrix sample = {s->a->data, count, qr->n, s->a->row_step * (s->a->rows / (count + 1)),
                           s->a->col_step};
    pivoted_qr trial = *qr;
    trial.e.a = (block){qr->e.a.at, count, qr->n, count};
    load_input(trial.e.a, &sample, unit);
    factor_as_told(&trial, o, s->rows, unit + s->unit);
    return trial.rank < count;
}

/* False if B is not finite. */
INLINE bool load_system(pivoted_qr *qr, const linear_system *s, const ls_options *o, int unit,
                        real *side_units)
{
    const bool condenses = is_worth_condensing(qr->e.a) && !may_be_of_low_rank(qr, s, o, unit);
    const block sides = trailing(qr->e.a, condenses ? qr->e.a.rows : 0, qr->n);
    if (!load_sides(&sides, s->b, side_units)) {
        return false;
    }
    if (condenses) {
        qr->e.a = condense_system(qr->e.a, s, unit, side_units);
    } else {
        load_input(qr->e.a, s->a, unit);
    }
    return true;
}

/* B rides along as further columns of A, so Q is applied by the passes that build it. */
INLINE orthofit_status solve_ls(const linear_system *s, real *x, const ls_options *o,
                                ls_report *report, real *work)
{
    const size_t n = s->a->cols;
    const size_t nrhs = s->b->cols;
    const real_bits most = largest_input(s->a);
    const int unit = exponent_of(most);
    pivoted_qr qr;
    lay_out_qr(&qr, &work, s->a->rows, n, nrhs);
    qr.e.keeps_q = false;
    qr.rank_only = SHORTCUTS && !report;
    qr.top_only = SHORTCUTS && !report && !o->residual_norms;
    if (most >= INFINITY_BITS || !load_system(&qr, s, o, unit, work)) {
        return ORTHOFIT_NOT_FINITE;
    }
    factor_as_told(&qr, o, s->rows, unit + s->unit);
    const right_sides r = lay_out_right_sides(trailing(qr.e.a, 0, n), n, work);
    const cod f = cod_of(&qr);
    annihilate_r12(&f);
    if (!solve_right_sides(&f, &r, unit, s->unit, o->free_elements, !SHORTCUTS || !qr.top_only)) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (!unscale_solutions(&r)) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver_solutions(&f, &r, x, o->residual_norms);
    report_rank(&qr, unit + s->unit, o, report);
    if (report) {
        report->residual_norm = from_bits(largest_bits(contiguous(r.residuals, nrhs)));
    }
    return ORTHOFIT_OK;
}

orthofit_status API(ls)(matrix a, matrix b, real *x, const ls_options *options, ls_report *report,
                        real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_system(&a, &b, x) || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable(a.rows, a.cols, b.cols) ||
        work_len < ORTHOFIT_LS_WORK(a.rows, a.cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    return solve_ls(&s, x, o, report, work);
}
