"""The grid model in each rival, as its manual would write it, and HiGHS's own reader.

The model has side² integer variables and five nonzeros for each. Every call prints the seconds taken as JSON.
Imports are not timed.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

Writer = Callable[[str], object]
Builder = Callable[[int], Writer]


def weight(i: Any, j: Any) -> Any:
    """A coefficient from 1 to 9.99, for numbers or arrays."""
    return (100 + (7 * i + 13 * j) % 900) / 100


def load_pulp() -> Builder:
    import pulp

    def build(n: int) -> Writer:
        # Expressions made from pairs are PuLP's fastest form.
        linear, side = pulp.LpAffineExpression, range(n)
        m = pulp.LpProblem("grid", pulp.LpMinimize)
        x = [[pulp.LpVariable(f"x_{i}_{j}", 0, 10, pulp.LpInteger) for j in side] for i in side]
        for i in side:
            m += pulp.lpSum(x[i]) <= 5 * n, f"supply_{i}"
        for j in side:
            m += linear((x[i][j], weight(i, j)) for i in side) >= n, f"demand_{j}"
        for i in side:
            for j in side:
                link = linear([(x[i][j], 1), (x[i][(j + 1) % n], 2.5), (x[(i + 1) % n][j], -1)])
                m += pulp.LpConstraint(link, pulp.LpConstraintGE, f"link_{i}_{j}", 1)
        m += linear((x[i][j], weight(j, i)) for i in side for j in side)
        return lambda path: m.writeMPS(path)

    return build


def load_pyomo() -> Builder:
    import pyomo.environ as pyo

    def build(n: int) -> Writer:
        m = pyo.ConcreteModel("grid")
        side = m.side = pyo.RangeSet(0, n - 1)
        x = m.x = pyo.Var(side, side, domain=pyo.Integers, bounds=(0, 10))
        m.supply = pyo.Constraint(side, rule=lambda _, i: pyo.quicksum(x[i, j] for j in side) <= 5 * n)
        m.demand = pyo.Constraint(side, rule=lambda _, j: pyo.quicksum(weight(i, j) * x[i, j] for i in side) >= n)
        m.link = pyo.Constraint(
            side, side, rule=lambda _, i, j: x[i, j] + 2.5 * x[i, (j + 1) % n] - x[(i + 1) % n, j] >= 1
        )
        m.cost = pyo.Objective(expr=pyo.quicksum(weight(j, i) * x[i, j] for i in side for j in side))
        return lambda path: m.write(path)

    return build


def load_linopy() -> Builder:
    import linopy
    import numpy
    import xarray

    def build(n: int) -> Writer:
        side = numpy.arange(n)
        i, j = xarray.DataArray(side, coords={"i": side}), xarray.DataArray(side, coords={"j": side})
        m = linopy.Model()
        x = m.add_variables(0, 10, coords=[i.indexes["i"], j.indexes["j"]], name="x", integer=True)
        m.add_constraints(x.sum("j") <= 5 * n, name="supply")
        m.add_constraints((x * weight(i, j)).sum("i") >= n, name="demand")
        m.add_constraints(x + 2.5 * x.roll(j=-1) - x.roll(i=-1) >= 1, name="link")
        m.add_objective((x * weight(j, i)).sum())
        return lambda path: m.to_file(path, progress=False)

    return build


def write(rival: str, side: int, path: str) -> dict[str, float]:
    build = {"pulp": load_pulp, "pyomo": load_pyomo, "linopy": load_linopy}[rival]()
    started = time.perf_counter()
    writer = build(side)
    built = time.perf_counter()
    writer(path)
    return {"build": built - started, "write": time.perf_counter() - built}


def read(path: str, fingerprint: bool) -> dict[str, float]:
    """Times HiGHS's reader, or gives sums that do not depend on the order of rows and columns."""
    import highspy
    import numpy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    started = time.perf_counter()
    if highs.readModel(path) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {path}")
    if not fingerprint:
        return {"read": time.perf_counter() - started}
    lp = highs.getLp()
    sides = numpy.concatenate([lp.row_lower_, lp.row_upper_])
    return {
        "variables": lp.num_col_,
        "rows": lp.num_row_,
        "nonzeros": highs.getNumNz(),
        "integers": lp.integrality_.count(highspy.HighsVarType.kInteger),
        "matrix": float(numpy.sum(lp.a_matrix_.value_)),
        "costs": float(numpy.sum(lp.col_cost_)),
        "bounds": float(numpy.sum(lp.col_upper_)),
        "sides": float(numpy.sum(sides[numpy.isfinite(sides)])),
    }


if __name__ == "__main__":
    task, file = sys.argv[1], sys.argv[-1]
    reading = task in ("read", "fingerprint")
    print(json.dumps(read(file, task == "fingerprint") if reading else write(task, int(sys.argv[2]), file)))
