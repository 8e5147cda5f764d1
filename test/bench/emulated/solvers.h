/* The contenders on a microcontroller. A is row-major. */
#ifndef SOLVERS_H
#define SOLVERS_H

#ifdef __cplusplus
extern "C" {
#endif

enum { MOST_ROWS = 347, MOST_COLS = 20 };

typedef void solver(const float *a, const float *b, int m, int n, float *x);

solver normal_equations;
solver eigen_cod, eigen_svd;                       /* sizes that vary up to a maximum */
solver eigen_cod_by_columns, eigen_svd_by_columns; /* the same for a column-major A */
solver eigen_cod_interleaved;                      /* and for rows that end in their element of b */
solver eigen_fixed_qr;                             /* only for the five tall shapes of LS */
solver eigen_fixed_svd;                            /* only for the four shapes of TLS */

#ifdef __cplusplus
}
#endif
#endif
