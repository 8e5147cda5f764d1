/* A stream's life, and then every way to solve it. */
#include "fuzz.h"

#define STREAM_WORK(p) WORK(ORTHOFIT_STREAM_WORK((p)->n, (p)->l))

static API(stream) new_stream(const problem *p)
{
    const size_t len = ORTHOFIT_STREAM_MEMORY(p->n, p->l);
    API(stream) s;
    REQUIRE(API(stream_init)(&s, p->n, p->l, scratch(len), len) == ORTHOFIT_OK);
    return s;
}

static size_t saved_size(const problem *p)
{
    return PRECISION == 32 ? ORTHOFIT_STREAM_BYTES_F32(p->n, p->l)
                           : ORTHOFIT_STREAM_BYTES_F64(p->n, p->l);
}

/* Whatever a stream comes to hold must load again, and one wrong bit must not. */
static void power_cycle(const problem *p, API(stream) * s)
{
    unsigned char *const bytes = take_bytes(saved_size(p));
    REQUIRE(CALL(p, API(stream_save)(s, bytes, saved_size(p))));
    *s = new_stream(p);
    REQUIRE(CALL(p, API(stream_load)(s, bytes, saved_size(p))));
    bytes[draw(256) * saved_size(p) / 256] ^= (unsigned char)(1 + draw(255));
    REQUIRE(API(stream_load)(s, bytes, saved_size(p)) == ORTHOFIT_BAD_BYTES);
}

static API(matrix) rows_of(API(matrix) a, size_t first, size_t count)
{
    a.data += a.cols > 0 ? first * a.row_step : 0;
    a.rows = count;
    return a;
}

static void fade_rows(const problem *p, size_t count, real factor)
{
    for (size_t i = 0; i < count; i++) {
        p->fading[i] *= factor;
    }
}

/* A stream may drop what has faded to a rounding error of the size that its columns had. So it has
 * the answer of all its rows only if the later ones keep each column near that size. Light rows
 * could not, so with weights nothing may have faded by more than a little. */
static bool drops_only_rounding(const problem *p, const real *weights)
{
    if (weights) {
        return p->m == 0 || p->fading[0] >= 0x1p-8;
    }
    for (size_t j = 0; j < p->n + p->l; j++) {
        wide former = 0;
        wide present = 0;
        for (size_t i = 0; i < p->m; i++) {
            former += (wide)AT(p, i, j) * AT(p, i, j);
            present += (wide)AT(p, i, j) * AT(p, i, j) * p->fading[i];
        }
        if (64 * present < former) {
            return false;
        }
    }
    return true;
}

/* It then holds the rows with these weights times p->fading, if they are finite. */
static void live(const problem *p, API(stream) * s, const real *weights)
{
    for (size_t i = 0, count; i < p->m; i += count) {
        const unsigned event = draw(8);
        const real *const own = weights ? weights + i : NULL;
        count = event < 3 ? 1 + (p->m - i - 1) / (1 + draw(4)) : 1;
        if (event == 1) {
            API(stream) other = new_stream(p);
            CALL(p, API(stream_add_rows)(&other, rows_of(p->a, i, count), rows_of(p->b, i, count),
                                         own));
            CALL(p, API(stream_merge)(s, &other));
        } else if (event < 3) {
            CALL(p, API(stream_add_rows)(s, rows_of(p->a, i, count), rows_of(p->b, i, count), own));
        } else {
            CALL(p, API(stream_add)(s, &AT(p, i, 0), &AT(p, i, p->n), own ? *own : 1));
        }
        if (event == 2 || event == 7) {
            const real factor = draw(16) == 15 ? 0 : draw_size() / 2;
            if (CALL(p, API(stream_forget)(s, factor))) {
                fade_rows(p, i + count, factor);
            }
        } else if (event == 6) {
            power_cycle(p, s);
        }
    }
}

static problem with_fading(const problem *given)
{
    problem p = *given;
    p.fading = take_bytes(p.m * sizeof *p.fading);
    for (size_t i = 0; i < p.m; i++) {
        p.fading[i] = 1;
    }
    return p;
}

