"""The instances of a race, and each contestant's run on one."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .markdown import figure
from .references import Reference
from .runner import Run, Runner

# Sizes from those that CP-SAT proves at once to those that it may not.
GENERATED: list[tuple[str, dict[str, int]]] = [
    *(("multiroute", {"jobs": jobs, "machines": m}) for jobs, m in [(10, 6), (12, 8), (15, 8), (20, 10)]),
    *(("dualresource", {"jobs": jobs, "machines": m}) for jobs, m in [(5, 4), (6, 4), (8, 5), (10, 6)]),
    *(("hybridflow", {"jobs": jobs, "stages": stages}) for jobs, stages in [(7, 4), (8, 3), (9, 3), (10, 3)]),
]


@dataclass
class Race:
    runner: Runner
    all_sets: dict[str, list[Reference]]
    seconds: float
    cpsat_seconds: float
    cpsat_skip: set[str]
    seed: int
    shop_files: int

    @cached_property
    def sets(self) -> dict[str, list[Reference]]:
        """The files of the papers' problems. Shops have a section of their own."""
        return self.sets_where(lambda file: file.problem != "shop")

    @cached_property
    def shop_sets(self) -> dict[str, list[Reference]]:
        return self.sets_where(lambda file: file.problem == "shop")

    def sets_where(self, wanted: Callable[[Reference], bool]) -> dict[str, list[Reference]]:
        return {name: kept for name, files in self.all_sets.items() if (kept := list(filter(wanted, files)))}

    def cases(self, size: str) -> list[Reference]:
        return [case for references in self.sets.values() for case in references if case.size == size]

    @cached_property
    def proof_sets(self) -> dict[str, list[Reference]]:
        """The sets of files with best known values, and one of generated instances."""
        sets = {name: files for name, files in self.sets.items() if not files[0].size}
        sets["generated"] = [
            Reference(self.runner.generate(problem, **size, seed=seed))
            for seed, (problem, size) in enumerate(GENERATED, self.seed)
        ]
        return sets

    def names(self) -> dict[str, list[Path]]:
        """The files that each name of a set or a file stands for."""
        names: dict[str, list[Path]] = {}
        for name, references in (self.all_sets | self.proof_sets).items():
            for reference in references:
                for alias in (name, reference.path.stem):
                    names.setdefault(alias, []).append(reference.path)
        return names

    def auto(self, path: Path) -> Run:
        return self.runner.milp("solve", path, self.seconds)

    def rival(self, path: Path) -> Run | None:
        names = self.names()
        if any(path in names[name] for name in self.cpsat_skip):
            return None
        return self.runner.cpsat(path, self.cpsat_seconds)


def rival_cell(run: Run | None) -> str:
    if run is None:
        return "not run"
    if "cannot_state" in run:
        return f"cannot state {run['cannot_state']}"
    return figure(run.get("objective")) + (" (hinted)" if run.get("hinted") else "")
