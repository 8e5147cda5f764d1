/* The commands mb02qd and mb02md. */
#ifndef CLASSIC_H
#define CLASSIC_H

#include "options.h"

typedef struct {
    bool total; /* MB02MD */
    char job, iniper;
    int m, n, l, ld;
    double tolerance, svlmax; /* RCOND or TOL */
    double *c;                /* [n + l][ld]: A, then B */
    double *x;                /* [l][n]: Y on entry */
    double *s;                /* [n + l + 3]: SVAL or S */
    int *jpvt;
    int rank, iwarn, info;
} classic_call;

void solve_classic_f32(classic_call *k);
void solve_classic_f64(classic_call *k);
void run_classic(const options *o);

#endif