/* The rows are shifted to match, if that is exact. Column 0 need not hold ones for that. */
static bool shift(problem *p, API(stream) * s)
{
    if (p->n == 0 || p->n + p->l < 2 || p->m == 0 || !p->is_finite || draw(3) != 1) {
        return false;
    }
    const size_t j = 1 + draw((unsigned)(p->n + p->l - 1));
    const real near = AT(p, 0, 0) != 0 ? AT(p, 0, j) / AT(p, 0, 0) : 1;
    const real offset = draw(2) && isfinite(near) ? near : draw_size();
    REQUIRE(CALL(p, API(stream_shift)(s, j, offset)));
    for (size_t i = 0; i < p->m; i++) {
        const wide product = (wide)offset * AT(p, i, 0);
        const wide moved = AT(p, i, j) - product;
        const bool is_exact = fmal(offset, AT(p, i, 0), -product) == 0 && (real)moved == moved &&
                              AT(p, i, j) - moved == product && moved + product == AT(p, i, j);
        p->is_exact = p->is_exact && is_exact;
        AT(p, i, j) = is_exact ? (real)moved : AT(p, i, j);
    }
    return true;
}

void fuzz_stream(const problem *given)
{
    problem faded = with_fading(given);
    problem *const p = &faded;
    const size_t count = p->n * p->l;
    const real *const weights = draw_weights(p->m);
    API(stream) s = new_stream(p);
    live(p, &s, weights);
    p->is_exact = p->is_finite && drops_only_rounding(p, weights);
    const bool is_shifted = shift(p, &s);
    const bool holds_all = p->is_exact;
    const API(ls_options) o = draw_ls_options(p);
    API(ls_report) report;
    real *x = output(count);
    if (CALL(p, API(stream_ls)(&s, x, &o, o.pivots ? &report : NULL, STREAM_WORK(p))) &&
        holds_all && !is_shifted && !weights && (p->m == 0 || p->fading[0] == 1) && !o.pinned &&
        o.relative_threshold + o.absolute_threshold == 0) {
        check_minimum(p, x, 0, NULL, NULL);
    }
    API(fit_options) fit = draw_fit_options(p->n, p->l);
    API(fit_report) fit_report;
    x = output(count);
    if (CALL(p, API(stream_fit)(&s, x, &fit, &fit_report, STREAM_WORK(p))) && holds_all &&
        p->l > 0) {
        fit.weights = weights;
        check_fit(p, &fit, x);
    }
    const API(tls_options) total = draw_tls_options(p);
    const real *const noise = draw_column_noise(p);
    CALL(p, API(stream_tls)(&s, output(count), &total, NULL, STREAM_WORK(p)));
    CALL(p, API(stream_mixed_tls)(&s, noise, output(count), &total, NULL, STREAM_WORK(p)));
    CALL(p, API(stream_covariance)(&s, 0, output(p->n * p->n), output(p->n), &o, STREAM_WORK(p)));
    CALL(p, API(stream_triangle)(&s, output((p->n + p->l) * (p->n + p->l)), STREAM_WORK(p)));
}

/* The rows that it refuses get a weight of 0. */
void fuzz_small_stream(const problem *given)
{
    problem p = with_fading(given);
    const real *const weights = draw_weights(p.m);
    real *const taken = scratch(p.m);
    const API(fit_options) o = {.intercept = draw(4) > 0, .weights = taken};
    const size_t n = p.n + o.intercept;
    API(small_stream) s;
    if (p.l == 0 || n == 0) {
        return;
    }
    REQUIRE(CALL(
        &p, API(small_stream_init)(&s, n, o.intercept, WORK(ORTHOFIT_SMALL_STREAM_MEMORY(n)))));
    for (size_t i = 0; i < p.m; i++) {
        const real weight = weights ? weights[i] : 1;
        const bool is_taken =
            CALL(&p, API(small_stream_add)(&s, &AT(&p, i, 0), AT(&p, i, p.n), weight));
        const real factor = draw(4) != 1 ? 1 : draw(16) == 15 ? 0 : draw_size() / 2;
        taken[i] = is_taken ? weight : 0;
        if (CALL(&p, API(small_stream_forget)(&s, factor))) {
            fade_rows(&p, i + 1, factor);
        }
    }
    real *const x = output(n);
    if (CALL(&p, API(small_stream_fit)(&s, x))) {
        check_fit(&p, &o, x);
    }
    CALL(&p, API(small_stream_predict)(&s, draw_sizes(p.n), output(1), output(1)));
    CALL(&p, API(small_stream_errors)(&s, output(n), output(1)));
}
