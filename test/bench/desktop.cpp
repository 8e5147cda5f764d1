// Times orthofit beside its peers, interleaved in one process, and prints the ratios as Markdown.
// It fails if the answers disagree, and asserts nothing about time.
#include "contenders.hpp"
#include "orthofit.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <random>

extern "C" const char *openblas_get_corename();

namespace
{
struct Shape {
    int m, n, rank;
};

template <class T> struct Native;
template <> struct Native<float> {
    using ls_report = orthofit_ls_report_f32;
    using tls_report = orthofit_tls_report_f32;
    static constexpr auto matrix = orthofit_col_major_f32;
    static constexpr auto ls = orthofit_ls_f32;
    static constexpr auto tls = orthofit_tls_f32;
};
template <> struct Native<double> {
    using ls_report = orthofit_ls_report_f64;
    using tls_report = orthofit_tls_report_f64;
    static constexpr auto matrix = orthofit_col_major_f64;
    static constexpr auto ls = orthofit_ls_f64;
    static constexpr auto tls = orthofit_tls_f64;
};

template <class T> Contender<T> orthofit(const Problem<T> &p, bool with_report)
{
    using N = Native<T>;
    const size_t len = std::max(ORTHOFIT_LS_WORK(p.m, p.n, 1), ORTHOFIT_TLS_WORK(p.m, p.n, 1));
    const auto work = std::make_shared<std::vector<T>>(len);
    return {"orthofit", [=, &p](T *x) {
                const auto a = N::matrix(p.c.data(), p.m, p.n);
                const auto b = N::matrix(&p.c[p.c.size() - p.m], p.m, 1);
                typename N::ls_report ls;
                typename N::tls_report tls;
                if (p.solver == Solver::ls) {
                    N::ls(a, b, x, nullptr, with_report ? &ls : nullptr, work->data(), len);
                } else {
                    N::tls(a, b, x, nullptr, with_report ? &tls : nullptr, work->data(), len);
                }
            }};
}

std::vector<double> gaussian(int rows, int cols, unsigned seed)
{
    std::mt19937 generator(seed);
    std::normal_distribution<double> normal;
    std::vector<double> a(static_cast<size_t>(rows) * cols);
    std::generate(a.begin(), a.end(), [&] { return normal(generator); });
    return a;
}

std::vector<double> product(const std::vector<double> &a, const std::vector<double> &b,
                            size_t inner)
{
    const size_t rows = a.size() / inner;
    std::vector<double> c(rows * (b.size() / inner));
    for (size_t k = 0; k < b.size(); k++) {
        for (size_t i = 0; i < rows; i++) {
            c[i + k / inner * rows] += a[i + k % inner * rows] * b[k];
        }
    }
    return c;
}

// A is Gaussian, or a product of two such for a lower rank; b is A x plus noise of 0.1.
template <class T> Problem<T> make_problem(Solver solver, Shape s)
{
    const auto a = s.rank > 0 ? product(gaussian(s.m, s.rank, 1), gaussian(s.rank, s.n, 2), s.rank)
                              : gaussian(s.m, s.n, 1);
    const auto exact = product(a, gaussian(s.n, 1, 3), s.n);
    const auto noise = gaussian(s.m, 1, 4);
    Problem<T> p = {solver, s.m, s.n, std::vector<T>(a.begin(), a.end())};
    for (int i = 0; i < s.m; i++) {
        p.c.push_back(static_cast<T>(exact[i] + 0.1 * noise[i]));
    }
    return p;
}

template <class T> double seconds_each(const Contender<T> &c, std::vector<T> &x, long calls)
{
    const auto start = std::chrono::steady_clock::now();
    for (long i = 0; i < calls; i++) {
        c.solve(x.data());
    }
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    return spent.count() / static_cast<double>(calls);
}

template <class T> void require_agreement(const Problem<T> &p, const Contenders<T> &all)
{
    std::vector<T> ours(p.n, std::numeric_limits<T>::quiet_NaN());
    all[0].solve(ours.data());
    for (const auto &c : all) {
        std::vector<T> x(p.n, std::numeric_limits<T>::quiet_NaN());
        c.solve(x.data());
        double gap = 0;
        double size = 0;
        for (int j = 0; j < p.n; j++) {
            gap = std::hypot(gap, x[j] - ours[j]);
            size = std::hypot(size, ours[j]);
        }
        if (!(gap <= 1e4 * std::numeric_limits<T>::epsilon() * size)) {
            std::printf("%s disagrees at %d x %d by %g\n", c.name.c_str(), p.m, p.n, gap / size);
            std::exit(EXIT_FAILURE);
        }
    }
}

// The median over rounds of about 2 ms, taken in turn. A contender that one call shows to be
// slow, and several times behind another peer, is spared the rounds.
template <class T> std::vector<double> race(const Problem<T> &p, const Contenders<T> &all)
{
    const int rounds = 21;
    std::vector<T> x(p.n);
    std::vector<std::vector<double>> times;
    double first_peer = INFINITY;
    for (const auto &c : all) {
        times.push_back({seconds_each(c, x, 1)});
        first_peer = c.name == "orthofit" ? first_peer : std::min(first_peer, times.back()[0]);
    }
    for (int round = 1; round < rounds; round++) {
        for (size_t i = 0; i < all.size(); i++) {
            const double last = times[i].back();
            if (last < 0.01 || last < 4 * first_peer) {
                times[i].push_back(seconds_each(all[i], x, std::lround(2e-3 / last) + 1));
            }
        }
    }
    std::vector<double> medians;
    for (auto &t : times) {
        std::sort(t.begin(), t.end());
        medians.push_back(t[t.size() / 2]);
    }
    return medians;
}

template <class T> Contenders<T> field(const Problem<T> &p)
{
    Contenders<T> all = eigen_contenders(p);
    all.insert(all.begin(), {orthofit(p, false), orthofit(p, true)});
    if constexpr (std::is_same_v<T, double>) {
        const Contenders<T> more = slicot_contenders(p);
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

template <class T> void compare(const char *title, Solver solver, const std::vector<Shape> &shapes)
{
    std::printf("\n| %s | orthofit, us | Fastest peer | Peer, us | Ratio | With a report |\n",
                title);
    std::printf("|---|---|---|---|---|---|\n");
    double mean[2] = {1, 1};
    for (const Shape s : shapes) {
        const Problem<T> p = make_problem<T>(solver, s);
        const Contenders<T> all = field(p);
        require_agreement(p, all);
        const std::vector<double> t = race(p, all);
        const size_t best = std::min_element(t.begin() + 2, t.end()) - t.begin();
        const std::string rank = s.rank > 0 ? ", rank " + std::to_string(s.rank) : "";
        std::printf("| %d x %d%s | %.2f | %s | %.2f | %.2f | %.2f |\n", s.m, s.n, rank.c_str(),
                    1e6 * t[0], all[best].name.c_str(), 1e6 * t[best], t[best] / t[0],
                    t[best] / t[1]);
        std::fflush(stdout);
        for (int i = 0; i < 2; i++) {
            mean[i] *= std::pow(t[best] / t[i], 1.0 / static_cast<double>(shapes.size()));
        }
    }
    std::printf("| Geometric mean | | | | **%.2f** | %.2f |\n", mean[0], mean[1]);
}

// Householder QR of m x n, and for TLS the bidiagonalization of its triangle.
double operations(Solver solver, Shape s)
{
    const double n = s.n + 1;
    return 2 * s.m * n * n + (solver == Solver::ls ? -2.0 : 6.0) / 3 * n * n * n;
}

void show_growth(const char *name, Solver solver, Shape from, Shape to)
{
    const Problem<double> small = make_problem<double>(solver, from);
    const Problem<double> large = make_problem<double>(solver, to);
    const auto t = race(large, {orthofit(small, false), orthofit(large, false)});
    std::printf("| %s | %d x %d to %d x %d | %.1f | %.1f |\n", name, from.m, from.n, to.m, to.n,
                operations(solver, to) / operations(solver, from), t[1] / t[0]);
}

void show_growth()
{
    std::printf("\n| Growth | Shapes | Operations | Time |\n|---|---|---|---|\n");
    for (const Solver solver : {Solver::ls, Solver::tls}) {
        const char *const name = solver == Solver::ls ? "LS" : "TLS";
        show_growth(name, solver, {1000, 20, 0}, {10000, 20, 0});
        show_growth(name, solver, {1000, 20, 0}, {1000, 200, 0});
    }
}
} // namespace

// With an argument, only the shapes of that many rows or fewer are run.
int main(int argc, char **argv)
{
    std::vector<Shape> ls = {{8, 4, 0},     {32, 6, 0},    {100, 9, 0}, {200, 20, 0},
                             {1000, 10, 0}, {6, 16, 0},    {64, 64, 0}, {200, 100, 10},
                             {500, 100, 0}, {2000, 500, 0}};
    std::vector<Shape> tls = {{6, 3, 0},    {50, 2, 0},   {100, 9, 0},
                              {200, 19, 0}, {1000, 9, 0}, {500, 99, 0}};
    if (argc > 1) {
        const auto too_tall = [=](Shape s) { return s.m > std::strtol(argv[1], nullptr, 10); };
        ls.erase(std::remove_if(ls.begin(), ls.end(), too_tall), ls.end());
        tls.erase(std::remove_if(tls.begin(), tls.end(), too_tall), tls.end());
    }
    std::printf("OpenBLAS kernel: %s\n", openblas_get_corename());
    compare<double>("LS, double", Solver::ls, ls);
    compare<double>("TLS, double", Solver::tls, tls);
    compare<float>("LS, float", Solver::ls, ls);
    compare<float>("TLS, float", Solver::tls, tls);
    if (argc == 1) {
        show_growth();
    }
}
