#!/bin/sh
# Pictures the first screen of the page that make demo wrote.
set -eu
cd "$(dirname "$0")/.."
scripts/setup.sh chromium

[ "$(id -u)" -ne 0 ] || set -- --no-sandbox # Chromium's sandbox refuses root
chromium "$@" --headless --disable-gpu --disable-background-networking --disable-component-update --hide-scrollbars \
	--log-level=3 --window-size=1366,946 --screenshot=docs/images/factory.png "file://$PWD/out/plan.html"
