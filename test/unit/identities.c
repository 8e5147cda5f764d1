/* What must hold between calls: the same rows give the same answer, by whichever way they come. */
#include "sensors.h"

typedef API(fit_options) options;

/* [1 A b] of small integers, some columns on an offset, with zeros, ties and repeated rows. */
static dense integer_log(size_t m, size_t n)
{
    const dense c = zeros(m, n + 1);
    for (size_t j = 0; j <= n; j++) {
        const double offset = random_below(3) ? 0 : 16;
        for (size_t i = 0; i < m; i++) {
            AT(c, i, j) = j == 0 ? 1 : offset + (double)random_below(7) - 3;
        }
    }
    return c;
}

/* Ones, small counts and zeros. Some rows may be forced, each at its own point. */
static real *some_weights(size_t m, size_t forced)
{
    real *const weights = poisoned(m);
    for (size_t i = 0; i < m; i++) {
        weights[i] = (real)(random_below(2) ? 1 : random_below(4));
    }
    for (; forced > 0; forced--) {
        weights[random_below(m)] = (real)pow(10, 6 + (double)random_below(7));
    }
    return weights;
}

static void add_as_block(API(stream) * s, dense c, const real *weights)
{
    CHECK(API(stream_add_rows)(s, input(part(c, 0, 0, c.rows, s->n)),
                               input(part(c, 0, s->n, c.rows, 1)), weights) == ORTHOFIT_OK);
}

static API(stream) saved_and_loaded(const API(stream) * s)
{
    unsigned char bytes[ORTHOFIT_STREAM_BYTES_F64(8, 1)];
    API(stream) again = new_stream(s->n, 1);
    CHECK(API(stream_save)(s, bytes, sizeof bytes) == ORTHOFIT_OK);
    CHECK(API(stream_load)(&again, bytes, sizeof bytes) == ORTHOFIT_OK);
    return again;
}

/* In pieces that come as rows, as blocks or by a merge, with a power cycle now and then. */
static API(stream) stream_by_any_way(dense c, const real *weights)
{
    API(stream) s = new_stream(c.cols - 1, 1);
    for (size_t i = 0, count; i < c.rows; i += count) {
        count = 1 + random_below(MIN(c.rows - i, 6));
        const dense piece = part(c, i, 0, count, c.cols);
        bool are_ones = true;
        for (size_t k = 0; k < count; k++) {
            are_ones = are_ones && weights[i + k] == 1;
        }
        if (random_below(2)) {
            const API(stream) other = stream_of_rows(piece, s.n, weights + i);
            CHECK(API(stream_merge)(&s, &other) == ORTHOFIT_OK);
        } else {
            add_as_block(&s, piece, are_ones ? NULL : weights + i);
        }
        s = random_below(4) ? s : saved_and_loaded(&s);
    }
    return s;
}

/* Counts the answers. Each must be as right as its report says. */
static int count_right(fit_result r, const reference *exact)
{
    if (r.status == ORTHOFIT_OK) {
        CHECK_AT_MOST(fit_error(exact, false, r.x), 2 * pow(10, -r.report.digits));
    }
    return r.status == ORTHOFIT_OK;
}

static void every_way_in_gives_what_single_rows_give(void)
{
    int accepted[3] = {0};
    for (int k = 0; k < 3000; k++) {
        const size_t n = 1 + random_below(4);
        const size_t m = 2 * n + random_below(12);
        trial("%d: %zu x %zu", k, m, n);
        const dense c = integer_log(m, n);
        const real *const weights = some_weights(m, k % 2);
        const reference exact = reference_of(c, weights);
        const API(stream) single = stream_of_rows(c, n, weights);
        const API(stream) mixed = stream_by_any_way(c, weights);
        accepted[0] += count_right(run_fit(c, n, &(options){.weights = weights}), &exact);
        accepted[1] += count_right(run_stream_fit(&single, NULL), &exact);
        accepted[2] += count_right(run_stream_fit(&mixed, NULL), &exact);
    }
    CHECK(accepted[0] > 2800 && accepted[1] > 0.98 * accepted[0] &&
          accepted[2] > 0.98 * accepted[0]);
}

