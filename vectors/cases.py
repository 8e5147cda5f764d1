"""The problems behind the golden vectors. Every input is exact in each precision that runs it."""
import random
import struct
from dataclasses import replace
from typing import Any, Callable, Iterator

from mpmath import mp

from answers import Case, by_rows
from reference import Columns, Vector, combine, times

Cases = Iterator[Case]

# The examples that SLICOT publishes with MB02QD and MB02MD.
A4 = "2 2 -3; 3 3 -1; 4 4 -5; -1 -1 -2"
B4 = "1 0; 0 0; 0 0; 0 1"
E = """0.80010 0.39985 0.60005 0.89999; 0.29996 0.69990 0.39997 0.82997;
       0.49994 0.60003 0.20012 0.79011; 0.90013 0.20016 0.79995 0.85002;
       0.39998 0.80006 0.49985 0.99016; 0.20002 0.90007 0.70009 1.02994"""

LS, TLS = "ls mb02qd", "tls mb02md"
RCOND = 2.0**-16


def parse(text: str, factor: float = 1) -> Columns:
    return by_rows([[factor * float(x) for x in row.split()] for row in text.split(";")])


def rounded(value: Any, precision: str) -> Any:
    if isinstance(value, list):
        return [rounded(x, precision) for x in value]
    code = "f" if "f32" in precision else "d"
    return mp.mpf(struct.unpack(code, struct.pack(code, value))[0])


def case(name: str, solvers: str, c: Columns, sides: int = 1, precision: str = "f32 f64",
         flags: str = "", note: str = "", **options: Any) -> Case:
    """c is [A B]. The data are rounded to the narrower precision, and that is the problem."""
    c = rounded(c, precision)
    given = {key.replace("_", "-"): value if isinstance(value, int) else rounded(value, precision)
             for key, value in options.items()}
    n = len(c) - sides
    return Case(name, solvers, len(c[0]), c[:n], c[n:], given, precision, flags, note)


def integers(seed: str, m: int, n: int, reach: int = 9) -> Columns:
    source = random.Random(seed)
    return [[source.randint(-reach, reach) for _ in range(m)] for _ in range(n)]


def of_rank(seed: str, m: int, n: int, rank: int) -> Columns:
    if rank == min(m, n):
        return integers(seed, m, n, 30)
    return [combine(integers(seed, m, rank, 5), w, m) for w in integers(seed + "'", rank, n, 4)]


def noisy(seed: str, c: Columns, level: float) -> Columns:
    noise = integers(seed + "~", len(c[0]), len(c), 16)
    return [[x + level * e / 16 for x, e in zip(*pair)] for pair in zip(c, noise)]


def system(seed: str, m: int, n: int, sides: int, rank: int) -> Columns:
    return of_rank(seed, m, n, rank) + integers(seed + "b", m, sides)


def consistent(seed: str, m: int, n: int, sides: int, rank: int, level: float) -> Columns:
    a = of_rank(seed, m, n, rank)
    b = [combine(a, times(x, 0.25), m) for x in integers(seed + "x", n, sides, 4)]
    return noisy(seed, a + b, level)


def graded(c: Columns, exponents: list[int]) -> Columns:
    return [times(column, 2.0**e) for column, e in zip(c, exponents)]


def powers(x: Vector, degree: int) -> Columns:
    return [[t**k for t in x] for k in range(degree + 1)]


def ls_at_the_edges_of_range() -> Cases:
    for precision, big, top, tiny in (("f32", 1e30, 3e38, 1e-40), ("f64", 1e300, 1.2e308, 1e-310)):
        tag = f"-{precision}"
        yield case("ls-huge-with-free-elements" + tag, LS, parse(A4, big) + parse(B4, big), 2,
                   precision, relative_threshold=RCOND, absolute_threshold=RCOND * 10 * big,
                   free_elements=[1, 0, 0, 2, 0, 0])
        yield case("ls-tiny" + tag, LS, parse(A4, 1 / big) + parse(B4, 1 / big), 2, precision,
                   "subnormal", relative_threshold=RCOND)
        yield case("ls-huge-right-side" + tag, LS, [[1, 1], [big, 3 * big]], 1, precision)
        yield case("ls-near-overflow" + tag, LS, [[top / 2, top / 2.4]] * 2 if precision == "f32"
                   else [[top, top / 1.2]] * 2, 1, precision, "subnormal")
        yield case("ls-subnormal" + tag, LS, [[7 * tiny, 3 * tiny]] * 2, 1, precision, "subnormal")
        yield case("ls-solution-overflows" + tag, LS, [[1 / big], [big]], 1, precision)


