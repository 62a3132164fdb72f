# shellcheck shell=bash disable=SC2034
# The system packages that ./dev needs, by their Debian names, and how it gets them.
build_packages=(gcc make ninja-build libc6-dev cmake libhwloc-dev zlib1g-dev)
test_packages=("${build_packages[@]}" python3 libcmocka-dev)
arm_packages=(qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross)
clang_packages=(clang libomp-dev libclang-rt-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)
mpich_packages=(mpich libmpich-dev)
r_packages=(r-base-core r-cran-codetools)
front_end_packages=("${mpi_packages[@]}" gfortran g++ pkg-config dpkg-dev file git binutils)
lint_packages=(clang-tidy git pkg-config r-base-core shellcheck)
bench_packages=(g++ libbenchmark-dev libhwy-dev "${mpi_packages[@]}")

has_header() { echo "#include <$1>" | "${2:-cc}" -fopenmp -E -x "${3:-c}" - >/dev/null 2>&1; }

# Looks for what a package provides, so that one installed by other means counts.
has() {
    case $1 in
    libc6-dev) has_header stdio.h ;;
    libhwloc-dev) has_header hwloc.h ;;
    zlib1g-dev) has_header zlib.h ;;
    libcmocka-dev) has_header cmocka.h ;;
    libsimde-dev) has_header simde/x86/avx512.h ;;
    libbenchmark-dev) has_header benchmark/benchmark.h c++ c++ ;;
    libhwy-dev) has_header hwy/contrib/sort/vqsort.h c++ c++ ;;
    libomp-dev) has_header omp.h clang ;;
    libc6-dev-arm64-cross) has_header gnu/stubs-lp64.h aarch64-linux-gnu-gcc ;;
    libclang-rt-dev) echo 'int main(void) {}' | clang -fsanitize=address -x c - -o /dev/null 2>/dev/null ;;
    libopenmpi-dev) has_header mpi.h mpicc ;;
    mpich) command -v mpiexec.mpich >/dev/null ;;
    libmpich-dev) has_header mpi.h mpicc.mpich ;;
    musl-tools) command -v musl-gcc >/dev/null ;;
    ninja-build) command -v ninja >/dev/null ;;
    r-base-core) command -v R >/dev/null ;;
    r-cran-kernsmooth) Rscript -e 'library(KernSmooth)' >/dev/null 2>&1 ;;
    r-cran-codetools) Rscript -e 'library(codetools)' >/dev/null 2>&1 ;;
    openmpi-bin) command -v mpirun >/dev/null ;;
    dpkg-dev) command -v dpkg-shlibdeps >/dev/null ;;
    util-linux) command -v setarch >/dev/null ;;
    binutils) command -v readelf >/dev/null ;;
    python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
    qemu-user) command -v qemu-aarch64 >/dev/null ;;
    gcc-aarch64-linux-gnu) command -v aarch64-linux-gnu-gcc >/dev/null ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

# The oldest GCC from 8 on that is installed or that apt offers.
oldest_debian_gcc() {
    for version in {8..20}; do
        if has "gcc-$version" || apt-cache policy "gcc-$version" 2>/dev/null | grep 'Candidate: [0-9]' >/dev/null; then
            echo "gcc-$version"
            return
        fi
    done
    echo gcc
}

need() {
    local package missing=() as_root=()
    for package in "$@"; do has "$package" || missing+=("$package"); done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-env}" >/dev/null; then
        echo "Install what Debian calls these packages, then run this again: ${missing[*]}" >&2
        exit 1
    fi
    echo "Installing with apt-get: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_oldest_gcc DIRECTORY makes DIRECTORY/gcc. That is conda-forge's GCC 8 where micromamba can
# install it, set to use this system's headers, libraries and linker.
need_oldest_gcc() {
    [ ! -x "$1/gcc" ] || return 0
    local multiarch compiler
    multiarch=$(gcc -print-multiarch)
    if [ "$(uname -m)" = x86_64 ] && has micromamba &&
        micromamba create --quiet --yes --prefix "$1" --override-channels \
            --channel conda-forge gcc_impl_linux-64=8; then
        compiler="'$1/bin/x86_64-conda-linux-gnu-gcc' --sysroot=/ -B/usr/bin"
        compiler+=" -B/usr/lib/$multiarch -idirafter /usr/include/$multiarch"
    else
        compiler=$(oldest_debian_gcc)
        need "$compiler"
    fi
    mkdir -p "$1"
    printf '#!/bin/sh\nexec %s "$@"\n' "$compiler" >"$1/gcc"
    chmod +x "$1/gcc"
}
