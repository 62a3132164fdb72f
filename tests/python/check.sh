#!/bin/bash
# Installs the package from its sdist, as a wheel and from a git URL, and tests it outside the
# checkout. The argument is a venv that has requirements.txt; nothing is installed into it.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
venv=$(cd "${1:?usage: check.sh VENV}" && pwd)
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT
cd "$work"
export PATH=$venv/bin:$PATH PYTHONDONTWRITEBYTECODE=1 PIP_DISABLE_PIP_VERSION_CHECK=1
unset "${!GIT_@}" PYTHONPATH
# ./dev test and the manylinux wheel run the optimised library, so these builds can be quick.
export SKBUILD_CMAKE_BUILD_TYPE=None CFLAGS="-O1 -DFGT1D_COMPILE_QUICKLY"

quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}
pip_offline() {
    quietly python -m pip "$@" --no-index --no-deps --no-cache-dir \
        --no-build-isolation --check-build-dependencies
}

# A repository of its own holds the tree as it is now, whether or not that is committed.
install_from_git() {
    export GIT_CONFIG_GLOBAL=/dev/null
    local git=(git -C "$root" --git-dir "$work/fgt1d.git" --work-tree "$root")
    quietly git init --bare fgt1d.git
    "${git[@]}" add CMakeLists.txt pyproject.toml cmake docs include src
    "${git[@]}" -c user.name=test -c user.email= commit --quiet --message "The tree under test"
    CFLAGS+=" -O0" pip_offline install --target from-git "git+file://$work/fgt1d.git"
    PYTHONPATH=$work/from-git python "$root/examples/python/gaussian_process.py"
}

install_from_git &
git_install=$!
# pip installs an sdist by making this wheel of it, so one build serves for both.
quietly python -m build --sdist --no-isolation --outdir dist "$root"
pip_offline wheel --wheel-dir dist dist/*.tar.gz
pip_offline install --target from-wheel dist/*.whl
wait "$git_install"

export PYTHONPATH=$work/from-wheel FGT1D_DIST=$work/dist
for example in "$root"/examples/python/*.py; do python "$example"; done
python -m pytest --quiet -p no:cacheprovider --basetemp "$work/pytest" \
    "$root/tests/python/test_package.py"
