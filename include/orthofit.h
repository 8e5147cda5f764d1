/* orthofit: rank-deficient least squares (LS) and total least squares (TLS) in C99.
 * MIT licence, copyright the orthofit authors.
 *
 * Your job                                        Call, with _f32 or _f64 after it
 * ---------------------------------------------   ----------------------------------------------
 * A straight line through points                  orthofit_line_fit
 * A linear model of measured data                 orthofit_small_fit
 * The same with error bars, a prior or a report   orthofit_fit; orthofit_polyfit for a polynomial
 * The same when some readings are bad             orthofit_robust_fit
 * A model that is not linear                      orthofit_nonlinear_fit
 * Actuators with limits                           orthofit_bounded_ls
 * Dependent columns, and the shortest answer      orthofit_ls (MB02QD)
 * Inputs that are as noisy as the output          orthofit_tls (MB02MD), orthofit_mixed_tls
 * The line or plane nearest to a cloud of points  orthofit_plane_fit
 * Samples that arrive over time                   orthofit_small_stream_add, _fit
 * The same with a prior, saving or rank loss      orthofit_stream_add, orthofit_stream_fit
 * One A and many B                                orthofit_factor, orthofit_solve
 * The factorizations themselves                   orthofit_qr, orthofit_svd
 *
 * They follow in that order, first for float and then for double. The macros that give the length
 * of each workspace come last.
 *
 * Throughout, A is m x n, B is m x nrhs, and p = min(m, n).
 *
 * - Inputs are never written. Outputs are written only when the status is ORTHOFIT_OK, unless a
 *   function says otherwise.
 * - A matrix that comes back is stored column after column: x is x[nrhs][n].
 * - `options` and `report` may be null. Zeroed options are the defaults.
 * - `work` is scratch of `work_len` elements; it must not overlap another argument. */
#ifndef ORTHOFIT_H
#define ORTHOFIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ORTHOFIT_VERSION "1.3.0"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    ORTHOFIT_OK = 0,              /* rank loss is a result, not a failure */
    ORTHOFIT_BAD_ARGUMENT = 1,    /* a null pointer, sizes that disagree, or a bad option */
    ORTHOFIT_SHORT_WORKSPACE = 2, /* a length is below its macro */
    ORTHOFIT_NOT_FINITE = 3,      /* NaN or infinity in the data */
    ORTHOFIT_NO_CONVERGENCE = 4,  /* the SVD reached its cap on iterations */
    ORTHOFIT_OVERFLOW = 5,        /* the result is beyond the range of the precision */
    ORTHOFIT_RANK_DEFICIENT = 6,  /* a fit or covariance whose data do not fix every coefficient */
    ORTHOFIT_NO_DEGREES_OF_FREEDOM = 7, /* too few rows to estimate the noise from the residual */
    ORTHOFIT_BAD_BYTES = 8,   /* not a saved stream of this shape and precision, or damaged */
    ORTHOFIT_STEP_LIMIT = 9,  /* most_steps ran out; x is written, and is within its bounds */
    ORTHOFIT_NO_PROGRESS = 10 /* no step lowers the residual, against its derivatives */
} orthofit_status;

/* A status in words, as a constant string. */
const char *orthofit_status_text(orthofit_status status);

/* Why TLS lowered the rank: bits of the `warnings` in its report.
 *
 * TLS takes the right singular vectors of [A B] beyond the rank, and combines them into nrhs
 * columns [Y; F], where F is nrhs x nrhs and triangular. Then X = -Y inv(F). With one right-hand
 * side, F is a single number, of magnitude 1 / sqrt(1 + |x|^2). */
enum {
    /* The last singular value that was kept and the first that was dropped were too close. */
    ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES = 1,
    /* No finite X existed at the higher rank: F, the divisor in X = -Y inv(F), was singular. */
    ORTHOFIT_TLS_NONGENERIC = 2
};

typedef struct {
    unsigned steps; /* corrections that were kept, at most 10; the most over the columns of B */
    bool converged; /* every column of X is right to rounding level */
} orthofit_refinement_report;

#define ORTHOFIT_MOST_DEGREE 15

/* ======== Single precision ======== */

/* ---- Matrices ---- */

/* Element (i, j) is data[i * row_step + j * col_step], so a field of an array of structs, a
 * transpose or a sliding window over a signal needs no copy. */
typedef struct {
    const float *data;
    size_t rows, cols, row_step, col_step;
} orthofit_matrix_f32;

/* Describes an array stored row after row, as C stores data[rows][cols]. Nothing is copied. */
orthofit_matrix_f32 orthofit_row_major_f32(const float *data, size_t rows, size_t cols);

/* Describes an array stored column after column, or a single column. Nothing is copied. */
orthofit_matrix_f32 orthofit_col_major_f32(const float *data, size_t rows, size_t cols);

/* ---- Regression: the calls for measured data, in any units ----
 *
 * Each is right whatever the units and offsets of the data, or else refuses: if the data do not fix
 * every coefficient, or rounding would take the answer, it returns ORTHOFIT_RANK_DEFICIENT. A
 * weight multiplies the squared residual of its row. A row of weight 0 is not read, and may hold
 * NaN. */

/* The line y = x[0] + x[1] t that is nearest to `count` points. It needs no workspace. */
orthofit_status orthofit_line_fit_f32(const float *t, const float *y, size_t count, float *x);

/* The model b = x[0] + x[1] (column 0 of A) + x[2] (column 1) + ..., so x is [n], with n one more
 * than the columns of A. b is one column, and weights is [m], or null for ones. It may refuse
 * weights that are very far apart, which orthofit_fit_f32 takes.
 *
 * work: ORTHOFIT_SMALL_FIT_WORK(n) elements. */
orthofit_status orthofit_small_fit_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b,
                                       const float *weights, float *x, float *work,
                                       size_t work_len);

typedef struct {
    bool intercept;       /* x[0] is a constant term that A does not hold; n counts it */
    const float *weights; /* [m] or null: each multiplies a squared residual */
    const float *prior;   /* [nrhs][n], or null for zeros; may be x itself */
    /* [n] or null: adds prior_weights[j] (x[j] - prior[j])^2 to the sum of squares. */
    const float *prior_weights;
    /* The standard deviation of a row of weight 1; 0 estimates it from the residual. */
    float noise;
    float *standard_errors; /* [nrhs][n] or null, output */
    float *covariance;      /* [nrhs][n][n] or null, output */
} orthofit_fit_options_f32;

/* With several columns of B, each field is that of the worst. The report is also written with
 * ORTHOFIT_RANK_DEFICIENT, and its first two fields are then 0. */
typedef struct {
    float rms_residual; /* the root of the mean weighted squared residual */
    float r_squared;    /* about the mean of b with an intercept, and otherwise about 0 */
    float condition;    /* estimate of the condition number, with columns of norm 1 */
    float digits; /* estimate of the decimal digits that rounding left the worst coefficient */
    size_t worst_coefficient; /* its place in x: the one to blame for a refusal */
} orthofit_fit_report_f32;

/* The x that minimizes |A x - b| for each column b of B. x is [nrhs][n]. Unless the options ask for
 * an intercept, the model passes through the origin.
 *
 * work: ORTHOFIT_FIT_WORK(n, nrhs) elements. */
orthofit_status orthofit_fit_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b, float *x,
                                 const orthofit_fit_options_f32 *options,
                                 orthofit_fit_report_f32 *report, float *work, size_t work_len);

/* The sum of coefficients[k] T(k, u), where u = (t - centre) / radius, and T(k, u) are the
 * Chebyshev polynomials 1, u, 2 u^2 - 1, and so on. A radius of 0 counts as 1. It is a plain value,
 * which can be copied, stored, or written as an initializer. */
typedef struct {
    size_t degree;
    float centre, radius;
    float coefficients[ORTHOFIT_MOST_DEGREE + 1];
} orthofit_polynomial_f32;

/* Fits a polynomial of degree up to 15 to the points (t[i], y[i]), as orthofit_fit_f32 would. The
 * prior and the uncertainties in the options are those of p->coefficients, and `intercept` is not
 * read.
 *
 * work: ORTHOFIT_FIT_WORK(degree + 1, 1) elements. */
orthofit_status orthofit_polyfit_f32(const float *t, const float *y, size_t count, size_t degree,
                                     orthofit_polynomial_f32 *p,
                                     const orthofit_fit_options_f32 *options,
                                     orthofit_fit_report_f32 *report, float *work, size_t work_len);

/* The value of p at t; NaN if p is null or its degree is above 15. It needs no workspace. */
float orthofit_polyval_f32(const orthofit_polynomial_f32 *p, float t);

