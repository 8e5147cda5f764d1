/* Whole lives of a tracker that forgets, adds and solves at every sample. */
#include "sensors.h"

enum { N = 3, WORK = ORTHOFIT_STREAM_WORK(N, 1) };

typedef API(stream) stream;

static real work[WORK];

static void forget(stream *s, double factor)
{
    CHECK(API(stream_forget)(s, (real)factor) == ORTHOFIT_OK);
}

static size_t estimate(const stream *s, real *x)
{
    API(ls_report) report;
    CHECK(API(stream_ls)(s, x, NULL, &report, work, WORK) == ORTHOFIT_OK);
    return report.rank;
}

static const double factors[] = {1e-30, 0.01, 0.5, 0.9, 0.99, 0.999};

/* With rank 1 as well, and with more than 128 rows, whose count then fades. */
static void forgetting_alone_changes_no_bit(void)
{
    for (size_t k = 0; k < 2 * COUNT(factors); k++) {
        trial("factor %g", factors[k / 2]);
        stream s = new_stream(2, 1);
        real first[3][2];
        real x[3][2];
        for (int i = 0; i < 100; i++) {
            add_to_stream(&s, (const double[]){3, 3, 9}, 1);
            add_to_stream(&s, (const double[]){3, 7, 17}, (double)(k % 2));
        }
        for (int i = 0; i < 20000; i++, forget(&s, factors[k / 2])) {
            real(*const to)[2] = i == 0 ? first : x;
            CHECK(estimate(&s, to[0]) == 1 + k % 2);
            CHECK(API(stream_tls)(&s, to[1], NULL, NULL, work, WORK) == ORTHOFIT_OK);
            memcpy(to[2], to[0], sizeof to[0]);
            CHECK((API(stream_fit)(&s, to[2], NULL, NULL, work, WORK) == ORTHOFIT_OK) == k % 2);
            CHECK(i == 0 || memcmp((const char *)first, (const char *)x, sizeof x) == 0);
        }
        CHECK_NEAR(x[0][0], k % 2 ? 1 : 1.5, 100 * EPS);
        CHECK_NEAR(x[0][1], k % 2 ? 2 : 1.5, 100 * EPS);
    }
}

/* The idle input comes first or last, and b may have an offset that goes on. */
static void idle_and_return(double factor, size_t place, double offset)
{
    const int idle = (int)(250 / (1 - factor));
    stream s = new_stream(2, 1);
    for (int i = 0; i < 200 + idle + 8; i++) {
        const double u = i < 200 || i >= 200 + idle ? 1300 * (i % 4) : 0;
        double row[] = {1, 1, offset + 0.55 * u};
        real x[2];
        row[place] = u;
        forget(&s, factor);
        add_to_stream(&s, row, 1);
        const size_t rank = estimate(&s, x);
        CHECK(rank == 2 || (i != 199 && i != 207 + idle));
        CHECK(rank == 1 || i != 199 + idle);
        CHECK_NEAR(rank == 2 ? x[place] : 0.55, 0.55, 1000 * EPS);
        if (API(stream_fit)(&s, x, NULL, NULL, work, WORK) == ORTHOFIT_OK) {
            CHECK_NEAR(x[place], 0.55, 1000 * EPS);
        }
    }
}

static void an_idle_input_keeps_its_gain_or_loses_rank(void)
{
    for (size_t k = 4; k < 4 * COUNT(factors) - 2; k++) {
        trial("factor %g, input %zu, offset %zu", factors[k / 4], k % 2, k / 2 % 2);
        idle_and_return(factors[k / 4], k % 2, (double)(k / 2 % 2) * 20);
    }
}

static void a_stuck_input_is_refused_or_held_by_a_prior(void)
{
    real held[2] = {0, 0};
    const API(fit_options) holding = {.prior = held, .prior_weights = (const real[]){0, 1}};
    stream s = new_stream(2, 1);
    for (int i = 0; i < 200000; i++) {
        const double current = i < 100 ? 5 + i % 11 : 12;
        real x[2];
        forget(&s, 0.95);
        add_to_stream(&s, (const double[]){1, -current, 16 - 0.02 * current + 0.01 * (i % 3 - 1)},
                      1);
        const orthofit_status status = API(stream_fit)(&s, x, NULL, NULL, work, WORK);
        CHECK(status == (i < 5000 ? status : ORTHOFIT_RANK_DEFICIENT));
        CHECK(status == ORTHOFIT_OK || i == 0 || i > 150);
        CHECK(API(stream_fit)(&s, held, &holding, NULL, work, WORK) == ORTHOFIT_OK);
        if (i >= 100) {
            CHECK_NEAR(status == ORTHOFIT_OK ? x[1] : 0.02, 0.02, 0.001);
            CHECK_NEAR(held[1], 0.02, 0.001);
        }
    }
}

typedef enum { STEADY, BURST, GAP, IDLE, ALL_IDLE, SPIKE, STUCK, FAINT, PHASES } phase;

