"""Instances with reference values: the rows of each reference.csv under a folder."""

import csv
from dataclasses import dataclass
from pathlib import Path

VALUES = ("optimum", "best_known", "cpsat_60s", "annealer_60s", "lower_bound")


@dataclass
class Reference:
    path: Path
    problem: str
    size: str
    values: dict[str, float]


def read_sets(folder: Path) -> dict[str, list[Reference]]:
    """Gives each scheduling set by its folder's name."""
    sets = {}
    for table in sorted(folder.rglob("reference.csv")):
        with table.open(newline="") as file:
            rows = [row for row in csv.DictReader(file) if "lower_bound" in row]
        if rows:
            sets[table.parent.name] = [
                Reference(
                    table.parent / row["file"],
                    row.get("problem", ""),
                    row.get("size", ""),
                    {name: float(row[name]) for name in VALUES if row.get(name)},
                )
                for row in rows
            ]
    return sets
