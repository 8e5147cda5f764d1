/* Properties of the classic interface: what it leaves in each array. */
#include "classic.h"

static real *with_stride(dense a, int ld)
{
    real *const x = poisoned((size_t)ld * a.cols);
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        x[k % a.rows + k / a.rows * (size_t)ld] = (real)a.at[k];
    }
    return x;
}

static dense read_back(const real *x, int ld, int rows, int cols)
{
    const dense a = zeros((size_t)rows, (size_t)cols);
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        a.at[k] = x[k % a.rows + k / a.rows * (size_t)ld];
    }
    return a;
}

static void check_rows_untouched(const real *x, int ld, int from, int cols)
{
    for (int j = 0; j < cols; j++) {
        CHECK(is_poison(x + from + (ptrdiff_t)j * ld, (size_t)(ld - from)));
    }
}

qd_call prepare_qd(dense a, dense b, char iniper)
{
    qd_call q = {
        .job = 'L', .iniper = iniper, .m = (int)a.rows, .n = (int)a.cols, .nrhs = (int)b.cols};
    const int p = MIN(q.m, q.n);
    const int spare = (int)random_below(3);
    q.lda = MAX(1, q.m) + spare;
    q.ldb = MAX(1, MAX(q.m, q.n)) + spare;
    q.ldwork = MAX(p + 3 * q.n + 1, 2 * p + q.nrhs);
    q.rcond = (real)(100 * EPS);
    q.a = with_stride(a, q.lda);
    q.b = q.nrhs > 0 ? with_stride(b, q.ldb) : NULL;
    q.sval = poisoned(3);
    q.dwork = poisoned((size_t)q.ldwork);
    q.jpvt = zeroed(a.cols, sizeof(int));
    q.rank = zeroed(1, sizeof(int));
    *q.rank = -7;
    for (int j = 0; j < q.n && iniper == 'N'; j++) {
        q.jpvt[j] = 12345 - 999 * j;
    }
    return q;
}

int call_qd(const qd_call *q)
{
    return API(mb02qd)(q->job, q->iniper, q->m, q->n, q->nrhs, q->rcond, q->svlmax, q->a, q->lda,
                       q->b, q->ldb, q->y, q->jpvt, q->rank, q->sval, q->dwork, q->ldwork);
}

md_call prepare_md(dense c, size_t n, char job)
{
    md_call d = {.job = job, .m = (int)c.rows, .n = (int)n, .l = (int)(c.cols - n)};
    const int cols = d.n + d.l;
    const int spare = (int)random_below(3);
    const int tall = MAX(3 * cols + d.m, 5 * cols);
    const int wide = MAX(d.m * cols + MAX(3 * d.m + cols, 5 * d.m), 3 * d.l);
    d.ldc = MAX(1, MAX(d.m, cols)) + spare;
    d.ldx = MAX(1, d.n) + spare;
    d.ldwork = MAX(2, d.m >= cols ? tall : wide);
    d.c = with_stride(c, d.ldc);
    d.s = poisoned(MIN(c.rows, c.cols));
    d.x = poisoned((size_t)d.ldx * (size_t)d.l);
    d.dwork = poisoned((size_t)d.ldwork);
    d.rank = zeroed(1, sizeof(int));
    d.iwarn = zeroed(1, sizeof(int));
    *d.iwarn = -7;
    return d;
}

int call_md(const md_call *d)
{
    return API(mb02md)(d->job, d->m, d->n, d->l, d->rank, d->c, d->ldc, d->s, d->x, d->ldx, d->tol,
                       zeroed((size_t)MAX(d->l, 0), sizeof(int)), d->dwork, d->ldwork, d->iwarn);
}

/* (I - tau v v') C */
static dense reflected(dense v, double tau, dense c)
{
    return difference(c, times(product(v, product(transpose(v), c)), tau));
}

/* [T 0; 0 R22] */
static dense middle_factor(const qd_call *q, dense f)
{
    const size_t rank = (size_t)*q->rank;
    const dense t = zeros(f.rows, f.cols);
    for (size_t j = 0; j < f.cols; j++) {
        const size_t end = j >= rank && q->iniper == 'N' ? f.rows : MIN(j + 1, f.rows);
        for (size_t i = j < rank ? 0 : rank; i < end; i++) {
            AT(t, i, j) = AT(f, i, j);
        }
    }
    return t;
}

/* Multiplies the factors out as DORMQR and DORMRZ would. Z acts only on the rows of T. */
static dense multiply_factors(const qd_call *q)
{
    const dense f = read_back(q->a, q->lda, q->m, q->n);
    const size_t rank = (size_t)*q->rank;
    const size_t p = MIN(f.rows, f.cols);
    dense a = middle_factor(q, f);
    dense top = transpose(part(a, 0, 0, rank, f.cols));
    for (size_t k = 0; k < rank; k++) {
        const dense v = zeros(f.cols, 1);
        for (size_t j = k; j < f.cols; j++) {
            v.at[j] = j < rank ? j == k : AT(f, k, j);
        }
        top = reflected(v, q->dwork[1 + p + k], top);
    }
    a = transpose(beside(top, transpose(part(a, rank, 0, f.rows - rank, f.cols))));
    for (size_t k = q->iniper == 'N' ? rank : p; k-- > 0;) {
        const dense v = zeros(f.rows, 1);
        for (size_t i = k; i < f.rows; i++) {
            v.at[i] = i == k ? 1 : AT(f, i, k);
        }
        a = reflected(v, q->dwork[1 + k], a);
    }
    return a;
}

