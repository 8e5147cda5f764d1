/* The problems of More, Garbow and Hillstrom (1981), from their standard starts. Each must reach a
 * sum of squares that the paper gives. Its four problems with long tables of data are left out:
 * three of them are among NIST's. */
#include "models.h"

typedef long double wide;
enum { MOST = 12 };

#define PI 3.14159265358979323846L

/* Each is residual i, from 1 as in the paper. So is x, which has a zero at either end. */
typedef wide model(int i, const wide *x, int n);
#define MODEL(name, value)                                                                         \
    static wide name(int i, const wide *x, int n)                                                  \
    {                                                                                              \
        (void)n;                                                                                   \
        return value;                                                                              \
    }
#define NTH(k, ...) ((const wide[]){0, __VA_ARGS__})[k]

static wide square(wide x)
{
    return x * x;
}

/* The sum of weight(j) x[j]^power, where the weight is first + j step. */
static wide total(const wide *x, int n, wide first, wide step, int power)
{
    wide sum = 0;
    for (int j = 1; j <= n; j++) {
        sum += (first + j * step) * powl(x[j], power);
    }
    return sum;
}

MODEL(rosenbrock, i % 2 ? 10 * (x[i + 1] - square(x[i])) : 1 - x[i - 1])
MODEL(freudenstein_roth, NTH(i, x[1] - 13 + ((5 - x[2]) * x[2] - 2) * x[2],
                             x[1] - 29 + ((x[2] + 1) * x[2] - 14) * x[2]))
MODEL(powell_badly_scaled, NTH(i, 1e4L * x[1] * x[2] - 1, expl(-x[1]) + expl(-x[2]) - 1.0001L))
MODEL(brown_badly_scaled, NTH(i, x[1] - 1e6L, x[2] - 2e-6L, x[2] * x[1] - 2))
MODEL(beale, NTH(i, 1.5L, 2.25L, 2.625L) - x[1] * (1 - powl(x[2], i)))
MODEL(jennrich_sampson, 2 + 2 * i - expl(i * x[1]) - expl(i * x[2]))
MODEL(helical_valley, NTH(i, 10 * (x[3] - 5 * (atanl(x[2] / x[1]) / PI + (x[1] < 0))),
                          10 * (hypotl(x[1], x[2]) - 1), x[3]))
MODEL(bard, NTH(i, 14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439) / 100 - x[1] -
                i / ((16 - i) * x[2] + MIN(i, 16 - i) * x[3]))
MODEL(bell, x[1] * expl(-x[2] * square((8 - i) / 2.0L - x[3]) / 2) -
                NTH(MIN(i, 16 - i), 9, 44, 175, 540, 1295, 2420, 3521, 3989) / 10000)
MODEL(gulf, expl(-powl(fabsl(25 + powl(-50 * logl(i / 100.0L), 2 / 3.0L) - x[2]), x[3]) / x[1]) -
                i / 100.0L)
MODEL(box, expl(-i *x[1] / 10) - expl(-i * x[2] / 10) - x[3] * (expl(-i / 10.0L) - expl(-i)))
MODEL(wood, NTH(i, 10 * (x[2] - square(x[1])), 1 - x[1], sqrtl(90) * (x[4] - square(x[3])),
                1 - x[3], sqrtl(10) * (x[2] + x[4] - 2), (x[2] - x[4]) / sqrtl(10)))
MODEL(brown_dennis, square(x[1] + i * x[2] / 5 - expl(i / 5.0L)) +
                        square(x[3] + x[4] * sinl(i / 5.0L) - cosl(i / 5.0L)))
MODEL(biggs, x[3] * expl(-i * x[1] / 10) - x[4] * expl(-i * x[2] / 10) +
                 x[6] * expl(-i * x[5] / 10) - expl(-i / 10.0L) + 5 * expl(-i) -
                 3 * expl(-0.4L * i))
MODEL(penalty_1, i <= n ? sqrtl(1e-5L) * (x[i] - 1) : total(x, n, 1, 0, 2) - 0.25L)
MODEL(variably_dimensioned,
      i <= n ? x[i] - 1 : powl(total(x, n, 0, 1, 1) - n * (n + 1) / 2.0L, i - n))
MODEL(boundary_value,
      2 * x[i] - x[i - 1] - x[i + 1] + powl(x[i] + i / (n + 1.0L) + 1, 3) / square(n + 1) / 2)
MODEL(broyden_tridiagonal, (3 - 2 * x[i]) * x[i] - x[i - 1] - 2 * x[i + 1] + 1)
MODEL(linear_full_rank, (i <= n ? x[i] : 0) - total(x, n, 1, 0, 1) / n - 1) /* for m = 2 n */
MODEL(linear_rank_1, total(x, n, 0, i, 1) - 1)
MODEL(linear_with_zeros, (i < 2 * n ? total(x + 1, n - 2, i - 1, i - 1, 1) : 0) - 1)

