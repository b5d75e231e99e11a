"""Runs the contestants one at a time, and remembers each run so that a race can resume."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import cpsat

ROOT = Path(__file__).resolve().parents[2]
MILP = ROOT / "bin" / "milp"
Run = dict[str, Any]


class Runner:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.log = folder, folder / "runs.jsonl"
        lines = self.log.read_text().splitlines() if self.log.exists() else []
        self.runs: dict[str, Run] = {run["key"]: run for run in map(json.loads, lines)}

    def remembered(self, key: str, measure: Callable[[], Run]) -> Run:
        if key not in self.runs:
            run = self.runs[key] = measure() | {"key": key}
            print(key, run.get("objective"), run.get("status", ""), file=sys.stderr)
            with self.log.open("a") as log:
                print(json.dumps(run), file=log)
        return self.runs[key]

    def milp(self, command: str, path: Path, seconds: float, *flags: str) -> Run:
        """A result without its schedules, with the process's wall time and peak memory."""
        arguments = ["--time-limit", f"{seconds:g}", *flags]

        def measure() -> Run:
            started = time.monotonic()
            line = [str(MILP), command, str(path), "--json", "--quiet", *arguments]
            with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
                assert process.stdout
                output = process.stdout.read()
                usage = os.wait4(process.pid, 0)[2]
            wall = time.monotonic() - started
            if not output:
                sys.exit(f"failed: {' '.join(line)}")
            run: Run = json.loads(output)
            points = [[p["terms"]["makespan"], p["terms"]["energy_cost"]] for p in run.get("front", [])]
            kept = {key: run[key] for key in ("status", "objective", "bound", "gap", "conflicts") if key in run}
            return kept | {"points": points, "wall": wall, "megabytes": peak_megabytes(usage.ru_maxrss)}

        return self.remembered(" ".join([command, f"{path.parent.name}/{path.name}", *arguments]), measure)

    def cpsat(self, path: Path, seconds: float) -> Run:
        """The better of 2 and 8 workers, with a greedy hint if neither finds a schedule alone."""
        for hinted in (False, True):
            runs = [self.cpsat_once(path, seconds, 8, hinted)]
            if runs[0]["status"] != "optimal":
                runs.append(self.cpsat_once(path, seconds, 2, hinted))
            if found := [run for run in runs if "objective" in run]:
                return min(found, key=lambda run: run["objective"])
        return {}

    def cpsat_once(self, path: Path, seconds: float, workers: int, hinted: bool) -> Run:
        def measure() -> Run:
            instance, answer = self.folder / "instance.json", self.folder / "answer.json"
            call("convert", path, instance)
            schedule, proven = cpsat.solve(json.loads(instance.read_text()), seconds, workers, hinted)
            if not schedule:
                return {"status": "unknown"}
            answer.write_text(json.dumps({"schedule": schedule}))
            objective = json.loads(call("check", instance, answer, "--json"))["objective"]
            return {"status": "optimal" if proven else "feasible", "objective": objective, "hinted": hinted}

        return self.remembered(f"cpsat {path.parent.name}/{path.name} {seconds:g} {workers} {hinted}", measure)

    def generate(self, problem: str, **settings: object) -> Path:
        path = self.folder / f"{'-'.join(map(str, [problem, *settings.values()]))}.json"
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
        call("generate", problem, *flags, "-o", path)
        return path


def peak_megabytes(maxrss: int) -> float:
    return maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def call(*arguments: object) -> str:
    done = subprocess.run([MILP, *map(str, arguments)], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"milp {' '.join(map(str, arguments))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout
