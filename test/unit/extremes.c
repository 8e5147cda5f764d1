/* Inputs at the edges of shape and range, of the kinds that the fuzzer reaches. */
#include "sensors.h"

/* The dropped column is 1e-3 of the other, so x = (0, y) leaves 1e-3 y of a b that is zero. */
static void free_elements_far_larger_than_b(void)
{
    static const double rows[] = {1, 0, 0, 1e-3};
    static const real y[] = {1e9F, 0};
    trial("b = 0");
    const API(ls_options) options = {.relative_threshold = 0.5F, .free_elements = y};
    const ls_result r = run_ls(from_rows(2, 2, rows), zeros(2, 1), &options);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.report.residual_norm, 1e6, 4e6 * EPS);
}

static void rows_with_no_columns(void)
{
    trial("9 x 0");
    const tls_result r = run_tls(zeros(9, 0), zeros(9, 0), NULL);
    CHECK(r.status == ORTHOFIT_OK && r.report.rank == 0);
}

static void a_stream_with_a_and_b_at_opposite_ends(void)
{
    const double row[] = {ldexp(1, -MAX_EXPONENT - 10), ldexp(1, MAX_EXPONENT - 2)};
    trial("opposite ends");
    const API(stream) s = stream_of_rows(from_rows(1, 2, row), 1, NULL);
    const size_t len = ORTHOFIT_STREAM_WORK(1, 1);
    CHECK(API(stream_ls)(&s, poisoned(1), NULL, NULL, poisoned(len), len) == ORTHOFIT_OVERFLOW);
}

/* Four rows of y = slope t, with t in the given unit. */
static dense line_rows(double unit, double slope)
{
    const dense c = zeros(4, 2);
    for (size_t i = 0; i < 4; i++) {
        AT(c, i, 0) = (double)(i + 1) * unit;
        AT(c, i, 1) = AT(c, i, 0) * slope;
    }
    return c;
}

static void add_line(API(stream) * s, double unit, double slope)
{
    const dense c = line_rows(unit, slope);
    CHECK(API(stream_add_rows)(s, input(part(c, 0, 0, 4, 1)), input(part(c, 0, 1, 4, 1)), NULL) ==
          ORTHOFIT_OK);
}

/* Slopes of 1 with weight 2^-10 and of 2 with weight 1 give their weighted mean. */
static void blocks_and_merges_after_much_forgetting(void)
{
    const int exponents[] = {0, MAX_EXPONENT - 4, -MAX_EXPONENT};
    for (size_t k = 0; k < 2 * COUNT(exponents); k++) {
        const double unit = ldexp(1, exponents[k / 2]);
        trial("%zu", k);
        API(stream) s = new_stream(1, 1);
        API(stream) other = new_stream(1, 1);
        add_line(&s, unit, 1);
        API(stream_forget)(&s, 0x1p-10F);
        add_line(k % 2 ? &other : &s, unit, 2);
        CHECK(API(stream_merge)(&s, &other) == ORTHOFIT_OK);
        CHECK_NEAR(run_stream_ls(&s).x[0], 2049.0 / 1025, 8 * EPS);
    }
}

/* A stream that tracks its errors takes a block by rotations. */
static void a_block_after_a_heavy_row(void)
{
    trial("uneven weights");
    API(stream) s = new_stream(1, 1);
    add_to_stream(&s, (const double[]){1, 1}, 1);
    add_to_stream(&s, (const double[]){1, 3}, 0x1p20);
    add_line(&s, 1, 1);
    CHECK_NEAR(run_stream_ls(&s).x[0], (3 * 0x1p20 + 31) / (0x1p20 + 31), 8 * EPS);
}