static wide powell_singular(int i, const wide *all, int n)
{
    const wide *const x = all + (i - 1 - (i - 1) % 4);
    (void)n;
    return NTH((i - 1) % 4 + 1, x[1] + 10 * x[2], sqrtl(5) * (x[3] - x[4]), square(x[2] - 2 * x[3]),
               sqrtl(10) * square(x[1] - x[4]));
}

static wide watson(int i, const wide *x, int n)
{
    wide slope = 0;
    wide value = 0;
    for (int j = n; j > 0; j--) {
        slope = slope * i / 29 + value;
        value = value * i / 29 + x[j];
    }
    return i < 30 ? slope - square(value) - 1 : NTH(i - 29, x[1], x[2] - square(x[1]) - 1);
}

static wide penalty_2(int i, const wide *x, int n)
{
    if (i == 1 || i == 2 * n) {
        return i == 1 ? x[1] - 0.2L : total(x, n, n + 1, -1, 2) - 1;
    }
    const wide other =
        i <= n ? expl(x[i - 1] / 10) - expl(i / 10.0L) - expl((i - 1) / 10.0L) : -expl(-0.1L);
    return sqrtl(1e-5L) * (expl(x[i <= n ? i : i - n + 1] / 10) + other);
}

static wide trigonometric(int i, const wide *x, int n)
{
    wide sum = n + i * (1 - cosl(x[i])) - sinl(x[i]);
    for (int j = 1; j <= n; j++) {
        sum -= cosl(x[j]);
    }
    return sum;
}

static wide brown_almost_linear(int i, const wide *x, int n)
{
    wide all = 1;
    for (int j = 1; j <= n; j++) {
        all *= x[j];
    }
    return i < n ? x[i] + total(x, n, 1, 0, 1) - (n + 1) : all - 1;
}

static wide integral_equation(int i, const wide *x, int n)
{
    const wide h = 1 / (n + 1.0L);
    wide sum = 0;
    for (int j = 1; j <= n; j++) {
        sum += MIN(i, j) * h * (1 - MAX(i, j) * h) * powl(x[j] + j * h + 1, 3);
    }
    return x[i] + h * sum / 2;
}

static wide broyden_banded(int i, const wide *x, int n)
{
    wide sum = x[i] * (2 + 5 * square(x[i])) + 1;
    for (int j = MAX(1, i - 5); j <= MIN(n, i + 1); j++) {
        sum -= j == i ? 0 : x[j] * (1 + x[j]);
    }
    return sum;
}

static wide chebyquad(int i, const wide *x, int n)
{
    wide sum = 0;
    for (int j = 1; j <= n; j++) {
        wide t[MOST + 1] = {1, 2 * x[j] - 1};
        for (int k = 2; k <= i; k++) {
            t[k] = 2 * t[1] * t[k - 1] - t[k - 2];
        }
        sum += t[i];
    }
    return sum / n + (i % 2 ? 0 : 1 / (square(i) - 1));
}

typedef struct {
    model *f;
    const char *name;
    int m, n;
    double start[MOST];
    double least, other; /* the sums of squares at its minima */
    bool is_singular;    /* at a minimum, in float if not in double: it may then be refused */
} problem;

#define NAMED(name) name, #name
#define FIVE(x) x, x, x, x, x
#define ON_A_GRID                                                                                  \
    {                                                                                              \
        -5 / 36.0, -8 / 36.0, -9 / 36.0, -8 / 36.0, -5 / 36.0                                      \
    }

