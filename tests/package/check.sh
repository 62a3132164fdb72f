#!/bin/bash
# Installs the given build, moves the prefix, and uses it in every way that a user can.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT

cmake --install "$build" --prefix "$work/first" >/dev/null
prefix=$work/moved
mv "$work/first" "$prefix"
libdir=$(dirname "$(find "$prefix" -type f -name libfgt1d.a)")
[ ! -e "$build/fgt1d" ] || "$prefix/bin/fgt1d" info

# The build, and not the prefix, says which libraries there should be.
libraries=$(cd "$build" && printf '%s\n' libfgt1d*.so | sed 's/^lib//; s/[.]so$//' | xargs)
export build prefix libdir libraries

# The parts share nothing that they change, so they run side by side.
declare -A running
for part in vendored archives cmake pkg_config real_data symbols; do
    mkdir "$work/$part"
    (cd "$work/$part" && exec "$here/check_$part.sh") >"$work/$part.log" 2>&1 &
    running[$part]=$!
done
status=0
for part in "${!running[@]}"; do
    if wait "${running[$part]}"; then
        echo "passed: $part"
        sed -n '/^skipped:/p' "$work/$part.log"
    else
        cat "$work/$part.log"
        echo "FAILED: $part"
        status=1
    fi
done
exit $status
