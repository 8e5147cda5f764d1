/* orthofit's self-test: golden vectors as constant data, run through the library.
 * MIT licence, copyright the orthofit authors.
 *
 *     static float work[ORTHOFIT_SELFTEST_QUICK_WORK];
 *     orthofit_selftest_result r = orthofit_selftest_quick_f32(work, ORTHOFIT_SELFTEST_QUICK_WORK);
 *     if (r.failed) { report(r.first_failure); }
 *
 * It needs no stdio, files or heap. */
#ifndef ORTHOFIT_SELFTEST_H
#define ORTHOFIT_SELFTEST_H

#include "orthofit.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    unsigned passed, failed;
    unsigned skipped;          /* cases with subnormal numbers, where the processor flushes those */
    const char *first_failure; /* the name of the first case that failed, or null */
    uint32_t line;             /* of its unmet expectation in the vector file; 0 for its status */
    uint32_t hash;             /* of every result's bits: alike wherever the build is portable */
} orthofit_selftest_result;

/* The cases marked `quick`. work_len is at least ORTHOFIT_SELFTEST_QUICK_WORK. */
orthofit_selftest_result orthofit_selftest_quick_f32(float *work, size_t work_len);
orthofit_selftest_result orthofit_selftest_quick_f64(double *work, size_t work_len);

/* Every case. work_len is at least ORTHOFIT_SELFTEST_WORK. */
orthofit_selftest_result orthofit_selftest_f32(float *work, size_t work_len);
orthofit_selftest_result orthofit_selftest_f64(double *work, size_t work_len);

/* What a case takes for each solver: the library's workspace, and room for the results. */
#define ORTHOFIT_NEED_RESULTS_(n, l) (ORTHOFIT_SUM_(n, 3) * ORTHOFIT_SUM_(l, 1))
#define ORTHOFIT_NEED_ls_(m, n, l) (ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_LS_WORK(m, n, l))
#define ORTHOFIT_NEED_tls_(m, n, l) (ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_TLS_WORK(m, n, l))
#define ORTHOFIT_NEED_mixed_tls_(m, n, l)                                                          \
    (ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_MIXED_TLS_WORK(m, n, l))
#define ORTHOFIT_NEED_mb02qd_(m, n, l)                                                             \
    (ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_QR_ROOM_(m, n, l) +                                   \
     ORTHOFIT_SUM_(n, 1) * (ORTHOFIT_SUM_(n, l) + (l)))
#define ORTHOFIT_NEED_mb02md_(m, n, l)                                                             \
    (2 * (ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_SVD_ROOM_(m, ORTHOFIT_SUM_(n, l))))
#define ORTHOFIT_NEED_qr_(m, n, l) (3 * ORTHOFIT_QR_WORK(m, n))
#define ORTHOFIT_NEED_svd_(m, n, l) (3 * ORTHOFIT_SVD_WORK(m, n))
#define ORTHOFIT_NEED_factors_(m, n, l)                                                            \
    (2 * ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_FACTORS_MEMORY(m, n) +                            \
     ORTHOFIT_REFINED_WORK(m, n, l) + 2 * ORTHOFIT_COVARIANCE_WORK(n))
#define ORTHOFIT_NEED_inverse_(m, n, l)                                                            \
    (3 * ORTHOFIT_FACTORS_MEMORY(m, n) + 2 * ORTHOFIT_COVARIANCE_WORK(n))
#define ORTHOFIT_NEED_stream_ls_(m, n, l)                                                          \
    (2 * ORTHOFIT_NEED_RESULTS_(n, l) + 2 * ORTHOFIT_STREAM_MEMORY(n, l) +                         \
     ORTHOFIT_STREAM_WORK(n, l) + ORTHOFIT_COVARIANCE_WORK(n))
#define ORTHOFIT_NEED_stream_tls_(m, n, l) ORTHOFIT_NEED_stream_ls_(m, n, l)
#define ORTHOFIT_NEED_fit_(m, n, l)                                                                \
    (ORTHOFIT_SUM_(n, 3) * ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_FIT_WORK(ORTHOFIT_SUM_(n, 1), l))
#define ORTHOFIT_NEED_stream_fit_(m, n, l)                                                         \
    (ORTHOFIT_SUM_(n, 3) * ORTHOFIT_NEED_RESULTS_(n, l) + ORTHOFIT_NEED_stream_ls_(m, n, l))
#define ORTHOFIT_NEED_polyfit_(m, n, l) ((m) + ORTHOFIT_FIT_WORK(ORTHOFIT_MOST_DEGREE + 1, 1))
#define ORTHOFIT_NEED_bounded_(m, n, l) ((n) + ORTHOFIT_BOUNDED_LS_WORK(m, n))
#define ORTHOFIT_NEED_small_fit_(m, n, l) ((n) + 1 + ORTHOFIT_SMALL_FIT_WORK((n) + 1))
#define ORTHOFIT_NEED_small_stream_(m, n, l)                                                       \
    (2 * (m) + (n) + 1 + ORTHOFIT_SMALL_STREAM_MEMORY((n) + 1))
#define ORTHOFIT_NEED_line_fit_(m, n, l) 2
#define ORTHOFIT_NEED_robust_fit_(m, n, l) ((m) + (n) + 1 + ORTHOFIT_ROBUST_FIT_WORK(m, (n) + 1))
#define ORTHOFIT_NEED_ranges_(m, n, l)                                                             \
    (ORTHOFIT_COVARIANCE_WORK(n) + ORTHOFIT_NONLINEAR_FIT_WORK(n))
#define ORTHOFIT_NEED_plane_(m, n, l) (2 * (n) + ORTHOFIT_PLANE_FIT_WORK(n))
#define ORTHOFIT_NEED_tls_covariance_(m, n, l)                                                     \
    (ORTHOFIT_COVARIANCE_WORK(n) + ORTHOFIT_MIXED_TLS_WORK(m, n, 1) +                              \
     ORTHOFIT_TLS_COVARIANCE_WORK(n))

#include "sizes.h"

#define ORTHOFIT_SELFTEST_QUICK_WORK sizeof(orthofit_selftest_quick_need_)
#define ORTHOFIT_SELFTEST_WORK sizeof(orthofit_selftest_need_)

#ifdef __cplusplus
}
#endif
#endif
