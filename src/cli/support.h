/* What every part of the program uses: ways to stop, memory, and writing text safely. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { BAD_DATA = 1, BAD_USAGE = 2 };

/* The limits that docs/program.md states. */
#define MOST_COLUMNS 10000
#define MOST_LINE_BYTES ((size_t)1 << 20)
#define MOST_FILE_BYTES ((size_t)1 << 30)
#define MOST_ARRAY_NUMBERS 200000000.0

#if defined(__GNUC__)
#define NEVER_RETURNS __attribute__((noreturn))
#define LIKE_PRINTF(first) __attribute__((format(printf, first, (first) + 1)))
#else
#define NEVER_RETURNS
#define LIKE_PRINTF(first)
#endif

NEVER_RETURNS LIKE_PRINTF(2) void fail(int status, const char *format, ...);
LIKE_PRINTF(1) void note(const char *format, ...);

/* Both fail rather than return null. `allocate` zeroes. */
void *allocate(size_t count, size_t size);
void *reallocate(void *memory, size_t bytes);
void require_room(double numbers);

/* What `fail` does last. */
void set_clean_up(void (*action)(void));

/* What to add when either of them, or require_room, fails. */
void set_memory_advice(const char *advice);

/* On a terminal, and for a long read only. `total` is below 0 if unknown; `done` is 0 at the end.
 */
void show_progress(double done, double total);

typedef enum { AS_PLAIN, AS_JSON, AS_CSV, AS_XML, AS_C_COMMENT } text_style;

/* Writes UTF-8 text so that it stays text: no control codes for a terminal, a string in JSON,
 * never a formula in CSV or markup in XML, and nothing that could end a comment in C. */
void put_text(FILE *out, const char *text, text_style style);

/* With the fewest digits that read back as the same number. */
void put_number(FILE *out, double value);

#endif
