/* What a right answer must satisfy, worked out in higher precision. */
#include "fuzz.h"

#include <stdio.h>

enum { MOST_COLUMNS = 40 };

wide norm_of(const problem *p, size_t first_column, size_t end_column)
{
    wide squares = 0;
    for (size_t i = 0; i < p->m; i++) {
        for (size_t j = first_column; j < end_column; j++) {
            squares += (wide)AT(p, i, j) * AT(p, i, j);
        }
    }
    return sqrtl(squares);
}

wide length_of(const real *x, size_t n)
{
    wide squares = 0;
    for (size_t j = 0; j < n; j++) {
        squares += (wide)x[j] * x[j];
    }
    return sqrtl(squares);
}

wide tolerance(const problem *p)
{
    return 30 * EPS * (wide)MAX(1, MAX(p->m, p->n + p->l));
}

void check_minimum(const problem *p, const real *x, wide cut, const real *lower, const real *upper)
{
    const wide a = norm_of(p, 0, p->n);
    for (size_t side = 0; side < p->l; side++, x += p->n) {
        wide slopes[MOST_COLUMNS] = {0};
        for (size_t i = 0; i < p->m; i++) {
            wide residual = AT(p, i, p->n + side);
            for (size_t j = 0; j < p->n; j++) {
                residual -= (wide)AT(p, i, j) * x[j];
            }
            for (size_t j = 0; j < p->n; j++) {
                slopes[j] += AT(p, i, j) * residual;
            }
        }
        const wide size = a * length_of(x, p->n) + norm_of(p, p->n + side, p->n + side + 1);
        const wide underflow = a * a * LEAST;
        for (size_t j = 0; j < p->n; j++) {
            /* A move that A x could not show, even at the edge of the range, is no move. */
            const bool is_stopped =
                lower &&
                a * fabsl((wide)x[j] - (slopes[j] > 0 ? upper[j] : lower[j])) <= LEAST * size;
            REQUIRE(is_stopped || fabsl(slopes[j]) <= (tolerance(p) * a + cut) * size + underflow);
        }
    }
}

typedef struct {
    size_t n;
    wide r[MOST_COLUMNS][MOST_COLUMNS], x[MOST_COLUMNS];
} reference;

static void rotate_in(reference *f, wide *row)
{
    for (size_t k = 0; k <= f->n; k++) {
        const wide length = sqrtl(f->r[k][k] * f->r[k][k] + row[k] * row[k]);
        const wide c = length > 0 ? f->r[k][k] / length : 1;
        const wide s = length > 0 ? row[k] / length : 0;
        for (size_t j = k; j <= f->n; j++) {
            const wide above = f->r[k][j];
            f->r[k][j] = c * above + s * row[j];
            row[j] = c * row[j] - s * above;
        }
    }
}

/* For the first column of B. Each order of the rows has its own rounding errors. */
static void solve(reference *f, const problem *p, const real *weights, bool intercept,
                  bool backwards)
{
    f->n = p->n + intercept;
    for (size_t k = 0; k <= f->n; k++) {
        memset(f->r[k], 0, (f->n + 1) * sizeof(wide));
    }
    for (size_t count = 0; count < p->m; count++) {
        const size_t i = backwards ? p->m - 1 - count : count;
        const wide root = sqrtl(weights ? weights[i] : 1) * (backwards ? 3 : 1);
        wide row[MOST_COLUMNS] = {root};
        for (size_t j = 0; j <= p->n; j++) {
            row[j + intercept] = root * AT(p, i, j);
        }
        rotate_in(f, row);
    }
    for (size_t i = f->n; i-- > 0;) {
        f->x[i] = f->r[i][f->n];
        for (size_t j = i + 1; j < f->n; j++) {
            f->x[i] -= f->r[i][j] * f->x[j];
        }
        f->x[i] /= f->r[i][i];
    }
}

static wide column_norm(const reference *f, size_t first, size_t j)
{
    wide squares = 0;
    for (size_t i = first; i <= j; i++) {
        squares += f->r[i][j] * f->r[i][j];
    }
    return sqrtl(squares);
}

/* A coefficient whose term is below 1/128 of the largest is measured against that share. With an
 * intercept, the other terms count about their means, and its own beside what those add to it. */
void check_fit(const problem *p, const real *weights, bool intercept, const real *x)
{
    static reference one;
    static reference other;
    solve(&one, p, weights, intercept, false);
    solve(&other, p, weights, intercept, true);
    /* A constant b leaves only the rounding errors of the reference about its mean. */
    wide largest =
        column_norm(&one, intercept, one.n) + 1e9L * LDBL_EPSILON * column_norm(&one, 0, one.n);
    wide of_means = fabsl(one.r[0][one.n]);
    for (size_t j = intercept; j < one.n; j++) {
        largest = MAX(largest, fabsl(one.x[j]) * column_norm(&one, intercept, j));
        of_means += fabsl(one.x[j] * one.r[0][j]);
    }
    for (size_t j = 0; j < one.n; j++) {
        const wide full = j < intercept ? MAX(largest, of_means) / one.r[0][0]
                                        : largest / column_norm(&one, intercept, j);
        const wide size = MAX(fabsl(one.x[j]), full / 128) + LEAST;
        const bool is_known = fabsl(one.x[j] - other.x[j]) < size / 100;
        const bool agrees = !is_known || fabsl(x[j] - one.x[j]) <= size / 4;
        if (!agrees) {
            fprintf(stderr, "x[%zu] is %g and not %Lg%s; the weights:", j, (double)x[j], one.x[j],
                    intercept ? ", with an intercept" : "");
            for (size_t i = 0; weights && i < p->m; i++) {
                fprintf(stderr, " %.9g", (double)weights[i]);
            }
            fputc('\n', stderr);
        }
        REQUIRE(agrees);
    }
}
