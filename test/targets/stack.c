/* Prints the most stack that LS or TLS was seen to use, by painting it. The problems take the
 * longest ways through the solvers: lost rank, free elements, reports, and a lowered TLS rank. */
#include "orthofit.h"

#include <stdio.h>
#include <stdlib.h>

#if defined(__AVR__)
#define READ_STACK_POINTER "in %A0, __SP_L__\n in %B0, __SP_H__\n adiw %0, 1"
#define REGISTER "=w"
#elif defined(__riscv)
#define READ_STACK_POINTER "mv %0, sp"
#define REGISTER "=r"
#else
#define READ_STACK_POINTER "mov %0, sp"
#define REGISTER "=r"
#endif

enum { M = 12, N = 5, DEPTH = 2000, WORK = ORTHOFIT_TLS_WORK(M, N, 2) };

static float c[M][N + 2], x[2 * N], work[WORK], outputs[N + 2];
static orthofit_ls_report_f32 ls_report;
static orthofit_tls_report_f32 tls_report;

static int depth_of(bool total, size_t rows, unsigned char paint)
{
    const orthofit_matrix_f32 a = {c[0], rows, N, N + 2, 1};
    const orthofit_matrix_f32 b = {c[0] + N, rows, 2, N + 2, 1};
    const orthofit_ls_options_f32 ls = {.free_elements = c[0], .residual_norms = outputs};
    const orthofit_tls_options_f32 tls = {.singular_values = outputs};
    volatile unsigned char *top;
    __asm__ volatile(READ_STACK_POINTER : REGISTER(top));
    int depth;
    for (depth = 1; depth <= DEPTH; depth++) {
        top[-depth] = paint;
    }
    if ((total ? orthofit_tls_f32(a, b, x, &tls, &tls_report, work, WORK)
               : orthofit_ls_f32(a, b, x, &ls, &ls_report, work, WORK)) != ORTHOFIT_OK) {
        exit(EXIT_FAILURE);
    }
    for (depth = DEPTH; top[-depth] == paint;) {
        depth--;
    }
    return depth;
}

int main(void)
{
    int most = 0;
    for (unsigned trial = 0; trial < 48; trial++) {
        for (unsigned k = 0; k < M * (N + 2); k++) {
            const unsigned j = k % (N + 2);
            c[k / (N + 2)][j] = j == trial % 8 ? 0 : (float)((k * k + trial) % 17) - 8;
        }
        const int depth = depth_of(trial / 8 % 2, M - trial / 16 * 4, trial % 2 ? 0xa5 : 0x5a);
        most = depth > most ? depth : most;
    }
    printf("stack %d\n", most);
    exit(EXIT_SUCCESS);
}
