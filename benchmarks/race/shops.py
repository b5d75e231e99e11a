"""The section on the problem shop: reference cases, generated shops, and public instances read as shops."""

from itertools import chain
from math import ceil
from pathlib import Path
from statistics import mean

from .markdown import above, figure, percent, table
from .proofs import JOB_SHOP_SETS, proven
from .race import Race, rival_cell
from .references import Reference
from .runner import Run

# Orders and the features that PyJobShop can state. Its model of setups grows with the square of the orders.
WITHOUT_SETUPS = "workers,pools,precedences,deadlines"
GENERATED = [(10, f"setups,{WITHOUT_SETUPS}"), (30, f"setups,{WITHOUT_SETUPS}"), (100, WITHOUT_SETUPS)]
# Orders arrive faster than they are done. Otherwise the last release decides the cost, and any method finds it.
LOAD = 2
LARGEST_ORDERS, LARGEST_SECONDS = 4000, 5


def shop(race: Race) -> str:
    # This comes first, since the script's own memory counts for a process that it starts, and PyJobShop adds to that.
    largest = largest_shops(race)
    cases = list(chain(*race.shop_sets.values()))
    parts = [
        small_cases(race, [case for case in cases if "optimum" in case.values]),
        large_cases(race, [case for case in cases if case.size == "large"]),
        generated(race),
        projects(race),
        job_shops(race),
        largest,
    ]
    return "\n\n".join(filter(None, parts))


def raced_shops(race: Race) -> list[Reference]:
    """The files that PyJobShop is given."""
    return [*generated_files(race), *project_files(race)]


def generated_files(race: Race) -> list[Reference]:
    return [
        Reference(race.runner.generate("shop", jobs=jobs, features=features, load=LOAD, seed=seed))
        for seed, (jobs, features) in enumerate(GENERATED, race.seed)
    ]


def project_files(race: Race) -> list[Reference]:
    return [file for file in chain(*race.shop_sets.values()) if file.best_known]


def as_shop(race: Race, path: Path) -> Run:
    return race.runner.milp("solve", path, race.seconds, "--problem", "shop")


def excess(run: Run, reference: float | None) -> float | None:
    return None if reference is None or "objective" not in run else above(run["objective"], reference)


def result_cells(run: Run) -> list[str]:
    return [figure(run.get("objective")), percent(run.get("gap"), "")]


def with_summary(header: list[str], rows: list[list[str]], *columns: list[float | None]) -> str:
    """A table that ends in columns of percentages, with their mean and their worst. It is empty without rows."""
    lines = [[*row, *map(percent, shares)] for row, *shares in zip(rows, *columns, strict=True)]
    known = [[share for share in column if share is not None] for column in columns]
    blanks = [""] * (len(header) - len(columns) - 1)
    lines.append(["mean", *blanks, *(percent(mean(shares) if shares else None) for shares in known)])
    lines.append(["worst", *blanks, *(percent(max(shares, default=None)) for shares in known)])
    return table(header, lines) if rows else ""


def small_cases(race: Race, cases: list[Reference]) -> str:
    rows = []
    for case in cases:
        run = race.auto(case.path)
        proof = f"{run['wall']:.2f} s" if proven(run) else "–"
        rows.append([case.path.stem, figure(case.values["optimum"]), figure(run.get("objective")), proof])
    return table(["small case", "optimum", f"milp, {race.seconds:g} s", "proven in"], rows) if rows else ""


def large_cases(race: Race, cases: list[Reference]) -> str:
    runs = [race.auto(case.path) for case in cases]
    peers = [[case.values.get(name) for case in cases] for name in ("cpsat_60s", "annealer_60s")]
    rows = [
        [case.path.stem, *result_cells(run), *map(figure, values)]
        for case, run, *values in zip(cases, runs, *peers, strict=True)
    ]
    header = ["large case", f"milp, {race.seconds:g} s", "proven gap", "reference PyJobShop, 60 s"]
    header += ["reference annealer, 60 s", "against PyJobShop", "against the annealer"]
    return with_summary(header, rows, *(list(map(excess, runs, values)) for values in peers))


def generated(race: Race) -> str:
    rows, leads = [], []
    for (jobs, features), file in zip(GENERATED, generated_files(race), strict=True):
        run, rival = race.auto(file.path), race.rival(file.path)
        name = f"{jobs} orders" + (", with setups" if "setups" in features else "")
        rows.append([name, *result_cells(run), rival_cell(rival), percent((rival or {}).get("gap"), "")])
        leads.append(excess(run, (rival or {}).get("objective")))
    header = ["generated", f"milp, {race.seconds:g} s", "proven gap", f"PyJobShop, {race.cpsat_seconds:g} s"]
    return with_summary([*header, "its proven gap", "against PyJobShop"], rows, leads)


def projects(race: Race) -> str:
    rows, misses = [], []
    for file in project_files(race):
        run, rival = race.auto(file.path), race.rival(file.path)
        rows.append([file.path.stem, figure(file.best_known), *result_cells(run), rival_cell(rival)])
        misses.append(excess(run, file.best_known))
    header = ["project", "best known", f"milp, {race.seconds:g} s", "proven gap"]
    return with_summary([*header, f"PyJobShop, {race.cpsat_seconds:g} s", "above best known"], rows, misses)


def job_shops(race: Race) -> str:
    rows, misses = [], []
    for files in (race.sets[name] for name in JOB_SHOP_SETS if name in race.sets):
        stride = ceil(len(files) / race.shop_files)
        for file in files[stride // 2 :: stride]:
            run, own = as_shop(race, file.path), race.auto(file.path)
            rows.append([file.path.stem, figure(file.best_known), *result_cells(run), *result_cells(own)])
            misses.append(excess(run, own.get("objective")))
    header = ["job shop", "best known", "as `shop`", "proven gap", "as `dualresource`", "proven gap"]
    return with_summary([*header, "`shop` against `dualresource`"], rows, misses)


def largest_shops(race: Race) -> str:
    rows = []
    for features in ("shifts,setups,workers", "all"):
        path = race.runner.generate("shop", jobs=LARGEST_ORDERS, features=features, seed=race.seed)
        run = race.runner.milp("solve", path, min(LARGEST_SECONDS, race.seconds))
        cost = [f"{run['wall']:.2f} s", f"{run['megabytes']:.0f} MB"]
        rows.append([f"`{features}`", run["status"], *result_cells(run), *cost])
    header = [f"features of {LARGEST_ORDERS:,} orders", "status", "objective", "proven gap", "wall time", "peak memory"]
    return table(header, rows)
