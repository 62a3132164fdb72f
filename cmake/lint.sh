#!/bin/bash
# Checks every tracked source file. The argument is a build with tests and benchmarks.
set -euo pipefail
cd "$(dirname "$0")/.."
# The baseline stays as it was written, since speed-ups are quoted against it.
files() { git ls-files -- "$@" ':!bench/baseline'; }

files '*.c' '*.h' '*.cpp' | xargs clang-format --dry-run --Werror
files '*.sh' dev .ci/run | xargs shellcheck --external-sources
ruff format --check --quiet .
ruff check --quiet .
mypy

tidy() { xargs -P "$(getconf _NPROCESSORS_ONLN)" -I {} clang-tidy --quiet {} "$@" 2> >(grep -v ' generated\.$' >&2); }
files '*.c' '*.cpp' ':!tests/package' ':!src/threads/placement_none.c' ':!src/cli/soe_absent.c' |
    tidy -p "$1"
read -ra mpi_flags < <(pkg-config --cflags-only-I mpi-c | sed 's/\(^\| \)-I/ -isystem/g')
files 'tests/package/*.cpp' | tidy -- -Iinclude -DOMPI_SKIP_MPICXX "${mpi_flags[@]}"
files src/threads/placement_none.c src/cli/soe_absent.c | tidy -- -Iinclude -Isrc
echo "The linters found nothing."
