/* Which public calls a golden vector needs. */
#ifndef NEEDS_H
#define NEEDS_H

#include "vector_file.h"

/* Those of the case's solvers that need no more than `calls`, which are names with blanks between.
 */
unsigned solvers_within(const vector_case *c, const char *calls);

#endif
