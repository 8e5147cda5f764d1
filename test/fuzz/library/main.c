/* The entry that libFuzzer calls, and what every call of the library must keep to. */
#include "fuzz.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_BLOCKS = 4096, MOST_OUTPUTS = 8, POISON = 0xff };

static void *blocks[MOST_BLOCKS];
static size_t block_count;
static struct {
    const real *at;
    size_t len;
} outputs[MOST_OUTPUTS];
static size_t output_count;
static unsigned long long calls;
static problem current;

void print_numbers(const char *name, const real *values, size_t count)
{
    for (size_t k = 0; values && k < count; k++) {
        fprintf(stderr, "%s %.17g%s", k == 0 ? name : "", values[k], k + 1 < count ? "" : "\n");
    }
}

void require(bool holds, const char *text, const char *file, int line)
{
    if (!holds) {
        fprintf(stderr, "FAIL %s:%d: %s, at %zu x %zu with %zu sides\n", file, line, text,
                current.m, current.n, current.l);
        for (size_t k = 0; k < current.m * (current.n + current.l) && k < 200; k++) {
            fprintf(stderr, "%.9g%c", (double)current.c[k],
                    (k + 1) % (current.n + current.l) ? ' ' : '\n');
        }
        abort();
    }
}

/* As reals, the bytes are NaN. */
void *take_bytes(size_t count)
{
    REQUIRE(block_count < MOST_BLOCKS);
    return blocks[block_count++] = memset(malloc(count + (count == 0)), POISON, count);
}

real *scratch(size_t len)
{
    return take_bytes(len * sizeof(real));
}

real *output(size_t len)
{
    real *const at = scratch(len);
    outputs[output_count].at = at;
    outputs[output_count++].len = len;
    return at;
}

void before_call(void)
{
    feclearexcept(FE_INVALID);
}

bool judge(const problem *p, orthofit_status status, const char *file, int line)
{
    const bool was_invalid = fetestexcept(FE_INVALID) != 0;
    const bool succeeded = status == ORTHOFIT_OK || status == ORTHOFIT_STEP_LIMIT;
    calls++;
    require(status != ORTHOFIT_NO_CONVERGENCE, "it converges", file, line);
    require(status != ORTHOFIT_SHORT_WORKSPACE, "the stated workspace is enough", file, line);
    require(!p->is_finite || status != ORTHOFIT_NOT_FINITE, "finite data are taken", file, line);
    require(!p->is_finite || !was_invalid || status == ORTHOFIT_OVERFLOW, "no invalid operation",
            file, line);
    for (; output_count > 0; output_count--) {
        const real *const at = outputs[output_count - 1].at;
        for (size_t k = 0; k < outputs[output_count - 1].len; k++) {
            require(succeeded ? isfinite(at[k]) : isnan(at[k]),
                    succeeded ? "outputs are finite" : "outputs are untouched", file, line);
        }
    }
    require(orthofit_status_text(status)[0] != 0, "the status has words", file, line);
    return succeeded;
}

static void report_calls(void)
{
    fprintf(stderr, "judged calls: %llu\n", calls);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t len);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t len)
{
    static void (*const kinds[])(const problem *) = {
        fuzz_ls,           fuzz_tls,        fuzz_factorizations, fuzz_factors, fuzz_classic,
        fuzz_fit,          fuzz_polynomial, fuzz_bounded,        fuzz_stream,  fuzz_small_fits,
        fuzz_allocation,   fuzz_robust,     fuzz_nonlinear,      fuzz_plane,   fuzz_tls_covariance,
        fuzz_small_stream, fuzz_calibration};
    static bool has_started;
    has_started = has_started || atexit(report_calls) == 0;
    start_input(bytes, len);
    const unsigned kind = draw(sizeof kinds / sizeof *kinds);
    current = draw_problem();
    kinds[kind](&current);
    for (output_count = 0; block_count > 0;) {
        free(blocks[--block_count]);
    }
    return 0;
}
