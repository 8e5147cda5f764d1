/* The desktop program. docs/program.md is its manual. */
#include "classic.h"
#include "output/output.h"
#include "support.h"

#include <errno.h>
#include <string.h>

typedef void writer(FILE *out, const table *t, const problem *p, const answer *a);

static layout_hints hints_of(const options *o)
{
    static const char *const names[] = {"comma", "semicolon", "tab", "space"};
    static const char separators[] = ",;\t ";
    layout_hints hints = {flag_count(o, SKIP, MOST_FILE_BYTES), o->given[HEADER], 0};
    const char *const given = o->given[SEPARATOR];
    for (size_t i = 0; given && i < 4; i++) {
        if (strcmp(given, names[i]) == 0 || (given[0] == separators[i] && !given[1])) {
            hints.separator = separators[i];
        }
    }
    if (given && !hints.separator) {
        fail(BAD_USAGE, "--separator is one of comma, semicolon, tab and space");
    }
    return hints;
}

static bool have_same_bytes(const char *path, const char *other_path)
{
    FILE *const one = fopen(path, "rb");
    FILE *const other = fopen(other_path, "rb");
    bool same = one && other;
    for (int c = 0; same && c != EOF;) {
        c = getc(one);
        same = c == getc(other);
    }
    if (one) {
        fclose(one);
    }
    if (other) {
        fclose(other);
    }
    return same;
}

/* C cannot ask whether two names are one file, so a file with the input's bytes is spared. */
static FILE *open_output(const char *path, const text *input)
{
    FILE *out = fopen(path, "ab");
    const long size = out && fseek(out, 0, SEEK_END) == 0 ? ftell(out) : 0;
    if (size > 0 && size == input->file_size && have_same_bytes(path, input->name)) {
        fail(BAD_USAGE, "%s is the input, or a copy of it, and would be overwritten", path);
    }
    out = size > 0 ? freopen(path, "wb", out) : out;
    if (!out) {
        fail(BAD_DATA, "%s: %s", path, strerror(errno));
    }
    return out;
}

static void finish_output(FILE *out, const char *name)
{
    if (fflush(out) != 0 || ferror(out) || (out != stdout && fclose(out) != 0)) {
        fail(BAD_DATA, "%s: could not write: %s", name, strerror(errno));
    }
}

/* True if it went to standard output. */
static bool write_file(const char *path, writer *write, const table *t, const problem *p,
                       const answer *a)
{
    if (!path) {
        return false;
    }
    const bool to_stdout = strcmp(path, "-") == 0;
    FILE *const out = to_stdout ? stdout : open_output(path, &t->source);
    write(out, t, p, a);
    finish_output(out, path);
    return to_stdout;
}

static void require_solution(const table *t, const problem *p, const answer *a)
{
    if (a->status != ORTHOFIT_OK) {
        fail(BAD_DATA, "%s: no solution in %s: %s", t->source.name,
             a->in_float ? "float" : "double", orthofit_status_text(a->status));
    }
    if (p->free_elements && p->free_count < p->n - a->rank) {
        fail(BAD_USAGE, "the rank is %zu, so --free-elements needs %zu values for each column of B",
             a->rank, p->n - a->rank);
    }
}

static void run_fit(const options *o)
{
    table t = open_table(o->path, hints_of(o));
    problem p = pose_problem(&t, o);
    const bool needs_double = !o->given[F32] || o->given[COMPARE] || o->given[EMIT_VECTOR];
    answer in_float = uses_float(o) ? solve_problem_f32(&p) : (answer){0};
    answer in_double = needs_double ? solve_problem_f64(&p) : (answer){0};
    const answer *const shown = o->given[F32] ? &in_float : &in_double;
    require_solution(&t, &p, shown);
    if (needs_double && shown != &in_double) {
        require_solution(&t, &p, &in_double);
    }

    bool stdout_taken = write_file(o->given[EMIT_VECTOR], write_vector, &t, &p, &in_double);
    stdout_taken |= write_file(o->given[RESIDUALS], write_residuals, &t, &p, shown);
    if (!stdout_taken) {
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
    (o.command == LS || o.command == TLS ? run_fit : run_classic)(&o);
    finish_output(stdout, "standard output");
    return 0;
}
