#!/bin/sh
# Installs what measuring needs on Debian or Ubuntu, apart from Rust.
set -eu
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
  git gcc libc6-dev libgmp-dev valgrind >/dev/null
