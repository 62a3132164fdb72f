#!/bin/bash
# A C++ project that builds fgt1d by add_subdirectory. To save time it does not optimise, and builds
# only the generic kernels, as for a CPU that has none of its own.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

consume "$here" . -DLANGUAGE=CXX -DFGT1D_SOURCE="$here/../.." -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_C_FLAGS=-DFGT1D_COMPILE_QUICKLY -DFGT1D_TARGETS_X86_64=OFF -DFGT1D_TARGETS_AARCH64=OFF
for program in ./with_*; do "$program"; done
