/* Simulated cores. The linker puts these loops in the place of runtime/parallel.c's, with --wrap.
 * Each task runs alone under the thread's CPU clock, and goes to the core that the real schedule
 * would give it. Memory, barriers and NUMA cost nothing, so a speed-up is an upper bound. */
#ifndef FGT1D_BENCH_CORES_H
#define FGT1D_BENCH_CORES_H

#include <stddef.h>
#include <stdint.h>

enum { MOST_CORES = 1024, MOST_LOOPS = 128 };

/* All runs of one task function. */
typedef struct {
    uintptr_t task;
    double serial_before; /* seconds since the loop before, which no other core shares */
    double work, busiest; /* seconds on all cores, and on each run's busiest */
} simulated_loop;

typedef struct {
    double seconds, serial;
    int n_loops;
    simulated_loop loops[MOST_LOOPS];
} simulation;

double thread_seconds(void);

/* Between these two, a call gets as many cores as it asks for threads. */
void start_simulation(simulation *into);
void stop_simulation(void);

/* Names the loops that take longest, and where the serial time goes. */
void describe_limits(const simulation *found, char *text, size_t size);

#endif
