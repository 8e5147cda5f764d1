/* An output file, which is either written whole or left as it was. */
#ifndef FILE_H
#define FILE_H

#include "../read/text.h"

/* Refuses a file that has the bytes of the input. Only one may be open at a time. */
FILE *open_output(const char *path, fingerprint input);

/* Also for standard output. */
void finish_output(FILE *out, const char *name);

#endif
