#!/bin/sh
# Formatting, lints and tests. Installs nothing.
set -eu
cd "$(dirname "$0")/.."

ci/format.sh --check
cargo check --workspace --locked
cargo clippy --workspace --all-targets --locked -- -D warnings
for compiler in gcc clang; do
  find compiler/runtime harness/src -name '*.c' -print0 |
    xargs -0 -n1 "$compiler" -O2 -Wall -Wextra -Werror -Icompiler/runtime -c -o /dev/null
done
cargo test --workspace
