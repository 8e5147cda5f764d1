/* Textbook matrix arithmetic in double, for building problems and judging answers. */
#include "harness.h"

dense zeros(size_t rows, size_t cols)
{
    return (dense){zeroed(rows * cols, sizeof(double)), rows, cols};
}

dense identity(size_t rows, size_t cols)
{
    const dense a = zeros(rows, cols);
    for (size_t i = 0; i < MIN(rows, cols); i++) {
        AT(a, i, i) = 1;
    }
    return a;
}

dense from_rows(size_t rows, size_t cols, const double *values)
{
    const dense a = zeros(rows, cols);
    for (size_t k = 0; k < rows * cols; k++) {
        AT(a, k / cols, k % cols) = values[k];
    }
    return a;
}

dense random_dense(size_t rows, size_t cols)
{
    const dense a = zeros(rows, cols);
    for (size_t k = 0; k < rows * cols; k++) {
        a.at[k] = uniform();
    }
    return a;
}

static double column_dot(dense a, size_t j, size_t k)
{
    double sum = 0;
    for (size_t i = 0; i < a.rows; i++) {
        sum += AT(a, i, j) * AT(a, i, k);
    }
    return sum;
}

/* Gram-Schmidt, twice over. */
dense random_orthonormal(size_t rows, size_t cols)
{
    const dense q = random_dense(rows, cols);
    for (size_t j = 0; j < cols; j++) {
        for (size_t pass = 0; pass < 2 * j; pass++) {
            const double along = column_dot(q, j, pass % j);
            for (size_t i = 0; i < rows; i++) {
                AT(q, i, j) -= along * AT(q, i, pass % j);
            }
        }
        const double length = sqrt(column_dot(q, j, j));
        for (size_t i = 0; i < rows; i++) {
            AT(q, i, j) /= length;
        }
    }
    return q;
}

dense part(dense a, size_t i, size_t j, size_t rows, size_t cols)
{
    const dense p = zeros(rows, cols);
    for (size_t k = 0; k < cols; k++) {
        memcpy(&AT(p, 0, k), &AT(a, i, j + k), rows * sizeof(double));
    }
    return p;
}

dense beside(dense a, dense b)
{
    const dense c = zeros(a.rows, a.cols + b.cols);
    memcpy(c.at, a.at, a.rows * a.cols * sizeof(double));
    memcpy(&AT(c, 0, a.cols), b.at, b.rows * b.cols * sizeof(double));
    return c;
}

dense transpose(dense a)
{
    return from_rows(a.cols, a.rows, a.at);
}

dense product(dense a, dense b)
{
    const dense c = zeros(a.rows, b.cols);
    for (size_t j = 0; j < b.cols; j++) {
        for (size_t k = 0; k < a.cols; k++) {
            for (size_t i = 0; i < a.rows; i++) {
                AT(c, i, j) += AT(a, i, k) * AT(b, k, j);
            }
        }
    }
    return c;
}

dense difference(dense a, dense b)
{
    const dense c = zeros(a.rows, a.cols);
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        c.at[k] = a.at[k] - b.at[k];
    }
    return c;
}

dense times(dense a, double factor)
{
    const dense c = zeros(a.rows, a.cols);
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        c.at[k] = factor * a.at[k];
    }
    return c;
}

dense scale_columns(dense a, const double *factors)
{
    const dense c = zeros(a.rows, a.cols);
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        c.at[k] = factors[k / a.rows] * a.at[k];
    }
    return c;
}

/* Also checks that `order` is a permutation. */
dense permute_columns(dense a, const size_t *order)
{
    const dense c = zeros(a.rows, a.cols);
    bool *const seen = zeroed(a.cols, sizeof(bool));
    for (size_t j = 0; j < a.cols && CHECK(order[j] < a.cols && !seen[order[j]]); j++) {
        seen[order[j]] = true;
        memcpy(&AT(c, 0, j), &AT(a, 0, order[j]), a.rows * sizeof(double));
    }
    return c;
}

/* Frobenius. NaN anywhere gives NaN, which fails every comparison. */
double norm(dense a)
{
    double most = DBL_MIN;
    double squares = 0;
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        most = MAX(most, fabs(a.at[k]));
    }
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        squares += (a.at[k] / most) * (a.at[k] / most);
    }
    return most * sqrt(squares);
}

double distance(dense a, dense b)
{
    CHECK(a.rows == b.rows && a.cols == b.cols);
    return norm(difference(a, b));
}

double orthogonality_loss(dense q)
{
    return distance(product(transpose(q), q), identity(q.cols, q.cols));
}

known_svd with_spectrum(size_t m, size_t n, size_t rank, double condition)
{
    known_svd k = {.u = random_orthonormal(m, rank), .rank = rank};
    k.v = random_orthonormal(n, n);
    k.s = zeroed(MAX(m, n), sizeof(double));
    for (size_t i = 0; i < rank; i++) {
        k.s[i] = i == 0 ? 1 : pow(condition, -(double)i / (double)(rank - 1));
    }
    k.a = product(scale_columns(k.u, k.s), transpose(part(k.v, 0, 0, n, rank)));
    return k;
}

dense pseudo_inverse_of(known_svd k)
{
    double *const inverse = zeroed(k.rank, sizeof(double));
    for (size_t i = 0; i < k.rank; i++) {
        inverse[i] = 1 / k.s[i];
    }
    return product(scale_columns(part(k.v, 0, 0, k.v.rows, k.rank), inverse), transpose(k.u));
}

real *to_reals(dense a)
{
    real *const x = poisoned(a.rows * a.cols);
    for (size_t k = 0; k < a.rows * a.cols; k++) {
        x[k] = (real)a.at[k];
    }
    return x;
}

dense from_reals(const real *x, size_t rows, size_t cols)
{
    const dense a = zeros(rows, cols);
    for (size_t k = 0; k < rows * cols; k++) {
        a.at[k] = x[k];
    }
    return a;
}

dense rounded(dense a)
{
    return from_reals(to_reals(a), a.rows, a.cols);
}
