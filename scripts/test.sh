#!/bin/sh
# Runs go test on the arguments. With CI set a skipped test fails the run, unless all it lacks is the shared folder.
set -eu
cd "$(dirname "$0")/.."
[ -n "${CI:-}" ] || exec go test "$@"

log=$(mktemp)
trap 'rm -f "$log"' EXIT
if ! go test -v "$@" >"$log" 2>&1; then
	grep -Ev '^ *(=== |--- PASS|PASS$)' "$log"
	exit 1
fi
grep '^ok' "$log" || true

skipped=$(grep -c '^ *--- SKIP' "$log" || true)
excused=$(grep -c 'no reference material in a folder named shared' "$log" || true)
if [ "$skipped" -gt "$excused" ]; then
	grep '^ *--- SKIP' "$log"
	echo "$skipped tests skipped, only $excused of them for want of the shared folder. In CI no other may." >&2
	exit 1
fi
[ "$excused" -eq 0 ] || echo "$excused tests skipped for want of the shared folder."
