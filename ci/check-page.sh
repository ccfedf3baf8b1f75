#!/bin/sh
# Opens the page of each given result folder in headless Chromium and runs check-page.js in it.
# Fails on anything that script finds, and on any console message. Exits 77 without Chromium.
set -eu
[ $# -gt 0 ] || { echo "usage: $0 RESULT-FOLDER..." >&2; exit 2; }
if ! browser=$(command -v "${CHROMIUM:-chromium}" || command -v chromium-browser); then
    echo "Chromium is missing; install chromium" >&2
    exit 77
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
sandbox=
[ "$(id -u)" -ne 0 ] || sandbox=--no-sandbox

for folder in "$@"; do
    {
        cat "$folder/report.html"
        echo '<script>'
        cat "$(dirname "$0")/check-page.js"
        echo '</script>'
    } >"$work/page.html"
    timeout 300 "$browser" --headless $sandbox --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync \
        --user-data-dir="$work/profile" --enable-logging=stderr --window-size=1400,1000 \
        --dump-dom "file://$work/page.html" >"$work/dom" 2>"$work/log"
    if grep CONSOLE "$work/log" >&2 || ! grep -q '<body data-checked' "$work/dom"; then
        echo "$folder/report.html failed its checks" >&2
        exit 1
    fi
done
echo "$# pages work"
