/* The ways to write an answer. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include "../model/problem.h"

#include <stdio.h>

/* Float beside double. */
typedef struct {
    orthofit_status float_status;
    size_t float_rank, double_rank;
    double digits;    /* kept by the worst coefficient */
    size_t worst;     /* its place in x */
    double share;     /* the largest error of float as a share of a standard error, or -1 */
    bool is_doubtful; /* the answer in double may be wrong too, so agreement shows nothing */
} comparison;

comparison compare_precisions(const problem *p, const answer *in_float, const answer *in_double);

/* The column of A whose values float rounds too coarsely for their range, or n. */
size_t column_beyond_float(const problem *p);

/* About the mean where there is a constant term, and otherwise about 0. NaN if b does not vary. */
double r_squared(const problem *p, const answer *a, size_t side);

/* The row with the largest |b - A x|, and that residual; m if not every row is in memory. */
size_t worst_row(const problem *p, const answer *a, size_t side, double *residual);

/* "--scale-columns --refine", or the part of it that could be added, or null. */
const char *accuracy_options(const problem *p);

/* Each warning says what it means and what to try. Fills in a list that ends with null, and
 * lasts until the next call. */
enum { MOST_WARNINGS = 8 };
void list_warnings(const problem *p, const answer *a, const char **list);

/* `c` may be null. */
void print_report(const table *t, const problem *p, const answer *a, const comparison *c);
void print_json(const table *t, const problem *p, const answer *a, const comparison *c);

/* Members of a JSON object after its first, on standard output. */
void put_json_array(const char *key, const double *values, size_t count);
void put_json_matrix(const char *key, const double *values, size_t rows, size_t cols);

void write_residuals(FILE *out, const table *t, const problem *p, const answer *a);
void write_plot(FILE *out, const table *t, const problem *p, const answer *a);
void write_c(FILE *out, const table *t, const problem *p, const answer *a);
void write_vector(FILE *out, const table *t, const problem *p, const answer *in_double);

#endif