/* The ordinary coefficients: powers is [degree + 1], and powers[k] multiplies t^k. Where the data
 * lie far from t = 0, those terms cancel, and their sum loses digits that orthofit_polyval_f32
 * keeps. It needs no workspace. */
orthofit_status orthofit_polynomial_powers_f32(const orthofit_polynomial_f32 *p, float *powers);

/* ---- Regression when some readings are bad ---- */

typedef struct {
    /* The least standard deviation to assume, such as half a step of the ADC. With 0, and most of b
     * one value, it is half of the largest power of two that divides every b. */
    float noise;
    size_t most_draws; /* 0 selects enough for 40% of bad rows, up to 50,000 */
    float *kept; /* [m] or null, output: 1 or 0 for each row, fit to be the weights of a fit */
} orthofit_robust_options_f32;

typedef struct {
    size_t kept;     /* how many rows */
    float deviation; /* the standard deviation of their residuals */
} orthofit_robust_report_f32;

/* The model of orthofit_small_fit_f32, fitted to the rows that agree with each other. Up to 40% of
 * them may be wrong, in b or in A, and any number may hold NaN or infinity. The same data always
 * give the same answer. With no more good rows than coefficients, it returns
 * ORTHOFIT_NO_DEGREES_OF_FREEDOM.
 *
 * work: ORTHOFIT_ROBUST_FIT_WORK(m, n) elements. */
orthofit_status orthofit_robust_fit_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b, float *x,
                                        const orthofit_robust_options_f32 *options,
                                        orthofit_robust_report_f32 *report, float *work,
                                        size_t work_len);

/* ---- Nonlinear models ---- */

/* The residual of row i at x. Unless `gradient` is null, it also writes its n derivatives there. */
typedef float orthofit_residual_f32(void *context, size_t i, const float *x, float *gradient);

typedef struct {
    const float *lower, *upper; /* [n] or null; equal bounds fix a parameter */
    bool differences;           /* the function has no derivatives, and is never asked for them */
    const float *typical;       /* [n] or null: the size of each parameter, for a start near zero */
    float outlier_scale; /* 0, or the residual beyond which a row counts less than its square */
    /* Each is at most one pass over the rows, and its differences; one more pass reads the start. 0
     * selects 300 (n + 1). */
    size_t most_steps;
    float noise; /* these three as in orthofit_fit_options_f32 */
    float *standard_errors, *covariance;
    float radius; /* 0, or the `radius` of the last report, to go on after ORTHOFIT_STEP_LIMIT */
} orthofit_nonlinear_options_f32;

/* It is also written with ORTHOFIT_STEP_LIMIT, ORTHOFIT_RANK_DEFICIENT and ORTHOFIT_NO_PROGRESS. */
typedef struct {
    size_t steps;
    float rms_residual;     /* with an outlier scale, of the residuals as they count */
    size_t worst_parameter; /* the one that the data fix least */
    float radius;           /* how far a step may change the residuals */
} orthofit_nonlinear_report_f32;

/* The x that minimizes the sum of m squared residuals, by Levenberg-Marquardt. x is [n]: the start,
 * and then the answer. The function is never called outside the bounds, and may return NaN to ask
 * for a shorter step.
 *
 * ORTHOFIT_OK means a local minimum that the data fix. ORTHOFIT_STEP_LIMIT writes the best x so
 * far, and no uncertainty. Otherwise x is untouched: ORTHOFIT_RANK_DEFICIENT if a parameter is not
 * fixed, ORTHOFIT_NO_PROGRESS if the derivatives mislead, and ORTHOFIT_NOT_FINITE if the model is
 * not finite at the start.
 *
 * work: ORTHOFIT_NONLINEAR_FIT_WORK(n) elements. */
orthofit_status orthofit_nonlinear_fit_f32(orthofit_residual_f32 *residual, void *context, size_t m,
                                           size_t n, float *x,
                                           const orthofit_nonlinear_options_f32 *options,
                                           orthofit_nonlinear_report_f32 *report, float *work,
                                           size_t work_len);

/* ---- Least squares within bounds ---- */

typedef struct {
    /* [n] or null: any finite guess, such as the last answer. It may be x itself. */
    const float *start;
    size_t most_steps; /* 0 selects 30 (n + 1) */
    /* [n] or null, output: -1 where x is at its lower bound, else 1 at its upper, else 0. */
    signed char *active;
} orthofit_bounded_options_f32;

typedef struct {
    size_t steps;        /* each is one solve, or one correction from the rows */
    float residual_norm; /* |A x - b| */
    /* Bit j is set if x[j] is at that bound. For j beyond 31, use the option `active`. */
    uint32_t at_lower, at_upper;
    /* Rounding may have decided x, since the light rows are too light for the precision; or the
     * steps ran out. Dependent columns alone do not set it. */
    bool in_doubt;
} orthofit_bounded_report_f32;

/* The x with the least |A x - b| and lower <= x <= upper. b is one column, and A has any shape and
 * rank. lower and upper are [n] or null; a bound may be infinite, and the two may be equal. Where
 * the columns are dependent, the start is not used, and variables that the minimum does not need
 * stay as near zero as their bounds allow. With ORTHOFIT_STEP_LIMIT the outputs are written too,
 * and x is no worse than the start.
 *
 * Among equally good answers, x can jump when b changes a little. For a smooth x, add a light row
 * for each variable that asks for its rest position.
 *
 * work: ORTHOFIT_BOUNDED_LS_WORK(m, n) elements. */
orthofit_status orthofit_bounded_ls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b,
                                        const float *lower, const float *upper, float *x,
                                        const orthofit_bounded_options_f32 *options,
                                        orthofit_bounded_report_f32 *report, float *work,
                                        size_t work_len);

/* ---- Least squares: the shortest X that minimizes |A X - B| ---- */

typedef struct {
    /* Columns are kept while the estimated smallest singular value stays above
     * relative_threshold times the largest, and not below absolute_threshold. */
    float relative_threshold; /* in [0, 1]; 0 selects the rounding level */
    float absolute_threshold; /* in the units of A */
    const bool *pinned;       /* [n] or null: columns that go first, whatever their norm */
    /* [nrhs][n] or null: the first n - rank of each row move X along the orthonormal basis of
     * orthofit_null_space_f32. */
    const float *free_elements;
    size_t *pivots;        /* [n] or null, output: the columns of A in the order taken */
    float *residual_norms; /* [nrhs] or null, output: |A x - b| for each column of B */
} orthofit_ls_options_f32;

typedef struct {
    size_t rank;
    float largest;       /* estimate of the largest singular value */
    float smallest;      /* estimate of the smallest that was kept */
    float next;          /* estimate of the first that was dropped; `smallest` if none was */
    float threshold;     /* the larger of the two thresholds, in the units of A */
    float residual_norm; /* the largest of the residual norms */
} orthofit_ls_report_f32;

/* Least squares: the shortest X that minimizes |A X - B|, at the rank that the thresholds give. A
 * may have any shape and rank. x is [nrhs][n].
 *
 * The rank depends on the units of the columns: one that is far smaller than another, as ones are
 * beside a time in milliseconds, counts as zero, and the status is still ORTHOFIT_OK. For measured
 * data, call orthofit_fit_f32.
 *
 * work: ORTHOFIT_LS_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_ls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b, float *x,
                                const orthofit_ls_options_f32 *options,
                                orthofit_ls_report_f32 *report, float *work, size_t work_len);

/* ---- Total least squares: (A + dA) X = B + dB with the least |[dA dB]| ---- */

typedef struct {
    bool rank_given; /* use `rank` (at most p) instead of finding it */
    size_t rank;
    float tolerance;   /* relative to the largest singular value; 0 is the rounding level */
    float noise_level; /* instead of a tolerance: the standard deviation of each element */
    /* [min(m, n + nrhs)] or null, output: those of [A B], descending. */
    float *singular_values;
} orthofit_tls_options_f32;

typedef struct {
    size_t rank;
    unsigned warnings; /* ORTHOFIT_TLS_* bits */
    float largest;     /* singular value 1 of [A B] */
    float smallest;    /* singular value `rank`, or 0 */
    float next;        /* singular value `rank` + 1, or 0 */
    float threshold;   /* singular values up to this counted as zero */
    /* The reciprocal 1-norm condition number of F, the nrhs x nrhs triangle in X = -Y inv(F), where
     * [Y; F] is made from the right singular vectors that were dropped. It is 1 for one right-hand
     * side; near 0, the columns of X are ill-determined. */
    float f_rcond;
    /* The Frobenius distance from [A B] to its approximation of that rank. */
    float correction_norm;
} orthofit_tls_report_f32;

