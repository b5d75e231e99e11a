"""The job shop with routes: optional intervals for each route, and a load cut for each machine."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from .common import Instance, Row, common_scale, group


class MultiRoute:
    def __init__(self, inst: Instance) -> None:
        model = self.model = cp_model.CpModel()
        self.ops = [{"route": "1"} | op for op in sorted(inst["operations"], key=lambda op: op["step"])]
        self.scale = common_scale(op["time"] for op in self.ops)
        horizon = round(sum(op["time"] for op in self.ops) * self.scale)
        makespan = model.new_int_var(0, horizon, "")
        self.routes = [list(group(ops, "route").values()) for ops in group(self.ops, "job").values()]
        for routes in self.routes:
            for steps in routes:
                taken = model.new_bool_var("")
                for op in steps:
                    op["p"], op["taken"] = round(op["time"] * self.scale), taken
                    op["begin"] = model.new_int_var(0, horizon, "")
                for first, second in pairwise(steps):
                    model.add(second["begin"] >= first["begin"] + first["p"])
                model.add(makespan >= steps[-1]["begin"] + steps[-1]["p"]).only_enforce_if(taken)
            model.add_exactly_one(steps[0]["taken"] for steps in routes)
        for ops in group(self.ops, "machine").values():
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(op["begin"], op["p"], op["taken"], "") for op in ops
            )
            model.add(sum(op["p"] * op["taken"] for op in ops) <= makespan)
        rates = {row["machine"]: row.get("energy_rate", 0) for row in inst.get("machines", [])}
        energy = sum(op.get("energy_rate", rates.get(op["machine"], 0)) * op["p"] * op["taken"] for op in self.ops)
        model.minimize(inst.get("makespan_weight", 1) * makespan + inst.get("energy_weight", 0) * energy)

    def schedule(self, solver: Any) -> list[Row]:
        return [
            {key: op[key] for key in ("job", "route", "step", "machine")}
            | {"start": solver.value(op["begin"]) / self.scale, "end": solver.value(op["begin"] + op["p"]) / self.scale}
            for op in self.ops
            if solver.value(op["taken"])
        ]

    def hint_greedy(self) -> None:
        """Each job takes its shortest route, and the jobs advance one step at a time."""
        chosen = [min(routes, key=lambda steps: sum(op["p"] for op in steps)) for routes in self.routes]
        free: dict[tuple[str, str], int] = defaultdict(int)
        for steps in chosen:
            self.model.add_hint(steps[0]["taken"], True)
        for op in sorted((op for steps in chosen for op in steps), key=lambda op: op["step"]):
            begin = max(free["job", op["job"]], free["machine", op["machine"]])
            self.model.add_hint(op["begin"], begin)
            free["job", op["job"]] = free["machine", op["machine"]] = begin + op["p"]
