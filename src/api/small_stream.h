/* A regression whose rows arrive one at a time, by Givens rotations without square roots
 * (Gentleman, 1973).
 *
 * The weighted rows [A y] have the same sums of products as sqrt(D) U, for a diagonal D and a unit
 * upper triangle U of order n + 1. So U x = (its last column) gives the fit, and the last element
 * of D is the sum of the squared residuals. Forgetting multiplies D alone, so nothing can wind up.
 *
 * With an intercept, column 0 is ones, and row 0 of U holds the means. Those are counted from an
 * origin that follows them, so an offset costs no digits. */
#ifndef ORTHOFIT_API_SMALL_STREAM_H
#define ORTHOFIT_API_SMALL_STREAM_H

#include "../base/compiler.h"
#include "../base/promise.h"
#include "../base/real.h"
#include "../base/twofold.h"
#include "../base/workspace.h"
#include "orthofit.h"

typedef API(small_stream) small_stream;

/* A sum in one word misses an increment below eps / 2 of itself. With 1 / (64 eps) rows, that can
 * leave an element of U off by 1/128 at worst. */
#define MOST_SMALL_ROWS power_of_two(FRACTION_BITS - 6)

/* Of a weight times a squared value. That many of them still have a finite sum. A pivot below the
 * inverse counts as zero, so that U stays finite too. */
#define LARGEST_SQUARE power_of_two(EXPONENT_BIAS - REAL_DIGITS - 3)

/* What a fit finds for each column of [A y]. */
typedef struct {
    real x;    /* its coefficient; -1 for y */
    real gain; /* a bound on the norm of its row of inv(sqrt(D) U) */
    real norm; /* about the origin; at first its square */
} small_column;

/* The memory holds the origin, scratch for a row or for the columns, and then D and U: row after
 * row, each with its element of D in place of the 1. */
INLINE real *origin_of(const small_stream *s)
{
    return s->memory_;
}

INLINE real *row_of(const small_stream *s)
{
    return s->memory_ + s->n + 1;
}

INLINE small_column *columns_of(const small_stream *s)
{
    return (small_column *)row_of(s);
}

INLINE real *factors_of(const small_stream *s)
{
    return s->memory_ + 4 * (s->n + 1);
}

INLINE bool is_small_stream(const small_stream *s)
{
    return s && s->memory_;
}

orthofit_status API(small_stream_init)(small_stream *s, size_t n, bool intercept, real *memory,
                                       size_t memory_len)
{
    if (!s || !memory || n == 0) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    size_t len = ORTHOFIT_SMALL_STREAM_MEMORY(n);
    if (n >= MOST_VARIABLES || memory_len < len) {
        return ORTHOFIT_SHORT_WORKSPACE;
    }
    *s = (small_stream){n, intercept, memory, memory + len - 1, 0};
    while (len-- > 0) {
        memory[len] = 0;
    }
    return ORTHOFIT_OK;
}

