#!/bin/bash
# Programs built with only the flags from pkg-config.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

# Where there is no shared library, the linker takes the static one.
cp -a "$prefix" static_prefix
find static_prefix -name 'lib*.so*' -delete
static_libdir=$PWD/static_prefix${libdir#"$prefix"}

# check_package LIBRARY COMPILER SOURCE [FLAG...]
check_package() {
    is_built "$1" || return 0
    local package=${1//_/-} flags
    export PKG_CONFIG_PATH=$libdir/pkgconfig
    read -ra flags < <(pkg-config --cflags "$package")
    "$2" -c "$3" "${flags[@]}" -o main.o
    read -ra flags < <(pkg-config --libs "$package")
    "$2" main.o "${flags[@]}" "${@:4}" -o shared
    LD_LIBRARY_PATH=$libdir ./shared
    PKG_CONFIG_PATH=$static_libdir/pkgconfig
    read -ra flags < <(pkg-config --static --libs "$package")
    "$2" main.o "${flags[@]}" -o static
    ./static
}
fortran=$(cached CMAKE_Fortran_COMPILER)
check_package fgt1d "${CC:-cc}" "$examples/heat.c" -lm
check_package fgt1d_soe c++ "$here/consumer_soe.cpp"
check_package fgt1d_mpi c++ "$here/consumer_mpi.cpp"
check_package fgt1d_fortran "$fortran" "$examples/heat.f90"
check_package fgt1d_mpi_fortran "$fortran" "$here/consumer_mpi.f90"