static void a_merge_minds_the_ratio_of_the_weights(void)
{
    for (int order = 0; order < 2; order++) {
        API(stream)
        two[] = {stream_of_rows(ROWS(1, 3, 0x1p-60, 1, 3), 2, (const real[]){1e12F}),
                 stream_of_rows(ROWS(1, 3, 1.25, 0.375, 3.625), 2, NULL)};
        API(stream)
        line[] = {stream_of_rows(ROWS(3, 3, 1, 0, 1, 1, 1, 2.9, 1, 3, 7.5), 2, NULL),
                  stream_of_rows(ROWS(1, 3, 1, 2, 5.1), 2, (const real[]){1e10F})};
        CHECK(API(stream_merge)(&two[order], &two[1 - order]) == ORTHOFIT_OK);
        CHECK(API(stream_merge)(&line[order], &line[1 - order]) == ORTHOFIT_OK);
        check_values(run_stream_fit(&two[order], NULL).x, ROWS(1, 2, 2, 3), 16 * EPS);
        check_values(run_stream_fit(&line[order], NULL).x, ROWS(1, 2, 5.0 / 6, 32.0 / 15),
                     32 * EPS + 1e-9);
    }
}

/* Forgetting before the first row must not count against it, however that comes. */
static void a_forced_point_may_come_first_by_any_way(void)
{
    const dense c = ROWS(4, 3, 1, 5, 17, 1, 6, 20, 1, 7, 23, 1, 9, 29);
    const real weights[] = {1e12F, 1, 1, 1};
    for (int way = 0; way < 2; way++) {
        const API(stream) first = stream_of_rows(part(c, 0, 0, 1, 3), 2, weights);
        API(stream) s = new_stream(2, 1);
        CHECK(API(stream_forget)(&s, 1e-9F) == ORTHOFIT_OK);
        CHECK(way == 0 || API(stream_merge)(&s, &first) == ORTHOFIT_OK);
        add_as_block(&s, part(c, way, 0, 4 - way, 3), weights + way);
        check_values(run_stream_fit(&s, NULL).x, ROWS(1, 2, 2, 3), 100 * EPS);
    }
}

static dense repeated_by_weight(dense c, const real *weights)
{
    dense all = zeros(c.cols, 0);
    for (size_t i = 0; i < c.rows; i++) {
        for (int k = 0; k < (int)weights[i]; k++) {
            all = beside(all, transpose(part(c, i, 0, 1, c.cols)));
        }
    }
    return transpose(all);
}

static real *solve_within(dense a, dense b, double bound)
{
    const size_t len = ORTHOFIT_BOUNDED_LS_WORK(a.rows, a.cols);
    const dense limits = times(part(with_ones(zeros(a.cols, 0)), 0, 0, a.cols, 1), bound);
    real *const x = poisoned(a.cols);
    CHECK(API(bounded_ls)(input(a), input(b), to_reals(times(limits, -1)), to_reals(limits), x,
                          NULL, NULL, poisoned(len), len) == ORTHOFIT_OK);
    return x;
}

/* The rows are repeated in place of their weights, and the rows and columns are shuffled. Then LS,
 * the fit, a stream, and bounds that do not bind must all give the weighted answer. */
static void order_repeats_and_slack_bounds_change_nothing(void)
{
    int compared = 0;
    for (int k = 0; k < 1000; k++) {
        const size_t n = 1 + random_below(5);
        const size_t m = 3 * n + random_below(20);
        trial("%d: %zu x %zu", k, m, n);
        const dense c = integer_log(m, n);
        const real *const weights = some_weights(m, 0);
        const fit_result weighted = run_fit(c, n, &(options){.weights = weights});
        if (weighted.status != ORTHOFIT_OK || weighted.report.condition > 100) {
            continue;
        }
        const dense all = repeated_by_weight(c, weights);
        const dense shuffled = transpose(permute_columns(transpose(all), random_order(all.rows)));
        const size_t *const order = random_order(n);
        const dense a = permute_columns(part(shuffled, 0, 0, all.rows, n), order);
        const dense b = part(shuffled, 0, n, all.rows, 1);
        const dense x = permute_columns(from_reals(weighted.x, 1, n), order);
        const double bound = tolerance(1, n) * weighted.report.condition * (norm(x) + 16);
        const API(stream) s = stream_of_rows(beside(a, b), n, NULL);
        check_values(run_ls(a, b, NULL).x, x, bound);
        check_values(run_fit(beside(a, b), n, NULL).x, x, bound);
        check_values(run_stream_ls(&s).x, x, bound);
        check_values(solve_within(a, b, 2 * norm(x) + 1), x, bound);
        compared++;
    }
    CHECK(compared > 800);
}

