/* Householder reflectors in LAPACK's convention: H [head; tail] = [beta; 0], with the first
 * element of the vector an implied 1, and beta opposite in sign to head so that nothing cancels. */
#ifndef ORTHOFIT_CORE_REFLECTOR_H
#define ORTHOFIT_CORE_REFLECTOR_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "scale.h"

/* Finds beta and changes nothing, so that the pivoted QR can judge a column before it takes it.
 * A tail that is zero, or whose norm is not even a normal number, needs no reflection. */
static real reflector_beta(real head, const vector_view *tail, real tail_squares)
{
    const real squares = squared(head) + tail_squares;
    real norm = REAL_SQRT(squares);
    if (squares < TINY_SQUARE) {
        const real rescaled = scaled_squares(*tail, UNDERFLOW_SCALE);
        norm = REAL_SQRT(squared(UNDERFLOW_SCALE * head) + rescaled) * (1 / UNDERFLOW_SCALE);
        if (rescaled == 0 || norm < SMALLEST_NORMAL) {
            return head;
        }
    } else if (tail_squares == 0) {
        return head;
    }
    return head < 0 ? norm : -norm;
}

/* h->v is the tail. Overwrites head with beta and the tail with v, and sets tau. */
static void complete_reflector(reflector *h, real *head, real beta)
{
    const real pivot = *head - beta;
    h->tau = 0;
    if (beta != *head) {
        h->tau = -pivot / beta;
        *head = beta;
        copy_times(h->v, h->v, 1 / pivot);
    }
}

INLINE reflector make_reflector(real *head, vector_view tail)
{
    reflector h = {tail, 0};
    complete_reflector(&h, head, reflector_beta(*head, &h.v, dot(tail, tail)));
    return h;
}

/* Zeroes row k of `tail` against element k of the column `head`, by a reflector from the right
 * that also acts on the rows above. Returns tau, and leaves v in the row. */
static real annihilate_row(real *head, block tail, size_t k)
{
    const reflector h = make_reflector(head + k, row(tail, k, 0));
    reflect_rows(&h, head, leading(tail, k, tail.cols));
    return h.tau;
}

#endif
