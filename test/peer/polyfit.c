/* polyfit DEGREE: the ordinary coefficients from orthofit_polyfit, for "y t" lines on the input. */
#include "orthofit.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_POINTS = 1000, WORK = ORTHOFIT_FIT_WORK(ORTHOFIT_MOST_DEGREE + 1, 1) };

int main(int argc, char **argv)
{
    static double t[MOST_POINTS];
    static double y[MOST_POINTS];
    static double work[WORK];
    double powers[ORTHOFIT_MOST_DEGREE + 1];
    const size_t degree = argc > 1 ? strtoul(argv[1], NULL, 10) : 1;
    size_t count = 0;
    orthofit_polynomial_f64 p;
    while (count < MOST_POINTS && scanf("%lf %lf", &y[count], &t[count]) == 2) {
        count++;
    }
    if (orthofit_polyfit_f64(t, y, count, degree, &p, NULL, NULL, work, WORK) != ORTHOFIT_OK ||
        orthofit_polynomial_powers_f64(&p, powers) != ORTHOFIT_OK) {
        return EXIT_FAILURE;
    }
    for (size_t k = 0; k <= degree; k++) {
        printf("%.17g ", powers[k]);
    }
    return EXIT_SUCCESS;
}
