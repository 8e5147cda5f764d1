/* The two robust fits, for outliers.py. a is m x (n - 1), row after row. Each returns 0 on success.
 */
#include "orthofit.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit.h>

enum { MOST_ROWS = 1024, MOST = 9, WORK = ORTHOFIT_ROBUST_FIT_WORK(MOST_ROWS, MOST) };

int fit_by_orthofit(const float *a, const float *b, size_t m, size_t n, float *x, float *kept)
{
    static float work[WORK];
    const orthofit_robust_options_f32 options = {.kept = kept};
    return orthofit_robust_fit_f32(orthofit_row_major_f32(a, m, n - 1),
                                   orthofit_col_major_f32(b, m, 1), x, &options, NULL, work, WORK);
}

/* Tukey's bisquare, in double, with GSL's defaults. Its last iterate counts even if it did not
 * converge. */
int fit_by_gsl(const float *a, const float *b, size_t m, size_t n, float *x, float *kept)
{
    static double design[MOST_ROWS * MOST];
    static double side[MOST_ROWS];
    double answer[MOST];
    double covariance[MOST * MOST];
    for (size_t k = 0; k < m * n; k++) {
        design[k] = k % n ? a[k / n * (n - 1) + k % n - 1] : 1;
        side[k / n] = b[k / n];
    }
    const gsl_matrix_view rows = gsl_matrix_view_array(design, m, n);
    const gsl_vector_view y = gsl_vector_view_array(side, m);
    gsl_vector_view c = gsl_vector_view_array(answer, n);
    gsl_matrix_view v = gsl_matrix_view_array(covariance, n, n);
    gsl_multifit_robust_workspace *const work =
        gsl_multifit_robust_alloc(gsl_multifit_robust_bisquare, m, n);
    gsl_set_error_handler_off();
    const int status = gsl_multifit_robust(&rows.matrix, &y.vector, &c.vector, &v.matrix, work);
    for (size_t k = 0; k < m; k++) {
        kept[k] = (float)(gsl_vector_get(work->weights, k) > 0);
        x[k % n] = (float)answer[k % n];
    }
    gsl_multifit_robust_free(work);
    return status != GSL_SUCCESS && status != GSL_EMAXITER;
}
