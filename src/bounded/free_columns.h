/* The state of the active-set method, and which columns may be free together.
 *
 * It works on the triangle [R c] of the scaled rows. The columns of the free variables come first,
 * and those of the held ones after them. So the best values of the free ones are one back
 * substitution, and the rows below them give the gradient. */
#ifndef ORTHOFIT_BOUNDED_FREE_COLUMNS_H
#define ORTHOFIT_BOUNDED_FREE_COLUMNS_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../triangle/column_swap.h"
#include "../triangle/packed.h"
#include "../triangle/solve.h"

/* Everything about one variable, which moves with its column. All are reals, like the workspace. */
typedef struct {
    real x, lower, upper;
    real place;       /* in the caller's x */
    real passed_over; /* 1 if releasing it has just proved useless, or else 0 */
} variable;

typedef struct {
    const linear_system *rows;
    real *scales;        /* [n + 1] what each column of the rows was multiplied by */
    bool has_light_rows; /* beside heavy ones */
    triangle r;          /* of order n + 1 */
    size_t n, free;
    variable *v; /* [n] */
    real *z;     /* [n + 1] where x is heading, and then -1 */
    real *y;     /* [n] scratch */
    real level;  /* the rounding level, where columns may be dependent; or else 0 */
    size_t steps, most_steps;
    bool in_doubt; /* rounding, or the step limit, may have decided x */
} active_set;

INLINE size_t place_of_variable(const active_set *s, size_t k)
{
    return (size_t)s->v[k].place;
}

INLINE real within_bounds(const variable *v, real x)
{
    return clamped(x, v->lower, v->upper);
}

static real *diagonal_of(const active_set *s, size_t i)
{
    return packed_row(s->r, i).at;
}

/* Moves a variable, and those between move up to make room. */
static void move_variable(const active_set *s, size_t from, size_t to)
{
    const variable moved = s->v[from];
    while (from != to) {
        const size_t next = from < to ? from + 1 : from - 1;
        swap_neighbours(s->r, min_size(from, next));
        s->v[from] = s->v[next];
        from = next;
    }
    s->v[to] = moved;
}

/* Sets z to x, but with the first `count` variables at their best. */
static void solve_free(const active_set *s, size_t count)
{
    real *z = s->z + s->n;
    *z = -1;
    for (const variable *v = s->v + s->n; v != s->v + count;) {
        *--z = (--v)->x;
    }
    fill_zero(contiguous(s->z, count));
    back_substitute(s->r, count, s->n + 1, s->z);
}

/* A pivot is the length of the combination y of the columns. One that is no larger than the
 * rounding errors of the heavy rows may still be real, if light rows account for it. So y is tried
 * on the caller's rows, each of which is judged by its own size. */
static bool light_rows_confirm_pivot(const active_set *s, size_t k, real pivot)
{
    const real level = s->level * largest_magnitude(contiguous(s->y, k + 1));
    real squares = 0;
    for (size_t i = 0; i < s->rows->a->rows; i++) {
        real sum = 0;
        real size = 0;
        for (size_t j = 0; j <= k; j++) {
            const size_t place = place_of_variable(s, j);
            const real element = s->scales[place] * input_element(s->rows->a, i, place);
            sum += element * s->y[j];
            size += REAL_ABS(element);
        }
        squares += REAL_ABS(sum) > level * size ? squared(sum) : 0;
    }
    return 2 * squares > squared(pivot);
}

/* Whether column k stands clear of those before it. Sets y to the combination of them all that is
 * nearest to zero, with y[k] = 1. Its length, the pivot, must be more than its rounding errors. */
static bool is_independent(const active_set *s, size_t k)
{
    real squares = 0;
    fill_zero(contiguous(s->y, k));
    s->y[k] = 1;
    back_substitute(s->r, k, k + 1, s->y);
    for (size_t j = 0; j <= k; j++) {
        squares += squared(s->y[j]) * packed_column_squares(s->r, j);
    }
    const real pivot = *diagonal_of(s, k);
    return squared(pivot) > TINY_SQUARE && squares < LARGEST_BOUND * LARGEST_BOUND &&
           (squared(pivot) > squared(s->level) * squares ||
            (s->has_light_rows && light_rows_confirm_pivot(s, k, pivot)));
}

/* Whether the first held variable may join the free ones. */
static bool may_be_free(const active_set *s)
{
    return s->level == 0 || is_independent(s, s->free);
}

/* Of the scaled rows, for an x in the caller's order. */
static real residual_norm_at(const active_set *s, const real *x)
{
    real squares[2] = {0, 0};
    for (size_t i = 0; i < s->rows->a->rows; i++) {
        real residual = s->scales[s->n] * input_element(s->rows->b, i, 0);
        for (size_t j = 0; j < s->n; j++) {
            residual -= x[j] * (s->scales[j] * input_element(s->rows->a, i, j));
        }
        accumulate(squares, 1, squares[0], squared(residual));
    }
    return REAL_SQRT(squares[0]);
}

/* Writes x in the caller's order. */
static void gather_x(const active_set *s, real *x)
{
    for (size_t k = 0; k < s->n; k++) {
        x[place_of_variable(s, k)] = s->v[k].x;
    }
}

#endif
