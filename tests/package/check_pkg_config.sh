#!/bin/bash
# Programs built with only the flags from pkg-config.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

export PKG_CONFIG_PATH=$libdir/pkgconfig

# check_package LIBRARY COMPILER SOURCE [FLAG...]
check_package() {
    is_built "$1" || return 0
    local package=${1//_/-} flags
    read -ra flags < <(pkg-config --cflags "$package")
    "$2" -c "$3" "${flags[@]}" -o main.o
    read -ra flags < <(pkg-config --libs "$package")
    "$2" main.o "${flags[@]}" "${@:4}" -o shared
    readelf -d shared | grep "NEEDED.*lib$1[.]so" || fail "$package links no shared library"
    LD_LIBRARY_PATH=$libdir ./shared
    read -ra flags < <(pkg-config --static --libs "$package")
    "$2" main.o "${flags[@]}" -o static
    readelf -d static | awk '/NEEDED.*libfgt1d/' | expect_none "$package with --static is shared"
    ./static
}
fortran=$(cached CMAKE_Fortran_COMPILER)
check_package fgt1d "${CC:-cc}" "$examples/heat.c" -lm
check_package fgt1d_soe c++ "$here/consumer_soe.cpp"
check_package fgt1d_mpi c++ "$here/consumer_mpi.cpp"
check_package fgt1d_fortran "$fortran" "$examples/heat.f90"
check_package fgt1d_mpi_fortran "$fortran" "$here/consumer_mpi.f90"
