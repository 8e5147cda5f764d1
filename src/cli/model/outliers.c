/* Bad readings: --robust sets their rows aside, and without it they are pointed out. */
#include "problem.h"

#include <stdlib.h>
#include <string.h>

/* The search that only points them out is kept cheap. */
enum { MOST_SEARCHED_TERMS = 16, MOST_SEARCHED_ROWS = 5000, SEARCH_DRAWS = 500 };

/* So many deviations from the fit of the others is no chance, given a few degrees of freedom. */
enum { GROSS = 10, LEAST_FREEDOM = 4 };

/* The last place of readings that were printed with a few decimals or none; or else 0. */
static double last_decimal(const problem *p)
{
    for (int decimals = 0; decimals <= 6 && p->choice.sides > 0; decimals++) {
        const double scale = pow(10, decimals);
        bool are_whole = true;
        for (size_t i = 0; i < p->m && are_whole; i++) {
            const double b = row_of(p, i)[p->n];
            are_whole = round(b * scale) / scale == b;
        }
        if (are_whole) {
            return 1 / scale;
        }
    }
    return 0;
}

/* The library sees only steps that are powers of two, and finds those itself if this is 0. */
static double half_of_decimal_step(const problem *p)
{
    const double step = last_decimal(p);
    return step < 1 ? step / 2 : 0;
}

/* The longest run in any input. With several inputs, one or two rows would be there by chance. */
static void find_end_run(problem *p, const bool *is_kept)
{
    for (size_t j = p->has_constant; j < p->n; j += p->choice.degree) {
        end_run run = {0, j, HUGE_VAL, -HUGE_VAL};
        for (size_t i = 0; i < p->m; i++) {
            run.least = is_kept[i] ? fmin(run.least, row_of(p, i)[j]) : run.least;
            run.most = is_kept[i] ? fmax(run.most, row_of(p, i)[j]) : run.most;
        }
        for (size_t i = 0; i < p->m; i++) {
            run.count += row_of(p, i)[j] < run.least || row_of(p, i)[j] > run.most;
        }
        p->run =
            run.count > p->run.count && (run.count > 2 || p->choice.inputs == 1) ? run : p->run;
    }
}

/* Moves the rows that are not kept behind the others. Both keep their order. */
static void move_behind(problem *p, const bool *is_kept)
{
    const size_t cols = p->n + p->l;
    double *const c = allocate(p->m * cols, sizeof *c);
    size_t *const lines = allocate(p->m, sizeof *lines);
    size_t next[2] = {p->m - p->left_out, 0};
    for (size_t i = 0; i < p->m; i++) {
        memcpy(c + next[is_kept[i]] * cols, row_of(p, i), cols * sizeof *c);
        lines[next[is_kept[i]]++] = p->lines[i];
    }
    free(p->c);
    free(p->lines);
    p->c = c;
    p->lines = lines;
    p->m -= p->left_out;
}

void set_outliers_aside(problem *p, const table *t)
{
    robust_search s = {.stride = 1,
                       .noise = p->noise > 0 ? p->noise : half_of_decimal_step(p),
                       .is_kept = allocate(p->m, sizeof(bool))};
    const orthofit_status status =
        (p->options->given[F32] ? search_robustly_f32 : search_robustly_f64)(p, &s);
    if (status != ORTHOFIT_OK) {
        fail(BAD_DATA, "%s: no robust fit: %s", file_name(t), orthofit_status_text(status));
    }
    for (size_t i = 0; i < p->m; i++) {
        p->left_out += !s.is_kept[i];
        p->cut_line = !s.is_kept[i] && p->lines[i] == p->cut_line ? 0 : p->cut_line;
    }
    find_end_run(p, s.is_kept);
    move_behind(p, s.is_kept);
    summarize_rows(p);
    free(s.is_kept);
    free_answer(&s.fit);
}

static void tally_far_rows(problem *p, const answer *a, double deviation)
{
    const double rounding =
        (a->in_float ? 1e-5 : 1e-9) * peak_of(p, p->choice.sides > 0 ? p->n : 0);
    bool *const is_near = allocate(p->m, sizeof *is_near);
    for (size_t i = 0; i < p->m; i++) {
        is_near[i] = fabs(residual_of(p, a, i, 0)) <= GROSS * fmax(deviation, rounding) ||
                     p->lines[i] == p->cut_line;
        if (!is_near[i]) {
            tally(&p->gross, p->lines[i]);
        }
    }
    find_end_run(p, is_near);
    free(is_near);
}

static void search_for_outliers(problem *p)
{
    robust_search s = {.stride = p->m / MOST_SEARCHED_ROWS + 1,
                       .most_draws = SEARCH_DRAWS,
                       .noise = fmax(p->noise, half_of_decimal_step(p))};
    if (search_robustly_f64(p, &s) == ORTHOFIT_OK && s.kept >= p->n + LEAST_FREEDOM) {
        tally_far_rows(p, &s.fit, fmax(s.deviation, s.noise));
    }
    free_answer(&s.fit);
}

static int compare_numbers(const void *x, const void *y)
{
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

/* The standard deviation that the median residual implies, for Gaussian noise. */
static double deviation_by_median(const problem *p, const answer *a)
{
    double *const sizes = allocate(p->m, sizeof *sizes);
    for (size_t i = 0; i < p->m; i++) {
        sizes[i] = fabs(residual_of(p, a, i, 0));
    }
    qsort(sizes, p->m, sizeof *sizes, compare_numbers);
    const double median = sizes[(p->m + p->unknowns) / 2];
    free(sizes);
    return 1.4826 * median;
}

/* A curve has no robust fit, so it is judged by its own residuals. */
void find_gross_outliers(problem *p, const answer *a)
{
    if (may_add(p->options, ROBUST) && p->has_constant && p->l == 1 &&
        p->n <= MOST_SEARCHED_TERMS) {
        search_for_outliers(p);
    } else if (p->options->command == CURVE && !p->weights && p->outlier_scale == 0 &&
               p->m >= p->unknowns + LEAST_FREEDOM) {
        tally_far_rows(p, a, fmax(deviation_by_median(p, a), fmax(p->noise, last_decimal(p) / 2)));
    }
}
