#!/bin/sh
# Times column generation with a live solver, against rebuilding and against highspy. See --help.
# Set PYTHON to an interpreter that already has requirements.txt, or it is installed in benchmarks/.venv.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
python=${PYTHON:-$("$root/scripts/venv.sh" benchmarks/live/requirements.txt)}
exec "$python" "$root/benchmarks/live/columns.py" "$@"
