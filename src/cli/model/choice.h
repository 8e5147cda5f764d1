/* Which columns of the table a problem reads. */
#ifndef CHOICE_H
#define CHOICE_H

#include "problem.h"

/* list.count if j is not there. */
size_t place_in(column_list list, size_t j);

static inline bool holds(column_list list, size_t j)
{
    return place_in(list, j) < list.count;
}

/* Sets p->choice, and for a curve its model and parameters too. */
void choose_columns(problem *p, const table *t);

/* Returns the columns of the model, in the order that it first names them. */
column_list read_curve(problem *p, const table *t);

#endif
