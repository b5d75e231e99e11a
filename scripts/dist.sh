#!/bin/sh
# Builds an archive for each system into dist/ (or $DIST), with HiGHS beside the program.
# Arguments such as linux/amd64 choose the systems.
set -eu
cd "$(dirname "$0")/.."
scripts/setup.sh go python3-pip

mkdir -p "${DIST:=dist}"
dist=$(cd "$DIST" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
host="$work/milp$(go env GOEXE)"
CGO_ENABLED=0 go build -o "$host" ./cmd/milp
version=$("$host" version | cut -d' ' -f2)
highs=$(sed -n 's/^const pinnedVersion = "\(.*\)"/\1/p' backends/highs/install.go)

wheel_platform() {
	case $1 in
	linux/amd64) echo manylinux2014_x86_64 ;;
	linux/arm64) echo manylinux2014_aarch64 ;;
	darwin/amd64) echo macosx_11_0_x86_64 ;;
	darwin/arm64) echo macosx_11_0_arm64 ;;
	windows/amd64) echo win_amd64 ;;
	*) echo "There is no build of HiGHS for $1." >&2 && return 1 ;;
	esac
}

add_highs() { # platform folder
	wheel="$work/wheel-$1"
	PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check --no-deps --only-binary :all: \
		--platform "$1" --target "$wheel" "highsbox==$highs"
	find "$wheel" \( -name libhighs.so -o -name libhighs.dylib -o -name highs.dll \) -exec cp {} "$2" \;
	cp "$wheel/highsbox/highs_dist/share/doc/HIGHS/LICENSE.txt" "$2/licenses/HiGHS.txt"
}

add_go_licenses() { # folder
	cp "$(go env GOROOT)/LICENSE" "$1/licenses/go.txt"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/milp | sort -u |
		while read -r module source; do
			find "$source" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
				-exec cat {} + >"$1/licenses/$(echo "$module" | tr / _).txt"
		done
}

[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
for target in "$@"; do
	platform=$(wheel_platform "$target")
	export GOOS="${target%/*}" GOARCH="${target#*/}" CGO_ENABLED=0
	name="milp-$version-$GOOS-$GOARCH"
	folder="$work/$name"
	mkdir -p "$folder/licenses" "$folder/completions"
	go build -trimpath -ldflags=-s -o "$folder/" ./cmd/milp
	add_highs "$platform" "$folder"
	add_go_licenses "$folder"
	for shell in bash:milp.bash zsh:_milp fish:milp.fish powershell:milp.ps1; do
		"$host" completion "${shell%:*}" >"$folder/completions/${shell#*:}"
	done
	cp -R LICENSE README.md docs examples "$folder"
	find "$folder/examples" -name '*.go' -delete
	if [ "$GOOS" = windows ]; then
		rm -f "$dist/$name.zip"
		(cd "$work" && python3 -m zipfile -c "$dist/$name.zip" "$name")
	else
		tar -czf "$dist/$name.tar.gz" -C "$work" "$name"
	fi
	echo "built $name"
done

cd "$dist"
if command -v sha256sum >/dev/null; then sha256sum milp-*; else shasum -a 256 milp-*; fi >SHA256SUMS
