"""Runs the contestants one at a time, and remembers each run so that a race can resume."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import Any

from . import cpsat
from .cpsat.common import Instance
from .cpsat.shop import CannotState

ROOT = Path(__file__).resolve().parents[2]
MILP = ROOT / "bin" / "milp"
KEPT = ("status", "objective", "bound", "gap", "seconds", "proven_by", "conflicts")
CONTESTANTS = ("milp", "cpsat")
Run = dict[str, Any]


class Log:
    """One contestant's runs. Each contestant has its own, so that one can start afresh without the other."""

    def __init__(self, path: Path, afresh: bool) -> None:
        if afresh:
            path.unlink(missing_ok=True)
        self.path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self.runs: dict[str, Run] = {run["key"]: run for run in map(json.loads, lines)}

    def remembered(self, key: str, measure: Callable[[], Run]) -> Run:
        if key not in self.runs:
            run = self.runs[key] = measure() | {"key": key}
            print(key, run.get("objective"), run["status"], f"{run['seconds']:.2f} s", file=sys.stderr)
            with self.path.open("a") as log:
                print(json.dumps(run), file=log)
        return self.runs[key]


class Runner:
    def __init__(self, folder: Path, contestants: Collection[str], resume: bool) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.runs_cpsat = folder, "cpsat" in contestants
        self.logs = {name: Log(folder / f"{name}.jsonl", name in contestants and not resume) for name in CONTESTANTS}

    def milp(self, command: str, path: Path, seconds: float, *flags: str, interrupt_after: float = 0) -> Run:
        """A result without its schedules, with the process's wall time and peak memory."""
        arguments = ["--time-limit", f"{seconds:g}", *flags]

        def measure() -> Run:
            started = time.monotonic()
            line = [str(MILP), command, str(path), "--json", "--quiet", *arguments]
            with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
                assert process.stdout
                if interrupt_after:
                    time.sleep(interrupt_after)
                    os.kill(process.pid, signal.SIGINT)  # Popen's own would reap a finished process before wait4
                output = process.stdout.read()
                usage = os.wait4(process.pid, 0)[2]
            wall = time.monotonic() - started
            if not output:
                sys.exit(f"failed: {' '.join(line)}")
            run: Run = json.loads(output)
            points = [[p["terms"]["makespan"], p["terms"]["energy_cost"]] for p in run.get("front", [])]
            kept = {key: run[key] for key in KEPT if key in run}
            return kept | {"points": points, "wall": wall, "megabytes": peak_megabytes(usage.ru_maxrss)}

        key = " ".join([command, f"{path.parent.name}/{path.name}", *arguments])
        if interrupt_after:
            key += f" interrupted after {interrupt_after:g}"
        return self.logs["milp"].remembered(key, measure)

    def cpsat(self, path: Path, seconds: float) -> Run | None:
        """The better of 8 and 2 workers, with a greedy hint if neither finds a schedule alone. None if not run."""
        for hinted in (False, True):
            runs: list[Run] = []
            limit = seconds
            for workers in (8, 2):
                key = f"cpsat {path.parent.name}/{path.name} {seconds:g} {workers} {hinted}"
                if not self.runs_cpsat and key not in self.logs["cpsat"].runs:
                    return None
                runs.append(self.logs["cpsat"].remembered(key, partial(self.cpsat_once, path, limit, workers, hinted)))
                if runs[-1]["status"] == "optimal":
                    limit = runs[-1]["seconds"]  # a slower proof would not count
            if any("objective" in run for run in runs):
                return better(runs)
            if runs[0].get("problem") == "shop":  # PyJobShop has no greedy schedule
                return runs[0]
        return {"status": "unknown"}

    def cpsat_once(self, path: Path, seconds: float, workers: int, hinted: bool) -> Run:
        instance, result = self.folder / "instance.json", self.folder / "answer.json"
        call("convert", path, instance)
        inst = json.loads(instance.read_text())
        run = {"problem": inst["problem"], "status": "unknown", "seconds": 0, "hinted": hinted}
        try:
            answer = cpsat.solve(inst, seconds, workers, hinted)
        except CannotState as rule:
            return run | {"cannot_state": str(rule)}
        run |= {"bound": answer.bound, "seconds": answer.seconds}
        if not answer.schedule:
            return run
        result.write_text(json.dumps({"schedule": answer.schedule}))
        objective = json.loads(call("check", instance, result, "--json"))["objective"]
        return run | {"status": "optimal" if answer.proven else "feasible", "objective": objective}

    def content(self, path: Path) -> Instance | None:
        """An instance without its name, or None if milp cannot read it."""
        instance = self.folder / "content.json"
        if subprocess.run([MILP, "convert", path, instance], capture_output=True, check=False).returncode:
            return None
        return dict(json.loads(instance.read_text()), name="")

    def generate(self, problem: str, **settings: object) -> Path:
        path = self.folder / f"{'-'.join(map(str, [problem, *settings.values()]))}.json"
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]
        call("generate", problem, *flags, "-o", path)
        return path


def better(runs: list[Run]) -> Run:
    """The quickest proof, or else the best schedule with the best bound of any run."""
    if proofs := [run for run in runs if run["status"] == "optimal"]:
        return min(proofs, key=lambda run: run["seconds"]) | {"gap": 0.0}
    best = min((run for run in runs if "objective" in run), key=lambda run: run["objective"])
    if best["bound"] is None:
        return best
    bound = max(run["bound"] for run in runs)
    return best | {"bound": bound, "gap": max(0, best["objective"] - bound) / (abs(best["objective"]) or 1)}


def peak_megabytes(maxrss: int) -> float:
    return maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def call(*arguments: object) -> str:
    done = subprocess.run([MILP, *map(str, arguments)], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"milp {' '.join(map(str, arguments))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout
