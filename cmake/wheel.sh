#!/bin/bash
# Builds the sdist, and from it a manylinux wheel for x86-64, in the given directory. The tools of
# wheel-requirements.txt must be on the PATH.
#
# GCC compiles, so that the loops are those of a native build. Zig supplies the headers of an old
# glibc, and links against that version's symbols.
set -euo pipefail
glibc=17 # 2.17, the oldest that Zig supports

# CMake calls this script in front of each link command.
if [ "${1:-}" = --link ]; then
    exec python -m ziglang cc -target "x86_64-linux-gnu.2.$glibc" -s -Wl,-z,defs "${@:3}" \
        "$("$2" -print-libgcc-file-name)"
fi

here=$(cd "$(dirname "$0")" && pwd)
output=${1:?usage: wheel.sh DIRECTORY}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

headers=$(python -c 'import ziglang; print(ziglang.__path__[0])')/lib/libc/include
flags="-nostdinc -D__GLIBC_MINOR__=$glibc -isystem '$(gcc -print-file-name=include)'"
for folder in x86-linux-gnu generic-glibc x86-linux-any any-linux-any; do
    flags+=" -isystem '$headers/$folder'"
done

CC=gcc CFLAGS=$flags CMAKE_C_LINKER_LAUNCHER="$here/wheel.sh;--link" \
    python -m build --no-isolation --outdir "$work" "$here/.."
auditwheel repair --plat "manylinux_2_${glibc}_x86_64" --only-plat --wheel-dir "$output" "$work"/*.whl
cp "$work"/*.tar.gz "$output"
