"""What each solver should answer, from the definitions, at 120 digits.

Nothing here is the library's method: it uses Gram-Schmidt, normal equations and symmetric
eigenproblems, which are safe at this precision.
"""
from dataclasses import dataclass, field
from typing import Any, Optional

from mpmath import mp

mp.dps = 120

Real = Any
Vector = list[Real]
Columns = list[Vector]

ZERO = mp.mpf(10) ** -45  # relative; below this a value is exactly zero
EQUAL_VALUES, NONGENERIC = 1, 2


def dot(x: Vector, y: Vector) -> Real:
    return mp.fdot(x, y)


def norm(x: Vector) -> Real:
    return mp.sqrt(dot(x, x))


def times(x: Vector, factor: Real) -> Vector:
    return [factor * value for value in x]


def minus(x: Vector, columns: Columns, weights: Vector) -> Vector:
    return [value - dot([c[i] for c in columns], weights) for i, value in enumerate(x)]


def combine(columns: Columns, weights: Vector, rows: int) -> Vector:
    return minus([0] * rows, columns, times(weights, -1))


def products(columns: Columns, x: Vector) -> Vector:
    return [dot(c, x) for c in columns]


def solve_gram(columns: Columns, right: Vector) -> Vector:
    """inv(C'C) right"""
    gram = mp.matrix([products(columns, c) for c in columns]) if columns else None
    return list(mp.lu_solve(gram, right)) if columns else []


def is_above(value: Real, threshold: Real, rounding: Real) -> bool:
    """A comparison that rounding errors of the given size cannot turn."""
    above = value > 1.05 * threshold + rounding
    assert above or value <= max(threshold / 1.05 - rounding, ZERO * rounding), "too close to call"
    return bool(above)


@dataclass
class PivotedQr:
    order: list[int] = field(default_factory=list)
    q: Columns = field(default_factory=list)
    diagonal: Vector = field(default_factory=list)
    extremes: list[tuple[Real, Real]] = field(default_factory=list)  # of each leading triangle
    first_tie: Optional[int] = None  # the first step at which the pivot was not clear
    first_real_tie: Optional[int] = None  # the same, between columns that differ


def extend_estimate(x: Vector, sigma: Real, w: Vector, gamma: Real,
                    which: int) -> tuple[Vector, Real]:
    """Bischof's step: the extreme of |y'R| over y = [c x; s]. `which` is 0 for the least."""
    if not x:
        return [mp.one], gamma
    alpha = dot(x, w)
    values, vectors = mp.eigsy(mp.matrix([[sigma**2 + alpha**2, alpha * gamma],
                                          [alpha * gamma, gamma**2]]))
    return times(x, vectors[0, which]) + [vectors[1, which]], mp.sqrt(abs(values[which]))


def choose_pivot(f: PivotedQr, a: Columns, rest: dict[int, Vector]) -> int:
    best = max(rest, key=lambda j: (norm(rest[j]), -j))
    rivals = [j for j in rest if j != best and norm(rest[j]) > 0.995 * norm(rest[best])]
    if rivals and f.first_tie is None:
        f.first_tie = len(f.order)
    if any(a[j] != a[best] for j in rivals) and f.first_real_tie is None:
        f.first_real_tie = len(f.order)
    return best


def pivoted_qr(a: Columns, first: list[int]) -> PivotedQr:
    """Takes the columns in `first`, then the longest, until nothing is left."""
    f = PivotedQr()
    rest = dict(enumerate(a))
    size = max((norm(c) for c in a), default=0)
    large: tuple[Vector, Real] = ([], 0)
    small = large
    for step in range(min(len(a), len(a[0])) if a else 0):
        if max(norm(c) for c in rest.values()) <= ZERO * size:
            break
        j = first[step] if step < len(first) else choose_pivot(f, a, rest)
        gamma = norm(rest[j])
        if gamma <= ZERO * size:
            break
        large = extend_estimate(*large, products(f.q, a[j]), gamma, 1)
        small = extend_estimate(*small, products(f.q, a[j]), gamma, 0)
        q = times(rest.pop(j), 1 / gamma)
        rest = {k: minus(c, [q], [dot(q, c)]) for k, c in rest.items()}
        f.order.append(j)
        f.q.append(q)
        f.diagonal.append(gamma)
        f.extremes.append((large[1], small[1]))
    return f


