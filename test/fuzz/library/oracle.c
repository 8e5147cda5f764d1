/* What a right answer must satisfy, worked out in higher precision. */
#include "fuzz.h"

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
