/* orthofit: rank-deficient least squares (LS) and total least squares (TLS) in C99.
 * MIT licence, copyright the orthofit authors.
 *
 * Throughout, A is m x n, B is m x nrhs, and p = min(m, n).
 *
 * - Inputs are never written. Outputs are written only when the status is ORTHOFIT_OK.
 * - A matrix that comes back is stored column after column: x is x[nrhs][n].
 * - `options` and `report` may be null. Zeroed options are the defaults.
 * - `work` is scratch of `work_len` elements; it must not overlap another argument.
 * - Each _f32 name has an _f64 twin, declared at the end. */
#ifndef ORTHOFIT_H
#define ORTHOFIT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ORTHOFIT_VERSION "1.0.0"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    ORTHOFIT_OK = 0, /* rank loss is a result, not a failure */
    ORTHOFIT_BAD_ARGUMENT = 1,
    ORTHOFIT_SHORT_WORKSPACE = 2,
    ORTHOFIT_NOT_FINITE = 3,
    ORTHOFIT_NO_CONVERGENCE = 4,
    ORTHOFIT_OVERFLOW = 5,
    ORTHOFIT_RANK_DEFICIENT = 6,       /* from the covariance functions only */
    ORTHOFIT_NO_DEGREES_OF_FREEDOM = 7 /* from the covariance functions only */
} orthofit_status;

const char *orthofit_status_text(orthofit_status status);

/* Why TLS lowered the rank: bits of orthofit_tls_report_f32.warnings. */
enum {
    ORTHOFIT_TLS_EQUAL_SINGULAR_VALUES = 1, /* the cut fell between values it cannot tell apart */
    ORTHOFIT_TLS_NONGENERIC = 2             /* F was singular: no finite X at the higher rank */
};

/* ---- Workspace sizes: constant expressions, counted in elements, for either precision ---- */

/* Names that end in an underscore are private. A 64-bit machine gets room to align each column
 * for its vector unit; a microcontroller keeps the RAM. */
#if SIZE_MAX > 0xffffffffU
#define ORTHOFIT_PAD_ 16U
#else
#define ORTHOFIT_PAD_ 0U
#endif
#define ORTHOFIT_SUM_(a, b) ((size_t)(a) + (size_t)(b))
#define ORTHOFIT_MAX_(a, b)                                                                        \
    ((size_t)(b) + ((size_t)(a) > (size_t)(b)) * ((size_t)(a) - (size_t)(b)))
#define ORTHOFIT_GRID_(rows, cols)                                                                 \
    (ORTHOFIT_SUM_(rows, ORTHOFIT_PAD_) * (size_t)(cols) + ORTHOFIT_PAD_)

#define ORTHOFIT_LS_WORK(m, n, nrhs)                                                               \
    (ORTHOFIT_GRID_(m, ORTHOFIT_SUM_(n, nrhs)) + ORTHOFIT_SUM_(n, 3) * (size_t)(nrhs) +            \
     5 * (size_t)(n) + 1)
#define ORTHOFIT_TLS_WORK(m, n, nrhs)                                                              \
    (ORTHOFIT_GRID_(ORTHOFIT_MAX_(m, ORTHOFIT_SUM_(n, nrhs)) + 8, ORTHOFIT_SUM_(n, nrhs)) + 1)
#define ORTHOFIT_QR_WORK(m, n) ORTHOFIT_LS_WORK(m, n, 0)
#define ORTHOFIT_SVD_WORK(m, n) ORTHOFIT_TLS_WORK(ORTHOFIT_SUM_(m, n) + (size_t)(n), n, 0)
#define ORTHOFIT_MIXED_TLS_WORK(m, n, nrhs)                                                        \
    (ORTHOFIT_TLS_WORK(m, n, nrhs) + ORTHOFIT_SUM_(nrhs, 5) * (size_t)(n))

#define ORTHOFIT_FACTORS_MEMORY(m, n) ORTHOFIT_LS_WORK(m, n, 0)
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

/* ---- Matrices ---- */

