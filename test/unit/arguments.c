/* Every function against every argument that it must refuse, and every empty shape. */
#include "harness.h"

enum { MOST = 3, LEN = 40000 };

/* What a call can be given wrongly. */
enum {
    A = 1,
    B = 2,
    X = 4,
    WORK = 8,
    STATE = 16,
    UNSTARTED = 32,
    OPTIONS = 64,
    ROWS = 128,
    LAST = ROWS
};

typedef struct {
    API(matrix) a, b;
    real *x, *work;
    size_t len;
    API(factors) * f;
    API(stream) * s;
    API(ls_options) ls;
    API(tls_options) tls;
    API(fit_options) fit;
    const real *noise;
} given;

typedef struct {
    const char *name;
    unsigned takes;
    orthofit_status status;
} outcome;

static given valid_arguments(size_t m, size_t n, size_t l)
{
    static const real ones[] = {1, 1, 1, 1, 1, 1};
    given g = {.a = input(random_dense(m, n)),
               .b = input(random_dense(m, l)),
               .x = poisoned(99),
               .work = poisoned(LEN),
               .len = LEN,
               .f = zeroed(1, sizeof *g.f),
               .s = zeroed(1, sizeof *g.s),
               .noise = ones};
    CHECK(API(factor)(g.f, g.a, NULL, NULL, poisoned(LEN), LEN) == ORTHOFIT_OK);
    CHECK(API(stream_init)(g.s, n, l, poisoned(LEN), LEN) == ORTHOFIT_OK);
    CHECK(API(stream_add_rows)(g.s, g.a, g.b, NULL) == ORTHOFIT_OK);
    return g;
}

static given spoiled(given g, unsigned fault)
{
    g.a.data = fault == A ? NULL : g.a.data;
    g.b.data = fault == B ? NULL : g.b.data;
    g.b.rows -= fault == ROWS;
    g.x = fault == X ? NULL : g.x;
    g.work = fault == WORK ? NULL : g.work;
    g.f = fault == STATE ? NULL : fault == UNSTARTED ? zeroed(1, sizeof *g.f) : g.f;
    g.s = fault == STATE ? NULL : fault == UNSTARTED ? zeroed(1, sizeof *g.s) : g.s;
    g.ls.relative_threshold = g.tls.tolerance = g.fit.noise = fault == OPTIONS ? -1 : 0;
    return g;
}

/* Makes each call that takes one of the faults, and expects that status of it. */
static void call_each(const given *g, unsigned faults, orthofit_status status)
{
    const unsigned kept = STATE | UNSTARTED | WORK;
    const unsigned batch = A | B | X | WORK | OPTIONS | ROWS;
    API(factors) other;
    const outcome outcomes[] = {
        {"ls", batch, API(ls)(g->a, g->b, g->x, &g->ls, NULL, g->work, g->len)},
        {"tls", batch, API(tls)(g->a, g->b, g->x, &g->tls, NULL, g->work, g->len)},
        {"mixed_tls", batch,
         API(mixed_tls)(g->a, g->b, g->noise, g->x, &g->tls, NULL, g->work, g->len)},
        {"qr", A | WORK | OPTIONS, API(qr)(g->a, NULL, NULL, &g->ls, NULL, g->work, g->len)},
        {"factor", A | WORK | OPTIONS, API(factor)(&other, g->a, &g->ls, NULL, g->work, g->len)},
        {"solve", kept | B | X | ROWS, API(solve)(g->f, g->b, g->x, NULL, g->work, g->len)},
        {"solve_refined", kept | A | B | X | ROWS,
         API(solve_refined)(g->f, g->a, g->b, g->x, NULL, NULL, g->work, g->len)},
        {"stream_ls", kept | X | OPTIONS,
         API(stream_ls)(g->s, g->x, &g->ls, NULL, g->work, g->len)},
        {"stream_tls", kept | X | OPTIONS,
         API(stream_tls)(g->s, g->x, &g->tls, NULL, g->work, g->len)},
        {"stream_mixed_tls", kept | X | OPTIONS,
         API(stream_mixed_tls)(g->s, g->noise, g->x, &g->tls, NULL, g->work, g->len)}};
    for (const outcome *o = outcomes; o != outcomes + COUNT(outcomes); o++) {
        check(!(o->takes & faults) || o->status == status, o->name, __FILE__, __LINE__);
    }
}

