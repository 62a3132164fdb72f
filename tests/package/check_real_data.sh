#!/bin/bash
# The installed library computes the density of a real column.
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/common.sh"

weather=$here/../../../shared/data/nyc-weather-2013.csv
if [ ! -e "$weather" ]; then
    echo "skipped: the real column, whose data set is absent"
    exit
fi
read -ra flags < <(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs fgt1d)
"${CC:-cc}" "$here/consumer_density.c" "${flags[@]}" -lm -o density
cut -d , -f 2 "$weather" | grep '^[0-9]' >temperatures
LD_LIBRARY_PATH=$libdir ./density <temperatures | grep -x "$(wc -l <temperatures) samples"
