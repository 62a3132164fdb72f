# shellcheck shell=bash disable=SC2034
# What the parts of check.sh share. Each runs in an empty directory.
set -euo pipefail
here=$(dirname "${BASH_SOURCE[0]}")
examples=$here/../../examples
build=${build:?} prefix=${prefix:?} libdir=${libdir:?} libraries=${libraries:?}

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

expect_none() { if grep .; then fail "$1"; fi; }

is_built() { [[ " $libraries " == *" $1 "* ]]; }

cached() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }

# consume SOURCE DIRECTORY [CMAKE_OPTION...] builds a project.
consume() {
    cmake -S "$1" -B "$2" -DCMAKE_RULE_MESSAGES=OFF "${@:3}"
    cmake --build "$2" --parallel 2
}

# Programs that use MPI run as a single rank, which needs no launcher and no network.
export OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self
