/* From bytes to problems. Plain bytes would give NaN or noise, so most columns are built as sensors
 * and models build them, and a few bytes steer each one. */
#include "fuzz.h"

static const uint8_t *next;
static size_t left;
static uint32_t seed;

static uint32_t scramble; /* 0 or odd */

/* The fuzzer favours runs of one byte, which give ties. Half of the inputs are scrambled instead.
 */
void start_input(const uint8_t *bytes, size_t len)
{
    next = bytes;
    left = len;
    scramble = 0;
    seed = draw(256) << 8;
    seed |= draw(256);
    scramble = seed % 2 ? seed * 2654435761U : 0;
}

unsigned draw(unsigned count)
{
    scramble *= 747796405U;
    return count > 0 ? ((left > 0 ? (left--, *next++) : 0) ^ scramble >> 24) % count : 0;
}

/* In [-1, 1), from the seed, so that a large problem needs few bytes. */
static double noise(void)
{
    seed = 1664525 * seed + 1013904223;
    return seed * 0x1p-31 - 1;
}

real draw_real(void)
{
    unsigned char bytes[sizeof(real)];
    real value;
    for (size_t k = 0; k < sizeof value; k++) {
        bytes[k] = (unsigned char)draw(256);
    }
    memcpy(&value, bytes, sizeof value);
    return value;
}

/* Mostly 0, often moderate, and sometimes at the edge of the range. */
static int draw_exponent(void)
{
    const unsigned kind = draw(8);
    return kind < 4   ? 0
           : kind < 7 ? (int)draw(64) - 32
                      : ((int)draw(256) - 140) * MAX_EXPONENT / 128;
}

real draw_size(void)
{
    const int exponent = draw_exponent();
    return (real)ldexp(1 + draw(4) / 4.0, MAX(exponent, 2 - MAX_EXPONENT));
}

static double element(const problem *p, size_t i, size_t j, unsigned kind, unsigned setting)
{
    const double earlier = j > 0 ? AT(p, i, setting % j) : 1;
    switch (kind) {
    case 0:
        return noise();
    case 1:
        return (double)draw(7) - 3;
    case 2:
        return draw_real();
    case 3:
        return setting;
    case 4:
        return ldexp(1, (int)setting % 32) + floor(16 * noise());
    case 5:
        return earlier * (1 + setting);
    case 6:
        return earlier + ldexp(noise(), -(int)setting % 64);
    case 7:
        return earlier * (j > 0 ? AT(p, i, j - 1) : (double)i);
    case 8:
        return i == setting % p->m;
    case 9:
        return ldexp(1 + noise(), draw_exponent());
    case 10: /* a twin, or its mirror */
        return setting % 2 ? earlier : -earlier;
    case 11: /* mostly zeros */
        return draw(4) == 0 ? (double)draw(3) - 1 : 0;
    case 12: /* a square wave, so that columns are exactly orthogonal */
        return i >> setting % 3 & 1 ? 1 : -1;
    case 13: /* a twin but for one row */
        return earlier + (i == setting % p->m);
    default:
        return earlier - (j > 0 ? AT(p, i, j - 1) : 0);
    }
}

static void fill(problem *p)
{
    for (size_t j = 0; j < p->n + p->l; j++) {
        const unsigned kind = draw(15);
        const unsigned setting = draw(256);
        const int exponent = draw_exponent();
        for (size_t i = 0; i < p->m; i++) {
            AT(p, i, j) = (real)ldexp(element(p, i, j, kind, setting), exponent);
        }
    }
    for (size_t i = 1, repeats = draw(4) == 1; repeats && i < p->m; i++) {
        memmove(&AT(p, i, 0), &AT(p, i - draw(2), 0), (p->n + p->l) * sizeof(real));
    }
    for (unsigned count = p->m > 0 ? draw(4) : 0; count > 0; count--) { /* heavy or light rows */
        const size_t i = draw(256) % p->m;
        const int exponent = draw_exponent();
        for (size_t j = 0; j < p->n + p->l; j++) {
            AT(p, i, j) = (real)ldexp(AT(p, i, j), exponent);
        }
    }
}

