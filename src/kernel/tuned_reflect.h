/* The tuned reflections. Each takes a group of columns or rows in one pass, so an element of v is
 * loaded once for the group, and the group's sums are independent. `width` is always a constant. */
#ifndef ORTHOFIT_KERNEL_TUNED_REFLECT_H
#define ORTHOFIT_KERNEL_TUNED_REFLECT_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "lanes.h"
#include "select.h"

#define GROUP 4

/* In scalar registers there is room for more, in the pass that does most of the work. */
#define WIDE_GROUP (LANES > 1 ? GROUP : 6)

/* First C -= u w', if it is `pending`. Then row 0 of C is reflected, and w is set so that the other
 * rows would be by C -= v w'. */
INLINE void project_group(const unnormalized_reflector *h, real *c, size_t ld, size_t width,
                          bool pending, const real *u, real *w)
{
    const real *const v = h->v;
    const size_t len = h->len;
    real pending_multiple[WIDE_GROUP];
    lanes front[WIDE_GROUP];
    lanes sum[WIDE_GROUP];
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        pending_multiple[j] = pending ? w[j] : 0;
        front[j] = pending ? load(c + j * ld + 1) - pending_multiple[j] * load(u + 1)
                           : load(c + j * ld + 1);
        sum[j] = front_products(load(v), front[j], len % LANES);
    }
    for (size_t i = len % LANES; i != len; i += LANES) {
        const lanes x = load(v + i);
        lanes y[WIDE_GROUP];
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            y[j] = pending ? load(c + j * ld + 1 + i) - pending_multiple[j] * load(u + 1 + i)
                           : load(c + j * ld + 1 + i);
            sum[j] += x * y[j];
        }
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            if (pending) {
                store(c + j * ld + 1 + i, y[j]);
            }
        }
    }
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        const real head = pending ? c[j * ld] - pending_multiple[j] * *u : c[j * ld];
        const real move = h->tau * (head + h->factor * lane_sum(sum[j]));
        if (pending) {
            store_front(c + j * ld + 1, front[j]);
        }
        c[j * ld] = head - move;
        w[j] = h->factor * move;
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

/* `at_once` leaves nothing pending, and does not use w. */
INLINE void reflect_group(const unnormalized_reflector *h, real *c, size_t ld, size_t width,
                          bool pending, const real *u, real *w, bool at_once)
{
    real own[WIDE_GROUP];
    project_group(h, c, ld, width, pending, u, at_once ? own : w);
    if (at_once) {
        update_group(h->v, h->len, c + 1, ld, min_size(width, GROUP), own);
    }
}

INLINE void reflect_groups(const unnormalized_reflector *h, block c, bool pending, const real *u,
                           real *w, bool at_once)
{
    const size_t most = pending ? WIDE_GROUP : GROUP;
    for (; c.cols >= most; c.cols -= most, c.at += most * c.ld, w += at_once ? 0 : most) {
        reflect_group(h, c.at, c.ld, most, pending, u, w, at_once);
    }
    if (c.cols == 1) {
        reflect_group(h, c.at, c.ld, 1, pending, u, w, at_once);
    } else if (c.cols == 2) {
        reflect_group(h, c.at, c.ld, 2, pending, u, w, at_once);
    } else if (c.cols == 3) {
        reflect_group(h, c.at, c.ld, 3, pending, u, w, at_once);
    } else if (most > 4 && c.cols == 4) {
        reflect_group(h, c.at, c.ld, 4, pending, u, w, at_once);
    } else if (most > 5 && c.cols == 5) {
        reflect_group(h, c.at, c.ld, WIDE_GROUP - 1, pending, u, w, at_once);
    }
}

OUTLINE void tuned_reflect_deferred(const unnormalized_reflector *h, block c, const real *u,
                                    real *w)
{
    if (u) {
        reflect_groups(h, c, true, u, w, false);
    } else {
        reflect_groups(h, c, false, NULL, w, false);
    }
}

/* For a v of less than one vector. */
INLINE void reflect_one(const reflector *h, real *head, real *tail, size_t step)
{
    const vector_view v = h->v;
    real w = *head;
    for (size_t i = 0; i < v.len; i++) {
        w += v.at[i * v.step] * tail[i * step];
    }
    w *= h->tau;
    *head -= w;
    for (size_t i = 0; i < v.len; i++) {
        tail[i * step] -= w * v.at[i * v.step];
    }
}

static void tuned_reflect_columns(const reflector *given, real *c, size_t cols, size_t ld)
{
    const reflector h = {{given->v.at, given->v.len, 1}, given->tau};
    if (h.v.len < LANES) {
        for (size_t j = 0; j < cols; j++) {
            reflect_one(&h, c + j * ld, c + j * ld + 1, 1);
        }
        return;
    }
    const unnormalized_reflector whole = {h.v.at, h.v.len, h.tau, 1};
    real unused;
    reflect_groups(&whole, (block){c, h.v.len + 1, cols, ld}, false, NULL, &unused, true);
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
        for (; i < rows; i++) {
            reflect_one(&h, head + i, tail + i, ld);
        }
        return;
    }
    for (i = rows % LANES; i + GROUP * LANES <= rows; i += GROUP * LANES) {
        reflect_band(&h, head + i, tail + i, ld, GROUP, LANES);
    }
    if (i + 2 * LANES <= rows) {
        reflect_band(&h, head + i, tail + i, ld, 2, LANES);
        i += 2 * LANES;
    }
    if (i < rows) {
        reflect_band(&h, head + i, tail + i, ld, 1, LANES);
    }
    if (rows % LANES > 0) {
        reflect_band(&h, head, tail, ld, 1, rows % LANES);
    }
}

#endif
