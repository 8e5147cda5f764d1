/* Which columns of a table hold times, and the text of each in a row. */
#ifndef TIME_COLUMNS_H
#define TIME_COLUMNS_H

#include "table.h"

/* Gives each such column a timeline. A terminal's stamps become one more column. */
void find_time_columns(table *t);

/* With its date and its AM or PM, if those have cells of their own. It lasts until the next call.
 */
span time_in(const table *t, size_t j);

#endif
