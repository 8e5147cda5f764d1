// What the desktop benchmark asks of orthofit and of each peer.
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

enum class Solver { ls, tls };

template <class T> struct Problem {
    Solver solver;
    int m, n;
    std::vector<T> c; // [A b], column after column

    // The peers' rank threshold: above the rounding errors, and far below any true value.
    static T threshold()
    {
        return 200 * std::numeric_limits<T>::epsilon();
    }
};

// Whatever a contender can allocate, it allocates once, before `solve` is timed.
template <class T> struct Contender {
    std::string name;
    std::function<void(T *x)> solve;
};

template <class T> using Contenders = std::vector<Contender<T>>;

template <class T> Contenders<T> eigen_contenders(const Problem<T> &p);
Contenders<double> slicot_contenders(const Problem<double> &p);
