"""The shop through PyJobShop, which builds its own CP-SAT model, for the rules that it can state."""

from datetime import datetime
from itertools import pairwise, permutations, product
from typing import Any

import pyjobshop

from .common import Answer, Instance, Row, group

# Its breaks cannot pause a setup, and it has no prices, no history and one weight for a job.
UNSTATED = ("shifts", "closed", "tariff", "fixed", "now", "power_cap", "flow_weight", "setup_weight")
JOB_COLUMNS = ("product", "quantity", "release", "due", "deadline", "tardiness_weight", "earliness_weight")
UNIT_SECONDS = {"second": 1, "minute": 60, "hour": 3600}


class CannotState(Exception):
    """The instance has a rule that the model would leave out."""


def whole(value: float) -> int:
    if value != round(value) or value < 0:
        raise CannotState("fractions")
    return round(value)


class Shop:
    def __init__(self, inst: Instance) -> None:
        if unstated := [name for name in UNSTATED if inst.get(name)]:
            raise CannotState(unstated[0])
        self.inst, self.model = inst, pyjobshop.Model()
        self.members = {name: [r["member"] for r in rows] for name, rows in self.table("groups", "group").items()}
        self.setups = {
            (machine, row.get("from"), row["to"]): whole(row["time"])
            for row in inst.get("setups", [])
            for machine in self.each(row.get("machine"))
        }
        self.pools = {row["pool"]: self.model.add_renewable(whole(row["capacity"])) for row in inst.get("pools", [])}
        self.resources: dict[tuple[str, str], Any] = {}
        self.modes: list[Row] = []
        own, routings = self.table("operations", "job"), self.table("routings", "product")
        jobs: dict[str, Row] = {}
        for row in inst.get("jobs", []) + inst.get("operations", []):
            jobs.setdefault(row["job"], {"job": row["job"]}).update({c: row[c] for c in JOB_COLUMNS if c in row})
        tasks = {name: self.add_job(job, own.get(name) or routings[job["product"]]) for name, job in jobs.items()}
        for row in inst.get("precedences", []):
            self.model.add_end_before_start(tasks[row["before"]][-1], tasks[row["after"]][0], whole(row.get("lag", 0)))
        self.add_setups()
        dated = any("due" in job for job in jobs.values())
        self.model.set_objective(weight_makespan=whole(inst.get("makespan_weight", 1)), weight_total_tardiness=dated)

    def table(self, name: str, column: str) -> dict[Any, list[Row]]:
        return group(self.inst.get(name, []), column)

    def each(self, name: str | None) -> list[Any]:
        return self.members.get(name, [name])

    def moment(self, value: float | str) -> int:
        if not isinstance(value, str):
            return whole(value)
        elapsed = datetime.fromisoformat(value) - datetime.fromisoformat(self.inst["start"])
        return whole(elapsed.total_seconds() / UNIT_SECONDS[self.inst.get("time_unit", "hour")])

    def add_job(self, job: Row, ways: list[Row]) -> list[Any]:
        if job.get("earliness_weight") or len(group(ways, "route", "1")) > 1:
            raise CannotState("earliness or routes")
        added = self.model.add_job(
            weight=whole(job.get("tardiness_weight", 1)) if "due" in job else 0,
            release_date=self.moment(job.get("release", 0)),
            due_date=self.moment(job.get("due", 0)),
            deadline=self.moment(job.get("deadline", pyjobshop.MAX_VALUE)),
        )
        steps = [rows for _, rows in sorted(group(({"step": 1} | way for way in ways), "step").items())]
        tasks = [self.add_step(job, self.model.add_task(added), rows) for rows in steps]
        for rows, (first, second) in zip(steps, pairwise(tasks), strict=False):
            if len({row.get("wait_after", 0) for row in rows}) > 1:
                raise CannotState("waits by machine")
            self.model.add_end_before_start(first, second, whole(rows[0].get("wait_after", 0)))
        return tasks

    def add_step(self, job: Row, task: Any, ways: list[Row]) -> Any:
        step = ways[0]["step"]
        demands = {
            row["pool"]: whole(row.get("amount", 1))
            for column in ("product", "job")
            for row in self.inst.get("demands", [])
            if column in row and row[column] == job.get(column) and row.get("step", 1) == step
        }
        for way in ways:
            time = whole(way.get("time", 0) + way.get("unit_time", 0) * job.get("quantity", 1))
            family = way.get("family", job.get("product", job["job"]))
            for machine, worker in product(self.each(way.get("machine")), self.each(way.get("worker"))):
                held = [self.resource(*key) for key in (("machine", machine), ("worker", worker)) if key[1]]
                pools = [self.pools[pool] for pool in demands]
                self.model.add_mode(task, held + pools, time, [0] * len(held) + list(demands.values()))
                row = {"job": job["job"], "route": way.get("route", "1"), "step": step}
                row |= {"machine": machine or "", "worker": worker or ""}
                self.modes.append(row | {"row": row, "task": task, "family": family, "setup": way.get("setup_time", 0)})
        return task

    def resource(self, kind: str, name: str) -> Any:
        if (kind, name) not in self.resources:
            self.resources[kind, name] = self.model.add_machine()
        return self.resources[kind, name]

    def setup(self, family: str | None, mode: Row) -> int:
        unlisted = 0 if family == mode["family"] else whole(mode["setup"])
        for_all = self.setups.get((None, family, mode["family"]), unlisted)
        return self.setups.get((mode["machine"], family, mode["family"]), for_all) if mode["machine"] else 0

    def add_setups(self) -> None:
        """A task of no length at time 0 gives a machine's first operation its setup."""
        for name, modes in group((mode for mode in self.modes if mode["machine"]), "machine").items():
            machine, candidates = self.resource("machine", name), list({id(m["task"]): m for m in modes}.values())
            pairs = [(a["task"], b["task"], self.setup(a["family"], b)) for a, b in permutations(candidates, 2)]
            if any(self.setup(None, mode) for mode in candidates):
                opening = self.model.add_task(latest_start=0)
                self.model.add_mode(opening, machine, 0)
                pairs += [(opening, mode["task"], self.setup(None, mode)) for mode in candidates]
            for first, second, time in pairs:
                if time:
                    self.model.add_setup_time(machine, first, second, time)

    def schedule(self, solution: Any) -> list[Row]:
        rows = []
        families: dict[str, str] = {}
        for task in sorted(solution.tasks, key=lambda task: (task.start, task.end)):
            if task.mode < len(self.modes):
                mode = self.modes[task.mode]
                setup_start = task.start - self.setup(families.get(mode["machine"]), mode)
                rows.append(mode["row"] | {"setup_start": setup_start, "start": task.start, "end": task.end})
                families[mode["machine"]] = mode["family"]
        return rows


def solve(inst: Instance, seconds: float, workers: int) -> Answer:
    shop = Shop(inst)
    result = shop.model.solve(time_limit=seconds, display=False, num_workers=workers)
    proven = result.status == pyjobshop.SolveStatus.OPTIMAL
    found = proven or result.status == pyjobshop.SolveStatus.FEASIBLE
    return Answer(shop.schedule(result.best) if found else [], proven, result.lower_bound, result.runtime)
