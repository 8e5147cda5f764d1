/* Properties of kept factors: solving, refinement, null space, pseudo-inverse and covariance. */
#include "harness.h"

typedef API(factors) factors;
typedef API(ls_options) options;

static factors factor(dense a, bool scaled, const options *o)
{
    const size_t len = ORTHOFIT_FACTORS_MEMORY(a.rows, a.cols);
    factors f = {0};
    CHECK((scaled ? API(factor_scaled) : API(factor))(&f, input(a), o, NULL, poisoned(len), len) ==
          ORTHOFIT_OK);
    return f;
}

static dense solve(const factors *f, dense b, const options *o)
{
    const size_t len = ORTHOFIT_SOLVE_WORK(f->rows, f->cols, b.cols);
    real *const x = poisoned(f->cols * b.cols);
    CHECK(API(solve)(f, input(b), x, o, poisoned(len), len) == ORTHOFIT_OK);
    return from_reals(x, f->cols, b.cols);
}

static dense refine(const factors *f, dense a, dense b, const options *o,
                    orthofit_refinement_report *report)
{
    const size_t len = ORTHOFIT_REFINED_WORK(a.rows, a.cols, b.cols);
    real *const x = poisoned(a.cols * b.cols);
    CHECK(API(solve_refined)(f, input(a), input(b), x, o, report, poisoned(len), len) ==
          ORTHOFIT_OK);
    return from_reals(x, a.cols, b.cols);
}

static dense null_space(const factors *f)
{
    const size_t len = ORTHOFIT_NULL_SPACE_WORK(f->cols);
    real *const basis = poisoned(f->cols * (f->cols - f->rank));
    CHECK(API(null_space)(f, basis, poisoned(len), len) == ORTHOFIT_OK);
    return from_reals(basis, f->cols, f->cols - f->rank);
}

static dense pseudo_inverse(const factors *f)
{
    const size_t len = ORTHOFIT_PSEUDO_INVERSE_WORK(f->rows, f->cols);
    real *const inverse = poisoned(f->rows * f->cols);
    CHECK(API(pseudo_inverse)(f, inverse, poisoned(len), len) == ORTHOFIT_OK);
    return from_reals(inverse, f->cols, f->rows);
}

static orthofit_status covariance(const factors *f, double residual_norm, real *matrix,
                                  real *errors)
{
    const size_t len = ORTHOFIT_COVARIANCE_WORK(f->cols);
    return API(covariance)(f, (real)residual_norm, matrix, errors, poisoned(len), len);
}

static void check_uses(size_t m, size_t n, size_t rank)
{
    trial("%zu x %zu, rank %zu", m, n, rank);
    const known_svd k = with_spectrum(m, n, rank, 8);
    const dense inverse = times(pseudo_inverse_of(k), 1.0 / 64);
    const dense a = times(k.a, 64);
    const dense b = rounded(random_dense(m, random_below(3)));
    const double bound = tolerance(m, n) * (1 + norm(b));
    const factors f = factor(a, false, NULL);
    const options o = {.residual_norms = poisoned(b.cols)};
    CHECK(f.rank == rank && f.rows == m && f.cols == n);
    for (int refined = 0; refined < 2; refined++) {
        const dense x = refined ? refine(&f, a, b, &o, NULL) : solve(&f, b, &o);
        CHECK_AT_MOST(distance(x, product(inverse, b)), bound);
        CHECK_NEAR(norm(from_reals(o.residual_norms, b.cols, 1)), distance(product(a, x), b),
                   8 * bound);
    }
    CHECK_AT_MOST(distance(pseudo_inverse(&f), inverse), bound);
    CHECK_AT_MOST(orthogonality_loss(null_space(&f)), tolerance(n, n));
    CHECK_AT_MOST(norm(product(k.a, null_space(&f))), tolerance(m, n));

    const dense y = random_dense(n, 1);
    const dense moved = solve(&f, zeros(m, 1), &(options){.free_elements = to_reals(y)});
    CHECK_AT_MOST(distance(moved, product(null_space(&f), part(y, 0, 0, n - f.rank, 1))),
                  tolerance(n, n));
}

static void factors_of_every_small_shape_and_rank(void)
{
    for (size_t m = 0; m <= 9; m++) {
        for (size_t n = 0; n <= 9; n++) {
            for (size_t rank = 0; rank <= MIN(m, n); rank++) {
                check_uses(m, n, rank);
            }
        }
    }
    check_uses(6, 16, 6);
    check_uses(420, 70, 70);
    check_uses(420, 70, 50);
}

static double *random_units(size_t n)
{
    double *const units = zeroed(n, sizeof(double));
    for (size_t j = 0; j < n; j++) {
        units[j] = ldexp(1, (int)random_below(MAX_EXPONENT) - MAX_EXPONENT / 2);
    }
    return units;
}

