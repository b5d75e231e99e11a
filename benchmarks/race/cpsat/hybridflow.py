"""The flexible flow shop: optional intervals, and a circuit on each machine for its setups."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from .common import Instance, Row, common_scale, group


class HybridFlow:
    def __init__(self, inst: Instance) -> None:
        model = self.model = cp_model.CpModel()
        ops = [dict(op) for op in sorted(inst["operations"], key=lambda op: op["stage"])]
        setups, jobs = inst.get("setups", []), inst["jobs"]
        self.scale = common_scale([row["time"] for row in ops + setups] + [job["due"] for job in jobs])
        self.setups = {(r["machine"], r.get("from"), r["to"]): round(r["time"] * self.scale) for r in setups}
        self.longest_setup = max(self.setups.values(), default=0)
        self.due = {job["job"]: round(job["due"] * self.scale) for job in jobs}
        options = {job: list(group(rows, "stage").values()) for job, rows in group(ops, "job").items()}
        longest = [max(op["time"] for op in visit) for visits in options.values() for visit in visits]
        self.horizon = max(self.due.values()) + round(sum(longest) * self.scale) + len(longest) * self.longest_setup
        self.jobs = {job: [self.add_visit(visit) for visit in visits] for job, visits in options.items()}
        for rows in group(ops, "machine").values():
            self.add_machine(rows)
        cost = 0
        for job in jobs:
            visits = self.jobs[job["job"]]
            for first, second in pairwise(visits):
                model.add(second["setup_start"] >= first["end"])
            early, late = model.new_int_var(0, self.horizon, ""), model.new_int_var(0, self.horizon, "")
            model.add(visits[-1]["end"] + early - late == self.due[job["job"]])
            cost += job.get("earliness_weight", 1) * early + job.get("tardiness_weight", 1) * late
        model.minimize(cost)

    def add_visit(self, ops: list[Row]) -> Row:
        model = self.model
        visit = {key: model.new_int_var(0, self.horizon, "") for key in ("setup_start", "start", "end")}
        visit |= {"setup": model.new_int_var(0, self.longest_setup, ""), "options": ops}
        for op in ops:
            op["p"], op["chosen"], op["visit"] = round(op["time"] * self.scale), model.new_bool_var(""), visit
            op["hold"] = model.new_optional_interval_var(
                visit["setup_start"], visit["setup"] + op["p"], visit["end"], op["chosen"], ""
            )
        model.add_exactly_one(op["chosen"] for op in ops)
        model.add(visit["start"] == visit["setup_start"] + visit["setup"])
        model.add(visit["end"] == visit["start"] + sum(op["p"] * op["chosen"] for op in ops))
        return visit

    def add_machine(self, ops: list[Row]) -> None:
        model = self.model
        model.add_no_overlap(op["hold"] for op in ops)
        if not self.setups:
            return
        arcs = [(0, 0, model.new_bool_var(""))]
        for to, op in enumerate(ops, 1):
            arcs += [(to, to, ~op["chosen"]), (to, 0, model.new_bool_var(""))]
            for origin, before in enumerate([None, *ops]):
                if origin != to:
                    follows = model.new_bool_var("")
                    arcs.append((origin, to, follows))
                    setup = self.setups.get((op["machine"], before["job"] if before else None, op["job"]), 0)
                    model.add(op["visit"]["setup"] == setup).only_enforce_if(follows)
                    if before:
                        model.add(op["visit"]["setup_start"] >= before["visit"]["end"]).only_enforce_if(follows)
        model.add_circuit(arcs)

    def schedule(self, solver: Any) -> list[Row]:
        rows = []
        for visit in (visit for visits in self.jobs.values() for visit in visits):
            op = next(op for op in visit["options"] if solver.value(op["chosen"]))
            times = {key: solver.value(visit[key]) / self.scale for key in ("setup_start", "start", "end")}
            rows.append({key: op[key] for key in ("job", "stage", "machine")} | times)
        return rows

    def hint_greedy(self) -> None:
        """By due date, each job takes the machines that end it first."""
        free: dict[str, int] = defaultdict(int)
        last: dict[str, str] = {}
        for job in sorted(self.jobs, key=lambda job: self.due[job]):
            ready = 0
            for visit in self.jobs[job]:
                setups = [self.setups.get((op["machine"], last.get(op["machine"]), job), 0) for op in visit["options"]]
                ends = [
                    max(ready, free[op["machine"]]) + setup + op["p"]
                    for op, setup in zip(visit["options"], setups, strict=True)
                ]
                ready = min(ends)
                op = visit["options"][ends.index(ready)]
                self.model.add_hint(op["chosen"], True)
                self.model.add_hint(visit["end"], ready)
                free[op["machine"]], last[op["machine"]] = ready, job