/* Those for which an empty problem is no success. */
static void call_the_rest(const given *g, unsigned faults, orthofit_status status)
{
    const unsigned state = STATE | UNSTARTED;
    API(stream) spare;
    const size_t bytes = g->len > 0 ? LEN : 0;
    const outcome outcomes[] = {
        {"fit", A | B | X | WORK | OPTIONS | ROWS,
         API(fit)(g->a, g->b, g->x, &g->fit, NULL, g->work, g->len)},
        {"bounded_ls", A | B | X | WORK | ROWS,
         API(bounded_ls)(g->a, g->b, NULL, NULL, g->x, NULL, NULL, g->work, g->len)},
        {"svd", A | X | WORK, API(svd)(g->a, g->x, NULL, NULL, g->work, g->len)},
        {"null_space", state | WORK, API(null_space)(g->f, g->x, g->work, g->len)},
        {"pseudo_inverse", state | X | WORK, API(pseudo_inverse)(g->f, g->x, g->work, g->len)},
        {"covariance", state | WORK, API(covariance)(g->f, 1, g->x, NULL, g->work, g->len)},
        {"stream_fit", state | X | WORK | OPTIONS,
         API(stream_fit)(g->s, g->x, &g->fit, NULL, g->work, g->len)},
        {"stream_covariance", state | WORK | OPTIONS,
         API(stream_covariance)(g->s, 0, g->x, NULL, &g->ls, g->work, g->len)},
        {"stream_triangle", state | X | WORK, API(stream_triangle)(g->s, g->x, g->work, g->len)},
        {"stream_save", state | WORK, API(stream_save)(g->s, g->work, bytes)},
        {"stream_load", state, API(stream_load)(g->s, g->noise, 0)},
        {"stream_init", WORK, API(stream_init)(&spare, 2, 1, g->work, g->len)},
        {"stream_forget", state, API(stream_forget)(g->s, 1)},
        {"stream_merge", state, API(stream_merge)(g->s, g->s)},
        {"stream_add", state | A | B, API(stream_add)(g->s, g->a.data, g->b.data, 0)},
        {"stream_add_rows", state | A | B | ROWS, API(stream_add_rows)(g->s, g->a, g->b, NULL)}};
    for (const outcome *o = outcomes; o != outcomes + COUNT(outcomes); o++) {
        check(!(o->takes & faults) || o->status == status, o->name, __FILE__, __LINE__);
    }
}

static void each_wrong_argument_is_refused(void)
{
    for (unsigned fault = A; fault <= LAST; fault *= 2) {
        trial("fault %u", fault);
        const given g = spoiled(valid_arguments(5, 2, 1), fault);
        call_each(&g, fault, ORTHOFIT_BAD_ARGUMENT);
        call_the_rest(&g, fault, ORTHOFIT_BAD_ARGUMENT);
    }
}

static void no_workspace_is_too_short(void)
{
    trial("length 0");
    given g = valid_arguments(5, 2, 1);
    g.len = 0;
    call_each(&g, WORK, ORTHOFIT_SHORT_WORKSPACE);
    call_the_rest(&g, WORK, ORTHOFIT_SHORT_WORKSPACE);
}