/* Element (i, j) is data[i * row_step + j * col_step], so a field of an array of structs, a
 * transpose or a sliding window over a signal needs no copy. */
typedef struct {
    const float *data;
    size_t rows, cols, row_step, col_step;
} orthofit_matrix_f32;

orthofit_matrix_f32 orthofit_row_major_f32(const float *data, size_t rows, size_t cols);
orthofit_matrix_f32 orthofit_col_major_f32(const float *data, size_t rows, size_t cols);

/* ---- Least squares: the shortest X that minimizes |A X - B| ---- */

typedef struct {
    /* Columns are kept while the estimated smallest singular value stays above
     * relative_threshold times the largest, and not below absolute_threshold. */
    float relative_threshold;   /* in [0, 1]; 0 selects the rounding level */
    float absolute_threshold;   /* in the units of A */
    const bool *pinned;         /* [n] or null: columns that go first, whatever their norm */
    const float *free_elements; /* [nrhs][n] or null: the first n - rank of each row move X
                                   along an orthonormal basis of the null space */
    size_t *pivots;             /* [n] or null, output: the columns of A in the order taken */
    float *residual_norms;      /* [nrhs] or null, output: |A x - b| for each column of B */
} orthofit_ls_options_f32;

typedef struct {
    size_t rank;
    float largest;       /* estimate of the largest singular value */
    float smallest;      /* estimate of the smallest that was kept */
    float next;          /* estimate of the first that was dropped; `smallest` if none was */
    float threshold;     /* the larger of the two thresholds, in the units of A */
    float residual_norm; /* the largest of the residual norms */
} orthofit_ls_report_f32;

orthofit_status orthofit_ls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b, float *x,
                                const orthofit_ls_options_f32 *options,
                                orthofit_ls_report_f32 *report, float *work, size_t work_len);

/* ---- Total least squares: (A + dA) X = B + dB with the least |[dA dB]| ---- */

typedef struct {
    bool rank_given; /* use `rank` (at most p) instead of finding it */
    size_t rank;
    float tolerance;        /* relative to the largest singular value; 0 is the rounding level */
    float noise_level;      /* instead of a tolerance: the standard deviation of each element */
    float *singular_values; /* [min(m, n + nrhs)] or null, output: those of [A B], descending */
} orthofit_tls_options_f32;

typedef struct {
    size_t rank;
    unsigned warnings;     /* ORTHOFIT_TLS_* bits */
    float largest;         /* singular value 1 of [A B] */
    float smallest;        /* singular value `rank`, or 0 */
    float next;            /* singular value `rank` + 1, or 0 */
    float threshold;       /* singular values up to this counted as zero */
    float f_rcond;         /* reciprocal 1-norm condition number of F */
    float correction_norm; /* Frobenius distance from [A B] to its approximation of that rank */
} orthofit_tls_report_f32;

orthofit_status orthofit_tls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b, float *x,
                                 const orthofit_tls_options_f32 *options,
                                 orthofit_tls_report_f32 *report, float *work, size_t work_len);

/* TLS with a standard deviation for each column of [A B]. A column of A with 0 is exact, as the
 * ones of an intercept are; those of B must be positive. Ranks count the exact columns too. Other
 * options and results describe the noisy columns, each divided by its noise, after the exact ones
 * are projected out; singular_values is padded with zeros. */
orthofit_status orthofit_mixed_tls_f32(orthofit_matrix_f32 a, orthofit_matrix_f32 b,
                                       const float *column_noise, float *x,
                                       const orthofit_tls_options_f32 *options,
                                       orthofit_tls_report_f32 *report, float *work,
                                       size_t work_len);

/* ---- Factorizations ---- */

/* A P = Q R, carried to the end whatever the rank. q is [p][m] or null, r is [n][p] or null, and
 * P comes back in options->pivots. */
orthofit_status orthofit_qr_f32(orthofit_matrix_f32 a, float *q, float *r,
                                const orthofit_ls_options_f32 *options,
                                orthofit_ls_report_f32 *report, float *work, size_t work_len);