static void draw_sample(phase now, int age, double row[N + 1])
{
    const double size = now == BURST ? 1e4 : now == FAINT ? 1e-4 : 1;
    row[0] = now != ALL_IDLE;
    row[1] = now == IDLE || now == ALL_IDLE ? 0 : now == STUCK ? 37 : round(100 * uniform()) * size;
    row[2] = now == ALL_IDLE ? 0 : 500 + round(50 * uniform());
    row[N] = 5 * row[0] + 0.25 * row[1] - 0.01 * row[2] + 0.01 * uniform();
    if (now == SPIKE && age == 0) {
        row[1 + random_below(N)] *= 1e9;
    }
    for (size_t j = 0; j <= N; j++) {
        row[j] = (real)row[j];
    }
}

/* The perturbation bound of least squares, with the condition that the report gives. Returns
 * whether the rank is full. */
static bool check_against(const stream *s, const reference *exact)
{
    real x[N];
    double expected[N];
    API(ls_report) report;
    API(fit_report) fit;
    CHECK(API(stream_ls)(s, x, NULL, &report, work, WORK) == ORTHOFIT_OK);
    if (report.rank == N) {
        reference_solve(exact, expected);
        const double largest = MAX(reference_norm(exact, 0, 1), reference_norm(exact, 0, 2));
        const double condition = (double)report.largest / report.smallest;
        const double size = hypot(hypot(expected[0], expected[1]), expected[2]);
        const double residual = reference_norm(exact, N, N) / largest;
        for (size_t j = 0; j < N && isfinite(condition); j++) {
            CHECK_NEAR(x[j], expected[j], 30 * EPS * condition * (size + condition * residual));
        }
    }
    if (API(stream_fit)(s, x, NULL, &fit, work, WORK) != ORTHOFIT_OK) {
        return false;
    }
    CHECK_AT_MOST(fit_error(exact, false, x), 2 * pow(10, -fit.digits));
    return report.rank == N;
}

/* After each event the steady data return, and the estimate must too. */
static void live(double factor)
{
    const int memory = (int)(1 / (1 - factor));
    stream s = new_stream(N, 1);
    reference exact = {.n = N};
    for (int event = 0; event < 4 * PHASES; event++) {
        const phase now = event % 2 ? (phase)(event / 2 % PHASES) : STEADY;
        const int length = memory * (now == STEADY ? 60 : 1 + (int)random_below(200));
        bool is_known = false;
        for (int age = 0; age < length; age++) {
            double row[N + 1];
            draw_sample(now, age, row);
            forget(&s, factor);
            reference_forget(&exact, (real)factor);
            if (now != GAP) {
                add_to_stream(&s, row, 1);
                reference_add(&exact, row, 1);
            }
            is_known = check_against(&s, &exact);
        }
        CHECK(is_known || (now != STEADY && now != GAP));
    }
}

static void whole_lives_follow_a_reference(void)
{
    static const double memories[] = {0.875, 0.9, 0.95, 0.99, 0.995};
    for (size_t k = 0; k < COUNT(memories); k++) {
        trial("factor %g", memories[k]);
        live(memories[k]);
    }
}

/* A stream of no columns but one, whose count shows in its standard error: noise / sqrt(rows). */
static void the_count_of_rows_goes_past_the_digits_of_a_float(void)
{
    static const real signs[] = {1, -1};
    const size_t rows = (size_t)1 << 24;
    stream s = new_stream(1, 1);
    stream single = new_stream(1, 1);
    real error;
    for (size_t k = 0; k < 2; k++) {
        CHECK(API(stream_add_rows)(&s, (API(matrix)){signs, rows / 2, 1, 0, 0},
                                   (API(matrix)){signs + k, rows / 2, 1, 0, 0},
                                   NULL) == ORTHOFIT_OK);
        add_to_stream(&single, (const double[]){1, signs[k]}, 1);
    }
    for (size_t i = 0; i < 100000; i++) {
        add_to_stream(&s, (const double[]){1, signs[i % 2]}, 1);
    }
    CHECK(API(stream_merge)(&s, &single) == ORTHOFIT_OK);
    CHECK(API(stream_covariance)(&s, 0, NULL, &error, NULL, work, WORK) == ORTHOFIT_OK);
    CHECK_NEAR(error * sqrt((double)rows + 100001), 1, 16 * EPS);
}

/* Each answer is the next prior, and the input stands still, so the slope must not move. */
static void a_light_prior_holds_through_a_long_rest(void)
{
    const real weights[] = {0, (real)(1e5 * EPS)};
    real *const x = (trial("rest"), to_reals(from_rows(2, 1, (const double[]){2, 3})));
    const API(fit_options) options = {.prior = x, .prior_weights = weights};
    const size_t len = ORTHOFIT_STREAM_WORK(2, 1);
    real *const work = poisoned(len);
    API(stream) s = new_stream(2, 1);
    for (int i = 0; i < 20000; i++) {
        API(stream_forget)(&s, 0.99F);
        add_to_stream(&s, (const double[]){1, 0.7, 4.1 + uniform()}, 1);
        CHECK(API(stream_fit)(&s, x, &options, NULL, work, len) == ORTHOFIT_OK);
    }
    CHECK_NEAR(x[1], 3, 1e4 * EPS);
}

void stream_life_tests(void)
{
    RUN(a_light_prior_holds_through_a_long_rest);
    RUN(forgetting_alone_changes_no_bit);
    RUN(an_idle_input_keeps_its_gain_or_loses_rank);
    RUN(a_stuck_input_is_refused_or_held_by_a_prior);
    RUN(whole_lives_follow_a_reference);
    RUN(the_count_of_rows_goes_past_the_digits_of_a_float);
}
