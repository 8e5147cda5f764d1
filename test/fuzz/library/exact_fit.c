/* A fit's answer from its normal equations, in GMP's numbers. They have so many digits that
 * squaring the condition costs nothing, whatever the weights. */
#include "fuzz.h"

#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>

enum { BITS = 8 * MAX_EXPONENT };

/* The upper triangle of [A b]' W [A b], and room to work in. */
typedef struct {
    size_t n;
    mpf_t g[MOST_COLUMNS][MOST_COLUMNS], row[MOST_COLUMNS], factor, product;
} normal_equations;

static wide to_wide(const mpf_t value)
{
    long exponent;
    const double fraction = mpf_get_d_2exp(&exponent, value);
    return ldexpl(fraction, (int)exponent);
}

static void from_wide(mpf_t to, wide value)
{
    int exponent;
    mpf_set_d(to, (double)frexpl(value, &exponent));
    (exponent > 0 ? mpf_mul_2exp : mpf_div_2exp)(to, to, (mp_bitcnt_t)abs(exponent));
}

static normal_equations *no_equations(size_t n)
{
    static normal_equations e;
    static bool has_started;
    if (!has_started) {
        has_started = true;
        mpf_set_default_prec(BITS);
        mpf_inits(e.factor, e.product, NULL);
        for (size_t i = 0; i < MOST_COLUMNS; i++) {
            mpf_init(e.row[i]);
            for (size_t j = 0; j < MOST_COLUMNS; j++) {
                mpf_init(e.g[i][j]);
            }
        }
    }
    e.n = n;
    for (size_t k = 0; k < (n + 1) * (n + 1); k++) {
        mpf_set_ui(e.g[k / (n + 1)][k % (n + 1)], 0);
    }
    return &e;
}

/* Row i of g gains e->factor times `other`. */
static void add_multiple(normal_equations *e, size_t i, mpf_t *other)
{
    for (size_t j = i; j <= e->n; j++) {
        mpf_mul(e->product, e->factor, other[j]);
        mpf_add(e->g[i][j], e->g[i][j], e->product);
    }
}

static void add_row(normal_equations *e, wide weight)
{
    for (size_t i = 0; i <= e->n; i++) {
        from_wide(e->factor, weight);
        mpf_mul(e->factor, e->factor, e->row[i]);
        add_multiple(e, i, e->row);
    }
}

static void add_data(normal_equations *e, const problem *p, const API(fit_options) * o)
{
    for (size_t i = 0; i < p->m; i++) {
        if (o->weights && o->weights[i] == 0) {
            continue;
        }
        for (size_t j = 0; j <= e->n; j++) {
            mpf_set_d(e->row[j], j < o->intercept ? 1 : AT(p, i, j - o->intercept));
        }
        add_row(e, (o->weights ? o->weights[i] : 1) * (p->fading ? p->fading[i] : 1));
    }
}

static void add_prior(normal_equations *e, const API(fit_options) * o)
{
    for (size_t i = 0; i < e->n && o->prior_weights; i++) {
        for (size_t j = 0; j < e->n; j++) {
            mpf_set_ui(e->row[j], i == j);
        }
        mpf_set_d(e->row[e->n], o->prior ? o->prior[i] : 0);
        add_row(e, o->prior_weights[i]);
    }
}

static void eliminate(normal_equations *e, size_t k)
{
    for (size_t i = k + 1; i <= e->n; i++) {
        mpf_div(e->factor, e->g[k][i], e->g[k][k]);
        mpf_neg(e->factor, e->factor);
        add_multiple(e, i, e->g[k]);
    }
}

static void substitute(normal_equations *e, wide *x)
{
    for (size_t i = e->n; i-- > 0;) {
        mpf_set(e->row[i], e->g[i][e->n]);
        for (size_t j = i + 1; j < e->n; j++) {
            mpf_mul(e->product, e->g[i][j], e->row[j]);
            mpf_sub(e->row[i], e->row[i], e->product);
        }
        mpf_div(e->row[i], e->row[i], e->g[i][i]);
        x[i] = to_wide(e->row[i]);
    }
}

typedef struct {
    wide x[MOST_COLUMNS];
    wide norms[MOST_COLUMNS]; /* of the columns; about their means, if the first is an intercept */
    wide means[MOST_COLUMNS];
} exact_fit;

/* For the first column of B. False if the columns are dependent. */
static bool solve(exact_fit *f, const problem *p, const API(fit_options) * o)
{
    normal_equations *const e = no_equations(p->n + o->intercept);
    wide negligible[MOST_COLUMNS] = {0};
    add_data(e, p, o);
    add_prior(e, o);
    for (size_t j = 0; j <= e->n; j++) {
        negligible[j] = ldexpl(to_wide(e->g[j][j]), -BITS / 2);
    }
    for (size_t k = 0; k <= e->n; k++) {
        for (size_t j = k; j <= e->n && k <= o->intercept; j++) {
            f->norms[j] = sqrtl(fabsl(to_wide(e->g[j][j])));
        }
        if (k < e->n && to_wide(e->g[k][k]) <= negligible[k]) {
            return false;
        }
        eliminate(e, k);
    }
    for (size_t j = 0; j <= e->n && o->intercept; j++) {
        f->means[j] = to_wide(e->g[0][j]) / to_wide(e->g[0][0]);
    }
    substitute(e, f->x);
    return true;
}

static void require_of_fit(bool holds, const char *text, const problem *p,
                           const API(fit_options) * o)
{
    if (!holds) {
        fprintf(stderr, "%s an intercept\n", o->intercept ? "with" : "without");
        print_numbers("weights", o->weights, p->m);
        for (size_t i = 0; p->fading && i < p->m; i++) {
            fprintf(stderr, "row %zu has faded by %Lg\n", i, p->fading[i]);
        }
        print_numbers("prior", o->prior, p->n + o->intercept);
        print_numbers("prior weights", o->prior_weights, p->n + o->intercept);
    }
    require(holds, text, __FILE__, __LINE__);
}

/* A coefficient whose term is below 1/128 of the largest is measured against that share. With an
 * intercept, the other terms count about their means, and its own beside what those add to it, or
 * what the last bits of b do to it over the distance to zero. */
void check_fit(const problem *p, const API(fit_options) * o, const real *x)
{
    const size_t n = p->n + o->intercept;
    exact_fit f = {{0}, {0}, {0}};
    require_of_fit(solve(&f, p, o), "the data fix every coefficient", p, o);
    wide largest = f.norms[n];
    wide of_means = fabsl(f.means[n]);
    wide distance = 0;
    for (size_t j = o->intercept; j < n; j++) {
        distance += fabsl(f.means[j]) * f.norms[0] / f.norms[j];
        largest = MAX(largest, fabsl(f.x[j]) * f.norms[j]);
        of_means += fabsl(f.x[j] * f.means[j]);
    }
    for (size_t j = 0; j < n; j++) {
        const wide full = MAX(largest / f.norms[j], j < o->intercept ? of_means : 0);
        const wide of_distance =
            j < o->intercept ? MIN(512 * EPS * distance, 1) * largest / f.norms[0] : 0;
        const wide size = MAX(MAX(fabsl(f.x[j]), full / 128), of_distance);
        const bool agrees = fabsl(x[j] - f.x[j]) <= (size + LEAST) / 4;
        if (!agrees) {
            fprintf(stderr, "x[%zu] is %g and not %Lg\n", j, (double)x[j], f.x[j]);
        }
        require_of_fit(agrees, "the fit agrees", p, o);
    }
}
