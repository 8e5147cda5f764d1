/* The hyperplane nearest to a cloud of points (Pearson, 1901). It passes through their mean, and
 * its normal is the last right singular vector of the centred points.
 *
 * They are folded behind a column of ones. Row 0 of the triangle then holds what is left of the
 * mean, and the rows below it are the triangle of the points about their exact mean. */
#ifndef ORTHOFIT_TLS_PLANE_H
#define ORTHOFIT_TLS_PLANE_H

#include "../base/exponent.h"
#include "../base/real.h"
#include "../base/view.h"
#include "../kernel/kernels.h"
#include "../core/input.h"
#include "../core/scale.h"
#include "../core/weights.h"
#include "../triangle/centred_rows.h"
#include "../triangle/packed.h"
#include "../svd/golub_kahan.h"
#include "orthofit.h"

typedef API(plane_report) plane_report;

/* Noise alone parts the two least singular values of a line in space by so little, that the
 * standard error of a normal is almost never below this. */
#define MOST_TILT_ERROR ((real)1 / 8)

/* Loads the transpose of the centred triangle, in one unit, which it returns. */
static int load_cloud(block g, triangle centred, unit_array units)
{
    const int top = top_exponent(centred, units, g.cols);
    for (size_t j = 0; j < g.cols; j++) {
        scale_packed_column(centred, j, unit_at(units, j) - top);
    }
    unpack_transposed(g, centred);
    return top;
}

/* What the rounding of the points, which goes by their offsets, may add to a singular value. It
 * counts along the last two singular vectors, which are the ones that must be told apart. */
static real error_of_points(block v, const real *centre, int unit, real rows)
{
    real error = 0;
    for (size_t j = 0; j < v.rows; j++) {
        const real share = largest_magnitude(row(v, j, v.cols - 2));
        error += scaled_product(share, REAL_ABS(centre[j]), -unit);
    }
    return EPSILON / 2 * REAL_SQRT(rows) * error;
}

/* To first order, noise of this deviation turns the normal towards the next singular vector by an
 * angle with the standard deviation that is returned. */
static real deviation_of_tilt(real noise, real next, real last)
{
    return noise * next / ((next - last) * (next + last));
}

/* The largest element is made positive. Of those that rounding alone may have parted, the first. */
static void deliver_normal(real *normal, vector_view v)
{
    const real largest = (1 - SQRT_EPSILON) * largest_magnitude(v);
    size_t first = 0;
    while (first + 1 < v.len && REAL_ABS(v.at[first]) < largest) {
        first++;
    }
    for (size_t j = 0; j < v.len; j++) {
        normal[j] = v.at[j] == 0 ? 0 : v.at[first] < 0 ? -v.at[j] : v.at[j];
    }
}

/* Folds the points, and sets the offsets to their mean. The triangle begins at `work`. */
static triangle fold_points(const centred_rows *rows, real *work)
{
    const triangle r = fold_centred_rows(rows, work, ORTHOFIT_FOLDING_ROOM_(rows->cols));
    for (size_t j = 1; j < rows->cols; j++) {
        rows->offsets[j] =
            nearest_finite(rows->offsets[j] + scaled(r.at[j] / r.at[0], unit_at(rows->units, j)));
    }
    return r;
}

/* For at least as many points as dimensions, of which there is at least one. */
static orthofit_status solve_plane(const matrix *points, real *centre, real *normal,
                                   plane_report *report, real *work)
{
    const size_t d = points->cols;
    const real m = (real)points->rows;
    const linear_system s = {points, &(matrix){NULL, points->rows, 0, 0, 0}, m, 0};
    centred_rows rows;
    work = lay_out_rows(&rows, &s, true, work);
    weigh_rows(&rows.weights, NULL, points->rows);
    if (!measure_rows(&rows)) {
        return ORTHOFIT_NOT_FINITE;
    }
    const triangle centred = without_first_row(fold_points(&rows, work));
    const block g = {centred.at, d, d, d};
    const int unit = load_cloud(g, centred, (unit_array){rows.units.at + 1});
    real *const values = g.at + d * d;
    if (find_svd(g, values, true, NULL, values + d) != 0) {
        return ORTHOFIT_NO_CONVERGENCE;
    }
    const real last = values[d - 1];
    plane_report outcome = {scaled(last / REAL_SQRT(m), unit), 0};
    if (d > 1) {
        const real rounding =
            rounding_level(m, d) * values[0] + error_of_points(g, rows.offsets + 1, unit, m);
        if (values[d - 2] - last <= rounding) {
            return ORTHOFIT_RANK_DEFICIENT;
        }
        const real noise = points->rows > d ? last / REAL_SQRT((real)(points->rows - d)) : 0;
        outcome.tilt_error = deviation_of_tilt(noise, values[d - 2], last);
    }
    if (outcome.tilt_error > MOST_TILT_ERROR) {
        return ORTHOFIT_RANK_DEFICIENT;
    }
    copy_array(centre, rows.offsets + 1, d);
    deliver_normal(normal, column(g, 0, d - 1));
    if (report) {
        *report = outcome;
    }
    return ORTHOFIT_OK;
}

#endif
