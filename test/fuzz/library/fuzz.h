/* What the parts of the library's fuzzer share. It is compiled once for each PRECISION. */
#ifndef FUZZ_H
#define FUZZ_H

#include "orthofit.h"
#include "orthofit_slicot.h"

#include <float.h>
#include <math.h>
#include <string.h>

#if PRECISION == 32
typedef float real;
#define API(name) orthofit_##name##_f32
#define EPS ((wide)FLT_EPSILON)
#define LEAST ((wide)FLT_MIN)
#define MOST ((wide)FLT_MAX)
#define MAX_EXPONENT FLT_MAX_EXP
#else
typedef double real;
#define API(name) orthofit_##name##_f64
#define EPS ((wide)DBL_EPSILON)
#define LEAST ((wide)DBL_MIN)
#define MOST ((wide)DBL_MAX)
#define MAX_EXPONENT DBL_MAX_EXP
#endif

/* It must have more digits and more range than double, as on x86-64 and AArch64. */
typedef long double wide;

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* ---- The problem that the fuzzer's bytes describe ---- */

enum { MOST_COLUMNS = 40 };

typedef struct {
    size_t m, n, l;
    real *c; /* [m][n + l] */
    API(matrix) a, b;
    bool is_finite;
    bool is_exact; /* a stream holds just these rows */
    wide *fading;  /* [m] what a stream has multiplied each weight by; or null */
} problem;

#define AT(p, i, j) (p)->c[(i) * ((p)->n + (p)->l) + (j)]

void start_input(const uint8_t *bytes, size_t len);
unsigned draw(unsigned count); /* below count, which is at most 256 */
real draw_real(void);          /* any bits */
real draw_size(void);          /* positive and finite */
problem draw_problem(void);
real *draw_weights(size_t m);   /* or null */
real *draw_sizes(size_t count); /* of either sign, or zero */

typedef struct {
    real *lower, *upper;
} bounds;

bounds draw_bounds(size_t n);

/* ---- Memory of exactly the length asked, which lasts until the next input ---- */

void *take_bytes(size_t count);
real *scratch(size_t len);
real *output(size_t len); /* watched by the next `judge` */

#define WORK(len) scratch(len), (len)

/* ---- Checks ---- */

#define REQUIRE(holds) require(holds, #holds, __FILE__, __LINE__)
void print_numbers(const char *name, const real *values, size_t count); /* unless null */
void require(bool holds, const char *text, const char *file, int line);

/* Makes one call, and is true if it succeeded. It must converge, and do nothing invalid to finite
 * data. On success the outputs must be finite, and on failure untouched. */
#define CALL(p, call) (before_call(), judge(p, call, __FILE__, __LINE__))
void before_call(void);
bool judge(const problem *p, orthofit_status status, const char *file, int line);

wide norm_of(const problem *p, size_t first_column, size_t end_column);
wide length_of(const real *x, size_t n);
wide tolerance(const problem *p);

/* The slopes A'(b - A x) are rounding errors, but where a bound stops x. `cut` is the size of what
 * the rank rule dropped. */
void check_minimum(const problem *p, const real *x, wide cut, const real *lower, const real *upper);

/* The exact solution is unique, and x is within a quarter of it. */
void check_fit(const problem *p, const API(fit_options) * o, const real *x);

/* ---- The calls ---- */

API(ls_options) draw_ls_options(const problem *p);
API(tls_options) draw_tls_options(const problem *p);
API(fit_options) draw_fit_options(size_t n, size_t l);
real *draw_column_noise(const problem *p);

void fuzz_ls(const problem *p);
void fuzz_tls(const problem *p);
void fuzz_factorizations(const problem *p);
void fuzz_factors(const problem *p);
void fuzz_classic(const problem *p);
void fuzz_fit(const problem *p);
void fuzz_small_fits(const problem *p);
void fuzz_allocation(const problem *unused);
void fuzz_polynomial(const problem *p);
void fuzz_bounded(const problem *p);
void fuzz_stream(const problem *given);
void fuzz_small_stream(const problem *given);
void fuzz_robust(const problem *p);
void fuzz_calibration(const problem *unused);
void fuzz_nonlinear(const problem *p);
void fuzz_plane(const problem *p);
void fuzz_tls_covariance(const problem *p);

#endif