def ls_cases() -> Cases:
    yield case("ls-example-f32", LS, parse(A4) + parse(B4), 2, "f32", "quick",
               "The example of MB02QD, with RCOND moved up to float.", relative_threshold=1e-6)
    yield case("ls-example-f64", LS, parse(A4) + parse(B4), 2, "f64", "quick",
               "The example of MB02QD.", relative_threshold=2.3e-16)
    for m, n, sides, rank in [
            (1, 1, 1, 1), (5, 1, 1, 1), (1, 4, 1, 1), (2, 2, 1, 2), (4, 4, 2, 4), (8, 4, 1, 4),
            (3, 5, 1, 3), (6, 4, 1, 2), (3, 4, 1, 2), (5, 5, 3, 4), (7, 3, 5, 1), (9, 7, 1, 7),
            (9, 7, 2, 5), (6, 16, 1, 6), (4, 9, 3, 3), (19, 5, 1, 5), (35, 6, 2, 6), (21, 9, 1, 4),
            (12, 12, 1, 12), (5, 3, 0, 3)]:
        name = f"ls-{m}x{n}-rank-{rank}-sides-{sides}"
        quick = "quick" * ((m, n) in [(8, 4), (3, 5), (6, 4)])
        yield case(name, LS, system(name, m, n, sides, rank), sides, flags=quick,
                   relative_threshold=RCOND)
    for m, n, rank in [(7, 4, 4), (7, 5, 3), (3, 6, 2), (18, 6, 5)]:
        name = f"ls-default-threshold-{m}x{n}-rank-{rank}"
        yield case(name, "ls", system(name, m, n, 1, rank))
    steep = graded(system("steep", 7, 4, 1, 4), [-4, 0, -12, -8, 0])
    for rank, exponent in [(1, -2), (2, -6), (3, -10)]:
        yield case(f"ls-relative-threshold-keeps-{rank}", LS, steep,
                   relative_threshold=2.0**exponent)
    for rank, exponent in [(0, 8), (1, 4), (3, -4)]:
        yield case(f"ls-absolute-threshold-keeps-{rank}", LS, steep, relative_threshold=RCOND,
                   absolute_threshold=2.0**exponent)
    for name, m, rank, pinned in [("last", 6, 4, [0, 0, 0, 1]), ("all", 6, 4, [1, 1, 1, 1]),
                                  ("deficient", 6, 3, [0, 1, 0, 1]), ("wide", 2, 2, [0, 1, 1, 1])]:
        yield case(f"ls-pinned-{name}", LS, system(name, m, 4, 1, rank), pinned=pinned,
                   relative_threshold=RCOND)
    yield case("ls-pinned-weak-column-ends-the-rank", LS, steep, pinned=[0, 1, 1, 0],
               relative_threshold=2.0**-6)
    for m, n, sides, rank in [(5, 4, 1, 2), (2, 5, 2, 2), (6, 3, 1, 3), (4, 4, 3, 1)]:
        name = f"ls-free-elements-{m}x{n}-rank-{rank}"
        yield case(name, LS, system(name, m, n, sides, rank), sides, relative_threshold=RCOND,
                   free_elements=integers(name, n * sides, 1, 2)[0])
    yield case("ls-no-rows", LS, [[], [], [], []])
    yield case("ls-no-columns", LS, parse("3; 4"))
    yield case("ls-zero-matrix", LS, [[0] * 4] * 3 + [[1, 2, 3, 4]])
    yield case("ls-zero-matrix-free-elements", LS, [[0] * 4] * 3 + [[1, 2, 3, 4]],
               free_elements=[1, 2, 3])
    yield case("ls-no-right-side", LS, parse(A4), 0, relative_threshold=RCOND)
    yield case("ls-zero-right-side", LS, parse("1 2 0; 3 1 0; 0 5 0"))
    yield case("ls-zero-column", LS, parse("1 0 1; 2 0 1; 3 0 1"), flags="quick")
    yield case("ls-dependent-at-rounding-level", "ls",
               parse("0 0 1 0 1; 1 2 0 0 0; 0 0 1 0 0; 1 0 0 2 0; 2 1 0 3 0; 0 0 4 0 0"))
    yield case("ls-laeuchli", LS, parse("1 1 2; 0.0009765625 0 1; 0 0.0009765625 0"),
               note="In float, A'A has lost all but three bits of what tells these columns apart.")
    yield case("ls-polynomial", LS, powers(list(range(12)), 5) + integers("poly", 12, 1), 1, "f64")
    yield case("ls-infinity-in-a", LS, parse("inf 1 1; 1 1 1; 1 1 1"), flags="quick")
    yield case("ls-nan-in-b", LS, parse("1 2 1; 3 1 nan; 1 1 1"), flags="quick")
    yield from ls_at_the_edges_of_range()


