/* The native front of the least-squares solver. */

typedef API(ls_options) ls_options;
typedef API(ls_report) ls_report;

static const ls_options default_ls_options = {0, 0, NULL, NULL, NULL, NULL};

/* A problem as it reaches a solver: from the caller, or condensed by a stream. */
typedef struct {
    const matrix *a, *b;
    size_t rows; /* how many measurements it stands for */
    int unit;    /* the caller's numbers are these times 2^unit */
} linear_system;

static bool are_ls_options(const ls_options *o)
{
    return is_magnitude(o->relative_threshold) && o->relative_threshold <= 1 &&
           is_magnitude(o->absolute_threshold);
}

/* Takes ORTHOFIT_GRID_(m, n + carried) + 4 n. */
static void lay_out_qr(pivoted_qr *f, real **work, size_t m, size_t n, size_t carried)
{
    f->n = n;
    f->order = take(work, n);
    f->tau = take(work, n);
    f->squares = take(work, n);
    f->exact = take(work, n);
    f->a = take_block(work, m, n + carried);
    f->complete = false;
}

/* Factors a loaded matrix, whose elements are in units of 2^unit. */
static void factor_as_told(pivoted_qr *f, const ls_options *o, size_t rows, int unit)
{
    for (size_t j = 0; j < f->n; j++) {
        set_pivot(f->order, j, o->pinned && o->pinned[j]);
    }
    f->relative = o->relative_threshold > 0 ? o->relative_threshold : rounding_level(rows, f->n);
    f->absolute = scaled(o->absolute_threshold, -unit);
    factor_with_pivoting(f);
}

/* Z's factors take the place of the norms. */
static inline cod complete_factorization(const pivoted_qr *qr)
{
    const cod f = {leading(qr->a, qr->a.rows, qr->n), qr->rank, qr->squares, qr->order};
    annihilate_r12(&f);
    return f;
}

static void report_rank(const pivoted_qr *f, int unit, const ls_options *o, ls_report *report)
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
    real *notes; /* [nrhs] each column's unit, then its residual norm */
} right_sides;

/* Each column gets its own unit, so that a small one loses nothing beside a large one. */
static bool load_right_sides(const right_sides *r, const matrix *b)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        int unit;
        if (!load_vector(column(r->c, 0, j), input_column(b, j), &unit)) {
            return false;
        }
        r->notes[j] = (real)unit;
    }
    return true;
}

static orthofit_status solve_right_sides(const cod *f, const right_sides *r, int unit_a,
                                         int unit_out, const real *free_elements,
                                         bool with_residuals)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        const strip z = column(r->z, 0, j);
        const real *const y = free_elements ? free_elements + j * z.len : NULL;
        if (y && !all_finite(read_only(y, z.len - f->rank, 1))) {
            return ORTHOFIT_NOT_FINITE;
        }
        const int unit_b = (int)r->notes[j];
        const int unit_z = solve_factored(f, entry(r->c, 0, j), unit_b - unit_a, y, z.at);
        if (with_residuals) {
            r->notes[j] = measure_residual(f, entry(r->c, 0, j), unit_b + unit_out, z.at,
                                           unit_z - (unit_b - unit_a));
        }
        scale(z, unit_z);
        if (!all_finite(z)) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    return ORTHOFIT_OK;
}

static void deliver_solutions(const cod *f, const right_sides *r, real *x, real *residual_norms)
{
    for (size_t j = 0; j < r->c.cols; j++) {
        if (x) {
            undo_pivoting(f, entry(r->z, 0, j), x + j * r->z.rows);
        }
        if (residual_norms) {
            residual_norms[j] = r->notes[j];
        }
    }
}

/* B rides along as further columns of A, so Q is applied by the passes that build it. */
static orthofit_status solve_ls(const linear_system *s, real *x, const ls_options *o,
                                ls_report *report, real *work)
{
    const size_t n = s->a->cols;
    const size_t nrhs = s->b->cols;
    pivoted_qr qr;
    lay_out_qr(&qr, &work, s->a->rows, n, nrhs);
    const right_sides r = {trailing(qr.a, 0, n), {work + nrhs, n, nrhs, n}, work};

    const real_bits most = largest_input(s->a);
    if (most >= INFINITY_BITS || !load_right_sides(&r, s->b)) {
        return ORTHOFIT_NOT_FINITE;
    }
    const int unit = exponent_of(most);
    load_input(qr.a, s->a, unit);
    factor_as_told(&qr, o, s->rows, unit + s->unit);
    const cod f = complete_factorization(&qr);
    const orthofit_status status =
        solve_right_sides(&f, &r, unit, s->unit, o->free_elements, report || o->residual_norms);
    if (status == ORTHOFIT_OK) {
        deliver_solutions(&f, &r, x, o->residual_norms);
        report_rank(&qr, unit + s->unit, o, report);
        if (report) {
            report->residual_norm = from_bits(largest_bits(contiguous(r.notes, nrhs)));
        }
    }
    return status;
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
    const linear_system s = {&a, &b, a.rows, 0};
    return solve_ls(&s, x, o, report, work);
}
