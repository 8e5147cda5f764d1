/* A model as a list of operations, each on the results of earlier ones. The same list is run on the
 * desktop and written as C, so the two cannot differ. */
#ifndef FORMULA_H
#define FORMULA_H

#include "../read/number.h"

/* The limits that docs/program.md states. */
enum { MOST_MODEL_LENGTH = 2000, MOST_NESTING = 64 };

typedef struct {
    const char *name; /* as in C */
    double (*of_one)(double), (*of_two)(double, double);
    /* The derivatives by the operands u and v, as formulas in those and the result w. */
    const char *slopes[2];
} operation;

/* Null if there is none. Besides the functions of math.h and the four of arithmetic, there are
 * "negate", "less" (1 or 0), and "chain": a product that is 0 if either factor is. */
const operation *find_operation(span name);
bool is_for_users(const operation *op);

typedef enum { CONSTANT, INPUT, PARAMETER, RESULT } node_kind;

typedef struct {
    node_kind kind;
    double constant;
    size_t index;        /* of the input or the parameter */
    const operation *op; /* of a result */
    size_t operands[2];
} node;

typedef struct {
    node *nodes;
    size_t count;
    size_t value;   /* the node of the model itself, which needs none after it */
    size_t *slopes; /* the node of its derivative by each parameter */
} formula;

/* Each returns the place of the node. One that is there already is not added again. */
size_t add_node(formula *f, node n);
size_t add_constant(formula *f, double value);
size_t add_result(formula *f, const char *name, size_t u, size_t v);

/* Finds the node that a name stands for. A name in quotes is always a column. */
typedef struct {
    bool (*find)(void *context, formula *f, span name, bool is_quoted, size_t *place);
    void *context;
    const char
        *advice; /* for a name that it does not know; or null, if the text is the program's own */
} name_finder;

/* Of the name that starts here, or 0. */
size_t name_length(const char *at);

/* Returns the node of the whole text, or stops the program and shows the mistake. */
size_t parse_formula(formula *f, const char *text, name_finder names);

void differentiate(formula *f, size_t parameters);

/* Sets values[k] for the first `count` nodes. For float, each is rounded to it. */
void run_formula(const formula *f, size_t count, const double *inputs, const double *parameters,
                 bool in_float, double *values);

void free_formula(formula *f);

#endif
