/* Clocks inside the library, which the linker puts in with --wrap. */
#ifndef FGT1D_BENCH_PHASES_H
#define FGT1D_BENCH_PHASES_H

#include <stdbool.h>

typedef struct {
    bool running;
    double exponentials; /* seconds, for one thread */
} phase_clocks;

extern phase_clocks phases;

#endif
