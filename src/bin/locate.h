#ifndef FGT1D_BIN_LOCATE_H
#define FGT1D_BIN_LOCATE_H

#include "bin/loops.h"
#include "simd/simd.h"

/* See fgt1d_bin_loops. */
bool ISA_NAME(locate)(const fgt1d_layout *layout, const double *x, fgt1d_located *located);
bool ISA_NAME(may_hold_strays)(const fgt1d_layout *layout, const double *x);

/* The caller's arrays are used once, and should not push the table out of the cache. */
INLINE void prefetch_stream(const double *at) {
    __builtin_prefetch(address_ahead(at, 3 * BIN_BATCH), 0, 0);
}

#endif
