"""outliers.py LIBRARY SEEDS FIRST: the robust fit beside GSL's bisquare, on made-up logs.

It prints Markdown tables, and fails if orthofit misses a mark.
"""
import ctypes
import sys
from collections import defaultdict

import numpy as np

import calibration_logs
import harder_logs
import outlier_logs


def fit(function, p):
    """x, which is NaN for a refusal, and the share of the rows that were rejected."""
    a, b = np.ascontiguousarray(p.a, np.float32), p.b.astype(np.float32)
    x, kept = np.full(a.shape[1] + 1, np.nan, np.float32), np.zeros(len(b), np.float32)
    a_at, b_at, x_at, kept_at = (v.ctypes.data_as(ctypes.c_void_p) for v in (a, b, x, kept))
    function(a_at, b_at, ctypes.c_size_t(len(b)), ctypes.c_size_t(len(x)), x_at, kept_at)
    return x.astype(float), 1 - kept.mean()


def measure_faults(function, problems):
    """Each figure with its mark."""
    wins, clean = defaultdict(list), defaultdict(list)
    for p in problems:
        x, rejected = fit(function, p)
        if p.kind == "clean":
            clean[p.shape].append((p, x, rejected))
            continue
        groups = [p.kind]
        if p.kind in outlier_logs.KINDS:
            groups = ["all"] + ["few"] * (p.share <= 0.25)
            groups += ["in"] * (p.kind in outlier_logs.INPUT_KINDS)
        for group in groups:
            wins[group].append(outlier_logs.succeeded(p, x))
    share = {group: 100 * np.mean(results) for group, results in wins.items()}
    columns = [list(zip(*runs)) for runs in clean.values()]
    return {
        "Logs with bad rows, % right": (share["all"], 98),
        "Up to a quarter bad": (share["few"], 99),
        "Bad inputs": (share["in"], 0),
        "Exact data": (share["exact"], 99),
        "Quantized data": (share["quantised"], 99),
        "Clean logs: least efficiency of a shape, %":
            (100 * min(outlier_logs.efficiency(ps, xs) for ps, xs, _ in columns), 85),
        "Clean logs: least share of rows kept, %":
            (100 - 100 * max(np.mean(rejected) for _, _, rejected in columns), 99)}


def measure_kinds(succeeded, mark):
    """A measure that gives the share of right answers for each kind of log."""
    def measure(function, problems):
        wins = defaultdict(list)
        for p in problems:
            wins[p.kind].append(succeeded(p, fit(function, p)[0]))
        return {kind: (100 * np.mean(results), mark) for kind, results in wins.items()}
    return measure


def table(title, library, measure, problems):
    """Prints it, and returns whether orthofit meets every mark."""
    problems = list(problems)
    ours, theirs = (measure(f, problems) for f in (library.fit_by_orthofit, library.fit_by_gsl))
    print(f"| {title} | orthofit, float | GSL, double |\n|---|---|---|")
    for name, (value, _) in ours.items():
        print(f"| {name[0].upper()}{name[1:]} | {value:.1f} | {theirs[name][0]:.1f} |")
    print()
    return all(value >= mark for value, mark in ours.values())


def main(path, seeds, first):
    library = ctypes.CDLL(path)
    seeds, first = int(seeds), int(first)
    return not all([
        table("Faults", library, measure_faults, outlier_logs.problems(seeds, first)),
        table("Calibrations, % right", library, measure_kinds(calibration_logs.succeeded, 95),
              calibration_logs.problems(10 * seeds, first)),
        table("Their variations, % right", library, measure_kinds(harder_logs.succeeded, 95),
              harder_logs.problems(harder_logs.VARIATIONS, 10 * seeds, first)),
        table("A last block that is off, % right", library,
              measure_kinds(outlier_logs.succeeded, 0),
              harder_logs.problems(harder_logs.BLOCKS, 10 * seeds, first))])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
