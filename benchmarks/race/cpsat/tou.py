"""Parallel machines under a tariff: optional intervals, priced by the tariff's integral."""

from collections import defaultdict
from itertools import accumulate
from typing import Any

from ortools.sat.python import cp_model

from .common import Instance, Row, common_scale, group


class Tou:
    def __init__(self, inst: Instance) -> None:
        self.model = cp_model.CpModel()
        ops = [{"setup_time": 0, "setup_power": 0} | op for op in inst["operations"]]
        lengths = [period["length"] for period in inst["tariff"]]
        self.scale = common_scale(lengths + [op[key] for op in ops for key in ("time", "setup_time")])
        price_scale = common_scale(period["price"] for period in inst["tariff"])
        power_scale = common_scale(op[key] for op in ops for key in ("power", "setup_power"))
        self.prices = [round(period["price"] * price_scale) for period in inst["tariff"]]
        self.borders = [0, *accumulate(round(length * self.scale) for length in lengths)]
        self.horizon = self.borders[-1]
        for op in ops:
            op["p"], op["s"] = round(op["time"] * self.scale), round(op["setup_time"] * self.scale)
            op["kw"], op["setup_kw"] = round(op["power"] * power_scale), round(op["setup_power"] * power_scale)
            op["chosen"] = self.model.new_bool_var("")
        self.jobs = group(ops, "job")
        self.times: dict[str, list[Any]] = {}
        self.holds: dict[str, list[Any]] = defaultdict(list)
        attached = inst.get("setup_mode") == "attached"
        self.model.minimize(sum(self.add_job(job, attached) for job in self.jobs))
        for machine, on_machine in group(ops, "machine").items():
            self.model.add_no_overlap(self.holds[machine])
            self.model.add(sum((op["p"] + op["s"]) * op["chosen"] for op in on_machine) <= self.horizon)

    def priced_time(self) -> tuple[Any, Any]:
        """A time and the integral of the price up to it, one literal for each period."""
        reach = self.horizon * max(map(abs, self.prices))
        time, integral = self.model.new_int_var(0, self.horizon, ""), self.model.new_int_var(-reach, reach, "")
        inside, before = [], 0
        for begin, end, price in zip(self.borders, self.borders[1:], self.prices, strict=False):
            inside.append(self.model.new_bool_var(""))
            self.model.add_linear_constraint(time, begin, end - (end < self.horizon)).only_enforce_if(inside[-1])
            self.model.add(integral == before + price * (time - begin)).only_enforce_if(inside[-1])
            before += price * (end - begin)
        self.model.add_exactly_one(inside)
        return time, integral

    def add_job(self, job: str, attached: bool) -> Any:
        model, ops = self.model, self.jobs[job]
        points = [self.priced_time() for _ in range(3 if attached else 4)]
        (setup, f_setup), (ready, f_ready), (start, f_start), (end, f_end) = *points[:2], *points[-2:]
        self.times[job] = [setup, start, end]
        model.add_exactly_one(op["chosen"] for op in ops)
        model.add(ready == setup + sum(op["s"] * op["chosen"] for op in ops))
        model.add(end == start + sum(op["p"] * op["chosen"] for op in ops))
        model.add(start >= ready)
        energies = [op["kw"] * op["p"] + op["setup_kw"] * op["s"] for op in ops]
        reach = max(energies) * max(map(abs, self.prices))
        cost = model.new_int_var(-reach, reach, "")
        model.add(cost >= min(self.prices) * sum(e * op["chosen"] for e, op in zip(energies, ops, strict=True)))
        for op in ops:
            least = op["s"] + op["p"]
            span = least if attached else model.new_int_var(least, max(least, self.horizon), "")
            self.holds[op["machine"]].append(model.new_optional_interval_var(setup, span, end, op["chosen"], ""))
            priced = op["kw"] * (f_end - f_start) + op["setup_kw"] * (f_ready - f_setup)
            model.add(cost == priced).only_enforce_if(op["chosen"])
        return cost

    def schedule(self, solver: Any) -> list[Row]:
        rows = []
        for job, ops in self.jobs.items():
            machine = next(op["machine"] for op in ops if solver.value(op["chosen"]))
            setup, start, end = (solver.value(time) / self.scale for time in self.times[job])
            rows.append({"job": job, "machine": machine, "setup_start": setup, "start": start, "end": end})
        return rows

    def hint_greedy(self) -> None:
        """Each job goes where it draws the least energy and still fits."""
        free: dict[str, int] = defaultdict(int)
        for job, ops in self.jobs.items():
            fitting = [op for op in ops if free[op["machine"]] + op["s"] + op["p"] <= self.horizon] or ops
            best = min(fitting, key=lambda op: op["kw"] * op["p"] + op["setup_kw"] * op["s"])
            self.model.add_hint(best["chosen"], True)
            self.model.add_hint(self.times[job][0], free[best["machine"]])
            self.model.add_hint(self.times[job][1], free[best["machine"]] + best["s"])
            free[best["machine"]] += best["s"] + best["p"]
