/* A large, tall [A B] is first condensed to the triangle of its unpivoted QR factorization, which
 * has the same solutions, rank and singular values. The rows are read in chunks that stay in the
 * cache, and each is folded into the triangle by the register-tiled kernel. */
#ifndef ORTHOFIT_QR_CONDENSE_H
#define ORTHOFIT_QR_CONDENSE_H

#include "../base/compiler.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../kernel/select.h"
#include "../core/input.h"
#include "../core/reflector.h"
#include "../core/scale.h"

#include <string.h>

#if TILED

#define CHUNK_ROWS (2048 / sizeof(real))

/* Below this many columns there is too little for the tiles to do. */
#define LEAST_TILED_COLUMNS 48

/* Reduces columns k to k + PANEL of [R; rows] among themselves. */
static void factor_panel(panel *p, block r, block rows, size_t k)
{
    p->v = trailing(rows, 0, k);
    for (size_t a = 0; a < PANEL; a++) {
        const reflector h = make_reflector(entry(r, k + a, k + a), column(p->v, 0, a));
        p->tau[a] = h.tau;
        for (size_t b = 0; b < a; b++) {
            p->overlap[a][b] = dot(h.v, column(p->v, 0, b));
        }
        for (size_t j = a + 1; j < PANEL; j++) {
            reflect(&h, entry(r, k + a, k + j), entry(p->v, 0, j), 1);
        }
    }
}

/* R becomes the triangle of [R; rows]. Destroys `rows`. */
static void fold_rows(block r, block rows)
{
    for (size_t k = 0; k < r.cols; k += PANEL) {
        panel p;
        factor_panel(&p, r, rows, k);
        reflect_by_panel(&p, trailing(r, k, k + PANEL));
    }
}

static void clear_block(block a)
{
    memset(a.at, 0, a.ld * a.cols * sizeof *a.at);
}

/* Rows and columns beyond those of the system are zero. */
static void load_chunk(block to, const linear_system *s, size_t first, int unit,
                       const real *side_units)
{
    const size_t n = s->a->cols;
    for (size_t j = 0; j < to.cols; j++) {
        size_t count = 0;
        if (j < n + s->b->cols) {
            const vector_view from = system_column(s, j);
            const int own_unit = j >= n && side_units ? (int)side_units[j - n] : unit;
            count = min_size(to.rows, from.len - first);
            copy_scaled(contiguous(entry(to, 0, j), count),
                        read_only(from.at + first * from.step, count, from.step), -own_unit);
        }
        fill_zero(column(to, count, j));
    }
}

/* A triangle drifts as it takes more and more chunks, as a stream's would. So runs of chunks go
 * into a second one, which is then folded into the first. */
typedef struct {
    size_t order, height, run;
    bool in_runs;
} folding;

static folding plan_folding(block c)
{
    const size_t chunks = c.rows / CHUNK_ROWS + 1;
    const size_t run = max_size(16, (size_t)REAL_SQRT((real)chunks));
    return (folding){round_up(c.cols, PANEL), round_up(c.rows / chunks + 1, LANES), run,
                     chunks > run && c.rows > 4 * c.cols};
}

/* All of it must fit where [A B] would have been loaded. */
static bool is_worth_condensing(block c)
{
    if (c.cols == 0 || (c.cols < LEAST_TILED_COLUMNS && c.rows <= LONGEST_SUM)) {
        return false;
    }
    const folding f = plan_folding(c);
    const size_t rows = f.height + (f.in_runs ? 2 : 1) * round_up(f.order, LANES);
    return c.rows >= 2 * c.cols && rows * f.order + 3 * LANES <= c.rows * c.cols;
}

/* Returns the triangle, inside c. A is taken in units of 2^unit, and so is B unless it has its own.
 */
static block condense_system(block c, const linear_system *s, int unit, const real *side_units)
{
    const folding f = plan_folding(c);
    real *room = c.at;
    const block r = take_block(&room, round_up(f.order, LANES), f.order);
    const block chunk = take_block(&room, f.height, f.order);
    const block recent = f.in_runs ? take_block(&room, r.rows, f.order) : r;
    clear_block(r);
    for (size_t first = 0; first < c.rows;) {
        if (f.in_runs) {
            clear_block(recent);
        }
        for (size_t count = 0; count < f.run && first < c.rows; count++, first += f.height) {
            load_chunk(chunk, s, first, unit, side_units);
            fold_rows(recent, chunk);
        }
        if (f.in_runs) {
            fold_rows(r, recent);
        }
    }
    return leading(r, c.cols, c.cols);
}

#else

INLINE bool is_worth_condensing(block c)
{
    (void)c;
    return false;
}

INLINE block condense_system(block c, const linear_system *s, int unit, const real *side_units)
{
    (void)s, (void)unit, (void)side_units;
    return c;
}

#endif

#endif
