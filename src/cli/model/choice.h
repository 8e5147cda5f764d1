/* Which columns of the table a problem reads. */
#ifndef CHOICE_H
#define CHOICE_H

#include "problem.h"

/* Sets p->choice, and for a curve its model and parameters too. */
void choose_columns(problem *p, const table *t);

/* Returns the columns of the model, in the order that it first names them. */
column_list read_curve(problem *p, const table *t);

#endif
