/* The layouts of data and results are those of SLICOT's example programs. */
#include "classic.h"
#include "read/fortran_input.h"
#include "output/output.h"
#include "support.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

static void read_sizes(fortran_input *in, classic_call *k)
{
    k->m = read_integer(in, "M", 0, (int)MOST_ARRAY_NUMBERS);
    k->n = read_integer(in, "N", 0, MOST_COLUMNS);
    k->l = read_integer(in, k->total ? "L" : "NRHS", 0, MOST_COLUMNS);
    const int cols = k->n + k->l;
    k->ld = k->m > cols ? k->m : cols + (cols == 0);
    require_room((k->ld + 8.0) * (cols + 8.0));
    k->c = allocate((size_t)k->ld * (size_t)cols, sizeof *k->c);
    k->x = allocate((size_t)k->n * (size_t)k->l, sizeof *k->x);
    k->s = allocate((size_t)cols + 3, sizeof *k->s);
    k->jpvt = allocate((size_t)k->n, sizeof *k->jpvt);
}

/* One statement, row after row. */
static void read_matrix(fortran_input *in, const char *what, double *to, int rows, int cols, int ld)
{
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < cols; j++) {
            to[i + j * ld] = read_real(in, what, -DBL_MAX, DBL_MAX);
        }
    }
    end_statement(in);
}

static void read_mb02qd(fortran_input *in, classic_call *k)
{
    k->tolerance = read_real(in, "RCOND", 0, 1);
    k->svlmax = read_real(in, "SVLMAX", 0, DBL_MAX);
    k->job = read_letter(in, "JOB", "LF");
    k->iniper = read_letter(in, "INIPER", "PN");
    end_statement(in);
    read_matrix(in, "A", k->c, k->m, k->n, k->ld);
    read_matrix(in, "B", k->c + (size_t)k->n * (size_t)k->ld, k->m, k->l, k->ld);
    read_matrix(in, "Y", k->x, k->job == 'F' ? k->n * k->l : 0, 1, 0);
    for (int j = 0; k->iniper == 'P' && j < k->n; j++) {
        k->jpvt[j] = read_integer(in, "JPVT", INT_MIN, INT_MAX);
    }
}

static void read_mb02md(fortran_input *in, classic_call *k)
{
    k->job = read_letter(in, "JOB", "RTBN");
    end_statement(in);
    if (k->job == 'T' || k->job == 'N') {
        k->rank = read_integer(in, "RANK", 0, k->m < k->n ? k->m : k->n);
    }
    const bool by_noise = k->job == 'T' || k->job == 'B';
    k->tolerance = read_real(in, by_noise ? "SDEV" : "TOL", by_noise ? 0 : -DBL_MAX, DBL_MAX);
    end_statement(in);
    read_matrix(in, "C", k->c, k->m, k->n + k->l, k->ld);
}

static void print_row(const double *values, int count, int step)
{
    for (int j = 0; j < count; j++) {
        const double value = values[(size_t)j * (size_t)step];
        printf(" %8.4f", fabs(value) < 5e-5 ? 0 : value);
    }
    putchar('\n');
}

static void print_column(const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        print_row(values + i, 1, 0);
    }
}

static int value_count(const classic_call *k)
{
    return !k->total ? 3 : k->m < k->n + k->l ? k->m : k->n + k->l;
}

static void print_mb02qd(const classic_call *k)
{
    printf(" MB02QD EXAMPLE PROGRAM RESULTS\n\n The effective rank of A =%2d\n", k->rank);
    puts(" Estimates of the singular values SVAL = ");
    print_row(k->s, 3, 1);
    puts(" The least squares solution is");
    for (int i = 0; i < k->n; i++) {
        print_row(k->x + (k->l > 0 ? i : 0), k->l, k->n);
    }
}

static void print_mb02md(const classic_call *k)
{
    puts(" MB02MD EXAMPLE PROGRAM RESULTS\n");
    if (k->iwarn) {
        printf(" IWARN on exit from MB02MD = %2d\n\n", k->iwarn);
    }
    if (k->iwarn || k->job == 'R' || k->job == 'B') {
        printf(" The computed rank of the TLS approximation = %3d\n\n", k->rank);
    }
    puts(" The solution X to the TLS problem is \n");
    for (int j = 0; j < k->l; j++) {
        fputs(j > 0 ? " \n" : "", stdout);
        print_column(k->x + (size_t)j * (size_t)k->n, k->n);
    }
    puts("\n The singular values of C are \n");
    print_column(k->s, value_count(k));
}

static void print_classic_json(const classic_call *k)
{
    printf("{\n  \"rank\": %d,\n  \"iwarn\": %d", k->rank, k->iwarn);
    put_json_matrix("x", k->x, (size_t)k->l, (size_t)k->n);
    put_json_array(k->total ? "singular_values" : "sval", k->s, (size_t)value_count(k));
    puts("\n}");
}

void run_classic(const options *o)
{
    const text source = read_text(o->path);
    fortran_input in = {.name = source.name, .next = {source.bytes, 1}, .for_float = o->given[F32]};
    classic_call k = {.total = o->command == MB02MD};
    skip_line(&in.next); /* the heading */
    read_sizes(&in, &k);
    (k.total ? read_mb02md : read_mb02qd)(&in, &k);
    (o->given[F32] ? solve_classic_f32 : solve_classic_f64)(&k);
    if (k.info != 0) {
        const orthofit_status status = k.info < 0 ? ORTHOFIT_BAD_ARGUMENT
                                       : k.total  ? ORTHOFIT_NO_CONVERGENCE
                                                  : ORTHOFIT_OVERFLOW;
        fail(BAD_DATA, "%s: INFO = %d: %s", source.name, k.info, orthofit_status_text(status));
    }
    (o->given[JSON] ? print_classic_json : k.total ? print_mb02md : print_mb02qd)(&k);
    free(k.c);
    free(k.x);
    free(k.s);
    free(k.jpvt);
    free(source.bytes);
}
