/* The fit as a file of C, which is also C++. */
#include "c_file.h"

#include <ctype.h>
#include <string.h>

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
            p->unknowns);
    for (size_t k = 0; k < p->l * p->unknowns; k++) {
        fputs(k % p->unknowns == 0 ? "    {\n        " : "        ", f->out);
        put_constant(f, (a->centred_x ? a->centred_x : a->x)[k]);
        if (p->choice.degree > 1) {
            fprintf(f->out, ", /* u^%zu", k % p->unknowns);
        } else {
            fputs(", /* \"", f->out);
            put_text(f->out, p->unknown_names[k % p->unknowns], AS_C_COMMENT);
            fputc('"', f->out);
        }
        fputs((k + 1) % p->unknowns == 0 ? " */\n    },\n" : " */\n", f->out);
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

static void put_distance(const c_file *f, const problem *p, const answer *a)
{
    fprintf(f->out, "    static const %s centre[] = {", f->type);
    for (size_t j = 0; j < p->n; j++) {
        put_constant(f, a->plane_centre[j]);
        fputs(j + 1 < p->n ? ", " : "};\n", f->out);
    }
    fprintf(f->out,
            "    %s y = 0;\n    for (int k = 0; k < %zu; k++) {\n        y += "
            "%s_coefficients[0][k] * (input[k] - centre[k]);\n    }\n    return y;\n}\n",
            f->type, p->n, f->prefix);
}

static void put_linear_body(const c_file *f, const problem *p, const answer *a)
{
    if (p->choice.degree > 1) {
        fprintf(f->out, "    const %s centre = ", f->type);
        put_constant(f, a->centre);
        fprintf(f->out, ";\n    const %s u = input[0] - centre;\n", f->type);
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
    const bool is_curve = p->options->command == CURVE;
    choose_prefix(&f, p->options->given[EMIT_C]);
    fprintf(out, "/* Fitted by orthofit " ORTHOFIT_VERSION " to %zu rows of \"", p->rows);
    put_text(out, file_name(t), AS_C_COMMENT);
    fputs("\".\n *", out);
    put_names(&f, "input", p->names + p->has_constant, inputs_of(p));
    put_names(&f, "output", p->names + p->n, p->l);
    for (size_t k = 0; k < p->choice.all.count; k++) {
        if (time_origin(t, p, k)) {
            fputs("\n *   ", out);
            put_text(out, time_origin(t, p, k), AS_C_COMMENT);
        }
    }
    fputs(is_curve ? "\n */\n#include <math.h>\n#include <stddef.h>\n\n" : "\n */\n", out);
    put_signature(&f, p);
    fputs(";\n\n", out);
    put_coefficients(&f, p, a);
    if (is_curve) {
        put_curve_functions(&f, p);
    }
    put_signature(&f, p);
    fputs("\n{\n", out);
    if (is_curve) {
        fprintf(out, "    return %s_model(input, %s_coefficients[0], NULL);\n}\n", f.prefix,
                f.prefix);
    } else {
        (a->plane_centre ? put_distance : put_linear_body)(&f, p, a);
    }
}