def tls_in_each_precision() -> Cases:
    for precision, big, tiny in (("f32", 1e36, 1e-41), ("f64", 1e300, 1e-311)):
        tag = f"-{precision}"
        hidden = parse("1.2 1.6 1; -0.08 0.06 0; 0 0 1")
        yield case("tls-example" + tag, TLS, parse(E), 1, precision, "quick",
                   "The example of MB02MD.", noise_level=0)
        yield case("tls-adc-counts" + tag, TLS, parse(E, 1e4), 1, precision, noise_level=1)
        yield case("tls-tiny-units" + tag, TLS, parse(E, 1e-17), 1, precision)
        yield case("tls-huge-units" + tag, TLS, parse(E, big), 1, precision)
        yield case("tls-subnormal" + tag, TLS, parse("3e3 1e3; 1e3 2e3; 5e3 4e3", tiny), 1,
                   precision, "subnormal")
        yield case("tls-nongeneric-rounded" + tag, TLS, hidden, 1, precision, "quick",
                   "F is zero but for the rounding of the data.")
        yield case("tls-nongeneric-noise-zero" + tag, TLS, hidden, 1, precision, noise_level=0)


def tls_cases() -> Cases:
    yield from tls_in_each_precision()
    for m, n, sides in [(2, 1, 1), (8, 1, 1), (4, 3, 1), (8, 3, 1), (9, 2, 2), (11, 4, 3),
                        (7, 1, 4), (20, 5, 1), (37, 2, 1), (14, 9, 1), (5, 3, 0), (1, 1, 1),
                        (3, 3, 1), (3, 3, 2), (1, 3, 1), (2, 5, 1), (3, 6, 2), (4, 2, 3)]:
        name = f"tls-{m}x{n}-sides-{sides}"
        yield case(name, TLS, consistent(name, m, n, sides, min(m, n), 2), sides,
                   flags="quick" * ((m, n) in [(8, 3), (2, 5)]))
    for m, n, sides, rank in [(7, 4, 1, 2), (8, 5, 2, 3), (3, 5, 1, 2), (6, 3, 1, 1)]:
        name = f"tls-{m}x{n}-rank-{rank}"
        c = consistent(name, m, n, sides, rank, 1 / 64)
        yield case(name + "-exact", TLS, consistent(name, m, n, sides, rank, 0), sides)
        yield case(name + "-by-tolerance", TLS, c, sides, tolerance=2.0**-8)
        yield case(name + "-by-noise", TLS, c, sides, noise_level=1 / 32)
        yield case(name + "-given", TLS, c, sides, given_rank=rank, tolerance=2.0**-12)
        yield case(name + "-given-with-noise", TLS, c, sides, given_rank=rank, noise_level=1 / 32)
    yield case("tls-rank-zero-given", TLS, parse("1 2 3; 4 5 7; 1 0 1"), given_rank=0)
    yield case("tls-all-noise", TLS, parse("1 2 3; 4 5 7; 1 0 1"), noise_level=16)
    yield case("tls-zero-matrix", TLS, [[0] * 4] * 3)
    yield case("tls-no-rows", TLS, [[], [], []])
    yield case("tls-no-columns", TLS, parse("3; 4"))
    yield case("tls-equal-values", TLS, parse("1 0; 0 1"), flags="quick")
    yield case("tls-equal-smallest-pair", TLS, parse("3 1 1; 1 3 1; 1 1 3"))
    yield case("tls-equal-smallest-three", TLS, parse("3 1 1 1; 1 3 1 1; 1 1 3 1; 1 1 1 3"))
    yield case("tls-equal-within-noise", TLS, parse("9 3 3; 3 9.0078125 3; 3 3 9"), noise_level=0.5)
    yield case("tls-nongeneric", TLS, parse("1 0 1; 0 0 1; 0 0 1"), given_rank=2)
    yield case("tls-nongeneric-by-rank", TLS, parse("1 0 1; 0 0 1; 0 0 1"))
    yield case("tls-nongeneric-to-rank-zero", TLS, parse("1 0; 0 3"))
    yield case("tls-nongeneric-twice", TLS, parse("8 0 0 3; 0 0.5 0 0; 0 0 0.25 0; 1 0 0 4"))
    yield case("tls-nongeneric-two-sides", TLS,
               parse("9 0 2 3; 0 0.25 0 0; 1 0 3 1; 2 0 -1 2"), 2)
    yield case("tls-nongeneric-within-tolerance", TLS, parse("8 0 3; 0 1 0.0078125; 1 0 4"),
               tolerance=1 / 32)
    yield case("tls-both-warnings", "tls", parse("8 0 0 3; 0 0.5 0 0; 0 0 0.5 0; 1 0 0 4"))
    yield case("tls-infinity", TLS, parse("inf 1 1; 1 1 1; 1 1 1"), flags="quick")
    yield case("tls-nan-in-b", TLS, parse("1 2 1; 3 1 1; 1 1 nan"))


