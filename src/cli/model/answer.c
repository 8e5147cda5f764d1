/* An answer: its memory, its fitted values, and a polynomial's two forms. */
#include "../support.h"
#include "problem.h"

#include <stdlib.h>
#include <string.h>

answer new_answer(const problem *p)
{
    return (answer){.x = allocate(p->n * p->l, sizeof(double)),
                    .residual_norms = allocate(p->l, sizeof(double)),
                    .pivots = allocate(p->n, sizeof(size_t)),
                    .standard_errors = allocate(p->n * p->l, sizeof(double)),
                    .singular_values = allocate(p->n + p->l, sizeof(double)),
                    .value_count = p->rows < p->n + p->l ? p->rows : p->n + p->l};
}

void free_answer(answer *a)
{
    free(a->x);
    free(a->residual_norms);
    free(a->pivots);
    free(a->centred_x);
    free(a->active);
    free(a->standard_errors);
    free(a->singular_values);
}

double fitted_value(const problem *p, const answer *a, const double *row, size_t side)
{
    double sum = 0;
    for (size_t j = 0; j < p->n; j++) {
        sum = a->centred_x ? sum * (row[1] - a->centre) + a->centred_x[(side + 1) * p->n - 1 - j]
                           : sum + row[j] * a->x[side * p->n + j];
    }
    return sum;
}

static double held_as(bool in_float, double value)
{
    return in_float ? (double)(float)value : value;
}

double *centred_rows(const problem *p, bool in_float, double *centre)
{
    const size_t cols = p->n + p->l;
    double *const c = allocate(p->m * cols, sizeof *c);
    *centre = held_as(in_float, p->centre);
    for (size_t k = 0; k < p->m * cols; k++) {
        const size_t j = k % cols;
        c[k] = j == 0 || j >= p->n ? p->c[k]
                                   : c[k - 1] * (held_as(in_float, p->c[k - j + 1]) - *centre);
    }
    return c;
}

/* Taylor's shift, by repeated synthetic division. */
static void shift_origin(double *x, size_t n, size_t step, double centre)
{
    for (size_t first = 0; first + 1 < n; first++) {
        for (size_t j = n - 1; j-- > first;) {
            x[j * step] -= centre * x[(j + 1) * step];
        }
    }
}

void uncentre(const problem *p, answer *a, double *covariance)
{
    const size_t n = p->n;
    a->centred_x = memcpy(allocate(n * p->l, sizeof *a->x), a->x, n * p->l * sizeof *a->x);
    for (size_t side = 0; side < p->l; side++) {
        shift_origin(a->x + side * n, n, 1, a->centre);
        for (size_t j = 0; covariance && j < n; j++) {
            shift_origin(covariance + (side * n + j) * n, n, 1, a->centre);
        }
        for (size_t j = 0; covariance && j < n; j++) {
            double *const column_j = covariance + side * n * n + j;
            shift_origin(column_j, n, n, a->centre);
            a->standard_errors[side * n + j] = sqrt(fabs(column_j[j * n]));
        }
    }
}
