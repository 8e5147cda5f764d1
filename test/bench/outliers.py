"""outliers.py LIBRARY SEEDS FIRST: the robust fit beside GSL's bisquare, on outlier_logs.py.

It prints a Markdown table, and fails if orthofit misses a mark.
"""
import ctypes
import sys
from collections import defaultdict

import numpy as np

import outlier_logs as logs


def fit(function, p):
    """x, which is NaN for a refusal, and the share of the rows that were rejected."""
    a, b = np.ascontiguousarray(p.a, np.float32), p.b.astype(np.float32)
    x, kept = np.full(a.shape[1] + 1, np.nan, np.float32), np.zeros(len(b), np.float32)
    a_at, b_at, x_at, kept_at = (v.ctypes.data_as(ctypes.c_void_p) for v in (a, b, x, kept))
    function(a_at, b_at, ctypes.c_size_t(len(b)), ctypes.c_size_t(len(x)), x_at, kept_at)
    return x.astype(float), 1 - kept.mean()


def measure(function, problems):
    """Each figure with its mark."""
    wins, clean = defaultdict(list), defaultdict(list)
    for p in problems:
        x, rejected = fit(function, p)
        if p.kind == "clean":
            clean[p.shape].append((p, x, rejected))
            continue
        groups = [p.kind]
        if p.kind in logs.KINDS:
            groups = ["all"] + ["few"] * (p.share <= 0.25) + ["in"] * (p.kind in logs.INPUT_KINDS)
        for group in groups:
            wins[group].append(logs.succeeded(p, x))
    share = {group: 100 * np.mean(results) for group, results in wins.items()}
    columns = [list(zip(*runs)) for runs in clean.values()]
    return {
        "Logs with bad rows, % right": (share["all"], 98),
        "Up to a quarter bad": (share["few"], 99),
        "Bad inputs": (share["in"], 0),
        "Exact data": (share["exact"], 99),
        "Quantized data": (share["quantised"], 99),
        "Clean logs: least efficiency of a shape, %":
            (100 * min(logs.efficiency(ps, xs) for ps, xs, _ in columns), 85),
        "Clean logs: least share of rows kept, %":
            (100 - 100 * max(np.mean(rejected) for _, _, rejected in columns), 99)}


def main(path, seeds, first):
    library = ctypes.CDLL(path)
    problems = list(logs.problems(int(seeds), int(first)))
    ours, theirs = (measure(f, problems) for f in (library.fit_by_orthofit, library.fit_by_gsl))
    print("| | orthofit, float | GSL, double |\n|---|---|---|")
    for name, (value, _) in ours.items():
        print(f"| {name} | {value:.1f} | {theirs[name][0]:.1f} |")
    return not all(value >= mark for value, mark in ours.values())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