/* The data say 1. They have faded to nothing beside new rows, but not beside this prior of 2. */
static void faded_data_that_outweigh_the_prior(void)
{
    const real prior[] = {2};
    const real weight[] = {1};
    const API(fit_options) options = {.prior = prior, .prior_weights = weight};
    trial("faded");
    API(stream) s = new_stream(1, 1);
    add_line(&s, ldexp(1, MAX_EXPONENT - 4), 1);
    for (int k = 0; k < 6; k++) {
        API(stream_forget)(&s, (real)EPS);
    }
    const fit_result r = run_stream_fit(&s, &options);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_NEAR(r.x[0], 1, 4 * EPS);
}

static void results_beyond_the_range_are_refused(void)
{
    const size_t len = ORTHOFIT_STREAM_WORK(2, 1);
    const double top = ldexp(1, MAX_EXPONENT - 3);
    trial("a stream's triangle, and its solution");
    API(stream) s = new_stream(1, 1);
    for (int k = 0; k < 4; k++) {
        add_line(&s, top, 1);
    }
    CHECK(API(stream_triangle)(&s, poisoned(4), poisoned(len), len) == ORTHOFIT_OVERFLOW);
    const double reach = ldexp(1, MAX_EXPONENT / 2 - 6);
    const double near_twins[] = {1 / reach, 1 / reach, reach, 1 / reach, (1 + 0x1p-13) / reach,
                                 -reach};
    s = stream_of_rows(from_rows(2, 3, near_twins), 2, NULL);
    CHECK(API(stream_ls)(&s, poisoned(2), NULL, NULL, poisoned(len), len) == ORTHOFIT_OVERFLOW);
}

static void kept_factors_refuse_what_is_not_finite(void)
{
    static const real y[] = {NAN, 0};
    const size_t len = ORTHOFIT_FACTORS_MEMORY(2, 2) + ORTHOFIT_REFINED_WORK(2, 2, 1);
    const API(ls_options) options = {.free_elements = y};
    API(factors) f;
    trial("NaN");
    const API(matrix) a = input(identity(2, 2));
    API(factor)(&f, a, NULL, NULL, poisoned(len), len);
    CHECK(API(solve_refined)(&f, a, API(col_major)(y, 2, 1), poisoned(2), NULL, NULL, poisoned(len),
                             len) == ORTHOFIT_NOT_FINITE);
    API(factor)(&f, input(zeros(2, 2)), NULL, NULL, poisoned(len), len);
    CHECK(API(solve)(&f, input(zeros(2, 1)), poisoned(2), &options, poisoned(len), len) ==
          ORTHOFIT_NOT_FINITE);
}

/* The sampled rows have rank 1, and the others do not. */
static void rows_that_only_seem_of_low_rank(void)
{
    for (size_t m = 40; m <= 1600; m *= 40) {
        for (size_t rank = 3; rank <= 32; rank += 29) {
            trial("%zu rows, of rank %zu", m, rank);
            const dense a = zeros(m, 32);
            for (size_t i = 0; i < m; i++) {
                AT(a, i, 0) = 1;
            }
            for (size_t j = 1; j < rank; j++) {
                AT(a, m > 40 ? m - 1 - j : j, j) = 1;
            }
            AT(a, 0, 31) = rank < 32 ? EPS / 64 : 0; /* below the rank, but no rounding error */
            const ls_result r = run_ls(a, part(a, 0, 2, m, 1), NULL);
            CHECK(r.status == ORTHOFIT_OK && r.report.rank == rank);
            CHECK_NEAR(r.x[2], 1, tolerance(m, 32));
        }
    }
}

void extreme_tests(void)
{
    RUN(free_elements_far_larger_than_b);
    RUN(rows_with_no_columns);
    RUN(faded_data_that_outweigh_the_prior);
    RUN(a_block_after_a_heavy_row);
    RUN(blocks_and_merges_after_much_forgetting);
    RUN(results_beyond_the_range_are_refused);
    RUN(kept_factors_refuse_what_is_not_finite);
    RUN(rows_that_only_seem_of_low_rank);
    RUN(a_stream_with_a_and_b_at_opposite_ends);
}
