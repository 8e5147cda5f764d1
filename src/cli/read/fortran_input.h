/* Fortran's list-directed input: values apart by blanks, commas or line ends, with r*v for r
 * copies. A value that Fortran would leave undefined, after a slash or between two commas, is
 * refused. */
#ifndef FORTRAN_INPUT_H
#define FORTRAN_INPUT_H

#include "record.h"

typedef struct {
    const char *name;
    cursor next;
    bool for_float;
    const char *line_start; /* null before the first value of a statement */
    span value;
    unsigned long repeats;
} fortran_input;

/* Ends a READ statement, which drops the rest of its last line. */
void end_statement(fortran_input *in);

/* `what` names the variable in messages. */
double read_real(fortran_input *in, const char *what, double least, double most);
int read_integer(fortran_input *in, const char *what, int least, int most);
char read_letter(fortran_input *in, const char *what, const char *capitals);

#endif
