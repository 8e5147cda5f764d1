/* MB02QD: the least-squares solver, in place. */

static length mb02qd_workspace(int m, int n, int nrhs)
{
    const length p = (length)(m < n ? m : n);
    return max_length(p + 3 * (length)n + 1, 2 * p + (length)nrhs);
}

/* Solves for one column of B in place, with z as scratch. A solution that overflows is replaced by
 * zeros. */
static bool solve_in_place(const cod *f, const pivoted_qr *qr, int unit_a, real *b, const real *y,
                           real *z)
{
    const size_t m = f->a.rows;
    const strip solution = contiguous(z, f->a.cols);
    const size_t reflectors = qr->complete ? min_size(m, solution.len) : f->rank;
    int unit_b;
    load_vector(contiguous(b, m), contiguous(b, m), &unit_b);
    apply_q_transposed(f->a, qr->e.tau, reflectors, (block){b, m, 1, m});
    scale(solution, solve_factored(f, b, unit_b - unit_a, y, z));
    if (m > solution.len) {
        scale(contiguous(b + solution.len, m - solution.len), unit_b);
    }
    const bool finite = all_finite(solution);
    if (!finite) {
        fill_zero(solution);
    }
    undo_pivoting(f, z, b);
    return finite;
}

/* Returns T and R22 to the caller's units. The reflectors have none. */
static void unscale_factors(const pivoted_qr *f, int unit)
{
    for (size_t j = 0; j < f->n; j++) {
        const size_t first = j >= f->rank ? f->rank : 0;
        const size_t end =
            j >= f->rank && !f->complete ? f->e.a.rows : min_size(j + 1, f->e.a.rows);
        scale(contiguous(entry(f->e.a, first, j), end - first), unit);
    }
}

/* Whether the free elements that a given rank calls for are there and finite. */
static bool are_free_elements(const real *y, size_t n, size_t rank, size_t nrhs)
{
    const size_t count = (n - rank) * nrhs;
    return count == 0 || (y && all_finite(read_only(y, count, 1)));
}

/* Returns INFO. dwork holds Q's factors from element 1, Z's after them, and then scratch. */
static int solve_classic_ls(const pivoted_qr *qr, int unit, block b, const real *y)
{
    const size_t p = min_size(qr->e.a.rows, qr->n);
    const cod f = {qr->e.a, qr->rank, qr->e.tau + p, qr->order};
    int info = 0;
    fill_zero(contiguous(f.tau_z, f.rank));
    if (!qr->complete) {
        fill_zero(contiguous(qr->e.tau + f.rank, p - f.rank));
    }
    annihilate_r12(&f);
    if (y && !are_free_elements(y, qr->n, f.rank, b.cols)) {
        info = -12;
    }
    for (size_t j = 0; info >= 0 && j < b.cols; j++) {
        const real *const y_column = y ? y + j * (qr->n - f.rank) : NULL;
        if (!solve_in_place(&f, qr, unit, entry(b, 0, j), y_column, f.tau_z + p)) {
            info = 1;
        }
    }
    unscale_factors(qr, unit);
    return info;
}

/* x y 2^exponent, for an x in [0, 1] and a y of any size. */
static real scaled_product(real x, real y, int exponent)
{
    int unit;
    const real product = x * mantissa(y, &unit);
    return scaled(product, unit + exponent);
}

/* Returns INFO. Of Y it can check only the elements that any rank needs. */
static int check_mb02qd_data(real_bits most_in_a, block b, size_t n, const real *y)
{
    const matrix input = as_input(b);
    if (most_in_a >= INFINITY_BITS) {
        return -8;
    }
    if (largest_input(&input) >= INFINITY_BITS) {
        return -10;
    }
    return y && !are_free_elements(y, n, min_size(b.rows, n), b.cols) ? -12 : 0;
}

/* Factors A, whose elements become units of 2^unit, with 3 n of scratch from element 1 of dwork. */
static void factor_in_place(pivoted_qr *qr, int unit, real svlmax, real *dwork)
{
    const matrix input = as_input(qr->e.a);
    load_input(qr->e.a, &input, unit);
    qr->e.tau = dwork + 1;
    qr->e.keeps_q = true;
    qr->squares = qr->e.tau + qr->n;
    qr->exact = qr->squares + qr->n;
    qr->absolute = scaled_product(qr->relative, svlmax, -unit);
    for (size_t j = 0; j < qr->n && !qr->complete; j++) {
        set_pivot(qr->order, j, 0);
    }
    factor_with_pivoting(qr);
}

int API(mb02qd)(char job, char iniper, int m, int n, int nrhs, real rcond, real svlmax, real *a,
                int lda, real *b, int ldb, const real *y, int *jpvt, int *rank, real *sval,
                real *dwork, int ldwork)
{
    const bool with_y = is_letter(job, 'F') && nrhs > 0 && n > 0;
    const bool wrong[] = {
        [1] = !is_letter(job, 'L') && !is_letter(job, 'F'),
        [2] = !is_letter(iniper, 'P') && !is_letter(iniper, 'N'),
        [3] = m < 0,
        [4] = n < 0,
        [5] = nrhs < 0,
        [6] = !is_fraction(rcond),
        [7] = !is_magnitude(svlmax),
        [8] = !a && m > 0 && n > 0,
        [9] = !is_at_least(lda, (length)m),
        [10] = !b && nrhs > 0 && (m > 0 || n > 0),
        [11] = !is_at_least(ldb, max_length((length)m, (length)n)),
        [12] = !y && with_y,
        [13] = !jpvt && n > 0,
        [14] = !rank,
        [15] = !sval,
        [16] = !dwork,
        [17] = !is_at_least(ldwork, mb02qd_workspace(m, n, nrhs)),
    };
    int info = first_wrong(wrong, sizeof wrong / sizeof *wrong);
    if (info != 0) {
        return info;
    }
    pivoted_qr qr = {.e.a = classic_block(a, m, n, lda, dwork),
                     .n = (size_t)n,
                     .order = jpvt,
                     .relative = rcond,
                     .complete = is_letter(iniper, 'P')};
    const block sides = classic_block(b, m, nrhs, ldb, dwork);
    const matrix input = as_input(qr.e.a);
    const real_bits most = largest_input(&input);
    info = check_mb02qd_data(most, sides, qr.n, with_y ? y : NULL);
    if (info != 0) {
        return info;
    }

    const int unit = exponent_of(most);
    factor_in_place(&qr, unit, svlmax, dwork);
    info = solve_classic_ls(&qr, unit, sides, with_y ? y : NULL);
    for (int j = 0; j < n; j++) {
        jpvt[j]++;
    }
    *rank = (int)qr.rank;
    sval[0] = scaled(qr.largest, unit);
    sval[1] = scaled(qr.smallest, unit);
    sval[2] = scaled(qr.next, unit);
    dwork[0] = length_as_real(mb02qd_workspace(m, n, nrhs));
    return info;
}
