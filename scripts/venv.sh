#!/bin/sh
# Installs a requirements file into benchmarks/.venv, and prints the path of its Python.
set -eu
cd "$(dirname "$0")/.."
if [ ! -x benchmarks/.venv/bin/python ]; then
	scripts/setup.sh python3-venv >&2
	python3 -m venv benchmarks/.venv >&2
fi
benchmarks/.venv/bin/python -m pip install --quiet --disable-pip-version-check -r "$1" >&2
echo "$PWD/benchmarks/.venv/bin/python"
