"""coverage.py FOLDER UNREACHED: joins llvm-cov's exports of several builds, and judges them.

A branch is one outcome of one condition in the source. The missed ones go to FOLDER/branches.txt.
"""
import json
import os
import sys
from collections import Counter
from pathlib import Path

LEAST_BRANCH_SHARE = 0.95


def count_lines(folder):
    lines = Counter()
    for path in folder.glob("*.lcov"):
        for record in path.read_text().splitlines():
            kind, _, rest = record.partition(":")
            if kind == "SF":
                name = os.path.relpath(rest, "src")
            elif kind == "DA":
                line, count = map(int, rest.split(","))
                lines[name, line] += count
    return lines


def count_branches(folder):
    branches = Counter()
    for path in folder.glob("*.json"):
        for file in json.loads(path.read_text())["data"][0]["files"]:
            name = os.path.relpath(file["filename"], "src")
            for line, column, _, _, if_true, if_false, *_ in file["branches"]:
                branches[name, line, f"{column} true"] += if_true
                branches[name, line, f"{column} false"] += if_false
    return branches


def text_at(name, line):
    return Path("src", name).read_text().splitlines()[line - 1].strip()


def main(folder, unreached):
    lines, branches = count_lines(Path(folder)), count_branches(Path(folder))
    entries = [row.split(" | ") for row in Path(unreached).read_text().splitlines()]
    listed = {(name, text) for name, text, _ in entries[1:]}
    missed = {(name, text_at(name, line)) for (name, line), count in lines.items() if count == 0}
    missed = {(name, text) for name, text in missed if text[0] not in "{}#"}
    for name, text in sorted(missed ^ listed):
        print(f"FAIL {'not run' if (name, text) in missed else 'listed, but run'}: {name} | {text}")
    Path(folder, "branches.txt").write_text("".join(
        f"{name}:{line}:{outcome}: {text_at(name, line)}\n"
        for (name, line, outcome), count in sorted(branches.items()) if count == 0))
    for title, counts in (("Lines", lines), ("Branches", branches)):
        print(f"{title}: {len(+counts)} of {len(counts)}, {len(+counts) / len(counts):.1%}")
    return missed != listed or len(+branches) < LEAST_BRANCH_SHARE * len(branches)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
