/* The tuned reflections. Each takes a group of columns or rows in one pass, so an element of v is
 * loaded once for the group, and the group's sums are independent. `width` is always a constant. */
#ifndef ORTHOFIT_KERNEL_TUNED_REFLECT_H
#define ORTHOFIT_KERNEL_TUNED_REFLECT_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "lanes.h"
#include "plain.h"
#include "select.h"
#include "tuned.h"

#define GROUP 4

/* Reflects row 0 of C, and sets w so that C -= v w' reflects the other rows. */
INLINE void project_group(const reflector *h, real *c, size_t ld, size_t width, real *w)
{
    const real *const v = h->v.at;
    const size_t len = h->v.len;
    lanes sum[GROUP];
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        sum[j] = front_products(load(v), load(c + j * ld + 1), len % LANES);
    }
    AS_WRITTEN
    for (size_t i = len % LANES; i != len; i += LANES) {
        const lanes x = load(v + i);
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            sum[j] = add_product(sum[j], x, load(c + j * ld + 1 + i));
        }
    }
    lane_sums(w, sum, width);
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        w[j] = h->tau * (c[j * ld] + w[j]);
        c[j * ld] -= w[j];
    }
}

/* C -= v w' */
INLINE void update_group(const real *v, size_t len, real *c, size_t ld, size_t width, const real *w)
{
    lanes front[GROUP];
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        front[j] = load(c + j * ld) - w[j] * load(v);
    }
    AS_WRITTEN
    for (size_t i = len % LANES; i != len; i += LANES) {
        const lanes x = load(v + i);
        lanes updated[GROUP];
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            updated[j] = load(c + j * ld + i) - w[j] * x;
        }
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            store(c + j * ld + i, updated[j]);
        }
    }
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        store_front(c + j * ld, front[j]);
    }
}

INLINE void reflect_group(const reflector *h, real *c, size_t ld, size_t width)
{
    real w[GROUP];
    project_group(h, c, ld, width, w);
    update_group(h->v.at, h->v.len, c + 1, ld, width, w);
}

static void tuned_reflect_columns(const reflector *given, real *c, size_t cols, size_t ld)
{
    const reflector h = {{given->v.at, given->v.len, 1}, given->tau};
    if (h.v.len < LANES) {
        AS_WRITTEN
        for (size_t j = 0; j < cols; j++) {
            plain_reflect(&h, c + j * ld, c + j * ld + 1, 1);
        }
        return;
    }
    for (; cols >= GROUP; cols -= GROUP, c += GROUP * ld) {
        reflect_group(&h, c, ld, GROUP);
    }
    if (cols == 3) {
        reflect_group(&h, c, ld, 3);
    } else if (cols == 2) {
        reflect_group(&h, c, ld, 2);
    } else if (cols == 1 && LANES == 1 &&
               h.v.len >= FEWEST_TO_UNROLL) { /* alone, it gains by unrolling */
        const real w = h.tau * (*c + tuned_dot(h.v.at, c + 1, h.v.len));
        *c -= w;
        tuned_subtract_multiple(c + 1, h.v.at, h.v.len, w);
    } else if (cols == 1) {
        reflect_group(&h, c, ld, 1);
    }
}

/* Reflects `width` vectors of rows. Only the first `count` rows of each change, so that the odd
 * rows can share a vector with rows that are reflected separately. */
INLINE void reflect_band(const reflector *h, real *head, real *tail, size_t ld, size_t width,
                         size_t count)
{
    const vector_view v = h->v;
    lanes w[GROUP];
    UNROLL_FULLY
    for (size_t i = 0; i < width; i++) {
        w[i] = load(head + i * LANES);
    }
    AS_WRITTEN
    for (size_t j = 0; j < v.len; j++) {
        UNROLL_FULLY
        for (size_t i = 0; i < width; i++) {
            w[i] += v.at[j * v.step] * load(tail + j * ld + i * LANES);
        }
    }
    UNROLL_FULLY
    for (size_t i = 0; i < width; i++) {
        w[i] = count < LANES ? keep_first(h->tau * w[i], count) : h->tau * w[i];
        store(head + i * LANES, load(head + i * LANES) - w[i]);
    }
    AS_WRITTEN
    for (size_t j = 0; j < v.len; j++) {
        const real x = v.at[j * v.step];
        UNROLL_FULLY
        for (size_t i = 0; i < width; i++) {
            real *const at = tail + j * ld + i * LANES;
            store(at, load(at) - x * w[i]);
        }
    }
}

static void tuned_reflect_rows(const reflector *given, real *head, real *tail, size_t rows,
                               size_t ld)
{
    const reflector h = *given;
    size_t i = 0;
    if (rows < LANES) {
        AS_WRITTEN
        for (; i < rows; i++) {
            plain_reflect(&h, head + i, tail + i, ld);
        }
        return;
    }
    for (i = rows % LANES; i + GROUP * LANES <= rows; i += GROUP * LANES) {
        reflect_band(&h, head + i, tail + i, ld, GROUP, LANES);
    }
    for (; i < rows; i += LANES) {
        reflect_band(&h, head + i, tail + i, ld, 1, LANES);
    }
    if (rows % LANES > 0) {
        reflect_band(&h, head, tail, ld, 1, rows % LANES);
    }
}

#endif