/* A = U diag(s) V'. s is [p], descending; u is [p][m] or null; v is [n][n] or null. */
orthofit_status orthofit_svd_f32(orthofit_matrix_f32 a, float *s, float *u, float *v, float *work,
                                 size_t work_len);

/* ---- Factor once, solve many times ---- */

typedef struct {
    size_t rows, cols, rank; /* for reading */
    float *memory_;
    int unit_;
    bool refinable_;
} orthofit_factors_f32;

/* The factors live in `memory`, which must stay where it is. A failure leaves both as they were.
 * Of the options, the thresholds, `pinned` and `pivots` apply. */
orthofit_status orthofit_factor_f32(orthofit_factors_f32 *f, orthofit_matrix_f32 a,
                                    const orthofit_ls_options_f32 *options,
                                    orthofit_ls_report_f32 *report, float *memory,
                                    size_t memory_len);

/* The same for A D, where D holds the powers of two that bring the largest magnitude of each column
 * into [1, 2). The thresholds and the report describe A D. Solutions come back in your units, and
 * the shortest is then the one with the least |inv(D) x|. */
orthofit_status orthofit_factor_scaled_f32(orthofit_factors_f32 *f, orthofit_matrix_f32 a,
                                           const orthofit_ls_options_f32 *options,
                                           orthofit_ls_report_f32 *report, float *memory,
                                           size_t memory_len);

/* Of the options, `free_elements` and `residual_norms` apply. */
orthofit_status orthofit_solve_f32(const orthofit_factors_f32 *f, orthofit_matrix_f32 b, float *x,
                                   const orthofit_ls_options_f32 *options, float *work,
                                   size_t work_len);

typedef struct {
    unsigned steps; /* corrections that were kept, at most 10; the most over the columns of B */
    bool converged; /* for every column, the last two were at rounding level */
} orthofit_refinement_report;

/* Solves, then refines with residuals in twice the precision. `a` is the matrix that was factored.
 * Below rank p, with a condition number near 1 / eps, or where the corrections do not shrink, the
 * plain solution comes back and `converged` is false. Free elements are refused. */
orthofit_status orthofit_solve_refined_f32(const orthofit_factors_f32 *f, orthofit_matrix_f32 a,
                                           orthofit_matrix_f32 b, float *x,
                                           const orthofit_ls_options_f32 *options,
                                           orthofit_refinement_report *report, float *work,
                                           size_t work_len);

/* basis is [n - rank][n]: orthonormal directions of x that the data do not fix. */
orthofit_status orthofit_null_space_f32(const orthofit_factors_f32 *f, float *basis, float *work,
                                        size_t work_len);

/* inverse is [m][n]: inverse[i] is the solution for the i-th unit vector. */
orthofit_status orthofit_pseudo_inverse_f32(const orthofit_factors_f32 *f, float *inverse,
                                            float *work, size_t work_len);

/* residual_norm^2 / (m - n) times inv(A'A). covariance is [n][n] or null, and standard_errors is
 * [n] or null. */
orthofit_status orthofit_covariance_f32(const orthofit_factors_f32 *f, float residual_norm,
                                        float *covariance, float *standard_errors, float *work,
                                        size_t work_len);

/* ---- Streams: any number of rows in fixed memory ---- */

typedef struct {
    size_t n, nrhs; /* for reading */
    float *memory_;
    size_t step_;
    unsigned lap_;
    float gain_[3], rows_[3];
} orthofit_stream_f32;

/* The state lives in `memory`. A call that fails leaves the stream as it was. */
orthofit_status orthofit_stream_init_f32(orthofit_stream_f32 *s, size_t n, size_t nrhs,
                                         float *memory, size_t memory_len);

/* a_row is [n] and b_row is [nrhs]. The weight multiplies the row's squared residual. */
orthofit_status orthofit_stream_add_f32(orthofit_stream_f32 *s, const float *a_row,
                                        const float *b_row, float weight);

