"""readers.py BUILD RUNS SEED: feeds damaged files and models to the readers, under sanitizers.

Each run must end in time, with a documented status and no sanitizer report. A refusal must say why,
JSON and SVG must parse, and a table that is accepted must have lost no row of numbers unsaid.
"""
import json
import os
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

ROWS = "1.5,2,8.5\n2,-1,4\n0.25,4,8.75\n7,1e1,3\n-2,0x1p2,1D0\n"
TABLES = [text.encode(encoding) for encoding in ("utf-8", "utf-16", "cp1252") for text in (
    ROWS, 'Title 1\n# note\n"a ""1""",\u00e4,y\n' + ROWS, "a b y\r\n" + ROWS.replace(",", "  "),
    "a;b;y;\r" + ROWS.replace(",", ";").replace(".", ","), ROWS.replace(",", "\t"))]
LOGS = [path.read_bytes() for path in sorted(Path("test/logs").iterdir())]
PIECES = [b"\x1b[0m", b"\x1b[", b":", b"=", b"x:", b"V", b"12:00:01.100 -> ", b"[1:00:00] ", b"<&",
          b"2024-02-29T", b"13/01/24 ", b" PM", b"+01:00", b"- ", b" 000", b"Total",
          b"*/", b"1,000", b"0A", b"\xef\xbf\xbf",
          b'"', b",", b";", b"\t", b" ", b"\n", b"\r", b"#", b"\0", b"\xff", b"\xc3", b"\xe2\x80",
          b"-", b".", b"e", b"9", b"0", b"1e308", b"1e-320", b"nan", b"3*", b"/", b"'", b"\x1a",
          b"\xef\xbb\xbf", b"99999999999999999999", b"x" * 200, b" end ", b" expect "]
OPTIONS = ["ls", "ls --f32", "ls --intercept --compare", "ls --scale-columns --refine", "tls",
           "tls --intercept --f32", "ls --poly 3 --use 1", "ls --rhs Y --pin 1", "ls --weights 1",
           "ls --header --use \u00c4", "tls --stream --skip 1", "ls --residuals - --separator tab",
           "ls --emit-vector -", "ls --intercept --skip-bad-rows", "ls --skip-bad-rows --stream",
           "ls --after :", "ls --hex 1", "ls --comma thousands", "ls --lower 0 --upper 1",
           "ls --ridge 1 --noise 1 --f32", "ls --intercept --plot -", "ls --use 2 --rhs 3",
           "ls --poly 2 --use 1 --emit-c - --f32", "tls --plot - --skip-bad-rows",
           "ls --intercept --robust", "ls --poly 2 --use 1 --robust --plot - --f32", "plane",
           "plane --plot - --f32", "ls --range 1=0:3", "ls --intercept --dates mdy",
           "ls --intercept --use time", "curve --model a*exp(b*\"1\") --start a=1,b=0 --compare"]
MODELS = ["a + b*exp(-t/c)", "a*sin(b*t + c)^2 - 1e-3", 'pow(a, "t") / hypot(b, -c) + .5*pi',
          "fmax(a*log(t), sqrt(b - t))**c", "((a)) + b*atan2(c, 0x1p3*\u00e4)"]
MODEL_PIECES = 'a b t y pi exp( pow( ( ) , " ^ ** - + / * = . 0 1e308 1e999 \u00e4'.encode().split()
MODEL_PIECES += [b" ", b"\x1b", b"\n", b"\xff", b"(" * 70, b"-" * 70, b"+t" * 900, b"^a" * 60]
CURVE = "t,\u00e4,y\n0,1,0.5\n1,2,1.6\n2,0,1.9\n3,1,2\n4,1,2.1\n".encode()


def damaged(data, source, pieces):
    data = bytearray(data)
    for _ in range(source.choice((1, 1, 2, 3, 8))):
        at = source.randrange(len(data) + 1)
        start = source.randrange(len(data) + 1)
        data[at:at + source.choice((0, 0, 1, 2, 9, 999))] = source.choice(
            (source.choice(pieces), source.choice(pieces), b"", data[start:start + 12],
             source.randbytes(1)))
    return bytes(data)


def choose_run(build, source):
    program = [f"{build}/orthofit"]
    kind = source.choice(("table",) * 4 + ("mb02qd", "mb02md", "vectors"))
    if kind == "table":
        options = source.choice(OPTIONS).split()
        return program + options + ["--json", "-"], source.choice(source.choice((TABLES, LOGS)))
    if kind == "vectors":
        return [f"{build}/embed", "cases", "-"], Path("test/scripts/format-1.vec").read_bytes()
    flags = source.choice(([], ["--f32"], ["--json"]))
    return program + [kind, "-"] + flags, Path(f"docs/examples/{kind}.dat").read_bytes()


def damaged_model_run(build, source):
    model = damaged(source.choice(MODELS).encode(), source, MODEL_PIECES).replace(b"\0", b"")
    flags = source.choice(([], ["--f32"], ["--emit-c", "-"], ["--plot", "-"], ["--lower", "0"]))
    return [f"{build}/orthofit", "curve", "--model=" + os.fsdecode(model),
            "--start", "a=1,b=9,c=2", *flags, "--json", "-"]


def fault(command, data, result):
    errors = result.stderr.decode(errors="replace")
    if result.returncode not in (0, 1, 2) or "Sanitizer" in errors or "runtime error" in errors:
        return f"status {result.returncode}: {errors}"
    if result.returncode != 0:
        return None if errors.startswith("orthofit: ") else "a refusal with no cause"
    if "--plot" in command:
        ElementTree.fromstring(result.stdout)
    if "--json" not in command or command.count("-") > 1:
        return None
    report = json.loads(result.stdout)
    rows = report.get("rows", 0) + report.get("skipped_rows", 0)
    rows += report.get("rows_out_of_range", 0) + len(report.get("left_out_lines", []))
    plain = re.findall(rb"(?m)^[0-9.-]*[0-9],[0-9-]*[0-9],[0-9.]*[0-9]$", data)
    may_lose = rows == 0 or b'"' in data or {"--skip", "--header", "--after"} & set(command)
    return None if may_lose or rows >= len(plain) else "a row was dropped"


def run(build, seed):
    source = random.Random(seed)
    if source.random() < 0.2:
        command, data = damaged_model_run(build, source), CURVE
    else:
        command, data = choose_run(build, source)
        data = damaged(data, source, PIECES)
    try:
        found = fault(command, data, subprocess.run(command, input=data, capture_output=True,
                                                    timeout=60))
    except (subprocess.TimeoutExpired, ValueError, ElementTree.ParseError) as error:
        found = repr(error)
    if found:
        print(f"FAIL {command!r} on {data[:400]!r}: {found[:1500]}")
    return bool(found)


def main(build, runs, seed):
    with ThreadPoolExecutor(2) as pool:
        failed = sum(pool.map(lambda i: run(build, f"{seed} {i}"), range(int(runs))))
    print(f"fuzz: {int(runs) - failed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
