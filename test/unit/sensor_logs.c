/* Every solver on data as sensors give it. Such a matrix has no known answer, so each is judged by
 * its backward error. */
#include "classic.h"
#include "sensors.h"

enum { LOGS = 1200 };

typedef struct {
    size_t m, n;
    dense c, a, b;
} problem;

static problem next_log(int i)
{
    const size_t n = 1 + random_below(7);
    const size_t m = 1 + random_below(i % 20 ? 40 : 3000);
    trial("log %d, %zu x %zu", i, m, n);
    const dense c = sensor_log(m, n);
    return (problem){m, n, c, part(c, 0, 0, m, n), part(c, 0, n, m, 1)};
}

/* Rounding errors stop growing with the rows. */
static double bound(const problem *p)
{
    return tolerance(MIN(p->m, 30), p->n);
}

/* x is the solution for a matrix that differs by rounding, and by what was dropped at the rank. */
static void check_least_squares(const problem *p, const real *given, double threshold)
{
    const dense x = from_reals(given, p->n, 1);
    const dense residual = difference(product(p->a, x), p->b);
    const double change = bound(p) * norm(p->a) + 4 * (double)p->n * threshold;
    CHECK_AT_MOST(norm(product(transpose(p->a), residual)),
                  change * (norm(p->a) * norm(x) + norm(p->b) + norm(residual)));
}

static void least_squares_on_logs(void)
{
    for (int i = 0; i < LOGS; i++) {
        const problem p = next_log(i);
        const ls_result r = run_ls(p.a, p.b, NULL);
        const dense x = from_reals(r.x, p.n, 1);
        CHECK(r.status == ORTHOFIT_OK);
        check_least_squares(&p, r.x, r.report.threshold);
        CHECK_NEAR(r.report.residual_norm, distance(product(p.a, x), p.b),
                   bound(&p) * (norm(p.a) * norm(x) + norm(p.b)));

        API(stream) s = stream_of_rows(p.c, p.n, NULL);
        check_least_squares(&p, run_stream_ls(&s).x, r.report.threshold);
        s = new_stream(p.n, 1);
        CHECK(API(stream_add_rows)(&s, input(p.a), input(p.b), NULL) == ORTHOFIT_OK);
        check_least_squares(&p, run_stream_ls(&s).x, r.report.threshold);

        qd_call q = prepare_qd(p.a, p.b, 'N');
        q.rcond = (real)bound(&p);
        CHECK(call_qd(&q) == 0);
        check_least_squares(&p, q.b, q.rcond * q.sval[0]);
    }
}

static void check_null_space(const problem *p, const API(factors) * f, bool is_scaled,
                             double threshold)
{
    const size_t count = p->n - f->rank;
    real *const given = poisoned(p->n * count);
    CHECK(API(null_space)(f, given, poisoned(p->n + 1), p->n + 1) == ORTHOFIT_OK);
    const dense basis = from_reals(given, p->n, count);
    CHECK_AT_MOST(orthogonality_loss(basis), bound(p));
    CHECK_AT_MOST(norm(product(p->a, basis)),
                  is_scaled ? 8 * sqrt(EPS) * norm(p->a)
                            : bound(p) * norm(p->a) + 4 * (double)p->n * threshold);
}

static void kept_factors_on_logs(void)
{
    for (int i = 0; i < LOGS; i++) {
        const problem p = next_log(i);
        const size_t len = ORTHOFIT_FACTORS_MEMORY(p.m, p.n);
        const size_t work = ORTHOFIT_REFINED_WORK(p.m, p.n, 1);
        real *const x = poisoned(p.n);
        API(factors) f;
        API(ls_report) report;
        orthofit_refinement_report refined;
        CHECK(API(factor)(&f, input(p.a), NULL, &report, poisoned(len), len) == ORTHOFIT_OK);
        CHECK(API(solve)(&f, input(p.b), x, NULL, poisoned(work), work) == ORTHOFIT_OK);
        check_least_squares(&p, x, report.threshold);
        check_null_space(&p, &f, false, report.threshold);

        CHECK(API(factor_scaled)(&f, input(p.a), NULL, NULL, poisoned(len), len) == ORTHOFIT_OK);
        check_null_space(&p, &f, true, 0);
        CHECK(API(solve_refined)(&f, input(p.a), input(p.b), x, NULL, &refined, poisoned(work),
                                 work) == ORTHOFIT_OK);
        if (refined.converged && p.m >= p.n && PRECISION == 32) {
            const reference exact = reference_of(p.c, NULL);
            CHECK_AT_MOST(fit_error(&exact, false, x), 128 * 8 * EPS);
        }
    }
}

static void factorizations_on_logs(void)
{
    for (int i = 0; i < LOGS; i++) {
        const problem p = next_log(i);
        const size_t count = MIN(p.m, p.n);
        const size_t len = ORTHOFIT_SVD_WORK(p.m, p.n);
        const API(ls_options) o = {.pivots = zeroed(p.n, sizeof(size_t))};
        real *const left = poisoned(p.m * count);
        real *const right = poisoned(p.n * p.n);
        real *const s = poisoned(count);
        CHECK(API(qr)(input(p.a), left, right, &o, NULL, poisoned(len), len) == ORTHOFIT_OK);
        CHECK_AT_MOST(distance(product(from_reals(left, p.m, count), from_reals(right, count, p.n)),
                               permute_columns(p.a, o.pivots)),
                      bound(&p) * norm(p.a));
        CHECK(API(svd)(input(p.a), s, left, right, poisoned(len), len) == ORTHOFIT_OK);
        const dense us = scale_columns(from_reals(left, p.m, count), from_reals(s, count, 1).at);
        CHECK_AT_MOST(distance(product(us, transpose(from_reals(right, p.n, count))), p.a),
                      bound(&p) * norm(p.a));
    }
}

