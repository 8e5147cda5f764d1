/* A model and its derivatives as C, with one statement for each operation. */
#include "c_file.h"

#include <string.h>

static void put_operand(const c_file *f, const formula *model, size_t k)
{
    const node *const n = model->nodes + k;
    if (n->kind == CONSTANT) {
        put_constant(f, n->constant);
    } else if (n->kind == RESULT) {
        fprintf(f->out, "v%zu", k);
    } else {
        fprintf(f->out, "%s[%zu]", n->kind == INPUT ? "input" : "x", n->index);
    }
}

/* In a pattern, U and V stand for the operands, and @ for the prefix. */
static void put_pattern(const c_file *f, const formula *model, const node *n, const char *pattern)
{
    for (; *pattern; pattern++) {
        if (*pattern == 'U' || *pattern == 'V') {
            put_operand(f, model, n->operands[*pattern == 'V']);
        } else if (*pattern == '@') {
            fputs(f->prefix, f->out);
        } else {
            fputc(*pattern, f->out);
        }
    }
}

static void put_statement(const c_file *f, const formula *model, size_t k, const char *indent)
{
    const node *const n = model->nodes + k;
    const char *const name = n->op->name;
    char pattern[32];
    if (is_for_users(n->op)) {
        snprintf(pattern, sizeof pattern, "%s%s(U%s)", name, f->in_float ? "f" : "",
                 n->op->of_two ? ", V" : "");
    } else {
        snprintf(pattern, sizeof pattern, "U %s V", name);
    }
    fprintf(f->out, "%sconst %s v%zu = ", indent, f->type, k);
    put_pattern(f, model, n,
                strcmp(name, "negate") == 0  ? "-U"
                : strcmp(name, "less") == 0  ? "U < V ? 1 : 0"
                : strcmp(name, "chain") == 0 ? "@_chain(U, V)"
                                             : pattern);
    fputs(";\n", f->out);
}

static void put_statements(const c_file *f, const formula *model, size_t first, size_t end,
                           const char *indent)
{
    for (size_t k = first; k < end; k++) {
        if (model->nodes[k].kind == RESULT) {
            put_statement(f, model, k, indent);
        }
    }
}

static void put_model(const c_file *f, const problem *p)
{
    const formula *const model = &p->model;
    fprintf(
        f->out,
        "/* A product in the chain rule. It is 0 if either factor is, though the other be "
        "infinite. */\n"
        "static inline %s %s_chain(%s u, %s v)\n{\n    return u == 0 || v == 0 ? 0 : u * v;\n}\n\n"
        "/* The model at the parameters x, and its derivatives by them unless gradient is null. "
        "*/\n"
        "static %s %s_model(const %s *input, const %s *x, %s *gradient)\n{\n%s",
        f->type, f->prefix, f->type, f->type, f->type, f->prefix, f->type, f->type, f->type,
        p->n == 0 ? "    (void)input;\n" : "");
    put_statements(f, model, 0, model->value + 1, "    ");
    fputs("    if (gradient) {\n", f->out);
    put_statements(f, model, model->value + 1, model->count, "        ");
    for (size_t j = 0; j < p->unknowns; j++) {
        fprintf(f->out, "        gradient[%zu] = ", j);
        put_operand(f, model, model->slopes[j]);
        fputs(";\n", f->out);
    }
    fputs("    }\n    return ", f->out);
    put_operand(f, model, model->value);
    fputs(";\n}\n\n", f->out);
}

static void put_residual(const c_file *f, const problem *p)
{
    const char *const type = f->type;
    const size_t width = p->choice.all.count;
    fprintf(f->out,
            "/* For orthofit_nonlinear_fit_%s, with %zu parameters. The context is a const %s\n"
            " * rows[m][%zu], and each row holds the inputs%s%s. */\n",
            f->in_float ? "f32" : "f64", p->unknowns, type, width,
            p->choice.sides > 0 ? ", and then the output" : "",
            p->weights ? " and the weight" : "");
    for (int is_body = 0; is_body < 2; is_body++) {
        fprintf(f->out, "%s %s_residual(void *context, size_t i, const %s *x, %s *gradient)%s\n",
                type, f->prefix, type, type, is_body ? "" : ";");
    }
    fprintf(f->out,
            "{\n    const %s *const row = (const %s *)context + %zu * i;\n"
            "    const %s residual = %s_model(row, x, gradient)",
            type, type, width, type, f->prefix);
    fprintf(f->out, p->choice.sides > 0 ? " - row[%zu];\n" : ";\n", p->n);
    if (p->weights) {
        fprintf(f->out,
                "    const %s root = sqrt%s(row[%zu]);\n"
                "    for (int j = 0; gradient && j < %zu; j++) {\n        gradient[j] *= root;\n   "
                " }\n",
                type, f->in_float ? "f" : "", width - 1, p->unknowns);
    }
    fprintf(f->out, "    return %sresidual;\n}\n\n", p->weights ? "root * " : "");
}

void put_curve_functions(const c_file *f, const problem *p)
{
    put_model(f, p);
    put_residual(f, p);
}
