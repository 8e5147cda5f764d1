#include "support.h"

#include <float.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static void say(const char *format, va_list arguments)
{
    char message[2048];
    vsnprintf(message, sizeof message, format, arguments);
    fflush(stdout);
    fputs("orthofit: ", stderr);
    put_text(stderr, message, AS_PLAIN);
    fputc('\n', stderr);
}

void note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void fail(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    if (status == BAD_USAGE) {
        fputs("Try 'orthofit --help'.\n", stderr);
    }
    fflush(NULL);
    _Exit(status);
}

static void *required(void *memory)
{
    if (!memory) {
        fail(BAD_DATA, "there is not enough memory for this problem");
    }
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return required(calloc(count + 1, size));
}

void *reallocate(void *memory, size_t bytes)
{
    return required(realloc(memory, bytes));
}

void require_room(double numbers)
{
    if (numbers > MOST_ARRAY_NUMBERS) {
        fail(BAD_DATA, "the problem needs an array beyond the limit of %.0f numbers",
             MOST_ARRAY_NUMBERS);
    }
}

/* The C1 controls are two bytes in UTF-8, and the second is the code. */
static const unsigned char *control_code_at(const unsigned char *c)
{
    if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] < 0xa0) {
        return c + 1;
    }
    return *c < ' ' || *c == 0x7f ? c : NULL;
}

void put_text(FILE *out, const char *text, text_style style)
{
    const bool is_formula = style == AS_CSV && strspn(text + strspn(text, " \t\n"), "=+-@") > 0;
    const bool quoted = style == AS_JSON || (style == AS_CSV && strpbrk(text, ",;\""));
    fputs(quoted ? "\"" : "", out);
    fputs(is_formula ? "'" : "", out);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        const unsigned char *const control = control_code_at(c);
        if (control) {
            c = control;
            fprintf(out, style == AS_JSON ? "\\u%04x" : "\\x%02x", *c);
            continue;
        }
        if (quoted && (*c == '"' || (*c == '\\' && style == AS_JSON))) {
            fputc(style == AS_JSON ? '\\' : '"', out);
        }
        fputc(*c, out);
    }
    fputs(quoted ? "\"" : "", out);
}

void put_number(FILE *out, double value)
{
    char text[32];
    int digits = DBL_DIG;
    do {
        snprintf(text, sizeof text, "%.*g", digits, value == 0 ? 0 : value);
    } while (digits++ < 17 && strtod(text, NULL) != value);
    fputs(text, out);
}
