// Eigen as firmware would use it: sizes that vary up to a fixed maximum, and no heap.
#define EIGEN_STACK_ALLOCATION_LIMIT 200000 // the SVD has room for a U that it does not compute
#include <Eigen/Dense>

namespace
{
template <int Rows, int Cols>
using Bounded = Eigen::Matrix<float, Eigen::Dynamic, Cols == 1 ? 1 : Eigen::Dynamic,
                              Eigen::ColMajor, Rows, Cols>;
using Matrix = Bounded<200, 20>;
} // namespace

extern "C" void eigen_ls(const float *c, int m, int n, float *x)
{
    static Eigen::CompleteOrthogonalDecomposition<Matrix> cod;
    cod.compute(Eigen::MatrixXf::Map(c, m, n));
    Bounded<20, 1>::Map(x, n) =
        cod.solve(Bounded<200, 1>::Map(c + static_cast<Eigen::Index>(m) * n, m));
}

extern "C" void eigen_tls(const float *c, int m, int n, float *x)
{
    static Matrix copy;
    static Eigen::JacobiSVD<Matrix> svd;
    copy = Eigen::MatrixXf::Map(c, m, n + 1);
    const auto &v = svd.compute(copy, Eigen::ComputeFullV).matrixV();
    Eigen::VectorXf::Map(x, n) = v.col(n).head(n) / -v(n, n);
}

// Without exceptions, Eigen reports a failed allocation through this.
void *operator new(std::size_t /*size*/) // NOLINT(misc-new-delete-overloads): it never returns
{
    std::abort();
}
