/* Bad input gets a status that names the cause, and leaves the outputs as they were. */
#include "classic.h"

static double not_finite(size_t k)
{
    return k % 3 == 2 ? NAN : k % 3 ? -INFINITY : INFINITY;
}

static void check_refused_by_factorizations(dense a)
{
    const size_t len = ORTHOFIT_SVD_WORK(a.rows, a.cols);
    real *const out = poisoned(a.rows * a.cols);
    CHECK(API(svd)(input(a), out, out, out, poisoned(len), len) == ORTHOFIT_NOT_FINITE);
    CHECK(API(qr)(input(a), out, out, NULL, NULL, poisoned(len), len) == ORTHOFIT_NOT_FINITE);
    CHECK(is_poison(out, a.rows * a.cols));
}

static void check_refused_by_classic(dense c, size_t n, bool in_a)
{
    const dense b = part(c, 0, n, c.rows, c.cols - n);
    const qd_call q = prepare_qd(part(c, 0, 0, c.rows, n), b, 'N');
    const real a_before = q.a[1];
    CHECK(call_qd(&q) == (in_a ? -8 : -10) && *q.rank == -7 && is_poison(q.sval, 3));
    CHECK(q.jpvt[0] == 12345 && (isnan(a_before) || q.a[1] == a_before));
    const md_call d = prepare_md(c, n, 'R');
    CHECK(call_md(&d) == -6 && *d.iwarn == -7 && is_poison(d.s, 1) && is_poison(d.x, n));
    CHECK(isnan(a_before) || d.c[1] == a_before);
}

/* The lengths put the bad element in every lane of every part of a vector loop. */
static void non_finite_data_at_every_position(void)
{
    for (size_t m = 3; m < 70; m += m < 9 ? 1 : 15) {
        for (size_t k = 0; k < 3 * m * 5; k++) {
            const size_t place = k / 3;
            trial("%g at %zu of %zu x 5", not_finite(k), place, m);
            const dense c = times(random_dense(m, 5), 100);
            c.at[place] = not_finite(k);
            const dense a = part(c, 0, 0, m, 3);
            const dense b = part(c, 0, 3, m, 2);
            const API(ls_options) ls = {.residual_norms = poisoned(2)};
            const API(tls_options) tls = {.singular_values = poisoned(5)};
            CHECK(run_ls(a, b, &ls).status == ORTHOFIT_NOT_FINITE);
            CHECK(run_tls(a, b, &tls).status == ORTHOFIT_NOT_FINITE);
            CHECK(is_poison(ls.residual_norms, 2) && is_poison(tls.singular_values, 5));
            check_refused_by_classic(c, 3, place < 3 * m);
            if (m >= 5) {
                check_refused_by_factorizations(c);
            }
        }
    }
}

static void non_finite_free_elements(void)
{
    const dense a = with_spectrum(4, 3, 1, 1).a;
    const dense b = random_dense(4, 1);
    const real y[] = {1, (real)NAN, 1};
    CHECK(run_ls(a, b, &(API(ls_options)){.free_elements = y}).status == ORTHOFIT_NOT_FINITE);
    qd_call q = prepare_qd(a, b, 'N');
    q.job = 'F';
    q.y = to_reals(from_reals(y, 3, 1));
    CHECK(call_qd(&q) == -12 && q.b[0] == (real)b.at[0]);
}

static void a_solution_that_overflows(void)
{
    const double far = ldexp(1, MAX_EXPONENT - 9);
    const dense a = from_rows(1, 1, (const double[]){1 / far});
    const dense b = from_rows(1, 2, (const double[]){1, far});
    const API(ls_options) o = {.residual_norms = poisoned(2)};
    CHECK(run_ls(a, b, &o).status == ORTHOFIT_OVERFLOW && is_poison(o.residual_norms, 2));
    const qd_call q = prepare_qd(a, b, 'N');
    CHECK(call_qd(&q) == 1 && q.b[0] == (real)far && q.b[q.ldb] == 0);
}

static void factors_that_overflow(void)
{
    const double most = ldexp(1.5, MAX_EXPONENT - 1);
    const dense a = from_rows(2, 1, (const double[]){most, most});
    const size_t len = ORTHOFIT_SVD_WORK(2, 1);
    real *const out = poisoned(2);
    CHECK(API(svd)(input(a), out, NULL, NULL, poisoned(len), len) == ORTHOFIT_OVERFLOW);
    CHECK(API(qr)(input(a), out, out, NULL, NULL, poisoned(len), len) == ORTHOFIT_OVERFLOW);
    CHECK(is_poison(out, 2));
}

static void bad_options(void)
{
    const dense a = random_dense(4, 2);
    const dense b = random_dense(4, 1);
    const real bad[] = {-1, (real)NAN, (real)INFINITY};
    for (size_t i = 0; i < COUNT(bad); i++) {
        const API(ls_options) ls[] = {{.relative_threshold = bad[i]},
                                      {.absolute_threshold = bad[i]},
                                      {.relative_threshold = 2}};
        const API(tls_options) tls[] = {{.tolerance = bad[i]},
                                        {.noise_level = bad[i]},
                                        {.tolerance = 1, .noise_level = 1},
                                        {.rank_given = true, .rank = 3}};
        for (size_t k = 0; k < COUNT(ls); k++) {
            CHECK(run_ls(a, b, &ls[k]).status == ORTHOFIT_BAD_ARGUMENT);
        }
        for (size_t k = 0; k < COUNT(tls); k++) {
            CHECK(run_tls(a, b, &tls[k]).status == ORTHOFIT_BAD_ARGUMENT);
        }
    }
}