def factorization_cases() -> Cases:
    for m, n, rank in [(1, 1, 1), (6, 3, 3), (3, 6, 3), (5, 5, 3), (18, 7, 7)]:
        for solver in ("qr", "svd"):
            name = f"{solver}-{m}x{n}-rank-{rank}"
            yield case(name, solver, of_rank(name, m, n, rank), 0)
    kahan = [[0.875**i * (1 if i == j else -0.46875 * (i < j)) * 0.96875**j for i in range(8)]
             for j in range(8)]
    yield case("qr-kahan", "qr", kahan, 0)
    for precision, gap in (("f32", 2.0**-12), ("f64", 2.0**-27)):
        base = integers("base", 7, 1)[0]
        close = [[x * size + gap * e for x, e in zip(base, column)]
                 for size, column in zip((1, 0.5, 0.5, 0.5), integers("close", 7, 4))]
        yield case(f"qr-columns-agree-to-half-{precision}", "qr", close, 0, precision)
    yield case("svd-stalls-a-naive-shift", "svd", parse("1 0 0 0; 0 2 1 0; 0 1 2 0; 0 0 0 -1"), 0)
    yield case("svd-zero-on-the-diagonal", "svd",
               [[(j - 4) * (i == j) + (j + 1) * (i == j - 1) for i in range(10)]
                for j in range(10)], 0)
    yield case("svd-rank-one", "svd", [[1] * 3] * 5, 0)
    yield case("svd-zero", "svd", [[0] * 3] * 2, 0)
    yield case("svd-nan", "svd", parse("1 nan; 1 1"), 0)


def kept_factor_cases() -> Cases:
    for m, n, sides, rank in [(9, 3, 1, 3), (12, 4, 2, 4), (4, 4, 1, 4), (7, 4, 1, 3),
                              (3, 7, 2, 3)]:
        name = f"factors-{m}x{n}-rank-{rank}"
        yield case(name, "factors stream-ls" if m > n else "factors",
                   system(name, m, n, sides, rank), sides)
    for m, n, rank in [(6, 16, 6), (6, 4, 2), (5, 3, 3), (3, 3, 0)]:
        name = f"inverse-{m}x{n}-rank-{rank}"
        yield case(name, "inverse", of_rank(name, m, n, rank), 0)
    units = [20, -15, 0, 9, 0]
    yield case("scaled-full-rank", "factors", graded(system("s", 8, 4, 1, 4), units),
               scale_columns=1)
    yield case("scaled-deficient", "factors", graded(system("s", 8, 4, 1, 3), units),
               scale_columns=1)
    yield case("scaled-inverse", "inverse", graded(of_rank("s", 5, 4, 2), [2, -1, 0, 3]), 0,
               scale_columns=1)
    for precision, degree in (("f32", 4), ("f64", 9)):
        c = powers(list(range(15)), degree) + integers("refined", 15, 1, 999)
        yield case(f"refined-polynomial-{precision}", "factors", c, 1, precision,
                   scale_columns=1, refine=1)
        c = powers([t / 7 for t in range(5, 20)], degree - 1) + integers("full", 15, 1, 999)
        yield case(f"refined-full-mantissas-{precision}", "factors", c, 1, precision,
                   scale_columns=1, refine=1)
    yield case("refined-two-sides", "factors", system("r", 9, 4, 2, 4), 2, refine=1)


