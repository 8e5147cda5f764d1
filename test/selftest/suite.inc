/* One precision of the self-test. */
#include "../../src/base/real.h"

#include <limits.h>
#include <string.h>

/* `make vendor` decides these for a library with fewer calls. */
#ifndef HAS_EVERY_CALL
#define HAS_CALL(name) 1
#define HAS_EVERY_CALL 1
#endif

/* A flag or a key is exactly the number that stands for it. */
#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wfloat-equal"
#endif

#include "trial.inc"
#include "native.inc"
#include "regression.inc"
#include "geometry.inc"
#include "classic.inc"

/* A case names its own solver, so that a suite links only what it calls. */
typedef struct {
    const char *name;
    void (*run)(trial *);
    const real *fields;
    bool has_subnormals;
} golden_case;

#include "cases.inc"

static bool flushes_subnormals(void)
{
    volatile real tiny = SMALLEST_NORMAL;
    tiny = tiny / 2;
    tiny = tiny * 2;
    return magnitude_bits(tiny) == 0;
}

static void run_case(const golden_case *c, orthofit_selftest_result *result, real *work,
                     size_t work_len)
{
    trial t = {.fields = c->fields, .work = work, .work_len = work_len, .hash = result->hash};
    const real *const size = field(&t, KEY_SIZE);
    t.m = (size_t)size[0];
    t.n = (size_t)size[1];
    t.l = (size_t)size[2];
    t.a = (API(matrix)){field(&t, KEY_A), t.m, t.n, t.n, 1};
    t.b = (API(matrix)){field(&t, KEY_B), t.m, t.l, t.l, 1};
    memset(work, 0xff, work_len * sizeof *work); /* NaN */
    c->run(&t);
    result->hash = t.hash;
    result->passed += !t.failed;
    if (t.failed && result->failed++ == 0) {
        result->first_failure = c->name;
        result->line = t.line;
    }
}

/* A suite that could check nothing does not pass. */
static orthofit_selftest_result run_suite(const golden_case *cases, real *work, size_t work_len,
                                          size_t needed)
{
    orthofit_selftest_result result = {0, 0, 0, NULL, 0, 2166136261U};
    if (!work || work_len < needed || !cases->name) {
        result.failed = 1;
        result.first_failure =
            cases->name ? "(the workspace is too short)" : "(this suite has no case)";
        return result;
    }
    for (const golden_case *c = cases; c->name; c++) {
        if (c->has_subnormals && flushes_subnormals()) {
            result.skipped++;
        } else {
            run_case(c, &result, work, needed);
        }
    }
    return result;
}

orthofit_selftest_result API(selftest_quick)(real *work, size_t work_len)
{
    return run_suite(NAMED(quick_cases), work, work_len, ORTHOFIT_SELFTEST_QUICK_WORK);
}

orthofit_selftest_result API(selftest)(real *work, size_t work_len)
{
#if HAS_EVERY_CALL /* a suite need not use every solver */
    (void)run_ls, (void)run_tls, (void)run_mixed_tls, (void)run_qr, (void)run_svd,
        (void)run_factors;
    (void)run_inverse, (void)run_stream_ls, (void)run_stream_tls, (void)run_mb02qd,
        (void)run_mb02md;
    (void)run_fit, (void)run_stream_fit, (void)run_polyfit, (void)run_bounded;
    (void)run_small_fit, (void)run_line_fit, (void)run_robust_fit, (void)run_ranges,
        (void)run_small_stream, (void)run_plane, (void)run_tls_covariance;
#endif
    return run_suite(NAMED(all_cases), work, work_len, ORTHOFIT_SELFTEST_WORK);
}

#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic pop
#endif