/* Total least squares, for an A that is as noisy as B: finds the least correction with (A + dA) X =
 * B + dB, and the shortest such X. x is [nrhs][n].
 *
 * It solves for B, so it cannot give an upright line or plane. Near one, it returns ORTHOFIT_OK
 * with an X that may be 90 degrees wrong. For geometry, call orthofit_plane_fit_f32.
 *
 * work: ORTHOFIT_TLS_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_tls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b, float *x,
                                 const orthofit_tls_options_f32 *options,
                                 orthofit_tls_report_f32 *report, float *work, size_t work_len);

/* Total least squares where the columns differ in noise. column_noise is [n + nrhs]: the standard
 * deviation of each column of [A B]. A column of A with 0 is exact, as the ones of an intercept
 * are; those of B must be positive. Ranks count the exact columns too. Other options and results
 * describe the noisy columns, each divided by its noise, after the exact ones are projected out;
 * singular_values is padded with zeros.
 *
 * Like orthofit_tls_f32, it cannot give an upright line or plane: call orthofit_plane_fit_f32.
 *
 * work: ORTHOFIT_MIXED_TLS_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_mixed_tls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b,
                                       const float *column_noise, float *x,
                                       const orthofit_tls_options_f32 *options,
                                       orthofit_tls_report_f32 *report, float *work,
                                       size_t work_len);

/* The covariance of the x of orthofit_mixed_tls_f32, or of orthofit_tls_f32 if column_noise is
 * null, and the square roots of its diagonal. b is one column. Only the ratios of the noise count:
 * its size comes from the residual. covariance is [n][n] or null, and standard_errors is [n] or
 * null. A problem below full rank, or one that is not generic, gives ORTHOFIT_RANK_DEFICIENT.
 *
 * work: ORTHOFIT_TLS_COVARIANCE_WORK(n) elements. */
orthofit_status orthofit_tls_covariance_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b,
                                            const float *column_noise, const float *x,
                                            float *covariance, float *standard_errors, float *work,
                                            size_t work_len);

typedef struct {
    float rms_distance; /* of the points from the plane */
    /* The standard error of the tilt, in radians, in the direction that is least sure. With only d
     * points there is no telling, and it is 0. */
    float tilt_error;
} orthofit_plane_report_f32;

/* The line, plane or hyperplane that is nearest to a cloud of points, at any tilt. points is m x d,
 * and centre and normal are [d]. The normal has length 1, and its largest element is positive; of
 * those that are equal to within rounding, the first. If the points do not fix it, as on a line in
 * space, or its standard error is above 1/8, the call returns ORTHOFIT_RANK_DEFICIENT.
 *
 * work: ORTHOFIT_PLANE_FIT_WORK(d) elements. */
orthofit_status orthofit_plane_fit_f32(orthofit_matrix_f32 points, float *centre, float *normal,
                                       orthofit_plane_report_f32 *report, float *work,
                                       size_t work_len);

/* ---- A small stream: a regression on samples as they arrive ----
 *
 * Like the fits above, it is right in any units and at any offset, or refuses. A call that fails
 * leaves the stream and its outputs as they were. */

typedef struct {
    size_t n; /* these two are for reading */
    bool intercept;
    float *memory_, *last_;
    float rows_;
} orthofit_small_stream_f32;

/* Starts an empty stream of n coefficients. With an intercept, x[0] is the constant term, and a row
 * has n - 1 inputs. `memory` holds the state and all scratch, and must stay where it is.
 *
 * memory: ORTHOFIT_SMALL_STREAM_MEMORY(n) elements. */
orthofit_status orthofit_small_stream_init_f32(orthofit_small_stream_f32 *s, size_t n,
                                               bool intercept, float *memory, size_t memory_len);

/* Adds one row. Its weight multiplies the squared residual: give 1 for an ordinary row. A row of
 * weight 0 is not read. ORTHOFIT_OVERFLOW refuses a row beyond the limits. In single precision: a
 * weight below 2.3e-13, a weight times a squared value above 1.2e30, a y below 1.1e-19 but not 0,
 * or a stream that remembers 131,072 rows already. */
orthofit_status orthofit_small_stream_add_f32(orthofit_small_stream_f32 *s, const float *inputs,
                                              float y, float weight);

/* Multiplies the weight of every row so far by a factor in [0, 1]. Called at each sample, it makes
 * the stream remember about 1 / (1 - factor) samples. */
orthofit_status orthofit_small_stream_forget_f32(orthofit_small_stream_f32 *s, float factor);

/* x is [n]. ORTHOFIT_RANK_DEFICIENT says that the rows do not fix it, or that rounding would take
 * it. The next two calls then refuse too. */
orthofit_status orthofit_small_stream_fit_f32(orthofit_small_stream_f32 *s, float *x);

/* The model's value at these inputs, and its variance over that of a row of weight 1. Either may be
 * null. */
orthofit_status orthofit_small_stream_predict_f32(orthofit_small_stream_f32 *s, const float *inputs,
                                                  float *y, float *leverage);

/* [n] standard errors, and the standard deviation of a row of weight 1. Either may be null. With no
 * more rows than coefficients, it returns ORTHOFIT_NO_DEGREES_OF_FREEDOM. */
orthofit_status orthofit_small_stream_errors_f32(orthofit_small_stream_f32 *s,
                                                 float *standard_errors, float *deviation);

/* ---- Streams: any number of rows in fixed memory ---- */

typedef struct {
    size_t n, nrhs; /* for reading */
    float *memory_;
    size_t work_len_;
    float weight_, heaviest_, rows_[2], rows_when_added_;
    int faded_;
    bool tracks_errors_, has_faded_, errors_exceed_norms_;
} orthofit_stream_f32;

/* Starts an empty stream. Its state lives in `memory`, which must stay where it is. Any stream call
 * that fails leaves the stream as it was.
 *
 * memory: ORTHOFIT_STREAM_MEMORY(n, nrhs) elements. */
orthofit_status orthofit_stream_init_f32(orthofit_stream_f32 *s, size_t n, size_t nrhs,
                                         float *memory, size_t memory_len);

/* Adds one row. a_row is [n] and b_row is [nrhs]. The weight multiplies the row's squared residual;
 * give 1 for an ordinary row. A row of weight 0 is not read. It needs no workspace. */
orthofit_status orthofit_stream_add_f32(orthofit_stream_f32 *s, const float *a_row,
                                        const float *b_row, float weight);

/* Adds a block of rows: all of them, or none if it fails. weights is [m], or null for ones. It
 * needs no workspace. */
orthofit_status orthofit_stream_add_rows_f32(orthofit_stream_f32 *s, orthofit_matrix_f32 a,
                                             orthofit_matrix_f32 b, const float *weights);

/* Multiplies the weight of every row so far by a factor in [0, 1]. Called at each sample, it makes
 * the stream remember about 1 / (1 - factor) samples. It needs no workspace. */
orthofit_status orthofit_stream_forget_f32(orthofit_stream_f32 *s, float factor);

/* As if `offset` had been subtracted from that column of [A B] in every row so far. Column 0 must
 * hold ones, and cannot be shifted itself. This keeps a clock or a counter small for ever: move its
 * origin here, and in the rows that follow. It needs no workspace. */
orthofit_status orthofit_stream_shift_f32(orthofit_stream_f32 *s, size_t column, float offset);

/* Adds the rows of another stream of the same shape. It needs no workspace. */
orthofit_status orthofit_stream_merge_f32(orthofit_stream_f32 *s, const orthofit_stream_f32 *other);

/* Writes the stream, with its count of rows, as bytes that are the same on any processor. They
 * carry a version and a checksum, and every later release loads them.
 *
 * bytes: ORTHOFIT_STREAM_BYTES_F32(n, nrhs) of them. */
orthofit_status orthofit_stream_save_f32(const orthofit_stream_f32 *s, void *bytes,
                                         size_t bytes_len);

/* Replaces the rows of a started stream by saved ones of the same shape and precision. Bytes that
 * are damaged, short, erased or foreign give ORTHOFIT_BAD_BYTES, and change nothing. Any beyond
 * ORTHOFIT_STREAM_BYTES_F32(n, nrhs) are not read. */
orthofit_status orthofit_stream_load_f32(orthofit_stream_f32 *s, const void *bytes,
                                         size_t bytes_len);

