#ifndef FGT1D_RUNTIME_CLOCK_H
#define FGT1D_RUNTIME_CLOCK_H

#include "base/system.h"

#include <stdint.h>
#include <time.h>

enum { NANOSECONDS_PER_MILLISECOND = 1000000, NANOSECONDS_PER_SECOND = 1000000000 };

static inline int64_t nanoseconds_on(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

static inline int64_t coarse_nanoseconds(void) { return nanoseconds_on(fgt1d_coarse_clock()); }

#endif
