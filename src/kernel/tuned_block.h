/* A register tile: PANEL reflectors applied to TILE columns in two passes, with PANEL x TILE
 * multiply-adds for every PANEL + TILE loads. */
#ifndef ORTHOFIT_KERNEL_TUNED_BLOCK_H
#define ORTHOFIT_KERNEL_TUNED_BLOCK_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "lanes.h"
#include "select.h"

#define PANEL 4
#define TILE (VECTOR_REGISTERS / 8)

/* Reflector a is I - tau[a] [e_a; v_a] [e_a; v_a]', and v_a is column a of `v`. */
typedef struct {
    block v; /* its rows are a multiple of LANES */
    real tau[PANEL];
    real overlap[PANEL][PANEL]; /* v_a'v_b, for b < a */
} panel;

INLINE void project_tile(const panel *p, const real *c, real w[TILE][PANEL])
{
    const size_t ld = p->v.ld;
    lanes sum[TILE][PANEL] = {0};
    for (size_t i = 0; i < p->v.rows; i += LANES) {
        UNROLL_FULLY
        for (size_t a = 0; a < PANEL; a++) {
            const lanes v = load(p->v.at + a * ld + i);
            UNROLL_FULLY
            for (size_t j = 0; j < TILE; j++) {
                sum[j][a] += v * load(c + j * ld + i);
            }
        }
    }
    UNROLL_FULLY
    for (size_t k = 0; k < (size_t)TILE * PANEL; k++) {
        w[k / PANEL][k % PANEL] = lane_sum(sum[k / PANEL][k % PANEL]);
    }
}

/* Each reflector meets a column that those before it have changed. */
INLINE void reflect_heads(const panel *p, real *head, real w[PANEL])
{
    UNROLL_FULLY
    for (size_t a = 0; a < PANEL; a++) {
        real sum = head[a] + w[a];
        UNROLL_FULLY
        for (size_t b = 0; b < a; b++) {
            sum -= p->overlap[a][b] * w[b];
        }
        w[a] = p->tau[a] * sum;
        head[a] -= w[a];
    }
}

INLINE void update_tile(block v, real *c, real w[TILE][PANEL])
{
    for (size_t i = 0; i < v.rows; i += LANES) {
        lanes x[PANEL];
        UNROLL_FULLY
        for (size_t a = 0; a < PANEL; a++) {
            x[a] = load(v.at + a * v.ld + i);
        }
        UNROLL_FULLY
        for (size_t j = 0; j < TILE; j++) {
            lanes y = load(c + j * v.ld + i);
            UNROLL_FULLY
            for (size_t a = 0; a < PANEL; a++) {
                y -= w[j][a] * x[a];
            }
            store(c + j * v.ld + i, y);
        }
    }
}

/* Reflects the columns that follow the panel's own in its block. `heads` holds their PANEL leading
 * rows, and a multiple of TILE columns. */
static void reflect_by_panel(const panel *p, block heads)
{
    for (size_t j = 0; j < heads.cols; j += TILE) {
        real *const c = entry(p->v, 0, PANEL + j);
        real w[TILE][PANEL];
        project_tile(p, c, w);
        UNROLL_FULLY
        for (size_t k = 0; k < TILE; k++) {
            reflect_heads(p, entry(heads, 0, j + k), w[k]);
        }
        update_tile(p->v, c, w);
    }
}

#endif
