/* The smallest singular value of a bidiagonal B, and its left vector, in O(order) work.
 *
 * BB' - shift I is factored from the bottom and from the top, in the differential form that is
 * exact for a B within a few ulps. Where the two factorizations meet with the least pivot, one step
 * of inverse iteration is a pair of products (Fernando, 1997; Dhillon and Parlett, 2004). Its
 * Rayleigh quotient is the next shift, and the first is just below zero. Where that would lead
 * to another value, bisection on the count of negative pivots takes over. */
#ifndef ORTHOFIT_SVD_SMALLEST_PAIR_H
#define ORTHOFIT_SVD_SMALLEST_PAIR_H

#include "../base/compiler.h"
#include "../base/real.h"

#define MOST_SHIFTS 20

typedef struct {
    const real *d, *e;
    size_t order;
    real size;    /* the largest magnitude in B */
    real *excess; /* [order] scratch: each pivot from the bottom, less d^2 */
    real *down;   /* [order] scratch: element i of the vector over element i - 1 */
    real *z;      /* [order] the vector */
} twisted_form;

INLINE real inverse_pivot(real pivot, real shift)
{
    const real least = EPSILON * REAL_ABS(shift);
    return 1 / (REAL_ABS(pivot) > least ? pivot : -least);
}

/* Returns how many squared singular values lie below the shift: one for each negative pivot. */
static size_t factor_from_bottom(const twisted_form *t, real shift)
{
    real excess = -shift;
    size_t below = 0;
    for (size_t i = t->order - 1; i > 0; i--) {
        const real inverse = inverse_pivot(squared(t->d[i]) + excess, shift);
        t->excess[i] = excess;
        t->down[i] = -(t->e[i - 1] * t->d[i]) * inverse;
        below += inverse < 0;
        excess = squared(t->e[i - 1]) * (excess * inverse) - shift;
    }
    t->excess[0] = excess;
    return below + (squared(t->d[0]) + excess <= 0);
}

/* Leaves in z each element over the next. Returns the place of the twist, and its pivot. */
static size_t factor_from_top(const twisted_form *t, real shift, real *least_pivot)
{
    real rest = squared(t->d[0]) - shift;
    real least = rest + t->excess[0] + shift;
    size_t twist = 0;
    for (size_t i = 1; i < t->order; i++) {
        const real inverse = inverse_pivot(rest + squared(t->e[i - 1]), shift);
        t->z[i - 1] = -(t->e[i - 1] * t->d[i]) * inverse;
        rest = squared(t->d[i]) * (rest * inverse) - shift;
        const real pivot = rest + t->excess[i] + shift;
        if (REAL_ABS(pivot) < REAL_ABS(least)) {
            least = pivot;
            twist = i;
        }
    }
    *least_pivot = least;
    return twist;
}

/* Returns z'z. */
static real unfold_vector(const twisted_form *t, size_t twist)
{
    real squares = t->z[twist] = 1;
    real element = 1;
    for (size_t i = twist; i-- > 0; squares += squared(element)) {
        t->z[i] = element *= t->z[i];
    }
    element = 1;
    for (size_t i = twist + 1; i < t->order; i++, squares += squared(element)) {
        t->z[i] = element *= t->down[i];
    }
    return squares;
}

/* The residual of z is the pivot. Once that is eps |B| sigma, the vector is as good as a backward
 * stable SVD would make it. False if that is not reached. The value is nearly always the smallest,
 * which factor_from_bottom can confirm. */
static bool find_small_pair(const twisted_form *t, real *sigma, real *norm)
{
    const real least = squared(EPSILON * t->size);
    real shift = -least;
    real low = shift;
    real high = 4 * squared(t->size);
    for (int step = 0; step < MOST_SHIFTS; step++) {
        const size_t below = factor_from_bottom(t, shift);
        *(below == 0 ? &low : &high) = shift;
        if (below <= 1) {
            real pivot;
            const real squares = unfold_vector(t, factor_from_top(t, shift, &pivot));
            if (!is_finite(squares + pivot)) {
                return false;
            }
            shift = larger(shift + pivot / squares, least);
            if (squared(pivot) <= 16 * least * squares * larger(shift, least * squares)) {
                *sigma = REAL_SQRT(shift);
                *norm = REAL_SQRT(squares);
                return true;
            }
        }
        if (shift <= low || shift >= high) {
            shift = (larger(low, least) + high) / 2;
        }
    }
    return false;
}

#endif
