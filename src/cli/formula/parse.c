/* From the text of a model to its operations, by recursive descent:
 *
 *   sum     = product {(+ | -) product}
 *   product = signed {(* | /) signed}
 *   signed  = (+ | -) signed | atom [(^ | **) signed]
 *   atom    = number | name | "name" | function(sum [, sum]) | (sum)
 */
#include "../read/cell.h"
#include "../support.h"
#include "formula.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    formula *f;
    name_finder names;
    const char *text, *at;
    int depth;
} parser;

static size_t parse_sum(parser *p);

/* Shows up to 40 bytes on each side of the place, and a mark under it. */
static NEVER_RETURNS void refuse(const parser *p, const char *cause, const char *advice)
{
    const char *from = p->at - p->text > 40 ? p->at - 40 : p->text;
    size_t len = strlen(p->at) > 40 ? 40 : strlen(p->at);
    int indent = 0;
    while (from < p->at && (*from & 0xc0) == 0x80) {
        from++;
    }
    while ((p->at[len] & 0xc0) == 0x80) {
        len++;
    }
    for (const char *c = from; c < p->at; c++) {
        indent += iscntrl((unsigned char)*c) ? 4 : (*c & 0xc0) != 0x80;
    }
    note("--model: %s%s", cause, advice);
    note("  %.*s", (int)(p->at + len - from), from);
    fail(BAD_USAGE, "  %*s^", indent, "");
}

static bool take(parser *p, const char *mark)
{
    p->at += strspn(p->at, " \t\r\n");
    const bool found = strncmp(p->at, mark, strlen(mark)) == 0;
    p->at += found ? strlen(mark) : 0;
    return found;
}

static NEVER_RETURNS void refuse_next(const parser *p, const char *wanted)
{
    refuse(p, wanted,
           *p->at == '=' ? "; give only the right side, and name the left with --rhs" : "");
}

size_t name_length(const char *at)
{
    size_t len = 0;
    while (is_letter(at[len]) || at[len] == '_' || (len > 0 && isdigit((unsigned char)at[len]))) {
        len++;
    }
    return len;
}

static size_t parse_constant(parser *p)
{
    char *end;
    const double value = strtod(p->at, &end);
    if (end == p->at || !isfinite(value)) {
        refuse(p, end == p->at ? "this is not a number" : "this number is too large", "");
    }
    p->at = end;
    return add_constant(p->f, value);
}

static size_t place_of_name(parser *p, span name, bool is_quoted)
{
    size_t place;
    if (!is_quoted && is_text(name, "pi")) {
        return add_constant(p->f, 3.14159265358979324);
    }
    if (!p->names.find(p->names.context, p->f, name, is_quoted, &place)) {
        p->at = name.at;
        refuse(p, "this is neither a parameter of --start nor a column", p->names.advice);
    }
    return place;
}

static size_t parse_quoted(parser *p)
{
    const span name = {p->at, strcspn(p->at, "\"")};
    p->at += name.len;
    if (!take(p, "\"")) {
        refuse(p, "a closing quote is missing", "");
    }
    return place_of_name(p, name, true);
}

/* MOST_NESTING bounds the recursion. NOLINTBEGIN(misc-no-recursion) */

static size_t parse_call(parser *p, span name)
{
    const operation *const op = find_operation(name);
    if (!op || (!is_for_users(op) && p->names.advice)) {
        p->at = name.at;
        refuse(p, "there is no such function", "; a product needs its *");
    }
    const size_t u = parse_sum(p);
    if (op->of_two && !take(p, ",")) {
        refuse(p, op->name, " needs a comma here, and a second argument");
    }
    const size_t v = op->of_two ? parse_sum(p) : u;
    if (!take(p, ")")) {
        refuse_next(p, "an operator or ) is expected here");
    }
    return add_result(p->f, op->name, u, v);
}

static size_t parse_atom(parser *p)
{
    if (take(p, "(")) {
        const size_t inner = parse_sum(p);
        if (!take(p, ")")) {
            refuse_next(p, "an operator or ) is expected here");
        }
        return inner;
    }
    if (take(p, "\"")) {
        return parse_quoted(p);
    }
    if (isdigit((unsigned char)*p->at) || *p->at == '.') {
        return parse_constant(p);
    }
    const span name = {p->at, name_length(p->at)};
    if (name.len == 0) {
        refuse(p, "a number, a name or ( is expected here", "");
    }
    p->at += name.len;
    if (take(p, "(")) {
        return parse_call(p, name);
    }
    if (*p->at == '=') {
        refuse_next(p, "an operator is expected here");
    }
    return place_of_name(p, name, false);
}

static size_t parse_signed(parser *p)
{
    size_t u;
    if (p->depth++ > MOST_NESTING) {
        refuse(p, "the nesting is beyond the limit of 64 levels", "");
    }
    if (take(p, "-")) {
        u = parse_signed(p);
        u = add_result(p->f, "negate", u, u);
    } else if (take(p, "+")) {
        u = parse_signed(p);
    } else {
        u = parse_atom(p);
        if (take(p, "^") || take(p, "**")) {
            u = add_result(p->f, "pow", u, parse_signed(p));
        }
    }
    p->depth--;
    return u;
}

static size_t parse_product(parser *p)
{
    size_t u = parse_signed(p);
    while (take(p, "*") || take(p, "/")) {
        const char *const name = p->at[-1] == '*' ? "*" : "/";
        u = add_result(p->f, name, u, parse_signed(p));
    }
    return u;
}

static size_t parse_sum(parser *p)
{
    size_t u = parse_product(p);
    while (take(p, "+") || take(p, "-")) {
        const char *const name = p->at[-1] == '+' ? "+" : "-";
        u = add_result(p->f, name, u, parse_product(p));
    }
    return u;
}

/* NOLINTEND(misc-no-recursion) */

size_t parse_formula(formula *f, const char *text, name_finder names)
{
    parser p = {f, names, text, text, 0};
    if (strlen(text) > MOST_MODEL_LENGTH) {
        fail(BAD_USAGE, "--model is beyond the limit of %d bytes", MOST_MODEL_LENGTH);
    }
    const size_t whole = parse_sum(&p);
    if (*p.at) {
        refuse_next(&p, *p.at == ')' ? "this ) closes nothing" : "an operator is expected here");
    }
    return whole;
}
