/* Checks, guarded memory, random numbers, and the calls that many tests make. */
#include "harness.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { GUARD = 24, MOST_BLOCKS = 1 << 16, MOST_MESSAGES = 3 };

static const real guard_word = (real)-12345.678;

static struct {
    void *memory;
    real *guarded;
    size_t len;
} blocks[MOST_BLOCKS];

static size_t block_count;
static const char *test_name;
static char trial_name[200];
static int failed_checks, passed_tests, failed_tests;
static uint64_t random_state;

bool check(bool holds, const char *text, const char *file, int line)
{
    if (!holds && failed_checks++ < MOST_MESSAGES) {
        printf("FAIL %s (%s)\n  %s:%d: %s\n", test_name, trial_name, file, line, text);
        if (getenv("STOP_AT_FIRST_FAILURE")) {
            exit(EXIT_FAILURE);
        }
    }
    return holds;
}

bool check_at_most(double value, double bound, const char *text, const char *file, int line)
{
    const bool holds = check(value <= bound, text, file, line);
    if (!holds && failed_checks <= MOST_MESSAGES) {
        printf("  %g exceeds %g\n", value, bound);
    }
    return holds;
}

static void free_blocks(void)
{
    for (; block_count > 0; block_count--) {
        const real *const x = blocks[block_count - 1].guarded;
        for (size_t i = 0; x && i < GUARD; i++) {
            CHECK(*(x - 1 - i) == guard_word && x[blocks[block_count - 1].len + i] == guard_word);
        }
        free(blocks[block_count - 1].memory);
    }
}

void trial(const char *format, ...)
{
    free_blocks();
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trial_name, sizeof trial_name, format, arguments);
    va_end(arguments);
}

void run_test(const char *name, void (*test)(void))
{
    test_name = name;
    trial_name[0] = '\0';
    failed_checks = 0;
    random_state = 1;
    test();
    free_blocks();
    *(failed_checks ? &failed_tests : &passed_tests) += 1;
}

int finish_tests(const char *title)
{
    printf("%s, f%d: %d passed, %d failed\n", title, PRECISION, passed_tests, failed_tests);
    return failed_tests > 0 || passed_tests == 0;
}

void *zeroed(size_t count, size_t size)
{
    void *const memory = calloc(MAX(count, 1), size);
    if (!memory || block_count == MOST_BLOCKS) {
        abort();
    }
    blocks[block_count].memory = memory;
    blocks[block_count++].guarded = NULL;
    return memory;
}

real *poisoned(size_t len)
{
    const size_t front = GUARD + random_below(16);
    real *const all = zeroed(front + len + GUARD, sizeof(real));
    for (size_t i = 0; i < front + len + GUARD; i++) {
        all[i] = i >= front && i < front + len ? (real)NAN : guard_word;
    }
    blocks[block_count - 1].guarded = all + front;
    blocks[block_count - 1].len = len;
    return all + front;
}

bool is_poison(const real *x, size_t len)
{
    for (size_t i = 0; i < len; i++) {
        if (!isnan(x[i])) {
            return false;
        }
    }
    return true;
}

/* The high half of a 64-bit linear congruential generator, with Knuth's constants. */
static uint32_t random_bits(void)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(random_state >> 32);
}

size_t random_below(size_t bound)
{
    return (size_t)(random_bits() * (uint64_t)bound >> 32);
}

double uniform(void)
{
    const double coarse = random_bits();
    return (coarse + (random_bits() + 0.5) * 0x1p-32) * 0x1p-31 - 1;
}

size_t *random_order(size_t count)
{
    size_t *const order = zeroed(count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        const size_t other = random_below(i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

double gaussian(void)
{
    const double radius = sqrt(-2 * log((uniform() + 1) / 2));
    return radius * cos(3.141592653589793 * uniform());
}

void check_values(const real *x, dense expected, double bound)
{
    for (size_t j = 0; j < expected.rows * expected.cols; j++) {
        CHECK_NEAR(x[j], expected.at[j], bound);
    }
}

API(matrix) input(dense a)
{
    const size_t layout = random_below(4);
    const size_t steps[4][2] = {{1, a.rows}, {a.cols, 1}, {1, a.rows + 3}, {2 * a.cols + 1, 2}};
    API(matrix) m = {NULL, a.rows, a.cols, steps[layout][0], steps[layout][1]};
    if (a.rows > 0 && a.cols > 0) {
        real *const data = poisoned((a.rows - 1) * m.row_step + (a.cols - 1) * m.col_step + 1);
        for (size_t k = 0; k < a.rows * a.cols; k++) {
            data[k % a.rows * m.row_step + k / a.rows * m.col_step] = (real)a.at[k];
        }
        m.data = data;
    }
    return m;
}

/* A solver may skip work that only the report needs, but the answer must not change. */
static void check_same_without_report(orthofit_status with, orthofit_status without, const real *x,
                                      const real *again, size_t len)
{
    CHECK(with == without && memcmp(x, again, len * sizeof *x) == 0);
    CHECK(with == ORTHOFIT_OK || is_poison(x, len));
}

ls_result run_ls(dense a, dense b, const API(ls_options) * options)
{
    const size_t len = ORTHOFIT_LS_WORK(a.rows, a.cols, b.cols);
    ls_result r = {.x = poisoned(a.cols * b.cols)};
    real *const again = poisoned(a.cols * b.cols);
    const orthofit_status status =
        API(ls)(input(a), input(b), again, options, NULL, poisoned(len), len);
    r.status = API(ls)(input(a), input(b), r.x, options, &r.report, poisoned(len), len);
    check_same_without_report(r.status, status, r.x, again, a.cols * b.cols);
    return r;
}

tls_result run_tls(dense a, dense b, const API(tls_options) * options)
{
    const size_t len = ORTHOFIT_TLS_WORK(a.rows, a.cols, b.cols);
    tls_result r = {.x = poisoned(a.cols * b.cols)};
    real *const again = poisoned(a.cols * b.cols);
    const orthofit_status status =
        API(tls)(input(a), input(b), again, options, NULL, poisoned(len), len);
    r.status = API(tls)(input(a), input(b), r.x, options, &r.report, poisoned(len), len);
    check_same_without_report(r.status, status, r.x, again, a.cols * b.cols);
    return r;
}
