"""Writes the golden vectors: python3 vectors/generate.py FOLDER. It needs mpmath.

A result may be off by 2 (m + n + nrhs) eps (size + response). Size is its largest element. Response
is the most that it moved, for each unit of h, when every input was moved by h times the largest
element of its matrix, with random signs. So the tolerance follows the conditioning of the case.
"""
import random
import sys
from dataclasses import replace
from pathlib import Path

from mpmath import mp

import cases
from answers import EXACT, Case, Choices, Results, by_rows, column_factors, flat
from geometry import answer
from reference import ZERO, Columns, Real, Vector

STEP = mp.mpf(2) ** -100
SAMPLES = 6
ORIGIN = "Written by generate.py, from mpmath at 120 digits."


def largest(values: Vector) -> Real:
    return max((abs(x) for x in values), default=0)


def reaches(case: Case) -> Vector:
    """The size that each column's rounding errors go by."""
    columns = [[x for i, x in enumerate(c) if i not in case.bad_rows] for c in case.a + case.b]
    if (case.options.get("scale-columns") or "column-noise" in case.options
            or "fit" in case.solvers or case.solvers == "small-stream"):
        return [largest(column) for column in columns]
    if "tls" in case.solvers:
        return [largest(flat(columns))] * len(columns)
    return [largest(flat(case.a))] * len(case.a) + [largest(column) for column in case.b]


def perturbed(case: Case, signs: random.Random) -> Case:
    c: Columns = [[x + signs.choice((-1, 1)) * STEP * reach for x in column]
                  for column, reach in zip(case.a + case.b, reaches(case))]
    moved = replace(case, a=c[:len(case.a)], b=c[len(case.a):])
    assert column_factors(moved) == column_factors(case)
    return moved


def responses(case: Case, choices: Choices, results: Results) -> dict[str, Real]:
    signs = random.Random(case.name)
    keys = [key for key in results if key not in EXACT]
    moved = [answer(perturbed(case, signs), choices) for _ in range(SAMPLES if keys else 0)]
    return {key: largest([x - y for other in moved for x, y in zip(other[key], results[key])])
            / STEP for key in keys}


def number(value: Real) -> str:
    """Exactly the nearest double: in decimal where that is short, and otherwise in hexadecimal."""
    x = float(value)
    if not mp.isfinite(x) or (abs(x) < 1e7 and x * 256 == int(x * 256)):
        return repr(x + 0.0).removesuffix(".0")
    digits, exponent = x.hex().split("p")
    return f"{digits.rstrip('0').rstrip('.')}p{exponent}"


def lines(head: str, rows: Columns) -> str:
    text = [" ".join(number(x) for x in row) for row in rows if row]
    return "\n    ".join([head] + text) if len(text) > 1 else " ".join([head] + text)


def expectation(case: Case, key: str, values: Vector, response: Real) -> str:
    # A norm below rounding level moves by more than its slope shows.
    if key in ("residual-norms", "rms-residual"):
        response = max(response, largest(flat(case.b)))
    if key == "r-squared":  # a difference from 1
        response = max(response, 1)
    size = largest(values) if largest(values) > ZERO * response else 0
    values = [x if abs(x) > ZERO * (size + response) else 0 for x in values]
    bound = 2 * (case.rows + len(case.a + case.b)) * (size + response)
    if case.solvers == "ranges":  # it stops at a gain of sqrt(eps) / 16 of the residual
        bound += (size + response) / mp.sqrt(case.rounding() / 100) / 256
    if key == "x" and (case.options.get("refine") or case.sums_are_exact):
        bound = 2 * size
    scale = mp.mpf(2) ** min(mp.floor(mp.log(size or response or 1, 2)), 1023)
    head = f"expect {key} within {int(mp.ceil(bound / scale))} of {number(scale)}"
    assert key != "x" or not size or bound * case.rounding() < size, "fewer than two digits"
    width = max(len(case.a), 4 if key == "singular-values" else 3 * (key == "estimates"), 1)
    return lines(head, [values[i:i + width] for i in range(0, len(values), width)])


def text_of(case: Case) -> str:
    choices = Choices()
    results = answer(case, choices)
    response = responses(case, choices, results)
    text = [f"# {case.note}"] * bool(case.note) + [f"case {case.name}", f"solver {case.solvers}"]
    text += [f"precision {case.precision}"] + [f"flags {case.flags}"] * bool(case.flags)
    text += [f"size {case.rows} {len(case.a)} {len(case.b)}"]
    text += [lines(key, by_rows(c)) for key, c in (("a", case.a), ("b", case.b)) if flat(c)]
    text += [lines(key, [v if isinstance(v, list) else [v]]) for key, v in case.options.items()]
    text += [lines(f"expect {key}", [values]) if key in EXACT
             else expectation(case, key, values, response[key])
             for key, values in results.items() if values]
    return "\n".join(text) + "\nend\n"


def main(folder: Path) -> None:
    for name, group in cases.GROUPS.items():
        version = {"fit": 2, "bounded": 2, "small": 3, "geometry": 3, "stream": 4}.get(name, 1)
        header = f"orthofit-vectors {version}\n# {ORIGIN}\n"
        (folder / f"{name}.vec").write_text("\n".join([header] + [text_of(c) for c in group()]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
