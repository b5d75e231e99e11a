"""Times column generation for cutting stock: live, rebuilt in every round, and with highspy.

All three solve the same sequence of linear programmes, so that pricing is left out. Times are CPU time.
"""

import argparse
import json
import math
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np

# The number of widths, and the most columns that a round adds.
SIZES = [(20, 1), (50, 1), (100, 1), (200, 1), (500, 1), (200, 20), (800, 50)]
LEAST_SECONDS = 0.5


def replay(report: dict[str, Any], rounds: list[tuple[Any, ...]], options: dict[str, int]) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for name, value in options.items():
        highs.setOptionValue(name, value)
    count = len(report["ordered"])
    nothing: Any = np.zeros(0, np.int32)
    highs.addRows(count, np.array(report["ordered"]), np.full(count, np.inf), 0, nothing, nothing, np.zeros(0))
    for columns in rounds:
        highs.addCols(*columns)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal or len(highs.getSolution().row_dual) != count:
            raise RuntimeError("highspy found no optimum")
    if not math.isclose(highs.getObjectiveValue(), report["objective"], rel_tol=1e-7):
        raise RuntimeError("highspy found another optimum")


def as_arrays(patterns: list[dict[str, list[float]]]) -> tuple[Any, ...]:
    count = len(patterns)
    starts = np.cumsum([0] + [len(pattern["rows"]) for pattern in patterns], dtype=np.int32)
    rows = np.array([row for pattern in patterns for row in pattern["rows"]], np.int32)
    values = np.array([value for pattern in patterns for value in pattern["counts"]], np.float64)
    return count, np.ones(count), np.zeros(count), np.full(count, np.inf), len(rows), starts[:-1], rows, values


def time_highspy(report: dict[str, Any], **options: int) -> float:
    rounds = [as_arrays(patterns) for patterns in report["rounds"]]
    start, runs = time.process_time(), 0
    while time.process_time() - start < LEAST_SECONDS:
        replay(report, rounds, {"threads": 1, **options})
        runs += 1
    return (time.process_time() - start) / runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print("| widths | columns a round | rounds | live, s | rebuilt ÷ live | highspy ÷ live | tuned highspy ÷ live |")
    print("|---:|---:|---:|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "live"
        subprocess.run(["go", "build", "-o", program, "."], cwd=Path(__file__).parent, check=True)
        for widths, batch in SIZES:
            command = [str(program), f"-widths={widths}", f"-batch={batch}", f"-seed={arguments.seed}"]
            report = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
            rivals = [report["rebuilt"], time_highspy(report), time_highspy(report, simplex_strategy=0)]
            ratios = " | ".join(f"{seconds / report['live']:.2f}" for seconds in rivals)
            print(f"| {widths} | {batch} | {len(report['rounds'])} | {report['live']:.3f} | {ratios} |", flush=True)
    print(f"\nHiGHS {report['version']}, and {highspy.Highs().version()} in highspy. Tuned means simplex_strategy=0.")


if __name__ == "__main__":
    main()
