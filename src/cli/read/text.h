/* A text file as people save it, brought to one form: UTF-8, with LF at the end of every line. */
#ifndef TEXT_H
#define TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    const char *name; /* for messages */
    char *bytes;
    size_t len;
    long file_size; /* as stored, or -1 for a pipe */
} text;

/* The whole file, with a NUL at its end and no other. "-" is standard input. */
text read_text(const char *path);

/* Enough to know a file again by its bytes: their count, and their FNV-1a hash. */
typedef struct {
    uint64_t count, hash;
} fingerprint;

#define NO_BYTES ((fingerprint){0, 14695981039346656037U})

static inline void add_byte(fingerprint *f, int byte)
{
    *f = (fingerprint){f->count + 1, (f->hash ^ (unsigned)byte) * 1099511628211U};
}

enum { HELD_BYTES = 1024 };

/* The same, a line at a time. */
typedef struct {
    FILE *file;
    text out;
    size_t room, line_start, line;
    unsigned char held[HELD_BYTES]; /* the first bytes, read to find the encoding */
    size_t held_count, held_used;
    enum { BYTES, LOW_FIRST, HIGH_FIRST } units;
    long previous;
    fingerprint stored; /* of the bytes so far */
    bool allows_nul;
    bool lacks_last_end; /* the file stopped inside a line */
} decoder;

decoder open_decoder(const char *path);

/* Appends a line to d->out, from d->line_start on, with room for a NUL after it. False, with the
 * file closed, if none is left. */
bool decode_line(decoder *d);

#endif
