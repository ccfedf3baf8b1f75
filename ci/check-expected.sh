#!/usr/bin/env bash
# Builds benchmarks with GHC and checks, or rewrites, their expected outputs.
set -euo pipefail

usage() {
  cat <<'USAGE'
usage: ci/check-expected.sh [--rewrite] [--size test|fast|norm]... [FOLDER]...

Checks every benchmark under each FOLDER (default: suites), at every size it
declares or only at those given. --rewrite stores GHC's output instead.
GHC names the compiler (default: ghc) and GHC_FLAGS its flags (default: -O2).
Exit code: 0 all match, 1 a benchmark failed, 2 bad usage or nothing to check.
USAGE
}

refuse() {
  echo "check-expected: $1" >&2
  exit 2
}

# Prints the strings of key $3 in table [size.$2] of file $1, one a line.
# Fails on any value but a plain string or a one-line array of them.
values() {
  awk -v table="[size.$2]" -v key="$3" '
    { sub(/[ \t\r]+$/, "") }
    /^\[/ { inside = ($1 == table) }
    inside && $0 ~ "^[ \t]*" key "[ \t]*=" {
      sub(/^[^=]*=[ \t]*/, "")
      if ($0 !~ /^("[^"\\]*"|\[ *("[^"\\]*" *,? *)*\])[ \t]*(#[^"]*)?$/) {
        print FILENAME ":" FNR ": " key " must be plain strings on one line" > "/dev/stderr"
        exit 1
      }
      count = split($0, pieces, "\"")
      for (i = 2; i < count; i += 2) print pieces[i]
    }' "$1"
}

# Runs the built program at size $2 in folder $1. Prints the reason if it fails.
check_size() {
  local folder=$1 size=$2 manifest=$1/bench.toml args stdin expected status=0
  values "$manifest" "$size" args >"$scratch/args" || return 1
  mapfile -t args <"$scratch/args"
  stdin=$(values "$manifest" "$size" stdin) || return 1
  expected=$(values "$manifest" "$size" stdout) || return 1
  if [[ -z $expected ]]; then
    echo "bench.toml names no stdout file"
    return 1
  fi
  (cd "$folder" && timeout 300 "$scratch/build/program" "${args[@]}" <"${stdin:-/dev/null}" >"$scratch/actual") || status=$?
  if ((status != 0)); then
    echo "the program exited with code $status"
    return 1
  elif $rewrite; then
    cp "$scratch/actual" "$folder/$expected"
  else
    diff -u --label "$expected" --label "GHC's output" "$folder/$expected" "$scratch/actual"
  fi
}

build() {
  rm -rf "$scratch/build" && mkdir "$scratch/build"
  (cd "$1" && "$ghc" -v0 "${flags[@]}" -outputdir "$scratch/build" -o "$scratch/build/program" Main.hs)
}

# Runs a command, and reports it under label $1 with the start of its output if it fails.
attempt() {
  local label=$1
  shift
  "$@" >"$scratch/log" 2>&1 && return
  echo "FAILED $label"
  sed -n '1,30s/^/    /p' "$scratch/log"
  failures=$((failures + 1))
  return 1
}

rewrite=false sizes=() roots=()
while (($#)); do
  case $1 in
    --rewrite) rewrite=true ;;
    --size)
      [[ ${2-} =~ ^(test|fast|norm)$ ]] || refuse "--size takes test, fast or norm"
      sizes+=("$2")
      shift
      ;;
    -h | --help) usage && exit ;;
    -*) refuse "unknown option $1 (see --help)" ;;
    *)
      [[ -d $1 ]] || refuse "$1 is not a folder"
      roots+=("$1")
      ;;
  esac
  shift
done
((${#sizes[@]})) || sizes=(test fast norm)
if ((${#roots[@]} == 0)); then
  cd "$(dirname "$0")/.."
  roots=(suites)
fi

ghc=$(command -v "${GHC:-ghc}") || refuse "${GHC:-ghc} not found; install the packages ghc and libghc-mtl-dev"
[[ $ghc == /* ]] || ghc=$PWD/$ghc
read -ra flags <<<"${GHC_FLAGS:--O2}"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mapfile -d '' manifests < <(find "${roots[@]}" -name bench.toml -print0 | sort -z)
outputs=0 failures=0
for manifest in "${manifests[@]}"; do
  folder=$(dirname "$manifest")
  attempt "$folder (build)" build "$folder" || continue
  for size in "${sizes[@]}"; do
    grep -q "^\[size\.$size\]" "$manifest" || continue
    attempt "$folder ($size)" check_size "$folder" "$size" || continue
    echo "ok $folder ($size)"
    outputs=$((outputs + 1))
  done
done

((outputs + failures)) || refuse "no bench.toml under ${roots[*]} declares a size among: ${sizes[*]}"
if $rewrite; then verb=written; else verb=matched; fi
echo "$outputs $verb, $failures failed"
((failures == 0))