static void scaled_columns_make_each_unit_irrelevant(void)
{
    for (int i = 0; i < 200; i++) {
        const size_t m = 1 + random_below(12);
        const size_t n = 1 + random_below(8);
        const size_t rank = MIN(m, n) - random_below(2);
        trial("%zu x %zu, rank %zu", m, n, rank);
        const dense a = rounded(with_spectrum(m, n, rank, 10).a);
        const dense b = random_dense(m, 1);
        const double *const units = random_units(n);
        const dense graded = scale_columns(a, units);
        const options o = {.relative_threshold = (real)1e-4};
        const factors plain = factor(a, true, &o);
        const factors f = factor(graded, true, &o);
        CHECK(f.rank == rank);
        CHECK(distance(scale_columns(transpose(solve(&f, b, NULL)), units),
                       transpose(solve(&plain, b, NULL))) == 0);
        CHECK(distance(scale_columns(transpose(pseudo_inverse(&f)), units),
                       transpose(pseudo_inverse(&plain))) == 0);
        CHECK_AT_MOST(
            norm(product(transpose(a), difference(product(a, solve(&plain, b, NULL)), b))),
            10 * tolerance(m, n));
        CHECK_AT_MOST(orthogonality_loss(null_space(&f)), tolerance(n, n));
        CHECK_AT_MOST(norm(product(graded, null_space(&f))), tolerance(m, n) * norm(graded));
    }
}

static void covariance_is_the_inverse_of_the_normal_matrix(void)
{
    for (int i = 0; i < 200; i++) {
        const size_t n = random_below(9);
        const size_t m = n + 1 + random_below(12);
        trial("%zu x %zu", m, n);
        const known_svd k = with_spectrum(m, n, n, 10);
        const dense root = times(pseudo_inverse_of(k), 3 / sqrt((double)(m - n)));
        const dense expected = product(root, transpose(root));
        const double unit = ldexp(1, (i % 3 - 1) * (MAX_EXPONENT - 40));
        const factors f = factor(times(k.a, unit), i % 2, NULL);
        real *const matrix = poisoned(n * n);
        real *const errors = poisoned(n);
        CHECK(covariance(&f, 3 * unit, matrix, NULL) == ORTHOFIT_OK);
        CHECK(covariance(&f, 3 * unit, NULL, errors) == ORTHOFIT_OK);
        CHECK_AT_MOST(distance(from_reals(matrix, n, n), expected),
                      10 * tolerance(m, n) * norm(expected));
        for (size_t j = 0; j < n; j++) {
            CHECK_NEAR(errors[j] / sqrt(AT(expected, j, j)), 1, 10 * tolerance(m, n));
        }
    }
}

