#!/bin/sh
# Prints, as a Markdown table, how many flow shops get ten proven points from `pareto --method exact`.
# usage: benchmarks/fronts.sh [SECONDS for each run, default 30] [SEEDS for each row, default 10]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
limit=${1:-30}
seeds=${2:-10}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$root" && go build -o "$work/milp" ./cmd/milp)

echo '| jobs × machines | times | proven | median seconds | most seconds |'
echo '|---|---|---|---|---|'
while read -r jobs machines shortest longest; do
	for seed in $(seq "$seeds"); do
		"$work/milp" generate flowshop --jobs "$jobs" --machines "$machines" --time-min "$shortest" --time-max "$longest" \
			--seed "$seed" >"$work/shop.json"
		"$work/milp" pareto "$work/shop.json" --method exact --points 10 --time-limit "$limit" 2>/dev/null </dev/null |
			awk '$1 == "status" { status = $2 } $1 == "method" { print $3, status }'
	done | sort -n | awk -v row="$jobs × $machines | $shortest to $longest" '
		{ seconds[NR] = $1; proven += $2 == "optimal:" }
		END { printf "| %s | %d of %d | %.1f | %.1f |\n", row, proven, NR, seconds[int((NR + 1) / 2)], seconds[NR] }'
done <<SIZES
10 3 20 25
10 3 1 99
12 3 1 99
SIZES
