"""The command line."""

import argparse
from itertools import chain
from pathlib import Path

from .markdown import replace_section
from .race import Race
from .references import read_sets
from .runner import CONTESTANTS, ROOT, Runner
from .sections import SECTIONS
from .shops import raced_shops


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="benchmarks/run.sh",
        description="Runs milp and CP-SAT (for shops, through PyJobShop) in turn, and rewrites the tables of a page.",
        formatter_class=argparse.ArgumentDefaultsHelpFormatter,
    )
    parser.add_argument("folder", type=Path, nargs="?", help="instances, in folders that have a reference.csv")
    parser.add_argument("--seconds", type=float, default=10, help="milp's time limit")
    parser.add_argument("--cpsat-seconds", type=float, default=30, help="for each worker count")
    parser.add_argument("--cpsat-skip", nargs="+", default=[], metavar="NAME", help="files or sets to leave out")
    parser.add_argument(
        "--only",
        choices=CONTESTANTS,
        help="run one contestant and keep the other's remembered runs; cpsat writes no page",
    )
    parser.add_argument("--seed", type=int, default=7001, help="the first seed of the freshly generated instances")
    parser.add_argument("--shop-files", type=int, default=12, help="the most files of a job shop set to run as shops")
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="the tables to make")
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "benchmarks.md", help="the page to rewrite")
    parser.add_argument("--resume", action="store_true", help="keep the runs that the work folder remembers")
    parser.add_argument("--work", type=Path, default=ROOT / "benchmarks" / "out", help="the work folder")
    args = parser.parse_args()

    if args.shop_files < 1:
        parser.error("--shop-files: expected at least 1")
    runner = Runner(args.work, [args.only] if args.only else CONTESTANTS, args.resume)
    sets = read_sets(args.folder, runner.content) if args.folder else {}
    if args.folder and not sets:
        parser.error(f"found no reference.csv of scheduling instances under {args.folder}")
    race = Race(runner, sets, args.seconds, args.cpsat_seconds, set(args.cpsat_skip), args.seed, args.shop_files)
    if unknown := race.cpsat_skip - race.names().keys():
        parser.error(f"--cpsat-skip: no file (without its extension) or set is named {', '.join(sorted(unknown))}")
    if args.only == "cpsat":
        proofs = list(chain(*race.proof_sets.values()))
        files = {"proofs": proofs, "large": race.cases("large"), "shop": raced_shops(race)}
        for file in chain(*(files.get(name, []) for name in args.sections)):
            race.rival(file.path)
        return
    has_cases = any(files[0].size for files in race.sets.values())
    for name in args.sections:
        if has_cases or name not in ("optima", "large"):
            replace_section(args.page, name, SECTIONS[name](race))
    print(f"wrote {args.page}")


main()
