#!/bin/sh
# Runs shard K/N of the ablation into results/shards/K. Further arguments go to `thunklab run`.
# $ABLATION names another config.
set -eu
[ $# -gt 0 ] || { echo "usage: $0 K/N [OPTION]..." >&2; exit 2; }
cd "$(dirname "$0")/.."
shard=$1
shift
ci/thunklab.sh run "${ABLATION:-ablation}" --shard "$shard" --out "results/shards/${shard%/*}" "$@"