orthofit_status API(small_stream_forget)(small_stream *s, real factor)
{
    if (!is_small_stream(s) || !is_fraction(factor)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    s->rows_ *= factor;
    real *d = factors_of(s);
    size_t len = s->n + 1;
    do { /* at -Os, a test at the top would cost a jump for each turn; likewise below */
        *d *= factor;
        d += len;
    } while (--len > 0);
    return ORTHOFIT_OK;
}

/* Sets the scratch row to [1 inputs y], or [inputs y]. Returns its largest magnitude, or 1 if that
 * is more. It is not finite unless they all are. */
INLINE real load_small_row(const small_stream *s, const real *inputs, real y)
{
    real *row = row_of(s);
    real *const end = row + s->n;
    real_bits most = larger_bits(magnitude_bits(y), bits_of(1));
    *row = 1;
    *end = y;
    for (row += s->intercept; row != end; row++) {
        *row = *inputs++;
        most = larger_bits(most, magnitude_bits(*row));
    }
    return from_bits(most);
}

/* Takes the means out of a row that starts with 1, and moves them towards it. Each is its origin
 * plus a remainder in U. It moves from the heavier of the row and the old mean, so that the lighter
 * costs no digits, however far off. Returns the weight of what is left of the row. */
INLINE real take_out_means(real *u, real *origin, real *x, const real *end, real weight)
{
    const real before = *u;
    const bool is_heavier = weight > before;
    *u += weight;
    const real share = (is_heavier ? -before : weight) / *u;
    weight *= before / *u;
    do {
        const real value = *++x;
        *x = keep_rounding(value - *++origin) - *++u;
        const real from = is_heavier ? value : *origin;
        const real move = keep_rounding(share * *x + (is_heavier ? 0 : *u));
        *origin = keep_rounding(from + move);
        *u = move - keep_rounding(*origin - from);
    } while (x != end);
    return weight;
}

/* The row x, over its first element, takes the place of a row of U, which goes on as x. */
INLINE void exchange_small_rows(real *u, real *x, const real *end)
{
    const real first = *x;
    *x = 1;
    do {
        const real stored = *++u;
        *u = *++x / first;
        *x = stored;
    } while (x != end);
}

/* Rotates x, whose last element is at `end`, into a row of the factors. The heavier of the two
 * stays, and takes an increment from the other, so no small pivot costs digits. Returns the weight
 * of what is left of the lighter, which is at least half of what it had. */
INLINE real rotate_small_row(real *u, real *x, const real *end, real weight)
{
    const real added = weight * *x * *x;
    const real sum = *u + added;
    real stays = *u;
    if (sum < 1 / LARGEST_SQUARE) { /* as for an input that stands still */
        return weight;
    }
    if (RARELY(added > stays)) {
        exchange_small_rows(u, x, end);
        weight = stays;
        stays = added;
    }
    const real first = *x;
    const real inverse = 1 / sum;
    const real gain = weight * first * inverse;
    *u = sum;
    do {
        *++x -= first * *++u;
        *u += gain * *x;
    } while (x != end);
    return weight * (stays * inverse);
}

/* Whether y is not 0, yet its square may underflow. A slope could then vanish with no trace. */
INLINE bool is_tiny_output(real y)
{
    return magnitude_bits(y) - 1 < bits_of(power_of_two(-EXPONENT_BIAS / 2));
}

orthofit_status API(small_stream_add)(small_stream *s, const real *inputs, real y, real weight)
{
    if (!is_small_stream(s) || (!inputs && s->n > s->intercept)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    if (magnitude_bits(weight) == 0) {
        return ORTHOFIT_OK;
    }
    const real most = load_small_row(s, inputs, y);
    if (!is_finite(most) || !is_finite(weight)) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (weight < 1 / LARGEST_BOUND || weight * most * most > LARGEST_SQUARE || is_tiny_output(y) ||
        s->rows_ >= MOST_SMALL_ROWS) {
        return weight < 0 ? ORTHOFIT_BAD_ARGUMENT : ORTHOFIT_OVERFLOW;
    }
    s->rows_ += 1;
    real *u = factors_of(s);
    real *x = row_of(s);
    const real *const end = x + s->n;
    if (s->intercept) {
        weight = take_out_means(u, origin_of(s), x++, end, weight);
        u += s->n + 1;
    }
    for (; x != end && weight >= SMALLEST_NORMAL; u += end - x++ + 1) {
        weight = rotate_small_row(u, x, end, weight);
    }
    *s->last_ += weight * *end * *end;
    return ORTHOFIT_OK;
}

/* Back substitution, for x counted from the origin. The same pass bounds the gains, and sums the
 * squares. False if a gain is too large. */
static bool substitute_small(const small_stream *s)
{
    const real *u = s->last_;
    small_column *const last = columns_of(s) + s->n;
    small_column *c = last;
    size_t len = 1;
    *last = (small_column){-1, 0, *u};
    do {
        small_column *later = c--;
        u -= ++len;
        const real d = *u;
        const real *element = u;
        small_column found = {0, 1 / REAL_SQRT(d + SMALLEST_NORMAL), d};
        do {
            const real value = *++element;
            found.x -= value * later->x;
            found.gain += REAL_ABS(value) * later->gain;
            later->norm += d * value * value;
        } while (later++ != last);
        if (found.gain > LARGEST_BOUND) {
            return false;
        }
        *c = found;
    } while (c != columns_of(s));
    return true;
}

/* Sums over the columns. The last three are 0 with no intercept. */
typedef struct {
    real terms, largest;                 /* of norm |x| */
    real condition;                      /* of norm gain */
    real shift, shift_terms, shift_gain; /* what the origin adds to x[0], its size and its gain */
} small_sums;

static small_sums sum_small_columns(const small_stream *s)
{
    small_sums sums = {0, 0, 0, 0, 0, 0};
    small_column *c = columns_of(s);
    const real *origin = origin_of(s);
    do {
        c->norm = REAL_SQRT(c->norm);
        const real term = c->norm * REAL_ABS(c->x);
        sums.terms += term;
        sums.largest = larger(sums.largest, term);
        sums.condition += c->norm * c->gain;
        sums.shift -= *origin * c->x;
        sums.shift_terms += REAL_ABS(*origin * c->x);
        sums.shift_gain += REAL_ABS(*origin) * c->gain;
        c++;
    } while (++origin != row_of(s));
    return sums;
}

/* The computed fit is exact for columns that are each wrong by `rounding` times their norm. To
 * first order (Higham, 2002, section 20.1), a coefficient then moves by its gain times
 *
 *     rounding (terms + |residual| condition).
 *
 * Whatever y is, the columns must stand clear of each other, and of the last two bits of their own
 * offsets. Terms whose squares may have underflowed cannot be judged. Leaves x in the columns. */
static orthofit_status solve_small_stream(const small_stream *s)
{
    if (!substitute_small(s)) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    const small_sums sums = sum_small_columns(s);
    const real rounding = EPSILON * (1 + REAL_SQRT(s->rows_));
    const real error = rounding * (sums.terms + REAL_SQRT(*s->last_) * sums.condition);
    small_column *c = columns_of(s);
    if (!is_finite(sums.shift_terms)) {
        return ORTHOFIT_OVERFLOW;
    }
    const real of_offsets = MOST_FIT_ERROR * 2 * EPSILON * c->norm * sums.shift_gain;
    if (rounding * sums.condition + of_offsets >= MOST_FIT_ERROR ||
        (sums.terms > 0 && sums.terms < 1 / LARGEST_BOUND)) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    c->x += sums.shift;
    c->gain += sums.shift_gain;
    size_t left = s->n;
    real of_origin = sums.shift_terms;
    do {
        const real full_size = of_origin + sums.largest / c->norm;
        if (error * c->gain > MOST_FIT_ERROR * larger(REAL_ABS(c->x), LEAST_SHARE * full_size)) {
            return ORTHOFIT_RANK_DEFICIENT;
        }
        of_origin = 0;
        c++;
    } while (--left > 0);
    return ORTHOFIT_OK;
}

orthofit_status API(small_stream_fit)(small_stream *s, real *x)
{
    if (!is_small_stream(s) || !x) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const orthofit_status status = solve_small_stream(s);
    if (status == ORTHOFIT_OK) {
        const small_column *c = columns_of(s);
        const real *const end = x + s->n;
        do {
            *x = c++->x;
        } while (++x != end);
    }
    return status;
}

/* Takes the scratch row through U, which stays as it is. That leaves its residual in its last
 * element. Returns its leverage: the variance of the model there, over that of a row of weight 1.
 */
static real leverage_of_row(const small_stream *s)
{
    real *const row = row_of(s);
    const real *u = factors_of(s);
    real leverage = 0;
    for (size_t k = 0; k < s->n; u += s->n + 1 - k++) {
        leverage += row[k] / u[0] * row[k];
        for (size_t j = k + 1; j <= s->n; j++) {
            row[j] -= row[k] * u[j - k];
        }
    }
    return leverage;
}

orthofit_status API(small_stream_predict)(small_stream *s, const real *inputs, real *y,
                                          real *leverage)
{
    if (!is_small_stream(s) || (!inputs && s->n > s->intercept)) {
        return ORTHOFIT_BAD_ARGUMENT;
    }
    const orthofit_status status = solve_small_stream(s);
    if (!is_finite(load_small_row(s, inputs, 0))) {
        return ORTHOFIT_NOT_FINITE;
    }
    if (status != ORTHOFIT_OK) {
        return status;
    }
    for (size_t j = 0; j < s->n; j++) {
        row_of(s)[j] -= origin_of(s)[j];
    }
    const real variance = leverage_of_row(s);
    const real value = origin_of(s)[s->n] - row_of(s)[s->n];
    if (!is_finite(larger_magnitude(variance, value))) {
        return ORTHOFIT_OVERFLOW;
    }
    if (y) {
        *y = value;
    }
    if (leverage) {
        *leverage = variance;
    }
    return ORTHOFIT_OK;
}

/* Coefficient k is the model at a unit row. The intercept's lies at zero, away from the origin. */
static real leverage_of_coefficient(const small_stream *s, size_t k)
{
    for (size_t j = 0; j <= s->n; j++) {
        row_of(s)[j] = j == k ? 1 : k == 0 ? -origin_of(s)[j] : 0;
    }
    return leverage_of_row(s);
}

orthofit_status API(small_stream_errors)(small_stream *s, real *standard_errors, real *deviation)
{
    const orthofit_status status =
        is_small_stream(s) ? solve_small_stream(s) : ORTHOFIT_BAD_ARGUMENT;
    if (status != ORTHOFIT_OK) {
        return status;
    }
    const real freedom = s->rows_ - (real)s->n;
    if (freedom <= 0) {
        return ORTHOFIT_NO_DEGREES_OF_FREEDOM;
    }
    const real noise = REAL_SQRT(*s->last_) / REAL_SQRT(freedom);
    real *const errors = row_of(s) + s->n + 1;
    for (size_t k = 0; k < s->n; k++) {
        errors[k] = noise * REAL_SQRT(leverage_of_coefficient(s, k));
        if (!is_finite(errors[k])) {
            return ORTHOFIT_OVERFLOW;
        }
    }
    for (size_t k = 0; k < s->n && standard_errors; k++) {
        standard_errors[k] = errors[k];
    }
    if (deviation) {
        *deviation = noise;
    }
    return ORTHOFIT_OK;
}

#endif
