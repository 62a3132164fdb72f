#!/bin/bash
# Projects in a single language that use find_package, with no compiler for the others.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

export CMAKE_PREFIX_PATH=$prefix
CC=false FC=false consume "$examples/cpp" example -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON
example/example
ldd example/example | awk '$1 ~ /mpi|fortran/' | expect_none "the core brings in MPI or Fortran"

CXX=false FC=false consume "$here" C -DLANGUAGE=C
CC=false FC=false consume "$here" CXX -DLANGUAGE=CXX
if is_built fgt1d_fortran; then
    CC=false CXX=false FC=$(cached CMAKE_Fortran_COMPILER) \
        consume "$here" Fortran -DLANGUAGE=Fortran
fi
for library in $libraries; do
    for target in "$library" "${library}_static"; do
        for program in ./*/with_"${target#fgt1d_}"; do "$program"; done
    done
done
readelf -d ./*/with_*static | awk '/NEEDED.*libfgt1d/' | expect_none "a static form is shared"
