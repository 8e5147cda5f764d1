/* The integer kernels, against double, in which a product of floats is exact. */
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#if PRECISION == 32
#include "../../src/kernel/soft_float.h"

/* The harness cannot be included beside the library's own names. */
void run_test(const char *name, void (*test)(void));
bool check_at_most(double value, double bound, const char *text, const char *file, int line);
size_t random_below(size_t bound);

#define CHECK_AT_MOST(value, bound) check_at_most(value, bound, #value, __FILE__, __LINE__)

enum { TRIALS = 200000 };

/* Within `spread` of 2^exponent, or zero. Its digits may be few, or all ones. */
static float draw(int exponent, int spread)
{
    const size_t digits[] = {0, 0x7fffff, random_below(16) << 19, random_below(1 << 23),
                             random_below(1 << 23)};
    const double size = ldexp(1 + (double)digits[random_below(5)] / (1 << 23),
                              exponent - (int)random_below((size_t)spread + 1));
    return random_below(30) == 0 ? 0
                                 : (float)fmin(size, FLT_MAX) * (random_below(2) ? 1.0F : -1.0F);
}

/* Half of them are moderate, and the rest anywhere. */
static int draw_exponent(void)
{
    return random_below(2) ? (int)random_below(70) - 35 : (int)random_below(280) - 150;
}

static void check_sum(float sum, double exact, double magnitudes)
{
    if (magnitudes < FLT_MAX / 2) {
        CHECK_AT_MOST(fabs(sum - exact), 5 * FLT_EPSILON * magnitudes + 9 * ldexp(1, -150));
    }
}

static void a_product_is_within_half_a_place(void)
{
    for (int k = 0; k < TRIALS; k++) {
        const float x = draw(draw_exponent(), 0);
        const float y = draw(draw_exponent(), 0);
        const double exact = (double)x * y;
        if ((float)exact == exact || isinf((float)exact)) {
            CHECK_AT_MOST(soft_times(x, y) != (float)exact, 0);
        } else {
            CHECK_AT_MOST(fabs(soft_times(x, y) - exact),
                          0.52 * fmax(ldexp(FLT_EPSILON, ilogb(exact)), ldexp(1, -149)));
        }
    }
    CHECK_AT_MOST(!isnan(soft_times(1, NAN)) + !isinf(soft_multiply_add(1, INFINITY, 2)) +
                      !isnan(soft_multiply_add(NAN, 2, 2)),
                  0);
}

static void sums_are_within_their_bound(void)
{
    for (int k = 0; k < TRIALS; k++) {
        const int exponents[] = {draw_exponent(), draw_exponent()};
        const int spread = k % 3 * k % 41;
        float x[8];
        float y[8];
        for (int i = 0; i < 8; i++) {
            x[i] = draw(exponents[0], spread);
            y[i] = k % 5 ? draw(exponents[1], spread) : x[i];
        }
        const float near = -x[0] * y[0]; /* which cancels */
        const float start =
            k % 4 || !isfinite(near) ? draw(exponents[0] + exponents[1] + 35, 70) : near;
        double exact = start + (double)x[0] * y[0];
        double magnitudes = fabsf(start) + fabs((double)x[0] * y[0]);
        check_sum(soft_multiply_add(start, x[0], y[0]), exact, magnitudes);
        for (int i = 1; i < 8; i++) {
            exact += (double)x[i] * y[i];
            magnitudes += fabs((double)x[i] * y[i]);
        }
        check_sum(soft_dot_eight(start, x, y), exact, magnitudes);
    }
}
#endif

void soft_float_tests(void)
{
#if PRECISION == 32
    run_test("a_product_is_within_half_a_place", a_product_is_within_half_a_place);
    run_test("sums_are_within_their_bound", sums_are_within_their_bound);
#endif
}
