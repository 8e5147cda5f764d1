/* The ways to write an answer. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include "../model/problem.h"

#include <stdio.h>

/* Float beside double. */
typedef struct {
    orthofit_status float_status;
    size_t float_rank, double_rank;
    double digits; /* kept by the worst coefficient */
    size_t worst;  /* its place in x */
    double share;  /* the largest error of float as a share of a standard error, or -1 */
} comparison;

comparison compare_precisions(const problem *p, const answer *in_float, const answer *in_double);

/* Each warning says what it means and what to try. Fills in a list that ends with null. */
enum { MOST_WARNINGS = 8 };
void list_warnings(const problem *p, const answer *a, const char **list);

/* `c` may be null. */
void print_report(const table *t, const problem *p, const answer *a, const comparison *c);
void print_json(const table *t, const problem *p, const answer *a, const comparison *c);

/* Members of a JSON object after its first, on standard output. */
void put_json_array(const char *key, const double *values, size_t count);
void put_json_matrix(const char *key, const double *values, size_t rows, size_t cols);

void write_residuals(FILE *out, const table *t, const problem *p, const answer *a);
void write_vector(FILE *out, const table *t, const problem *p, const answer *in_double);

#endif
