/* Calibrates a temperature sensor from a log with bad readings. The robust fit chooses the rows,
 * and orthofit_fit then gives their standard errors. */
#include "orthofit.h"

#include <math.h>
#include <stdio.h>

enum { ROWS = 12 };
enum { ROBUST_WORK = ORTHOFIT_ROBUST_FIT_WORK(ROWS, 2), FIT_WORK = ORTHOFIT_FIT_WORK(2, 1) };

/* The ADC saturated once. The reference gave its code for "no sensor" once, and nothing once. */
static const float counts[ROWS] = {620,  700,  780,  860,  4095, 1020,
                                   1100, 1180, 1260, 1340, 1420, 1500};
static const float celsius[ROWS] = {-0.4F, 6.1F, -127,  18.7F, 25.2F, 31.7F,
                                    38,    NAN,  50.7F, 57.3F, 63.5F, 70};

int main(void)
{
    static float work[ROBUST_WORK + FIT_WORK];
    const orthofit_matrix_f32 a = orthofit_col_major_f32(counts, ROWS, 1);
    const orthofit_matrix_f32 b = orthofit_col_major_f32(celsius, ROWS, 1);
    float x[2];
    float errors[2];
    float kept[ROWS];
    const orthofit_robust_options_f32 robust = {.noise = 0.05F, .kept = kept};
    const orthofit_fit_options_f32 options = {
        .intercept = true, .weights = kept, .standard_errors = errors};
    orthofit_robust_report_f32 report;
    orthofit_status status = orthofit_robust_fit_f32(a, b, x, &robust, &report, work, ROBUST_WORK);
    if (status == ORTHOFIT_OK) {
        status = orthofit_fit_f32(a, b, x, &options, NULL, work, FIT_WORK);
    }
    if (status != ORTHOFIT_OK) {
        puts(orthofit_status_text(status));
        return 1;
    }
    printf("%u rows kept: %.1f C + %.4f C/count, +- %.4f\n", (unsigned)report.kept, (double)x[0],
           (double)x[1], (double)errors[1]);
    return 0;
}
