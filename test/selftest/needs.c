#include "needs.h"

#include <string.h>

/* The solvers whose names start so need this call: always, or only where the case has a field, or
 * only where it has not. */
static const struct {
    const char *solvers, *call;
    field_key with, without;
} needs[] = {{"ls", "ls", 0, 0},
             {"tls", "tls", 0, KEY_COLUMN_NOISE},
             {"tls-covariance", "mixed_tls", KEY_COLUMN_NOISE, 0},
             {"tls-covariance", "tls_covariance", 0, 0},
             {"mixed-tls", "mixed_tls", 0, 0},
             {"mb02qd", "mb02qd", 0, 0},
             {"mb02md", "mb02md", 0, 0},
             {"qr", "qr", 0, 0},
             {"svd", "svd", 0, 0},
             {"factors", "factor", 0, KEY_SCALE_COLUMNS},
             {"factors", "factor_scaled", KEY_SCALE_COLUMNS, 0},
             {"factors", "solve", 0, KEY_REFINE},
             {"factors", "solve_refined", KEY_REFINE, 0},
             {"inverse", "factor", 0, KEY_SCALE_COLUMNS},
             {"inverse", "factor_scaled", KEY_SCALE_COLUMNS, 0},
             {"stream-", "stream_init", 0, 0},
             {"stream-", "stream_add", 0, 0},
             {"stream-", "stream_forget", KEY_FORGET, 0},
             {"stream-", "stream_add_rows", KEY_MERGE_FROM, 0},
             {"stream-", "stream_merge", KEY_MERGE_FROM, 0},
             {"stream-ls", "stream_ls", 0, 0},
             {"stream-fit", "stream_fit", 0, 0},
             {"stream-tls", "stream_tls", 0, KEY_COLUMN_NOISE},
             {"stream-tls", "stream_mixed_tls", KEY_COLUMN_NOISE, 0},
             {"small-stream", "small_stream_init", 0, 0},
             {"small-stream", "small_stream_add", 0, 0},
             {"small-stream", "small_stream_fit", 0, 0},
             {"small-stream", "small_stream_forget", KEY_FORGET, 0},
             {"fit", "fit", 0, 0},
             {"polyfit", "polyfit", 0, 0},
             {"small-fit", "small_fit", 0, 0},
             {"line-fit", "line_fit", 0, 0},
             {"robust-fit", "robust_fit", 0, 0},
             {"bounded", "bounded_ls", 0, 0},
             {"ranges", "nonlinear_fit", 0, 0},
             {"plane", "plane_fit", 0, 0}};

static bool has_word(const char *words, const char *word)
{
    for (size_t len; *words; words += len + strspn(words + len, " ")) {
        len = strcspn(words, " ");
        if (len == strlen(word) && strncmp(words, word, len) == 0) {
            return true;
        }
    }
    return false;
}

static bool can_run(const vector_case *c, const char *solver, const char *calls)
{
    for (size_t k = 0; k < sizeof needs / sizeof *needs; k++) {
        const bool applies = strncmp(solver, needs[k].solvers, strlen(needs[k].solvers)) == 0 &&
                             (!needs[k].with || c->fields[needs[k].with].line) &&
                             (!needs[k].without || !c->fields[needs[k].without].line);
        if (applies && !has_word(calls, needs[k].call)) {
            return false;
        }
    }
    return true;
}

unsigned solvers_within(const vector_case *c, const char *calls)
{
    unsigned solvers = 0;
    for (size_t k = 0; k < SOLVER_COUNT; k++) {
        solvers |= can_run(c, solver_names[k], calls) ? 1U << k : 0;
    }
    return solvers & c->solvers;
}