def extra_cases() -> Cases:
    yield from kept_factor_cases()
    ones: Columns = [[1] * 10]
    line = ones + [[x + 40 for x in column] for column in consistent("line", 10, 1, 1, 1, 3)]
    plane = ones + consistent("plane", 10, 3, 2, 3, 2)
    both = "mixed-tls stream-tls"
    yield case("mixed-line", both, line, column_noise=[0, 1, 1])
    yield case("mixed-line-unequal-noise", both, line, column_noise=[0, 0.375, 5])
    yield case("mixed-all-exact-is-ls", both, line, column_noise=[0, 0, 1])
    yield case("mixed-two-sides", both, plane, 2, column_noise=[0, 1, 0, 3, 1.5, 2])
    yield case("mixed-none-exact", both, plane[1:], 2, column_noise=[1, 2, 3, 1.5, 2])
    yield case("mixed-repeated-exact-column", both, ones + line, column_noise=[0, 0, 1, 1])
    yield case("mixed-rank-by-noise", both, ones + consistent("low", 10, 3, 1, 2, 1 / 64),
               column_noise=[0] + [1 / 32] * 4, noise_level=1)
    yield case("mixed-rank-given", both, plane, 2, column_noise=[0, 1, 1, 1, 1, 1], given_rank=3)
    yield case("mixed-nan", both, parse("1 2 1; 1 nan 1; 1 1 1"), column_noise=[0, 1, 1])
    rows = system("stream", 12, 3, 1, 3)
    weights = [1, 4, 0, 0.5, 9, 1, 2, 3, 0.25, 7, 1, 5]
    yield case("stream-weights", "stream-ls", rows, weights=weights)
    yield case("stream-forgetting", "stream-ls", rows, forget=0.875)
    yield case("stream-merged", "stream-ls", rows, merge_from=5)
    yield case("stream-everything", "stream-ls", rows, weights=weights, forget=0.75, merge_from=8)
    yield case("stream-fewer-rows-than-unknowns", "stream-ls", system("few", 2, 4, 1, 2))
    yield case("stream-past-one-lap", "stream-ls", system("lap", 270, 1, 1, 1))
    yield case("stream-stops-moving", "stream-ls", [c[:3] + [c[4]] * 14 for c in rows],
               forget=2.0**-4, relative_threshold=2.0**-10)
    yield case("stream-infinity", "stream-ls", parse("1 2 1; 3 inf 1; 1 1 1"))
    yield case("stream-tls", "stream-tls", consistent("st", 12, 3, 1, 3, 2), weights=weights,
               merge_from=6)


def fit_cases() -> Cases:
    both = "fit stream-fit"
    rows = consistent("fit", 12, 3, 1, 3, 2)
    weights = [1, 4, 0, 0.5, 9, 1, 2, 3, 0.25, 7, 1, 5]
    millis = [3600000 + 25000 * i for i in range(12)]
    warming = noisy("warming", [[20 + (t - millis[0]) / 1e5 for t in millis]], 1 / 8)
    yield case("fit-plain", both, rows)
    yield case("fit-units", both, graded(rows, [30, 0, -30, 9]))
    yield case("fit-weights", both, rows, weights=weights)
    yield case("fit-intercept", "fit", rows, intercept=1, weights=weights)
    yield case("fit-mean", "fit", rows[3:], intercept=1)
    yield case("fit-milliseconds", "fit", [millis] + warming, intercept=1)
    yield case("fit-unix-times", "fit", [[t / 1000 + 1.7e9 for t in millis]] + warming, 1, "f64",
               intercept=1)
    yield case("fit-square-with-known-noise", both, system("square", 3, 3, 1, 3), noise=0.5)
    yield case("fit-ridge", both, rows, prior_weights=[900, 900, 900])
    yield case("fit-prior-holds-a-stuck-input", both, [[1] * 12, [5] * 12] + warming,
               prior=[0, 3], prior_weights=[0, 4], noise=0.125)
    yield case("fit-forgetting", "stream-fit", rows, forget=0.875, merge_from=9)
    yield case("fit-dependent-in-other-units", both, rows[:2] + [times(rows[0], 1000)] + rows[3:])
    yield case("fit-stuck-input", "fit", [[512] * 12] + warming, intercept=1)
    yield case("fit-nan", both, parse("1 2 1; 3 nan 1; 1 1 1"))
    counts = [300 + 190 * i for i in range(20)]
    celsius = noisy("ntc", [[60 * mp.log(mp.mpf(4096) / t) - 20 for t in counts]], 1 / 4)
    for degree in (0, 2, 5, 9):
        yield case(f"polyfit-adc-degree-{degree}", "polyfit", [counts] + celsius, degree=degree)
    yield case("polyfit-weights", "polyfit", [millis] + warming, degree=3, weights=weights)
    yield case("polyfit-too-few-points", "polyfit", parse("1 1; 2 3; 1 2; 2 5"), degree=2)


