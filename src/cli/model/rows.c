/* Takes a table's rows into a problem. A stream keeps only a block of them at a time. */
#include "../support.h"
#include "problem.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_NUMBERS = 1 << 19 };

static bool needs_all_rows(const problem *p)
{
    const char *const *const given = p->options->given;
    return !p->streamed || given[RESIDUALS] || given[PLOT] || given[EMIT_VECTOR];
}

/* The middle of the rows so far. It cannot move once some have gone into a stream. */
static void choose_centre(problem *p)
{
    if (p->is_centred && p->rows == p->m) {
        p->centre = p->summaries[1].least / 2 + p->summaries[1].most / 2;
    }
}

static void make_room_for_row(problem *p)
{
    const size_t cols = p->n + p->l;
    if (!needs_all_rows(p) && p->m * cols >= BLOCK_NUMBERS) {
        choose_centre(p);
        absorb_rows_f64(p);
        if (uses_float(p->options)) {
            absorb_rows_f32(p);
        }
        p->m = 0;
    }
    require_room((double)(p->m + 1) * (double)cols);
    if ((p->m & (p->m - 1)) == 0 && p->rows == p->m) {
        p->lines = reallocate(p->lines, (2 * p->m + 1) * sizeof *p->lines);
        p->c = reallocate(p->c, (2 * p->m + 1) * cols * sizeof *p->c);
        if (p->options->given[WEIGHTS]) {
            p->weights = reallocate(p->weights, (2 * p->m + 1) * sizeof *p->weights);
        }
    }
}

static double power_of(const table *t, size_t j, double base, size_t power)
{
    const double value = power == 1 ? base : pow(base, (double)power);
    if (isinf(value) || (t->options.for_float && fabs(value) > 1 && is_beyond_float(value))) {
        fail(BAD_DATA, "%s: line %zu, column %zu: %g to the power %zu %s", file_name(t),
             t->last_line, j + 1, base, power,
             number_fault(isinf(value) ? IS_BEYOND_DOUBLE : IS_BEYOND_FLOAT));
    }
    return value;
}

static void expand_row(const problem *p, const table *t, const double *values, double *row)
{
    const choice *const c = &p->choice;
    if (p->has_constant) {
        *row++ = 1;
    }
    for (size_t k = 0; k < c->inputs + c->sides; k++) {
        for (size_t power = 1; power <= (k < c->inputs ? c->degree : 1); power++) {
            *row++ = power_of(t, c->all.at[k], values[k], power);
        }
    }
    if (c->sides == 0) {
        *row = 0;
    }
}

static double weight_of_row(const problem *p, const table *t, const double *values)
{
    const size_t last = p->choice.all.count - 1;
    if (p->weights && values[last] < 0) {
        fail(BAD_DATA, "%s: line %zu, column %zu: the weight is negative", file_name(t),
             t->last_line, p->choice.all.at[last] + 1);
    }
    return p->weights ? values[last] : 1;
}

/* West's update of a weighted mean and spread. */
static void add_to_spread(column_summary *s, double value, double weight, double forget)
{
    const double before = s->weight * forget;
    s->weight = before + weight;
    s->spread *= sqrt(forget);
    if (weight > 0) {
        s->spread = hypot(s->spread, (value - s->mean) * sqrt(before * (weight / s->weight)));
        s->mean += (value - s->mean) * (weight / s->weight);
    }
}

static void summarize_row(problem *p, const double *row, double weight)
{
    for (size_t j = 0; j < p->n + p->l; j++) {
        column_summary *const s = &p->summaries[j];
        s->least = p->rows == 0 || row[j] < s->least ? row[j] : s->least;
        s->most = p->rows == 0 || row[j] > s->most ? row[j] : s->most;
        s->sum += row[j];
        if (uses_float(p->options)) {
            s->float_error = fmax(s->float_error, fabs((double)(float)row[j] - row[j]));
        }
        if (j >= p->n) {
            add_to_spread(s, row[j], weight, p->forget);
        }
    }
    p->rows++;
    p->counted_rows = p->counted_rows * p->forget + (weight > 0);
}

void summarize_rows(problem *p)
{
    memset(p->summaries, 0, (p->n + p->l) * sizeof *p->summaries);
    p->rows = 0;
    p->counted_rows = 0;
    for (size_t i = 0; i < p->m; i++) {
        summarize_row(p, row_of(p, i), 1);
    }
    choose_centre(p);
}

/* As in the last row of a spreadsheet. Among the first few rows, that could be chance. */
static bool holds_sums(const problem *p, const double *row)
{
    bool are_sums = p->rows >= 4 && p->choice.degree > 0 && p->choice.inputs > 0;
    for (size_t k = 0; k < p->choice.inputs + p->choice.sides && are_sums; k++) {
        const size_t j = k < p->choice.inputs ? p->has_constant + k * p->choice.degree
                                              : p->n + k - p->choice.inputs;
        const double sum = p->summaries[j].sum;
        are_sums = fabs(sum) > 2 * peak_of(p, j) && fabs(row[j] - sum) <= 1e-3 * fabs(sum);
    }
    return are_sums;
}

/* Judged by the fit of the rows before it, which it has not yet pulled towards itself. */
static bool lies_far_off(problem *p, const double *row)
{
    choose_centre(p);
    problem before = *p;
    before.total = false;
    answer a = solve_problem_f64(&before);
    bool is_far = false;
    for (size_t side = 0; side < p->l && a.status == ORTHOFIT_OK; side++) {
        const double miss = fabs(row[p->n + side] - fitted_value(p, &a, row, side));
        const double usual = a.residual_norms[side] / sqrt(p->summaries[p->n].weight);
        is_far = is_far || (miss > 10 * usual && miss > 1e-3 * peak_of(p, p->n + side));
    }
    free_answer(&a);
    return is_far;
}

void read_rows(problem *p, table *t)
{
    double *const values = allocate(p->choice.all.count, sizeof *values);
    if (may_add(p->options, STREAM) && !p->streamed) {
        set_memory_advice("; --stream reads any number of rows in fixed memory");
    } else if (p->streamed && needs_all_rows(p)) {
        set_memory_advice(
            "; without --residuals, --plot and --emit-vector, a stream keeps no rows");
    }
    while (next_row(t, p->choice.all, values)) {
        make_room_for_row(p);
        double *const row = p->c + p->m * (p->n + p->l);
        const double weight = weight_of_row(p, t, values);
        expand_row(p, t, values, row);
        if (is_cut_short(t) && p->rows > p->unknowns && weight > 0 && lies_far_off(p, row)) {
            p->cut_line = t->last_line;
        }
        p->total_line = holds_sums(p, row) ? t->last_line : 0;
        summarize_row(p, row, weight);
        if (p->weights) {
            p->weights[p->m] = weight;
        }
        p->lines[p->m++] = t->last_line;
    }
    free(values);
    if (t->totals.count > 0 && 2 * t->totals.count < t->rows) {
        p->total_line = t->totals.lines[0];
    }
    review_reading(t, p->choice.all);
    choose_centre(p);
    if (p->rank > p->rows) {
        fail(BAD_USAGE, "--rank must lie between 0 and %zu", p->rows);
    }
}
