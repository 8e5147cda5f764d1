/* Streams as bytes. */
#include "sensors.h"

#include <stdlib.h>

/* Format 1, as release 1.1.0 saved the rows of sample_row. Every release must load these bytes. */
#if PRECISION == 32
#define SAVED_BYTES(n, nrhs) ORTHOFIT_STREAM_BYTES_F32(n, nrhs)
static const char format_1[] =
    "4f46535401040200000001000000000000008bfc553ee0804a430000a0b5e0804a43000040400000000000000000"
    "06fe2f42000050b40900000000000000286fb442000068b401bc1f40000040330700000000000000f2bc51420000"
    "e033b397ef4100001db5aa85303f0000bf32211148ae";
#else
#define SAVED_BYTES(n, nrhs) ORTHOFIT_STREAM_BYTES_F64(n, nrhs)
static const char format_1[] =
    "4f46535401080200000001000000000000007e2a34ea8fbfca3f5ef572051c5069400000000000000c3d5ef57205"
    "1c506940000000000000084000000000000000000000000000007b458428c1ff4540000000000030e43c09000000"
    "00000000000000000000a306926de58d5640000000000000b13c9aba82bd80f7034000000000000075bc07000000"
    "0000000000000000000052e8d0bc9e374a4000000000000094bcaff67709f7f23d40000000000060d1bceea0f14b"
    "ac10e63f0000000000807cbcdd2396a5";
#endif

enum { SAMPLE_BYTES = SAVED_BYTES(2, 1), SAMPLE_ROWS = 400 };
#define SAMPLE_FACTOR (1 - 1.0 / 256)

/* Returns its weight. */
static double sample_row(int i, double row[3])
{
    row[0] = 1;
    row[1] = 1000 + i * 37 % 101;
    row[2] = i * 37 % 101 * 3 + i % 7;
    return 1 + i % 3;
}

static unsigned char *sample_bytes(void)
{
    unsigned char *const bytes = zeroed(SAMPLE_BYTES, 1);
    for (size_t k = 0; k < SAMPLE_BYTES; k++) {
        const char digits[] = {format_1[2 * k], format_1[2 * k + 1], 0};
        bytes[k] = (unsigned char)strtoul(digits, NULL, 16);
    }
    return bytes;
}

static unsigned char *saved(const API(stream) * s)
{
    const size_t len = SAVED_BYTES(s->n, s->nrhs);
    unsigned char *const bytes = zeroed(len, 1);
    CHECK(API(stream_save)(s, bytes, len - 1) == ORTHOFIT_SHORT_WORKSPACE);
    CHECK(API(stream_save)(s, bytes, len) == ORTHOFIT_OK);
    return bytes;
}

static void the_released_sample_loads_whole(void)
{
    trial("format 1");
    API(stream) s = new_stream(2, 1);
    reference f = {.n = 2};
    double rows = 0;
    for (int i = 0; i < SAMPLE_ROWS; i++) {
        double row[3];
        const double weight = sample_row(i, row);
        reference_forget(&f, SAMPLE_FACTOR);
        reference_add(&f, row, weight);
        rows = rows * SAMPLE_FACTOR + 1;
    }
    CHECK(sizeof format_1 == 2 * SAMPLE_BYTES + 1);
    CHECK(API(stream_load)(&s, sample_bytes(), SAMPLE_BYTES) == ORTHOFIT_OK);
    const API(fit_options) options = {.standard_errors = poisoned(2)};
    const fit_result r = run_stream_fit(&s, &options);
    const double slope_error = reference_norm(&f, 2, 2) / sqrt(rows - 2) / reference_norm(&f, 1, 1);
    CHECK(r.status == ORTHOFIT_OK);
    CHECK_AT_MOST(fit_error(&f, false, r.x), 100 * EPS);
    CHECK_NEAR(options.standard_errors[1], slope_error, 1000 * EPS * slope_error);
}

/* Whatever its state, a loaded stream goes on exactly as the saved one does. */
static void a_power_cycle_changes_nothing(void)
{
    for (int k = 0; k < 200; k++) {
        const size_t n = 1 + random_below(6);
        const real factor = k % 3 ? (real)(1 - fabs(uniform()) / 4) : 1;
        trial("%d: %zu columns", k, n);
        const dense rows = transpose(sensor_log(60, n));
        API(stream) kept = new_stream(n, 1);
        API(stream) cycled = new_stream(n, 1);
        for (size_t i = 0; i < rows.cols; i++) {
            const double weight = k % 4 ? 1 : ldexp(1, (int)random_below(30));
            const real fade = k % 5 == 0 && i == 30 ? (real)1e-30 : factor;
            const unsigned char *const bytes = saved(&cycled);
            cycled = new_stream(n, 1);
            CHECK(API(stream_load)(&cycled, bytes, SAVED_BYTES(n, 1)) == ORTHOFIT_OK);
            API(stream_forget)(&kept, fade);
            API(stream_forget)(&cycled, fade);
            add_to_stream(&kept, &AT(rows, 0, i), weight);
            add_to_stream(&cycled, &AT(rows, 0, i), weight);
        }
        CHECK(memcmp(saved(&kept), saved(&cycled), SAVED_BYTES(n, 1)) == 0);
        CHECK(distance(from_reals(run_stream_ls(&kept).x, n, 1),
                       from_reals(run_stream_ls(&cycled).x, n, 1)) == 0);
    }
}

