"""The measurements, one function for each section of the page."""

from itertools import product
from statistics import mean

from .interrupts import interrupts
from .markdown import above, figure, percent, table
from .proofs import proofs
from .race import Race, rival_cell
from .runner import Run
from .shops import shop
from .starts import starts


def optima(race: Race) -> str:
    rows = []
    for size in ("tiny", "small", "medium", "large"):
        cases = [case for case in race.cases(size) if "optimum" in case.values]
        runs = [race.auto(case.path) for case in cases]
        found = sum(above(r["objective"], c.values["optimum"]) <= 1e-5 for c, r in zip(cases, runs, strict=True))
        proven = sum(run["status"] == "optimal" for run in runs)
        rows.append([size, len(cases), found, proven, f"{max((run['wall'] for run in runs), default=0):.1f} s"])
    return table(["size", "cases with a known optimum", "found", "proven", "longest run"], rows)


def large(race: Race) -> str:
    rows = []
    leads: dict[str, list[float]] = {}
    for case in race.cases("large"):
        run, peers = race.auto(case.path), [case.values.get(name) for name in ("cpsat_60s", "annealer_60s")]
        lead = above(run["objective"], min(peer for peer in peers if peer is not None))
        leads.setdefault(case.problem, []).append(lead)
        ours = [case.path.stem, figure(run["objective"]), percent(run.get("gap"), "")]
        rows.append([*ours, rival_cell(race.rival(case.path)), *map(figure, peers), percent(lead)])
    header = ["case", f"milp, {race.seconds:g} s", "proven gap", f"CP-SAT, {race.cpsat_seconds:g} s"]
    header += ["reference CP-SAT, 60 s", "reference annealer, 60 s", "milp against the better reference"]
    summary = [[problem, percent(mean(values)), percent(max(values))] for problem, values in leads.items()]
    return table(["problem", "mean against the better reference", "worst"], summary) + "\n\n" + table(header, rows)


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


SECTIONS = {
    section.__name__: section for section in (optima, large, proofs, shop, gaps, papers, scale, starts, interrupts)
}
