#!/usr/bin/env bash
# Installs both crates from a git URL and from their packages, removes the sources, and uses each
# installation in an empty folder as a user who is not root. Takes the committed tree.
# Arguments go to `cargo install`: `--debug` builds faster.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$work/target}

git clone --quiet "$root" "$work/checkout"
cargo install --quiet --locked --git "file://$work/checkout" --root "$work/git" "$@" thunklab thunkc

(cd "$work/checkout" && cargo package --quiet --workspace --no-verify --target-dir "$work/packed")
rm -rf "$work/checkout"
mkdir "$work/crates"
for crate in thunkc thunklab; do
  mkdir "$work/crates/$crate"
  tar -xzf "$work/packed/package/$crate"-[0-9]*.crate -C "$work/crates/$crate" --strip-components=1
done
for crate in thunkc thunklab; do
  cargo install --quiet --path "$work/crates/$crate" --root "$work/packaged" "$@" \
    --config "patch.crates-io.thunkc.path='$work/crates/thunkc'"
done
rm -rf "$work/crates" "$work/packed"

as_user=()
[ "$(id -u)" != 0 ] || as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
for way in git packaged; do
  home=$work/$way-home
  mkdir -m 777 "$home"
  (cd "$home" && "${as_user[@]}" env -i HOME="$home" PATH="$work/$way/bin:/usr/bin:/bin" sh -ec '
    thunklab run quick --quiet >table.txt
    test -s results/quick/report.html
    echo "main = print (product [1 .. 25])" >Main.hs
    thunkc Main.hs -o main
    test "$(./main)" = 15511210043330985984000000
  ')
  echo "$way: thunklab and thunkc work"
done
