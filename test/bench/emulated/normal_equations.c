/* The home-made solver: A'A x = A'b by Cholesky, with no check of the input and no rank. */
#include "solvers.h"

#include <math.h>

static float column_product(const float *x, int x_step, const float *y, int y_step, int m)
{
    float sum = 0;
    for (; m > 0; m--, x += x_step, y += y_step) {
        sum += *x * *y;
    }
    return sum;
}

void normal_equations(const float *a, const float *b, int m, int n, float *x)
{
    static float lower[MOST_COLS][MOST_COLS];
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
            const float rest =
                column_product(a + i, n, a + j, n, m) - column_product(lower[i], 1, lower[j], 1, j);
            lower[i][j] = j < i ? rest / lower[j][j] : sqrtf(rest);
        }
        x[i] = (column_product(a + i, n, b, 1, m) - column_product(lower[i], 1, x, 1, i)) /
               lower[i][i];
    }
    for (int i = n - 1; i >= 0; i--) {
        for (int k = i + 1; k < n; k++) {
            x[i] -= lower[k][i] * x[k];
        }
        x[i] /= lower[i][i];
    }
}