static void check_factors(const qd_call *q, dense a)
{
    size_t *const order = zeroed(a.cols, sizeof(size_t));
    for (size_t j = 0; j < a.cols; j++) {
        order[j] = (size_t)q->jpvt[j] - 1;
    }
    CHECK_AT_MOST(distance(multiply_factors(q), permute_columns(a, order)),
                  tolerance(a.rows, a.cols) * norm(a));
    CHECK(q->dwork[0] == (real)q->ldwork);
    check_rows_untouched(q->a, q->lda, q->m, q->n);
}

static void solve_known_ls(size_t m, size_t n, size_t rank, size_t nrhs, char iniper)
{
    trial("%zu x %zu, rank %zu, %zu sides, INIPER = %c", m, n, rank, nrhs, iniper);
    const known_svd k = with_spectrum(m, n, rank, 5);
    const double size = ldexp(1, (int)((MAX_EXPONENT - 40) * uniform()));
    const dense b = rounded(random_dense(m, nrhs));
    const qd_call q = prepare_qd(times(k.a, size), times(b, size), iniper);
    if (!CHECK(call_qd(&q) == 0 && *q.rank == (int)rank)) {
        return;
    }
    check_factors(&q, times(k.a, size));
    CHECK(rank > 0 ? q.sval[0] / size > 0.3 && q.sval[0] / size < 1.01 : q.sval[0] == 0);
    CHECK(rank > 0 ? q.sval[1] <= q.sval[0] * (1 + 4 * EPS) && q.sval[1] > 0 : q.sval[1] == 0);
    CHECK(rank < MIN(m, n) ? q.sval[2] <= q.rcond * size : q.sval[2] == q.sval[1]);
    if (nrhs > 0) {
        const dense x = read_back(q.b, q.ldb, q.n, q.nrhs);
        CHECK_AT_MOST(distance(x, product(pseudo_inverse_of(k), b)),
                      25 * tolerance(m, n) * norm(b));
        check_rows_untouched(q.b, q.ldb, MAX(q.m, q.n), q.nrhs);
        if (rank == n) {
            CHECK_NEAR(norm(read_back(q.b + n, q.ldb, q.m - q.n, 1)) / size,
                       distance(product(k.a, part(x, 0, 0, n, 1)), part(b, 0, 0, m, 1)),
                       5 * tolerance(m, n) * norm(b));
        }
    }
}

static void mb02qd_in_the_least_workspace(void)
{
    for (size_t m = 0; m <= 12; m++) {
        for (size_t n = 0; n <= 12; n++) {
            for (int i = 0; i < 4; i++) {
                const size_t rank = i < 2 ? MIN(m, n) : random_below(MIN(m, n) + 1);
                solve_known_ls(m, n, rank, random_below(i == 3 ? 50 : 3), i % 2 ? 'P' : 'N');
            }
        }
    }
}

static void mb02qd_ignores_stale_memory(void)
{
    solve_known_ls(100, 80, 5, 40, 'N');
}

static void mb02qd_keeps_its_factors_on_a_large_matrix(void)
{
    solve_known_ls(520, 100, 100, 1, 'N');
}

/* R22 is far from negligible here, so the factors only multiply out if it was left full. */
static void mb02qd_stops_at_the_rank(void)
{
    const dense a = with_spectrum(9, 7, 7, 1e3).a;
    qd_call q = prepare_qd(a, zeros(9, 0), 'N');
    q.rcond = (real)0.06;
    CHECK(call_qd(&q) == 0 && *q.rank == 3);
    check_factors(&q, a);
}

static void mb02qd_drops_a_zero_column_at_rcond_zero(void)
{
    for (int i = 0; i < 2; i++) {
        const dense a = from_rows(3, 2, (const double[]){1, 0, 2, 0, 3, 0});
        qd_call q = prepare_qd(a, from_rows(3, 1, (const double[]){1, 1, 1}), "NP"[i]);
        q.rcond = 0;
        CHECK(call_qd(&q) == 0 && *q.rank == 1 && q.b[1] == 0);
        CHECK_NEAR(q.b[0], 3.0 / 7, 4 * EPS);
    }
}

static void mb02qd_keeps_the_callers_units(void)
{
    const double far = ldexp(1, MAX_EXPONENT - 8);
    const dense ones = from_rows(2, 1, (const double[]){1, 1});
    const qd_call q = prepare_qd(ones, from_rows(2, 1, (const double[]){far, 3 * far}), 'N');
    CHECK(call_qd(&q) == 0);
    const dense b = from_reals(q.b, 2, 1);
    CHECK_NEAR(b.at[0] / far, 2, 8 * EPS);
    CHECK_NEAR(fabs(b.at[1] / far), sqrt(2), 8 * EPS);
}