typedef struct {
    API(matrix) a, b;
    real *x, *work;
    size_t spare; /* added to the stated length */
} native_call;

static void check_all_refuse(native_call c, orthofit_status status, bool factorizations_too)
{
    const size_t lengths[] = {ORTHOFIT_LS_WORK(4, 2, 1), ORTHOFIT_TLS_WORK(4, 2, 1),
                              ORTHOFIT_QR_WORK(4, 2), ORTHOFIT_SVD_WORK(4, 2)};
    CHECK(API(ls)(c.a, c.b, c.x, NULL, NULL, c.work, lengths[0] + c.spare) == status);
    CHECK(API(tls)(c.a, c.b, c.x, NULL, NULL, c.work, lengths[1] + c.spare) == status);
    if (factorizations_too) {
        CHECK(API(qr)(c.a, c.x, c.x, NULL, NULL, c.work, lengths[2] + c.spare) == status);
        CHECK(API(svd)(c.a, c.x, NULL, NULL, c.work, lengths[3] + c.spare) == status);
    }
    CHECK(!c.x || is_poison(c.x, 8));
}

static void bad_pointers_and_sizes(void)
{
    const native_call good = {input(random_dense(4, 2)), input(random_dense(4, 1)), poisoned(8),
                              poisoned(ORTHOFIT_SVD_WORK(4, 3)), 0};
    native_call c[6] = {good, good, good, good, good, good};
    c[0].a.data = NULL;
    c[1].work = NULL;
    c[2].b.data = NULL;
    c[3].b.rows = 3;
    c[4].x = NULL;
    c[5].spare = SIZE_MAX;
    for (int i = 0; i < 5; i++) {
        check_all_refuse(c[i], ORTHOFIT_BAD_ARGUMENT, i < 2);
    }
    check_all_refuse(c[5], ORTHOFIT_SHORT_WORKSPACE, true);
    for (size_t bit = 10; bit < 8 * sizeof(size_t); bit++) { /* some make the macros wrap */
        const size_t huge = (size_t)1 << bit;
        c[0] = c[1] = good;
        c[0].a.rows = c[0].b.rows = huge - 16;
        c[1].a.rows = c[1].b.rows = c[1].a.cols = huge;
        check_all_refuse(c[0], ORTHOFIT_SHORT_WORKSPACE, true);
        check_all_refuse(c[1], ORTHOFIT_SHORT_WORKSPACE, true);
    }
}

static void every_argument_of_mb02qd(void)
{
    const qd_call good = prepare_qd(random_dense(3, 4), random_dense(3, 2), 'P');
    const int info[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 6, 6, 7};
    qd_call q[COUNT(info)];
    for (size_t i = 0; i < COUNT(info); i++) {
        q[i] = good;
    }
    q[0].job = q[1].iniper = 'X';
    q[2].m = q[3].n = q[4].nrhs = -1;
    q[5].rcond = q[6].svlmax = -1;
    q[7].a = q[9].b = q[14].sval = q[15].dwork = NULL;
    q[8].lda = 2;
    q[10].ldb = 3;
    q[11].job = 'F';
    q[12].jpvt = q[13].rank = NULL;
    q[16].ldwork--;
    q[17].rcond = 2;
    q[18].rcond = q[19].svlmax = (real)NAN;
    for (size_t i = 0; i < COUNT(info); i++) {
        CHECK(call_qd(&q[i]) == -info[i] && *good.rank == -7 && is_poison(good.sval, 3));
    }
}

static void every_argument_of_mb02md(void)
{
    const md_call good = prepare_md(random_dense(3, 4), 2, 'T');
    const int info[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 5, 5, 11};
    int ranks[] = {-1, 3};
    md_call d[COUNT(info)];
    for (size_t i = 0; i < COUNT(info); i++) {
        d[i] = good;
    }
    d[0].job = 'X';
    d[1].m = d[2].n = d[3].l = -1;
    d[4].rank = d[13].iwarn = NULL;
    d[5].c = d[7].s = d[8].x = d[11].dwork = NULL;
    d[6].ldc = 3;
    d[9].ldx = 1;
    d[10].tol = -1;
    d[12].ldwork--;
    d[14].rank = &ranks[0];
    d[15].rank = &ranks[1];
    d[16].tol = (real)NAN;
    for (size_t i = 0; i < COUNT(info); i++) {
        CHECK(call_md(&d[i]) == -info[i] && *good.iwarn == -7 && is_poison(good.s, 3));
    }
}

static void each_status_has_its_own_text(void)
{
    for (int i = 0; i <= ORTHOFIT_NO_PROGRESS + 1; i++) {
        for (int j = 0; j < i; j++) {
            CHECK(strcmp(orthofit_status_text((orthofit_status)i),
                         orthofit_status_text((orthofit_status)j)) != 0);
        }
    }
}

void refusal_tests(void)
{
    RUN(non_finite_data_at_every_position);
    RUN(non_finite_free_elements);
    RUN(a_solution_that_overflows);
    RUN(factors_that_overflow);
    RUN(bad_options);
    RUN(bad_pointers_and_sizes);
    RUN(every_argument_of_mb02qd);
    RUN(every_argument_of_mb02md);
    RUN(each_status_has_its_own_text);
}
