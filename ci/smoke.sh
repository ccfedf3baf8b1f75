#!/bin/sh
# A small ablation and the gate, end to end, with unoptimised builds.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if [ -z "${THUNKLAB:-}" ]; then
  cargo build --quiet
  export THUNKLAB="${CARGO_TARGET_DIR:-$PWD/target}/debug/thunklab"
fi

ablate() {
  cat >"$work/$1.toml" <<CONFIG
corpus = { suites = ["papers"], only = ["quotient-pair", "stream-pipeline"], size = "test" }
measure.metrics = ["allocation", "code-size"]

[matrix]
preset = "$1"
design = "leave-one-out"
factors = { cpr = [false, true], strictness = [false, true] }
CONFIG
  "$THUNKLAB" run "$work/$1.toml" --out "$work/$1" --quiet
}
ablate O2
ablate O0 >/dev/null

status=0
"$THUNKLAB" compare "$work/O2" "$work/O0" >"$work/verdict" || status=$?
if [ "$status" != 1 ]; then
  cat "$work/verdict"
  echo "the gate gave $status for -O0 against -O2, and should give 1" >&2
  exit 1
fi

if git rev-parse --quiet --verify HEAD >/dev/null; then
  ci/gate.sh "${GATE_BASE:-HEAD}" --only quotient-pair --size test --profile dev --quiet
else
  echo "skipped: the gate on commits, which needs a git checkout"
fi
