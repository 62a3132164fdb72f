#!/bin/sh
# Lists the C library's files under the checkout or copy given. Its layers are the folders of src/
# that have no build of their own.
set -e
cd "$1"
{
    find include -name '*.h'
    for layer in src/*/; do
        [ -f "${layer}CMakeLists.txt" ] || [ -f "${layer}DESCRIPTION" ] ||
            find "${layer%/}" -name '*.[ch]'
    done
} | LC_ALL=C sort
