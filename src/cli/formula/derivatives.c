/* Exact derivatives by the chain rule, from the model's value back to its parameters. The adjoint
 * of a node is the derivative of the model by that node. */
#include "../support.h"
#include "formula.h"

#include <stdint.h>
#include <stdlib.h>

#define NO_NODE SIZE_MAX

static bool find_operand(void *context, formula *f, span name, bool is_quoted, size_t *place)
{
    const size_t result = *(const size_t *)context;
    (void)is_quoted;
    *place = *name.at == 'w' ? result : f->nodes[result].operands[*name.at == 'v'];
    return true;
}

static bool is_constant(const formula *f, size_t k, double value)
{
    return f->nodes[k].kind == CONSTANT && f->nodes[k].constant == value;
}

static void add_to_adjoint(formula *f, size_t *adjoint, size_t above, size_t slope)
{
    const size_t term = is_constant(f, above, 1)   ? slope
                        : is_constant(f, slope, 1) ? above
                                                   : add_result(f, "chain", above, slope);
    *adjoint = *adjoint == NO_NODE ? term : add_result(f, "+", *adjoint, term);
}

/* Only the nodes that depend on a parameter need an adjoint. */
static bool *mark_varying(const formula *f)
{
    bool *const varies = allocate(f->count, sizeof *varies);
    for (size_t k = 0; k < f->count; k++) {
        const node *const n = f->nodes + k;
        varies[k] = n->kind == PARAMETER ||
                    (n->kind == RESULT && (varies[n->operands[0]] || varies[n->operands[1]]));
    }
    return varies;
}

void differentiate(formula *f, size_t parameters)
{
    bool *const varies = mark_varying(f);
    size_t *const adjoints = allocate(f->count, sizeof *adjoints);
    for (size_t k = 0; k < f->value; k++) {
        adjoints[k] = NO_NODE;
    }
    adjoints[f->value] = add_constant(f, 1);
    f->slopes = allocate(parameters, sizeof *f->slopes);
    for (size_t k = f->value + 1; k-- > 0;) {
        const node n = f->nodes[k];
        for (size_t side = 0; side < 2 && n.kind == RESULT && n.op->slopes[side]; side++) {
            if (varies[n.operands[side]]) {
                const size_t slope =
                    parse_formula(f, n.op->slopes[side], (name_finder){find_operand, &k, NULL});
                add_to_adjoint(f, adjoints + n.operands[side], adjoints[k], slope);
            }
        }
        if (n.kind == PARAMETER) {
            f->slopes[n.index] = adjoints[k];
        }
    }
    free(varies);
    free(adjoints);
}
