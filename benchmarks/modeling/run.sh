#!/bin/sh
# Compares the modeling layer with PuLP, Pyomo, linopy and HiGHS's reader. See --help.
# Set PYTHON to an interpreter that already has requirements.txt, or it is installed in benchmarks/.venv.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
python=${PYTHON:-$("$root/scripts/venv.sh" benchmarks/modeling/requirements.txt)}
exec "$python" "$root/benchmarks/modeling/compare.py" "$@"
