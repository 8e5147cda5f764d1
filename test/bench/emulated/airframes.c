/* The bounded solver on airframes: its mean instructions from a cold and from a warm start, and how
 * often it misses the exact answer by 0.01. LEVEL names the build. */
#include "../../problems/airframes.h"
#include "counter.h"
#include "orthofit.h"

#include <stdio.h>
#include <stdlib.h>

enum { WORK = ORTHOFIT_BOUNDED_LS_WORK(BOX_ROWS, BOX_COLUMNS) };

typedef struct {
    unsigned long totals[2], dearest;
    int wrong;
    double worst;
} tally;

static void allocate(const box_problem *p, const float *start, float *x, tally *t)
{
    static float work[WORK];
    const orthofit_bounded_options_f32 options = {.start = start};
    const orthofit_matrix_f32 a = orthofit_row_major_f32(p->a, p->m, p->n);
    const orthofit_matrix_f32 b = orthofit_col_major_f32(p->b, p->m, 1);
    double answer[BOX_COLUMNS];
    start_counting();
    const orthofit_status status =
        orthofit_bounded_ls_f32(a, b, p->lower, p->upper, x, &options, NULL, work, WORK);
    const unsigned long count = stop_counting();
    require(status == ORTHOFIT_OK, "an airframe");
    for (int j = 0; j < p->n; j++) {
        answer[j] = x[j];
    }
    const double error = error_in_box(p, answer);
    t->totals[start != NULL] += count;
    t->dearest = count > t->dearest ? count : t->dearest;
    t->wrong += !(error <= 0.01);
    t->worst = fmax(t->worst, error);
}

/* The warm start is the answer to the demand before, which is not a near one. */
static void measure(int power)
{
    static box_problem p;
    float last[BOX_COLUMNS] = {0};
    tally t = {0};
    for (int k = 0; k < AIRFRAMES * DEMANDS; k++) {
        const double normal[] = {gaussian(), gaussian(), gaussian(), gaussian()};
        float cold[BOX_COLUMNS];
        pose_airframe(&p, k / DEMANDS, pow(10, power), k, normal);
        allocate(&p, NULL, cold, &t);
        allocate(&p, last, last, &t);
    }
    printf(LEVEL ", cold / warm|gamma 1e%d|%lu / %lu\n", power, t.totals[0] / AIRFRAMES / DEMANDS,
           t.totals[1] / AIRFRAMES / DEMANDS);
    printf(LEVEL ", dearest call|gamma 1e%d|%lu\n", power, t.dearest);
    printf(LEVEL ", wrong (worst error)|gamma 1e%d|%d (%.0e)\n", power, t.wrong, t.worst);
    require(t.wrong == 0, "an airframe");
}

int main(void)
{
    for (int power = 2; power <= 6; power++) {
        measure(power);
    }
    exit(EXIT_SUCCESS);
}
