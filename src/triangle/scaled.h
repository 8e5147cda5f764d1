/* A triangle whose columns each have a unit, which follows the rows as they grow or shrink. So it
 * takes rows of any size and weight, one at a time, with no look ahead. */
#ifndef ORTHOFIT_TRIANGLE_SCALED_H
#define ORTHOFIT_TRIANGLE_SCALED_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "packed.h"
#include "running_errors.h"

typedef struct {
    triangle r;
    real *units; /* [order] column j stands for the stored one times 2^units[j] */
    real *row;   /* [order] the row being added; zero between rows */
    size_t low;  /* how far beyond each element its second word lies, or 0 */
    running_errors errors;
} scaled_triangle;

/* In the unit of its column, a new element stays below 2^HIGHEST_NEW_EXPONENT, and the largest
 * element of the column is kept above 2^LOWEST_HELD_EXPONENT. */
#define HIGHEST_NEW_EXPONENT 8
#define LOWEST_HELD_EXPONENT (-4)

/* Stores the same column in another unit. */
static void change_unit(const scaled_triangle *t, size_t j, int unit)
{
    const int exponent = (int)t->units[j] - unit;
    scale_packed_column(t->r, j, exponent);
    if (t->low > 0) {
        scale_packed_column((triangle){t->r.at + t->low, t->r.order}, j, exponent);
    }
    if (t->errors.sums) {
        scale_errors(&t->errors, j, exponent);
    }
    t->units[j] = (real)unit;
}

/* Makes the unit of column j suit what it holds, and new elements of about 2^size. */
static void rescale_column(const scaled_triangle *t, size_t j, int size)
{
    const real most = largest_in_packed_column(t->r, j);
    const int unit = (int)t->units[j];
    const int held = most > 0 ? exponent_of(most) + unit : size;
    const int wanted = held > size ? held : size;
    if (most == 0 || size - unit >= HIGHEST_NEW_EXPONENT || wanted - unit < LOWEST_HELD_EXPONENT) {
        change_unit(t, j, wanted);
    }
}

/* Puts value * root * 2^exponent in place j of the new row. The root is a normal number, and the
 * value any finite one. The unit is looked at unless that suits it, and the column is in use. */
static void place_element(const scaled_triangle *t, size_t j, real value, real root, int exponent)
{
    if (value != 0) {
        int own;
        value = mantissa(value, &own) * root;
        exponent += own;
        const int size = exponent + stored_exponent(value);
        const int in_unit = size - (int)t->units[j];
        if (in_unit < LOWEST_HELD_EXPONENT || in_unit >= HIGHEST_NEW_EXPONENT ||
            *packed_row(t->r, j).at == 0) {
            rescale_column(t, j, size);
        }
        value = scaled(value, exponent - (int)t->units[j]);
    }
    t->row[j] = value;
}

/* Replaces the values in the new row by root * 2^exponent times them, in the units of the columns.
 */
static void place_row(const scaled_triangle *t, real root, int exponent)
{
    for (size_t j = 0; j < t->r.order; j++) {
        place_element(t, j, t->row[j], root, exponent);
    }
}

static void absorb_row(const scaled_triangle *t)
{
    rotate_uneven_row_in(t->r, t->low, t->row, &t->errors);
}

#endif
