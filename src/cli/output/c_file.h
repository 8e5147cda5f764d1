/* What the writers of C source share. */
#ifndef C_FILE_H
#define C_FILE_H

#include "output.h"

typedef struct {
    FILE *out;
    const char *type;
    bool in_float;
    char prefix[48];
} c_file;

/* With enough digits to read back as the same number. */
void put_constant(const c_file *f, double value);

/* Writes NAME_model, and NAME_residual for orthofit_nonlinear_fit. */
void put_curve_functions(const c_file *f, const problem *p);

#endif
