#!/bin/sh
# Prints, as a Markdown table, the error of the method frh at the paper's sizes.
# usage: benchmarks/frh.sh [SECONDS for each run of frh, default 20]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
limit=${1:-20}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$root" && go build -o "$work/milp" ./cmd/milp)

# field FILE NAME prints a result's first number of that name, or nothing.
field() {
	grep -o "\"$2\": *[-0-9.e+]*" "$1" | head -n 1 | sed 's/.*: *//'
}

echo '| machines × jobs | setups | tariff | seconds | RPD from the best bound | RPD from the relaxation | cut short |'
echo '|---|---|---|---|---|---|---|'
while read -r machines jobs mode tariff; do
	"$work/milp" generate tou --machines "$machines" --jobs "$jobs" --setup-mode "$mode" --tariff "$tariff" --seed 1 >"$work/shop.json"
	"$work/milp" solve "$work/shop.json" --method search --time-limit 3 --json >"$work/search.json" 2>/dev/null </dev/null
	"$work/milp" solve "$work/shop.json" --method frh --time-limit "$limit" --json >"$work/frh.json" 2>/dev/null </dev/null
	short=no
	if grep -q -e 'frh ran out' -e 'frh could not' "$work/frh.json"; then short=yes; fi
	awk -v row="$machines × $jobs | $mode | $tariff" -v short="$short" -v seconds="$(field "$work/frh.json" seconds)" \
		-v cost="$(field "$work/frh.json" objective)" -v best="$(field "$work/search.json" bound)" -v relaxed="$(field "$work/frh.json" bound)" '
		function rpd(bound) { return bound == "" ? "" : sprintf("%.1f %%", 100 * (cost - bound) / bound) }
		BEGIN { printf "| %s | %.1f | %s | %s | %s |\n", row, seconds, rpd(best), rpd(relaxed), short }'
done <<SIZES
5 10 detached tou2
5 50 detached tou1
10 20 attached tou2
10 80 attached tou1
20 40 detached tou2
20 120 attached tou2
20 190 detached tou1
20 220 attached tou1
SIZES
