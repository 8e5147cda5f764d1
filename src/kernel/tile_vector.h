/* The kernels on a tile whose height is a multiple of LANES. tile.h has their contracts. The
 * templates apply `depth` reflectors to `width` columns in two passes, with depth x width
 * multiply-adds for every depth + width loads. Both are constants, so the sums stay in registers.
 */
#ifndef ORTHOFIT_KERNEL_TILE_VECTOR_H
#define ORTHOFIT_KERNEL_TILE_VECTOR_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "plain.h"
#include "select.h"
#include "tile_reflector.h"
#include "vector_lanes.h"

/* Helium has 8 vector registers, AVX-512 and NEON 32, and the others 16. */
#if VECTOR_BYTES == 64 || defined(__aarch64__)
#define PANEL_WIDTH 4
#else
#define PANEL_WIDTH 2
#endif
#define WIDEST 4

typedef struct {
    const real *x; /* the first reflector's column; the others follow it */
    size_t rows, low;
    tile_reflector h[PANEL];
    real *heads[PANEL];          /* for each reflector, its row of R above the first column of Y */
    real overlap[PANEL][WIDEST]; /* x_a'x_b, for b < a */
} panel;

INLINE void add_tile_products(lanes sum[][WIDEST], const real *x, const real *y, size_t rows,
                              size_t depth, size_t width)
{
    lanes held[PANEL];
    UNROLL_FULLY
    for (size_t a = 0; a < depth; a++) {
        held[a] = load_once(x + a * rows);
    }
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        const lanes other = depth > 1 ? load_once(y + j * rows) : load(y + j * rows);
        UNROLL_FULLY
        for (size_t a = 0; a < depth; a++) {
            sum[a][j] = add_product(sum[a][j], held[a], other);
        }
    }
}

/* w = X'Y. With few sums, each is split over even and odd vectors, to halve its chain. */
INLINE void project_columns(const real *x, const real *y, size_t rows, real w[][WIDEST],
                            size_t depth, size_t width)
{
    const size_t ways = LARGE_MACHINE && depth * width <= 4 ? 2 : 1;
    lanes sum[2][PANEL][WIDEST] = {0};
    size_t i = 0;
    do {
        UNROLL_FULLY
        for (size_t way = 0; way < ways; way++) {
            if (way == 0 || i != rows) {
                add_tile_products(sum[way], x + i, y + i, rows, depth, width);
                i += LANES;
            }
        }
    } while (i != rows);
    UNROLL_FULLY
    for (size_t a = 0; a < depth; a++) {
        UNROLL_FULLY
        for (size_t j = 0; j < width * (ways - 1); j++) {
            sum[0][a][j] += sum[1][a][j];
        }
        lane_sums(w[a], sum[0][a], width);
    }
}

/* Updates row a of R above the columns, and turns w[a] into the multiples of x_a to add to them.
 * The reflector meets columns that those before it have changed, which the overlaps account for. */
INLINE void reflect_heads(const panel *p, real *head, real w[][WIDEST], size_t a, size_t width)
{
    const tile_reflector *const h = &p->h[a];
    UNROLL_FULLY
    for (size_t j = 0; j < width; j++) {
        const real before = head[j];
        real sum = w[a][j] + h->minus_growth * before;
        UNROLL_FULLY
        for (size_t b = 0; b < a; b++) {
            sum += p->overlap[a][b] * w[b][j];
        }
        const real after = accumulate(head + j, p->low, before, h->inverse_norm * sum);
        w[a][j] = h->minus_inverse_sum * (before + after);
    }
}

/* Y += X w */
INLINE void update_columns(const real *first, real *y, size_t rows, real w[][WIDEST], size_t depth,
                           size_t width)
{
    size_t i = 0;
    do {
        lanes x[PANEL];
        UNROLL_FULLY
        for (size_t a = 0; a < depth; a++) {
            x[a] = load_once(first + a * rows + i);
        }
        UNROLL_FULLY
        for (size_t j = 0; j < width; j++) {
            lanes updated = load_once(y + j * rows + i);
            UNROLL_FULLY
            for (size_t a = 0; a < depth; a++) {
                updated = add_multiple(updated, x[a], w[a][j]);
            }
            store(y + j * rows + i, updated);
        }
    } while ((i += LANES) != rows);
}

