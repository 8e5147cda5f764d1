/* What a model may do, with the derivative of each operation. */
#include "../read/cell.h"
#include "formula.h"

#include <math.h>
#include <string.h>

static double plus(double u, double v)
{
    return u + v;
}

static double minus(double u, double v)
{
    return u - v;
}

static double times(double u, double v)
{
    return u * v;
}

static double over(double u, double v)
{
    return u / v;
}

static double negate(double u)
{
    return -u;
}

static double less(double u, double v)
{
    return u < v;
}

/* At t = 0, sqrt(k t) does not depend on k, although the slope of the root is infinite. */
static double chain(double u, double v)
{
    return u == 0 || v == 0 ? 0 : u * v;
}

enum { OWN_OPERATIONS = 7 };

static const operation operations[] = {
    {"+", NULL, plus, {"1", "1"}},
    {"-", NULL, minus, {"1", "-1"}},
    {"*", NULL, times, {"v", "u"}},
    {"/", NULL, over, {"1/v", "-w/v"}},
    {"negate", negate, NULL, {"-1", NULL}},
    {"less", NULL, less, {"0", "0"}},
    {"chain", NULL, chain, {"v", "u"}},
    {"pow", NULL, pow, {"chain(v, u^(v - 1))", "chain(w, log(u))"}},
    {"sqrt", sqrt, NULL, {"0.5/w", NULL}},
    {"cbrt", cbrt, NULL, {"1/(3*w^2)", NULL}},
    {"hypot", NULL, hypot, {"chain(u, 1/w)", "chain(v, 1/w)"}},
    {"exp", exp, NULL, {"w", NULL}},
    {"exp2", exp2, NULL, {"0.69314718055994531*w", NULL}},
    {"expm1", expm1, NULL, {"exp(u)", NULL}},
    {"log", log, NULL, {"1/u", NULL}},
    {"log2", log2, NULL, {"1.4426950408889634/u", NULL}},
    {"log10", log10, NULL, {"0.43429448190325183/u", NULL}},
    {"log1p", log1p, NULL, {"1/(1 + u)", NULL}},
    {"sin", sin, NULL, {"cos(u)", NULL}},
    {"cos", cos, NULL, {"-sin(u)", NULL}},
    {"tan", tan, NULL, {"1 + w^2", NULL}},
    {"asin", asin, NULL, {"1/sqrt((1 - u)*(1 + u))", NULL}},
    {"acos", acos, NULL, {"-1/sqrt((1 - u)*(1 + u))", NULL}},
    {"atan", atan, NULL, {"1/(1 + u^2)", NULL}},
    {"atan2", NULL, atan2, {"v/(u^2 + v^2)", "-u/(u^2 + v^2)"}},
    {"sinh", sinh, NULL, {"cosh(u)", NULL}},
    {"cosh", cosh, NULL, {"sinh(u)", NULL}},
    {"tanh", tanh, NULL, {"1/cosh(u)^2", NULL}},
    {"asinh", asinh, NULL, {"1/hypot(u, 1)", NULL}},
    {"acosh", acosh, NULL, {"1/sqrt((u - 1)*(u + 1))", NULL}},
    {"atanh", atanh, NULL, {"1/((1 - u)*(1 + u))", NULL}},
    {"erf", erf, NULL, {"1.1283791670955126*exp(-u^2)", NULL}},
    {"erfc", erfc, NULL, {"-1.1283791670955126*exp(-u^2)", NULL}},
    {"fabs", fabs, NULL, {"copysign(1, u)", NULL}},
    {"copysign", NULL, copysign, {"copysign(1, u)*copysign(1, v)", "0"}},
    {"fmin", NULL, fmin, {"less(u, v)", "1 - less(u, v)"}},
    {"fmax", NULL, fmax, {"less(v, u)", "1 - less(v, u)"}},
    {"fmod", NULL, fmod, {"1", "(w - u)/v"}},
    {"floor", floor, NULL, {"0", NULL}},
    {"ceil", ceil, NULL, {"0", NULL}},
    {"round", round, NULL, {"0", NULL}},
    {"trunc", trunc, NULL, {"0", NULL}}};

const operation *find_operation(span name)
{
    static const char *const aliases[][2] = {
        {"ln", "log"}, {"abs", "fabs"}, {"min", "fmin"}, {"max", "fmax"}};
    for (size_t k = 0; k < sizeof aliases / sizeof *aliases; k++) {
        name = is_text(name, aliases[k][0]) ? span_of(aliases[k][1]) : name;
    }
    for (size_t k = 0; k < sizeof operations / sizeof *operations; k++) {
        if (is_text(name, operations[k].name)) {
            return operations + k;
        }
    }
    return NULL;
}

bool is_for_users(const operation *op)
{
    return op >= operations + OWN_OPERATIONS;
}
