#!/bin/bash
# Checks every tracked source file. The argument is a build with tests and benchmarks.
set -euo pipefail
cd "$(dirname "$0")/.."
# The baseline stays as it was written, since speed-ups are quoted against it.
files() { git ls-files -- "$@" ':!bench/baseline'; }

python3 -B -m unittest discover --quiet --start-directory tests/lint
python3 cmake/lint_layers.py .
files {tests,bench,examples}/\*.{c,h,cpp,f90,py} | xargs python3 cmake/lint_nans.py
files '*.c' '*.h' '*.cpp' | xargs clang-format --dry-run --Werror
files '*.sh' dev .ci/run src/r/{configure,cleanup} | xargs shellcheck --external-sources
ruff format --check --quiet .
ruff check --quiet .
mypy

# Only a kernel differs between the targets that compile it, so other files are read once.
database=$(mktemp -d)
trap 'rm -rf "$database"' EXIT
python3 -c '
import json, sys
def key(entry): return entry["command" if entry["file"].endswith("_simd.c") else "file"]
json.dump(list({key(e): e for e in reversed(json.load(sys.stdin))}.values()), sys.stdout)
' <"$1/compile_commands.json" >"$database/compile_commands.json"

# At its default of 225,000 steps a function, the analyzer takes a third of CI's time limit.
steps=${FGT1D_ANALYZER_STEPS:-40000}
tidy() {
    xargs -P "$(getconf _NPROCESSORS_ONLN)" -I {} clang-tidy --quiet \
        --extra-arg={-Xclang,-analyzer-config,-Xclang,max-nodes="$steps"} {} "$@" \
        2> >(grep -v ' generated\.$' >&2)
}
files '*.c' '*.cpp' ':!tests/package' ':!src/r/' ':!src/runtime/placement_none.c' \
    ':!src/cli/soe_absent.c' | tidy -p "$database"
read -ra mpi_flags < <(pkg-config --cflags-only-I mpi-c | sed 's/\(^\| \)-I/ -isystem/g')
files 'tests/package/*.c' | tidy -- -Iinclude
files 'tests/package/*.cpp' | tidy -- -Iinclude -DOMPI_SKIP_MPICXX "${mpi_flags[@]}"
files src/runtime/{affinity,placement_none,openmp}.c src/cli/soe_absent.c |
    tidy -- -Iinclude -Isrc -DFGT1D_OWN_THREADS
# for_isa.c only includes loops that were read above.
files 'src/r/*.c' ':!src/r/src/for_isa.c' |
    tidy -- -Iinclude -Isrc -isystem "$(Rscript -e 'cat(R.home("include"))')"
echo "The linters found nothing."
