/* Building a list of operations, and running it. */
#include "formula.h"
#include "../read/cell.h"
#include "../support.h"

#include <stdlib.h>

static bool are_alike(const node *one, const node *other)
{
    return one->kind == other->kind && one->constant == other->constant &&
           one->index == other->index && one->op == other->op &&
           one->operands[0] == other->operands[0] && one->operands[1] == other->operands[1];
}

size_t add_node(formula *f, node n)
{
    for (size_t k = 0; k < f->count; k++) {
        if (are_alike(f->nodes + k, &n)) {
            return k;
        }
    }
    if ((f->count & (f->count - 1)) == 0) {
        f->nodes = reallocate(f->nodes, (2 * f->count + 1) * sizeof *f->nodes);
    }
    f->nodes[f->count] = n;
    return f->count++;
}

size_t add_constant(formula *f, double value)
{
    return add_node(f, (node){.kind = CONSTANT, .constant = value});
}

/* A function of one operand has it twice. A square is a product, which a board does far faster than
 * a power. */
size_t add_result(formula *f, const char *name, size_t u, size_t v)
{
    if (is_text(span_of(name), "pow") && f->nodes[v].kind == CONSTANT &&
        f->nodes[v].constant == 2) {
        name = "*";
        v = u;
    }
    return add_node(
        f, (node){.kind = RESULT, .op = find_operation(span_of(name)), .operands = {u, v}});
}

static double value_of(const node *n, const double *inputs, const double *parameters,
                       const double *values)
{
    if (n->kind != RESULT) {
        return n->kind == CONSTANT ? n->constant
                                   : (n->kind == INPUT ? inputs : parameters)[n->index];
    }
    const double u = values[n->operands[0]];
    return n->op->of_one ? n->op->of_one(u) : n->op->of_two(u, values[n->operands[1]]);
}

void run_formula(const formula *f, size_t count, const double *inputs, const double *parameters,
                 bool in_float, double *values)
{
    for (size_t k = 0; k < count; k++) {
        values[k] = held_as(in_float, value_of(f->nodes + k, inputs, parameters, values));
    }
}

void free_formula(formula *f)
{
    free(f->nodes);
    free(f->slopes);
}
