/* The problem that a table and the options pose, and its answer. Both are held in double. */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "../options.h"
#include "orthofit.h"
#include "../read/table.h"

typedef struct {
    bool total; /* TLS */
    size_t m, n, l;
    double *c;         /* [m][n + l]: the rows of [A B] */
    char **names;      /* [n + l] */
    bool has_constant; /* as column 0 */

    double relative_threshold, absolute_threshold;
    bool *pinned;          /* [n] or null */
    double *free_elements; /* [l][n] or null */
    size_t free_count;     /* how many were given for each column of B */
    bool scale_columns, refine;

    bool rank_given;
    size_t rank;
    double tolerance, noise_level;
    double *column_noise; /* [n + l] or null */

    bool streamed;
    double *weights; /* [m] or null */
    double forget;
} problem;

typedef struct {
    orthofit_status status;
    bool in_float;
    size_t rank;
    double *x; /* [l][n] */
    double largest, smallest, next, threshold;

    double *residual_norms;  /* [l] */
    size_t *pivots;          /* [n] */
    double *standard_errors; /* [l][n], if errors_status is OK */
    orthofit_status errors_status;
    orthofit_refinement_report refinement;

    double *singular_values; /* [value_count] */
    size_t value_count;
    unsigned warnings;
    double f_rcond, correction_norm;
} answer;

/* Reads the rows of the table. */
problem pose_problem(table *t, const options *o);
void free_problem(problem *p);

answer solve_problem_f32(const problem *p);
answer solve_problem_f64(const problem *p);
answer new_answer(const problem *p);
void free_answer(answer *a);

#endif
