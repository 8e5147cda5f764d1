/* The exact answer of a small least-squares problem of full rank within bounds. It works on the
 * normal equations in pairs of doubles, whose 32 digits leave a dozen at any condition that float
 * can pose. It shares nothing with the library. */
#ifndef EXACT_BOX_H
#define EXACT_BOX_H

#include <math.h>
#include <stdbool.h>

enum { BOX_COLUMNS = 16, BOX_ROWS = 24 };

typedef struct {
    int m, n;
    float a[BOX_ROWS * BOX_COLUMNS]; /* row after row, with no gaps */
    float b[BOX_ROWS], lower[BOX_COLUMNS], upper[BOX_COLUMNS];
} box_problem;

typedef struct {
    double high, low;
} pair;

/* The stores keep the compiler from fusing or reordering what recovers a rounding error. */
static inline pair sum_of_doubles(double x, double y)
{
    const volatile double sum = x + y;
    const volatile double of_y = sum - x;
    const volatile double of_x = sum - of_y;
    return (pair){sum, (x - of_x) + (y - of_y)};
}

static inline pair plus(pair x, pair y)
{
    const pair high = sum_of_doubles(x.high, y.high);
    return sum_of_doubles(high.high, high.low + x.low + y.low);
}

static inline pair halves_of(double x)
{
    const volatile double spread = 134217729 * x;
    const volatile double rest = spread - x;
    return (pair){spread - rest, x - (spread - rest)};
}

/* sum - x y */
static inline pair less_product(pair sum, pair x, pair y)
{
    const pair a = halves_of(x.high);
    const pair b = halves_of(y.high);
    const volatile double high = x.high * y.high;
    const double low = a.high * b.high - high + a.high * b.low + a.low * b.high + a.low * b.low;
    return plus(sum, (pair){-high, -(low + x.high * y.low + x.low * y.high)});
}

static inline pair ratio(pair x, pair y)
{
    const volatile double first = x.high / y.high;
    return sum_of_doubles(first, less_product(x, (pair){first, 0}, y).high / y.high);
}

typedef struct {
    int n;
    pair g[BOX_COLUMNS][BOX_COLUMNS + 1]; /* [A'A A'b] */
    pair x[BOX_COLUMNS];
    bool is_free[BOX_COLUMNS];
} box_state;

static inline pair slope_along(const box_state *s, int j)
{
    pair slope = s->g[j][s->n];
    for (int k = 0; k < s->n; k++) {
        slope = less_product(slope, s->g[j][k], s->x[k]);
    }
    return slope;
}

/* The move that takes the free variables to their best, by Gauss-Jordan elimination. */
static inline void newton_move(const box_state *s, pair *move)
{
    static pair e[BOX_COLUMNS][BOX_COLUMNS + 1];
    for (int i = 0; i < s->n; i++) {
        for (int j = 0; j < s->n; j++) {
            e[i][j] = s->is_free[i] && s->is_free[j] ? s->g[i][j] : (pair){i == j, 0};
        }
        e[i][s->n] = s->is_free[i] ? slope_along(s, i) : (pair){0, 0};
    }
    for (int k = 0; k < s->n * s->n; k++) {
        const int pivot = k / s->n;
        const int i = k % s->n;
        if (i != pivot && e[i][pivot].high != 0) {
            const pair factor = ratio(e[i][pivot], e[pivot][pivot]);
            for (int j = pivot; j <= s->n; j++) {
                e[i][j] = less_product(e[i][j], factor, e[pivot][j]);
            }
        }
    }
    for (int i = 0; i < s->n; i++) {
        move[i] = ratio(e[i][s->n], e[i][i]);
    }
}

/* Goes as far along the move as the bounds allow. True if one stopped it. */
static inline bool move_in_box(box_state *s, const box_problem *p, const pair *move)
{
    pair share = {1, 0};
    int stopped = -1;
    for (int j = 0; j < s->n; j++) {
        const pair bound = {move[j].high > 0 ? p->upper[j] : p->lower[j], 0};
        if (move[j].high != 0 && isfinite(bound.high)) {
            const pair own = ratio(less_product(bound, (pair){1, 0}, s->x[j]), move[j]);
            if (less_product(own, (pair){1, 0}, share).high < 0) {
                share = own;
                stopped = j;
            }
        }
    }
    for (int j = 0; j < s->n; j++) {
        s->x[j] = less_product(s->x[j], (pair){-share.high, -share.low}, move[j]);
    }
    if (stopped >= 0) {
        s->x[stopped] = (pair){move[stopped].high > 0 ? p->upper[stopped] : p->lower[stopped], 0};
        s->is_free[stopped] = false;
    }
    return stopped >= 0;
}

static inline void form_normal_equations(box_state *s, const box_problem *p)
{
    s->n = p->n;
    for (int k = 0; k < p->n * (p->n + 1); k++) {
        const int i = k % p->n;
        const int j = k / p->n;
        s->g[i][j] = (pair){0, 0};
        for (int row = 0; row < p->m; row++) {
            const double other = j < p->n ? p->a[row * p->n + j] : p->b[row];
            const volatile double product = other * (double)p->a[row * p->n + i]; /* exact */
            s->g[i][j] = product != 0 ? plus(s->g[i][j], (pair){product, 0}) : s->g[i][j];
        }
    }
}

/* x holds any guess within the bounds, which changes only the cost, and gets the answer. It ends
 * when no slope is above `least_slope`. False if it does not. */
static inline bool solve_box_exactly(const box_problem *p, double least_slope, double *x)
{
    static box_state s;
    form_normal_equations(&s, p);
    for (int j = 0; j < p->n; j++) {
        s.x[j] = (pair){x[j], 0};
        s.is_free[j] = x[j] > p->lower[j] && x[j] < p->upper[j];
    }
    for (int round = 0; round < 500; round++) {
        pair move[BOX_COLUMNS];
        newton_move(&s, move);
        if (move_in_box(&s, p, move)) {
            continue;
        }
        int freed = -1;
        for (int j = p->n; j-- > 0;) {
            const double slope = s.is_free[j] ? 0 : slope_along(&s, j).high;
            x[j] = s.x[j].high;
            freed = fabs(slope) > least_slope && x[j] != (slope > 0 ? p->upper[j] : p->lower[j])
                        ? j
                        : freed;
        }
        if (freed < 0) {
            return true;
        }
        s.is_free[freed] = true;
    }
    return false;
}

#endif
