"""The flexible job shop with workers: one interval a step, optional on each machine and worker."""

from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from .common import Instance, Row, common_scale, group


class DualResource:
    def __init__(self, inst: Instance) -> None:
        model = self.model = cp_model.CpModel()
        self.inst = inst
        ops = [dict(op) for op in sorted(inst["operations"], key=lambda op: op["step"])]
        dates = [job[key] for job in inst.get("jobs", []) for key in ("earliest", "latest") if key in job]
        repairs = [machine.get("repair_time", 0) for machine in inst.get("machines", [])]
        self.scale = common_scale([op["time"] for op in ops] + dates + repairs)
        options = {job: list(group(rows, "step").values()) for job, rows in group(ops, "job").items()}
        work = sum(max(op["time"] for op in step) for steps in options.values() for step in steps)
        self.horizon = round((work + max(dates, default=0)) * self.scale)
        self.holds: dict[tuple[str, str], list[Any]] = defaultdict(list)
        self.jobs = {job: [self.add_step(step) for step in steps] for job, steps in options.items()}
        makespan = model.new_int_var(0, self.horizon, "")
        for steps in self.jobs.values():
            for first, second in pairwise(steps):
                model.add(second["start"] >= first["end"])
            model.add(makespan >= steps[-1]["end"])
        for row in inst.get("precedences", []):
            model.add(self.jobs[row["after"]][0]["start"] >= self.jobs[row["before"]][-1]["end"])
        loads = {}
        for kind in ("machine", "worker"):
            for name, rows in group(ops, kind).items():
                if name is not None:
                    loads[kind, name] = model.new_int_var(0, self.horizon, "")
                    model.add(loads[kind, name] == sum(op["p"] * op["chosen"] for op in rows))
                    model.add(loads[kind, name] <= makespan)
                    model.add_no_overlap(self.holds[kind, name])
        weight = 1 + inst.get("worst_case_weight", 0)
        model.minimize(weight * makespan + self.repair_cost(loads) + inst.get("window_weight", 1) * self.window_cost())

    def add_step(self, ops: list[Row]) -> Row:
        model = self.model
        start, end = model.new_int_var(0, self.horizon, ""), model.new_int_var(0, self.horizon, "")
        for op in ops:
            op["p"], op["chosen"] = round(op["time"] * self.scale), model.new_bool_var("")
        length = model.new_int_var_from_domain(cp_model.Domain.from_values([op["p"] for op in ops]), "")
        model.new_interval_var(start, length, end, "")
        model.add_exactly_one(op["chosen"] for op in ops)
        model.add(length == sum(op["p"] * op["chosen"] for op in ops))
        for kind in ("machine", "worker"):
            for name, rows in group(ops, kind).items():
                if len(rows) == 1:
                    hold = model.new_optional_fixed_size_interval_var(start, rows[0]["p"], rows[0]["chosen"], "")
                else:
                    used = model.new_bool_var("")
                    model.add(used == sum(op["chosen"] for op in rows))
                    hold = model.new_optional_interval_var(start, length, end, used, "")
                self.holds[kind, name].append(hold)
        return {"start": start, "end": end, "options": ops}

    def repair_cost(self, loads: dict[tuple[str, str], Any]) -> Any:
        model, inst = self.model, self.inst
        breakdowns = [row for row in inst.get("breakdowns", []) if ("machine", row["machine"]) in loads]
        if not breakdowns:
            return 0
        repair = {row["machine"]: round(row.get("repair_time", 0) * self.scale) for row in inst.get("machines", [])}
        rate_scale = common_scale(row["rate"] for row in breakdowns)
        odds_scale = common_scale(row["probability"] for row in inst["scenarios"])
        most = 1 + int(self.horizon * max(row["rate"] for row in breakdowns))
        reach = most * sum(repair.values())
        delays, by_scenario, unit = [], group(breakdowns, "scenario"), rate_scale * self.scale
        for scenario in inst["scenarios"]:
            lost = []
            for row in by_scenario[scenario["scenario"]]:
                count = model.new_int_var(0, most, "")
                excess = unit * count - round(row["rate"] * rate_scale) * loads["machine", row["machine"]]
                model.add_linear_constraint(excess, 0, unit - 1)
                lost.append(repair.get(row["machine"], 0) * count)
            delays.append(model.new_int_var(0, reach, ""))
            model.add(delays[-1] == sum(lost))
        odds = [round(row["probability"] * odds_scale) for row in inst["scenarios"]]
        expected, worst = model.new_int_var(0, reach * odds_scale, ""), model.new_int_var(0, reach, "")
        model.add(expected == sum(p * delay for p, delay in zip(odds, delays, strict=True)))
        model.add_max_equality(worst, delays)
        deviation = 0
        for p, delay in zip(odds, delays, strict=True):
            distance = model.new_int_var(0, reach * odds_scale, "")
            model.add_abs_equality(distance, odds_scale * delay - expected)
            deviation += p / odds_scale**2 * distance
        weighted = inst.get("worst_case_weight", 0) * worst + inst.get("deviation_weight", 0) * deviation
        return expected * (1 / odds_scale) + weighted

    def window_cost(self) -> Any:
        misses = []
        for job in self.inst.get("jobs", []):
            end = self.jobs[job["job"]][-1]["end"]
            misses.append(self.model.new_int_var(0, self.horizon, ""))
            self.model.add(misses[-1] >= round(job.get("earliest", 0) * self.scale) - end)
            if "latest" in job:
                self.model.add(misses[-1] >= end - round(job["latest"] * self.scale))
        return sum(misses)

    def schedule(self, solver: Any) -> list[Row]:
        rows = []
        for step in (step for steps in self.jobs.values() for step in steps):
            op = next(op for op in step["options"] if solver.value(op["chosen"]))
            times = {key: solver.value(step[key]) / self.scale for key in ("start", "end")}
            rows.append({key: op[key] for key in ("job", "step", "machine", "worker") if key in op} | times)
        return rows

    def hint_greedy(self) -> None:
        """Job by job, each step takes the pair that ends it first."""
        waits = group(self.inst.get("precedences", []), "after")
        free: dict[tuple[str, str], int] = defaultdict(int)
        for job in TopologicalSorter({job: [row["before"] for row in waits[job]] for job in self.jobs}).static_order():
            free["job", job] = max((free["job", row["before"]] for row in waits[job]), default=0)
            for step in self.jobs[job]:
                needs = [[(k, op[k]) for k in ("job", "machine", "worker") if k in op] for op in step["options"]]
                ends = [max(free[n] for n in need) + op["p"] for need, op in zip(needs, step["options"], strict=True)]
                best = ends.index(min(ends))
                self.model.add_hint(step["options"][best]["chosen"], True)
                self.model.add_hint(step["end"], ends[best])
                free.update(dict.fromkeys(needs[best], ends[best]))