def bounded_cases() -> Cases:
    for m, n, rank in [(1, 1, 1), (4, 4, 4), (9, 5, 5), (21, 4, 4), (3, 5, 3), (7, 5, 3)]:
        name = f"bounded-{m}x{n}-rank-{rank}"
        c = of_rank(name, m, n, rank) + integers(name + "b", m, 1, 90)
        yield case(name, "bounded", c, lower=[-0.5] * n, upper=[0.75] * n)
        yield case(name + "-non-negative", "bounded", c, lower=[0] * n)
    c = system("limits", 8, 4, 1, 4)
    yield case("bounded-no-bounds", "bounded", c)
    yield case("bounded-equal-and-infinite", "bounded", c, lower=[1, -mp.inf, 0, -mp.inf],
               upper=[1, -2, mp.inf, mp.inf])
    yield case("bounded-start-outside", "bounded", c, lower=[-0.0625] * 4, upper=[0.0625] * 4,
               start=[9, -9, 0, 1e6])
    yield case("bounded-crossed", "bounded", c, lower=[0, 0, 2, 0], upper=[1] * 4)
    yield case("bounded-nan", "bounded", parse("1 nan; 1 1"), lower=[0])


def compensated_line(precision: str, digits: int) -> Case:
    """The sum of t y rises to 2, takes eight terms of a quarter of its last bit, and falls by 2."""
    t = [0, 1, -1] + [2.0**-8, -2.0**-8] * 4 + [1, -1]
    y = [0, 1, -1] + [2.0**(8 - digits), -2.0**(8 - digits)] * 4 + [-1, 1]
    line = case(f"line-compensated-sums-{precision}", "line-fit", [t, y], 1, precision, "quick",
                "A build that has lost its compensated sums finds a slope of zero.", intercept=1)
    return replace(line, sums_are_exact=True)


def small_cases() -> Cases:
    yield compensated_line("f32", 24)
    yield compensated_line("f64", 53)
    rows = consistent("small", 12, 3, 1, 3, 2)
    millis = [3600000 + 25000 * i for i in range(12)]
    warming = noisy("warming", [[20 + (t - millis[0]) / 1e5 for t in millis]], 1 / 8)
    both = "small-fit line-fit"
    yield case("line-milliseconds", both, [millis] + warming, intercept=1)
    yield case("line-two-points", both, parse("1 5; 3 9"), intercept=1)
    yield case("line-stuck", both, [[512] * 12] + warming, intercept=1)
    yield case("line-nan", both, parse("1 2; 3 nan; 4 1"), intercept=1)
    yield case("small-units", "small-fit", graded(rows, [30, 0, -30, 9]), intercept=1)
    yield case("small-weights", "small-fit", rows, intercept=1,
               weights=[1, 4, 0, 0.5, 9, 1, 2, 3, 0.25, 7, 1, 5])
    yield case("small-mean", "small-fit", rows[3:], intercept=1)
    log = consistent("robust", 20, 2, 1, 2, 1 / 8)
    logs: list[tuple[str, Columns, dict[tuple[int, int], Any]]] = [
        ("clean", log, {}),
        ("sentinels", log, {(2, 1): -127, (2, 7): 65535, (2, 8): 65535, (2, 15): 850}),
        ("bad-inputs", log, {(0, 0): 4095, (1, 5): -999, (0, 6): 4095, (2, 11): 300}),
        ("not-finite", log, {(0, 2): mp.nan, (2, 3): mp.inf, (2, 19): -500}),
        ("too-few", [c[:4] for c in log], {(2, 0): mp.nan}),
        ("stuck-input", [[7] * 20] + log[1:], {})]
    for name, c, faults in logs:
        spoiled = [[faults.get((j, i), x) for i, x in enumerate(column)]
                   for j, column in enumerate(c)]
        yield replace(case("robust-" + name, "robust-fit", spoiled),
                      bad_rows=tuple(i for _, i in faults))


