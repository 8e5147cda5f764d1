/* The pivoted QR and the SVD as public functions. */

/* False if the input is not finite. */
static bool load_matrix(block to, const matrix *a, int *unit)
{
    const real_bits most = largest_input(a);
    *unit = exponent_of(most);
    load_input(to, a, *unit);
    return most < INFINITY_BITS;
}

/* Returns R, which shares its block with the reflectors, to the caller's units. */
static bool unscale_triangle(block r, int unit)
{
    bool finite = true;
    for (size_t j = 0; j < r.cols; j++) {
        const strip upper = contiguous(entry(r, 0, j), min_size(j + 1, r.rows));
        scale(upper, unit);
        finite = finite && all_finite(upper);
    }
    return finite;
}

orthofit_status API(qr)(matrix a, real *q, real *r, const ls_options *options, ls_report *report,
                        real *work, size_t work_len)
{
    const ls_options *const o = options ? options : &default_ls_options;
    if (!is_readable(&a) || !are_ls_options(o) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable(a.rows, a.cols, 0) || work_len < ORTHOFIT_QR_WORK(a.rows, a.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    const size_t p = min_size(a.rows, a.cols);
    int unit;
    pivoted_qr f;
    lay_out_qr(&f, &work, a.rows, a.cols, 0);
    if (!load_matrix(f.e.a, &a, &unit)) {
        return ORTHOFIT_NOT_FINITE;
    }
    f.complete = true;
    factor_as_told(&f, o, (real)a.rows, unit);
    if (r) {
        if (!unscale_triangle(f.e.a, unit)) {
            return ORTHOFIT_OVERFLOW;
        }
        deliver(r, leading(f.e.a, p, a.cols));
        clear_below_diagonal((block){r, p, a.cols, p});
    }
    if (q) {
        form_q(leading(f.e.a, a.rows, p), f.e.tau, p);
        deliver(q, leading(f.e.a, a.rows, p));
    }
    report_rank(&f, unit, o, report);
    return ORTHOFIT_OK;
}

/* Leaves A, or its triangle if it is tall, transposed in the square block. */
static void condense(block a, real *tau, block square_block)
{
    const block top = leading(square_block, min_size(a.rows, a.cols), a.cols);
    if (a.rows > a.cols) {
        triangularize(a, tau, true);
    }
    for (size_t j = 0; j < a.cols; j++) {
        copy_times(column(top, 0, j), column(a, 0, j), 1);
    }
    if (a.rows > a.cols) {
        clear_below_diagonal(top);
    }
    transpose_rows(square_block, top.rows);
}

/* U = Q [W; 0], where W holds the left singular vectors of what condense() left. */
static void expand_left_vectors(block a, const real *tau, block w, block u)
{
    for (size_t j = 0; j < u.cols; j++) {
        copy_times(contiguous(entry(u, 0, j), w.rows), column(w, 0, j), 1);
        fill_zero(column(u, w.rows, j));
    }
    apply_q(a, tau, a.rows > a.cols ? a.cols : 0, u);
}

/* Holds A for its reflectors, V and W. The rest is 5 n. */
static orthofit_status decompose(const matrix *input, real *s, real *u, real *v, real *work)
{
    const size_t n = input->cols;
    const size_t p = min_size(input->rows, n);
    const block a = take_block(&work, input->rows, n);
    const block g = {take(&work, n * n), n, n, n};
    const block w = u ? (block){take(&work, p * p), p, p, p} : no_vectors(work);
    real *const tau = take(&work, n);
    const bidiagonal b = {leading(g, n, p), work, work + p, work + 2 * p, work + 3 * p};
    int unit;
    if (!load_matrix(a, input, &unit)) {
        return ORTHOFIT_NOT_FINITE;
    }
    condense(a, tau, g);
    bidiagonalize(&b);
    form_right_basis(&b, w);
    const iteration it = {b.d, b.e, p, v ? form_left_basis(&b) : no_vectors(work), w};
    if (diagonalize(&it) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    scale(contiguous(b.d, p), unit);
    if (!all_finite(contiguous(b.d, p))) {
        return ORTHOFIT_OVERFLOW;
    }
    deliver(s, (block){b.d, p, 1, p});
    deliver(v, g);
    if (u) {
        expand_left_vectors(a, tau, w, (block){u, a.rows, p, a.rows});
    }
    return ORTHOFIT_OK;
}

orthofit_status API(svd)(matrix a, real *s, real *u, real *v, real *work, size_t work_len)
{
    if (!is_readable(&a) || (!s && a.rows > 0 && a.cols > 0) || !work) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (!is_countable_square(a.rows, a.cols, 0) || work_len < ORTHOFIT_SVD_WORK(a.rows, a.cols)) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    return decompose(&a, s, u, v, work);
}
