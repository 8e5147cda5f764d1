/* What may stand around the number in a cell, as in "temp=20.5C", and other ways to write one. */
#ifndef CELL_H
#define CELL_H

#include "number.h"

typedef struct {
    span label, number, unit; /* the first and the last may be empty */
} cell_parts;

/* If the cell holds no number, all that follows its label counts as the number. */
cell_parts split_cell(span cell);

bool are_equal(span one, span other);
bool is_text(span s, const char *wanted);
char *copy_of(span s);
span without_blanks(const char *at, const char *end);

/* Every byte beyond ASCII counts. */
bool is_letter(char c);

/* Short, and made as units are. */
bool resembles_unit(span s);

/* One of the usual symbols, or anything in brackets. */
bool is_known_unit(span s);

/* Hexadecimal digits and nothing else. */
bool is_bare_hex(span s);
number_kind parse_bare_hex(span s, double *value);

/* As "12,345" or "-1,234,567.5": commas that could group thousands. */
bool has_thousands_commas(span s);
number_kind parse_without_commas(span s, double *value);

/* As "1 450,5" or "12'345.5". */
bool has_thousands_spaces(span s);
number_kind parse_without_spaces(span s, double *value);

/* As a spreadsheet labels a row that sums up the others. */
bool is_word_for_total(span s);

#endif
