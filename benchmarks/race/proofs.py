"""The section on proofs: one row for each instance, with our run beside CP-SAT's, and summaries by set."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from statistics import geometric_mean, mean

from .markdown import above, figure, percent, table
from .race import Race, rival_cell
from .runner import Run

JOB_SHOP_SETS = ("jobshop", "fjsp", "fjspw")
SAME = 1e-6  # the relative gap at which milp calls a schedule optimal


@dataclass
class Pair:
    """Both contestants' runs on one instance."""

    name: str
    best_known: float | None
    ours: Run
    theirs: Run | None


def proofs(race: Race) -> str:
    sets = {
        name: [Pair(file.path.stem, file.best_known, race.auto(file.path), race.rival(file.path)) for file in files]
        for name, files in race.proof_sets.items()
    }
    groups = dict(sets)
    if together := [name for name in JOB_SHOP_SETS if name in sets]:
        groups[" + ".join(together)] = [pair for name in together for pair in sets[name]]
    notes = (
        f"† CP-SAT proves it and milp does not, so it counts at milp's limit of {race.seconds:g} s in the ratios. "
        "A ratio is the geometric mean of milp's time over CP-SAT's, on the instances that CP-SAT proves. "
        "Where there is no schedule or no bound, the gap counts as 100 %."
    )
    parts = [proof_summary(groups, race.seconds), notes, objective_summary(sets)]
    parts += [details(name, pairs, race) for name, pairs in sets.items()]
    if refuted := [pair.name for pairs in sets.values() for pair in pairs if is_refuted(pair)]:
        parts.insert(0, f"**A bound exceeds a known objective on {', '.join(refuted)}.**")
    return "\n\n".join(parts)


def proven(run: Run | None) -> bool:
    return run is not None and run["status"] == "optimal"


def is_refuted(pair: Pair) -> bool:
    runs = [pair.ours, pair.theirs or {}]
    objectives = [value for value in (pair.best_known, *(run.get("objective") for run in runs)) if value is not None]
    bounds = [run["bound"] for run in runs if run.get("bound") is not None]
    return any(above(bound, objective) > 10 * SAME for bound in bounds for objective in objectives)


def mean_gap(runs: Iterable[Run]) -> str:
    gaps = [run.get("gap", 1.0) for run in runs]
    return percent(mean(gaps) if gaps else None, "")


def time_ratio(pairs: list[Pair], clock: str, limit: float) -> str:
    ratios = [
        (pair.ours[clock] if proven(pair.ours) else limit) / pair.theirs["seconds"]
        for pair in pairs
        if pair.theirs and proven(pair.theirs)
    ]
    return f"{geometric_mean(ratios):.3f}" if ratios else "–"


def proof_summary(sets: dict[str, list[Pair]], limit: float) -> str:
    rows = []
    for name, pairs in sets.items():
        left_open = [pair for pair in pairs if not proven(pair.ours)]
        compared = [(pair.ours, pair.theirs) for pair in left_open if pair.theirs]
        missed = sum(proven(theirs) for _, theirs in compared)
        by_cpsat = f"{sum(proven(pair.theirs) for pair in pairs)} of {sum(bool(pair.theirs) for pair in pairs)} run"
        ratio = time_ratio(pairs, "seconds", limit) + (f" ({missed} †)" if missed else "")
        gaps = f"{mean_gap(ours for ours, _ in compared)} / {mean_gap(theirs for _, theirs in compared)}"
        row = [name, len(pairs), len(pairs) - len(left_open), by_cpsat, ratio, time_ratio(pairs, "wall", limit)]
        rows.append([*row, mean_gap(pair.ours for pair in left_open), gaps])
    header = ["set", "instances", "proven by milp", "proven by CP-SAT", "ratio of times", "with milp's wall time"]
    return table([*header, "mean gap that milp leaves open", "of those that both ran, milp / CP-SAT"], rows)


def objective_summary(sets: dict[str, list[Pair]]) -> str:
    rows = []
    for name, pairs in sets.items():
        excesses = [above(pair.ours["objective"], pair.best_known) for pair in pairs if pair.best_known is not None]
        leads = [round(p.ours["objective"] - p.theirs.get("objective", inf), 4) for p in pairs if p.theirs]
        score = f"{sum(lead < 0 for lead in leads)} / {leads.count(0)} / {sum(lead > 0 for lead in leads)}"
        known: list[object] = ["–"] * 3
        if excesses:
            known = [sum(excess <= SAME for excess in excesses), percent(mean(excesses)), percent(max(excesses))]
        rows.append([name, *known, score])
    return table(["set", "at or below best known", "mean above", "worst", "wins / ties / losses to CP-SAT"], rows)


def proof_cell(run: Run | None) -> str:
    if run is None:
        return ""
    if not proven(run):
        return "–" if "gap" not in run else f"bound {figure(run['bound'])}, gap {percent(run['gap'], '')}"
    return f"{run['seconds']:.3f} s" + (f" ({run['wall']:.3f} s)" if "wall" in run else "")


def details(name: str, pairs: list[Pair], race: Race) -> str:
    rows = []
    for pair in pairs:
        flag = " †" if proven(pair.theirs) and not proven(pair.ours) else ""
        ours = [figure(pair.ours["objective"]), proof_cell(pair.ours) + flag, pair.ours.get("proven_by", "–")]
        rows.append([pair.name, figure(pair.best_known), *ours, rival_cell(pair.theirs), proof_cell(pair.theirs)])
    header = [name, "best known", f"milp, {race.seconds:g} s", "its proof (wall time)", "by"]
    return table([*header, f"CP-SAT, {race.cpsat_seconds:g} s", "its proof"], rows)