/* orthofit_ls_f32 on the weighted rows so far. x is [nrhs][n]. The stream is not changed.
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_ls_f32(const orthofit_stream_f32 *s, float *x,
                                       const orthofit_ls_options_f32 *options,
                                       orthofit_ls_report_f32 *report, float *work,
                                       size_t work_len);

/* orthofit_fit_f32 on the weighted rows so far. The options `intercept` and `weights` must be 0:
 * give the stream a column of ones, and each weight with its row.
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_fit_f32(const orthofit_stream_f32 *s, float *x,
                                        const orthofit_fit_options_f32 *options,
                                        orthofit_fit_report_f32 *report, float *work,
                                        size_t work_len);

/* orthofit_tls_f32 on the weighted rows so far. Here singular_values is [n + nrhs].
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_tls_f32(const orthofit_stream_f32 *s, float *x,
                                        const orthofit_tls_options_f32 *options,
                                        orthofit_tls_report_f32 *report, float *work,
                                        size_t work_len);

/* orthofit_mixed_tls_f32 on the weighted rows so far. Here singular_values is [n + nrhs].
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_mixed_tls_f32(const orthofit_stream_f32 *s,
                                              const float *column_noise, float *x,
                                              const orthofit_tls_options_f32 *options,
                                              orthofit_tls_report_f32 *report, float *work,
                                              size_t work_len);

/* orthofit_covariance_f32 for column `side` of B, counted from 0. The options decide the rank.
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_covariance_f32(const orthofit_stream_f32 *s, size_t side,
                                               float *covariance, float *standard_errors,
                                               const orthofit_ls_options_f32 *options, float *work,
                                               size_t work_len);

/* An upper triangle R with the R'R of the weighted rows [A B], which can stand in for them in any
 * batch function. r is [n + nrhs][n + nrhs].
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_triangle_f32(const orthofit_stream_f32 *s, float *r, float *work,
                                             size_t work_len);

/* ---- Factor once, solve many times ---- */

typedef struct {
    size_t rows, cols, rank; /* for reading */
    float *memory_;
    int unit_;
    float largest_, smallest_;
} orthofit_factors_f32;

/* Factors A, so that many right-hand sides can be solved cheaply. The factors live in `memory`,
 * which must stay where it is. A failure leaves both as they were. Of the options, the thresholds,
 * `pinned` and `pivots` apply.
 *
 * memory: ORTHOFIT_FACTORS_MEMORY(m, n) elements. */
orthofit_status orthofit_factor_f32(orthofit_factors_f32 *f, orthofit_matrix_f32 a,
                                    const orthofit_ls_options_f32 *options,
                                    orthofit_ls_report_f32 *report, float *memory,
                                    size_t memory_len);

/* As orthofit_factor_f32, for A D, where D holds the powers of two that bring the largest magnitude
 * of each column into [1, 2). The thresholds and the report describe A D. Solutions come back in
 * your units, and the shortest is then the one with the least |inv(D) x|.
 *
 * memory: ORTHOFIT_FACTORS_MEMORY(m, n) elements. */
orthofit_status orthofit_factor_scaled_f32(orthofit_factors_f32 *f, orthofit_matrix_f32 a,
                                           const orthofit_ls_options_f32 *options,
                                           orthofit_ls_report_f32 *report, float *memory,
                                           size_t memory_len);

/* The shortest least-squares solution for the factored A. x is [nrhs][n]. Of the options,
 * `free_elements` and `residual_norms` apply.
 *
 * work: ORTHOFIT_SOLVE_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_solve_f32(const orthofit_factors_f32 *f, orthofit_matrix_f32 b, float *x,
                                   const orthofit_ls_options_f32 *options, float *work,
                                   size_t work_len);

/* Solves, then refines with residuals in twice the precision. `a` is the matrix that was factored.
 * Below rank p, with a condition number near 1 / eps, or where the corrections do not shrink, the
 * plain solution comes back and `converged` is false. Free elements are refused.
 *
 * work: ORTHOFIT_REFINED_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_solve_refined_f32(const orthofit_factors_f32 *f, orthofit_matrix_f32 a,
                                           orthofit_matrix_f32 b, float *x,
                                           const orthofit_ls_options_f32 *options,
                                           orthofit_refinement_report *report, float *work,
                                           size_t work_len);

/* The directions of x that the data do not fix. basis is [n - rank][n], and orthonormal.
 *
 * work: ORTHOFIT_NULL_SPACE_WORK(n) elements. */
orthofit_status orthofit_null_space_f32(const orthofit_factors_f32 *f, float *basis, float *work,
                                        size_t work_len);

/* The pseudo-inverse of the factored A. inverse is [m][n]: inverse[i] is the solution for the i-th
 * unit vector.
 *
 * work: ORTHOFIT_PSEUDO_INVERSE_WORK(m, n) elements. */
orthofit_status orthofit_pseudo_inverse_f32(const orthofit_factors_f32 *f, float *inverse,
                                            float *work, size_t work_len);

/* The covariance of a solution, residual_norm^2 / (m - n) times inv(A'A), and the square roots of
 * its diagonal. covariance is [n][n] or null, and standard_errors is [n] or null.
 *
 * work: ORTHOFIT_COVARIANCE_WORK(n) elements. */
orthofit_status orthofit_covariance_f32(const orthofit_factors_f32 *f, float residual_norm,
                                        float *covariance, float *standard_errors, float *work,
                                        size_t work_len);

/* ---- Factorizations ---- */

/* The QR factorization with column pivoting, A P = Q R, carried to the end whatever the rank. q is
 * [p][m] or null, r is [n][p] or null, and P comes back in options->pivots.
 *
 * work: ORTHOFIT_QR_WORK(m, n) elements. */
orthofit_status orthofit_qr_f32(orthofit_matrix_f32 a, float *q, float *r,
                                const orthofit_ls_options_f32 *options,
                                orthofit_ls_report_f32 *report, float *work, size_t work_len);

/* The singular value decomposition A = U diag(s) V'. s is [p], descending; u is [p][m] or null; v
 * is [n][n] or null.
 *
 * work: ORTHOFIT_SVD_WORK(m, n) elements. */
orthofit_status orthofit_svd_f32(orthofit_matrix_f32 a, float *s, float *u, float *v, float *work,
                                 size_t work_len);

/* ======== Double precision ======== */

/* ---- Matrices ---- */

/* Element (i, j) is data[i * row_step + j * col_step], so a field of an array of structs, a
 * transpose or a sliding window over a signal needs no copy. */
typedef struct {
    const double *data;
    size_t rows, cols, row_step, col_step;
} orthofit_matrix_f64;

/* Describes an array stored row after row, as C stores data[rows][cols]. Nothing is copied. */
orthofit_matrix_f64 orthofit_row_major_f64(const double *data, size_t rows, size_t cols);

/* Describes an array stored column after column, or a single column. Nothing is copied. */
orthofit_matrix_f64 orthofit_col_major_f64(const double *data, size_t rows, size_t cols);

/* ---- Regression: the calls for measured data, in any units ----
 *
 * Each is right whatever the units and offsets of the data, or else refuses: if the data do not fix
 * every coefficient, or rounding would take the answer, it returns ORTHOFIT_RANK_DEFICIENT. A
 * weight multiplies the squared residual of its row. A row of weight 0 is not read, and may hold
 * NaN. */

/* The line y = x[0] + x[1] t that is nearest to `count` points. It needs no workspace. */
orthofit_status orthofit_line_fit_f64(const double *t, const double *y, size_t count, double *x);

/* The model b = x[0] + x[1] (column 0 of A) + x[2] (column 1) + ..., so x is [n], with n one more
 * than the columns of A. b is one column, and weights is [m], or null for ones. It may refuse
 * weights that are very far apart, which orthofit_fit_f64 takes.
 *
 * work: ORTHOFIT_SMALL_FIT_WORK(n) elements. */
orthofit_status orthofit_small_fit_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b,
                                       const double *weights, double *x, double *work,
                                       size_t work_len);

typedef struct {
    bool intercept;        /* x[0] is a constant term that A does not hold; n counts it */
    const double *weights; /* [m] or null: each multiplies a squared residual */
    const double *prior;   /* [nrhs][n], or null for zeros; may be x itself */
    /* [n] or null: adds prior_weights[j] (x[j] - prior[j])^2 to the sum of squares. */
    const double *prior_weights;
    /* The standard deviation of a row of weight 1; 0 estimates it from the residual. */
    double noise;
    double *standard_errors; /* [nrhs][n] or null, output */
    double *covariance;      /* [nrhs][n][n] or null, output */
} orthofit_fit_options_f64;

/* With several columns of B, each field is that of the worst. The report is also written with
 * ORTHOFIT_RANK_DEFICIENT, and its first two fields are then 0. */
