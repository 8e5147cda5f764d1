/* The problem that a table and the options pose, and its answer. Both are held in double. */
#ifndef PROBLEM_H
#define PROBLEM_H

#include "../formula/formula.h"
#include "../options.h"
#include "orthofit.h"
#include "../read/reader.h"

#include <math.h>

/* Of a column of [A B], over every row. The last three are weighted as the fit weighs the rows. */
typedef struct {
    double least, most;
    double float_error; /* the most that float rounds a value by */
    double sum;
    double weight, mean, spread; /* the last is the norm about the mean */
} column_summary;

/* The table's columns that are read: those of A, then of B, then the weights. */
typedef struct {
    column_list all;
    size_t inputs, sides;
    size_t degree; /* each input gives its powers 1 to this */
} choice;

/* Rows that lie beyond all the others in one column of A, which those span from `least` to `most`.
 */
typedef struct {
    size_t count, column;
    double least, most;
} end_run;

typedef struct {
    const options *options;
    choice choice;
    size_t n, l;     /* with no side chosen, as for a plane, B is one column of zeros */
    char **names;    /* [n + l] */
    size_t unknowns; /* for each column of B: n, or the parameters of a curve */
    char **unknown_names;
    bool total;        /* TLS */
    bool has_constant; /* as column 0 */
    bool streamed;

    size_t rows, m;            /* in all, and in memory */
    size_t left_out;           /* by --robust. Those rows follow the m others */
    double counted_rows;       /* those of some weight, faded as a stream fades them */
    double *c;                 /* [m][n + l]: the rows of [A B] */
    size_t *lines;             /* [m] where each is in the file */
    column_summary *summaries; /* [n + l] */
    size_t cut_line;           /* a last line that has no end and lies far off the fit, or 0 */
    size_t total_line;         /* one that seems to sum up the others, or 0 */
    end_run run;               /* of the rows that are gross, or left out */
    line_tally gross;          /* those far off the fit of the others */

    formula model;
    double *start;  /* [unknowns] */
    double *values; /* scratch, for the nodes of the model */

    /* The rows that are no longer in memory, as saved streams: [in float][centred]. */
    unsigned char *earlier[2][2];

    /* A polynomial is fitted in powers of t - centre, which do not cancel as those of t do. */
    bool is_centred;
    double centre;

    double ridge, noise, outlier_scale;
    double *lower, *upper; /* [unknowns], or both null */

    double relative_threshold, absolute_threshold;
    bool *pinned;          /* [n] or null */
    double *free_elements; /* [l][n] or null */
    size_t free_count;     /* how many were given for each column of B */
    bool scale_columns, refine;

    bool rank_given;
    size_t rank;
    double tolerance, noise_level;
    double *column_noise; /* [n + l] or null */

    double *weights; /* [m], or null if all are 1 */
    double forget;
} problem;

typedef struct {
    orthofit_status status;
    bool in_float;
    size_t rank;
    double *x; /* [l][unknowns], as are the standard errors */
    double largest, smallest, next, threshold;

    bool is_regression; /* x is from orthofit_fit, to which units do not matter */
    bool has_estimates; /* the rank rule agreed, so `largest` to `threshold` describe x */
    double scaled_condition, digits;
    double centre, *centred_x; /* [l][n] or null */
    signed char *active;       /* [l][n], with bounds */
    bool in_doubt;             /* with bounds: rounding may have decided x */

    double *residual_norms;  /* [l] */
    size_t *pivots;          /* [n] */
    double *standard_errors; /* if errors_status is OK */
    orthofit_status errors_status;
    orthofit_refinement_report refinement;

    double *singular_values; /* [value_count] */
    size_t value_count;
    unsigned warnings;
    double f_rcond, correction_norm;

    size_t steps;
    size_t culprit; /* of a curve that failed: the parameter that is not fixed, or the line that is
                       not finite */

    double *plane_centre; /* [n], and x is the normal */
    double tilt_error;
} answer;

/* Sets up the problem, with no rows yet. */
problem pose_problem(const table *t, const options *o);
void free_problem(problem *p);

static inline bool is_linear(const problem *p)
{
    return p->options->command == LS || p->options->command == TLS;
}

void read_rows(problem *p, table *t);

/* Sums up the rows in memory afresh. They have no weights. */
void summarize_rows(problem *p);

static inline const double *row_of(const problem *p, size_t i)
{
    return p->c + i * (p->n + p->l);
}

void set_outliers_aside(problem *p, const table *t);
void find_gross_outliers(problem *p, const answer *a);

typedef struct {
    size_t stride, most_draws; /* it takes one row in each stride */
    double noise;
    bool *is_kept; /* [m] or null; this and the rest are outputs */
    size_t kept;
    double deviation;
    answer fit;
} robust_search;

orthofit_status search_robustly_f32(const problem *p, robust_search *s);
orthofit_status search_robustly_f64(const problem *p, robust_search *s);

static inline double peak_of(const problem *p, size_t j)
{
    return fmax(-p->summaries[j].least, p->summaries[j].most);
}

/* The rows in powers of t - *centre. For float, both are rounded to it first. */
double *centred_rows(const problem *p, bool in_float, double *centre);

/* Turns x and its standard errors from those powers to the ordinary ones. `covariance` is
 * [l][n][n] or null, and is used up. */
void uncentre(const problem *p, answer *a, double *covariance);

answer solve_problem_f32(const problem *p);
answer solve_problem_f64(const problem *p);

/* Adds the rows in memory to p->earlier. */
void absorb_rows_f32(problem *p);
void absorb_rows_f64(problem *p);

/* For one row of A. In float, it is worked out as the function of --emit-c does. */
double fitted_value(const problem *p, const answer *a, const double *row, size_t side);

double residual_of(const problem *p, const answer *a, size_t i, size_t side);

/* From the rows in memory, weighted as the fit weighs them. */
double norm_of_residuals(const problem *p, const answer *a, size_t side);

answer new_answer(const problem *p);
void free_answer(answer *a);

#endif
