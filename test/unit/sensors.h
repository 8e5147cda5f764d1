/* Data as sensors give it, and a reference solver in higher precision. */
#ifndef SENSORS_H
#define SENSORS_H

#include "harness.h"

/* [A b], exact in the precision under test. Its columns are ADC counts, readings on a large offset,
 * times, stuck and idle channels, and copies of each other in other units. Rows may repeat, and the
 * first may be heavy. */
dense sensor_log(size_t m, size_t n);
dense with_ones(dense c);

/* The triangle of weighted rows [A b], by plain rotations in long double. */
enum { MOST_REFERENCE_COLUMNS = 12 };

typedef struct {
    size_t n;
    double origin[MOST_REFERENCE_COLUMNS]; /* taken from each row as it is added */
    long double r[MOST_REFERENCE_COLUMNS][MOST_REFERENCE_COLUMNS];
} reference;

void reference_add(reference *f, const double *row, double weight);
void reference_forget(reference *f, double factor);
reference reference_of(dense c, const real *weights);
reference reference_with_intercept(dense c); /* of [1 c], which loses nothing to offsets */
void reference_solve(const reference *f, double *x);

/* The norm of column j, from row `first` of the triangle on. */
double reference_norm(const reference *f, size_t first, size_t j);

/* The worst relative error of x, where a coefficient whose term is below 1/128 of the largest
 * counts as that large. With an intercept, the other columns count about their means, and it is
 * measured as docs/fitting.md says. */
double fit_error(const reference *f, bool intercept, const real *x);

/* ---- Streams and fits, with exactly the stated memory ---- */

typedef struct {
    orthofit_status status;
    real *x;
    API(fit_report) report;
} fit_result;

enum { MOST_STREAM_COLUMNS = 72 };

API(stream) new_stream(size_t n, size_t nrhs);
void add_to_stream(API(stream) * s, const double *row, double weight);
API(stream) stream_of_rows(dense c, size_t n, const real *weights);
ls_result run_stream_ls(const API(stream) * s);
fit_result run_stream_fit(const API(stream) * s, const API(fit_options) * options);
fit_result run_fit(dense c, size_t n, const API(fit_options) * options); /* c is [A B] */
fit_result run_small_fit(dense c, const real *weights);                  /* c is [A b] */
tls_result run_mixed_tls(dense c, size_t n, const double *noise, const API(tls_options) * options);

#endif
