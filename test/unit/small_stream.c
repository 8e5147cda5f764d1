/* The small stream, against rotations in long double. */
#include "sensors.h"

typedef struct {
    API(small_stream) s;
    reference f;
    size_t n, first; /* the coefficients, and the place of the first input */
    real *x;
} pair;

static pair start(size_t n, bool intercept)
{
    const size_t len = ORTHOFIT_SMALL_STREAM_MEMORY(n);
    pair p = {.f = {.n = n}, .n = n, .first = intercept, .x = poisoned(n)};
    CHECK(API(small_stream_init)(&p.s, n, intercept, poisoned(len), len) == ORTHOFIT_OK);
    return p;
}

/* The row is the inputs and then y. The reference counts from its first row. */
static void feed(pair *p, const double *given, real weight, real factor)
{
    real values[MOST_REFERENCE_COLUMNS];
    double row[MOST_REFERENCE_COLUMNS] = {1};
    for (size_t j = p->first; j <= p->n; j++) {
        row[j] = values[j] = (real)given[j - p->first];
        p->f.origin[j] = p->first && p->f.r[0][0] == 0 ? row[j] : p->f.origin[j];
    }
    reference_forget(&p->f, factor);
    reference_add(&p->f, row, weight);
    CHECK(API(small_stream_forget)(&p->s, factor) == ORTHOFIT_OK);
    CHECK(API(small_stream_add)(&p->s, values + p->first, values[p->n], weight) == ORTHOFIT_OK);
}

#define ROW(...) ((const double[]){__VA_ARGS__})

/* True if it fits, and is then within `most`. */
static bool is_fitted(pair *p, double most)
{
    const orthofit_status status = API(small_stream_fit)(&p->s, p->x);
    if (status == ORTHOFIT_OK) {
        reference f = p->f;
        for (size_t j = 1; j <= f.n; j++) {
            f.r[0][j] += f.r[0][0] * f.origin[j];
        }
        CHECK_AT_MOST(fit_error(&f, p->first, p->x), most);
    }
    return CHECK(status == ORTHOFIT_OK || status == ORTHOFIT_RANK_DEFICIENT) && !status;
}

static void sensor_logs_are_right_or_refused(void)
{
    int fitted = 0;
    for (int k = 0; k < 1500; k++) {
        trial("%d", k);
        const size_t inputs = 1 + random_below(4);
        const dense c = sensor_log(inputs + 1 + random_below(200), inputs);
        const dense rows = transpose(c);
        pair p = start(inputs + (size_t)k % 2, k % 2);
        for (size_t i = 0; i < c.rows; i++) {
            const real weight = k % 5 ? 1 : (real)pow(10, 5 * uniform());
            feed(&p, &AT(rows, 0, i), weight, k % 3 ? 1 : 0.9F);
        }
        fitted += is_fitted(&p, 1.0 / 16);
    }
    CHECK(fitted > 300);
}

/* Counts of an ADC, or readings on an offset, in any unit. Some inputs have no effect. */
static void ordinary_logs_are_not_refused(void)
{
    int refused = 0;
    for (int k = 0; k < 600; k++) {
        trial("%d", k);
        const size_t n = 2 + random_below(8);
        double offsets[9];
        double spreads[9];
        double slopes[9];
        for (size_t j = 0; j + 1 < n; j++) {
            spreads[j] = pow(10, 3 * uniform());
            offsets[j] = spreads[j] * pow(10, 2 + 2 * uniform());
            slopes[j] = random_below(4) ? gaussian() / spreads[j] : 0;
        }
        pair p = start(n, true);
        for (size_t i = 0, m = 3 * n + random_below(k % 20 ? 300 : 20000); i < m; i++) {
            double row[10] = {0};
            row[n - 1] = 20 + 0.03 * gaussian();
            for (size_t j = 0; j + 1 < n; j++) {
                const double move = spreads[j] * round(100 * gaussian()) / 100;
                row[j] = offsets[j] + move;
                row[n - 1] += slopes[j] * move;
            }
            feed(&p, row, 1, k % 3 ? 1 : 0.99F);
        }
        refused += !is_fitted(&p, 1e5 * EPS);
    }
    CHECK_AT_MOST(refused, 5);
}

/* The clock runs to 2^24, and the stream remembers its last 20 readings. */
static void the_origin_follows_a_clock(void)
{
    pair p = start(2, true);
    for (long t = 0; t < 1L << 24; t += 100) {
        feed(&p, ROW((double)t, 5 + (double)t / 4 + 30 * gaussian()), 1, 0.95F);
    }
    double exact[2];
    reference_solve(&p.f, exact);
    CHECK(API(small_stream_fit)(&p.s, p.x) == ORTHOFIT_OK);
    CHECK_NEAR(p.x[1], exact[1], 10 * EPS);
}

