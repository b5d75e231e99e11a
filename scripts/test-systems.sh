#!/bin/sh
# Runs the archives of other systems on a Debian x86-64 machine: Linux ARM64 under qemu-user and Windows under wine.
# Arguments choose among linux/arm64 and windows/amd64.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
export WINEPREFIX="$work/wine" WINEDEBUG=-all
trap '[ ! -d "$WINEPREFIX" ] || wineserver --wait; rm -rf "$work"' EXIT

# arm64_root unpacks the libraries that the archive needs. Package lists of its own leave the machine's unchanged.
arm64_root() (
	mkdir -p "$work/apt/lists/partial" && cd "$work/apt"
	set -- -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
		-o Dir::State::Lists="$PWD/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$PWD" -o Acquire::Languages=none
	apt-get "$@" update
	apt-get "$@" download libc6 libgcc-s1 libstdc++6 zlib1g
	for package in *.deb; do dpkg-deb --extract "$package" "$work/root"; done
	[ -e "$work/root/lib" ] || ln -s usr/lib "$work/root/lib"
)

# wine_prefix adds what Go needs and Debian 12's wine lacks: ProcessPrng, here another name for RtlGenRandom.
wine_prefix() {
	wineboot --init >/dev/null 2>&1
	library="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
	[ ! -e "$library" ] || return 0
	printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$work/exports.def"
	x86_64-w64-mingw32-ld --shared --entry 0 -o "$library" "$work/exports.def"
}

[ $# -gt 0 ] || set -- linux/arm64 windows/amd64
for target in "$@"; do
	case $target in
	linux/arm64)
		CI=true scripts/setup.sh qemu-user
		arm64_root
		scripts/test-archive.sh "$target" qemu-aarch64 -L "$work/root"
		;;
	windows/amd64)
		CI=true scripts/setup.sh wine64 wine binutils-mingw-w64-x86-64
		wine_prefix
		scripts/test-archive.sh "$target" wine
		;;
	*) echo "There is no emulator for $target." >&2 && exit 2 ;;
	esac
done
