"""What the CP-SAT models share."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol

Row = dict[str, Any]
Instance = dict[str, Any]


@dataclass
class Answer:
    schedule: list[Row]  # empty if none was found
    proven: bool
    bound: float | None
    seconds: float


class Formulation(Protocol):
    model: Any
    scale: int  # the model's units of time in one of the instance's

    def schedule(self, solver: Any) -> list[Row]:
        """The solver's best solution as schedule rows."""

    def hint_greedy(self) -> None:
        """Hints the decisions of a greedy schedule; the solver completes the rest."""


def common_scale(values: Iterable[float]) -> int:
    """The least factor that makes every value whole, since CP-SAT has only integers."""
    return math.lcm(*(Fraction(value).limit_denominator(10**6).denominator for value in set(values)))


def group(rows: Iterable[Row], column: str, default: str | None = None) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row.get(column, default)].append(row)
    return groups