static void a_far_row_that_is_forgotten_or_light_costs_no_digits(void)
{
    for (int k = 0; k < 3; k++) {
        pair p = start(2, true);
        for (int i = 0; i < 9; i++) {
            if (i == 4 * k) {
                API(small_stream_add)(&p.s, &(real){1e9F}, -1e9F, k ? 1e-12F : 1);
                API(small_stream_forget)(&p.s, k ? 1 : 0);
                reference_add(&p.f, ROW(1, 1e9, -1e9), k ? 1e-12F : 0);
            }
            feed(&p, ROW(1 + i / 8.0, 3 + i * i), 1, 1);
        }
        CHECK(is_fitted(&p, 1e4 * EPS));
    }
}

/* The input stands still, flickers in its last bit, or dies away. Then the slope is another. */
static void it_recovers_after_any_idle_time(void)
{
    for (int k = 0; k < 12; k++) {
        trial("%d", k);
        pair p = start(3 - (size_t)k / 6, k < 6);
        for (int i = -300, idle = k % 2 ? 3000 : 100000; i < idle + 3000; i++) {
            const double still[] = {0.7, 0.7 * (1 + EPS * (i % 2)), pow(0.9, i)};
            const double resting = k / 2 % 3 < 2 ? 0.7 : 0; /* the reference's origin */
            const double u = i == -300            ? resting
                             : i < 0 || i >= idle ? gaussian()
                                                  : still[k / 2 % 3];
            const double v = gaussian();
            feed(&p, ROW(u, v, (i < idle ? 3 : 4) * u - v + 0.01 * gaussian()), 1, 0.99F);
            if (i % 500 == 0) {
                is_fitted(&p, 1.0 / 16);
            }
        }
        CHECK(is_fitted(&p, 1e4 * EPS));
        CHECK_NEAR(p.x[p.first], 4, 0.01);
    }
}

/* Rows that repeat round alike, so their errors add up fastest. The slope changes a little. */
static void the_most_rows_are_still_right(void)
{
    for (int k = 0; k < (PRECISION == 32 ? 8 : 1); k++) {
        trial("%d", k);
        pair p = start(3, true);
        for (long i = 0; i < 131072; i++) {
            const double u = (double)(i % (2 + k));
            const double v = u + (double)(i % 11) / 4;
            feed(&p, ROW(u, v, 1000 + (i < 65536 ? 1.01 : 1.01 + 0.002 * k) * v), 1, 1);
        }
        CHECK(is_fitted(&p, 1.0 / 4) || k % 4 == 0);
        CHECK(API(small_stream_add)(&p.s, (const real[]){1, 2}, 3, 1) ==
              (PRECISION == 32 ? ORTHOFIT_OVERFLOW : ORTHOFIT_OK));
    }
}

static void errors_and_leverage_are_those_of_the_full_fit(void)
{
    for (int k = 0; k < 100; k++) {
        trial("%d", k);
        const size_t n = 1 + random_below(6);
        const size_t inputs = n - (size_t)k % 2;
        const dense c = rounded(random_dense(n + 5 + random_below(20), inputs + 1));
        const dense rows = transpose(c);
        real *const weights = poisoned(c.rows);
        pair p = start(n, k % 2);
        for (size_t i = 0; i < c.rows; i++) {
            feed(&p, &AT(rows, 0, i), weights[i] = (real)(2 + uniform()), 1);
        }
        const API(fit_options) o = {.intercept = k % 2,
                                    .weights = weights,
                                    .standard_errors = poisoned(n),
                                    .covariance = poisoned(n * n)};
        const dense x = from_reals(run_fit(c, inputs, &o).x, n, 1);
        const dense at = rounded(times(random_dense(n, 1), 3));
        at.at[0] = k % 2 ? 1 : at.at[0];
        const dense spread = product(transpose(at), product(from_reals(o.covariance, n, n), at));
        real *const errors = poisoned(n);
        real deviation;
        real y;
        real leverage;
        CHECK(API(small_stream_errors)(&p.s, errors, NULL) == ORTHOFIT_OK);
        CHECK(API(small_stream_errors)(&p.s, NULL, &deviation) == ORTHOFIT_OK);
        CHECK(API(small_stream_predict)(&p.s, to_reals(at) + k % 2, &y, NULL) == ORTHOFIT_OK);
        CHECK(API(small_stream_predict)(&p.s, to_reals(at) + k % 2, NULL, &leverage) == 0);
        check_values(errors, from_reals(o.standard_errors, n, 1), 100 * EPS);
        CHECK_NEAR(y, product(transpose(at), x).at[0], 1000 * EPS);
        CHECK_NEAR(leverage * deviation * deviation / spread.at[0], 1, 1000 * EPS);
    }
}