typedef struct {
    double rms_residual; /* the root of the mean weighted squared residual */
    double r_squared;    /* about the mean of b with an intercept, and otherwise about 0 */
    double condition;    /* estimate of the condition number, with columns of norm 1 */
    double digits; /* estimate of the decimal digits that rounding left the worst coefficient */
    size_t worst_coefficient; /* its place in x: the one to blame for a refusal */
} orthofit_fit_report_f64;

/* The x that minimizes |A x - b| for each column b of B. x is [nrhs][n]. Unless the options ask for
 * an intercept, the model passes through the origin.
 *
 * work: ORTHOFIT_FIT_WORK(n, nrhs) elements. */
orthofit_status orthofit_fit_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b, double *x,
                                 const orthofit_fit_options_f64 *options,
                                 orthofit_fit_report_f64 *report, double *work, size_t work_len);

/* The sum of coefficients[k] T(k, u), where u = (t - centre) / radius, and T(k, u) are the
 * Chebyshev polynomials 1, u, 2 u^2 - 1, and so on. A radius of 0 counts as 1. It is a plain value,
 * which can be copied, stored, or written as an initializer. */
typedef struct {
    size_t degree;
    double centre, radius;
    double coefficients[ORTHOFIT_MOST_DEGREE + 1];
} orthofit_polynomial_f64;

/* Fits a polynomial of degree up to 15 to the points (t[i], y[i]), as orthofit_fit_f64 would. The
 * prior and the uncertainties in the options are those of p->coefficients, and `intercept` is not
 * read.
 *
 * work: ORTHOFIT_FIT_WORK(degree + 1, 1) elements. */
orthofit_status orthofit_polyfit_f64(const double *t, const double *y, size_t count, size_t degree,
                                     orthofit_polynomial_f64 *p,
                                     const orthofit_fit_options_f64 *options,
                                     orthofit_fit_report_f64 *report, double *work,
                                     size_t work_len);

/* The value of p at t; NaN if p is null or its degree is above 15. It needs no workspace. */
double orthofit_polyval_f64(const orthofit_polynomial_f64 *p, double t);

/* The ordinary coefficients: powers is [degree + 1], and powers[k] multiplies t^k. Where the data
 * lie far from t = 0, those terms cancel, and their sum loses digits that orthofit_polyval_f64
 * keeps. It needs no workspace. */
orthofit_status orthofit_polynomial_powers_f64(const orthofit_polynomial_f64 *p, double *powers);

/* ---- Regression when some readings are bad ---- */

typedef struct {
    /* The least standard deviation to assume, such as half a step of the ADC. With 0, and most of b
     * one value, it is half of the largest power of two that divides every b. */
    double noise;
    size_t most_draws; /* 0 selects enough for 40% of bad rows, up to 50,000 */
    double *kept; /* [m] or null, output: 1 or 0 for each row, fit to be the weights of a fit */
} orthofit_robust_options_f64;

typedef struct {
    size_t kept;      /* how many rows */
    double deviation; /* the standard deviation of their residuals */
} orthofit_robust_report_f64;

/* The model of orthofit_small_fit_f64, fitted to the rows that agree with each other. Up to 40% of
 * them may be wrong, in b or in A, and any number may hold NaN or infinity. The same data always
 * give the same answer. With no more good rows than coefficients, it returns
 * ORTHOFIT_NO_DEGREES_OF_FREEDOM.
 *
 * work: ORTHOFIT_ROBUST_FIT_WORK(m, n) elements. */
orthofit_status orthofit_robust_fit_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b, double *x,
                                        const orthofit_robust_options_f64 *options,
                                        orthofit_robust_report_f64 *report, double *work,
                                        size_t work_len);

/* ---- Nonlinear models ---- */

/* The residual of row i at x. Unless `gradient` is null, it also writes its n derivatives there. */
typedef double orthofit_residual_f64(void *context, size_t i, const double *x, double *gradient);

typedef struct {
    const double *lower, *upper; /* [n] or null; equal bounds fix a parameter */
    bool differences;            /* the function has no derivatives, and is never asked for them */
    const double *typical; /* [n] or null: the size of each parameter, for a start near zero */
    double outlier_scale;  /* 0, or the residual beyond which a row counts less than its square */
    /* Each is at most one pass over the rows, and its differences; one more pass reads the start. 0
     * selects 300 (n + 1). */
    size_t most_steps;
    double noise; /* these three as in orthofit_fit_options_f64 */
    double *standard_errors, *covariance;
    double radius; /* 0, or the `radius` of the last report, to go on after ORTHOFIT_STEP_LIMIT */
} orthofit_nonlinear_options_f64;

/* It is also written with ORTHOFIT_STEP_LIMIT, ORTHOFIT_RANK_DEFICIENT and ORTHOFIT_NO_PROGRESS. */
typedef struct {
    size_t steps;
    double rms_residual;    /* with an outlier scale, of the residuals as they count */
    size_t worst_parameter; /* the one that the data fix least */
    double radius;          /* how far a step may change the residuals */
} orthofit_nonlinear_report_f64;

/* The x that minimizes the sum of m squared residuals, by Levenberg-Marquardt. x is [n]: the start,
 * and then the answer. The function is never called outside the bounds, and may return NaN to ask
 * for a shorter step.
 *
 * ORTHOFIT_OK means a local minimum that the data fix. ORTHOFIT_STEP_LIMIT writes the best x so
 * far, and no uncertainty. Otherwise x is untouched: ORTHOFIT_RANK_DEFICIENT if a parameter is not
 * fixed, ORTHOFIT_NO_PROGRESS if the derivatives mislead, and ORTHOFIT_NOT_FINITE if the model is
 * not finite at the start.
 *
 * work: ORTHOFIT_NONLINEAR_FIT_WORK(n) elements. */
orthofit_status orthofit_nonlinear_fit_f64(orthofit_residual_f64 *residual, void *context, size_t m,
                                           size_t n, double *x,
                                           const orthofit_nonlinear_options_f64 *options,
                                           orthofit_nonlinear_report_f64 *report, double *work,
                                           size_t work_len);

/* ---- Least squares within bounds ---- */

typedef struct {
    /* [n] or null: any finite guess, such as the last answer. It may be x itself. */
    const double *start;
    size_t most_steps; /* 0 selects 30 (n + 1) */
    /* [n] or null, output: -1 where x is at its lower bound, else 1 at its upper, else 0. */
    signed char *active;
} orthofit_bounded_options_f64;

typedef struct {
    size_t steps;         /* each is one solve, or one correction from the rows */
    double residual_norm; /* |A x - b| */
    /* Bit j is set if x[j] is at that bound. For j beyond 31, use the option `active`. */
    uint32_t at_lower, at_upper;
    /* Rounding may have decided x, since the light rows are too light for the precision; or the
     * steps ran out. Dependent columns alone do not set it. */
    bool in_doubt;
} orthofit_bounded_report_f64;

/* The x with the least |A x - b| and lower <= x <= upper. b is one column, and A has any shape and
 * rank. lower and upper are [n] or null; a bound may be infinite, and the two may be equal. Where
 * the columns are dependent, the start is not used, and variables that the minimum does not need
 * stay as near zero as their bounds allow. With ORTHOFIT_STEP_LIMIT the outputs are written too,
 * and x is no worse than the start.
 *
 * Among equally good answers, x can jump when b changes a little. For a smooth x, add a light row
 * for each variable that asks for its rest position.
 *
 * work: ORTHOFIT_BOUNDED_LS_WORK(m, n) elements. */
orthofit_status orthofit_bounded_ls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b,
                                        const double *lower, const double *upper, double *x,
                                        const orthofit_bounded_options_f64 *options,
                                        orthofit_bounded_report_f64 *report, double *work,
                                        size_t work_len);

/* ---- Least squares: the shortest X that minimizes |A X - B| ---- */

typedef struct {
    /* Columns are kept while the estimated smallest singular value stays above
     * relative_threshold times the largest, and not below absolute_threshold. */
    double relative_threshold; /* in [0, 1]; 0 selects the rounding level */
    double absolute_threshold; /* in the units of A */
    const bool *pinned;        /* [n] or null: columns that go first, whatever their norm */
    /* [nrhs][n] or null: the first n - rank of each row move X along the orthonormal basis of
     * orthofit_null_space_f64. */
    const double *free_elements;
    size_t *pivots;         /* [n] or null, output: the columns of A in the order taken */
    double *residual_norms; /* [nrhs] or null, output: |A x - b| for each column of B */
} orthofit_ls_options_f64;

