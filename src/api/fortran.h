/* SLICOT's own symbols. Fortran appends the length of each string as a hidden argument; only the
 * first letters count, so the lengths are not declared, and a C caller may leave them out. */
#ifndef ORTHOFIT_API_FORTRAN_H
#define ORTHOFIT_API_FORTRAN_H

#include "orthofit.h"
#include "orthofit_slicot.h"

void mb02qd_(const char *job, const char *iniper, const int *m, const int *n, const int *nrhs,
             const double *rcond, const double *svlmax, double *a, const int *lda, double *b,
             const int *ldb, const double *y, int *jpvt, int *rank, double *sval, double *dwork,
             const int *ldwork, int *info);
void mb02md_(const char *job, const int *m, const int *n, const int *l, int *rank, double *c,
             const int *ldc, double *s, double *x, const int *ldx, const double *tol, int *iwork,
             double *dwork, const int *ldwork, int *iwarn, int *info);

void mb02qd_(const char *job, const char *iniper, const int *m, const int *n, const int *nrhs,
             const double *rcond, const double *svlmax, double *a, const int *lda, double *b,
             const int *ldb, const double *y, int *jpvt, int *rank, double *sval, double *dwork,
             const int *ldwork, int *info)
{
    *info = orthofit_mb02qd_f64(*job, *iniper, *m, *n, *nrhs, *rcond, *svlmax, a, *lda, b, *ldb, y,
                                jpvt, rank, sval, dwork, *ldwork);
}

void mb02md_(const char *job, const int *m, const int *n, const int *l, int *rank, double *c,
             const int *ldc, double *s, double *x, const int *ldx, const double *tol, int *iwork,
             double *dwork, const int *ldwork, int *iwarn, int *info)
{
    *info = orthofit_mb02md_f64(*job, *m, *n, *l, rank, c, *ldc, s, x, *ldx, *tol, iwork, dwork,
                                *ldwork, iwarn);
}

#endif