/* V's first `rank` columns are singular vectors, and the rest has the form [VH Y; 0 F]. */
static void check_v(const md_call *d, dense c)
{
    const size_t rank = (size_t)*d->rank;
    const size_t n = (size_t)d->n;
    const size_t l = (size_t)d->l;
    const dense v = read_back(d->c, d->ldc, d->n + d->l, d->n + d->l);
    const double bound = tolerance(c.rows, c.cols);
    CHECK_AT_MOST(orthogonality_loss(v), bound);
    for (size_t j = 0; j < (l == 0 || rank == 0 ? c.cols : rank); j++) {
        CHECK_NEAR(norm(product(c, part(v, 0, j, v.rows, 1))), j < c.rows ? d->s[j] : 0,
                   bound * norm(c));
    }
    if (l > 0 && rank > 0) {
        for (size_t i = n; i < n + l; i++) {
            CHECK(norm(part(v, i, rank, 1, i - rank)) == 0);
        }
        const dense x = read_back(d->x, d->ldx, d->n, d->l);
        CHECK_AT_MOST(distance(product(x, part(v, n, n, l, l)), times(part(v, 0, n, n, l), -1)),
                      bound * (1 + norm(x)));
    }
}

static void solve_known_tls(size_t m, size_t n, size_t l, char job)
{
    const size_t rank = random_below(MIN(m, n) + 1);
    trial("%zu x (%zu + %zu), rank %zu, JOB = %c", m, n, l, rank, job);
    const bool given = job == 'T' || job == 'n';
    const known_svd k = with_spectrum(m, n + l, given ? MIN(m, n + l) : rank, 20);
    const dense c = times(k.a, 1000);
    const md_call d = prepare_md(c, n, job);
    *d.rank = given ? (int)rank : -7;
    if (!CHECK(call_md(&d) == 0 && *d.rank == (int)rank && *d.iwarn == 0)) {
        return;
    }
    const dense s = {k.s, MIN(m, n + l), 1};
    CHECK_AT_MOST(distance(from_reals(d.s, s.rows, 1), times(s, 1000)), 1000 * tolerance(m, n + l));
    CHECK(d.dwork[0] == (real)d.ldwork && d.dwork[1] > 0 && d.dwork[1] <= 1 + 2 * EPS);
    CHECK(rank > 0 || norm(read_back(d.x, d.ldx, d.n, d.l)) == 0);
    check_v(&d, c);
    check_rows_untouched(d.c, d.ldc, MAX(d.m, d.n + d.l), d.n + d.l);
    check_rows_untouched(d.x, d.ldx, d.n, d.l);
}

static void mb02md_in_the_least_workspace(void)
{
    for (size_t m = 0; m <= 12; m++) {
        for (size_t cols = 0; cols <= 12; cols++) {
            for (int i = 0; i < 4; i++) {
                const size_t l = random_below((i < 2 ? MIN(cols, 2) : cols) + 1);
                solve_known_tls(m, cols - l, l, "RTbn"[i]);
            }
        }
    }
}

static void mb02md_in_the_least_workspace_on_a_large_matrix(void)
{
    solve_known_tls(520, 99, 1, 'T');
}

static void mb02md_answers_a_workspace_query(void)
{
    for (size_t m = 0; m < 9; m++) {
        md_call d = prepare_md(zeros(m, 5), 3, 'R');
        const int least = d.ldwork;
        d.ldwork = -1;
        d.c = d.s = d.x = NULL;
        CHECK(call_md(&d) == 0 && d.dwork[0] == (real)least && *d.iwarn == -7);
    }
}

/* Singular values 1000 and 999.9 differ by 14 in the specified measure. */
static void mb02md_takes_tol_as_absolute_for_equal_values(void)
{
    const dense c =
        from_rows(2, 2, (const double[]){0.6 * 1000, 0.8 * 1000, -0.8 * 999.9, 0.6 * 999.9});
    for (int equal = 0; equal < 2; equal++) {
        md_call d = prepare_md(times(c, equal ? 1e-3 : 1), 1, 'R');
        d.tol = (real)0.1;
        CHECK(call_md(&d) == 0 && *d.iwarn == equal && *d.rank == 1 - equal);
    }
}

void classic_tests(void)
{
    RUN(mb02qd_in_the_least_workspace);
    RUN(mb02qd_ignores_stale_memory);
    RUN(mb02qd_keeps_its_factors_on_a_large_matrix);
    RUN(mb02qd_stops_at_the_rank);
    RUN(mb02qd_drops_a_zero_column_at_rcond_zero);
    RUN(mb02qd_keeps_the_callers_units);
    RUN(mb02md_in_the_least_workspace);
    RUN(mb02md_in_the_least_workspace_on_a_large_matrix);
    RUN(mb02md_answers_a_workspace_query);
    RUN(mb02md_takes_tol_as_absolute_for_equal_values);
}