static const problem problems[] = {
    {NAMED(rosenbrock), 2, 2, {-1.2, 1}, 0, 0, false},
    {NAMED(freudenstein_roth), 2, 2, {0.5, -2}, 0, 48.9842, true},
    {NAMED(powell_badly_scaled), 2, 2, {0, 1}, 0, 0, PRECISION == 32},
    {NAMED(brown_badly_scaled), 3, 2, {1, 1}, 0, 0, PRECISION == 32},
    {NAMED(beale), 3, 2, {1, 1}, 0, 0, false},
    {NAMED(jennrich_sampson), 10, 2, {0.3, 0.4}, 124.362, 124.362, true},
    {NAMED(helical_valley), 3, 3, {-1, 0, 0}, 0, 0, false},
    {NAMED(bard), 15, 3, {1, 1, 1}, 8.21487e-3, 8.21487e-3, false},
    {NAMED(bell), 15, 3, {0.4, 1, 0}, 1.12793e-8, 1.12793e-8, false},
    {NAMED(gulf), 99, 3, {5, 2.5, 0.15}, 0, 0, PRECISION == 32},
    {NAMED(box), 10, 3, {0, 10, 20}, 0, 0, false},
    {NAMED(powell_singular), 4, 4, {3, -1, 0, 1}, 0, 0, true},
    {NAMED(wood), 6, 4, {-3, -1, -3, -1}, 0, PRECISION == 32 ? 7.87697 : 0, false}, /* a saddle */
    {NAMED(brown_dennis), 20, 4, {25, 5, -5, -1}, 85822.2, 85822.2, false},
    {NAMED(biggs), 13, 6, {1, 2, 1, 1, 1, 1}, 0, 5.65565e-3, true},
    {NAMED(watson), 31, 6, {0}, 2.28767e-3, 2.28767e-3, false},
    {NAMED(rosenbrock), 6, 6, {-1.2, 1, -1.2, 1, -1.2, 1}, 0, 0, false},
    {NAMED(powell_singular), 8, 8, {3, -1, 0, 1, 3, -1, 0, 1}, 0, 0, true},
    {NAMED(penalty_1), 5, 4, {1, 2, 3, 4}, 2.24997e-5, 2.24997e-5, false},
    {NAMED(penalty_2), 8, 4, {FIVE(0.5)}, 9.37629e-6, 9.37629e-6, PRECISION == 32},
    {NAMED(variably_dimensioned), 7, 5, {0.8, 0.6, 0.4, 0.2, 0}, 0, 0, false},
    {NAMED(trigonometric), 5, 5, {FIVE(0.2)}, 0, 0, false},
    {NAMED(brown_almost_linear), 5, 5, {FIVE(0.5)}, 0, 1, false},
    {NAMED(boundary_value), 5, 5, ON_A_GRID, 0, 0, false},
    {NAMED(integral_equation), 5, 5, ON_A_GRID, 0, 0, false},
    {NAMED(broyden_tridiagonal), 5, 5, {FIVE(-1)}, 0, 0, false},
    {NAMED(broyden_banded), 10, 10, {FIVE(-1), FIVE(-1)}, 0, 0, false},
    {NAMED(linear_full_rank), 10, 5, {FIVE(1)}, 5, 5, false},
    {NAMED(linear_rank_1), 10, 5, {FIVE(1)}, -1, -1, true}, /* these two must be refused */
    {NAMED(linear_with_zeros), 10, 5, {FIVE(1)}, -1, -1, true},
    {NAMED(chebyquad), 5, 5, {1 / 6.0, 2 / 6.0, 3 / 6.0, 4 / 6.0, 5 / 6.0}, 0, 0, false},
};

/* The derivatives come from differences in long double, which may be long for a linear model. */
static real residual(void *context, size_t i, const real *x, real *gradient)
{
    const problem *const p = context;
    wide at[MOST + 2] = {0};
    for (int j = 0; j < p->n; j++) {
        at[j + 1] = x[j];
    }
    for (int j = 0; j < p->n && gradient; j++) {
        const wide h = (p->least < 0 ? 1 : cbrtl(LDBL_EPSILON)) * (fabsl(x[j]) + 1e-2L);
        at[j + 1] = x[j] + h;
        const wide above = p->f((int)i + 1, at, p->n);
        at[j + 1] = x[j] - h;
        gradient[j] = (real)((above - p->f((int)i + 1, at, p->n)) / (2 * h));
        at[j + 1] = x[j];
    }
    return (real)p->f((int)i + 1, at, p->n);
}

static void each_reaches_a_known_minimum(void)
{
    for (size_t k = 0; k < 2 * COUNT(problems); k++) {
        problem p = problems[k / 2];
        trial("%s%s", p.name, k % 2 ? ", by differences" : "");
        const result r = run_model(residual, &p, (size_t)p.m, from_rows(1, (size_t)p.n, p.start),
                                   &(options){.differences = k % 2});
        if (!(p.is_singular && r.status == ORTHOFIT_RANK_DEFICIENT) &&
            CHECK(r.status == ORTHOFIT_OK)) {
            double sum = 0;
            for (size_t i = 0; i < (size_t)p.m; i++) {
                sum += pow(residual(&p, i, r.x, NULL), 2);
            }
            const double known = fabs(sum - p.least) < fabs(sum - p.other) ? p.least : p.other;
            CHECK_NEAR(sum, known, known > 0 ? 1e-3 * known : pow(EPS * MAX(1000, r.x[0]), 2));
        }
    }
}

void mgh_tests(void)
{
    RUN(each_reaches_a_known_minimum);
}
