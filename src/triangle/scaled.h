/* A triangle whose columns each have a unit, which follows the rows as they grow or shrink. So it
 * takes rows of any size and weight, one at a time, with no look ahead. */
#ifndef ORTHOFIT_TRIANGLE_SCALED_H
#define ORTHOFIT_TRIANGLE_SCALED_H

#include "../base/compiler.h"
#include "../base/exponent.h"
#include "../base/real.h"
#include "packed.h"
#include "row_update.h"
#include "running_errors.h"

typedef struct {
    triangle r;
    unit_array units; /* [order] of the columns */
    real *row;        /* [order] the row being added; zero between rows */
    size_t low;       /* how far beyond each element its second word lies, or 0 */
    running_errors errors;
} scaled_triangle;

/* A new element between these powers of two suits the unit of its column. For any other, the unit
 * is looked at, and changed if the element is too large, or if the whole column is too small. */
#define LOWEST_NEW_EXPONENT (-12)
#define HIGHEST_NEW_EXPONENT 8
#define LOWEST_HELD_EXPONENT (-4)

/* Stores the same column in another unit. */
static void change_unit(const scaled_triangle *t, size_t j, int unit)
{
    const int exponent = unit_at(t->units, j) - unit;
    scale_packed_column(t->r, j, exponent);
    if (t->low > 0) {
        scale_packed_column((triangle){t->r.at + t->low, t->r.order}, j, exponent);
    }
    if (t->errors.sums) {
        scale_errors(&t->errors, j, exponent);
    }
    set_unit(t->units, j, unit);
}

/* Makes the unit of column j suit what it holds, and new elements of about 2^size. */
static void rescale_column(const scaled_triangle *t, size_t j, int size)
{
    const int held = column_exponent(t->r, t->units, j);
    const int wanted = max_int(held, size);
    const int unit = unit_at(t->units, j);
    if (held == NO_EXPONENT || size - unit >= HIGHEST_NEW_EXPONENT ||
        wanted - unit < LOWEST_HELD_EXPONENT) {
        change_unit(t, j, wanted);
    }
}

/* The exponent of value * root, to within one. */
static int size_of_product(real value, real root)
{
    return exponent_of(value) + stored_exponent(root);
}

/* Puts value * root * 2^exponent in place j of the new row. The value is any finite number, and the
 * root is that of a weight. The first value of an empty column chooses its unit. */
static void place_element(const scaled_triangle *t, size_t j, real value, real root, int exponent)
{
    const int shift = exponent - unit_at(t->units, j);
    const bool is_near = shift > -EXPONENT_BIAS / 3 && shift < EXPONENT_BIAS / 3;
    real placed = is_near ? value * (root * power_of_two(shift)) : 0;
    if (value != 0 && (!has_exponent_in(placed, LOWEST_NEW_EXPONENT, HIGHEST_NEW_EXPONENT) ||
                       *packed_row(t->r, j).at == 0)) {
        rescale_column(t, j, size_of_product(value, root) + exponent);
        placed = scaled_product(root, value, exponent - unit_at(t->units, j));
    }
    t->row[j] = placed;
}

/* Replaces the values in the new row by root times them, in the units of the columns. */
static void place_row(const scaled_triangle *t, real root)
{
    for (size_t j = 0; j < t->r.order; j++) {
        place_element(t, j, t->row[j], root, 0);
    }
}

/* Rotates in the new row, which is zero before column `first`. A rotation is applied to R as an
 * increment. Near a right angle, that would leave the errors of the old row in a new one that may
 * be far lighter, so the row with the larger pivot is put in R first. */
static void absorb_row(const scaled_triangle *t, size_t first)
{
    const running_errors *const e = t->errors.sums ? &t->errors : NULL;
    const real *const end = t->row + t->r.order;
    real *r = packed_row(t->r, first).at;
    for (real *x = t->row + first; x != end; r += end - x++) {
        if (RARELY(e != NULL)) {
            follow_errors(e, (size_t)(x - t->row), r, t->row);
        }
        if (RARELY(REAL_ABS(*x) > *r)) {
            exchange_rows(r, t->low, x, 1, (size_t)(end - x));
        }
        if (*x != 0) {
            rotate_into_row(r, t->low, x, end);
        }
    }
    if (e && e->n == e->cols) {
        retire_new_errors(e, t->row);
    }
}

#endif
