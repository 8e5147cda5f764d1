"""The expected results of a case, by the names that the vector format gives them."""
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, Optional

from mpmath import mp

import reference as ref
from reference import Columns, Real, Vector

BAD_ARGUMENT = 1
NOT_FINITE, OVERFLOW, RANK_DEFICIENT, NO_DEGREES_OF_FREEDOM = 3, 5, 6, 7
EXACT = {"status", "rank", "pivots", "warnings", "covariance-status", "active", "kept"}

Results = dict[str, Vector]


@dataclass
class Case:
    name: str
    solvers: str
    rows: int
    a: Columns
    b: Columns
    options: dict[str, Any] = field(default_factory=dict)
    precision: str = "f32 f64"
    flags: str = ""
    note: str = ""
    bad_rows: tuple[int, ...] = ()  # of a robust fit
    sums_are_exact: bool = False  # in two words, so that x is held to its own size
    near: Vector = field(default_factory=list)  # where to look for a nonlinear minimum

    def rounding(self) -> Real:
        """A decision must be clear by this much, which is well above the default threshold."""
        return 100 * mp.mpf(2) ** (-23 if "f32" in self.precision else -52)


@dataclass
class Choices:
    """The discrete part of an answer. It is held fixed while the data are perturbed."""
    rank: Optional[int] = None
    order: list[int] = field(default_factory=list)
    warnings: int = 0
    active: list[int] = field(default_factory=list)


def flat(columns: Columns) -> Vector:
    return [value for column in columns for value in column]


def by_rows(columns: Columns) -> Columns:
    return [list(row) for row in zip(*columns)]


def unit_vectors(count: int) -> Columns:
    return [[int(i == j) for i in range(count)] for j in range(count)]


def weighted(case: Case) -> tuple[Columns, Columns, Real]:
    """The rows as a stream weighs them, and how many they count for."""
    single = case.options.get("merge-from", case.rows)
    weights = case.options.get("weights", [1] * case.rows)
    fading = [mp.mpf(case.options.get("forget", 1)) ** max(single - 1 - i, 0)
              for i in range(case.rows)]
    roots = [mp.sqrt(w * f) for w, f in zip(weights, fading)]
    c = [[x * root for x, root in zip(column, roots)] for column in case.a + case.b]
    return c[:len(case.a)], c[len(case.a):], sum(f for w, f in zip(weights, fading) if w > 0)


def column_factors(case: Case) -> Vector:
    if not case.options.get("scale-columns"):
        return [1] * len(case.a)
    tops = [max(abs(x) for x in column) * (1 + mp.mpf(2)**-60) for column in case.a]
    return [mp.mpf(2) ** -mp.floor(mp.log(top, 2)) if top else 1 for top in tops]


def factor(case: Case, a: Columns, choices: Choices) -> tuple[ref.PivotedQr, Results]:
    pinned = [j for j, pin in enumerate(case.options.get("pinned", [])) if pin]
    f = ref.pivoted_qr(a, choices.order or pinned)
    tie = len(a) + 1 if f.first_real_tie is None or choices.rank is not None else f.first_real_tie
    if choices.rank is None:
        choices.rank = ref.qr_rank(f, case.options.get("relative-threshold", 0),
                                   case.options.get("absolute-threshold", 0), case.rounding())
        choices.order = f.order
    rank = choices.rank
    assert tie >= rank or rank == len(f.order), "the truncation is not unique"
    results = {"rank": [rank]}
    if f.first_tie is None or f.first_tie >= rank:
        results["pivots"] = f.order[:rank]
    if tie > rank:
        rows = len(a) if case.solvers == "stream-ls" else case.rows  # a triangle is never wide
        results["estimates"] = ref.estimates(f, rank, min(rows, len(a)))
    return f, results


def uncertainty(a: Columns, rank: int, rows: Real, residual_norms: Vector) -> Results:
    if rank < len(a) or rows <= len(a):
        return {"covariance-status": [RANK_DEFICIENT if rank < len(a) else NO_DEGREES_OF_FREEDOM]}
    inverse = [ref.solve_gram(a, e) for e in unit_vectors(len(a))]
    variances = [r**2 / (rows - len(a)) for r in residual_norms]
    return {"covariance": ref.times(flat(inverse), variances[0]),
            "standard-errors": [mp.sqrt(v * c[j]) for v in variances
                                for j, c in enumerate(inverse)]}


