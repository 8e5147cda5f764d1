/* The three nonlinear fits on this machine, against lmder1 of cminpack. Both work in double, which
 * is all that Debian builds of it, with the same models. It has the tolerance that its guide
 * advises. They take turns, and the fastest run of each counts. */
#define FITS_IN_DOUBLE
#include "../problems/nonlinear_fits.h"

#include <cminpack-1/cminpack.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RUNS = 2000, WORK = ORTHOFIT_NONLINEAR_FIT_WORK(MOST_PARAMETERS) };

static float uniform(void)
{
    return (float)(2 * drand48() - 1);
}

static int all_rows(void *context, int m, int n, const double *x, double *residuals,
                    double *jacobian, int stride, int wanted)
{
    const nonlinear_fit *const f = context;
    for (int i = 0; i < m; i++) {
        double gradient[MOST_PARAMETERS];
        const double r = f->residual(context, (size_t)i, x, gradient);
        if (wanted == 1) {
            residuals[i] = r;
        }
        for (int j = 0; wanted == 2 && j < n; j++) {
            jacobian[j * stride + i] = gradient[j];
        }
    }
    return 0;
}

static bool by_minpack(nonlinear_fit *f, double *x)
{
    static double residuals[MOST_POINTS];
    static double jacobian[MOST_POINTS * MOST_PARAMETERS];
    static double work[5 * MOST_PARAMETERS + MOST_POINTS];
    int pivots[MOST_PARAMETERS];
    const int m = (int)f->m;
    const int info = lmder1(all_rows, f, m, (int)f->n, x, residuals, jacobian, m, sqrt(DBL_EPSILON),
                            pivots, work, sizeof work / sizeof *work);
    return info >= 1 && info <= 4;
}

static bool by_orthofit(nonlinear_fit *f, double *x)
{
    static double work[WORK];
    return orthofit_nonlinear_fit_f64(f->residual, f, f->m, f->n, x, NULL, NULL, work, WORK) ==
           ORTHOFIT_OK;
}

static double seconds_of(bool (*solve)(nonlinear_fit *, double *), nonlinear_fit *f)
{
    double x[MOST_PARAMETERS];
    struct timespec from;
    struct timespec to;
    memcpy(x, f->start, sizeof x);
    clock_gettime(CLOCK_MONOTONIC, &from);
    const bool is_solved = solve(f, x);
    clock_gettime(CLOCK_MONOTONIC, &to);
    if (!is_solved || fabs(x[0] / f->first_parameter - 1) > 0.03) {
        fprintf(stderr, "%s: a wrong answer\n", f->name);
        exit(EXIT_FAILURE);
    }
    return (double)(to.tv_sec - from.tv_sec) + 1e-9 * (double)(to.tv_nsec - from.tv_nsec);
}

static void compare(void (*pose)(nonlinear_fit *, float (*)(void)))
{
    static nonlinear_fit f;
    double ours = 1;
    double theirs = 1;
    pose(&f, uniform);
    for (int k = 0; k < RUNS; k++) {
        ours = fmin(ours, seconds_of(by_orthofit, &f));
        theirs = fmin(theirs, seconds_of(by_minpack, &f));
    }
    printf("| %s | %.2f |\n", f.name, theirs / ours);
}

int main(void)
{
    puts("| Fit | Time of cminpack over ours |\n|---|---|");
    compare(pose_ellipsoid);
    compare(pose_position);
    compare(pose_step);
    return EXIT_SUCCESS;
}
