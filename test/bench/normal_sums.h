/* The usual home-made tracker: running sums of the normal equations, solved by Cholesky's method.
 */
#ifndef NORMAL_SUMS_H
#define NORMAL_SUMS_H

enum { SUMS_MOST = 9 };

typedef struct {
    int n;
    float g[SUMS_MOST][SUMS_MOST + 1]; /* the upper triangle of A'A, and then A'b */
} normal_sums;

static void add_to_sums(normal_sums *s, const float *a, float b, float factor)
{
    for (int i = 0; i < s->n; i++) {
        for (int j = i; j < s->n; j++) {
            s->g[i][j] = factor * s->g[i][j] + a[i] * a[j];
        }
        s->g[i][s->n] = factor * s->g[i][s->n] + a[i] * b;
    }
}

/* With no square roots. */
static void solve_sums(const normal_sums *s, float *x)
{
    float u[SUMS_MOST][SUMS_MOST + 1];
    float d[SUMS_MOST] = {0};
    for (int i = 0; i < s->n; i++) {
        for (int j = i; j <= s->n; j++) {
            float sum = s->g[i][j];
            for (int k = 0; k < i; k++) {
                sum -= u[k][i] * d[k] * u[k][j];
            }
            d[i] = j == i ? sum : d[i];
            u[i][j] = sum / d[i];
        }
    }
    for (int i = s->n; i-- > 0;) {
        x[i] = u[i][s->n];
        for (int j = i + 1; j < s->n; j++) {
            x[i] -= u[i][j] * x[j];
        }
    }
}

#endif