/* The length that these sizes need would wrap around, and could then seem small. */
static void sizes_beyond_counting_are_too_short(void)
{
    const size_t vast = (size_t)1 << (4 * sizeof(size_t));
    trial("vast");
    given g = valid_arguments(5, 2, 1);
    g.a = (API(matrix)){g.noise, vast, vast, 0, 0};
    g.b = (API(matrix)){g.noise, vast, 1, 0, 0};
    g.f->rows = g.f->cols = vast;
    g.len = SIZE_MAX;
    const orthofit_status statuses[] = {
        API(fit)(g.a, g.b, g.x, NULL, NULL, g.work, g.len),
        API(bounded_ls)(g.a, g.b, NULL, NULL, g.x, NULL, NULL, g.work, g.len),
        API(solve)(g.f, g.b, g.x, NULL, g.work, g.len),
        API(solve_refined)(g.f, g.a, g.b, g.x, NULL, NULL, g.work, g.len),
        API(covariance)(g.f, 1, g.x, NULL, g.work, g.len),
        API(factor)(g.f, g.a, NULL, NULL, g.work, g.len),
        API(stream_init)(g.s, vast, 1, g.work, g.len)};
    for (size_t k = 0; k < COUNT(statuses); k++) {
        CHECK(statuses[k] == ORTHOFIT_SHORT_WORKSPACE);
    }
}

static void what_has_no_elements_may_be_null(void)
{
    for (size_t shape = 0; shape < 7; shape++) {
        const size_t m = shape & 1 ? MOST : 0;
        const size_t n = shape & 2 ? 2 : 0;
        const size_t l = shape & 4 ? 1 : 0;
        trial("%zu x %zu with %zu sides", m, n, l);
        given g = valid_arguments(m, n, l);
        g.a.data = m * n > 0 ? g.a.data : NULL;
        g.b.data = m * l > 0 ? g.b.data : NULL;
        g.b.rows = l > 0 ? m : 0;
        g.x = n * l > 0 ? g.x : NULL;
        call_each(&g, WORK, ORTHOFIT_OK);
        real *const of_a = m * n > 0 ? poisoned(m * n) : NULL;
        CHECK(API(svd)(g.a, of_a, NULL, NULL, g.work, LEN) == ORTHOFIT_OK);
        CHECK(API(pseudo_inverse)(g.f, of_a, g.work, LEN) == ORTHOFIT_OK);
        CHECK(API(null_space)(g.f, NULL, g.work, LEN) ==
              (g.f->rank < n ? ORTHOFIT_BAD_ARGUMENT : ORTHOFIT_OK));
        CHECK(API(stream_add)(g.s, n > 0 ? g.noise : NULL, l > 0 ? g.noise : NULL, 1) ==
              ORTHOFIT_OK);
        CHECK(API(stream_triangle)(g.s, n + l > 0 ? poisoned(9) : NULL, g.work, LEN) ==
              ORTHOFIT_OK);
    }
}

static void the_classic_routines_take_null_likewise(void)
{
    for (int shape = 0; shape < 8; shape++) {
        const int m = shape & 1;
        const int n = shape >> 1 & 1;
        const int l = shape >> 2;
        int rank = 0;
        int warning;
        trial("%d x %d with %d sides", m, n, l);
        real *const work = poisoned(99);
        real *const c = to_reals(identity(2, 2));
        const int of_b = l && (m || n) ? -10 : 0;
        CHECK(API(mb02qd)('L', 'N', m, n, l, 0, 0, NULL, 2, NULL, 2, NULL, &warning, &rank,
                          poisoned(3), work, 99) == (m && n ? -8 : of_b));
        CHECK(API(mb02md)('R', m, n, l, &rank, NULL, 2, NULL, NULL, 1, 0, NULL, work, 99,
                          &warning) == (n + l > 0 ? -6 : 0));
        CHECK(API(mb02md)('R', m, n, l, &rank, c, 2, NULL, NULL, 1, 0, NULL, work, 99, &warning) ==
              (m && n + l > 0 ? -8
               : n && l       ? -9
                              : 0));
    }
}

void argument_tests(void)
{
    RUN(each_wrong_argument_is_refused);
    RUN(no_workspace_is_too_short);
    RUN(sizes_beyond_counting_are_too_short);
    RUN(what_has_no_elements_may_be_null);
    RUN(the_classic_routines_take_null_likewise);
}
