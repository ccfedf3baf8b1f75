#!/bin/sh
# Formats every Rust file, or checks them when given --check.
# `cargo fmt` would miss the passes, whose modules are declared by a macro.
set -eu
cd "$(dirname "$0")/.."
find compiler harness -name '*.rs' -not -path '*/target/*' -print0 | xargs -0 rustfmt --edition 2024 "$@"