def with_free_elements(x: Columns, given: Vector, rank: int) -> Results:
    """The basis of the null space is not unique, unless it is the whole space."""
    n = len(x[0])
    free = [given[j * n:(j + 1) * n - rank] for j in range(len(x))]
    if rank == 0:
        return {"x": flat(free)}
    return {"x-norms": [ref.norm(column + y) for column, y in zip(x, free)]}


def least_squares(case: Case, choices: Choices) -> Results:
    a, b, rows = weighted(case)
    d = column_factors(case)
    scaled = [ref.times(column, unit) for column, unit in zip(a, d)]
    f, results = factor(case, scaled, choices)
    rank = results["rank"][0]
    sides = unit_vectors(case.rows) if case.solvers == "inverse" else b
    x = [[z * unit for z, unit in zip(ref.shortest_solution(scaled, f.q[:rank], side), d)]
         for side in sides]
    if case.solvers == "inverse":
        moves = [ref.minus(e, [ref.shortest_solution(a, f.q[:rank], column)], [1])
                 for e, column in zip(unit_vectors(len(a)), a)]
        return results | {"pseudo-inverse": flat(x), "null-projector": flat(moves)}
    if case.solvers == "qr":
        diagonal = f.diagonal + [0] * (min(case.rows, len(a)) - len(f.order))
        return results | {"diagonal": diagonal, "product": flat(by_rows(a))}
    results["residual-norms"] = [ref.norm(ref.minus(side, a, z)) for side, z in zip(b, x)]
    if "free-elements" in case.options:
        return results | with_free_elements(x, case.options["free-elements"], rank)
    if b and case.solvers.startswith(("factors", "stream")):
        results |= uncertainty(a, rank, rows, results["residual-norms"])
    return results | {"x": flat(x)}


def decide_tls(case: Case, s: Vector, v: Columns, rows: Real, exact_rank: int) -> tuple[int, int]:
    reach = mp.sqrt(2 * max(rows - exact_rank, len(s))) * case.options.get("noise-level", 0)
    threshold = max(reach, case.options.get("tolerance", 0) * max(s, default=0))
    given = case.options["given-rank"] - exact_rank if "given-rank" in case.options else None
    return ref.tls_rank(s, v, len(s) - len(case.b), given, threshold, case.rounding())


def total_least_squares(case: Case, choices: Choices) -> Results:
    a, b, rows = weighted(case)
    noise = case.options.get("column-noise", [1] * len(a + b))
    exact = [column for column, level in zip(a, noise) if level == 0]
    noisy = [ref.times(column, 1 / mp.mpf(level)) for column, level in zip(a + b, noise) if level]
    f = ref.pivoted_qr(exact, choices.order)
    q = f.q if choices.rank is None else f.q[:len(choices.order)]
    s, v = ref.right_svd([ref.minus(column, q, ref.products(q, column)) for column in noisy])
    if choices.rank is None:
        choices.order = f.order
        choices.rank, choices.warnings = decide_tls(case, s, v, rows, len(q))
    n = len(a) - len(exact)
    x: Vector = []
    for side, level, z in zip(noisy[n:], noise[len(a):], ref.tls_solution(v, n, choices.rank)):
        rest = ref.shortest_solution(exact, q, ref.minus(side, noisy[:n], z))
        x += [level * (z.pop(0) / own if own else rest.pop(0)) for own in noise[:len(a)]]
    return {"rank": [len(q) + choices.rank], "warnings": [choices.warnings], "x": x,
            "singular-values": (s + [0] * len(exact))[:case.rows],
            "correction-norm": [ref.norm(s[choices.rank:])],
            "f-rcond": [ref.f_rcond(v, n, choices.rank)]}


def model_columns(case: Case) -> Columns:
    if "degree" in case.options:
        return [[t**k for t in case.a[0]] for k in range(case.options["degree"] + 1)]
    return [[1] * case.rows] * case.options.get("intercept", 0) + case.a


