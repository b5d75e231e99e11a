#!/bin/sh
# Races milp against CP-SAT and rewrites the tables of docs/benchmarks.md. See --help.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
make -s -C "$root" solvers
python=$("$root/scripts/venv.sh" benchmarks/requirements.txt)
PYTHONPATH="$root/benchmarks" exec "$python" -m race "$@"
