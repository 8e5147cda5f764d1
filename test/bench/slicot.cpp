// SLICOT's routines on OpenBLAS, with room for their blocked forms. They work in place, so each
// call begins with a copy of the input.
#include "../peer/slicot.h"
#include "contenders.hpp"

#include <algorithm>
#include <memory>

namespace
{
struct Arrays {
    std::vector<double> a, b, s, work;
    std::vector<int> integers;

    explicit Arrays(const Problem<double> &p)
        : a(p.c.size()), b(std::max(p.m, p.n)), s(p.n + 3),
          work(p.c.size() + 128 * static_cast<size_t>(p.m + p.n)), integers(p.n)
    {
    }
};

const int one = 1;
const double zero = 0;

Contender<double> mb02qd(const Problem<double> &p, const char *iniper)
{
    const auto w = std::make_shared<Arrays>(p);
    return {std::string("SLICOT INIPER=") + iniper, [=, &p](double *x) {
                const int ldb = static_cast<int>(w->b.size());
                const int ldwork = static_cast<int>(w->work.size());
                const double rcond = Problem<double>::threshold();
                int rank = 0;
                int info = 0;
                std::copy(p.c.begin(), p.c.end() - p.m, w->a.begin());
                std::copy(p.c.end() - p.m, p.c.end(), w->b.begin());
                std::fill(w->integers.begin(), w->integers.end(), 0);
                mb02qd_("L", iniper, &p.m, &p.n, &one, &rcond, &zero, w->a.data(), &p.m,
                        w->b.data(), &ldb, &zero, w->integers.data(), &rank, w->s.data(),
                        w->work.data(), &ldwork, &info, 1, 1);
                std::copy_n(w->b.begin(), p.n, x);
            }};
}

Contender<double> mb02md(const Problem<double> &p)
{
    const auto w = std::make_shared<Arrays>(p);
    return {"SLICOT", [=, &p](double *x) {
                const int ldwork = static_cast<int>(w->work.size());
                int rank = 0;
                int iwarn = 0;
                int info = 0;
                std::copy(p.c.begin(), p.c.end(), w->a.begin());
                mb02md_("R", &p.m, &p.n, &one, &rank, w->a.data(), &p.m, w->s.data(), x, &p.n,
                        &zero, w->integers.data(), w->work.data(), &ldwork, &iwarn, &info, 1);
            }};
}
} // namespace

Contenders<double> slicot_contenders(const Problem<double> &p)
{
    if (p.solver == Solver::ls) {
        return {mb02qd(p, "N"), mb02qd(p, "P")};
    }
    return {mb02md(p)};
}