typedef struct {
    size_t rank;
    double largest;       /* estimate of the largest singular value */
    double smallest;      /* estimate of the smallest that was kept */
    double next;          /* estimate of the first that was dropped; `smallest` if none was */
    double threshold;     /* the larger of the two thresholds, in the units of A */
    double residual_norm; /* the largest of the residual norms */
} orthofit_ls_report_f64;

/* Least squares: the shortest X that minimizes |A X - B|, at the rank that the thresholds give. A
 * may have any shape and rank. x is [nrhs][n].
 *
 * The rank depends on the units of the columns: one that is far smaller than another, as ones are
 * beside a time in milliseconds, counts as zero, and the status is still ORTHOFIT_OK. For measured
 * data, call orthofit_fit_f64.
 *
 * work: ORTHOFIT_LS_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_ls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b, double *x,
                                const orthofit_ls_options_f64 *options,
                                orthofit_ls_report_f64 *report, double *work, size_t work_len);

/* ---- Total least squares: (A + dA) X = B + dB with the least |[dA dB]| ---- */

typedef struct {
    bool rank_given; /* use `rank` (at most p) instead of finding it */
    size_t rank;
    double tolerance;   /* relative to the largest singular value; 0 is the rounding level */
    double noise_level; /* instead of a tolerance: the standard deviation of each element */
    /* [min(m, n + nrhs)] or null, output: those of [A B], descending. */
    double *singular_values;
} orthofit_tls_options_f64;

typedef struct {
    size_t rank;
    unsigned warnings; /* ORTHOFIT_TLS_* bits */
    double largest;    /* singular value 1 of [A B] */
    double smallest;   /* singular value `rank`, or 0 */
    double next;       /* singular value `rank` + 1, or 0 */
    double threshold;  /* singular values up to this counted as zero */
    /* The reciprocal 1-norm condition number of F, the nrhs x nrhs triangle in X = -Y inv(F), where
     * [Y; F] is made from the right singular vectors that were dropped. It is 1 for one right-hand
     * side; near 0, the columns of X are ill-determined. */
    double f_rcond;
    /* The Frobenius distance from [A B] to its approximation of that rank. */
    double correction_norm;
} orthofit_tls_report_f64;

/* Total least squares, for an A that is as noisy as B: finds the least correction with (A + dA) X =
 * B + dB, and the shortest such X. x is [nrhs][n].
 *
 * It solves for B, so it cannot give an upright line or plane. Near one, it returns ORTHOFIT_OK
 * with an X that may be 90 degrees wrong. For geometry, call orthofit_plane_fit_f64.
 *
 * work: ORTHOFIT_TLS_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_tls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b, double *x,
                                 const orthofit_tls_options_f64 *options,
                                 orthofit_tls_report_f64 *report, double *work, size_t work_len);

/* Total least squares where the columns differ in noise. column_noise is [n + nrhs]: the standard
 * deviation of each column of [A B]. A column of A with 0 is exact, as the ones of an intercept
 * are; those of B must be positive. Ranks count the exact columns too. Other options and results
 * describe the noisy columns, each divided by its noise, after the exact ones are projected out;
 * singular_values is padded with zeros.
 *
 * Like orthofit_tls_f64, it cannot give an upright line or plane: call orthofit_plane_fit_f64.
 *
 * work: ORTHOFIT_MIXED_TLS_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_mixed_tls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b,
                                       const double *column_noise, double *x,
                                       const orthofit_tls_options_f64 *options,
                                       orthofit_tls_report_f64 *report, double *work,
                                       size_t work_len);

/* The covariance of the x of orthofit_mixed_tls_f64, or of orthofit_tls_f64 if column_noise is
 * null, and the square roots of its diagonal. b is one column. Only the ratios of the noise count:
 * its size comes from the residual. covariance is [n][n] or null, and standard_errors is [n] or
 * null. A problem below full rank, or one that is not generic, gives ORTHOFIT_RANK_DEFICIENT.
 *
 * work: ORTHOFIT_TLS_COVARIANCE_WORK(n) elements. */
orthofit_status orthofit_tls_covariance_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b,
                                            const double *column_noise, const double *x,
                                            double *covariance, double *standard_errors,
                                            double *work, size_t work_len);

typedef struct {
    double rms_distance; /* of the points from the plane */
    /* The standard error of the tilt, in radians, in the direction that is least sure. With only d
     * points there is no telling, and it is 0. */
    double tilt_error;
} orthofit_plane_report_f64;

/* The line, plane or hyperplane that is nearest to a cloud of points, at any tilt. points is m x d,
 * and centre and normal are [d]. The normal has length 1, and its largest element is positive; of
 * those that are equal to within rounding, the first. If the points do not fix it, as on a line in
 * space, or its standard error is above 1/8, the call returns ORTHOFIT_RANK_DEFICIENT.
 *
 * work: ORTHOFIT_PLANE_FIT_WORK(d) elements. */
orthofit_status orthofit_plane_fit_f64(orthofit_matrix_f64 points, double *centre, double *normal,
                                       orthofit_plane_report_f64 *report, double *work,
                                       size_t work_len);

/* ---- A small stream: a regression on samples as they arrive ----
 *
 * Like the fits above, it is right in any units and at any offset, or refuses. A call that fails
 * leaves the stream and its outputs as they were. */

typedef struct {
    size_t n; /* these two are for reading */
    bool intercept;
    double *memory_, *last_;
    double rows_;
} orthofit_small_stream_f64;

/* Starts an empty stream of n coefficients. With an intercept, x[0] is the constant term, and a row
 * has n - 1 inputs. `memory` holds the state and all scratch, and must stay where it is.
 *
 * memory: ORTHOFIT_SMALL_STREAM_MEMORY(n) elements. */
orthofit_status orthofit_small_stream_init_f64(orthofit_small_stream_f64 *s, size_t n,
                                               bool intercept, double *memory, size_t memory_len);

/* Adds one row. Its weight multiplies the squared residual: give 1 for an ordinary row. A row of
 * weight 0 is not read. ORTHOFIT_OVERFLOW refuses a row beyond the limits. In single precision: a
 * weight below 2.3e-13, a weight times a squared value above 1.2e30, a y below 1.1e-19 but not 0,
 * or a stream that remembers 131,072 rows already. */
orthofit_status orthofit_small_stream_add_f64(orthofit_small_stream_f64 *s, const double *inputs,
                                              double y, double weight);

/* Multiplies the weight of every row so far by a factor in [0, 1]. Called at each sample, it makes
 * the stream remember about 1 / (1 - factor) samples. */
orthofit_status orthofit_small_stream_forget_f64(orthofit_small_stream_f64 *s, double factor);

/* x is [n]. ORTHOFIT_RANK_DEFICIENT says that the rows do not fix it, or that rounding would take
 * it. The next two calls then refuse too. */
orthofit_status orthofit_small_stream_fit_f64(orthofit_small_stream_f64 *s, double *x);

/* The model's value at these inputs, and its variance over that of a row of weight 1. Either may be
 * null. */
orthofit_status orthofit_small_stream_predict_f64(orthofit_small_stream_f64 *s,
                                                  const double *inputs, double *y,
                                                  double *leverage);

/* [n] standard errors, and the standard deviation of a row of weight 1. Either may be null. With no
 * more rows than coefficients, it returns ORTHOFIT_NO_DEGREES_OF_FREEDOM. */
orthofit_status orthofit_small_stream_errors_f64(orthofit_small_stream_f64 *s,
                                                 double *standard_errors, double *deviation);

/* ---- Streams: any number of rows in fixed memory ---- */

typedef struct {
    size_t n, nrhs; /* for reading */
    double *memory_;
    size_t work_len_;
    double weight_, heaviest_, rows_[2], rows_when_added_;
    int faded_;
    bool tracks_errors_, has_faded_, errors_exceed_norms_;
} orthofit_stream_f64;

/* Starts an empty stream. Its state lives in `memory`, which must stay where it is. Any stream call
 * that fails leaves the stream as it was.
 *
 * memory: ORTHOFIT_STREAM_MEMORY(n, nrhs) elements. */
orthofit_status orthofit_stream_init_f64(orthofit_stream_f64 *s, size_t n, size_t nrhs,
                                         double *memory, size_t memory_len);

/* Adds one row. a_row is [n] and b_row is [nrhs]. The weight multiplies the row's squared residual;
 * give 1 for an ordinary row. A row of weight 0 is not read. It needs no workspace. */
orthofit_status orthofit_stream_add_f64(orthofit_stream_f64 *s, const double *a_row,
                                        const double *b_row, double weight);

