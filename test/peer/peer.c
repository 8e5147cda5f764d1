/* The classic interface against SLICOT itself, on problems where the two should agree, and its
 * factors against LAPACK's routines that apply them. */
#include "slicot.h"
#include "../unit/harness.h"

enum { TRIALS = 3000, WORK = 20000 };

void dormqr_(const char *side, const char *trans, const int *m, const int *n, const int *k,
             const double *a, const int *lda, const double *tau, double *c, const int *ldc,
             double *work, const int *lwork, int *info, size_t side_len, size_t trans_len);
void dormrz_(const char *side, const char *trans, const int *m, const int *n, const int *k,
             const int *l, const double *a, const int *lda, const double *tau, double *c,
             const int *ldc, double *work, const int *lwork, int *info, size_t side_len,
             size_t trans_len);

static const int work_len = WORK;

typedef struct {
    dense a, b, s; /* or C, X and S */
    int *jpvt;
    double *work;
    int rank, iwarn, info;
} outcome;

static dense with_rows(dense a, size_t rows)
{
    return product(identity(rows, a.rows), a);
}

static outcome prepare(dense a, dense b, size_t values, const int *jpvt, int rank)
{
    const outcome o = {times(a, 1),
                       times(b, 1),
                       zeros(values, 1),
                       zeroed(a.cols, sizeof(int)),
                       zeroed(WORK, sizeof(double)),
                       rank,
                       0,
                       0};
    if (jpvt) {
        memcpy(o.jpvt, jpvt, a.cols * sizeof *jpvt);
    }
    return o;
}

/* Q [T 0; 0 0] Z = A P */
static void check_factors(dense a, const outcome *o)
{
    const int m = (int)a.rows;
    const int n = (int)a.cols;
    const int free_count = n - o->rank;
    const dense c = zeros(a.rows, a.cols);
    double *const work = zeroed(WORK, sizeof(double));
    size_t *const order = zeroed(a.cols, sizeof(size_t));
    int info;
    for (size_t j = 0; j < a.cols; j++) {
        order[j] = (size_t)o->jpvt[j] - 1;
        for (size_t i = 0; i <= j && j < (size_t)o->rank; i++) {
            AT(c, i, j) = AT(o->a, i, j);
        }
    }
    dormrz_("R", "N", &m, &n, &o->rank, &free_count, o->a.at, &m, o->work + 1 + MIN(m, n), c.at, &m,
            work, &work_len, &info, 1, 1);
    dormqr_("L", "N", &m, &n, &o->rank, o->a.at, &m, o->work + 1, c.at, &m, work, &work_len, &info,
            1, 1);
    CHECK_AT_MOST(distance(c, permute_columns(a, order)), tolerance(a.rows, a.cols) * norm(a));
}

static void compare_mb02qd(int m, int n, int nrhs, int rank, char job, char iniper)
{
    trial("%d x %d, rank %d, %c %c", m, n, rank, job, iniper);
    const int ldb = MAX(m, n);
    const double rcond = 1e-9;
    const double svlmax = uniform() > 0 ? 3 : 0;
    const dense a = times(with_spectrum((size_t)m, (size_t)n, (size_t)rank, 100).a, 1.7);
    const dense b = with_rows(random_dense((size_t)m, (size_t)nrhs), (size_t)ldb);
    const dense y = random_dense((size_t)n, (size_t)nrhs);
    int *const pins = zeroed((size_t)n, sizeof(int));
    pins[random_below((size_t)n)] = uniform() > 0;
    pins[random_below((size_t)n)] |= uniform() > 0;
    outcome ours = prepare(a, b, 3, pins, 0);
    outcome theirs = prepare(a, b, 3, pins, 0);
    ours.info = orthofit_mb02qd_f64(job, iniper, m, n, nrhs, rcond, svlmax, ours.a.at, m, ours.b.at,
                                    ldb, y.at, ours.jpvt, &ours.rank, ours.s.at, ours.work, WORK);
    mb02qd_(&job, &iniper, &m, &n, &nrhs, &rcond, &svlmax, theirs.a.at, &m, theirs.b.at, &ldb, y.at,
            theirs.jpvt, &theirs.rank, theirs.s.at, theirs.work, &work_len, &theirs.info, 1, 1);

    const dense x = part(theirs.b, 0, 0, (size_t)n, b.cols);
    const double bound = tolerance(a.rows, a.cols) * theirs.s.at[0] / theirs.s.at[1];
    CHECK(ours.info == 0 && theirs.info == 0 && ours.rank == theirs.rank);
    CHECK(memcmp(ours.jpvt, theirs.jpvt, (size_t)theirs.rank * sizeof(int)) == 0);
    CHECK_AT_MOST(distance(ours.s, theirs.s), bound);
    /* Beyond the rank, INIPER = P pivots on rounding errors, which reorders the free elements. */
    if (job == 'L' || memcmp(ours.jpvt, theirs.jpvt, a.cols * sizeof(int)) == 0) {
        CHECK_AT_MOST(distance(part(ours.b, 0, 0, x.rows, x.cols), x), 100 * bound * (1 + norm(x)));
    }
    check_factors(a, &ours);
}

