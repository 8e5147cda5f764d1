"""The expected results of the robust fit, a position from ranges, planes and the errors of TLS."""
from dataclasses import replace

from mpmath import mp

import answers
import reference as ref
from answers import NO_DEGREES_OF_FREEDOM, RANK_DEFICIENT, Case, Choices, Results, by_rows
from reference import Real, Vector


def robust(case: Case, choices: Choices) -> Results:
    """The case says which rows were spoiled, and by so much that no method could doubt it."""
    kept = [int(i not in case.bad_rows) for i in range(case.rows)]
    a, (b,) = ([[x for x, k in zip(c, kept) if k] for c in part] for part in (case.a, case.b))
    model = [[1] * len(b)] + a
    if len(b) <= len(model):
        return {"status": [NO_DEGREES_OF_FREEDOM]}
    if len(ref.pivoted_qr(model, []).q) < len(model):
        return {"status": [RANK_DEFICIENT]}
    x = ref.solve_gram(model, ref.products(model, b))
    deviation = ref.norm(ref.minus(b, model, x)) / mp.sqrt(len(b) - len(model))
    return {"x": x, "kept": kept, "deviation": [deviation]}


def ranges(case: Case, choices: Choices) -> Results:
    """Where the gradient of the cost is zero. A parameter that starts at a bound stays there."""
    start, scale = case.options["start"], case.options.get("outlier-scale")
    free = [j for j, x in enumerate(start)
            if all(x != case.options[key][j] for key in ("lower", "upper") if key in case.options)]

    def point(values: Vector) -> Vector:
        return [values[free.index(j)] if j in free else x for j, x in enumerate(start)]

    def rows(x: Vector) -> list[tuple[Real, Vector]]:
        arms = [[p - q for p, q in zip(x, anchor)] for anchor in by_rows(case.a)]
        return [(ref.norm(arm) - b, ref.times(arm, 1 / ref.norm(arm)))
                for arm, b in zip(arms, case.b[0])]

    def gradient(x: Vector) -> Vector:
        pulls = [ref.times(g, r / mp.sqrt(1 + (r / scale)**2) if scale else r) for r, g in rows(x)]
        return [sum(column) for column in zip(*pulls)]

    if case.rows < len(free):
        return {"status": [RANK_DEFICIENT]}
    x = point(list(mp.findroot(lambda *v: [gradient(point(list(v)))[j] for j in free],
                               case.near or [start[j] for j in free], maxsteps=200)))
    for j in set(range(len(x))) - set(free):
        assert (gradient(x)[j] > 0) == (x[j] == case.options.get("lower", [None] * len(x))[j])
    residual = ref.norm([r for r, _ in rows(x)])
    results = {"x": x} | ({} if scale else {"rms-residual": [residual / mp.sqrt(case.rows)]})
    if scale or len(free) < len(x) or "differences" in case.options:
        return results
    jacobian = by_rows([g for _, g in rows(x)])
    return results | answers.uncertainty(jacobian, len(x), case.rows, [residual])


def plane(case: Case, choices: Choices) -> Results:
    centre = [mp.fsum(column) / case.rows for column in case.a]
    s, v = ref.right_svd([[x - mean for x in column] for column, mean in zip(case.a, centre)])
    if s[-2] - s[-1] <= case.rounding() * s[0]:
        return {"status": [RANK_DEFICIENT]}
    noise = s[-1] / mp.sqrt(max(case.rows - len(s), 1))
    return {"centre": centre, "normal": ref.times(v[-1], mp.sign(max(v[-1], key=abs))),
            "rms-residual": [s[-1] / mp.sqrt(case.rows)],
            "tilt-error": [noise * s[-2] / (s[-2]**2 - s[-1]**2)]}


def tls_covariance(case: Case, choices: Choices) -> Results:
    """The formula of docs/planes.md, on the rows themselves."""
    solved = answers.total_least_squares(replace(case, solvers="tls"), choices)
    n = len(case.a)
    if solved["rank"] != [n]:
        return {"status": [RANK_DEFICIENT]}
    *noise, of_b = case.options.get("column-noise", [1] * (n + 1))
    a, x, s = mp.matrix(by_rows(case.a)), mp.matrix(solved["x"]), mp.diag([v**2 for v in noise])
    r = mp.matrix(case.b[0]) - a * x
    v = of_b**2 + (x.T * s * x)[0]
    d = a + r * (s * x).T / v
    h = (a.T * a - mp.norm(r)**2 / v * s)**-1
    covariance = mp.norm(r)**2 / (case.rows - n) * h * d.T * d * h
    return {"covariance": list(covariance),
            "standard-errors": [mp.sqrt(covariance[j, j]) for j in range(n)]}


SOLVERS = {"robust-fit": robust, "ranges": ranges, "plane": plane, "tls-covariance": tls_covariance}


def answer(case: Case, choices: Choices) -> Results:
    """Of any case."""
    return SOLVERS.get(case.solvers, answers.answer)(case, choices)
