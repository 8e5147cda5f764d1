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

bool has_mixed_units(const problem *p);

/* Whether rounding may have cost half of the digits. */
bool is_ill_conditioned(const answer *a);

static inline bool is_about_mean(const problem *p)
{
    return p->has_constant || !is_linear(p);
}

/* About the mean or about 0. NaN if b does not vary. */
double r_squared(const problem *p, const answer *a, size_t side);

/* The row with the largest |b - A x|, and that residual; m if not every row is in memory. */
size_t worst_row(const problem *p, const answer *a, size_t side, double *residual);

/* "--scale-columns --refine", or the part of it that could be added, or null. */
const char *accuracy_options(const problem *p);

/* Each warning says what it means and what to try. Fills in a list that ends with null, and
 * lasts until the next call. */
enum { MOST_WARNINGS = 13 };
void list_warnings(const problem *p, const answer *a, const char **list);

/* Each of these texts lasts until the next call. */
const char *cause_of_failure(const problem *p, const answer *a);
const char *coarse_column_warning(const problem *p); /* or null */
const char *left_out_lines(const problem *p);
const char *time_origin(const table *t, const problem *p,
                        size_t k); /* of chosen column k; or null */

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
