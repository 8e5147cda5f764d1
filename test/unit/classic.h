/* One call of a classic routine, with the least workspace, and NaN wherever it may not read. */
#ifndef CLASSIC_H
#define CLASSIC_H

#include "harness.h"

typedef struct {
    char job, iniper;
    int m, n, nrhs, lda, ldb, ldwork;
    real rcond, svlmax;
    real *a, *b, *y, *sval, *dwork;
    int *jpvt, *rank;
} qd_call;

typedef struct {
    char job;
    int m, n, l, ldc, ldx, ldwork;
    real tol;
    real *c, *s, *x, *dwork;
    int *rank, *iwarn;
} md_call;

qd_call prepare_qd(dense a, dense b, char iniper);
md_call prepare_md(dense c, size_t n, char job);
int call_qd(const qd_call *q);
int call_md(const md_call *d);

#endif
