"""Long runs that are interrupted, against short ones that finish."""

from statistics import mean

from .markdown import above, percent, table
from .race import Race

SIZES: list[tuple[str, dict[str, int]]] = [
    ("tou", {"jobs": 600, "machines": 20}),
    ("multiroute", {"jobs": 80, "machines": 20}),
    ("dualresource", {"jobs": 30, "machines": 14}),
    ("flowshop", {"jobs": 80, "machines": 10}),
    ("hybridflow", {"jobs": 30, "stages": 10}),
    ("shop", {"jobs": 150}),
]
LONG_LIMIT = 3600
# With that limit rounds end after 3.5 and 14 s, so these are among the worst moments to stop at.
MOMENTS = (3, 12)
INSTANCES = 2


def interrupts(race: Race) -> str:
    rows = []
    for problem, size in SIZES:
        paths = [race.runner.generate(problem, **size, seed=race.seed + n) for n in range(INSTANCES)]
        row = [f"`{problem}`, {size['jobs']} jobs"]
        for moment in MOMENTS:
            stopped = [race.runner.milp("solve", path, LONG_LIMIT, interrupt_after=moment) for path in paths]
            finished = [race.runner.milp("solve", path, moment / 3) for path in paths]
            pairs = zip(stopped, finished, strict=True)
            row.append(percent(mean(above(long["objective"], short["objective"]) for long, short in pairs)))
        rows.append(row)
    return table(["instances", *(f"stopped at {t:g} s, against a run of {t / 3:g} s" for t in MOMENTS)], rows)
