/* The desktop program. docs/program.md is its manual. */
#include "classic.h"
#include "output/file.h"
#include "output/output.h"
#include "support.h"

#include <stdlib.h>
#include <string.h>

typedef void writer(FILE *out, const table *t, const problem *p, const answer *a);

static char separator_of(const options *o)
{
    static const char *const names[] = {"comma", "semicolon", "tab", "space"};
    static const char separators[] = ",;\t ";
    const char *const given = o->given[SEPARATOR];
    for (size_t i = 0; given && i < 4; i++) {
        if (strcmp(given, names[i]) == 0 || (given[0] == separators[i] && !given[1])) {
            return separators[i];
        }
    }
    if (given) {
        fail(BAD_USAGE, "--separator is one of comma, semicolon, tab and space");
    }
    return 0;
}

static comma_meaning comma_of(const options *o)
{
    const char *const given = o->given[COMMA];
    if (given && strcmp(given, "decimal") != 0 && strcmp(given, "thousands") != 0) {
        fail(BAD_USAGE, "--comma is decimal or thousands");
    }
    return !given ? COMMA_UNKNOWN : given[0] == 'd' ? COMMA_DECIMAL : COMMA_THOUSANDS;
}

static date_order dates_of(const options *o)
{
    const char *const given = o->given[DATES];
    if (given && strcmp(given, "dmy") != 0 && strcmp(given, "mdy") != 0 &&
        strcmp(given, "ymd") != 0) {
        fail(BAD_USAGE, "--dates is dmy, mdy or ymd");
    }
    return !given            ? ORDER_UNKNOWN
           : given[0] == 'd' ? DAY_FIRST
           : given[0] == 'm' ? MONTH_FIRST
                             : YEAR_FIRST;
}

/* The lowest column that an option gives by its number, or 0. */
static size_t least_numbered_column(const options *o)
{
    const char *const lists[] = {o->given[USE], o->given[RHS], o->given[WEIGHTS]};
    size_t least = 0;
    for (size_t i = 0; i < 3; i++) {
        for (const char *item = lists[i]; item; item = strchr(item + 1, ',')) {
            const size_t number = strtoul(item + (*item == ','), NULL, 10);
            least = number > 0 && (least == 0 || number < least) ? number : least;
        }
    }
    return least;
}

/* Without --use every column is taken, so no number can have been meant to pass one over. */
static table_options table_options_of(const options *o)
{
    const dialect d = {.separator = separator_of(o),
                       .hex = o->given[HEX],
                       .thousands = comma_of(o) == COMMA_THOUSANDS};
    return (table_options){.layout = {d, o->given[HEADER], o->given[SKIP_BAD_ROWS]},
                           .skip = flag_count(o, SKIP, MOST_FILE_BYTES),
                           .after = o->given[AFTER],
                           .hex_columns = o->given[HEX],
                           .comma = comma_of(o),
                           .skips_bad_rows = o->given[SKIP_BAD_ROWS],
                           .for_float = uses_float(o),
                           .dates = dates_of(o),
                           .ranges = o->ranges,
                           .range_count = o->range_count,
                           .has_numbered = least_numbered_column(o) > 0,
                           .least_numbered = o->given[USE] ? least_numbered_column(o) : 0};
}

/* True if it went to standard output. */
static bool write_file(const char *path, writer *write, const table *t, const problem *p,
                       const answer *a)
{
    if (!path) {
        return false;
    }
    const bool to_stdout = strcmp(path, "-") == 0;
    FILE *const out = to_stdout ? stdout : open_output(path, t->window.input.stored);
    write(out, t, p, a);
    finish_output(out, path);
    return to_stdout;
}

static void require_solution(const table *t, const problem *p, const answer *a)
{
    if (a->status != ORTHOFIT_OK) {
        fail(BAD_DATA, "%s: no solution in %s: %s", file_name(t), a->in_float ? "float" : "double",
             cause_of_failure(p, a));
    }
    if (p->free_elements && p->free_count < p->n - a->rank) {
        fail(BAD_USAGE, "the rank is %zu, so --free-elements needs %zu values for each column of B",
             a->rank, p->n - a->rank);
    }
}

/* What the report would have said, beyond its figures. */
static void note_findings(const table *t, const problem *p, const answer *a)
{
    const char *warnings[MOST_WARNINGS];
    for (size_t k = 0; k < p->choice.all.count; k++) {
        if (time_origin(t, p, k)) {
            note("%s", time_origin(t, p, k));
        }
    }
    if (p->left_out > 0) {
        note("--robust left out %zu rows: %s", p->left_out, left_out_lines(p));
    }
    list_warnings(p, a, warnings);
    for (size_t i = 0; warnings[i]; i++) {
        note("%s", warnings[i]);
    }
}

static void run_fit(const options *o)
{
    table t = open_table(o->path, table_options_of(o));
    problem p = pose_problem(&t, o);
    read_rows(&p, &t);
    if (o->given[ROBUST]) {
        set_outliers_aside(&p, &t);
    }

    const bool needs_double = !o->given[F32] || o->given[COMPARE] || o->given[EMIT_VECTOR];
    answer in_float = uses_float(o) ? solve_problem_f32(&p) : (answer){0};
    answer in_double = needs_double ? solve_problem_f64(&p) : (answer){0};
    const answer *const shown = o->given[F32] ? &in_float : &in_double;
    require_solution(&t, &p, shown);
    if (needs_double && shown != &in_double) {
        require_solution(&t, &p, &in_double);
    }

    find_gross_outliers(&p, shown);

    bool stdout_taken = write_file(o->given[EMIT_VECTOR], write_vector, &t, &p, &in_double);
    stdout_taken |= write_file(o->given[RESIDUALS], write_residuals, &t, &p, shown);
    stdout_taken |= write_file(o->given[PLOT], write_plot, &t, &p, shown);
    stdout_taken |= write_file(o->given[EMIT_C], write_c, &t, &p, shown);
    if (stdout_taken) {
        note_findings(&t, &p, shown);
    } else {
        comparison c;
        const comparison *compared = NULL;
        if (o->given[COMPARE]) {
            c = compare_precisions(&p, &in_float, &in_double);
            compared = &c;
        }
        (o->given[JSON] ? print_json : print_report)(&t, &p, shown, compared);
    }
    free_answer(&in_float);
    free_answer(&in_double);
    free_problem(&p);
    close_table(&t);
}

int main(int argc, char **argv)
{
    const options o = parse_options(argc, argv);
    (o.command == MB02QD || o.command == MB02MD ? run_classic : run_fit)(&o);
    finish_output(stdout, "standard output");
    return 0;
}