/* All of the rows or none. weights is [m], or null for ones. */
orthofit_status orthofit_stream_add_rows_f32(orthofit_stream_f32 *s, orthofit_matrix_f32 a,
                                             orthofit_matrix_f32 b, const float *weights);

/* Multiplies the weight of every row so far by a factor in [0, 1]. */
orthofit_status orthofit_stream_forget_f32(orthofit_stream_f32 *s, float factor);

/* Adds the rows of another stream of the same shape. */
orthofit_status orthofit_stream_merge_f32(orthofit_stream_f32 *s, const orthofit_stream_f32 *other);

/* The batch solvers, on the rows so far. Here singular_values is [n + nrhs]. */
orthofit_status orthofit_stream_ls_f32(const orthofit_stream_f32 *s, float *x,
                                       const orthofit_ls_options_f32 *options,
                                       orthofit_ls_report_f32 *report, float *work,
                                       size_t work_len);
orthofit_status orthofit_stream_tls_f32(const orthofit_stream_f32 *s, float *x,
                                        const orthofit_tls_options_f32 *options,
                                        orthofit_tls_report_f32 *report, float *work,
                                        size_t work_len);
orthofit_status orthofit_stream_mixed_tls_f32(const orthofit_stream_f32 *s,
                                              const float *column_noise, float *x,
                                              const orthofit_tls_options_f32 *options,
                                              orthofit_tls_report_f32 *report, float *work,
                                              size_t work_len);

/* For column `side` of B. The options decide the rank. */
orthofit_status orthofit_stream_covariance_f32(const orthofit_stream_f32 *s, size_t side,
                                               float *covariance, float *standard_errors,
                                               const orthofit_ls_options_f32 *options, float *work,
                                               size_t work_len);

/* r is [n + nrhs][n + nrhs]: an upper triangle with the R'R of the weighted rows [A B], which can
 * stand in for them in any batch function. */
orthofit_status orthofit_stream_triangle_f32(const orthofit_stream_f32 *s, float *r, float *work,
                                             size_t work_len);

/* ---- The same in double ---- */

typedef struct {
    const double *data;
    size_t rows, cols, row_step, col_step;
} orthofit_matrix_f64;

orthofit_matrix_f64 orthofit_row_major_f64(const double *data, size_t rows, size_t cols);
orthofit_matrix_f64 orthofit_col_major_f64(const double *data, size_t rows, size_t cols);

typedef struct {

    double relative_threshold;
    double absolute_threshold;
    const bool *pinned;
    const double *free_elements;
    size_t *pivots;
    double *residual_norms;
} orthofit_ls_options_f64;

typedef struct {
    size_t rank;
    double largest;
    double smallest;
    double next;
    double threshold;
    double residual_norm;
} orthofit_ls_report_f64;

orthofit_status orthofit_ls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b, double *x,
                                const orthofit_ls_options_f64 *options,
                                orthofit_ls_report_f64 *report, double *work, size_t work_len);

typedef struct {
    bool rank_given;
    size_t rank;
    double tolerance;
    double noise_level;
    double *singular_values;
} orthofit_tls_options_f64;

typedef struct {
    size_t rank;
    unsigned warnings;
    double largest;
    double smallest;
    double next;
    double threshold;
    double f_rcond;
    double correction_norm;
} orthofit_tls_report_f64;

orthofit_status orthofit_tls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b, double *x,
                                 const orthofit_tls_options_f64 *options,
                                 orthofit_tls_report_f64 *report, double *work, size_t work_len);
orthofit_status orthofit_mixed_tls_f64(orthofit_matrix_f64 a, orthofit_matrix_f64 b,
                                       const double *column_noise, double *x,
                                       const orthofit_tls_options_f64 *options,
                                       orthofit_tls_report_f64 *report, double *work,
                                       size_t work_len);
orthofit_status orthofit_qr_f64(orthofit_matrix_f64 a, double *q, double *r,
                                const orthofit_ls_options_f64 *options,
                                orthofit_ls_report_f64 *report, double *work, size_t work_len);
