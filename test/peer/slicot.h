/* The two routines of the Fortran library, with gfortran's hidden string lengths. */
#ifndef SLICOT_H
#define SLICOT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

void mb02qd_(const char *job, const char *iniper, const int *m, const int *n, const int *nrhs,
             const double *rcond, const double *svlmax, double *a, const int *lda, double *b,
             const int *ldb, const double *y, int *jpvt, int *rank, double *sval, double *dwork,
             const int *ldwork, int *info, size_t job_len, size_t iniper_len);
void mb02md_(const char *job, const int *m, const int *n, const int *l, int *rank, double *c,
             const int *ldc, double *s, double *x, const int *ldx, const double *tol, int *iwork,
             double *dwork, const int *ldwork, int *iwarn, int *info, size_t job_len);

#ifdef __cplusplus
}
#endif
#endif
