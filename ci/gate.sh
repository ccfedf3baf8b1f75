#!/usr/bin/env bash
# Measures the working tree against the commit where it left BASE, and exits 1 on a regression.
# Writes results/gate.md. Further arguments go to `thunklab compare`.
set -euo pipefail
[ $# -gt 0 ] || { echo "usage: $0 BASE [OPTION]..." >&2; exit 2; }
cd "$(dirname "$0")/.."
base=$(git merge-base --end-of-options "$1" HEAD) ||
  { echo "HEAD and $1 have no common commit here; is the clone shallow?" >&2; exit 2; }
shift

# Only this change's own acceptances count, so that an old one excuses nothing new.
accepted=()
while IFS= read -r -d '' file; do
  accepted+=(--accept "$file")
done < <(
  git diff -z --name-only --diff-filter=AM "$base" -- 'ci/accepted/*.toml'
  [ ! -d ci/accepted ] || git ls-files -z --others --exclude-standard -- 'ci/accepted/*.toml'
)

rm -f results/gate.md
ci/thunklab.sh compare "$base" --run ci/gate.toml --markdown results/gate.md "${accepted[@]}" "$@"