orthofit_status orthofit_svd_f64(orthofit_matrix_f64 a, double *s, double *u, double *v,
                                 double *work, size_t work_len);

typedef struct {
    size_t rows, cols, rank;
    double *memory_;
    int unit_;
    bool refinable_;
} orthofit_factors_f64;

orthofit_status orthofit_factor_f64(orthofit_factors_f64 *f, orthofit_matrix_f64 a,
                                    const orthofit_ls_options_f64 *options,
                                    orthofit_ls_report_f64 *report, double *memory,
                                    size_t memory_len);
orthofit_status orthofit_factor_scaled_f64(orthofit_factors_f64 *f, orthofit_matrix_f64 a,
                                           const orthofit_ls_options_f64 *options,
                                           orthofit_ls_report_f64 *report, double *memory,
                                           size_t memory_len);
orthofit_status orthofit_solve_f64(const orthofit_factors_f64 *f, orthofit_matrix_f64 b, double *x,
                                   const orthofit_ls_options_f64 *options, double *work,
                                   size_t work_len);
orthofit_status orthofit_solve_refined_f64(const orthofit_factors_f64 *f, orthofit_matrix_f64 a,
                                           orthofit_matrix_f64 b, double *x,
                                           const orthofit_ls_options_f64 *options,
                                           orthofit_refinement_report *report, double *work,
                                           size_t work_len);
orthofit_status orthofit_null_space_f64(const orthofit_factors_f64 *f, double *basis, double *work,
                                        size_t work_len);
orthofit_status orthofit_pseudo_inverse_f64(const orthofit_factors_f64 *f, double *inverse,
                                            double *work, size_t work_len);
orthofit_status orthofit_covariance_f64(const orthofit_factors_f64 *f, double residual_norm,
                                        double *covariance, double *standard_errors, double *work,
                                        size_t work_len);

typedef struct {
    size_t n, nrhs;
    double *memory_;
    size_t step_;
    unsigned lap_;
    double gain_[3], rows_[3];
} orthofit_stream_f64;

orthofit_status orthofit_stream_init_f64(orthofit_stream_f64 *s, size_t n, size_t nrhs,
                                         double *memory, size_t memory_len);
orthofit_status orthofit_stream_add_f64(orthofit_stream_f64 *s, const double *a_row,
                                        const double *b_row, double weight);
orthofit_status orthofit_stream_add_rows_f64(orthofit_stream_f64 *s, orthofit_matrix_f64 a,
                                             orthofit_matrix_f64 b, const double *weights);
orthofit_status orthofit_stream_forget_f64(orthofit_stream_f64 *s, double factor);
orthofit_status orthofit_stream_merge_f64(orthofit_stream_f64 *s, const orthofit_stream_f64 *other);
orthofit_status orthofit_stream_ls_f64(const orthofit_stream_f64 *s, double *x,
                                       const orthofit_ls_options_f64 *options,
                                       orthofit_ls_report_f64 *report, double *work,
                                       size_t work_len);
orthofit_status orthofit_stream_tls_f64(const orthofit_stream_f64 *s, double *x,
                                        const orthofit_tls_options_f64 *options,
                                        orthofit_tls_report_f64 *report, double *work,
                                        size_t work_len);
orthofit_status orthofit_stream_mixed_tls_f64(const orthofit_stream_f64 *s,
                                              const double *column_noise, double *x,
                                              const orthofit_tls_options_f64 *options,
                                              orthofit_tls_report_f64 *report, double *work,
                                              size_t work_len);
orthofit_status orthofit_stream_covariance_f64(const orthofit_stream_f64 *s, size_t side,
                                               double *covariance, double *standard_errors,
                                               const orthofit_ls_options_f64 *options, double *work,
                                               size_t work_len);
orthofit_status orthofit_stream_triangle_f64(const orthofit_stream_f64 *s, double *r, double *work,
                                             size_t work_len);

#ifdef __cplusplus
}
#endif
#endif
