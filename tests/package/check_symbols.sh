#!/bin/bash
# What each installed library is called, exports and needs.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"
export LC_ALL=C

# gfortran's own symbols for derived types vary with its version.
exported() { nm -D --defined-only "$libdir/lib$1.so" | awk '$3 !~ /_MOD___/ {print $3}' | sort; }

declared() {
    cat "$@" | tr -d '\n' | grep -oE 'FGT1D_API [^(#]*\(' |
        grep -oE 'fgt1d_\w+\($' | tr -d '(' | sort
}

declare -A may_need=(
    [fgt1d]='m|pthread|g?omp|hwloc'
    [fgt1d_soe]='m|gcc_s'
    [fgt1d_mpi]='fgt1d|mpi\w*'
    [fgt1d_fortran]='fgt1d|m|gfortran|quadmath'
    [fgt1d_mpi_fortran]='fgt1d\w*|mpi\w*|m|gfortran|quadmath'
)
prints_or_stops='abort|_?exit|__assert_fail|(__)?v?f?printf(_chk)?|f?puts|perror|fwrite|MPI_Abort'
prints_or_stops+='|_gfortran_(st_.*|.*stop.*|.*error.*|abort)'

for library in $libraries; do
    file=$libdir/lib$library
    readelf -d "$file.so" >dynamic
    grep -qF "soname: [lib$library.so.0]" dynamic || fail "lib$library has another soname"
    [ "$library" != fgt1d ] || grep -q NODELETE dynamic || fail "dlclose can unmap lib$library"
    if [[ $library == *fortran ]] && ! grep -q libgfortran dynamic; then
        echo "skipped: the symbols of lib$library, which are listed as gfortran names them"
        continue
    fi
    diff "$here/symbols/$library.txt" <(exported "$library") ||
        fail "lib$library has lost the symbols marked <, or its list lacks those marked >"
    nm -g --defined-only "$file.a" | awk 'NF == 3 && $3 !~ /^(__)?fgt1d_/' |
        expect_none "lib$library.a has symbols without the prefix"
    nm -D --undefined-only "$file.so" | awk "\$2 ~ /^($prints_or_stops)(@|\$)/" |
        expect_none "lib$library can print, exit or abort"
    sed -En "/NEEDED/{/lib(c|${may_need[$library]})[.]so|ld-linux/!p}" dynamic |
        expect_none "lib$library links more than ${may_need[$library]}"
done

diff <(declared "$prefix"/include/fgt1d/*.h) <(for library in $libraries; do
    [[ $library == *fortran ]] || exported "$library"
done | sort) || fail "the installed headers and libraries disagree"
