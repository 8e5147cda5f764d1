/* orthofit's classic interface: SLICOT's MB02QD and MB02MD, callable from C.
 * MIT licence, copyright the orthofit authors.
 *
 * Arrays are column-major and overwritten in place, JPVT counts from 1, and the return value is
 * INFO: 0, or -i if argument i is wrong or not finite, or positive for a solution that overflows
 * (MB02QD) or an SVD that does not converge (MB02MD).
 *
 * Compiled with -DORTHOFIT_FORTRAN, the library also exports mb02qd_ and mb02md_. */
#ifndef ORTHOFIT_SLICOT_H
#define ORTHOFIT_SLICOT_H

#ifdef __cplusplus
extern "C" {
#endif

/* MB02QD: the shortest X that minimizes |A X - B|. X overwrites B, and the factors overwrite A.
 * job: 'L' for the shortest X, or 'F' to add the free elements y, which is (n - rank) x nrhs.
 * iniper: 'P' to take first the columns with a nonzero jpvt, or 'N'. jpvt is [n], and returns the
 * order of the columns. rcond, svlmax: the relative threshold of the rank, and a size that it also
 * multiplies, or 0. a is lda x n, and b is ldb x nrhs with ldb >= max(1, m, n). sval is [3], and
 * returns estimates of the largest singular value, the smallest kept and the next. dwork: ldwork >=
 * max(min(m, n) + 3 n + 1, 2 min(m, n) + nrhs) elements. */
int orthofit_mb02qd_f32(char job, char iniper, int m, int n, int nrhs, float rcond, float svlmax,
                        float *a, int lda, float *b, int ldb, const float *y, int *jpvt, int *rank,
                        float *sval, float *dwork, int ldwork);

/* MB02MD: total least squares on C = [A B], which its right singular vectors overwrite.
 * job: 'R' finds the rank from the tolerance tol, and 'B' from the noise level tol. 'N' and 'T' are
 * those two with the rank given in *rank. c is ldc x (n + l) with ldc >= max(1, m, n + l), s is
 * [min(m, n + l)] and returns the singular values, x is ldx x l, and iwork is not used. iwarn: 1 or
 * 2 if the rank was lowered, as the ORTHOFIT_TLS_* warnings of orthofit.h explain. dwork: call with
 * ldwork = -1, and dwork[0] receives the length that is needed. */
int orthofit_mb02md_f32(char job, int m, int n, int l, int *rank, float *c, int ldc, float *s,
                        float *x, int ldx, float tol, int *iwork, float *dwork, int ldwork,
                        int *iwarn);

/* MB02QD: the shortest X that minimizes |A X - B|. X overwrites B, and the factors overwrite A.
 * job: 'L' for the shortest X, or 'F' to add the free elements y, which is (n - rank) x nrhs.
 * iniper: 'P' to take first the columns with a nonzero jpvt, or 'N'. jpvt is [n], and returns the
 * order of the columns. rcond, svlmax: the relative threshold of the rank, and a size that it also
 * multiplies, or 0. a is lda x n, and b is ldb x nrhs with ldb >= max(1, m, n). sval is [3], and
 * returns estimates of the largest singular value, the smallest kept and the next. dwork: ldwork >=
 * max(min(m, n) + 3 n + 1, 2 min(m, n) + nrhs) elements. */
int orthofit_mb02qd_f64(char job, char iniper, int m, int n, int nrhs, double rcond, double svlmax,
                        double *a, int lda, double *b, int ldb, const double *y, int *jpvt,
                        int *rank, double *sval, double *dwork, int ldwork);

/* MB02MD: total least squares on C = [A B], which its right singular vectors overwrite.
 * job: 'R' finds the rank from the tolerance tol, and 'B' from the noise level tol. 'N' and 'T' are
 * those two with the rank given in *rank. c is ldc x (n + l) with ldc >= max(1, m, n + l), s is
 * [min(m, n + l)] and returns the singular values, x is ldx x l, and iwork is not used. iwarn: 1 or
 * 2 if the rank was lowered, as the ORTHOFIT_TLS_* warnings of orthofit.h explain. dwork: call with
 * ldwork = -1, and dwork[0] receives the length that is needed. */
int orthofit_mb02md_f64(char job, int m, int n, int l, int *rank, double *c, int ldc, double *s,
                        double *x, int ldx, double tol, int *iwork, double *dwork, int ldwork,
                        int *iwarn);

#ifdef __cplusplus
}
#endif
#endif
