#!/usr/bin/env python3
"""Measures the back ends with --method exact, one thread each and two runs at a time, and prints a Markdown table.

Exits with 1 if a run fails or contradicts a reference optimum. With the defaults it takes at most six minutes.
"""

import argparse
import csv
import json
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from race.markdown import table

BACKENDS = ("highs", "scip", "cbc", "lpsolve")
SIZES = ("small", "medium")
# All minimise.
MODELS = {
    "MIPLIB": ("bell5", "dsbmip", "gesa2", "gt2", "lseu", "p0548"),
    "Netlib LP": ("25fv47", "e226"),
}
TOLERANCE = 1e-5  # relative; the references have no more digits
Run = dict[str, Any]


@dataclass(frozen=True)
class Case:
    group: str
    path: Path
    optimum: float


def references(folder: Path) -> list[dict[str, str]]:
    with (folder / "reference.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def read_cases(folder: Path) -> list[Case]:
    rows = [row for row in references(folder) if row["size"] in SIZES]
    return [Case(f"`{row['problem']}`", folder / row["file"], float(row["optimum"])) for row in rows]


def read_models(folder: Path) -> list[Case]:
    optima = {row["file"]: row["objective"] for row in references(folder)}
    files = [(group, f"{name}.mps") for group, names in MODELS.items() for name in names]
    return [Case(group, folder / file, float(optima[file])) for group, file in files]


def solve(milp: Path, case: Case, backend: str, seconds: float) -> Run:
    flags = f"--method exact --backend {backend} --threads 1 --time-limit {seconds:g} --gap {TOLERANCE} --json --quiet"
    done = subprocess.run([milp, "solve", case.path, *flags.split()], capture_output=True, text=True, check=False)
    run: Run = json.loads(done.stdout) if done.stdout else {"status": "unknown", "stop_reason": "solver_failed"}
    print(backend, case.path.name, run["status"], run.get("objective"), run.get("seconds"), file=sys.stderr)
    return run | {"stderr": done.stderr.strip()}


def fault(case: Case, run: Run) -> str | None:
    slack = 2 * TOLERANCE * max(1, abs(case.optimum))  # the reference's rounding and the gap
    objective, bound = run.get("objective", case.optimum), run.get("bound", case.optimum)
    if run["stop_reason"] == "solver_failed":
        return f"failed: {run['stderr']} {run.get('notes', '')}"
    if run.get("conflicts"):
        return f"refuted: {run['conflicts']}"
    if run["status"] in ("infeasible", "unbounded") or objective < case.optimum - slack or bound > case.optimum + slack:
        return f"{run['status']} at {run.get('objective')} with bound {run.get('bound')}, but {case.optimum} is optimal"
    return None


def cell(runs: list[Run], seconds: float) -> str:
    proofs = [run["seconds"] for run in runs if run["status"] == "optimal"]
    gaps = [min(1, run.get("gap", 1)) for run in runs if run["status"] != "optimal"]
    text = f"{len(proofs)}, {statistics.mean(proofs + [seconds] * len(gaps)):.2f} s"
    return f"{text}, {100 * statistics.mean(gaps):.1f} %" if gaps else text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="a folder of instances with a reference.csv")
    parser.add_argument("models", type=Path, nargs="?", help="a folder of MPS files with a reference.csv")
    parser.add_argument("--backends", nargs="+", default=BACKENDS, metavar="NAME")
    parser.add_argument("--seconds", type=float, default=5, help="the time limit of a run (default: 5)")
    parser.add_argument("--milp", type=Path, default=Path(__file__).resolve().parents[1] / "bin" / "milp")
    args = parser.parse_args()
    if not args.milp.is_file():
        parser.error(f"there is no {args.milp}; run `make solvers`")
    cases = read_cases(args.cases) + (read_models(args.models) if args.models else [])
    pairs = [(case, backend) for case in cases for backend in args.backends]
    with ThreadPoolExecutor(2) as pool:
        pending = {pair: pool.submit(solve, args.milp.resolve(), *pair, args.seconds) for pair in pairs}
    runs = {pair: run.result() for pair, run in pending.items()}

    groups = {case.group: [other for other in cases if other.group == case.group] for case in cases} | {"all": cases}
    rows = [
        [name, len(group), *(cell([runs[case, backend] for case in group], args.seconds) for backend in args.backends)]
        for name, group in groups.items()
    ]
    print(table(["problem", "cases", *args.backends], rows))
    print(f"\nEach cell: cases proven within {args.seconds:g} s; the mean time, an open case counting as the limit;")
    print("and the mean gap of the open cases, each at most 100 %.")
    faults = [f"{name} on {case.path.name}: {text}" for (case, name), run in runs.items() if (text := fault(case, run))]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
