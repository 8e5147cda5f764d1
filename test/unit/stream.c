/* Properties of streams. */
#include "sensors.h"

typedef API(stream) stream;

static void add(stream *s, const real *row, double weight)
{
    CHECK(API(stream_add)(s, row, row + s->n, (real)weight) == ORTHOFIT_OK);
}

static void add_block(stream *s, dense c, const real *weights)
{
    const dense a = part(c, 0, 0, c.rows, s->n);
    const dense b = part(c, 0, s->n, c.rows, s->nrhs);
    CHECK(API(stream_add_rows)(s, input(a), input(b), weights) == ORTHOFIT_OK);
}

static dense normal_matrix(const stream *s)
{
    const size_t order = s->n + s->nrhs;
    const size_t len = ORTHOFIT_STREAM_WORK(s->n, s->nrhs);
    real *const r = poisoned(order * order);
    CHECK(API(stream_triangle)(s, r, poisoned(len), len) == ORTHOFIT_OK);
    return product(transpose(from_reals(r, order, order)), from_reals(r, order, order));
}

/* Row by row with weights and forgetting, then a block, then a merge. Each row is divided by the
 * root of the weight that it will end with, so the stream ends as if it had been given c. */
static stream stream_of(dense c, size_t n)
{
    const size_t cuts[] = {c.rows / 3, c.rows / 2};
    const double fading = 1 - 0x1p-9;
    stream s = new_stream(n, c.cols - n);
    stream other = new_stream(n, c.cols - n);
    real *const row = poisoned(c.cols);
    for (size_t i = 0; i < cuts[0]; i++) {
        const double weight = (double)(1 + random_below(99));
        for (size_t j = 0; j < c.cols; j++) {
            row[j] = (real)(AT(c, i, j) / sqrt(weight * pow(fading, (double)(cuts[0] - i))));
        }
        add(&s, row, weight);
        add(&s, row, 0);
        CHECK(API(stream_forget)(&s, (real)fading) == ORTHOFIT_OK);
    }
    add_block(&other, part(c, cuts[0], 0, cuts[1] - cuts[0], c.cols), NULL);
    const dense quarters = zeros(c.rows, 1);
    for (size_t i = 0; i < c.rows; i++) {
        quarters.at[i] = 0.25;
    }
    add_block(&other, times(part(c, cuts[1], 0, c.rows - cuts[1], c.cols), 2), to_reals(quarters));
    CHECK(API(stream_merge)(&s, &other) == ORTHOFIT_OK);
    return s;
}

static void streams_of_any_shape_and_rank(void)
{
    for (int i = 0; i < 400; i++) {
        const size_t m = random_below(i % 10 ? 14 : 2000);
        const size_t n = i == 0 ? 140 : random_below(10);
        const size_t rank = i % 2 ? MIN(m, n) : random_below(MIN(m, n) + 1);
        trial("%zu x %zu, rank %zu", m, n, rank);
        const known_svd k = with_spectrum(m, n, rank, 4);
        const dense b = random_dense(m, random_below(3));
        const dense c = beside(k.a, b);
        const stream s = stream_of(c, n);
        const ls_result r = run_stream_ls(&s);
        const double bound = tolerance(m, n) * (1 + norm(b));
        CHECK(r.report.rank == rank);
        CHECK_AT_MOST(distance(from_reals(r.x, n, b.cols), product(pseudo_inverse_of(k), b)),
                      16 * bound);
        CHECK_AT_MOST(distance(normal_matrix(&s), product(transpose(c), c)), bound * (1 + norm(b)));
        CHECK(memcmp(run_stream_ls(&s).x, r.x, n * b.cols * sizeof(real)) == 0);
    }
}

