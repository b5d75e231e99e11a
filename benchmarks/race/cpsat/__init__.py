"""CP-SAT on each problem. Building a model and its hint is not counted in its time."""

from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from . import shop
from .common import Answer, Formulation, Instance, Row
from .dualresource import DualResource
from .flowshop import FlowShop
from .hybridflow import HybridFlow
from .multiroute import MultiRoute
from .tou import Tou

FORMULATIONS: dict[str, Callable[[Instance], Formulation]] = {
    "tou": Tou,
    "multiroute": MultiRoute,
    "dualresource": DualResource,
    "flowshop": FlowShop,
    "hybridflow": HybridFlow,
}
FOUND = (cp_model.OPTIMAL, cp_model.FEASIBLE)


def solve(inst: Instance, seconds: float, workers: int, hinted: bool) -> Answer:
    if inst["problem"] == "shop":
        return shop.solve(inst, seconds, workers)
    formulation = FORMULATIONS[inst["problem"]](inst)
    greedy = complete_hint(formulation) if hinted else []
    solver = new_solver(seconds, workers)
    status = solver.solve(formulation.model)
    # Every objective is scaled as the times are, but for that of tou, whose bound no table shows.
    bound = None if inst["problem"] == "tou" else solver.best_objective_bound / formulation.scale
    schedule = formulation.schedule(solver) if status in FOUND else greedy
    return Answer(schedule, status == cp_model.OPTIMAL, bound, solver.wall_time)


def complete_hint(formulation: Formulation) -> list[Row]:
    """Extends the greedy decisions to every variable, since CP-SAT adopts only a full hint at once."""
    model = formulation.model
    formulation.hint_greedy()
    solver = new_solver(seconds=60, workers=1)
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.stop_after_first_solution = True
    if solver.solve(model) not in FOUND:
        return []
    model.clear_hints()
    for index, value in enumerate(solver.response_proto.solution):
        model.add_hint(model.get_int_var_from_proto_index(index), value)
    return formulation.schedule(solver)


def new_solver(seconds: float, workers: int) -> Any:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    return solver
