"""The command line."""

import argparse
from pathlib import Path

from .markdown import replace_section
from .references import read_sets
from .runner import ROOT, Runner
from .sections import SECTIONS, Race


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="benchmarks/run.sh",
        description="Runs milp and CP-SAT in turn, and rewrites the tables of a page.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    parser.add_argument("folder", type=Path, nargs="?", help="instances, in folders that have a reference.csv")
    parser.add_argument("--seconds", type=float, default=10, help="milp's time limit")
    parser.add_argument("--cpsat-seconds", type=float, default=60, help="for each worker count; 0 leaves CP-SAT out")
    parser.add_argument("--cpsat-every", type=int, default=1, help="give CP-SAT every Nth public instance")
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="the tables to make")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "benchmarks.md", help="the page to rewrite")
    parser.add_argument("--resume", action="store_true", help="keep the runs that the work folder remembers")
    parser.add_argument("--work", type=Path, default=ROOT / "benchmarks" / "out", help="the work folder")
    args = parser.parse_args()

    sets = read_sets(args.folder) if args.folder else {}
    if args.folder and not sets:
        parser.error(f"found no reference.csv with a lower_bound column under {args.folder}")
    if not args.resume:
        (args.work / "runs.jsonl").unlink(missing_ok=True)
    race = Race(Runner(args.work), sets, args.seconds, args.cpsat_seconds, max(1, args.cpsat_every))
    has_public = any("best_known" in reference.values for references in sets.values() for reference in references)
    has_input = {"optima": bool(race.cases()), "large": bool(race.cases()), "public": has_public}
    for name in args.sections:
        if has_input.get(name, True):
            replace_section(args.page, name, SECTIONS[name](race))
    print(f"wrote {args.page}")


main()