INLINE void reflect_tile_group(const panel *p, real *y, size_t first, size_t depth, size_t width)
{
    real w[PANEL][WIDEST];
    project_columns(p->x, y + first * p->rows, p->rows, w, depth, width);
    UNROLL_FULLY
    for (size_t a = 0; a < depth; a++) {
        reflect_heads(p, p->heads[a] + first, w, a, width);
    }
    update_columns(p->x, y + first * p->rows, p->rows, w, depth, width);
}

/* Applies `depth` reflectors to the `count` columns from y on. */
INLINE void reflect_tile(const panel *p, real *y, size_t count, size_t depth, size_t width)
{
    size_t j = 0;
    for (; j + width <= count; j += width) {
        reflect_tile_group(p, y, j, depth, width);
    }
    if (width > 2 && count - j == 3) {
        reflect_tile_group(p, y, j, depth, 3);
    } else if (width > 2 && count - j == 2) {
        reflect_tile_group(p, y, j, depth, 2);
    } else if (count - j == 1) {
        reflect_tile_group(p, y, j, depth, 1);
    }
}

/* Makes the reflector of column x, and applies it to the `ahead` columns after it. One pass gives
 * its products with itself, with those, and with the `behind` columns before it, its overlaps. */
INLINE void reduce_column(tile_reflector *h, real *overlap, real *head, size_t low, real *x,
                          size_t rows, size_t behind, size_t ahead)
{
    column_head c = start_head(*head);
    real w[1][WIDEST];
    for (;; scale_head(&c)) {
        project_columns(x, x - behind * rows, rows, w, 1, behind + 1 + ahead);
        if (!RARELY(is_tiny_column(&c, w[0][behind]))) {
            break;
        }
        plain_copy_times(x, 1, x, 1, rows, c.next_factor);
    }
    panel own = {.low = low};
    make_tile_reflector(&own.h[0], c.r, w[0][behind]);
    accumulate(head, low, *head, c.unscale * own.h[0].minus_growth);
    *h = own.h[0];
    UNROLL_FULLY
    for (size_t b = 0; b < behind; b++) {
        overlap[b] = w[0][b];
    }
    UNROLL_FULLY
    for (size_t j = 0; j < ahead; j++) {
        w[0][j] = w[0][behind + 1 + j];
    }
    reflect_heads(&own, head + 1, w, 0, ahead);
    update_columns(x, x + rows, rows, w, 1, ahead);
}

OUTLINE void vector_fold_column(real *head, size_t low, real *tile, size_t rows, size_t count)
{
    panel p;
    if (count == 1) {
        reduce_column(p.h, NULL, head, low, tile, rows, 0, 1);
    } else if (count == 2) {
        reduce_column(p.h, NULL, head, low, tile, rows, 0, 2);
    } else {
        reduce_column(p.h, NULL, head, low, tile, rows, 0, 0);
        p.x = tile;
        p.rows = rows;
        p.low = low;
        p.heads[0] = head + 1;
        p.overlap[0][0] = 0; /* one reflector reads none, but at -Og GCC cannot see that */
        reflect_tile(&p, tile + rows, count, 1, WIDEST);
    }
}

/* Each reflector is applied within the panel, and then all of them at once beyond it. */
OUTLINE void vector_fold_panel(real *head, size_t low, real *tile, size_t rows, size_t count)
{
    panel p;
    p.x = tile;
    p.rows = rows;
    p.low = low;
    UNROLL_FULLY
    for (size_t a = 0; a < PANEL; a++) {
        reduce_column(&p.h[a], p.overlap[a], head, low, tile + a * rows, rows, a, PANEL - 1 - a);
        p.heads[a] = head + PANEL - a;
        head = p.heads[a] + count;
    }
    reflect_tile(&p, tile + PANEL * rows, count, PANEL, PANEL_WIDTH);
}

#endif