static void what_the_rows_do_not_fix_is_refused(void)
{
    for (int k = 0; k < 4; k++) {
        trial("%d", k);
        pair p = start(3, true);
        for (int i = 0; i < (k ? 50 : 2); i++) {
            const double u = (real)gaussian();
            const double v[] = {gaussian(), 512, 3.3 * u, (1 + EPS * (i % 2)) / EPS};
            feed(&p, ROW(u, v[k], 1 + u + gaussian()), 1, 1);
        }
        CHECK(API(small_stream_fit)(&p.s, p.x) == ORTHOFIT_RANK_DEFICIENT);
        CHECK(API(small_stream_errors)(&p.s, p.x, NULL) == ORTHOFIT_RANK_DEFICIENT);
        CHECK(API(small_stream_predict)(&p.s, (const real[]){1, 2}, p.x, NULL) ==
              ORTHOFIT_RANK_DEFICIENT);
        CHECK(is_poison(p.x, 3));
    }
}

/* Alone, the first row gives a slope of 1 / eps^1.5, which would drown that of the second. */
static void a_first_input_near_zero_costs_no_digits(void)
{
    const double rows[2][MOST_REFERENCE_COLUMNS] = {{EPS * sqrt(EPS), 1}, {1, 3}};
    pair p = start(1, false);
    feed(&p, rows[0], 1, 1);
    feed(&p, rows[1], 1, 1);
    CHECK(API(small_stream_fit)(&p.s, p.x) == ORTHOFIT_OK);
    CHECK_NEAR(p.x[0], 3, 8 * EPS);
}

static void a_refused_call_changes_nothing(void)
{
    const real huge = (real)ldexp(1, MAX_EXPONENT - 2);
    const real one = 1;
    pair p = start(2, true);
    API(small_stream) *const s = &p.s;
    const double rows[2][MOST_REFERENCE_COLUMNS] = {{1, 3}, {2, 11}};
    feed(&p, rows[0], 1, 1);
    feed(&p, rows[1], 1, 1);
    CHECK(API(small_stream_errors)(s, p.x, NULL) == ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    CHECK(API(small_stream_add)(s, &(real){NAN}, 1, 0) == ORTHOFIT_OK);
    CHECK(API(small_stream_add)(s, &one, 8 / huge, 1) == ORTHOFIT_OVERFLOW);
    CHECK(API(small_stream_add)(s, &(real){NAN}, 1, 1) == ORTHOFIT_NOT_FINITE);
    CHECK(API(small_stream_add)(s, &one, -INFINITY, 1) == ORTHOFIT_NOT_FINITE);
    CHECK(API(small_stream_add)(s, &one, 1, NAN) == ORTHOFIT_NOT_FINITE);
    CHECK(API(small_stream_add)(s, &one, 1, -1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_add)(s, NULL, 1, 1) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_add)(s, &huge, 1, 1) == ORTHOFIT_OVERFLOW);
    CHECK(API(small_stream_add)(s, &one, 1, huge) == ORTHOFIT_OVERFLOW);
    CHECK(API(small_stream_add)(s, &one, 1, 1 / huge) == ORTHOFIT_OVERFLOW);
    CHECK(API(small_stream_forget)(s, 1.5F) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_forget)(s, NAN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_predict)(s, &(real){NAN}, p.x, NULL) == ORTHOFIT_NOT_FINITE);
    CHECK(API(small_stream_predict)(s, &huge, p.x, NULL) == ORTHOFIT_OVERFLOW);
    CHECK(API(small_stream_predict)(s, NULL, p.x, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_fit)(s, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_init)(s, 0, false, p.x, 99) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(small_stream_init)(s, 2, true, p.x, ORTHOFIT_SMALL_STREAM_MEMORY(2) - 1) ==
          ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(small_stream_init)(s, SIZE_MAX, true, p.x, 99) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(small_stream_errors)(&(API(small_stream)){0}, NULL, NULL) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(is_poison(p.x, 2) && API(small_stream_fit)(s, p.x) == ORTHOFIT_OK);
    check_values(p.x, ROWS(1, 2, -5, 8), 0);
}

void small_stream_tests(void)
{
    RUN(sensor_logs_are_right_or_refused);
    RUN(ordinary_logs_are_not_refused);
    RUN(the_origin_follows_a_clock);
    RUN(a_far_row_that_is_forgotten_or_light_costs_no_digits);
    RUN(it_recovers_after_any_idle_time);
    RUN(the_most_rows_are_still_right);
    RUN(errors_and_leverage_are_those_of_the_full_fit);
    RUN(what_the_rows_do_not_fix_is_refused);
    RUN(a_first_input_near_zero_costs_no_digits);
    RUN(a_refused_call_changes_nothing);
}