/* A large stream borrows its spare memory for a block, and keeps its running errors there too. */
static void a_weighted_block_leaves_what_single_rows_do(void)
{
    for (size_t n = 1; n <= 70; n += 1 + n / 4) {
        trial("%zu columns", n);
        const dense c = rounded(random_dense(n + 3, n + 1));
        real *const weights = poisoned(c.rows);
        for (size_t i = 0; i < c.rows; i++) {
            weights[i] = i == 1 ? 1e12F : 1;
        }
        const API(stream) single = stream_of_rows(c, n, weights);
        API(stream) s = new_stream(n, 1);
        CHECK(API(stream_add_rows)(&s, input(part(c, 0, 0, c.rows, n)),
                                   input(part(c, 0, n, c.rows, 1)), weights) == ORTHOFIT_OK);
        CHECK(memcmp(saved(&single), saved(&s), SAVED_BYTES(n, 1)) == 0);
    }
}

static void check_refused(size_t n, size_t nrhs, const unsigned char *bytes, size_t len)
{
    API(stream) s = stream_of_rows(random_dense(5, n + nrhs), n, NULL);
    const unsigned char *const before = saved(&s);
    CHECK(API(stream_load)(&s, bytes, len) == ORTHOFIT_BAD_BYTES);
    CHECK(memcmp(before, saved(&s), SAVED_BYTES(n, nrhs)) == 0);
}

static void damaged_bytes_change_nothing(void)
{
    for (size_t bit = 0; bit < (size_t)8 * SAMPLE_BYTES; bit++) {
        trial("bit %zu", bit);
        unsigned char *const bytes = sample_bytes();
        check_refused(2, 1, bytes, bit / 8);
        bytes[bit / 8] ^= (unsigned char)(1U << bit % 8);
        check_refused(2, 1, bytes, SAMPLE_BYTES);
    }
    trial("erased, and of another shape");
    check_refused(2, 1, zeroed(SAMPLE_BYTES, 1), SAMPLE_BYTES);
    check_refused(2, 1, memset(sample_bytes(), 0xff, SAMPLE_BYTES), SAMPLE_BYTES);
    check_refused(1, 2, sample_bytes(), SAMPLE_BYTES);
    check_refused(1, 1, sample_bytes(), SAMPLE_BYTES);
}

/* By long division, with the bits in their natural order. */
static void seal(unsigned char *bytes)
{
    uint32_t remainder = 0xffffffffU;
    for (size_t bit = 0; bit < (size_t)8 * (SAMPLE_BYTES - 4); bit++) {
        const bool carries = (remainder >> 31) != (bytes[bit / 8] >> bit % 8 & 1U);
        remainder = remainder << 1 ^ (carries ? 0x04c11db7U : 0);
    }
    memset(bytes + SAMPLE_BYTES - 4, 0, 4);
    for (unsigned bit = 0; bit < 32; bit++) {
        bytes[SAMPLE_BYTES - 4 + bit / 8] |=
            (unsigned char)((~remainder >> (31 - bit) & 1) << bit % 8);
    }
}

static void a_right_checksum_does_not_excuse_a_wrong_field(void)
{
    /* The version, the precision, the flag, the fade, and the sign of the weight. */
    static const size_t places[] = {4, 5, 14, 17, 17 + sizeof(real)};
    trial("sealed");
    unsigned char *bytes = sample_bytes();
    seal(bytes);
    CHECK(memcmp(bytes, sample_bytes(), SAMPLE_BYTES) == 0);
    for (size_t k = 0; k < COUNT(places); k++) {
        bytes = sample_bytes();
        bytes[places[k]] ^= 0x80;
        seal(bytes);
        check_refused(2, 1, bytes, SAMPLE_BYTES);
    }
}

void saved_stream_tests(void)
{
    RUN(the_released_sample_loads_whole);
    RUN(a_power_cycle_changes_nothing);
    RUN(a_weighted_block_leaves_what_single_rows_do);
    RUN(damaged_bytes_change_nothing);
    RUN(a_right_checksum_does_not_excuse_a_wrong_field);
}