static void a_stream_solves_as_tls(void)
{
    for (size_t n = 1; n < 9; n++) {
        trial("%zu unknowns", n);
        const size_t len = ORTHOFIT_STREAM_WORK(n, 1);
        const known_svd k = with_spectrum(700, n + 1, n + 1, 20);
        const dense expected = times(part(k.v, 0, n, n, 1), -1 / AT(k.v, n, n));
        const double bound = 100 * tolerance(n, n) * (1 + pow(norm(expected), 2));
        const real noise[] = {2, 2, 2, 2, 2, 2, 2, 2, 2};
        stream s = new_stream(n, 1);
        real *const x = poisoned(2 * n);
        API(tls_report) report;
        add_block(&s, k.a, NULL);
        CHECK(API(stream_mixed_tls)(&s, noise, x + n, NULL, &report, poisoned(len), len) ==
              ORTHOFIT_OK);
        CHECK_NEAR(report.correction_norm, k.s[n] / 2, tolerance(n, n));
        const API(tls_options) o = {.noise_level = (real)1e-4};
        CHECK(API(stream_tls)(&s, x, &o, &report, poisoned(len), len) == ORTHOFIT_OK);
        CHECK_NEAR(report.threshold / (1e-4 * sqrt(2 * 700)), 1, 4 * EPS);
        CHECK_AT_MOST(distance(from_reals(x, n, 2), beside(expected, expected)), bound);
    }
}

