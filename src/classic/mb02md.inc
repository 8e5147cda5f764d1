/* MB02MD: the total least-squares solver, in place. */

/* The specified minimum, which is also all that is of use. */
static length mb02md_workspace(length m, length n, length l)
{
    const length cols = n + l;
    if (m >= cols) {
        return max_length(2, max_length(3 * cols + m, 5 * cols));
    }
    return max_length(max_length(2, 3 * l), m * cols + max_length(3 * m + cols, 5 * m));
}

static inline bool job_gives_rank(char job)
{
    return is_letter(job, 'T') || is_letter(job, 'N');
}

static inline bool job_gives_noise(char job)
{
    return is_letter(job, 'T') || is_letter(job, 'B');
}

/* TOL is relative in the rank rule, but absolute in the test for equal singular values. */
static void set_classic_tolerance(tls_problem *p, char job, real tol, int unit)
{
    const bool is_tolerance = !job_gives_noise(job) && tol > 0;
    p->relative = is_tolerance ? tol : 0;
    p->equal = is_tolerance ? scaled(tol, -unit) : -1;
    p->noise = job_gives_noise(job) ? scaled(tol, -unit) : 0;
}

/* Checks what a workspace query needs. Returns the position of the first wrong argument, or 0. */
static int mb02md_wrong_shape(char job, int m, int n, int l, const int *rank, int ldc, int ldx,
                              real tol)
{
    const bool given = job_gives_rank(job);
    return !given && !is_letter(job, 'R') && !is_letter(job, 'B')            ? 1
           : m < 0                                                           ? 2
           : n < 0                                                           ? 3
           : l < 0                                                           ? 4
           : !rank || (given && (*rank < 0 || *rank > m || *rank > n))       ? 5
           : !is_at_least(ldc, max_length((length)m, (length)n + (length)l)) ? 7
           : !is_at_least(ldx, (length)n)                                    ? 10
           : !is_finite(tol) || (job_gives_noise(job) && tol < 0)            ? 11
                                                                             : 0;
}

/* The signature is SLICOT's, which has iwork writable. */
int API(mb02md)(char job, int m, int n, int l, int *rank, real *c, int ldc, real *s, real *x,
                int ldx, real tol, int *iwork, /* NOLINT(readability-non-const-parameter) */
                real *dwork, int ldwork, int *iwarn)
{
    (void)iwork;
    const int wrong_shape = mb02md_wrong_shape(job, m, n, l, rank, ldc, ldx, tol);
    if (wrong_shape || !dwork) {
        return wrong_shape ? -wrong_shape : -13;
    }
    const length needed = mb02md_workspace((length)m, (length)n, (length)l);
    if (ldwork == -1) {
        dwork[0] = length_as_real(needed);
        return 0;
    }
    const int wrong = !c && n + l > 0                ? 6
                      : !s && m > 0 && n + l > 0     ? 8
                      : !x && n > 0 && l > 0         ? 9
                      : !is_at_least(ldwork, needed) ? 14
                      : !iwarn                       ? 15
                                                     : 0;
    if (wrong) {
        return -wrong;
    }
    tls_problem p;
    p.c = classic_block(c, m, n + l, ldc, dwork);
    const matrix input = as_input(p.c);
    const real_bits most = largest_input(&input);
    if (most >= INFINITY_BITS) {
        return -6;
    }

    const int unit = exponent_of(most);
    load_input(p.c, &input, unit);
    p.n = (size_t)n;
    p.rows = (real)m;
    p.removed = 0;
    p.s = s ? s : dwork;
    p.scratch = dwork;
    p.rank_given = job_gives_rank(job);
    p.rank = p.rank_given ? (size_t)*rank : 0;
    set_classic_tolerance(&p, job, tol, unit);
    const size_t unconverged = reduce_tls(&p);
    if (unconverged > 0) {
        scale(contiguous(dwork, value_count(&p) - 1), unit);
    } else {
        tls_solution(&p, classic_block(x, n, l, ldx, dwork));
        *rank = (int)p.rank;
        *iwarn = p.warnings & ORTHOFIT_TLS_NONGENERIC ? 2 : p.warnings != 0;
        dwork[0] = length_as_real(needed);
        dwork[1] = p.f_rcond;
    }
    scale(contiguous(p.s, value_count(&p)), unit);
    return (int)unconverged;
}
