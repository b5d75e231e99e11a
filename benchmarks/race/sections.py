"""The measurements, one function for each section of the page."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import mean

from .markdown import above, figure, percent, table
from .references import Reference
from .runner import Run, Runner


@dataclass
class Race:
    runner: Runner
    sets: dict[str, list[Reference]]
    seconds: float
    cpsat_seconds: float
    cpsat_every: int

    def cases(self) -> list[Reference]:
        return [case for references in self.sets.values() for case in references if case.size]

    def auto(self, path: Path) -> Run:
        return self.runner.milp("solve", path, self.seconds)

    def rival(self, path: Path) -> Run:
        return self.runner.cpsat(path, self.cpsat_seconds) if self.cpsat_seconds else {}


def rival_cell(run: Run) -> str:
    return figure(run.get("objective")) + (" (hinted)" if run.get("hinted") else "")


def optima(race: Race) -> str:
    rows = []
    for size in ("tiny", "small", "medium", "large"):
        cases = [case for case in race.cases() if case.size == size and "optimum" in case.values]
        runs = [race.auto(case.path) for case in cases]
        found = sum(above(r["objective"], c.values["optimum"]) <= 1e-5 for c, r in zip(cases, runs, strict=True))
        proven = sum(run["status"] == "optimal" for run in runs)
        rows.append([size, len(cases), found, proven, f"{max((run['wall'] for run in runs), default=0):.1f} s"])
    return table(["size", "cases with a known optimum", "found", "proven", "longest run"], rows)


def large(race: Race) -> str:
    rows = []
    leads: dict[str, list[float]] = {}
    for case in (case for case in race.cases() if case.size == "large"):
        run, peers = race.auto(case.path), [case.values.get(name) for name in ("cpsat_60s", "annealer_60s")]
        lead = above(run["objective"], min(peer for peer in peers if peer is not None))
        leads.setdefault(case.problem, []).append(lead)
        ours = [case.path.stem, figure(run["objective"]), percent(run.get("gap"), "")]
        rows.append([*ours, rival_cell(race.rival(case.path)), *map(figure, peers), percent(lead)])
    header = ["case", f"milp, {race.seconds:g} s", "proven gap", f"CP-SAT, {race.cpsat_seconds:g} s"]
    header += ["reference CP-SAT, 60 s", "reference annealer, 60 s", "milp against the better reference"]
    summary = [[problem, percent(mean(values)), percent(max(values))] for problem, values in leads.items()]
    return table(["problem", "mean against the better reference", "worst"], summary) + "\n\n" + table(header, rows)


def public(race: Race) -> str:
    summary, details = [], []
    for name, references in race.sets.items():
        rows, excesses, duels = [], [], []
        for index, instance in enumerate(r for r in references if "best_known" in r.values):
            run, best = race.auto(instance.path), instance.values["best_known"]
            rival = race.rival(instance.path) if index % race.cpsat_every == race.cpsat_every // 2 else None
            excesses.append(above(run["objective"], best))
            if rival is not None and race.cpsat_seconds:
                duels.append(round(run["objective"] - rival.get("objective", float("inf")), 4))
            ours = [figure(run["objective"]), percent(excesses[-1]), percent(run.get("gap"), "")]
            rows.append([instance.path.stem, figure(best), *ours, "" if rival is None else rival_cell(rival)])
        if rows:
            score = f"{sum(d < 0 for d in duels)} / {duels.count(0)} / {sum(d > 0 for d in duels)}"
            reached = sum(excess <= 1e-9 for excess in excesses)
            summary.append([name, len(rows), reached, percent(mean(excesses)), percent(max(excesses)), score])
            header = [name, "best known", f"milp, {race.seconds:g} s", "above best known", "proven gap"]
            details.append(table([*header, f"CP-SAT, {race.cpsat_seconds:g} s"], rows))
    header = ["set", "instances", "at or below best known", "mean above", "worst", "wins / ties / losses to CP-SAT"]
    return "\n\n".join([table(header, summary), *details])


def gaps(race: Race) -> str:
    rows = []
    for seed, ((machines, jobs), tariff) in enumerate(product([(5, 50), (10, 120), (20, 220)], ["tou1", "tou2"]), 1):
        row = [f"{machines} × {jobs}", tariff]
        for mode in ("detached", "attached"):
            path = race.runner.generate("tou", machines=machines, jobs=jobs, tariff=tariff, setup_mode=mode, seed=seed)
            row.append(percent(race.auto(path).get("gap"), ""))
        rows.append(row)
    return table(["machines × jobs", "tariff", "proven gap, detached", "proven gap, attached"], rows)


def papers(race: Race) -> str:
    contests: list[tuple[str, dict[str, object], list[str], list[str]]] = [
        ("tou", {"machines": 10, "jobs": 100}, ["frh"], []),
        ("multiroute", {"jobs": 30, "machines": 10}, ["woa", "pso"], ["woa", "pso"]),
        ("dualresource", {"jobs": 20, "machines": 10, "scenarios": 30}, ["ga"], []),
        ("flowshop", {"jobs": 50, "machines": 10}, ["ga"], ["ga", "spga"]),
        ("hybridflow", {"jobs": 20, "stages": 10}, ["sa", "pso"], []),
    ]
    rows = []
    for problem, size, methods, front_methods in contests:
        path = race.runner.generate(problem, **size, seed=1)
        for command, rivals in (("solve", methods), ("pareto", front_methods)):
            if rivals:
                runs = [race.runner.milp(command, path, race.seconds / 10, "--method", "search")]
                runs += [race.runner.milp(command, path, race.seconds, "--method", rival) for rival in rivals]
                scores = [run["objective"] for run in runs] if command == "solve" else hypervolumes(runs)
                theirs = [
                    f"`{rival}` {figure(score)} in {run['wall']:.1f} s"
                    for rival, score, run in zip(rivals, scores[1:], runs[1:], strict=True)
                ]
                measure = "objective" if command == "solve" else "hypervolume, % of the best"
                rows.append([path.stem, measure, figure(scores[0]), "; ".join(theirs)])
    header = ["instance", "measure", f"`search`, {race.seconds / 10:g} s", f"the paper's, up to {race.seconds:g} s"]
    return table(header, rows)


def hypervolumes(runs: list[Run]) -> list[float]:
    """Measures fronts from one reference point, 1.1 times the worst of them all."""
    right, top = (1.1 * max(point[axis] for run in runs for point in run["points"]) for axis in (0, 1))
    areas = []
    for run in runs:
        points = sorted(run["points"])
        ceilings = [top, *(energy for _, energy in points)]
        areas.append(sum((right - x) * (ceiling - y) for (x, y), ceiling in zip(points, ceilings, strict=False)))
    return [100 * area / max(areas) for area in areas]


def scale(race: Race) -> str:
    sizes: list[tuple[str, dict[str, object]]] = [
        ("tou", {"jobs": 2200, "machines": 20}),
        ("flowshop", {"jobs": 1000, "machines": 10}),
        ("dualresource", {"jobs": 500, "machines": 22, "scenarios": 120}),
        ("multiroute", {"jobs": 1000, "machines": 20}),
        ("hybridflow", {"jobs": 500, "stages": 5, "max_setup": 0}),
    ]
    rows = []
    for problem, size in sizes:
        run = race.runner.milp("solve", race.runner.generate(problem, **size, seed=1), 2)
        name = ", ".join(f"{key.replace('_', ' ')} {value}" for key, value in size.items())
        cost = [f"{run['wall']:.2f} s", f"{run['megabytes']:.0f} MB"]
        rows.append([f"`{problem}`: {name}", run["status"], percent(run.get("gap"), ""), *cost])
    return table(["instance", "status", "proven gap", "wall time", "peak memory"], rows)


SECTIONS = {section.__name__: section for section in (optima, large, public, gaps, papers, scale)}