static void covariance_says_when_there_is_none(void)
{
    real *const out = poisoned(9);
    const factors deficient = factor(with_spectrum(8, 3, 2, 2).a, false, NULL);
    const factors square = factor(with_spectrum(3, 3, 3, 2).a, false, NULL);
    const factors tall = factor(with_spectrum(4, 3, 3, 2).a, false, NULL);
    const double huge = ldexp(1, MAX_EXPONENT * 3 / 4);
    CHECK(covariance(&deficient, 1, out, out) == ORTHOFIT_RANK_DEFICIENT);
    CHECK(covariance(&square, 0, out, out) == ORTHOFIT_NO_DEGREES_OF_FREEDOM);
    CHECK(covariance(&tall, -1, out, out) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(covariance(&tall, NAN, out, out) == ORTHOFIT_NOT_FINITE);
    CHECK(covariance(&tall, huge, out, NULL) == ORTHOFIT_OVERFLOW);
    CHECK(is_poison(out, 9));
    CHECK(covariance(&tall, huge, NULL, out) == ORTHOFIT_OK);
}

static dense random_integers(size_t rows, size_t cols, double reach)
{
    const dense a = random_dense(rows, cols);
    for (size_t k = 0; k < rows * cols; k++) {
        a.at[k] = round(a.at[k] * reach);
    }
    return a;
}

/* L U with unit diagonals: whole numbers, never singular, and worse conditioned as `reach` grows.
 */
static dense unimodular(size_t n, double reach)
{
    dense factor[2];
    for (size_t side = 0; side < 2; side++) {
        factor[side] = random_integers(n, n, reach);
        for (size_t j = 0; j < n; j++) {
            for (size_t i = 0; i <= j; i++) {
                AT(factor[side], i, j) = i == j;
            }
        }
    }
    return product(factor[0], transpose(factor[1]));
}

static dense stacked(dense top, dense bottom)
{
    return transpose(beside(transpose(top), transpose(bottom)));
}

/* [M; M] x = [M x + r; M x - r] has the solution x whatever r is, and all of it is exact. The
 * conditioning runs from harmless to far beyond the precision. */
static void refinement_reaches_the_exact_answer_or_does_no_harm(void)
{
    int converged = 0;
    int gave_up = 0;
    for (int i = 0; i < 2000; i++) {
        const size_t n = 2 + random_below(PRECISION / 8 + 1);
        const dense m =
            (trial("order %zu", n), unimodular(n, 2 + (double)random_below(PRECISION / 2)));
        const dense exact = random_integers(n, 1, 50);
        const dense r = random_integers(n, 1, pow(10, (double)random_below(4)) / 4);
        const dense a = stacked(m, m);
        const dense b = difference(product(a, exact), stacked(r, times(r, -1)));
        const options o = {.relative_threshold = (real)(EPS * EPS), .residual_norms = poisoned(1)};
        const factors f = factor(a, i % 2, &o);
        orthofit_refinement_report report;
        const double before = distance(solve(&f, b, NULL), exact);
        const double after = distance(refine(&f, a, b, &o, &report), exact);
        CHECK_AT_MOST(after, MAX(before, EPS * norm(exact)) * (1 + 4 * EPS));
        CHECK(report.steps <= 10);
        if (report.converged) { /* residuals in twice the precision leave second-order terms */
            const API(ls_report) size =
                run_ls(a, b, &(options){.relative_threshold = o.relative_threshold}).report;
            const double rate = EPS * size.largest / size.smallest;
            CHECK_AT_MOST(after, 4 * EPS * norm(exact) + rate * rate * norm(r) / size.largest);
            CHECK_NEAR(o.residual_norms[0], sqrt(2) * norm(r),
                       8 * EPS * (norm(r) + rate * norm(b)));
        }
        converged += report.converged && before > 100 * EPS * norm(exact);
        gave_up += report.steps == 0;
    }
    CHECK(converged > 300 && gave_up > 50);
}

static void factors_refuse_bad_input_and_stay_usable(void)
{
    enum { LEN = ORTHOFIT_FACTORS_MEMORY(2, 1), WORK = ORTHOFIT_REFINED_WORK(2, 1, 1) };
    const real tiny = (real)ldexp(1, -MAX_EXPONENT - 3);
    const API(matrix) a = API(col_major)((const real[]){3, 4}, 2, 1);
    const API(matrix) nan = API(col_major)((const real[]){3, (real)NAN}, 2, 1);
    const API(matrix) small = API(col_major)((const real[]){tiny, tiny}, 2, 1);
    const API(matrix) wrong = API(col_major)(a.data, 1, 1);
    real *const memory = poisoned(LEN);
    real *const work = poisoned(WORK);
    real *const x = poisoned(2);
    factors f = {0};
    CHECK(API(solve)(&f, a, x, NULL, work, WORK) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(factor)(&f, small, NULL, NULL, memory, LEN) == ORTHOFIT_OK);
    CHECK(API(solve)(&f, a, x, NULL, work, WORK) == ORTHOFIT_OVERFLOW);
    CHECK(API(solve_refined)(&f, small, a, x, NULL, NULL, work, WORK) == ORTHOFIT_OVERFLOW);
    CHECK(API(pseudo_inverse)(&f, x, work, WORK) == ORTHOFIT_OVERFLOW);
    CHECK(API(factor)(&f, a, NULL, NULL, memory, LEN) == ORTHOFIT_OK);
    CHECK(API(factor)(NULL, a, NULL, NULL, memory, LEN) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(factor)(&f, a, NULL, NULL, memory, LEN - 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(factor_scaled)(&f, nan, NULL, NULL, memory, LEN) == ORTHOFIT_NOT_FINITE);
    CHECK(API(solve)(&f, nan, x, NULL, work, WORK) == ORTHOFIT_NOT_FINITE);
    CHECK(API(solve)(&f, wrong, x, NULL, work, WORK) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(solve)(&f, a, x, NULL, work, 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(solve_refined)(&f, nan, a, x, NULL, NULL, work, WORK) == ORTHOFIT_NOT_FINITE);
    CHECK(API(solve_refined)(&f, wrong, a, x, NULL, NULL, work, WORK) == ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(solve_refined)(&f, a, a, x, NULL, NULL, work, WORK - 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(solve_refined)(&f, a, a, x, &(options){.free_elements = a.data}, NULL, work, WORK) ==
          ORTHOFIT_BAD_ARGUMENT);
    CHECK(API(null_space)(&f, x, work, 0) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(pseudo_inverse)(&f, x, work, 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(covariance)(&f, 1, x, x, work, 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(is_poison(x, 2));
    CHECK(API(solve)(&f, a, x, NULL, work, WORK) == ORTHOFIT_OK);
    CHECK_NEAR(x[0], 1, 2 * EPS);
}

void factors_tests(void)
{
    RUN(factors_of_every_small_shape_and_rank);
    RUN(scaled_columns_make_each_unit_irrelevant);
    RUN(covariance_is_the_inverse_of_the_normal_matrix);
    RUN(covariance_says_when_there_is_none);
    RUN(refinement_reaches_the_exact_answer_or_does_no_harm);
    RUN(factors_refuse_bad_input_and_stay_usable);
}
