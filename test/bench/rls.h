/* The textbook recursive least squares, which updates the covariance P. It keeps P symmetric. */
#ifndef RLS_H
#define RLS_H

enum { RLS_MOST = 9 };

typedef struct {
    int n;
    float x[RLS_MOST], p[RLS_MOST][RLS_MOST];
} rls;

static void start_rls(rls *r, int n)
{
    *r = (rls){.n = n};
    for (int j = 0; j < n; j++) {
        r->p[j][j] = 1e3F;
    }
}

static void update_rls(rls *r, const float *a, float b, float factor)
{
    float pa[RLS_MOST];
    float divisor = factor;
    float error = b;
    for (int i = 0; i < r->n; i++) {
        float sum = 0;
        for (int j = 0; j < r->n; j++) {
            sum += r->p[i][j] * a[j];
        }
        pa[i] = sum;
        divisor += a[i] * sum;
        error -= a[i] * r->x[i];
    }
    const float inverse = 1 / divisor;
    const float growth = 1 / factor;
    for (int i = 0; i < r->n; i++) {
        const float gain = pa[i] * inverse;
        r->x[i] += gain * error;
        for (int j = 0; j <= i; j++) {
            r->p[i][j] = r->p[j][i] = (r->p[i][j] - gain * pa[j]) * growth;
        }
    }
}

#endif
