#include "fortran_input.h"
#include "../support.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static NEVER_RETURNS void refuse(const fortran_input *in, const char *what, const char *cause)
{
    fail(BAD_DATA, "%s: line %zu, column %zu: %s: '%.*s' %s", in->name, in->next.line,
         (size_t)(in->value.at - in->line_start) + 1, what,
         (int)(in->value.len < 40 ? in->value.len : 40), in->value.at, cause);
}

static void skip_blanks(fortran_input *in)
{
    while (*(in->next.at += strspn(in->next.at, " \t")) == '\n') {
        skip_line(&in->next);
        in->line_start = in->next.at;
    }
}

static void take_repeat_count(fortran_input *in)
{
    const size_t digits = strspn(in->value.at, "0123456789");
    const unsigned long count = in->value.at[digits] == '*' ? strtoul(in->value.at, NULL, 10) : 0;
    if (count > 0) {
        in->repeats = count - 1;
        in->value = (span){in->value.at + digits + 1, in->value.len - digits - 1};
    }
}

static span next_value(fortran_input *in, const char *what)
{
    if (in->repeats > 0) {
        in->repeats--;
        return in->value;
    }
    const bool is_first = !in->line_start;
    in->line_start = is_first ? in->next.at : in->line_start;
    skip_blanks(in);
    if (!is_first && *in->next.at == ',') {
        in->next.at++;
        skip_blanks(in);
    }
    in->value = (span){in->next.at, strcspn(in->next.at, " \t\n,/")};
    in->next.at += in->value.len;
    take_repeat_count(in);
    if (in->value.len == 0) {
        refuse(in, what, *in->next.at ? "is empty" : "is missing: the file ends too soon");
    }
    return in->value;
}

void end_statement(fortran_input *in)
{
    if (in->line_start) {
        skip_line(&in->next);
    }
    in->line_start = NULL;
    in->repeats = 0;
}

/* Fortran also writes an exponent with Q, or with its sign alone. */
static number_kind parse_fortran_number(span s, double *value)
{
    const size_t digits = 1 + strspn(s.at + 1, "0123456789.");
    char copy[128];
    if (digits >= s.len || !strchr("+-qQ", s.at[digits]) || s.len + 2 > sizeof copy) {
        return parse_number(s, false, value);
    }
    const size_t rest = digits + (isalpha((unsigned char)s.at[digits]) != 0);
    snprintf(copy, sizeof copy, "%.*se%.*s", (int)digits, s.at, (int)(s.len - rest), s.at + rest);
    return parse_number((span){copy, strlen(copy)}, false, value);
}

double read_real(fortran_input *in, const char *what, double least, double most)
{
    double value;
    const number_kind kind =
        in_precision(parse_fortran_number(next_value(in, what), &value), &value, in->for_float);
    if (kind != IS_NUMBER) {
        refuse(in, what, number_fault(kind));
    }
    if (value < least || value > most) {
        char cause[80];
        snprintf(cause, sizeof cause, "is out of range: the limit is %.0f",
                 value < least ? least : most);
        refuse(in, what, cause);
    }
    return value;
}

int read_integer(fortran_input *in, const char *what, int least, int most)
{
    const double value = read_real(in, what, least, most);
    if (strspn(in->value.at, "+-0123456789") < in->value.len || value != floor(value)) {
        refuse(in, what, "is not an integer");
    }
    return (int)value;
}

char read_letter(fortran_input *in, const char *what, const char *capitals)
{
    const span s = next_value(in, what);
    const char letter = (char)toupper((unsigned char)s.at[*s.at == '\'' || *s.at == '"']);
    if (!strchr(capitals, letter)) {
        char cause[40];
        snprintf(cause, sizeof cause, "is none of the letters %s", capitals);
        refuse(in, what, cause);
    }
    return letter;
}
