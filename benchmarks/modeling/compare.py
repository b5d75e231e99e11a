"""Builds, writes and reads one large model with milp and with its rivals, and prints Markdown tables."""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

HERE = Path(__file__).resolve().parent
RIVALS = {"linopy": "linopy", "pulp": "PuLP", "pyomo": "Pyomo"}


@dataclass
class Run:
    """What one process printed, and its peak resident memory."""

    figures: dict[str, float]
    megabytes: float

    @property
    def seconds(self) -> float:
        return sum(self.figures.values())


def run(*command: object) -> Run:
    words = [str(word) for word in command]
    print("running", *(Path(word).name for word in words), file=sys.stderr)
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        lines = process.stdout.read().splitlines()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(words)}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    # A solver's banner may come before or after the figures.
    return Run(json.loads(next(line for line in lines if line.startswith("{"))), peak_bytes / 1e6)


def rival(*arguments: object) -> Run:
    return run(sys.executable, "-W", "ignore", HERE / "rivals.py", *arguments)


def table(header: list[str], rows: list[list[str]]) -> None:
    for cells in [header, ["---"] + ["---:"] * (len(header) - 1), *rows]:
        print("| " + " | ".join(cells) + " |")
    print()


def against(entry: Run, ours: Run) -> list[str]:
    return [f"{entry.seconds:.2f}", f"{entry.seconds / ours.seconds:.1f}", f"{entry.megabytes:.0f}"]


def write_all(program: Path, side: int, folder: Path) -> dict[str, Run]:
    """Has everyone write the model, and makes sure with HiGHS's reader that it is the same one."""
    writers = {"milp": run(program, "-side", side, folder / "milp.mps")}
    expected = rival("fingerprint", folder / "milp.mps").figures
    for name, title in RIVALS.items():
        path = folder / f"{name}.mps"
        writers[f"{title} {version(name)}"] = rival(name, side, path)
        found = rival("fingerprint", path).figures
        if not all(math.isclose(found[key], value, rel_tol=1e-9) for key, value in expected.items()):
            sys.exit(f"{title} wrote another model: {found}, expected {expected}")
        path.unlink()
    print("{variables:,} variables, {rows:,} rows and {nonzeros:,} nonzeros.\n".format(**expected))
    return writers


def growth(program: Path, side: int, folder: Path) -> list[str]:
    path = folder / "growth.mps"
    runs = [run(program, "-side", side, path), run(program, path)]
    return [f"{side * side:,}"] + [cell for r in runs for cell in (f"{r.seconds:.2f}", f"{r.megabytes:.0f}")]


def compare(side: int, folder: Path) -> None:
    program = folder / "modeling"
    subprocess.run(["go", "build", "-o", program, "."], cwd=HERE, check=True)
    writers = write_all(program, side, folder)
    table(
        ["build and write MPS", "build, s", "write, s", "total, s", "times milp's", "peak MB"],
        [
            [name, f"{r.figures['build']:.2f}", f"{r.figures['write']:.2f}", *against(r, writers["milp"])]
            for name, r in writers.items()
        ],
    )
    ours, theirs = run(program, folder / "milp.mps"), rival("read", folder / "milp.mps")
    table(
        ["read MPS", "s", "times milp's", "peak MB"],
        [["milp", *against(ours, ours)], [f"HiGHS {version('highspy')}", *against(theirs, ours)]],
    )
    table(
        ["variables, in milp", "build and write, s", "peak MB", "read, s", "peak MB"],
        [growth(program, max(3, round(side * math.sqrt(share))), folder) for share in (0.25, 0.5, 1, 2)],
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/modeling/run.sh", description=__doc__)
    parser.add_argument("--variables", type=int, default=1_000_000, help="the model's size (default: %(default)s)")
    side = max(3, math.isqrt(max(parser.parse_args().variables, 0)))
    with tempfile.TemporaryDirectory() as folder:
        compare(side, Path(folder))


if __name__ == "__main__":
    main()
