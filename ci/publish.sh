#!/bin/sh
# Records this commit on the branch `measurements` of $HISTORY_REMOTE (origin), and writes the site
# to results/site: the dashboard, and the ablation's report if results/shards has its shards.
# Arguments go to `thunklab run`.
set -eu
cd "$(dirname "$0")/.."
remote=${HISTORY_REMOTE:-origin}
branch=refs/heads/measurements
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/store"

# Exit code 3 means that some cells failed, which is worth recording too.
measure() { ci/thunklab.sh "$@" || [ $? = 3 ]; }
in_store() { GIT_INDEX_FILE="$work/index" git --work-tree="$work/store" "$@"; }

# Recordings never share a name, so the branch's files and ours merge by lying side by side.
push() {
  parent=
  if git ls-remote --exit-code "$remote" "$branch" >/dev/null; then
    git fetch --quiet "$remote" "$branch" || return
    parent=$(git rev-parse FETCH_HEAD) || return
    { in_store read-tree "$parent" && in_store checkout-index --all --force; } || return
  fi
  { in_store add --all && tree=$(in_store write-tree); } || return
  commit=$(git -c user.name=thunklab -c user.email=thunklab@invalid commit-tree \
    ${parent:+-p "$parent"} -m "Record $(git rev-parse --short HEAD)" "$tree") || return
  git push --quiet "$remote" "$commit:$branch"
}

measure run ci/gate.toml --out results/gate "$@"
ci/thunklab.sh history record results/gate --store "$work/store"
push || push || push
ci/thunklab.sh history dashboard --store "$work/store" --out results/site
[ ! -d results/shards ] || measure merge results/shards/* --out results/site/ablation
