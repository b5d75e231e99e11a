#!/bin/sh
# Installs what is missing of: go (checked only), highs, scip, and Debian's lp-solve,
# glpk-utils, coinor-cbc or any package named as its program is.
set -u
cd "$(dirname "$0")/.." || exit 1

has() { command -v "$1" >/dev/null 2>&1; }
has_backend() { bin/milp backends --json | grep -q "\"name\": \"$1\", \"found\": true"; }

present() {
	case $1 in
	highs | scip) has_backend "$1" ;;
	lp-solve) has_backend lpsolve ;;
	glpk-utils) has glpsol ;;
	coinor-cbc) has cbc ;;
	qemu-user) has qemu-aarch64 ;;
	wine64) [ -x /usr/lib/wine/wine64 ] ;;
	binutils-mingw-w64-x86-64) has x86_64-w64-mingw32-ld ;;
	slurm-wlm) has slurmctld ;;
	python3-pip) python3 -m pip --version >/dev/null 2>&1 ;;
	python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
	*) has "$1" ;;
	esac
}

as_root() {
	if [ "$(id -u)" -eq 0 ]; then
		"$@"
	elif [ -t 0 ]; then
		has sudo && sudo "$@"
	else
		has sudo && sudo -n "$@"
	fi
}

refreshed=no
apt_install() {
	has apt-get || return 1
	echo "Installing $1 with apt-get."
	if [ $refreshed = no ]; then
		as_root apt-get update -qq
		refreshed=yes
	fi
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$1" >/dev/null
}

install() {
	case $1 in
	go) return 1 ;;
	highs | scip) { present python3-pip || apt_install python3-pip; } && bin/milp backends install "$1" ;;
	*) apt_install "$1" ;;
	esac
}

remedy() {
	case $1 in
	go) echo "Install Go 1.26 or later from https://go.dev/dl/ and put it on the PATH." ;;
	highs) echo "Install Python 3 with pip and run 'bin/milp backends install', or point MILP_HIGHS_LIB at a HiGHS library." ;;
	scip) echo "Install Python 3 with pip and run 'bin/milp backends install scip', or point MILP_SCIP_LIB at a SCIP library." ;;
	lp-solve) echo "Run 'sudo apt-get install lp-solve' or 'brew install lp_solve', or point MILP_LPSOLVE_LIB at its library." ;;
	glpk-utils) echo "Run 'sudo apt-get install glpk-utils' or 'brew install glpk'." ;;
	coinor-cbc) echo "Run 'sudo apt-get install coinor-cbc' or 'brew install cbc'." ;;
	*) echo "Run 'sudo apt-get install $1', or install it as your system does." ;;
	esac
}

for tool in "$@"; do
	present "$tool" && continue
	install "$tool" && present "$tool" && continue
	echo "$tool is missing and could not be installed. $(remedy "$tool")" >&2
	# Outside CI the tests that need a missing solver skip, so only Go is essential.
	if [ "$tool" = go ] || [ -n "${CI:-}" ]; then
		exit 1
	fi
	echo "Going on without it." >&2
done