static void streamed_covariance_counts_the_rows(void)
{
    const size_t len = ORTHOFIT_STREAM_WORK(4, 2);
    const known_svd k = with_spectrum(600, 4, 4, 10);
    const dense c = beside(k.a, random_dense(600, 2));
    const dense b = part(c, 0, 5, 600, 1);
    const double residual = distance(product(k.a, product(pseudo_inverse_of(k), b)), b);
    const dense root = times(pseudo_inverse_of(k), residual / sqrt(596));
    const dense expected = product(root, transpose(root));
    real *const out = poisoned(16);
    stream s = new_stream(4, 2);
    stream rest = new_stream(4, 2);
    add_block(&s, part(c, 0, 0, 3, 6), NULL);
    CHECK(API(stream_covariance)(&s, 1, out, NULL, NULL, poisoned(len), len) ==
          ORTHOFIT_RANK_DEFICIENT);
    add_block(&s, part(c, 3, 0, 1, 6), NULL);
    add(&s, to_reals(c), 0);
    CHECK(API(stream_covariance)(&s, 1, out, NULL, NULL, poisoned(len), len) ==
          ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    CHECK(API(stream_covariance)(&s, 2, out, NULL, NULL, poisoned(len), len) ==
          ORTHOFIT_BAD_ARGUMENT);
    add_block(&rest, part(c, 4, 0, 596, 6), NULL);
    CHECK(API(stream_merge)(&s, &rest) == ORTHOFIT_OK);
    CHECK(API(stream_covariance)(&s, 1, out, NULL, NULL, poisoned(len), len) == ORTHOFIT_OK);
    CHECK_AT_MOST(distance(from_reals(out, 4, 4), expected), 10 * tolerance(4, 4) * norm(expected));
}

/* The rows come in pairs with opposite errors, far apart, so the answer is known exactly. */
static void a_million_rows_do_not_drift(void)
{
    enum { PERIOD = 2003 };
    const dense x = from_rows(4, 1, (const double[]){3, -1, 0.5, 2});
    const dense table = zeros(5, 2 * (size_t)PERIOD);
    for (size_t i = 0; i < PERIOD; i++) {
        for (size_t j = 0; j < 4; j++) {
            AT(table, j, i) = AT(table, j, i + PERIOD) =
                j == 0 ? 1 : round(300 + 200 * uniform()) / 256;
            AT(table, 4, i) += AT(table, j, i) * x.at[j];
        }
        const double error = round(100 * uniform()) / 256;
        AT(table, 4, i + PERIOD) = AT(table, 4, i) - error;
        AT(table, 4, i) += error;
    }
    const real *const rows = to_reals(table);
    stream s = new_stream(4, 1);
    for (size_t i = 0; i < 500 * (size_t)PERIOD; i++) {
        add(&s, rows + 5 * (i % table.cols), 1);
    }
    CHECK_AT_MOST(distance(from_reals(run_stream_ls(&s).x, 4, 1), x), 100 * EPS * norm(x));
}

static void feed(stream *s, const real *constant_row, double size, size_t count, double factor)
{
    for (size_t i = 0; i < count; i++) {
        const real u = (real)(size * uniform());
        const real v = (real)(size * uniform());
        CHECK(API(stream_forget)(s, (real)factor) == ORTHOFIT_OK);
        add(s,
            constant_row ? constant_row : (const real[]){u, v, (real)size, 2 * u - v + (real)size},
            1);
    }
}

static void check_recovered(const stream *s)
{
    const ls_result r = run_stream_ls(s);
    CHECK(r.report.rank == 3);
    CHECK_AT_MOST(distance(from_reals(r.x, 3, 1), from_rows(3, 1, (const double[]){2, -1, 1})),
                  100 * EPS);
}

static void no_excitation_loses_rank_and_nothing_blows_up(void)
{
    const double factors[] = {0.5, 0.9, 0.99, 0.999};
    for (size_t i = 0; i < 4 * COUNT(factors); i++) {
        const double factor = factors[i / 4];
        const real u = (real)uniform();
        const real still[][4] = {
            {u, (real)0.7, 1, 2 * u + (real)0.3}, {0, 0, 1, 1}, {0, 0, 0, u}, {0}};
        const size_t memory = (size_t)(1 / (1 - factor));
        trial("factor %g, row %zu", factor, i % 4);
        stream s = new_stream(3, 1);
        feed(&s, NULL, 1, 50 + memory, factor);
        check_recovered(&s);
        for (int stage = 0; stage < 200; stage++) {
            feed(&s, still[i % 4], 1, memory, factor);
            const ls_result r = run_stream_ls(&s);
            CHECK_AT_MOST(norm(from_reals(r.x, 3, 1)), 4);
            CHECK(stage < 160 || r.report.rank == (i % 4 < 2));
        }
    }
}

static void a_forgotten_burst_leaves_no_trace(void)
{
    stream s = new_stream(3, 1);
    feed(&s, NULL, ldexp(1, MAX_EXPONENT - 3), 70000, 1);
    check_recovered(&s);
    feed(&s, NULL, ldexp(1, 30 - MAX_EXPONENT), 40 * (size_t)MAX_EXPONENT, 0.9);
    check_recovered(&s);
    CHECK(API(stream_forget)(&s, 0) == ORTHOFIT_OK && run_stream_ls(&s).report.rank == 0);
}

static void default_threshold_sees_exact_dependence_in_a_stream(void)
{
    for (int i = 0; i < 300; i++) {
        const size_t m = 1 + random_below(i % 30 ? 700 : 100000);
        const real factor = i % 3 ? 1 : 1 - (real)ldexp(1, -1 - (int)random_below(12));
        const real row[] = {(real)uniform(), (real)uniform(), (real)uniform(), 1};
        trial("%zu rows, factor %g", m, (double)factor);
        stream s = new_stream(3, 1);
        feed(&s, row, 1, m, factor);
        CHECK(run_stream_ls(&s).report.rank == 1);
    }
}

static void units_and_weights_change_no_bit_of_a_stream(void)
{
    const dense c = rounded(random_dense(600, 5));
    const real weight = (real)ldexp(1, MAX_EXPONENT - 2);
    const real *const given = to_reals(transpose(c));
    stream by_rows = new_stream(4, 1);
    stream by_block = new_stream(4, 1);
    for (size_t i = 0; i < c.rows; i++) {
        add(&by_rows, given + 5 * i, 1);
    }
    add_block(&by_block, c, NULL);
    for (int sign = -1; sign <= 1; sign += 2) {
        const dense far = times(c, ldexp(1, sign * (MAX_EXPONENT - 30)));
        const real *const rows = to_reals(transpose(far));
        stream s = new_stream(4, 1);
        for (size_t i = 0; i < c.rows; i++) {
            add(&s, rows + 5 * i, sign > 0 ? weight : 1 / weight);
        }
        CHECK(distance(from_reals(run_stream_ls(&s).x, 4, 1),
                       from_reals(run_stream_ls(&by_rows).x, 4, 1)) == 0);
        s = new_stream(4, 1);
        add_block(&s, far, NULL);
        CHECK(distance(from_reals(run_stream_ls(&s).x, 4, 1),
                       from_reals(run_stream_ls(&by_block).x, 4, 1)) == 0);
    }
}

static void a_refused_row_leaves_the_stream_as_it_was(void)
{
    enum { LEN = ORTHOFIT_STREAM_MEMORY(2, 1), WORK = ORTHOFIT_STREAM_WORK(2, 1) };
    const real good[] = {1, 2, 3, 4};
    const real bad[] = {1, 2, 3, (real)NAN, (real)INFINITY};
    const API(matrix) block = API(row_major)(good, 2, 2);
    const API(matrix) side = API(row_major)(good, 2, 1);
    real *const x = poisoned(2);
    stream s = new_stream(2, 1);
    stream wider = new_stream(3, 1);
    add_block(&s, random_dense(9, 3), NULL);
    unsigned char before[sizeof s + LEN * sizeof(real)];
    memcpy(before, &s, sizeof s);
    memcpy(before + sizeof s, s.memory_, LEN * sizeof(real));
    CHECK(API(stream_add)(&s, bad + 2, good, 1) == ORTHOFIT_NOT_FINITE);
    CHECK(API(stream_add)(&s, good, bad + 4, 1) == ORTHOFIT_NOT_FINITE);
    CHECK(API(stream_add)(&s, good, bad + 4, 0) == ORTHOFIT_OK);
    CHECK(API(stream_add)(&s, good, good, bad[3]) == ORTHOFIT_NOT_FINITE);
    CHECK(API(stream_add)(&s, good, good, -1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_add)(&s, good, NULL, 1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_add)(NULL, good, good, 1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_add_rows)(&s, API(row_major)(bad, 2, 2), side, NULL) == ORTHOFIT_NOT_FINITE);
    CHECK(API(stream_add_rows)(&s, block, side, (const real[]){1, -1}) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_add_rows)(&s, block, block, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_forget)(&s, 2) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_forget)(&s, bad[3]) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_merge)(&s, &s) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_merge)(&s, &wider) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(stream_init)(&s, 2, 1, s.memory_, LEN - 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(stream_init)(&s, SIZE_MAX, 2, s.memory_, LEN) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(stream_ls)(&s, x, NULL, NULL, poisoned(WORK), WORK - 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(stream_tls)(&s, NULL, NULL, NULL, poisoned(WORK), WORK) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(is_poison(x, 2));
    CHECK(memcmp(before, (const unsigned char *)&s, sizeof s) == 0);
    CHECK(memcmp(before + sizeof s, (const unsigned char *)s.memory_, LEN * sizeof(real)) == 0);
}

static void nine_unknowns_fit_in_a_kilobyte(void)
{
    CHECK(sizeof(orthofit_stream_f32) + ORTHOFIT_STREAM_MEMORY(9, 1) * sizeof(float) <= 1000);
}

/* The second row is as far above the units of the first as the quick path allows. */
static void a_slope_is_right_until_it_overflows(void)
{
    for (int e = 0; e < MAX_EXPONENT - 12; e++) {
        trial("2^%d", e);
        const size_t len = ORTHOFIT_STREAM_WORK(1, 1);
        const real a = (real)ldexp(1, -e - 6);
        const real b[] = {(real)ldexp(1, e), (real)ldexp(1023, e)};
        real x = 0;
        API(stream) s = new_stream(1, 1);
        API(stream_add)(&s, &a, &b[0], 1);
        API(stream_add)(&s, &a, &b[1], 1);
        const orthofit_status status = API(stream_ls)(&s, &x, NULL, NULL, poisoned(len), len);
        if (2 * e + 15 < MAX_EXPONENT) {
            CHECK(status == ORTHOFIT_OK);
            CHECK_NEAR(ldexp(x, -2 * e - 15), 1, 8 * EPS);
        } else {
            CHECK(status == ORTHOFIT_OVERFLOW);
        }
    }
}

void stream_tests(void)
{
    RUN(streams_of_any_shape_and_rank);
    RUN(a_stream_solves_as_tls);
    RUN(streamed_covariance_counts_the_rows);
    RUN(a_million_rows_do_not_drift);
    RUN(no_excitation_loses_rank_and_nothing_blows_up);
    RUN(a_forgotten_burst_leaves_no_trace);
    RUN(default_threshold_sees_exact_dependence_in_a_stream);
    RUN(units_and_weights_change_no_bit_of_a_stream);
    RUN(a_refused_row_leaves_the_stream_as_it_was);
    RUN(nine_unknowns_fit_in_a_kilobyte);
    RUN(a_slope_is_right_until_it_overflows);
}