def small_stream_cases() -> Cases:
    rows = consistent("small-stream", 12, 3, 1, 3, 2)
    weights = [1, 4, 0, 0.5, 9, 1, 2, 3, 0.25, 7, 1, 64]
    pascals = [1013 + 7 * i % 11 for i in range(12)]
    lift = noisy("lift", [[8400 - 8 * p for p in pascals]], 1 / 8)
    settings: list[tuple[str, Columns, dict[str, Any]]] = [
        ("plane", rows, {"intercept": 1}), ("through-zero", rows, {}),
        ("units", graded(rows, [20, 0, -20, 9]), {}), ("mean", rows[3:], {"intercept": 1}),
        ("weights", rows, {"intercept": 1, "weights": weights}),
        ("forgetting", rows, {"intercept": 1, "forget": 0.875}),
        ("offset", [pascals] + lift, {"intercept": 1}),
        ("two-points", parse("1 3; 2 11"), {"intercept": 1}),
        ("stuck-input", [[512] * 12] + lift, {"intercept": 1}),
        ("twins", rows[:2] + [times(rows[0], 1000)] + rows[3:], {}),
        ("nan", parse("1 2; nan 1; 3 1"), {"intercept": 1})]
    for name, columns, options in settings:
        yield case(f"small-stream-{name}", "small-stream", columns, **options)


def ranges_cases(precision: str) -> Cases:
    """The tolerance of a search goes by the root of eps, so each precision has its own case."""
    anchors = parse("0 0 0; 10 0 0; 0 8 0; 10 8 0; 0 0 3; 10 0 3; 0 8 3; 10 8 3")
    place = [3, 5, 1.25]
    exact = [mp.norm([p - q for p, q in zip(place, row)]) for row in by_rows(anchors)]
    measured = noisy("ranges", [exact], 1 / 16)
    reflected = [[x + 2 * (i == 3) for i, x in enumerate(measured[0])]]
    settings: list[tuple[str, Columns, dict[str, Any]]] = [
        ("room", measured, {}), ("by-differences", measured, {"differences": 1}),
        ("reflection", reflected, {"outlier_scale": 0.125}),
        ("above-the-floor", measured, {"lower": [0, 0, 2], "start": [5, 4, 2]})]
    for name, b, options in settings:
        options.setdefault("start", [5, 4, 1.5])
        given = case(f"ranges-{name}-{precision}", "ranges", anchors + b, 1, precision, **options)
        yield replace(given, near=place[:2] if "lower" in options else place)


def geometry_cases() -> Cases:
    yield from ranges_cases("f32")
    yield from ranges_cases("f64")
    yield case("ranges-too-few", "ranges", parse("0 0 0 5; 10 0 0 7"), start=[5, 4, 1.5])
    floor = consistent("floor", 12, 2, 1, 2, 1 / 4)
    yield case("plane-upright-line", "plane", parse("3 1; 3 2"), 0)
    yield case("plane-tilted", "plane", floor, 0)
    yield case("plane-far-away", "plane", [[x + 5000 for x in c] for c in floor], 0)
    yield case("plane-in-four-dimensions", "plane", consistent("four", 15, 3, 1, 3, 1 / 4), 0)
    yield case("plane-line-in-space", "plane", parse("1 2 3; 2 4 6; 3 6 9; 5 10 15"), 0)
    yield case("plane-square", "plane", parse("1 1; 1 -1; -1 1; -1 -1"), 0)
    rows = consistent("errors", 12, 2, 1, 2, 2)
    yield case("tls-errors", "tls-covariance", rows)
    yield case("tls-errors-with-intercept", "tls-covariance", [[1] * 12] + rows,
               column_noise=[0, 0.5, 2, 1])
    yield case("tls-errors-nongeneric", "tls-covariance", parse("1 0; 0 2; 0 0"))


GROUPS: dict[str, Callable[[], Cases]] = {
    "ls": ls_cases, "tls": tls_cases, "factorizations": factorization_cases, "extras": extra_cases,
    "fit": fit_cases, "bounded": bounded_cases, "small": small_cases, "geometry": geometry_cases,
    "stream": small_stream_cases}
