#!/bin/sh
# Builds one system's archive, unpacks it and solves with the HiGHS inside it.
# Usage: test-archive.sh OS/ARCH [EMULATOR...]
set -eu
target=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
DIST="$work/dist" "$(dirname "$0")/dist.sh" "$target"
cd "$work"
case $target in
windows/*) python3 -m zipfile -e dist/milp-*.zip . && set -- "$@" ./milp.exe ;;
*) tar -xzf dist/milp-*.tar.gz && set -- "$@" ./milp ;;
esac
cd milp-*

expect() { # what pattern command...
	what=$1 pattern=$2
	shift 2
	# The streams are pipes, as they are for most programs that call milp.
	if output=$(: | "$@" 2>&1) && printf '%s\n' "$output" | grep -q "$pattern"; then
		echo "ok   $target $what"
	else
		printf '%s\n' "$output"
		echo "FAIL $target $what: expected \"$pattern\""
		exit 1
	fi
}

optimal='"status": "optimal"'
printf 'Minimize\n 5 x + 3 y\nSubject To\n need: x + y >= 4\nEnd\n' >sources.lp
expect "finds its own HiGHS" "highs .* at .*milp-" "$@" backends
expect "gives the dual of a linear program" '"need": 3' "$@" solve sources.lp --backend highs --json
expect "proves an integer model" "$optimal" "$@" solve examples/models/lots.lp --backend highs --json -o lots.json
expect "takes a start" "$optimal" "$@" solve examples/models/lots.lp --backend highs --json --warm-start lots.json
expect "proves a schedule" "$optimal" \
	"$@" solve examples/multiroute.json --method exact --backend highs --time-limit 5m --json -o plan.xlsx -o plan.html
expect "checks that schedule's workbook" valid "$@" check examples/multiroute.json plan.xlsx
for problem in tou flowshop hybridflow dualresource multiroute shop; do
	expect "searches $problem" '"schedule"' "$@" solve "examples/$problem.json" --method search --iterations 2 --json
done
