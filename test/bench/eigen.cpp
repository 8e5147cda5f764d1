// Eigen's ways to solve each problem. Each decomposition copies the input, as orthofit does.
#include "contenders.hpp"

#include <Eigen/Dense>
#include <memory>

namespace
{
template <class T> using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;
template <class T> using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;

template <class T, class Method>
Contender<T> least_squares(const char *name, const Problem<T> &p, const Method &prepared)
{
    const auto a = std::make_shared<Matrix<T>>(Matrix<T>::Map(p.c.data(), p.m, p.n));
    const auto b = std::make_shared<Vector<T>>(Vector<T>::Map(&p.c[p.m * p.n], p.m));
    const auto method = std::make_shared<Method>(prepared);
    method->setThreshold(p.threshold());
    return {name, [=](T *x) { Vector<T>::Map(x, a->cols()) = method->compute(*a).solve(*b); }};
}

template <class T> void read_tls_solution(const Matrix<T> &v, T *x)
{
    const Eigen::Index n = v.cols() - 1;
    Vector<T>::Map(x, n) = v.col(n).head(n) / -v(n, n);
}

template <class T, class Svd> Contender<T> total(const char *name, const Problem<T> &p)
{
    const auto c = std::make_shared<Matrix<T>>(Matrix<T>::Map(p.c.data(), p.m, p.n + 1));
    const auto svd = std::make_shared<Svd>(p.m, p.n + 1, Eigen::ComputeFullV);
    return {name, [=](T *x) { read_tls_solution(svd->compute(*c).matrixV(), x); }};
}

// BDCSVD takes no QR step of its own, so a careful user adds one.
template <class T> Contender<T> total_after_qr(const Problem<T> &p)
{
    const int cols = p.n + 1;
    const auto c = std::make_shared<Matrix<T>>(Matrix<T>::Map(p.c.data(), p.m, cols));
    const auto qr = std::make_shared<Eigen::HouseholderQR<Matrix<T>>>(p.m, cols);
    const auto r = std::make_shared<Matrix<T>>(cols, cols);
    const auto svd = std::make_shared<Eigen::BDCSVD<Matrix<T>>>(cols, cols, Eigen::ComputeFullV);
    return {
        "Eigen QR + BDCSVD", [=](T *x) {
            *r = qr->compute(*c).matrixQR().topRows(cols).template triangularView<Eigen::Upper>();
            read_tls_solution(svd->compute(*r).matrixV(), x);
        }};
}
} // namespace

template <class T> Contenders<T> eigen_contenders(const Problem<T> &p)
{
    using Cod = Eigen::CompleteOrthogonalDecomposition<Matrix<T>>;
    using Jacobi = Eigen::JacobiSVD<Matrix<T>>;
    using Bdc = Eigen::BDCSVD<Matrix<T>>;
    const unsigned thin = Eigen::ComputeThinU | Eigen::ComputeThinV;
    if (p.solver == Solver::ls) {
        return {least_squares("Eigen COD", p, Cod(p.m, p.n)),
                least_squares("Eigen JacobiSVD", p, Jacobi(p.m, p.n, thin)),
                least_squares("Eigen BDCSVD", p, Bdc(p.m, p.n, thin))};
    }
    return {total<T, Jacobi>("Eigen JacobiSVD", p), total<T, Bdc>("Eigen BDCSVD", p),
            total_after_qr(p)};
}

template Contenders<float> eigen_contenders(const Problem<float> &);
template Contenders<double> eigen_contenders(const Problem<double> &);
