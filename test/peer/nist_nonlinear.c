/* nist_nonlinear FOLDER: NIST's 27 nonlinear problems, from both starts and from starts moved by
 * 2%. It prints how many runs are right, and fails if those are too few. Built for each PRECISION.
 */
#include "orthofit.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if PRECISION == 32
typedef float real;
#define API(name) orthofit_##name##_f32
#else
typedef double real;
#define API(name) orthofit_##name##_f64
#endif

enum { MOST = 9, MOST_ROWS = 250, MOVES = 10, WORK = ORTHOFIT_NONLINEAR_FIT_WORK(MOST) };

#define PI 3.14159265358979323846

/* Each model is written once for both types. The complex one gives exact derivatives: the imaginary
 * part of f(x + i h) / h, for a tiny h. */
#define NUMBER real
#define MODEL value_of_model
#include "nist_models.inc"
#undef NUMBER
#undef MODEL
#define NUMBER double complex
#define MODEL complex_model
#include "nist_models.inc"

typedef struct {
    const char *name;
    size_t m, n;
    double starts[2][MOST], certified[MOST], errors[MOST];
    double y[MOST_ROWS], t[MOST_ROWS][2];
} data_set;

static size_t read_numbers(const char *text, double *values, size_t most)
{
    size_t count = 0;
    for (char *end; count < most && (values[count] = strtod(text, &end), end != text); text = end) {
        count++;
    }
    return count;
}

static void read_set(data_set *s, const char *folder, const char *name)
{
    char line[1024];
    snprintf(line, sizeof line, "%s/%s.dat", folder, name);
    FILE *const file = fopen(line, "r");
    if (!file) {
        perror(line);
        exit(EXIT_FAILURE);
    }
    *s = (data_set){.name = name};
    for (int number = 1; fgets(line, sizeof line, file); number++) {
        double v[4] = {0};
        if (number > 40 && number < 50 && strchr(line, '=') &&
            read_numbers(strchr(line, '=') + 1, v, 4) == 4) {
            s->starts[0][s->n] = v[0];
            s->starts[1][s->n] = v[1];
            s->certified[s->n] = v[2];
            s->errors[s->n++] = v[3];
        } else if (number > 60 && s->m < MOST_ROWS && read_numbers(line, v, 3) > 1) {
            s->y[s->m] = strcmp(name, "Nelson") == 0 ? log(v[0]) : v[0];
            memcpy(s->t[s->m++], v + 1, sizeof *s->t);
        }
    }
    fclose(file);
}

static real residual(void *context, size_t i, const real *x, real *gradient)
{
    const data_set *const s = context;
    for (size_t j = 0; gradient && j < s->n; j++) {
        double complex moved[MOST];
        for (size_t k = 0; k < s->n; k++) {
            moved[k] = x[k] + (k == j ? 1e-100 * I : 0);
        }
        gradient[j] = (real)(1e100 * cimag(complex_model(s->name, moved, s->t[i][0], s->t[i][1])));
    }
    return value_of_model(s->name, x, (real)s->t[i][0], (real)s->t[i][1]) - (real)s->y[i];
}

static double digits_of(const real *x, const double *certified, size_t n)
{
    double worst = 1e-15;
    for (size_t j = 0; j < n; j++) {
        worst = fmax(worst, fabs(x[j] / certified[j] - 1));
    }
    return -log10(worst);
}

typedef struct {
    int runs, right, false_ok, wrong_errors;
} tally;

static void run(data_set *s, const double *start, bool differences, bool moves, tally *t)
{
    static real work[WORK];
    static unsigned state = 1;
    real x[MOST];
    real errors[MOST];
    const API(nonlinear_options) options = {.differences = differences, .standard_errors = errors};
    API(nonlinear_report) report = {0};
    for (size_t j = 0; j < s->n; j++) {
        state = 1664525 * state + 1013904223;
        x[j] = (real)(start[j] * (moves ? 0.98 + 0.04 * state * 0x1p-32 : 1));
    }
    const orthofit_status status =
        API(nonlinear_fit)(residual, s, s->m, s->n, x, &options, &report, work, WORK);
    const double digits = status == ORTHOFIT_OK ? digits_of(x, s->certified, s->n) : 0;
    const bool is_right = digits >= (PRECISION == 32 ? 3 : 6);
    t->runs++;
    t->right += is_right;
    t->false_ok += status == ORTHOFIT_OK && digits < 1;
    /* The residual of Lanczos1 is only rounding. */
    t->wrong_errors += PRECISION == 64 && is_right && strcmp(s->name, "Lanczos1") != 0 &&
                       digits_of(errors, s->errors, s->n) < 3;
    if (!is_right && (!moves || getenv("VERBOSE"))) {
        fprintf(stderr, "f%d%s, %s from start %d: %s, %.1f digits, %zu steps\n", PRECISION,
                differences ? " by differences" : "", s->name, 1 + (start == s->starts[1]),
                orthofit_status_text(status), digits, report.steps);
    }
}

int main(int argc, char **argv)
{
    static const char *const names[] = {
        "Bennett5", "BoxBOD", "Chwirut1", "Chwirut2", "DanWood",  "ENSO",     "Eckerle4",
        "Gauss1",   "Gauss2", "Gauss3",   "Hahn1",    "Kirby2",   "Lanczos1", "Lanczos2",
        "Lanczos3", "MGH09",  "MGH10",    "MGH17",    "Misra1a",  "Misra1b",  "Misra1c",
        "Misra1d",  "Nelson", "Rat42",    "Rat43",    "Roszman1", "Thurber"};
    static const int wanted[2][2] = {{50, 44}, {53, 52}};
    static data_set s;
    bool passes = argc == 2;
    for (int differences = 0; argc == 2 && differences < 2; differences++) {
        tally given = {0};
        tally moved = {0};
        for (size_t k = 0; k < 2 * sizeof names / sizeof *names; k++) {
            read_set(&s, argv[1], names[k / 2]);
            for (int move = 0; move <= MOVES; move++) {
                run(&s, s.starts[k % 2], differences, move > 0, move > 0 ? &moved : &given);
            }
        }
        printf("| %s%s | %d | %d | %.1f | %.1f |\n", PRECISION == 32 ? "Float" : "Double",
               differences ? ", by differences" : "", given.right, given.false_ok,
               (double)moved.right / MOVES, (double)moved.false_ok / MOVES);
        const int least = wanted[PRECISION == 64][differences];
        passes = passes && given.runs == 54 && given.right >= least &&
                 moved.right >= (least - 1) * MOVES && given.false_ok <= 1 &&
                 moved.false_ok <= MOVES && given.wrong_errors + moved.wrong_errors == 0;
    }
    return !passes;
}