/* The least correction that makes A x = b hold, with each column over its noise. Rounding moves the
 * columns, and so that, by `slack`. */
static double correction_for(const problem *p, const real *given, const double *noise,
                             double *slack)
{
    const dense x = from_reals(given, p->n, 1);
    double variance = pow(noise[p->n], 2);
    *slack = norm(p->b);
    for (size_t j = 0; j < p->n; j++) {
        variance += pow(noise[j] * x.at[j], 2);
        *slack += fabs(x.at[j]) * norm(part(p->a, 0, j, p->m, 1));
    }
    *slack *= bound(p) / sqrt(variance);
    return distance(product(p->a, x), p->b) / sqrt(variance);
}

static void total_least_squares_on_logs(void)
{
    static const double ones[] = {1, 1, 1, 1, 1, 1, 1, 1};
    for (int i = 0; i < LOGS; i++) {
        const problem p = next_log(i);
        const tls_result r = run_tls(p.a, p.b, NULL);
        const md_call d = prepare_md(p.c, p.n, 'R');
        const API(stream) s = stream_of_rows(p.c, p.n, NULL);
        const size_t len = ORTHOFIT_STREAM_WORK(p.n, 1);
        real *const x = poisoned(p.n);
        API(tls_report) streamed;
        double slack;
        CHECK(r.status == ORTHOFIT_OK && call_md(&d) == 0);
        CHECK(API(stream_tls)(&s, x, NULL, &streamed, poisoned(len), len) == ORTHOFIT_OK);
        const double rounding = bound(&p) * norm(p.c);
        const double next = (size_t)*d.rank < MIN(p.m, p.n + 1) ? d.s[*d.rank] : 0;
        CHECK_AT_MOST(correction_for(&p, r.x, ones, &slack), r.report.next + rounding);
        CHECK_AT_MOST(correction_for(&p, x, ones, &slack), streamed.next + rounding);
        CHECK_AT_MOST(correction_for(&p, d.x, ones, &slack), next + rounding);
        CHECK_NEAR(r.report.largest, d.s[0], rounding);
    }
}

/* At full rank the correction is the least there is, so no more than least squares would need. */
static void mixed_tls_on_logs(void)
{
    int compared = 0;
    for (int i = 0; i < 3 * LOGS; i++) {
        const problem p = next_log(i);
        double noise[8];
        for (size_t j = 0; j <= p.n; j++) {
            noise[j] =
                j < p.n && uniform() > 0 ? 0 : ldexp(1, (int)random_below(i % 2 ? 4 : 40) - 20);
        }
        const tls_result r = run_mixed_tls(p.c, p.n, noise, NULL);
        const fit_result plain = run_fit(p.c, p.n, NULL);
        CHECK(r.status == ORTHOFIT_OK && r.report.rank <= MIN(p.m, p.n));
        if (r.report.rank == p.n && plain.status == ORTHOFIT_OK) {
            double slack;
            double other_slack;
            const double least = correction_for(&p, r.x, noise, &slack);
            const double other = correction_for(&p, plain.x, noise, &other_slack);
            slack *= mixed_tolerance(1, 1, 1) / tolerance(1, 1);
            CHECK_AT_MOST(least, other * (1 + sqrt(EPS)) + slack + other_slack);
            compared++;
        }
    }
    CHECK(compared > LOGS / 2);
}

/* The estimate of the digits must not flatter, and a refusal must be rare where there are digits.
 */
static void check_fit(fit_result r, const reference *exact, bool intercept, int *accepted)
{
    CHECK(r.status == ORTHOFIT_OK || r.status == ORTHOFIT_RANK_DEFICIENT);
    CHECK(r.report.worst_coefficient < exact->n);
    if (r.status == ORTHOFIT_OK) {
        CHECK(r.report.digits > 1.1);
        CHECK_AT_MOST(fit_error(exact, intercept, r.x), 2 * pow(10, -r.report.digits));
        ++*accepted;
    }
}

static void fits_on_logs(void)
{
    int accepted[4] = {0};
    for (int i = 0; i < 3 * LOGS; i++) {
        const problem p = next_log(i);
        real *const weights = poisoned(p.m);
        for (size_t k = 0; k < p.m; k++) {
            weights[k] = (real)(random_below(12) == 0 ? 1e6 : (double)random_below(4));
        }
        const reference plain = reference_of(p.c, NULL);
        const reference centred = reference_with_intercept(p.c);
        const reference weighted = reference_of(p.c, weights);
        const API(stream) s = stream_of_rows(p.c, p.n, NULL);
        check_fit(run_fit(p.c, p.n, NULL), &plain, false, &accepted[0]);
        check_fit(run_stream_fit(&s, NULL), &plain, false, &accepted[1]);
        check_fit(run_fit(p.c, p.n, &(API(fit_options)){.intercept = true}), &centred, true,
                  &accepted[2]);
        check_fit(run_fit(p.c, p.n, &(API(fit_options)){.weights = weights}), &weighted, false,
                  &accepted[3]);
    }
    for (size_t k = 0; k < COUNT(accepted); k++) {
        CHECK(accepted[k] > LOGS / 3); /* most logs have a stuck, idle or copied channel */
    }
}

void sensor_log_tests(void)
{
    RUN(least_squares_on_logs);
    RUN(kept_factors_on_logs);
    RUN(factorizations_on_logs);
    RUN(total_least_squares_on_logs);
    RUN(mixed_tls_on_logs);
    RUN(fits_on_logs);
}
