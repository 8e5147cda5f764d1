/* The calls that take all of their rows at once. */
#include "fuzz.h"

static wide cut_of(const problem *p, const API(ls_options) * o)
{
    return 30 * (wide)p->n * (o->absolute_threshold + o->relative_threshold * norm_of(p, 0, p->n));
}

/* A pinned column that is weak ends the rank, whatever comes after it. */
static void check_ls(const problem *p, const API(ls_options) * o, const real *x)
{
    REQUIRE(p->is_finite);
    if (!o->pinned) {
        check_minimum(p, x, cut_of(p, o), NULL, NULL);
    }
}

void fuzz_ls(const problem *p)
{
    const API(ls_options) o = draw_ls_options(p);
    API(ls_report) report;
    API(ls_report) *const wanted = draw(2) ? &report : NULL;
    real *const x = output(p->n * p->l);
    if (CALL(p, API(ls)(p->a, p->b, x, &o, wanted, WORK(ORTHOFIT_LS_WORK(p->m, p->n, p->l))))) {
        check_ls(p, &o, x);
    }
}

/* The correction that makes x exact is no larger than the first singular value that was dropped. */
static void check_tls(const problem *p, const real *x, wide next)
{
    for (size_t side = 0; side < p->l; side++, x += p->n) {
        wide squares = 0;
        for (size_t i = 0; i < p->m; i++) {
            wide residual = AT(p, i, p->n + side);
            for (size_t j = 0; j < p->n; j++) {
                residual -= (wide)AT(p, i, j) * x[j];
            }
            squares += residual * residual;
        }
        const wide length = p->l > 1 ? length_of(x - side * p->n, p->n * p->l) : length_of(x, p->n);
        REQUIRE(sqrtl(squares) <=
                (next + tolerance(p) * norm_of(p, 0, p->n + p->l) + LEAST) * hypotl(1, length));
    }
}

void fuzz_tls(const problem *p)
{
    const API(tls_options) o = draw_tls_options(p);
    API(tls_report) report;
    real *x = output(p->n * p->l);
    const size_t len = ORTHOFIT_TLS_WORK(p->m, p->n, p->l);
    if (CALL(p, API(tls)(p->a, p->b, x, &o, &report, WORK(len)))) {
        REQUIRE(p->is_finite);
        check_tls(p, x, report.next);
        x = output(p->n * p->l);
        if (CALL(p, API(tls)(p->a, p->b, x, &o, NULL, WORK(len))) && !report.warnings) {
            check_tls(p, x, report.next);
        }
    }
    const real *const noise = draw_column_noise(p);
    API(tls_report) *const wanted = draw(2) ? &report : NULL;
    CALL(p, API(mixed_tls)(p->a, p->b, noise, output(p->n * p->l), &o, wanted,
                           WORK(ORTHOFIT_MIXED_TLS_WORK(p->m, p->n, p->l))));
}

static problem without_b(const problem *p)
{
    problem a = *p;
    a.is_finite = isfinite(norm_of(p, 0, p->n));
    return a;
}

void fuzz_factorizations(const problem *p)
{
    const problem a = without_b(p);
    const size_t k = MIN(p->m, p->n);
    const wide allowed = tolerance(p) * (norm_of(p, 0, p->n) + LEAST);
    API(ls_options) o = draw_ls_options(p);
    o.pivots = take_bytes(p->n * sizeof *o.pivots);
    real *const q = output(p->m * k);
    real *const r = output(k * p->n);
    const bool has_qr = CALL(&a, API(qr)(p->a, q, r, &o, NULL, WORK(ORTHOFIT_QR_WORK(p->m, p->n))));
    real *const s = output(k);
    real *const u = output(p->m * k);
    real *const v = output(p->n * p->n);
    const bool has_svd = CALL(&a, API(svd)(p->a, s, u, v, WORK(ORTHOFIT_SVD_WORK(p->m, p->n))));
    for (size_t at = 0; at < p->m * p->n; at++) {
        const size_t i = at % p->m;
        const size_t j = at / p->m;
        wide by_qr = has_qr ? AT(p, i, o.pivots[j]) : 0;
        wide by_svd = has_svd ? AT(p, i, j) : 0;
        for (size_t t = 0; t < k; t++) {
            by_qr -= has_qr ? (wide)q[i + t * p->m] * r[t + j * k] : 0;
            by_svd -= has_svd ? (wide)u[i + t * p->m] * s[t] * v[j + t * p->n] : 0;
        }
        REQUIRE(!has_qr || fabsl(by_qr) <= allowed);
        REQUIRE(!has_svd || fabsl(by_svd) <= allowed);
    }
}

