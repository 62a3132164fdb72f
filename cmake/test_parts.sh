# shellcheck shell=bash disable=SC2154
# The parts of ./dev test all, over the functions and variables of ./dev. Each build after the first
# runs only the tests whose outcome it can change.

# The longest come first, so that the last ones end together.
later_parts=(avx512 neon wheel musl gcc python r macos)

# need_for PART installs what test_PART uses.
need_for() {
    need "${test_packages[@]}"
    case $1 in
    native) need "${front_end_packages[@]}" qemu-user ;;
    neon) need "${arm_packages[@]}" ;;
    avx512) need libsimde-dev ;;
    r) need "${r_packages[@]}" ;;
    gcc) need "${mpich_packages[@]}" && need_oldest_gcc "$builds/oldest-gcc" ;; # after apt has its lists
    python) need git binutils && need_python tests/python/requirements.txt ;;
    wheel) need binutils && need_python cmake/wheel-requirements.txt ;;
    musl) need musl-tools ;;
    macos) need_python cmake/wheel-requirements.txt ;;
    *) usage >&2 && exit 2 ;;
    esac
}

# What ./dev test leaves out of the same build.
test_native() {
    build_tests release -DFGT1D_BUILD_MPI=ON -DFGT1D_BUILD_FORTRAN=ON
    run_ctest release -R 'mpi|fortran' -LE 'slow|long'
    run_ctest release -L 'slow|long'
}

test_python() { "$root/tests/python/check.sh" "$venv"; }

test_r() { "$root/tests/r/check.sh"; }

test_wheel() {
    rm -rf "$builds/dist"
    PATH=$venv/bin:$PATH "$root/cmake/wheel.sh" "$builds/dist"
    "$root/tests/package/wheel/check.sh" "$builds"/dist/*.whl
}

# build_variant NAME [CMAKE_OPTION...] has no hwloc, which tests that too. -O1 halves the time to
# compile, and changes no rounding.
build_variant() {
    build_tests "$1" -DFGT1D_HWLOC=OFF -DFGT1D_INSTALL=OFF -DCMAKE_C_FLAGS_RELEASE=-O1 "${@:2}"
}

test_avx512() {
    build_variant avx512 -DFGT1D_TEST_EMULATED_AVX512=ON -DFGT1D_TEST_ONLY_ISA=avx512
    FGT1D_TEST_SEEDS=${FGT1D_TEST_SEEDS:-25} run_ctest avx512 -LE 'native_only|long'
}

# Debian's cross compiler comes with no zlib for the command. qemu is some 30 times slower than the
# CPU, so this takes the accuracy tests whole, and of the rest a few that reach further vector loops.
# ctest in build-dev/aarch64 runs them all.
test_neon() {
    build_variant aarch64 -DFGT1D_BUILD_CLI=OFF -DFGT1D_TEST_ONLY_ISA=neon \
        -DCMAKE_TOOLCHAIN_FILE="$root/cmake/aarch64-linux-gnu.cmake"
    run_ctest aarch64 -R '^(accuracy_(sorted|binned)|binning|cuts|gridding|direct|soe_regenerate_short|example_.*)$'
    FGT1D_TEST_CASES=impulses run_ctest aarch64 -R '^widths$'
    FGT1D_TEST_CASES=random run_ctest aarch64 -R '^kernels$'
    FGT1D_TEST_CASES='batch' run_ctest aarch64 -R '^plan$'
    FGT1D_TEST_CASES=seeded FGT1D_TEST_SEEDS=${FGT1D_TEST_SEEDS:-5} \
        run_ctest aarch64 -R '^stats_(density|dense)$'
}

# The oldest GCC, with MPICH and without OpenMP. It compiles everything, and runs the vector loops
# and the command, but not the tests that count on several threads.
test_gcc() {
    "$builds/oldest-gcc/gcc" --version | sed 1q
    build_variant gcc -DCMAKE_C_COMPILER="$builds/oldest-gcc/gcc" \
        -DCMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON -DFGT1D_BUILD_MPI=ON -DMPI_EXECUTABLE_SUFFIX=.mpich
    run_ctest gcc -R 'mpi|^(info_|accuracy_auto|binning|kernels|sort|reader_|example_|system)|^cli_(kde|output|transform)$'
}

# A C library changes no vector loop, so this has the generic ones alone. Debian has no OpenMP, cmocka
# or zlib for musl, but the part of its static zlib that inflates needs nothing of glibc's.
test_musl() {
    mkdir -p "$builds/musl/zlib"
    cp /usr/include/{zlib,zconf}.h "$builds/musl/zlib"
    build_variant musl -DCMAKE_C_COMPILER=musl-gcc -DCMAKE_C_FLAGS=-DFGT1D_COMPILE_QUICKLY \
        -DFGT1D_TARGETS_X86_64=OFF -DFGT1D_TARGETS_AARCH64=OFF -DFGT1D_BUILD_SOE=OFF \
        -DFGT1D_OWN_THREADS=ON -DFGT1D_TEST_WITHOUT_CMOCKA=ON \
        -DZLIB_INCLUDE_DIR="$builds/musl/zlib" -DZLIB_LIBRARY="$(gcc -print-file-name=libz.a)"
    FGT1D_TEST_SEEDS=${FGT1D_TEST_SEEDS:-25} run_ctest musl -LE 'native_only|slow|long' \
        -E '^(slabs|cli_kernels)$' # The last needs `fgt1d soe`, and so glibc's binary128.
}

# Nothing runs, so it need not be optimised.
test_macos() {
    PATH=$venv/bin:$PATH build macos -DCMAKE_TOOLCHAIN_FILE="$root/cmake/aarch64-macos.cmake" \
        -DCMAKE_C_FLAGS_RELEASE="-O0 -DFGT1D_COMPILE_QUICKLY" -DFGT1D_WERROR="${CI:-OFF}" \
        -DFGT1D_HWLOC=OFF -DFGT1D_BUILD_SOE=OFF -DFGT1D_INSTALL=OFF
}

# test_parts PART... runs two at a time, since each has stretches that use one core. A part's output
# is shown when it ends.
test_parts() {
    for part in "$@"; do need_for "$part"; done
    if [ $# = 1 ]; then
        "test_$1"
        return
    fi
    mkdir -p "$builds"
    # shellcheck disable=SC2016
    printf '%s\n' "$@" | xargs -P 2 -I {} bash -c '
        log=$2/$1.log result=passed
        "$0" test "$1" >"$log" 2>&1 || result=FAILED
        cat "$log"
        echo "$result in $SECONDS s: ./dev test $1"
        [ $result = passed ]' "$root/dev" {} "$builds"
}

run_all_tests() {
    local part parts=()
    for part in "${later_parts[@]}"; do
        [[ $(uname -m) != x86_64 && $part =~ neon|avx512|wheel ]] || parts+=("$part")
    done
    run_tests
    # By itself, since Open MPI's ranks crawl beside other work.
    test_parts native
    test_parts "${parts[@]}"
}
