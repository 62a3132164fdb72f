#!/bin/bash
# Installs the given manylinux wheel into a new venv, from binaries alone, and tests it there.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
wheel=$(realpath "${1:?usage: check.sh WHEEL}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH
export PYTHONDONTWRITEBYTECODE=1

python3 -m venv venv
venv/bin/pip install --quiet --no-compile --disable-pip-version-check --only-binary :all: \
    "$wheel" pytest scikit-learn
# The manylinux wheel differs from the others in its threads and in the libm that it asks for.
venv/bin/python -m pytest --quiet -p no:cacheprovider --basetemp "$work/pytest" \
    "$here" "$here"/../../python/test_{process,signals,transform}.py