static API(matrix) lay_out(const problem *p, size_t first, size_t cols, bool by_rows)
{
    real *const data = scratch(p->m * cols);
    for (size_t k = 0; k < p->m * cols; k++) {
        data[k] = by_rows ? AT(p, k / cols, first + k % cols) : AT(p, k % p->m, first + k / p->m);
    }
    return by_rows ? API(row_major)(data, p->m, cols) : API(col_major)(data, p->m, cols);
}

/* The long and the large shapes have paths of their own, and are rare because they are slow. */
problem draw_problem(void)
{
    const unsigned size = draw(256);
    const bool is_large = size == 255 && draw(16) == 15;
    problem p = {.is_finite = true};
    p.m = size == 254 && draw(4) == 3 ? (size_t)5 * draw(256)
          : is_large                  ? 32 + draw(100)
                                      : draw(size % 4 ? 10 : 40);
    p.n = is_large ? 32 + draw(4) : draw(size % 8 == 1 ? 11 : 5);
    p.l = (1 + (size % 3 ? 0 : draw(4))) % 4;
    p.c = scratch(p.m * (p.n + p.l));
    fill(&p);
    for (size_t k = 0; k < p.m * (p.n + p.l); k++) {
        p.is_finite = p.is_finite && isfinite(p.c[k]);
    }
    p.a = lay_out(&p, 0, p.n, draw(2));
    p.b = lay_out(&p, p.n, p.l, draw(2));
    return p;
}

real *draw_weights(size_t m)
{
    real *const weights = draw(2) ? scratch(m) : NULL;
    for (size_t i = 0; weights && i < m; i++) {
        weights[i] = draw(16) == 15 ? 0 : draw_size();
    }
    return weights;
}

real *draw_sizes(size_t count)
{
    real *const values = scratch(count);
    for (size_t k = 0; k < count; k++) {
        values[k] = ((real)draw(3) - 1) * draw_size();
    }
    return values;
}

bounds draw_bounds(size_t n)
{
    const bounds b = {scratch(n), scratch(n)};
    for (size_t j = 0; j < n; j++) {
        const real one = draw(4) == 1 ? (real)-INFINITY : ((real)draw(3) - 1) * draw_size();
        const real other = draw(4) == 1 ? (real)INFINITY : (1 - (real)draw(3)) * draw_size();
        b.lower[j] = MIN(one, other);
        b.upper[j] = MAX(one, other);
    }
    return b;
}

API(ls_options) draw_ls_options(const problem *p)
{
    API(ls_options) o = {0};
    if (draw(2)) {
        bool *const pinned = take_bytes(p->n * sizeof *pinned);
        const unsigned pins = draw(256);
        for (size_t j = 0; j < p->n; j++) {
            pinned[j] = pins >> j % 8 & 1;
        }
        o.pinned = pins % 3 == 1 ? pinned : NULL;
        o.relative_threshold = draw(2) ? draw_size() : 0;
        o.absolute_threshold = draw(2) ? draw_size() : 0;
        o.free_elements = draw(4) == 1 ? draw_sizes(p->n * p->l) : NULL;
        o.pivots = draw(2) ? take_bytes(p->n * sizeof *o.pivots) : NULL;
        o.residual_norms = draw(2) ? scratch(p->l) : NULL;
    }
    return o;
}

API(tls_options) draw_tls_options(const problem *p)
{
    API(tls_options) o = {0};
    o.rank_given = draw(4) == 1;
    o.rank = draw((unsigned)p->n + 1);
    o.tolerance = draw(4) == 1 ? draw_size() : 0;
    o.noise_level = draw(4) == 1 ? draw_size() : 0;
    o.singular_values = draw(2) ? scratch(p->n + p->l) : NULL;
    return o;
}

API(fit_options) draw_fit_options(size_t n, size_t l)
{
    API(fit_options) o = {0};
    if (draw(4) == 1) {
        o.prior_weights = draw_weights(n);
        o.prior = draw(2) ? draw_sizes(n * l) : NULL;
    }
    o.noise = draw(4) == 1 ? draw_size() : 0;
    o.standard_errors = draw(4) == 1 ? output(n * l) : NULL;
    o.covariance = draw(4) == 1 ? output(n * n * l) : NULL;
    return o;
}

real *draw_column_noise(const problem *p)
{
    real *const noise_of = scratch(p->n + p->l);
    for (size_t j = 0; j < p->n + p->l; j++) {
        noise_of[j] = j < p->n && draw(3) == 1 ? 0 : draw_size();
    }
    return noise_of;
}
