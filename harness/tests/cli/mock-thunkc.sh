#!/bin/sh
# Stands in for thunkc where a test is about the harness. The "executable" is a script made of the
# main file's lines that start with `-- `; in them, $flags is what the variant gave the compiler.
flags=
while [ $# -gt 0 ]; do
    case $1 in
    --version) echo "mock 1" && exit ;;
    --check-toolchain) exit ;;
    -o) output=$2 && shift ;;
    --stats | --cache-dir) shift ;;
    -O* | -f*) flags="$flags$1" ;;
    *.hs) main=$1 ;;
    esac
    shift
done
if grep -q "^rejected $flags" "$main"; then
    echo "$PWD/$main:1:1: error: rejected" >&2
    exit 1
fi
{
    echo '#!/bin/sh'
    echo "flags=$flags"
    cat <<'RUNTIME'
if [ "$1" = +RTS ]; then
    while [ "$1" != -RTS ]; do
        case $1 in -t*) report=${1#-t} ;; esac
        shift
    done
    shift
    bytes=$(cksum <"$0" | cut -d' ' -f1)
    printf ' [("bytes allocated", "%s")\n ,("max_bytes_used", "64")\n ]\n' "$bytes" >"${report:-/dev/null}"
fi
RUNTIME
    sed -n 's/^-- //p' "$main"
} >"$output"
chmod +x "$output"
