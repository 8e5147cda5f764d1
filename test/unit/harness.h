/* What the unit tests share. Each test file is compiled once for each PRECISION. Expected values
 * are worked out here in double, by code that shares nothing with the library. */
#ifndef HARNESS_H
#define HARNESS_H

#include "orthofit.h"
#include "orthofit_slicot.h"

#include <float.h>
#include <math.h>
#include <string.h>

#if PRECISION == 32
typedef float real;
#define API(name) orthofit_##name##_f32
#define EPS ((double)FLT_EPSILON)
#define MAX_EXPONENT FLT_MAX_EXP
#else
typedef double real;
#define API(name) orthofit_##name##_f64
#define EPS DBL_EPSILON
#define MAX_EXPONENT DBL_MAX_EXP
#endif

#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* ---- Checks ---- */

#define RUN(test) run_test(#test, test)
#define CHECK(holds) check(holds, #holds, __FILE__, __LINE__)
#define CHECK_AT_MOST(value, bound) check_at_most(value, bound, #value, __FILE__, __LINE__)
#define CHECK_NEAR(value, expected, bound) CHECK_AT_MOST(fabs((value) - (expected)), bound)

void run_test(const char *name, void (*test)(void));
int finish_tests(const char *title);
bool check(bool holds, const char *text, const char *file, int line);
bool check_at_most(double value, double bound, const char *text, const char *file, int line);

/* Starts a trial: names it for the failure messages, checks the guards of the last, and frees it.
 */
void trial(const char *format, ...);

/* ---- Memory, which lasts until the next trial ---- */

void *zeroed(size_t count, size_t size);

/* Full of NaN, between guard words, at an alignment that varies. */
real *poisoned(size_t len);
bool is_poison(const real *x, size_t len);

/* ---- Seeded random numbers: each test starts from the same seed ---- */

size_t random_below(size_t bound);
double uniform(void); /* in (-1, 1) */
double gaussian(void);
size_t *random_order(size_t count);

/* ---- Dense column-major matrices ---- */

typedef struct {
    double *at;
    size_t rows, cols;
} dense;

#define AT(a, i, j) (a).at[(i) + (j) * (a).rows]

dense zeros(size_t rows, size_t cols);
dense identity(size_t rows, size_t cols);
dense from_rows(size_t rows, size_t cols, const double *values);
#define ROWS(rows, cols, ...) from_rows(rows, cols, (const double[]){__VA_ARGS__})
dense random_dense(size_t rows, size_t cols);
dense random_orthonormal(size_t rows, size_t cols);
dense part(dense a, size_t i, size_t j, size_t rows, size_t cols);
dense beside(dense a, dense b);
dense transpose(dense a);
dense product(dense a, dense b);
dense difference(dense a, dense b);
dense times(dense a, double factor);
dense scale_columns(dense a, const double *factors);
dense permute_columns(dense a, const size_t *order);
double norm(dense a);
double distance(dense a, dense b);
double orthogonality_loss(dense q);

/* A = U diag(s) V' of a chosen rank, with values falling evenly in ratio from 1 to 1 / condition.
 * U is m x rank, and V is n x n. */
typedef struct {
    dense a, u, v;
    double *s;
    size_t rank;
} known_svd;

known_svd with_spectrum(size_t m, size_t n, size_t rank, double condition);
dense pseudo_inverse_of(known_svd k);

/* Between dense and the library's types. */
real *to_reals(dense a);
dense from_reals(const real *x, size_t rows, size_t cols);
dense rounded(dense a);
API(matrix) input(dense a); /* by rows, by columns or with gaps, at random */

/* Each x[j] is within `bound` of element j of `expected`. */
void check_values(const real *x, dense expected, double bound);

/* LAPACK's threshold for a backward error. */
static inline double tolerance(size_t m, size_t n)
{
    return 30 * (double)MAX(1, MAX(m, n)) * EPS;
}

extern const bool has_fast_paths;

/* The error of mixed TLS where a column is far more precise than another. The SVD leaves half of
 * the digits. Inverse iteration leaves them all, but it takes one side only, and an AVR has none.
 */
static inline double mixed_tolerance(size_t m, size_t n, size_t nrhs)
{
    return has_fast_paths && nrhs == 1 ? tolerance(m, n) : 4 * sqrt(EPS);
}

/* ---- The native solvers, with exactly the stated workspace ---- */

typedef struct {
    orthofit_status status;
    real *x;
    API(ls_report) report;
} ls_result;

typedef struct {
    orthofit_status status;
    real *x;
    API(tls_report) report;
} tls_result;

ls_result run_ls(dense a, dense b, const API(ls_options) * options);
tls_result run_tls(dense a, dense b, const API(tls_options) * options);

#endif