def regression(case: Case, choices: Choices) -> Results:
    model = model_columns(case)
    a, (b,), rows = weighted(replace(case, a=model))
    n = len(a)
    roots = [mp.sqrt(w) for w in case.options.get("prior-weights", [0] * n)]
    held = [c + ref.times(e, root) for c, e, root in zip(a, unit_vectors(n), roots)]
    wanted = b + [x * root for x, root in zip(case.options.get("prior", [0] * n), roots)]
    if len(ref.pivoted_qr([ref.times(c, 1 / (ref.norm(c) or 1)) for c in held], []).q) < n:
        return {"status": [RANK_DEFICIENT]}
    x = ref.solve_gram(held, ref.products(held, wanted))
    residual = ref.norm(ref.minus(b, a, x))
    constant = a[:1] if "degree" in case.options or "intercept" in case.options else []
    spread = ref.norm(ref.minus(b, constant, ref.solve_gram(constant, ref.products(constant, b))))
    results = {"rms-residual": [residual / mp.sqrt(rows)],
               "r-squared": [1 - (residual / spread)**2]}
    if "degree" in case.options:
        return results | {"fitted": ref.combine(model, x, case.rows)}
    if "noise" in case.options:  # the residual that would give this noise on one more row than n
        results |= uncertainty(held, n, n + 1, [case.options["noise"]])
    elif rows > n and not any(roots):
        results |= uncertainty(a, n, rows, [residual])
    return (results if "fit" in case.solvers.split() or "stream-fit" in case.solvers
            else {}) | {"x": x}


def small_stream(case: Case, choices: Choices) -> Results:
    results = regression(case, choices)
    if "x" not in results:
        return results
    model = model_columns(case)
    a, (b,), rows = weighted(replace(case, a=model))
    results["fitted"] = ref.combine(model, results["x"], case.rows)
    results["leverages"] = [mp.fdot(row, ref.solve_gram(a, row)) for row in by_rows(model)]
    if rows > len(a):
        residual = ref.norm(ref.minus(b, a, results["x"]))
        results["standard-errors"] = uncertainty(a, len(a), rows, [residual])["standard-errors"]
        results["deviation"] = [residual / mp.sqrt(rows - len(a))]
    return results


def with_active_set(case: Case, bounds: tuple[Vector, Vector], active: list[int]) -> Vector:
    """The best x with these variables at these bounds; empty if there is no single one."""
    x = [[low, 0, high][side + 1] for low, high, side in zip(*bounds, active)]
    free = [c for c, side in zip(case.a, active) if side == 0]
    if not all(mp.isfinite(v) for v in x) or len(ref.pivoted_qr(free, []).q) < len(free):
        return []
    z = ref.solve_gram(free, ref.products(free, ref.minus(case.b[0], case.a, x)))
    return [v if side else z.pop(0) for v, side in zip(x, active)]


def within_bounds(case: Case, choices: Choices) -> Results:
    """Tries every active set. Where x is not unique, only the residual is expected."""
    n = len(case.a)
    bounds = case.options.get("lower", [-mp.inf] * n), case.options.get("upper", [mp.inf] * n)
    if any(low > high for low, high in zip(*bounds)):
        return {"status": [BAD_ARGUMENT]}
    feasible = []
    every_set = [list(sides) for sides in product((-1, 0, 1), repeat=n)]
    for active in [choices.active] if choices.active else every_set:
        x = with_active_set(case, bounds, active)
        if x and (choices.active or all(low <= v <= high for v, low, high in zip(x, *bounds))):
            feasible.append((ref.norm(ref.minus(case.b[0], case.a, x)), active, x))
    residual, choices.active, x = min(feasible)
    if choices.rank is None:
        choices.rank = len(ref.pivoted_qr(case.a, []).q)
    unique = {"x": x, "active": choices.active} if choices.rank == n else {}
    return unique | {"residual-norms": [residual]}


def answer(case: Case, choices: Choices) -> Results:
    if not all(mp.isfinite(x) for x in flat(case.a + case.b)):
        return {"status": [NOT_FINITE]}
    if "fit" in case.solvers:
        return regression(case, choices)
    if case.solvers == "small-stream":
        return small_stream(case, choices)
    if case.solvers == "bounded":
        return within_bounds(case, choices)
    if case.solvers == "svd":
        return {"singular-values": ref.right_svd(case.a)[0][:case.rows],
                "product": flat(by_rows(case.a))}
    results = (total_least_squares if "tls" in case.solvers else least_squares)(case, choices)
    most = mp.mpf(2) ** (128 if "f32" in case.precision else 1024)
    return {"status": [OVERFLOW]} if any(abs(x) > most for x in results.get("x", [])) else results
