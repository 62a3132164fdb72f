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

# check_library NAME "DEPENDENCY|..." HEADER...
check_library() {
    local library=$libdir/lib$1 declared exported
    declared=$(cat "${@:3}" | tr -d '\n' | grep -oE 'FGT1D_API [^(#]*\(' |
        grep -oE 'fgt1d_\w+\($' | tr -d '(' | sort)
    exported=$(nm -D --defined-only "$library.so" | awk '{print $3}' | sort)
    diff <(echo "$declared") <(echo "$exported")
    nm -g --defined-only "$library.a" | awk 'NF == 3 && $3 !~ /^fgt1d_/' |
        expect_none "lib$1.a has symbols without the prefix"
    nm -D --undefined-only "$library.so" |
        awk '$2 ~ /^(abort|_?exit|__assert_fail|(__)?v?f?printf(_chk)?|f?puts|perror|fwrite)(@|$)/' |
        expect_none "lib$1 can print, exit or abort"
    readelf -d "$library.so" | awk "/NEEDED/ && !/lib($2)[.]so|ld-linux/" |
        expect_none "lib$1 links more than $2"
}
headers=$prefix/include/fgt1d
mapfile -t core_headers < <(find "$headers" -name '*.h' ! -name soe.h)
check_library fgt1d 'c|m|pthread|g?omp|hwloc' "${core_headers[@]}"
[ ! -e "$1/libfgt1d_soe.a" ] || check_library fgt1d_soe 'c|m|gcc_s' "$headers/soe.h"

use_from_cmake() {
    cmake -S "$here" -B "$work/$1" "${@:2}"
    cmake --build "$work/$1" --parallel 2
    for program in "$work/$1"/with_*; do "$program"; done
}
use_from_cmake installed -DCMAKE_PREFIX_PATH="$prefix"
use_from_cmake vendored -DFGT1D_SOURCE="$here/../.."

# use_from_pkg_config PACKAGE LIBRARY SOURCE
use_from_pkg_config() {
    read -ra flags < <(pkg-config --cflags --libs "$1")
    c++ "$here/$3" "${flags[@]}" -o "$work/shared"
    LD_LIBRARY_PATH=$libdir "$work/shared"
    rm "$libdir/lib$2".so*
    read -ra flags < <(pkg-config --static --cflags --libs "$1")
    c++ "$here/$3" "${flags[@]}" -o "$work/static"
    "$work/static"
}
export PKG_CONFIG_PATH=$libdir/pkgconfig
use_from_pkg_config fgt1d fgt1d consumer.cpp
[ ! -e "$1/libfgt1d_soe.a" ] || use_from_pkg_config fgt1d-soe fgt1d_soe consumer_soe.cpp
