/* A text file as people save it, brought to one form: UTF-8, with LF at the end of every line. */
#ifndef TEXT_H
#define TEXT_H

#include <stddef.h>

typedef struct {
    const char *name; /* for messages */
    char *bytes;      /* ends with the only NUL */
    long file_size;   /* as stored, or -1 for a pipe */
} text;

/* "-" is standard input. */
text read_text(const char *path);

#endif
