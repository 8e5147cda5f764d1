/* embed sizes|cases [--calls 'NAME...'] FILE...: writes golden vectors as the C that the self-test
 * includes; or only those that the named calls can run. Numbers are written as bit patterns, which
 * no compiler or flag can round. */
#include "needs.h"
#include "vector_file.h"

#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void put_identifier(const char *name)
{
    for (; *name; name++) {
        putchar(*name == '-' ? '_' : *name);
    }
}

/* Octal escapes keep quotes, trigraphs and any encoding as text. */
static void put_escaped(const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        printf(*c < ' ' || *c > '~' || strchr("\"\\?", *c) ? "\\%03o" : "%c", *c);
    }
}

static bool is_in_suite(const vector_case *c, size_t solver, bool quick)
{
    const unsigned bit = 1U << solver;
    const bool is_first = (c->solvers & (bit - 1)) == 0;
    return c->solvers & bit && (!quick || (c->flags & FLAG_QUICK && is_first));
}

/* The size of a union is the largest of its members, worked out by the target's compiler. */
static void put_need(const vector_case *first, bool quick)
{
    printf("typedef union {\n    char least[1];\n");
    size_t member = 0;
    for (const vector_case *c = first; c; c = c->next) {
        const double *const size = c->fields[KEY_SIZE].values;
        for (size_t solver = 0; solver < SOLVER_COUNT; solver++) {
            if (is_in_suite(c, solver, quick)) {
                printf("    char run%zu[ORTHOFIT_NEED_", member++);
                put_identifier(solver_names[solver]);
                printf("_(%.0f, %.0f, %.0f)];\n", size[0], size[1], size[2]);
            }
        }
    }
    printf("} orthofit_selftest_%sneed_;\n\n", quick ? "quick_" : "");
}

static void put_sizes(const vector_case *first)
{
    double most = 1;
    for (const vector_case *c = first; c; c = c->next) {
        const double n = c->fields[KEY_SIZE].values[1];
        most = c->solvers && n > most ? n : most;
    }
    put_need(first, true);
    put_need(first, false);
    printf("#define ORTHOFIT_MOST_COLUMNS_ %.0f\n", most);
}

static void put_bits(double value, unsigned precision, size_t *written)
{
    const size_t per_line = precision == IN_F32 ? 8 : 4;
    printf("%s", (*written)++ % per_line ? " " : "\n    ");
    if (precision == IN_F32) {
        const union {
            float value;
            uint32_t bits;
        } pun = {(float)value};
        printf("0x%08" PRIx32 ",", pun.bits);
    } else {
        const union {
            double value;
            uint64_t bits;
        } pun = {value};
        printf("0x%016" PRIx64 ",", pun.bits);
    }
}

static size_t stored_length(const vector_case *c, size_t key)
{
    return c->fields[key].count + (key >= KEY_STATUS ? 2 : 0);
}

static void put_fields(const vector_case *c, unsigned precision)
{
    const double eps = precision == IN_F32 ? FLT_EPSILON : DBL_EPSILON;
    size_t written = 0;
    for (size_t key = KEY_SIZE; key < KEY_COUNT; key++) {
        const vector_field *const f = &c->fields[key];
        const double head[] = {(double)key, (double)stored_length(c, key),
                               f->tolerance * eps * f->scale, (double)f->line};
        for (size_t i = 0; f->line && i < (key >= KEY_STATUS ? 4U : 2U); i++) {
            put_bits(head[i], precision, &written);
        }
        for (size_t i = 0; i < f->count; i++) {
            put_bits(f->values[i], precision, &written);
        }
    }
    put_bits(KEY_END, precision, &written);
}

/* Each name is an array of its own, so that the linker can drop it. */
static void put_case(const vector_case *c, size_t index, unsigned precision)
{
    size_t total = 1;
    for (size_t key = KEY_SIZE; key < KEY_COUNT; key++) {
        total += c->fields[key].line ? 2 + stored_length(c, key) : 0;
    }
    for (size_t solver = 0; solver < SOLVER_COUNT; solver++) {
        if (is_in_suite(c, solver, false)) {
            printf("static const char NAMED(name_%zu_%zu)[] = \"", index, solver);
            put_escaped(c->name);
            printf(" (%s)\";\n", solver_names[solver]);
        }
    }
    printf("static const union { real_bits bits[%zu]; real values[%zu]; } NAMED(case_%zu) = {{",
           total, total, index);
    put_fields(c, precision);
    printf("\n}};\n");
}

static void put_suite(const vector_case *first, unsigned precision, bool quick)
{
    size_t index = 0;
    printf("static const golden_case NAMED(%s_cases)[] = {\n", quick ? "quick" : "all");
    for (const vector_case *c = first; c; c = c->next, index++) {
        for (size_t solver = 0; c->precisions & precision && solver < SOLVER_COUNT; solver++) {
            if (is_in_suite(c, solver, quick)) {
                printf("    {NAMED(name_%zu_%zu), &run_", index, solver);
                put_identifier(solver_names[solver]);
                printf(", NAMED(case_%zu).values, %s},\n", index,
                       c->flags & FLAG_SUBNORMAL ? "true" : "false");
            }
        }
    }
    printf("    {NULL, NULL, NULL, false}\n};\n");
}

static void put_precision(const vector_case *first, unsigned precision)
{
    size_t index = 0;
    for (const vector_case *c = first; c; c = c->next, index++) {
        if (c->precisions & precision) {
            put_case(c, index, precision);
        }
    }
    put_suite(first, precision, true);
    put_suite(first, precision, false);
}

static void put_cases(const vector_case *first)
{
    printf("#if REAL_DIGITS == 24\n");
    put_precision(first, IN_F32);
    printf("#else\n");
    put_precision(first, IN_F64);
    printf("#endif\n");
}

int main(int argc, char **argv)
{
    if (argc < 3 || (strcmp(argv[1], "sizes") != 0 && strcmp(argv[1], "cases") != 0)) {
        fprintf(stderr, "usage: embed sizes|cases [--calls 'NAME...'] FILE...\n");
        return 2;
    }
    vector_case *first = NULL;
    vector_case **end = &first;
    const char *const calls = argc > 3 && strcmp(argv[2], "--calls") == 0 ? argv[3] : NULL;
    for (int i = calls ? 4 : 2; i < argc; i++) {
        end = read_vectors(argv[i], end);
    }
    for (vector_case *c = first; c && calls; c = c->next) {
        c->solvers = solvers_within(c, calls);
    }
    (argv[1][0] == 's' ? put_sizes : put_cases)(first);
    free_vectors(first);
    return fflush(stdout) != 0 || ferror(stdout);
}
