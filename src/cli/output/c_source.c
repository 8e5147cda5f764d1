/* The fit as a C file with one function. Its constants are hexadecimal, and so exact. */
#include "../support.h"
#include "output.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    FILE *out;
    const char *type;
    bool in_float;
    char prefix[48];
} c_file;

/* The name of the output, so that two fits can live in one program. */
static void choose_prefix(c_file *f, const char *path)
{
    const char *const slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    size_t len = isalpha((unsigned char)*name) ? 0 : (size_t)snprintf(f->prefix, 4, "fit");
    for (; *name && *name != '.' && len + 1 < sizeof f->prefix && strcmp(path, "-") != 0; name++) {
        f->prefix[len++] = isalnum((unsigned char)*name) ? *name : '_';
    }
    f->prefix[len] = '\0';
}

static void put_constant(const c_file *f, double value, const char *end)
{
    if (f->in_float) {
        value = fabs(value) > 0x1p-150 ? (double)(float)value : 0;
    }
    fprintf(f->out, "%a%s%s /* %.*g", value, f->in_float ? "F" : "", end, f->in_float ? 9 : 17,
            value);
}

static void put_names(const c_file *f, const char *array, char *const *names, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        fprintf(f->out, "\n *   %s[%zu]: \"", array, k);
        put_text(f->out, names[k], AS_C_COMMENT);
        fputc('"', f->out);
    }
}

static size_t inputs_of(const problem *p)
{
    return p->choice.degree > 0 ? p->choice.inputs : 0;
}

static void put_signature(const c_file *f, const problem *p)
{
    fprintf(f->out, "%s %s_evaluate(const %s input[%zu]", p->l > 1 ? "void" : f->type, f->prefix,
            f->type, inputs_of(p) + (inputs_of(p) == 0));
    fprintf(f->out, p->l > 1 ? ", %s output[%zu])" : ")", f->type, p->l);
}

static void put_coefficients(const c_file *f, const problem *p, const answer *a)
{
    fprintf(f->out, "static const %s %s_coefficients[%zu][%zu] = {\n", f->type, f->prefix, p->l,
            p->n);
    for (size_t k = 0; k < p->l * p->n; k++) {
        fputs(k % p->n == 0 ? "    {\n        " : "        ", f->out);
        put_constant(f, (a->centred_x ? a->centred_x : a->x)[k], ",");
        if (p->choice.degree > 1) {
            fprintf(f->out, ": u^%zu", k % p->n);
        } else {
            fputs(": \"", f->out);
            put_text(f->out, p->names[k % p->n], AS_C_COMMENT);
            fputc('"', f->out);
        }
        fputs((k + 1) % p->n == 0 ? " */\n    },\n" : " */\n", f->out);
    }
    fputs("};\n\n", f->out);
}

/* Sets y from the row c of coefficients. */
static void put_sum(const c_file *f, const problem *p, const char *indent)
{
    const bool is_polynomial = p->choice.degree > 1;
    fprintf(f->out, "%s%s y = %s;\n", indent, f->type,
            p->has_constant && !is_polynomial ? "c[0]" : "0");
    if (is_polynomial) {
        fprintf(f->out, "%sfor (int k = %zu; k >= 0; k--) {\n%s    y = y * u + c[k];\n", indent,
                p->n - 1, indent);
    } else {
        fprintf(f->out, "%sfor (int k = 0; k < %zu; k++) {\n%s    y += c[%s] * input[k];\n", indent,
                inputs_of(p), indent, p->has_constant ? "k + 1" : "k");
    }
    fprintf(f->out, "%s}\n", indent);
}

static void put_body(const c_file *f, const problem *p, const answer *a)
{
    fputs("\n{\n", f->out);
    if (p->choice.degree > 1) {
        fprintf(f->out, "    const %s centre = ", f->type);
        put_constant(f, a->centre, ";");
        fprintf(f->out, " */\n    const %s u = input[0] - centre;\n", f->type);
    }
    if (p->l > 1) {
        fprintf(f->out,
                "    for (int side = 0; side < %zu; side++) {\n        const %s *const c = "
                "%s_coefficients[side];\n",
                p->l, f->type, f->prefix);
        put_sum(f, p, "        ");
        fputs("        output[side] = y;\n    }\n}\n", f->out);
    } else {
        fprintf(f->out, "    const %s *const c = %s_coefficients[0];\n", f->type, f->prefix);
        put_sum(f, p, "    ");
        fputs("    return y;\n}\n", f->out);
    }
}

void write_c(FILE *out, const table *t, const problem *p, const answer *a)
{
    c_file f = {out, a->in_float ? "float" : "double", a->in_float, ""};
    choose_prefix(&f, p->options->given[EMIT_C]);
    fprintf(out, "/* Fitted by orthofit " ORTHOFIT_VERSION " to %zu rows of \"", p->rows);
    put_text(out, file_name(t), AS_C_COMMENT);
    fputs("\".\n *", out);
    put_names(&f, "input", p->names + p->has_constant, inputs_of(p));
    put_names(&f, "output", p->names + p->n, p->l);
    fputs("\n */\n", out);
    put_signature(&f, p);
    fputs(";\n\n", out);
    put_coefficients(&f, p, a);
    put_signature(&f, p);
    put_body(&f, p, a);
}