/* Adds a block of rows: all of them, or none if it fails. weights is [m], or null for ones. It
 * needs no workspace. */
orthofit_status orthofit_stream_add_rows_f64(orthofit_stream_f64 *s, orthofit_matrix_f64 a,
                                             orthofit_matrix_f64 b, const double *weights);

/* Multiplies the weight of every row so far by a factor in [0, 1]. Called at each sample, it makes
 * the stream remember about 1 / (1 - factor) samples. It needs no workspace. */
orthofit_status orthofit_stream_forget_f64(orthofit_stream_f64 *s, double factor);

/* As if `offset` had been subtracted from that column of [A B] in every row so far. Column 0 must
 * hold ones, and cannot be shifted itself. This keeps a clock or a counter small for ever: move its
 * origin here, and in the rows that follow. It needs no workspace. */
orthofit_status orthofit_stream_shift_f64(orthofit_stream_f64 *s, size_t column, double offset);

/* Adds the rows of another stream of the same shape. It needs no workspace. */
orthofit_status orthofit_stream_merge_f64(orthofit_stream_f64 *s, const orthofit_stream_f64 *other);

/* Writes the stream, with its count of rows, as bytes that are the same on any processor. They
 * carry a version and a checksum, and every later release loads them.
 *
 * bytes: ORTHOFIT_STREAM_BYTES_F64(n, nrhs) of them. */
orthofit_status orthofit_stream_save_f64(const orthofit_stream_f64 *s, void *bytes,
                                         size_t bytes_len);

/* Replaces the rows of a started stream by saved ones of the same shape and precision. Bytes that
 * are damaged, short, erased or foreign give ORTHOFIT_BAD_BYTES, and change nothing. Any beyond
 * ORTHOFIT_STREAM_BYTES_F64(n, nrhs) are not read. */
orthofit_status orthofit_stream_load_f64(orthofit_stream_f64 *s, const void *bytes,
                                         size_t bytes_len);

/* orthofit_ls_f64 on the weighted rows so far. x is [nrhs][n]. The stream is not changed.
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_ls_f64(const orthofit_stream_f64 *s, double *x,
                                       const orthofit_ls_options_f64 *options,
                                       orthofit_ls_report_f64 *report, double *work,
                                       size_t work_len);

/* orthofit_fit_f64 on the weighted rows so far. The options `intercept` and `weights` must be 0:
 * give the stream a column of ones, and each weight with its row.
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_fit_f64(const orthofit_stream_f64 *s, double *x,
                                        const orthofit_fit_options_f64 *options,
                                        orthofit_fit_report_f64 *report, double *work,
                                        size_t work_len);

/* orthofit_tls_f64 on the weighted rows so far. Here singular_values is [n + nrhs].
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_tls_f64(const orthofit_stream_f64 *s, double *x,
                                        const orthofit_tls_options_f64 *options,
                                        orthofit_tls_report_f64 *report, double *work,
                                        size_t work_len);

/* orthofit_mixed_tls_f64 on the weighted rows so far. Here singular_values is [n + nrhs].
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_mixed_tls_f64(const orthofit_stream_f64 *s,
                                              const double *column_noise, double *x,
                                              const orthofit_tls_options_f64 *options,
                                              orthofit_tls_report_f64 *report, double *work,
                                              size_t work_len);

/* orthofit_covariance_f64 for column `side` of B, counted from 0. The options decide the rank.
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_covariance_f64(const orthofit_stream_f64 *s, size_t side,
                                               double *covariance, double *standard_errors,
                                               const orthofit_ls_options_f64 *options, double *work,
                                               size_t work_len);

/* An upper triangle R with the R'R of the weighted rows [A B], which can stand in for them in any
 * batch function. r is [n + nrhs][n + nrhs].
 *
 * work: ORTHOFIT_STREAM_WORK(n, nrhs) elements. */
orthofit_status orthofit_stream_triangle_f64(const orthofit_stream_f64 *s, double *r, double *work,
                                             size_t work_len);

/* ---- Factor once, solve many times ---- */

typedef struct {
    size_t rows, cols, rank; /* for reading */
    double *memory_;
    int unit_;
    double largest_, smallest_;
} orthofit_factors_f64;

/* Factors A, so that many right-hand sides can be solved cheaply. The factors live in `memory`,
 * which must stay where it is. A failure leaves both as they were. Of the options, the thresholds,
 * `pinned` and `pivots` apply.
 *
 * memory: ORTHOFIT_FACTORS_MEMORY(m, n) elements. */
orthofit_status orthofit_factor_f64(orthofit_factors_f64 *f, orthofit_matrix_f64 a,
                                    const orthofit_ls_options_f64 *options,
                                    orthofit_ls_report_f64 *report, double *memory,
                                    size_t memory_len);

/* As orthofit_factor_f64, for A D, where D holds the powers of two that bring the largest magnitude
 * of each column into [1, 2). The thresholds and the report describe A D. Solutions come back in
 * your units, and the shortest is then the one with the least |inv(D) x|.
 *
 * memory: ORTHOFIT_FACTORS_MEMORY(m, n) elements. */
orthofit_status orthofit_factor_scaled_f64(orthofit_factors_f64 *f, orthofit_matrix_f64 a,
                                           const orthofit_ls_options_f64 *options,
                                           orthofit_ls_report_f64 *report, double *memory,
                                           size_t memory_len);

/* The shortest least-squares solution for the factored A. x is [nrhs][n]. Of the options,
 * `free_elements` and `residual_norms` apply.
 *
 * work: ORTHOFIT_SOLVE_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_solve_f64(const orthofit_factors_f64 *f, orthofit_matrix_f64 b, double *x,
                                   const orthofit_ls_options_f64 *options, double *work,
                                   size_t work_len);

/* Solves, then refines with residuals in twice the precision. `a` is the matrix that was factored.
 * Below rank p, with a condition number near 1 / eps, or where the corrections do not shrink, the
 * plain solution comes back and `converged` is false. Free elements are refused.
 *
 * work: ORTHOFIT_REFINED_WORK(m, n, nrhs) elements. */
orthofit_status orthofit_solve_refined_f64(const orthofit_factors_f64 *f, orthofit_matrix_f64 a,
                                           orthofit_matrix_f64 b, double *x,
                                           const orthofit_ls_options_f64 *options,
                                           orthofit_refinement_report *report, double *work,
                                           size_t work_len);

/* The directions of x that the data do not fix. basis is [n - rank][n], and orthonormal.
 *
 * work: ORTHOFIT_NULL_SPACE_WORK(n) elements. */
orthofit_status orthofit_null_space_f64(const orthofit_factors_f64 *f, double *basis, double *work,
                                        size_t work_len);

/* The pseudo-inverse of the factored A. inverse is [m][n]: inverse[i] is the solution for the i-th
 * unit vector.
 *
 * work: ORTHOFIT_PSEUDO_INVERSE_WORK(m, n) elements. */
orthofit_status orthofit_pseudo_inverse_f64(const orthofit_factors_f64 *f, double *inverse,
                                            double *work, size_t work_len);

/* The covariance of a solution, residual_norm^2 / (m - n) times inv(A'A), and the square roots of
 * its diagonal. covariance is [n][n] or null, and standard_errors is [n] or null.
 *
 * work: ORTHOFIT_COVARIANCE_WORK(n) elements. */
orthofit_status orthofit_covariance_f64(const orthofit_factors_f64 *f, double residual_norm,
                                        double *covariance, double *standard_errors, double *work,
                                        size_t work_len);

/* ---- Factorizations ---- */

/* The QR factorization with column pivoting, A P = Q R, carried to the end whatever the rank. q is
 * [p][m] or null, r is [n][p] or null, and P comes back in options->pivots.
 *
 * work: ORTHOFIT_QR_WORK(m, n) elements. */
orthofit_status orthofit_qr_f64(orthofit_matrix_f64 a, double *q, double *r,
                                const orthofit_ls_options_f64 *options,
                                orthofit_ls_report_f64 *report, double *work, size_t work_len);

/* The singular value decomposition A = U diag(s) V'. s is [p], descending; u is [p][m] or null; v
 * is [n][n] or null.
 *
 * work: ORTHOFIT_SVD_WORK(m, n) elements. */
orthofit_status orthofit_svd_f64(orthofit_matrix_f64 a, double *s, double *u, double *v,
                                 double *work, size_t work_len);

/* ======== Workspace sizes: constant expressions, in elements, for either precision ======== */

/* Names that end in an underscore are private. A 64-bit machine gets room for more rows, and to
 * align each column for its vector unit; a microcontroller keeps the RAM. */
