"""The permutation flow shop at mean times: intervals, and one order literal for each pair of jobs."""

from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from .common import Instance, Row, common_scale, group


class FlowShop:
    def __init__(self, inst: Instance) -> None:
        model = self.model = cp_model.CpModel()
        machines = inst.get("machines") or [{"machine": name} for name in group(inst["operations"], "machine")]
        place = {row["machine"]: i for i, row in enumerate(machines)}
        speeds = group(inst.get("speeds", []), "machine")
        ops = [dict(op) for op in sorted(inst["operations"], key=lambda op: place[op["machine"]])]
        for op in ops:
            time = op["time"] if "time" in op else (op["time_min"] + op["time_max"]) / 2
            choices = speeds[op["machine"]] or [{"speed": "normal", "factor": 1, "power": 0}]
            op["modes"] = [mode | {"time": time / mode["factor"], "chosen": model.new_bool_var("")} for mode in choices]
        self.scale = common_scale(mode["time"] for op in ops for mode in op["modes"])
        horizon = round(sum(max(mode["time"] for mode in op["modes"]) for op in ops) * self.scale)
        makespan = model.new_int_var(0, horizon, "")
        energy = sum(row.get("idle_power", 0) for row in machines) * makespan
        for op in ops:
            energy += self.add_operation(op, horizon, machines[place[op["machine"]]].get("idle_power", 0))
        self.jobs = list(group(ops, "job").values())
        for chain in self.jobs:
            for first, second in pairwise(chain):
                model.add(second["start"] >= first["end"])
            model.add(makespan >= chain[-1]["end"])
        for rows in group(ops, "machine").values():
            model.add_no_overlap(op["interval"] for op in rows)
            model.add(sum(op["length"] for op in rows) <= makespan)
        for one, other in combinations(self.jobs, 2):
            ahead = model.new_bool_var("")
            for a, b in zip(one, other, strict=True):
                model.add(b["start"] >= a["end"]).only_enforce_if(ahead)
                model.add(a["start"] >= b["end"]).only_enforce_if(~ahead)
        energy_weight = inst.get("energy_weight", 0) * inst.get("energy_price", 1)
        model.minimize(inst.get("makespan_weight", 1) * makespan + energy_weight * energy)

    def add_operation(self, op: Row, horizon: int, idle_power: float) -> Any:
        """Gives the energy that the operation draws beyond idling."""
        model, modes = self.model, op["modes"]
        for mode in modes:
            mode["p"] = round(mode["time"] * self.scale)
        op["start"], op["end"] = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
        op["length"] = model.new_int_var_from_domain(cp_model.Domain.from_values([mode["p"] for mode in modes]), "")
        op["interval"] = model.new_interval_var(op["start"], op["length"], op["end"], "")
        model.add_exactly_one(mode["chosen"] for mode in modes)
        model.add(op["length"] == sum(mode["p"] * mode["chosen"] for mode in modes))
        return sum((mode["power"] - idle_power) * mode["p"] * mode["chosen"] for mode in modes)

    def schedule(self, solver: Any) -> list[Row]:
        """Starts every operation as early as its order allows, as the problem demands."""
        rows, free = [], [0.0] * len(self.jobs[0])
        for chain in sorted(self.jobs, key=lambda chain: [solver.value(op["end"]) for op in chain]):
            ready = 0.0
            for i, op in enumerate(chain):
                mode = next(mode for mode in op["modes"] if solver.value(mode["chosen"]))
                start = max(ready, free[i])
                ready = free[i] = start + mode["time"]
                rows.append(
                    {"job": op["job"], "machine": op["machine"], "speed": mode["speed"], "start": start, "end": ready}
                )
        return rows

    def hint_greedy(self) -> None:
        """Palmer's order, at full speed."""

        def slope(chain: list[Row]) -> float:
            return float(sum((len(chain) - 1 - 2 * i) * op["modes"][0]["time"] for i, op in enumerate(chain)))

        free = [0] * len(self.jobs[0])
        for chain in sorted(self.jobs, key=slope):
            ready = 0
            for i, op in enumerate(chain):
                mode = min(op["modes"], key=lambda mode: mode["p"])
                ready = free[i] = max(ready, free[i]) + mode["p"]
                self.model.add_hint(mode["chosen"], True)
                self.model.add_hint(op["end"], ready)
