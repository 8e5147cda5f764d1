#include "sensors.h"

static void fill_channel(dense c, size_t j)
{
    static const double units[] = {1, 1000, 0.125, 3, 1.8, 1.0 / 4096};
    const size_t kind = random_below(j > 0 ? 9 : 7);
    const size_t other = random_below(MAX(j, 1));
    const double level = (double)(1 + random_below(4095));
    const double unit = units[random_below(COUNT(units))];
    for (size_t i = 0; i < c.rows; i++) {
        const double counts = (double)random_below(4096);
        const double kinds[] = {counts,
                                100 * level + (double)random_below(64),
                                level * 1000 + 20 * (double)i,
                                level,
                                0,
                                random_below(8) == 0 ? counts : 0,
                                counts * unit - level,
                                unit * AT(c, i, other),
                                unit * AT(c, i, other) + 32};
        AT(c, i, j) = (real)kinds[kind];
    }
}

dense sensor_log(size_t m, size_t n)
{
    const dense c = zeros(m, n + 1);
    const double noise = random_below(3) == 0 ? 0 : pow(10, (double)random_below(5) - 1);
    const size_t repeats = random_below(4) == 0 ? 1 + random_below(5) : m;
    const double heavy = random_below(6) == 0 ? 1024 : 1;
    for (size_t j = 0; j < n; j++) {
        const double coefficient = random_below(5) == 0 ? 0 : uniform();
        fill_channel(c, j);
        for (size_t i = 0; i < m; i++) {
            AT(c, i, j) = AT(c, i % repeats, j);
            AT(c, i, n) += coefficient * AT(c, i, j);
        }
    }
    for (size_t i = 0; i < m; i++) {
        AT(c, i, n) = round(AT(c, i, n) + noise * uniform());
    }
    for (size_t j = 0; j <= n && m > 0; j++) {
        AT(c, 0, j) *= heavy;
    }
    return rounded(c);
}

dense with_ones(dense c)
{
    const dense ones = zeros(c.rows, 1);
    for (size_t i = 0; i < c.rows; i++) {
        ones.at[i] = 1;
    }
    return beside(ones, c);
}

void reference_add(reference *f, const double *row, double weight)
{
    long double x[MOST_REFERENCE_COLUMNS];
    for (size_t j = 0; j <= f->n; j++) {
        x[j] = sqrtl(weight) * ((long double)row[j] - f->origin[j]);
    }
    for (size_t i = 0; i <= f->n; i++) {
        const long double length = hypotl(f->r[i][i], x[i]);
        const long double c = x[i] != 0 ? f->r[i][i] / length : 1;
        const long double s = x[i] != 0 ? x[i] / length : 0;
        for (size_t j = i; j <= f->n; j++) {
            const long double kept = f->r[i][j];
            f->r[i][j] = c * kept + s * x[j];
            x[j] = c * x[j] - s * kept;
        }
    }
}

void reference_forget(reference *f, double factor)
{
    const long double root = sqrtl(factor);
    for (size_t i = 0; i <= f->n; i++) {
        for (size_t j = i; j <= f->n; j++) {
            f->r[i][j] *= root;
        }
    }
}

reference reference_of(dense c, const real *weights)
{
    const dense rows = transpose(c);
    reference f = {.n = c.cols - 1};
    for (size_t i = 0; i < c.rows; i++) {
        reference_add(&f, &AT(rows, 0, i), weights ? weights[i] : 1);
    }
    return f;
}

reference reference_with_intercept(dense c)
{
    const dense rows = transpose(with_ones(c));
    reference f = {.n = c.cols};
    memcpy(f.origin + 1, &AT(rows, 1, c.rows - 1), c.cols * sizeof *f.origin);
    for (size_t i = 0; i < c.rows; i++) {
        reference_add(&f, &AT(rows, 0, i), 1);
    }
    for (size_t j = 1; j <= f.n; j++) {
        f.r[0][j] += f.r[0][0] * f.origin[j];
    }
    return f;
}

void reference_solve(const reference *f, double *x)
{
    long double z[MOST_REFERENCE_COLUMNS];
    for (size_t i = f->n; i-- > 0;) {
        z[i] = f->r[i][f->n];
        for (size_t j = i + 1; j < f->n; j++) {
            z[i] -= f->r[i][j] * z[j];
        }
        z[i] /= f->r[i][i];
        x[i] = (double)z[i];
    }
}

double reference_norm(const reference *f, size_t first, size_t j)
{
    long double length = 0;
    for (size_t i = first; i <= j; i++) {
        length = hypotl(length, f->r[i][j]);
    }
    return (double)length;
}