void fuzz_factors(const problem *p)
{
    const problem a = without_b(p);
    API(ls_options) o = draw_ls_options(p);
    API(factors) f;
    const bool scales = draw(2);
    if (!CALL(&a, (scales ? API(factor_scaled) : API(factor))(
                      &f, p->a, &o, NULL, WORK(ORTHOFIT_FACTORS_MEMORY(p->m, p->n))))) {
        return;
    }
    real *x = output(p->n * p->l);
    if (CALL(p, API(solve)(&f, p->b, x, &o, WORK(ORTHOFIT_SOLVE_WORK(p->m, p->n, p->l)))) &&
        !scales) {
        check_ls(p, &o, x);
    }
    x = output(p->n * p->l);
    if (CALL(p, API(solve_refined)(&f, p->a, p->b, x, &o, NULL,
                                   WORK(ORTHOFIT_REFINED_WORK(p->m, p->n, p->l)))) &&
        !scales) {
        check_ls(p, &o, x);
    }
    CALL(&a,
         API(null_space)(&f, output((p->n - f.rank) * p->n), WORK(ORTHOFIT_NULL_SPACE_WORK(p->n))));
    CALL(&a, API(pseudo_inverse)(&f, output(p->m * p->n),
                                 WORK(ORTHOFIT_PSEUDO_INVERSE_WORK(p->m, p->n))));
    const real residual = draw_size();
    CALL(&a, API(covariance)(&f, residual, output(p->n * p->n), output(p->n),
                             WORK(ORTHOFIT_COVARIANCE_WORK(p->n))));
}

static real *by_columns(const problem *p, size_t first, size_t cols, size_t ld)
{
    real *const c = scratch(ld * cols);
    for (size_t k = 0; k < p->m * cols; k++) {
        c[k % p->m + k / p->m * ld] = AT(p, k % p->m, first + k / p->m);
    }
    return c;
}

static orthofit_status status_of(int info)
{
    return info == 0 ? ORTHOFIT_OK : info < 0 ? ORTHOFIT_NOT_FINITE : ORTHOFIT_OVERFLOW;
}

void fuzz_classic(const problem *p)
{
    const size_t ld = MAX(MAX(p->m, p->n + p->l), 1);
    const size_t k = MIN(p->m, p->n);
    const size_t len = MAX(k + 3 * p->n + 1, 2 * k + p->l);
    const int m = (int)p->m;
    const int n = (int)p->n;
    const int l = (int)p->l;
    real *const b = by_columns(p, p->n, p->l, ld);
    real *const x = scratch(p->n * p->l);
    int rank = 0;
    int warning;
    if (CALL(p, status_of(API(mb02qd)('L', 'N', m, n, l, (real)(30 * EPS), 0,
                                      by_columns(p, 0, p->n, ld), (int)ld, b, (int)ld, NULL,
                                      take_bytes(p->n * sizeof(int)), &rank, scratch(3),
                                      scratch(len), (int)len)))) {
        for (size_t at = 0; at < p->n * p->l; at++) {
            x[at] = b[at % p->n + at / p->n * ld];
        }
        check_minimum(p, x, 900 * EPS * (wide)p->n * norm_of(p, 0, p->n), NULL, NULL);
    }
    const char job = "RBNT"[draw(4)];
    const real given = draw(2) ? draw_size() : 0;
    real *const c = by_columns(p, 0, p->n + p->l, ld);
    real *const s = scratch(MIN(p->m, p->n + p->l));
    real least[2] = {2, 0};
    rank = (int)draw((unsigned)k + 1);
    API(mb02md)(job, m, n, l, &rank, c, (int)ld, s, x, MAX(n, 1), given, NULL, least, -1, &warning);
    CALL(p, API(mb02md)(job, m, n, l, &rank, c, (int)ld, s, output(p->n * p->l), MAX(n, 1), given,
                        NULL, scratch((size_t)least[0]), (int)least[0], &warning) > 0
                ? ORTHOFIT_NO_CONVERGENCE
                : ORTHOFIT_BAD_ARGUMENT * !p->is_finite);
}

