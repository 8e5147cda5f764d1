/* Runs the self-test and prints its results, on a desktop or through a board's printf.
 * -DQUICK keeps to the quick cases, and ORTHOFIT_NO_F32 or ORTHOFIT_NO_F64 to one precision. */
#include "orthofit_selftest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef QUICK
#define WORK ORTHOFIT_SELFTEST_QUICK_WORK
#define SELFTEST(precision) orthofit_selftest_quick_##precision
#else
#define WORK ORTHOFIT_SELFTEST_WORK
#define SELFTEST(precision) orthofit_selftest_##precision
#endif

static unsigned passed, failed;

static void report(const char *precision, orthofit_selftest_result r)
{
    if (r.failed && strcmp(r.first_failure, "(this suite has no case)") == 0) {
        printf("%s has no case\n", precision);
        return;
    }
    printf("%s hash %08lx, %u skipped\n", precision, (unsigned long)r.hash, r.skipped);
    if (r.failed) {
        printf("FAIL %s %s, line %lu\n", precision, r.first_failure, (unsigned long)r.line);
    }
    passed += r.passed;
    failed += r.failed;
}

int main(void)
{
#ifndef ORTHOFIT_NO_F32
    static float work32[WORK];
    report("f32", SELFTEST(f32)(work32, WORK));
#endif
#ifndef ORTHOFIT_NO_F64
    static double work64[WORK];
    report("f64", SELFTEST(f64)(work64, WORK));
#endif
    printf("golden vectors: %u passed, %u failed\n", passed, failed);
    /* Some start-up code ignores what main returns. */
#ifdef NO_CASES /* `make vendor` has said that no vector runs on its calls */
    exit(failed ? EXIT_FAILURE : EXIT_SUCCESS);
#else
    exit(failed || !passed ? EXIT_FAILURE : EXIT_SUCCESS);
#endif
}