static void a_row_of_weight_zero_is_not_read(void)
{
    enum { LEN = ORTHOFIT_FIT_WORK(2, 1) };
    static const real weights[][3] = {{1, 0, 1}, {1e9F, 0, 1}};
    for (int k = 0; k < 8; k++) {
        const real *const w = weights[k / 4];
        const double missing = k % 2 ? NAN : INFINITY;
        const dense c = ROWS(3, 2, 1, 1, k % 4 < 2 ? 2 : missing, missing, 3, 3);
        const API(stream) single = stream_of_rows(with_ones(c), 2, w);
        API(stream) block = new_stream(2, 1);
        API(polynomial) p;
        add_as_block(&block, with_ones(c), w);
        check_values(run_fit(c, 1, &(options){.intercept = true, .weights = w}).x, ROWS(1, 2, 0, 1),
                     8 * EPS);
        check_values(run_fit(with_ones(c), 2, &(options){.weights = w}).x, ROWS(1, 2, 0, 1),
                     8 * EPS);
        check_values(run_stream_fit(&single, NULL).x, ROWS(1, 2, 0, 1), 8 * EPS);
        check_values(run_stream_fit(&block, NULL).x, ROWS(1, 2, 0, 1), 8 * EPS);
        CHECK(API(polyfit)(to_reals(c), to_reals(c) + 3, 3, 1, &p, &(options){.weights = w}, NULL,
                           poisoned(LEN), LEN) == ORTHOFIT_OK);
        CHECK_NEAR(API(polyval)(&p, 2), 2, 8 * EPS);
        CHECK(API(stream_add_rows)(&block, input(with_ones(part(c, 0, 0, 3, 1))),
                                   input(part(c, 0, 1, 3, 1)),
                                   (const real[]){0, 1, 0}) == ORTHOFIT_NOT_FINITE);
    }
}

/* [A B] is built from its singular vectors, so X is known. One column of A and the sides that
 * follow it are `spread` times as wide as the rest, and the correction is as large as those. */
static void check_equal_noise(size_t l, double spread)
{
    const size_t n = 2 + random_below(2);
    const dense q = random_orthonormal(12, n + l);
    const dense x = random_dense(n, l);
    const double widths[] = {spread, 2, 3};
    const double ones[] = {1, 1, 1, 1, 1, 1};
    const dense a = scale_columns(part(q, 0, 0, 12, n), widths);
    const dense normals = beside(transpose(x), times(identity(l, l), -1));
    const dense c =
        difference(beside(a, product(a, x)), times(product(part(q, 0, n, 12, l), normals), 0.5));
    const tls_result mixed = run_mixed_tls(c, n, ones, NULL);
    const tls_result plain = run_tls(part(c, 0, 0, 12, n), part(c, 0, n, 12, l), NULL);
    if (plain.report.rank == n) {
        CHECK(mixed.report.rank == n);
        check_values(mixed.x, x, 8 * EPS * (spread + 16) + 1e-9);
    }
}

static void mixed_tls_with_equal_noise_is_tls(void)
{
    for (int k = 0; k < 720; k++) {
        const double spread = pow(10, (k % 6) * (PRECISION == 32 ? 1 : 2));
        trial("%d: a spread of %g", k, spread);
        check_equal_noise(1 + (size_t)k / 6 % 3, spread);
    }
}

static void raising_a_noise_does_not_change_x(void)
{
    const double h = PRECISION == 32 ? 1e4 : 1e8;
    const double ones[] = {1, 1, 1, 1};
    const dense tall = ROWS(4, 3, h, 1, h + 4, -h, 1, -h, h, -1, h - 4, -h, -1, -h);
    check_values(run_mixed_tls(tall, 2, ones, NULL).x, ROWS(1, 2, 1, (3 + sqrt(17)) / 2),
                 8 * EPS * h);
    check_values(run_mixed_tls(ROWS(1, 4, 3, 4, 10 / h, 25), 3, ones, NULL).x,
                 ROWS(1, 3, 3, 4, 10 / h), 1000 * EPS);
}

void identity_tests(void)
{
    RUN(every_way_in_gives_what_single_rows_give);
    RUN(a_merge_minds_the_ratio_of_the_weights);
    RUN(a_forced_point_may_come_first_by_any_way);
    RUN(order_repeats_and_slack_bounds_change_nothing);
    RUN(a_row_of_weight_zero_is_not_read);
    RUN(mixed_tls_with_equal_noise_is_tls);
    RUN(raising_a_noise_does_not_change_x);
}
