/* The native front of the total least-squares solver. */

typedef API(tls_options) tls_options;
typedef API(tls_report) tls_report;

static const tls_options default_tls_options = {false, 0, 0, 0, NULL};

static bool are_tls_options(const tls_options *o, size_t most_rank)
{
    return is_magnitude(o->tolerance) && is_magnitude(o->noise_level) &&
           (o->tolerance == 0 || o->noise_level == 0) && (!o->rank_given || o->rank <= most_rank);
}

/* Sets all but `c`, whose elements are in units of 2^unit. Takes up to 6 (n + l) of the workspace.
 */
static void pose_tls(tls_problem *p, size_t n, real rows, int unit, const tls_options *o,
                     real *work)
{
    p->n = n;
    p->rows = rows;
    p->removed = 0;
    p->s = work;
    p->scratch = work + p->c.cols;
    p->relative = o->tolerance;
    p->noise = scaled(o->noise_level, -unit);
    p->equal = -1;
    p->rank_given = o->rank_given;
    p->rank = o->rank;
}

INLINE size_t reduce_as_told(tls_problem *p, const tls_options *o, const tls_report *report)
{
    return SHORTCUTS ? reduce_tls_briefly(p, report || o->singular_values) : reduce_tls(p);
}

/* Destroys the singular values. */
static void report_tls(const tls_problem *p, int unit, const tls_options *o, tls_report *report)
{
    const size_t count = value_count(p);
    if (o->singular_values) {
        copy_scaled(contiguous(o->singular_values, count), contiguous(p->s, count), unit);
    }
    if (report) {
        report->rank = p->rank;
        report->warnings = p->warnings;
        report->largest = scaled(singular_value(p, 0), unit);
        report->smallest = p->rank > 0 ? scaled(p->s[p->rank - 1], unit) : 0;
        report->next = scaled(singular_value(p, p->rank), unit);
        report->threshold = scaled(p->threshold, unit);
        report->f_rcond = p->f_rcond;
        report->correction_norm = consume_norm(contiguous(p->s + p->rank, count - p->rank), unit);
    }
}

INLINE orthofit_status solve_tls(const linear_system *s, real *x, const tls_options *o,
                                 tls_report *report, real *work)
{
    const size_t m = s->a->rows;
    const size_t n = s->a->cols;
    const size_t cols = n + s->b->cols;
    const real_bits in_a = largest_input(s->a);
    const real_bits in_b = largest_input(s->b);
    const real_bits most = in_a > in_b ? in_a : in_b;
    if (most >= INFINITY_BITS) {
        return ORTHOFIT_NOT_FINITE;
    }
    const int unit = exponent_of(most);
    tls_problem p;
    p.c = leading(take_block(&work, max_size(m, cols), cols), m, cols);
    if (is_worth_condensing(p.c)) {
        p.c = condense_system(p.c, s, unit, NULL);
    } else {
        load_input(p.c, s->a, unit);
        load_input(trailing(p.c, 0, n), s->b, unit);
    }
    pose_tls(&p, n, s->rows, unit + s->unit, o, work);
    if (reduce_as_told(&p, o, report) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    tls_solution(&p, (block){x, n, cols - n, n});
    report_tls(&p, unit + s->unit, o, report);
    return ORTHOFIT_OK;
}

orthofit_status API(tls)(matrix a, matrix b, real *x, const tls_options *options,
                         tls_report *report, real *work, size_t work_len)
{
    const tls_options *const o = options ? options : &default_tls_options;
    if (!is_system(&a, &b, x) || !are_tls_options(o, min_size(a.rows, a.cols)) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(a.rows, a.cols, b.cols) ||
        work_len < ORTHOFIT_TLS_WORK(a.rows, a.cols, b.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const linear_system s = {&a, &b, (real)a.rows, 0};
    return solve_tls(&s, x, o, report, work);
}