double fit_error(const reference *f, bool intercept, const real *x)
{
    double exact[MOST_REFERENCE_COLUMNS];
    double largest = reference_norm(f, intercept, f->n);
    double of_means = fabs((double)f->r[0][f->n]);
    double distance = 0; /* of zero from the inputs, in their spreads */
    double worst = 0;
    reference_solve(f, exact);
    for (size_t j = intercept; j < f->n; j++) {
        largest = MAX(largest, fabs(exact[j]) * reference_norm(f, intercept, j));
        of_means += fabs(exact[j] * (double)f->r[0][j]);
        distance += fabs((double)f->r[0][j]) / reference_norm(f, intercept, j);
    }
    for (size_t j = 0; j < f->n; j++) {
        const double full = j < intercept ? MAX(largest, of_means) / reference_norm(f, 0, 0)
                                          : largest / reference_norm(f, intercept, j);
        const double of_distance =
            j < intercept ? MIN(512 * EPS * distance, 1) * largest / reference_norm(f, 0, 0) : 0;
        const double size = MAX(MAX(fabs(exact[j]), full / 128), of_distance);
        const double error = x[j] == exact[j] ? 0 : fabs(x[j] - exact[j]) / size;
        worst = error <= worst ? worst : error; /* keeps a NaN */
    }
    return worst;
}

API(stream) new_stream(size_t n, size_t nrhs)
{
    const size_t len = ORTHOFIT_STREAM_MEMORY(n, nrhs);
    API(stream) s;
    CHECK(API(stream_init)(&s, n, nrhs, poisoned(len), len) == ORTHOFIT_OK);
    return s;
}

void add_to_stream(API(stream) * s, const double *row, double weight)
{
    real given[MOST_STREAM_COLUMNS];
    for (size_t j = 0; j < s->n + s->nrhs; j++) {
        given[j] = (real)row[j];
    }
    CHECK(API(stream_add)(s, given, given + s->n, (real)weight) == ORTHOFIT_OK);
}

API(stream) stream_of_rows(dense c, size_t n, const real *weights)
{
    const dense rows = transpose(c);
    API(stream) s = new_stream(n, c.cols - n);
    for (size_t i = 0; i < c.rows; i++) {
        add_to_stream(&s, &AT(rows, 0, i), weights ? weights[i] : 1);
    }
    return s;
}

ls_result run_stream_ls(const API(stream) * s)
{
    const size_t len = ORTHOFIT_STREAM_WORK(s->n, s->nrhs);
    const size_t count = s->n * s->nrhs;
    ls_result r = {.x = poisoned(count)};
    real *const again = poisoned(count);
    r.status = API(stream_ls)(s, r.x, NULL, &r.report, poisoned(len), len);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK(API(stream_ls)(s, again, NULL, NULL, poisoned(len), len) == ORTHOFIT_OK);
    CHECK(memcmp(r.x, again, count * sizeof *again) == 0);
    return r;
}

fit_result run_stream_fit(const API(stream) * s, const API(fit_options) * options)
{
    const size_t len = ORTHOFIT_STREAM_WORK(s->n, s->nrhs);
    fit_result r = {.x = poisoned(s->n * s->nrhs)};
    r.status = API(stream_fit)(s, r.x, options, &r.report, poisoned(len), len);
    CHECK(r.status == ORTHOFIT_OK || is_poison(r.x, s->n * s->nrhs));
    return r;
}

fit_result run_fit(dense c, size_t n, const API(fit_options) * options)
{
    const dense a = part(c, 0, 0, c.rows, n);
    const dense b = part(c, 0, n, c.rows, c.cols - n);
    const size_t count = (n + (options && options->intercept)) * b.cols;
    const size_t len = ORTHOFIT_FIT_WORK(n + (options && options->intercept), b.cols);
    fit_result r = {.x = poisoned(count)};
    real *const again = poisoned(count);
    r.status = API(fit)(input(a), input(b), r.x, options, &r.report, poisoned(len), len);
    CHECK(API(fit)(input(a), input(b), again, options, NULL, poisoned(len), len) == r.status);
    CHECK(memcmp(r.x, again, count * sizeof *again) == 0);
    CHECK(r.status == ORTHOFIT_OK || is_poison(r.x, count));
    return r;
}

fit_result run_small_fit(dense c, const real *weights)
{
    const size_t n = c.cols;
    const size_t len = ORTHOFIT_SMALL_FIT_WORK(n);
    fit_result r = {.x = poisoned(n)};
    r.status =
        API(small_fit)(input(part(c, 0, 0, c.rows, n - 1)), input(part(c, 0, n - 1, c.rows, 1)),
                       weights, r.x, poisoned(len), len);
    CHECK(r.status == ORTHOFIT_OK || is_poison(r.x, n));
    return r;
}

tls_result run_mixed_tls(dense c, size_t n, const double *noise, const API(tls_options) * options)
{
    const dense a = part(c, 0, 0, c.rows, n);
    const dense b = part(c, 0, n, c.rows, c.cols - n);
    const real *const levels = to_reals(from_rows(c.cols, 1, noise));
    const size_t len = ORTHOFIT_MIXED_TLS_WORK(c.rows, n, b.cols);
    tls_result r = {.x = poisoned(n * b.cols)};
    real *const again = poisoned(n * b.cols);
    r.status =
        API(mixed_tls)(input(a), input(b), levels, r.x, options, &r.report, poisoned(len), len);
    CHECK(API(mixed_tls)(input(a), input(b), levels, again, options, NULL, poisoned(len), len) ==
          r.status);
    CHECK(memcmp(r.x, again, n * b.cols * sizeof *again) == 0);
    CHECK(r.status == ORTHOFIT_OK || is_poison(r.x, n * b.cols));
    return r;
}
