/* An answer: its memory, its fitted values, and a polynomial's two forms. */
#include "../support.h"
#include "problem.h"

#include <stdlib.h>
#include <string.h>

answer new_answer(const problem *p)
{
    return (answer){.x = allocate(p->unknowns * p->l, sizeof(double)),
                    .residual_norms = allocate(p->l, sizeof(double)),
                    .pivots = allocate(p->n, sizeof(size_t)),
                    .standard_errors = allocate(p->unknowns * p->l, sizeof(double)),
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
    free(a->plane_centre);
    free(a->standard_errors);
    free(a->singular_values);
}

static double multiply_add(const answer *a, double x, double y, double sum)
{
    return held_as(a->in_float,
                   held_as(a->in_float, held_as(a->in_float, x) * held_as(a->in_float, y)) + sum);
}

double fitted_value(const problem *p, const answer *a, const double *row, size_t side)
{
    double sum = 0;
    if (p->options->command == CURVE) {
        run_formula(&p->model, p->model.value + 1, row, a->x, a->in_float, p->values);
        return p->values[p->model.value];
    }
    for (size_t j = 0; j < p->n; j++) {
        if (a->centred_x) {
            const double u = held_as(a->in_float, row[1]) - a->centre;
            sum = multiply_add(a, sum, u, a->centred_x[(side + 1) * p->n - 1 - j]);
        } else if (a->plane_centre) { /* so that the residual is the distance along the normal */
            sum = multiply_add(a, a->plane_centre[j] - held_as(a->in_float, row[j]), a->x[j], sum);
        } else {
            sum = multiply_add(a, row[j], a->x[side * p->n + j], sum);
        }
    }
    return sum;
}

double residual_of(const problem *p, const answer *a, size_t i, size_t side)
{
    return row_of(p, i)[p->n + side] - fitted_value(p, a, row_of(p, i), side);
}

double norm_of_residuals(const problem *p, const answer *a, size_t side)
{
    double norm = 0;
    for (size_t i = 0; i < p->m; i++) {
        const double weight = p->weights ? p->weights[i] : 1;
        norm = hypot(norm * sqrt(p->forget),
                     weight > 0 ? residual_of(p, a, i, side) * sqrt(weight) : 0);
    }
    return norm;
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
