/* Scaling by powers of two. The algorithms see data whose largest magnitude lies in [1, 2), so no
 * square overflows, and the caller's units change no bit of what they compute. */

/* The floor of log2 of a finite magnitude; 0 for zero. */
static int exponent_of(real_bits bits)
{
    int exponent = -EXPONENT_BIAS;
    if (bits == 0) {
        return 0;
    }
    for (; bits >> FRACTION_BITS == 0; bits <<= 1) { /* subnormal */
        exponent--;
    }
    return exponent + (int)(bits >> FRACTION_BITS);
}

/* to = from * 2^exponent. A power that is not itself a normal number is applied in parts. They all
 * go the same way, so none overflows or underflows unless the result does. */
static inline void copy_in_parts(real *to, const real *from, size_t len, int exponent, size_t step)
{
    const int most = EXPONENT_BIAS - 1;
    do {
        const int part = exponent > most ? most : exponent < -most ? -most : exponent;
        copy_times(contiguous(to, len), read_only(from, len, step), power_of_two(part));
        from = to;
        step = 1;
        exponent -= part;
    } while (exponent != 0);
}

/* `to` is contiguous. */
INLINE void copy_scaled(strip to, strip from, int exponent)
{
    copy_in_parts(to.at, from.at, to.len, exponent, from.step);
}

static void scale_run(real *x, size_t len, int exponent)
{
    copy_in_parts(x, x, len, exponent, 1);
}

/* For a contiguous x. */
INLINE void scale(strip x, int exponent)
{
    scale_run(x.at, x.len, exponent);
}

static real scaled(real x, int exponent)
{
    scale_run(&x, 1, exponent);
    return x;
}

/* x is the result times 2^*exponent, and the result is 0 or of magnitude in [1, 2). */
static real mantissa(real x, int *exponent)
{
    *exponent = exponent_of(magnitude_bits(x));
    return scaled(x, -*exponent);
}

/* |factor * x|^2 */
static real boosted_squares(strip x, real factor)
{
    real sum = 0;
    for (size_t i = 0; i < x.len; i++) {
        sum += squared(factor * x.at[i * x.step]);
    }
    return sum;
}

/* |x|, for elements of any size. Scales x in place. */
INLINE real consume_norm(strip x, int exponent)
{
    const real_bits most = largest_bits(x);
    if (most >= INFINITY_BITS) {
        return from_bits(INFINITY_BITS);
    }
    scale(x, -exponent_of(most));
    return scaled(REAL_SQRT(dot(x, x)), exponent + exponent_of(most));
}

/* The size, relative to |A|, below which a singular value is indistinguishable from the rounding
 * errors of a factorization. They add up like a random walk, and dot() stops their growth with the
 * number of rows. */
static real rounding_level(real rows, size_t cols)
{
    return 4 * EPSILON * REAL_SQRT(smaller(rows, 4096) + (real)cols);
}
