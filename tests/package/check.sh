#!/bin/bash
# Installs the given build, moves the prefix, and uses it in every way that a user can.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cmake --install "$1" --prefix "$work/first"
prefix=$work/moved
mv "$work/first" "$prefix"
libdir=$(dirname "$(find "$prefix" -name libfgt1d.a)")
[ ! -e "$1/fgt1d" ] || "$prefix/bin/fgt1d" info

expect_none() {
    if grep .; then
        echo "FAILED: $1" >&2
        exit 1
    fi
}
declared=$(cat "$prefix"/include/fgt1d/*.h | tr -d '\n' | grep -oE 'FGT1D_API [^(#]*\(' |
    grep -oE 'fgt1d_\w+\($' | tr -d '(' | sort)
exported=$(nm -D --defined-only "$libdir/libfgt1d.so" | awk '{print $3}' | sort)
diff <(echo "$declared") <(echo "$exported")
nm -g --defined-only "$libdir/libfgt1d.a" | awk 'NF == 3 && $3 !~ /^fgt1d_/' |
    expect_none "the static library has symbols without the prefix"
nm -D --undefined-only "$libdir/libfgt1d.so" |
    awk '$2 ~ /^(abort|_?exit|__assert_fail|(__)?v?f?printf(_chk)?|f?puts|perror|fwrite)(@|$)/' |
    expect_none "the library can print, exit or abort"
readelf -d "$libdir/libfgt1d.so" | awk '/NEEDED/ && !/lib(c|m|pthread|g?omp|hwloc)\.so|ld-linux/' |
    expect_none "the library links more than libm, OpenMP and hwloc"

use_from_cmake() {
    cmake -S "$here" -B "$work/$1" "${@:2}"
    cmake --build "$work/$1" --parallel 2
    "$work/$1/with_fgt1d"
    "$work/$1/with_static"
}
use_from_cmake installed -DCMAKE_PREFIX_PATH="$prefix"
use_from_cmake vendored -DFGT1D_SOURCE="$here/../.."

export PKG_CONFIG_PATH=$libdir/pkgconfig
read -ra flags < <(pkg-config --cflags --libs fgt1d)
c++ "$here/consumer.cpp" "${flags[@]}" -o "$work/shared"
LD_LIBRARY_PATH=$libdir "$work/shared"
rm "$libdir"/libfgt1d.so*
read -ra flags < <(pkg-config --static --cflags --libs fgt1d)
c++ "$here/consumer.cpp" "${flags[@]}" -o "$work/static"
"$work/static"