#if SIZE_MAX > 0xffffffffU && !defined(ORTHOFIT_UNPADDED_)
#define ORTHOFIT_PAD_ 16U
#else
#define ORTHOFIT_PAD_ 0U
#endif
#define ORTHOFIT_SUM_(a, b) ((size_t)(a) + (size_t)(b))
#define ORTHOFIT_MAX_(a, b)                                                                        \
    ((size_t)(b) + ((size_t)(a) > (size_t)(b)) * ((size_t)(a) - (size_t)(b)))
#define ORTHOFIT_MIN_(a, b)                                                                        \
    ((size_t)(b) - ((size_t)(a) < (size_t)(b)) * ((size_t)(b) - (size_t)(a)))
#define ORTHOFIT_GRID_(rows, cols)                                                                 \
    (ORTHOFIT_SUM_(rows, ORTHOFIT_PAD_) * (size_t)(cols) + ORTHOFIT_PAD_)

/* Rows are folded into a triangle as they are read, so a workspace holds only so many. */
#define ORTHOFIT_FEWEST_ROWS_(order) (2 * (size_t)(order) + 16)
#define ORTHOFIT_MOST_ROWS_(order) (ORTHOFIT_FEWEST_ROWS_(order) + 32 * (size_t)ORTHOFIT_PAD_)
#define ORTHOFIT_ROWS_(m, order) ORTHOFIT_MIN_(m, ORTHOFIT_MOST_ROWS_(order))
#define ORTHOFIT_QR_ROOM_(rows, n, nrhs)                                                           \
    (ORTHOFIT_GRID_(rows, ORTHOFIT_SUM_(n, nrhs)) + ORTHOFIT_SUM_(n, 3) * (size_t)(nrhs) +         \
     5 * (size_t)(n) + 1)
#define ORTHOFIT_SVD_ROOM_(rows, cols) (ORTHOFIT_GRID_(ORTHOFIT_MAX_(rows, cols) + 8, cols) + 1)

/* These three stop growing with m, so any large m gives the length for every number of rows. */
#define ORTHOFIT_LS_WORK(m, n, nrhs)                                                               \
    ORTHOFIT_QR_ROOM_(ORTHOFIT_ROWS_(m, ORTHOFIT_SUM_(n, 1)), n, nrhs)
#define ORTHOFIT_TLS_WORK(m, n, nrhs)                                                              \
    ORTHOFIT_SVD_ROOM_(ORTHOFIT_ROWS_(m, ORTHOFIT_SUM_(n, nrhs)), ORTHOFIT_SUM_(n, nrhs))
#define ORTHOFIT_MIXED_TLS_WORK(m, n, nrhs)                                                        \
    (ORTHOFIT_TLS_WORK(m, n, nrhs) + ORTHOFIT_SUM_(nrhs, 5) * (size_t)(n))

#define ORTHOFIT_QR_WORK(m, n) ORTHOFIT_QR_ROOM_(m, n, 0)
#define ORTHOFIT_SVD_WORK(m, n) ORTHOFIT_SVD_ROOM_(ORTHOFIT_SUM_(m, n) + (size_t)(n), n)

#define ORTHOFIT_FACTORS_MEMORY(m, n) ORTHOFIT_QR_WORK(m, n)
#define ORTHOFIT_SOLVE_WORK(m, n, nrhs) ((ORTHOFIT_SUM_(m, n) + 2) * (size_t)(nrhs) + 1)
#define ORTHOFIT_REFINED_WORK(m, n, nrhs)                                                          \
    (ORTHOFIT_SOLVE_WORK(m, n, nrhs) + 3 * ORTHOFIT_SUM_(m, n))
#define ORTHOFIT_NULL_SPACE_WORK(n) ORTHOFIT_SUM_(n, 1)
#define ORTHOFIT_PSEUDO_INVERSE_WORK(m, n) (ORTHOFIT_SUM_(m, 2) * (size_t)(n) + 1)
#define ORTHOFIT_COVARIANCE_WORK(n) (ORTHOFIT_SUM_(n, 2) * (size_t)(n) + 1)

#define ORTHOFIT_STREAM_MEMORY(n, nrhs)                                                            \
    (3 * ORTHOFIT_SUM_(n, nrhs) * (ORTHOFIT_SUM_(n, nrhs) + 3) / 2 + 1)
#define ORTHOFIT_STREAM_WORK(n, nrhs)                                                              \
    (ORTHOFIT_SUM_(n, nrhs) * ORTHOFIT_SUM_(n, nrhs) +                                             \
     ORTHOFIT_MIXED_TLS_WORK(ORTHOFIT_SUM_(n, nrhs), n, nrhs))

#define ORTHOFIT_FIT_ROOM_(n, nrhs)                                                                \
    (ORTHOFIT_STREAM_MEMORY(n, nrhs) + (ORTHOFIT_SUM_(n, 2) * (size_t)(nrhs)) + 6 * (size_t)(n))
#define ORTHOFIT_FIT_TILE_(cols) (16 * (size_t)ORTHOFIT_PAD_ * (size_t)(cols))

/* n counts an intercept; for a polynomial it is the degree + 1. Any number of rows needs no more.
 */
#define ORTHOFIT_FIT_WORK(n, nrhs)                                                                 \
    (ORTHOFIT_STREAM_MEMORY(n, nrhs) + ORTHOFIT_SUM_(n, nrhs) + ORTHOFIT_FIT_ROOM_(n, nrhs) +      \
     ORTHOFIT_FIT_TILE_(ORTHOFIT_SUM_(n, nrhs)))

#define ORTHOFIT_FOLDING_ROOM_(cols)                                                               \
    ((size_t)(cols) * (ORTHOFIT_SUM_(cols, 9) + ORTHOFIT_FIT_TILE_(1)))
#define ORTHOFIT_SMALL_FIT_WORK(n)                                                                 \
    (ORTHOFIT_FOLDING_ROOM_(ORTHOFIT_SUM_(n, 1)) + 2 * ORTHOFIT_SUM_(n, 1))

#define ORTHOFIT_SMALL_STREAM_MEMORY(n) (((size_t)(n) + 1) * ((size_t)(n) + 10) / 2)

#define ORTHOFIT_ROBUST_FIT_WORK(m, n)                                                             \
    ((size_t)(m) + ORTHOFIT_SUM_(n, 3) * (size_t)(n) + ORTHOFIT_SMALL_FIT_WORK(n))

#define ORTHOFIT_NONLINEAR_ROOM_(cols)                                                             \
    (3 * (size_t)(cols)*ORTHOFIT_SUM_(cols, 1) / 2 + (8 + ORTHOFIT_FIT_TILE_(1)) * (size_t)(cols))
#define ORTHOFIT_NONLINEAR_FIT_WORK(n)                                                             \
    (ORTHOFIT_NONLINEAR_ROOM_(ORTHOFIT_SUM_(n, 1)) + 8 * (size_t)(n) + 3)

#define ORTHOFIT_PLANE_FIT_WORK(d) ORTHOFIT_SMALL_FIT_WORK(d)
#define ORTHOFIT_TLS_COVARIANCE_WORK(n) (ORTHOFIT_SMALL_FIT_WORK(n) + (size_t)(n) * (size_t)(n) / 2)

/* It does not grow with m. */
#define ORTHOFIT_BOUNDED_ROOM_(n)                                                                  \
    (ORTHOFIT_SUM_(n, 1) * (ORTHOFIT_SUM_(n, 18) + ORTHOFIT_FIT_TILE_(1)))
#define ORTHOFIT_BOUNDED_LS_WORK(m, n)                                                             \
    (ORTHOFIT_BOUNDED_ROOM_(n) + 8 * (size_t)(n) + 2 + 0 * (size_t)(m))

/* The bytes of a saved stream. */
#define ORTHOFIT_STREAM_BYTES_(n, nrhs, size)                                                      \
    (22 + (2 + (size_t)(n) * (size_t)(size) / 4) * ORTHOFIT_SUM_(n, nrhs) +                        \
     (5 + ORTHOFIT_SUM_(n, nrhs) * (ORTHOFIT_SUM_(n, nrhs) + 2)) * (size_t)(size))
#define ORTHOFIT_STREAM_BYTES_F32(n, nrhs) ORTHOFIT_STREAM_BYTES_(n, nrhs, 4)
#define ORTHOFIT_STREAM_BYTES_F64(n, nrhs) ORTHOFIT_STREAM_BYTES_(n, nrhs, 8)

#ifdef __cplusplus
}
#endif
#endif
