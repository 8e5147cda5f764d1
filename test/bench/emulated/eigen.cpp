// Eigen as firmware would use it, with no heap: at sizes that vary up to a maximum, and at fixed
// sizes, where the QR without pivoting is its fastest.
#define EIGEN_STACK_ALLOCATION_LIMIT 600000 // the SVD has room for a U that it does not compute
#include "solvers.h"

#include <Eigen/Dense>

namespace
{
template <int Rows, int Cols>
using Bounded = Eigen::Matrix<float, Eigen::Dynamic, Cols == 1 ? 1 : Eigen::Dynamic,
                              Eigen::ColMajor, Rows, Cols>;
using Matrix = Bounded<MOST_ROWS, MOST_COLS>;
template <int M = Eigen::Dynamic, int N = Eigen::Dynamic>
using ByRows = Eigen::Matrix<float, M, N, Eigen::RowMajor>;
template <int N> using Vector = Eigen::Matrix<float, N, 1>;

// Each of these two solves only if the shape is its own.
template <int M, int N> void fixed_qr(const float *a, const float *b, int m, int n, float *x)
{
    static Eigen::HouseholderQR<Eigen::Matrix<float, M, N>> qr;
    if (m == M && n == N) {
        Vector<N>::Map(x) = qr.compute(ByRows<M, N>::Map(a)).solve(Vector<M>::Map(b));
    }
}

template <int M, int N> void fixed_svd(const float *a, const float *b, int m, int n, float *x)
{
    static Eigen::Matrix<float, M, N + 1> copy;
    static Eigen::JacobiSVD<decltype(copy)> svd;
    if (m == M && n == N) {
        copy << ByRows<M, N>::Map(a), Vector<M>::Map(b);
        const auto &v = svd.compute(copy, Eigen::ComputeFullV).matrixV();
        Vector<N>::Map(x) = v.col(N).template head<N>() / -v(N, N);
    }
}

template <class A, class B> void cod_of(const A &a, const B &b, float *x)
{
    static Eigen::CompleteOrthogonalDecomposition<Matrix> cod;
    cod.compute(a);
    Bounded<MOST_COLS, 1>::Map(x, a.cols()) = cod.solve(b);
}

template <class A> void svd_of(const A &a, const float *b, float *x)
{
    static Matrix copy;
    static Eigen::JacobiSVD<Matrix> svd;
    const auto n = a.cols();
    copy.resize(a.rows(), n + 1);
    copy << a, Eigen::VectorXf::Map(b, a.rows());
    const auto &v = svd.compute(copy, Eigen::ComputeFullV).matrixV();
    Eigen::VectorXf::Map(x, n) = v.col(n).head(n) / -v(n, n);
}
} // namespace

void eigen_cod(const float *a, const float *b, int m, int n, float *x)
{
    cod_of(ByRows<>::Map(a, m, n), Bounded<MOST_ROWS, 1>::Map(b, m), x);
}

void eigen_cod_by_columns(const float *a, const float *b, int m, int n, float *x)
{
    cod_of(Eigen::MatrixXf::Map(a, m, n), Bounded<MOST_ROWS, 1>::Map(b, m), x);
}

void eigen_cod_interleaved(const float *a, const float *b, int m, int n, float *x)
{
    cod_of(ByRows<>::Map(a, m, n, Eigen::OuterStride<>(n + 1)),
           Bounded<MOST_ROWS, 1>::Map(b, m, Eigen::InnerStride<>(n + 1)), x);
}

void eigen_svd(const float *a, const float *b, int m, int n, float *x)
{
    svd_of(ByRows<>::Map(a, m, n), b, x);
}

void eigen_svd_by_columns(const float *a, const float *b, int m, int n, float *x)
{
    svd_of(Eigen::MatrixXf::Map(a, m, n), b, x);
}

void eigen_fixed_qr(const float *a, const float *b, int m, int n, float *x)
{
    fixed_qr<8, 4>(a, b, m, n, x);
    fixed_qr<32, 6>(a, b, m, n, x);
    fixed_qr<100, 9>(a, b, m, n, x);
    fixed_qr<347, 9>(a, b, m, n, x);
    fixed_qr<200, 20>(a, b, m, n, x);
}

void eigen_fixed_svd(const float *a, const float *b, int m, int n, float *x)
{
    fixed_svd<6, 3>(a, b, m, n, x);
    fixed_svd<50, 2>(a, b, m, n, x);
    fixed_svd<100, 9>(a, b, m, n, x);
    fixed_svd<200, 19>(a, b, m, n, x);
}

// Without exceptions, Eigen reports a failed allocation through this.
void *operator new(std::size_t /*size*/) // NOLINT(misc-new-delete-overloads): it never returns
{
    std::abort();
}
