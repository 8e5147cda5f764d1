/* From the cells of a row to their values. */
#ifndef VALUES_H
#define VALUES_H

#include "table.h"

/* `cause` is null if there is no fault. Otherwise it completes "the cell ...". */
typedef struct {
    const char *cause, *advice;
    size_t column;
} cell_fault;

NEVER_RETURNS void refuse_cell(const table *t, cell_fault f, const char *more_advice);

cell_fault read_cells(const table *t, column_list chosen, double *values);

/* A label in a column that is not used can still show a line of another kind. */
cell_fault check_other_words(const table *t);

/* For a row that is taken: gathers what cell j shows about how its column is written. */
void observe_cell(table *t, size_t j, double value);

#endif
