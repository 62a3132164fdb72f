#!/bin/sh
# Makes a source tarball that holds a copy of the C library, and prints its path.
# Usage: make-tarball.sh [DIRECTORY], which is dist/ in the checkout unless it is given.
set -eu
root=$(cd "$(dirname "$0")/../../.." && pwd)
mkdir -p "${1:-$root/dist}"
destination=$(cd "${1:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

cd "$stage"
cp -R "$root/src/r" fgt1d
rm fgt1d/tools/make-tarball.sh
mkdir fgt1d/src/core fgt1d/tests
cp "$root"/tests/r/*.R fgt1d/tests
sh fgt1d/tools/core-files.sh "$root" >files
tar -C "$root" -cf core.tar -T "$stage/files"
tar -C fgt1d/src/core -xf core.tar
R CMD build fgt1d >&2
mv fgt1d_*.tar.gz "$destination"
echo "$destination/fgt1d_$(sed -n 's/^Version: //p' fgt1d/DESCRIPTION).tar.gz"