void fuzz_fit(const problem *p)
{
    const bool intercept = draw(2);
    const size_t n = p->n + intercept;
    API(fit_options) o = draw_fit_options(n, p->l);
    API(fit_report) report;
    API(fit_report) *const wanted = draw(2) ? &report : NULL;
    o.intercept = intercept;
    o.weights = draw_weights(p->m);
    real *const x = output(n * p->l);
    if (CALL(p, API(fit)(p->a, p->b, x, &o, wanted, WORK(ORTHOFIT_FIT_WORK(n, p->l)))) &&
        p->l > 0) {
        check_fit(p, &o, x);
    }
}

void fuzz_small_fits(const problem *p)
{
    API(fit_options) o = {.intercept = true};
    if (p->n == 1 && p->l == 1) {
        real *const line = output(2);
        if (CALL(p,
                 API(line_fit)(by_columns(p, 0, 1, p->m), by_columns(p, 1, 1, p->m), p->m, line))) {
            check_fit(p, &o, line);
        }
    }
    o.weights = draw_weights(p->m);
    real *const x = output(p->n + 1);
    if (CALL(p,
             API(small_fit)(p->a, p->b, o.weights, x, WORK(ORTHOFIT_SMALL_FIT_WORK(p->n + 1))))) {
        check_fit(p, &o, x);
    }
}

void fuzz_polynomial(const problem *p)
{
    if (p->n + p->l != 2) {
        return;
    }
    const size_t degree = draw(4) ? draw(4) : draw(17);
    const real *const t = by_columns(p, 0, 1, p->m);
    API(fit_options) o = draw_fit_options(degree + 1, 1);
    API(polynomial) fitted;
    API(fit_report) report;
    o.weights = draw_weights(p->m);
    if (CALL(p, API(polyfit)(t, by_columns(p, 1, 1, p->m), p->m, degree, &fitted, &o, &report,
                             WORK(ORTHOFIT_FIT_WORK(degree + 1, 1))))) {
        wide squares = 0;
        for (size_t i = 0; i < p->m; i++) {
            squares += powl((wide)API(polyval)(&fitted, t[i]) - AT(p, i, 1), 2);
        }
        const wide size = norm_of(p, 1, 2) + length_of(fitted.coefficients, degree + 1) + LEAST;
        REQUIRE(o.weights || size > MOST / 999 ||
                fabsl(sqrtl(squares) - report.rms_residual * sqrtl(p->m)) <=
                    (wide)(degree * degree + 1) * tolerance(p) * size);
        CALL(p, API(polynomial_powers)(&fitted, output(degree + 1)));
    }
}

/* Whichever rows it keeps, x is their fit. */
void fuzz_robust(const problem *p)
{
    const size_t n = p->n + 1;
    real *const x = output(n);
    const API(robust_options)
        o = {draw(4) == 1 ? draw_size() : 0, draw(2) && n < 5 ? 0 : 1 + draw(20), output(p->m)};
    API(robust_report) report;
    if (CALL(p, API(robust_fit)(p->a, p->b, x, &o, &report,
                                WORK(ORTHOFIT_ROBUST_FIT_WORK(p->m, n))))) {
        size_t kept = 0;
        for (size_t i = 0; i < p->m; i++) {
            REQUIRE(o.kept[i] == 0 || o.kept[i] == 1);
            kept += o.kept[i] == 1;
        }
        REQUIRE(report.kept == kept && kept > n && report.deviation >= 0);
        check_fit(p, &(API(fit_options)){.intercept = true, .weights = o.kept}, x);
    }
}

void fuzz_bounded(const problem *p)
{
    const bounds b = draw_bounds(p->n);
    const real *const lower = b.lower;
    const real *const upper = b.upper;
    const real *const start = draw_sizes(p->n);
    const API(bounded_options)
        o = {draw(2) ? start : NULL, draw(4) == 1 ? draw(4) : 0, take_bytes(p->n)};
    API(bounded_report) report;
    API(bounded_report) *const wanted = draw(2) ? &report : NULL;
    real *const x = output(p->n);
    orthofit_status status;
    if (CALL(p, status = API(bounded_ls)(p->a, p->b, lower, upper, x, &o, wanted,
                                         WORK(ORTHOFIT_BOUNDED_LS_WORK(p->m, p->n))))) {
        for (size_t j = 0; j < p->n; j++) {
            REQUIRE(lower[j] <= x[j] && x[j] <= upper[j]);
        }
        REQUIRE(status == ORTHOFIT_OK || o.most_steps > 0);
        if (status == ORTHOFIT_OK) {
            check_minimum(p, x, 0, lower, upper);
        }
    }
}
