#!/bin/sh
# Type-checks and lints all Go and Python code, and builds for the other systems.
set -eu
cd "$(dirname "$0")/.."

version=v2.15.0
tools="$(go env GOCACHE)/../milp-tools/$version"
if [ ! -x "$tools/golangci-lint" ]; then
	mkdir -p "$tools"
	GOBIN="$(cd "$tools" && pwd)" go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
fi

go vet ./...
"$tools/golangci-lint" run ./...
for target in darwin/arm64 windows/amd64; do
	CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/} go build ./...
done

python=$(scripts/venv.sh benchmarks/requirements-lint.txt)
"$python" -m ruff check benchmarks
"$python" -m ruff format --check benchmarks
"$python" -m mypy --config-file benchmarks/pyproject.toml benchmarks
