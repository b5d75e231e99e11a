#!/bin/sh
# Installs the last commit outside the checkout, in each way that the docs name, and solves an example.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export CGO_ENABLED=0
git -c advice.detachedHead=false clone --quiet "file://$repository" clone

expect() { # what pattern command...
	what=$1 pattern=$2
	shift 2
	if "$@" >"$work/output" 2>&1 && grep -q "$pattern" "$work/output"; then
		echo "ok   $what"
	else
		cat "$work/output"
		echo "FAIL $what: expected \"$pattern\""
		exit 1
	fi
}

# With no PATH and an empty home there is neither Go, nor pip, nor an installed HiGHS.
bare() { env -i HOME="$work/home" PATH=/nonexistent "$@"; }
mkdir home

DIST="$work/dist" clone/scripts/dist.sh "$(go env GOOS)/$(go env GOARCH)"
tar -xzf dist/milp-*.tar.gz
archive=$(echo "$work"/milp-*)
expect "the archive's checksum holds" OK sh -c 'cd dist && (sha256sum -c SHA256SUMS || shasum -a 256 -c SHA256SUMS)'
expect "the archive finds its own HiGHS" "highs .* at .*/milp-" bare "$archive/milp" backends
expect "the archive proves an example" '"status": "optimal"' \
	bare "$archive/milp" solve "$archive/examples/multiroute.json" --method exact --backend highs --json

(cd clone && GOBIN="$work/bin" go install ./cmd/milp)
expect "a clone installs and schedules an example" '"schedule"' bare bin/milp solve clone/examples/tou.json --time-limit 2s --json

mkdir user
cat >user/main.go <<'GO'
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"example.com/milp"
)

func main() {
	shop, err := milp.Load(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	result, err := milp.Solve(context.Background(), shop, milp.Options{Method: "search", Iterations: 5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("valid:", shop.Check(result.Schedule).Valid())
}
GO
cd user
go mod init example.com/user 2>/dev/null
go mod edit -require example.com/milp@v0.0.0 -replace example.com/milp=../clone
cp ../clone/go.sum .
go mod tidy
expect "another module imports the library" "valid: true" go run . ../clone/examples/tou.json