static void mb02qd_agrees_with_slicot(void)
{
    for (int i = 0; i < TRIALS; i++) {
        const size_t most = i % 20 ? 12 : 70;
        const size_t m = 1 + random_below(most);
        const size_t n = 1 + random_below(most);
        compare_mb02qd((int)m, (int)n, 1 + i % 3,
                       (int)(i % 5 ? 1 + random_below(MIN(m, n)) : MIN(m, n)), "LF"[i / 3 % 2],
                       "NP"[i / 6 % 2]);
    }
}

typedef enum { GENERIC, LOW_RANK, EQUAL_VALUES, NONGENERIC } kind;

/* Makes the last singular vector the first unit vector, so that its F is zero. */
static dense hide_last_vector(dense c)
{
    const dense hidden = times(c, 1);
    for (size_t j = 0; j < c.cols; j++) {
        AT(hidden, 0, j) = j == 0 ? 1e-3 : 0;
    }
    for (size_t i = 1; i < c.rows; i++) {
        AT(hidden, i, 0) = 0;
    }
    return hidden;
}

static dense tls_problem(size_t m, size_t n, size_t l, kind k)
{
    const size_t count = MIN(m, n + l);
    const known_svd known = with_spectrum(m, n + l, count, 8);
    for (size_t i = n / 2 + 1; k == LOW_RANK && i < count; i++) {
        known.s[i] *= 1e-9;
    }
    if (k == EQUAL_VALUES && count > n) {
        known.s[n] = known.s[n - 1];
    }
    const dense c =
        product(scale_columns(known.u, known.s), transpose(part(known.v, 0, 0, n + l, count)));
    return k == NONGENERIC && m > n + l && l == 1 ? hide_last_vector(c) : c;
}

static int compare_mb02md(int m, int n, int l, kind k, char job)
{
    trial("%d x (%d + %d), kind %d, %c", m, n, l, k, job);
    const int ldc = MAX(m, n + l);
    const int rank = k == LOW_RANK ? MIN(m, n / 2 + 1) : MIN(m, n);
    const double tol = 1e-7;
    const dense c = with_rows(tls_problem((size_t)m, (size_t)n, (size_t)l, k), (size_t)ldc);
    outcome ours = prepare(c, zeros((size_t)n, (size_t)l), (size_t)MIN(m, n + l), NULL, rank);
    outcome theirs = prepare(c, ours.b, ours.s.rows, NULL, rank);
    ours.info = orthofit_mb02md_f64(job, m, n, l, &ours.rank, ours.a.at, ldc, ours.s.at, ours.b.at,
                                    n, tol, ours.jpvt, ours.work, WORK, &ours.iwarn);
    mb02md_(&job, &m, &n, &l, &theirs.rank, theirs.a.at, &ldc, theirs.s.at, theirs.b.at, &n, &tol,
            theirs.jpvt, theirs.work, &work_len, &theirs.iwarn, &theirs.info, 1);

    const double bound = tolerance(c.rows, c.cols);
    CHECK(ours.info == 0 && theirs.info == 0 && ours.rank == theirs.rank &&
          ours.iwarn == theirs.iwarn);
    CHECK_AT_MOST(distance(ours.s, theirs.s), bound);
    CHECK_AT_MOST(distance(ours.b, theirs.b), 100 * bound * (1 + pow(norm(theirs.b), 2)));
    /* SLICOT's is an estimate, which can only be too high. */
    CHECK(ours.rank == 0 ||
          (ours.work[1] <= theirs.work[1] * (1 + 1e-6) && ours.work[1] >= theirs.work[1] / 10));
    return ours.iwarn;
}

static void mb02md_agrees_with_slicot(void)
{
    int warned[3] = {0};
    for (int i = 0; i < TRIALS; i++) {
        const size_t most = i % 20 ? 8 : 40;
        warned[compare_mb02md(1 + (int)random_below(3 * most), 1 + (int)random_below(most),
                              1 + i % 3, (kind)(i / 3 % 4), "RTBN"[i / 12 % 4])]++;
    }
    CHECK(warned[1] > 100 && warned[2] > 100);
}

int main(void)
{
    RUN(mb02qd_agrees_with_slicot);
    RUN(mb02md_agrees_with_slicot);
    return finish_tests("SLICOT, 3000 problems for each routine");
}