def qr_rank(f: PivotedQr, relative: Real, absolute: Real, rounding: Real) -> int:
    for k, (large, small) in enumerate(f.extremes):
        if not is_above(small, max(relative * large, absolute), rounding * large):
            return k
    return len(f.order)


def estimates(f: PivotedQr, rank: int, most: int) -> Vector:
    if rank == 0:
        return [f.diagonal[0], 0, f.diagonal[0]] if f.order else [0, 0, 0]
    large, small = f.extremes[rank - 1]
    return [large, small, f.extremes[rank][1] if rank < len(f.order) else small * (rank == most)]


def shortest_solution(a: Columns, q: Columns, b: Vector) -> Vector:
    """For A projected on the columns of q."""
    rows = [products(a, direction) for direction in q]
    return combine(rows, solve_gram(rows, products(q, b)), len(a))


def right_svd(c: Columns) -> tuple[Vector, Columns]:
    """One singular value and vector for each column, descending."""
    if not c:
        return [], []
    values, vectors = mp.eigsy(mp.matrix([products(c, column) for column in c]))
    order = range(len(c) - 1, -1, -1)
    s = [mp.sqrt(abs(values[k])) for k in order]
    return [v if v > ZERO * s[0] else 0 for v in s], [list(vectors[:, k]) for k in order]


def last_rows(v: Columns, n: int, rank: int) -> Columns:
    """The rows of V22."""
    return [[c[i] for c in v[rank:]] for i in range(n, len(v))]


def f_factor(v: Columns, n: int, rank: int) -> Any:
    """The upper triangular F with F F' = V22 V22', or None if it is singular."""
    rows = last_rows(v, n, rank)[::-1]
    gram = mp.matrix([products(rows, row) for row in rows])
    if abs(mp.det(gram)) < ZERO:
        return None
    lower = mp.cholesky(gram).tolist()
    return mp.matrix([row[::-1] for row in lower[::-1]])


def tls_rank(s: Vector, v: Columns, n: int, given: Optional[int], threshold: Real,
             rounding: Real) -> tuple[int, int]:
    """The rank and the warnings."""
    s = s + [0]
    rank = sum(is_above(x, threshold, rounding * s[0]) for x in s[:n]) if given is None else given
    warnings = 0
    while rank > 0:
        gap = mp.sqrt(max(s[rank - 1]**2 - s[rank]**2, 0))
        if not is_above(gap if gap > ZERO * s[0] else 0, threshold, rounding * s[0]):
            warnings |= EQUAL_VALUES
        elif n == len(v):
            break
        else:
            f = f_factor(v, n, rank)
            distance = 1 / mp.mnorm(f**-1, 1) if f else 0
            is_data_rounding = distance < rounding / 100
            if not is_data_rounding and is_above(distance, threshold / s[0], rounding):
                break
            warnings |= NONGENERIC
        rank -= 1
    return rank, warnings


def tls_solution(v: Columns, n: int, rank: int) -> Columns:
    """X = -V12 pinv(V22), and zero at rank 0."""
    rows = last_rows(v, n, rank)
    sides = range(len(rows))
    weights = [combine(rows, solve_gram(rows, [-(i == j) for i in sides]), len(v) - rank)
               for j in sides]
    return [combine(v[rank:], w, n) if rank > 0 else [0] * n for w in weights]


def f_rcond(v: Columns, n: int, rank: int) -> Real:
    f = f_factor(v, n, rank) if rank > 0 and n < len(v) else mp.eye(1)
    return 1 / (mp.mnorm(f, 1) * mp.mnorm(f**-1, 1))
