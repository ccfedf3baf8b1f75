#!/bin/sh
# Runs $THUNKLAB, or else an optimised build of this checkout's thunklab.
set -eu
[ -z "${THUNKLAB:-}" ] || exec "$THUNKLAB" "$@"
exec cargo run --release --quiet --manifest-path "$(dirname "$0")/../Cargo.toml" -- "$@"
