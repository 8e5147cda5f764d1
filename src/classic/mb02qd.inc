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

/* Returns the position of the first that is wrong, or 0. */
static int mb02qd_wrong_scalar(char job, char iniper, int m, int n, int nrhs, real rcond,
                               real svlmax)
{
    return !is_letter(job, 'L') && !is_letter(job, 'F')         ? 1
           : !is_letter(iniper, 'P') && !is_letter(iniper, 'N') ? 2
           : m < 0                                              ? 3
           : n < 0                                              ? 4
           : nrhs < 0                                           ? 5
           : !is_fraction(rcond)                                ? 6
           : !is_magnitude(svlmax)                              ? 7
                                                                : 0;
}

int API(mb02qd)(char job, char iniper, int m, int n, int nrhs, real rcond, real svlmax, real *a,
                int lda, real *b, int ldb, const real *y, int *jpvt, int *rank, real *sval,
                real *dwork, int ldwork)
{
    const bool with_y = is_letter(job, 'F') && nrhs > 0 && n > 0;
    const int wrong_scalar = mb02qd_wrong_scalar(job, iniper, m, n, nrhs, rcond, svlmax);
    const int wrong = wrong_scalar                                         ? wrong_scalar
                      : !a && m > 0 && n > 0                               ? 8
                      : !is_at_least(lda, (length)m)                       ? 9
                      : !b && nrhs > 0 && (m > 0 || n > 0)                 ? 10
                      : !is_at_least(ldb, (length)(m > n ? m : n))         ? 11
                      : !y && with_y                                       ? 12
                      : !jpvt && n > 0                                     ? 13
                      : !rank                                              ? 14
                      : !sval                                              ? 15
                      : !dwork                                             ? 16
                      : !is_at_least(ldwork, mb02qd_workspace(m, n, nrhs)) ? 17
                                                                           : 0;
    if (wrong) {
        return -wrong;
    }
    pivoted_qr qr;
    qr.e.a = classic_block(a, m, n, lda, dwork);
    qr.n = qr.e.a.cols;
    const size_t p = min_size(qr.e.a.rows, qr.n);
    const block sides = classic_block(b, m, nrhs, ldb, dwork);
    const matrix a_input = as_input(qr.e.a);
    const matrix b_input = as_input(sides);
    const real_bits most = largest_input(&a_input);
    if (most >= INFINITY_BITS) {
        return -8;
    }
    if (largest_input(&b_input) >= INFINITY_BITS) {
        return -10;
    }
    if (with_y && !are_free_elements(y, qr.n, p, sides.cols)) { /* those that any rank needs */
        return -12;
    }

    const int unit = exponent_of(most);
    load_input(qr.e.a, &a_input, unit);
    qr.order = jpvt;
    qr.e.tau = dwork + 1;
    qr.e.keeps_q = true;
    qr.rank_only = qr.top_only = false;
    qr.squares = qr.e.tau + qr.n;
    qr.exact = qr.squares + qr.n;
    qr.relative = rcond;
    qr.absolute = scaled_product(rcond, svlmax, -unit);
    qr.complete = is_letter(iniper, 'P');
    for (int j = 0; j < n && !qr.complete; j++) {
        jpvt[j] = 0;
    }
    factor_with_pivoting(&qr);
    const int info = solve_classic_ls(&qr, unit, sides, with_y ? y : NULL);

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
