#!/bin/sh
# Fails if the exported API has changed so that a program written for the release could break.
set -eu
cd "$(dirname "$0")/.."

release=b1c28e6
version=v0.0.0-20261211212107-2c960c75c82f

if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
	echo "Cannot compare the API: the release's commit $release is not here, as in an archive or a shallow clone." >&2
	echo "Use a full clone, or run 'git fetch --unshallow'." >&2
	exit 1
fi

tools="$(go env GOCACHE)/../milp-tools/apidiff-$version"
if [ ! -x "$tools/apidiff" ]; then
	mkdir -p "$tools"
	GOBIN="$(cd "$tools" && pwd)" go install "golang.org/x/exp/cmd/apidiff@$version"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/release"
git archive "$release" | tar -x -C "$work/release"
module=$(go list -m)
(cd "$work/release" && "$tools/apidiff" -m -w "$work/release.api" "$module")

# apidiff names each internal package that it leaves out, and exits with 0 whatever it finds.
status=0
"$tools/apidiff" -m -incompatible "$work/release.api" "$module" >"$work/report" 2>&1 || status=$?
if grep -v '^Ignoring internal package' "$work/report" || [ $status -ne 0 ]; then
	echo "The exported API is not compatible with the release $release." >&2
	exit 1
fi
echo "The exported API is compatible with the release $release."
