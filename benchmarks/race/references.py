"""Instances with reference values: the rows of each reference.csv under a folder."""

import csv
import hashlib
import json
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .cpsat.common import Instance

VALUES = ("optimum", "best_known", "best", "cpsat_60s", "annealer_60s")


@dataclass
class Reference:
    path: Path
    problem: str = ""
    size: str = ""
    values: dict[str, float] = field(default_factory=dict)

    @property
    def best_known(self) -> float | None:
        return self.values.get("best_known", self.values.get("best"))


def read_sets(folder: Path, content: Callable[[Path], Instance | None]) -> dict[str, list[Reference]]:
    """Gives each scheduling set by its folder's name, without duplicates."""
    sets: dict[str, list[Reference]] = {}
    seen: dict[str, Path] = {}
    for table in sorted(folder.rglob("reference.csv")):
        for reference in read_table(table):
            inst = content(reference.path)
            digest = hashlib.sha256(json.dumps(inst).encode()).hexdigest()
            if inst is None:
                print(f"skipping {reference.path}, which milp cannot read", file=sys.stderr)
            elif digest in seen:
                print(f"skipping {reference.path}, which equals {seen[digest].name}", file=sys.stderr)
            else:
                seen[digest], reference.problem = reference.path, inst["problem"]
                sets.setdefault(table.parent.name, []).append(reference)
    return sets


def read_table(table: Path) -> list[Reference]:
    with table.open(newline="") as file:
        rows = [row for row in csv.DictReader(file) if any(name in row for name in VALUES)]
    return [
        Reference(
            table.parent / row["file"],
            size=row.get("size", ""),
            values={name: float(row[name]) for name in VALUES if row.get(name)},
        )
        for row in rows
    ]
