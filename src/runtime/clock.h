#ifndef FGT1D_RUNTIME_CLOCK_H
#define FGT1D_RUNTIME_CLOCK_H

#include <stdint.h>
#include <time.h>

enum { NANOSECONDS_PER_MILLISECOND = 1000000, NANOSECONDS_PER_SECOND = 1000000000 };

static inline int64_t nanoseconds_on(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

/* Good to a few milliseconds. Linux reads this clock from memory, whatever the hardware's timer. */
static inline int64_t coarse_nanoseconds(void) {
#ifdef CLOCK_MONOTONIC_COARSE
    return nanoseconds_on(CLOCK_MONOTONIC_COARSE);
#else
    return nanoseconds_on(CLOCK_MONOTONIC);
#endif
}

#endif
