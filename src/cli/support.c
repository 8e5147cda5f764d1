#if defined(__unix__) || defined(__APPLE__)
#include <unistd.h>
#define SHOWS_PROGRESS isatty(2)
#else
#define SHOWS_PROGRESS false
#endif

#include "support.h"

#include <float.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char *memory_advice = "";
static void (*clean_up)(void);

void show_progress(double done, double total)
{
    static bool is_shown;
    if (is_shown) {
        fprintf(stderr, "\r%40s\r", "");
    }
    is_shown = done > 2e7 && SHOWS_PROGRESS;
    if (is_shown) {
        fprintf(stderr, total >= done ? "Read %.0f of %.0f MB" : "Read %.0f MB", done / 1e6,
                total / 1e6);
    }
}

void set_clean_up(void (*action)(void))
{
    clean_up = action;
}

void set_memory_advice(const char *advice)
{
    memory_advice = advice;
}

static void say(const char *format, va_list arguments)
{
    char message[2048];
    vsnprintf(message, sizeof message, format, arguments);
    fflush(stdout);
    show_progress(0, 0);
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
    if (clean_up) {
        clean_up();
    }
    _Exit(status);
}

static void *required(void *memory)
{
    if (!memory) {
        fail(BAD_DATA, "there is not enough memory for this problem%s", memory_advice);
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
        fail(BAD_DATA, "the problem needs an array beyond the limit of %.0f numbers%s",
             MOST_ARRAY_NUMBERS, memory_advice);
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

/* How many bytes at c would be more than text in XML or in a C comment. Beyond ASCII those are the
 * two noncharacters that XML forbids, and the block with the marks that turn the direction. */
static size_t unsafe_length(const unsigned char *c, text_style style)
{
    if (style == AS_XML) {
        return c[0] == 0xef && c[1] == 0xbf && c[2] >= 0xbe ? 3 : 0;
    }
    if (style == AS_C_COMMENT && c[0] == 0xe2 && (c[1] == 0x80 || c[1] == 0x81) && c[2]) {
        return 3;
    }
    return style == AS_C_COMMENT && strchr("*?\\", *c);
}

/* Returns the last byte that it took. */
static const unsigned char *put_character(FILE *out, const unsigned char *c, text_style style,
                                          bool quoted)
{
    const unsigned char *const control = control_code_at(c);
    const size_t unsafe = unsafe_length(c, style);
    if (control) {
        fprintf(out, style == AS_JSON ? "\\u%04x" : "\\x%02x", *control);
        return control;
    }
    for (size_t i = 0; i < unsafe; i++) {
        fprintf(out, "\\x%02x", c[i]);
    }
    if (unsafe > 0) {
        return c + unsafe - 1;
    }
    if (quoted && (*c == '"' || (*c == '\\' && style == AS_JSON))) {
        fputc(style == AS_JSON ? '\\' : '"', out);
    }
    fprintf(out, style == AS_XML && strchr("<>&\"", *c) ? "&#%d;" : "%c", *c);
    return c;
}

void put_text(FILE *out, const char *text, text_style style)
{
    const bool is_formula = style == AS_CSV && strspn(text + strspn(text, " \t\n"), "=+-@") > 0;
    const bool quoted = style == AS_JSON || (style == AS_CSV && strpbrk(text, ",;\""));
    fputs(quoted ? "\"" : "", out);
    fputs(is_formula ? "'" : "", out);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        c = put_character(out, c, style, quoted);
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
