"""What each heuristic's start saves the method exact."""

from statistics import geometric_mean

from .markdown import above, percent, table
from .race import Race
from .runner import Run

# For each problem: its heuristics, a size that the MILP proves in seconds, and one that it does not.
CONTESTS: list[tuple[str, list[str], dict[str, object], dict[str, object]]] = [
    ("tou", ["frh"], {"jobs": 16, "machines": 4}, {"jobs": 100, "machines": 10}),
    ("multiroute", ["woa", "pso"], {"jobs": 6, "machines": 4}, {"jobs": 20, "machines": 10}),
    ("dualresource", ["ga"], {"jobs": 3, "machines": 3}, {"jobs": 10, "machines": 6}),
    ("flowshop", ["ga"], {"jobs": 6, "machines": 3}, {"jobs": 20, "machines": 5}),
    ("hybridflow", ["sa", "pso"], {"jobs": 5, "stages": 3}, {"jobs": 15, "stages": 5}),
]
SMALL_INSTANCES = 3
LARGE_SECONDS = 5


def starts(race: Race) -> str:
    rows = []
    for problem, heuristics, small, large in CONTESTS:
        paths = [race.runner.generate(problem, **small, seed=race.seed + n) for n in range(SMALL_INSTANCES)]
        large_path = race.runner.generate(problem, **large, seed=race.seed)
        answers: dict[str, tuple[list[Run], Run]] = {}
        for start in ["none", *heuristics, "search"]:
            flags = ["--method", "exact", *([] if start == "none" else ["--start-with", start])]
            proofs = [race.runner.milp("solve", path, race.seconds, *flags) for path in paths]
            answers[start] = proofs, race.runner.milp("solve", large_path, LARGE_SECONDS, *flags)
        best = min(run["objective"] for _, run in answers.values() if "objective" in run)
        for start, (proofs, run) in answers.items():
            proven = sum(proof["status"] == "optimal" for proof in proofs)
            seconds = geometric_mean(proof["seconds"] for proof in proofs)
            excess = percent(above(run["objective"], best)) if "objective" in run else "no schedule"
            rows.append([f"`{problem}`", start, small["jobs"], proven, f"{seconds:.2f} s", large["jobs"], excess])
    header = ["problem", "start", "jobs", f"proven of {SMALL_INSTANCES}", "time, with the start's", "jobs"]
    return table([*header, f"after {LARGE_SECONDS} s, above the best"], rows)
