/* Golden vectors as read from their files; docs/vectors.md describes the format. */
#ifndef VECTOR_FILE_H
#define VECTOR_FILE_H

#include "keys.h"

#include <stdbool.h>
#include <stddef.h>

enum { SOLVER_COUNT = 22, NAME_SIZE = 128 };
enum { IN_F32 = 1, IN_F64 = 2 };
enum { FLAG_QUICK = 1, FLAG_SUBNORMAL = 2 };

extern const char *const solver_names[SOLVER_COUNT + 1];

typedef struct {
    double *values;
    size_t count;
    double tolerance; /* in units of eps times `scale` */
    double scale;
    long line; /* 0 if the field is absent */
} vector_field;

typedef struct vector_case {
    char name[NAME_SIZE];
    unsigned solvers, precisions, flags; /* sets of bits */
    vector_field fields[KEY_COUNT];
    struct vector_case *next;
} vector_case;

/* Hangs the file's cases on *end and returns the new end. On an error it says where, and exits. */
vector_case **read_vectors(const char *path, vector_case **end);
void free_vectors(vector_case *first);

#endif
