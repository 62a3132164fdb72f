/* The timed calls of <fgt1d/stats.h>. */
#ifndef FGT1D_BENCH_STATISTICS_H
#define FGT1D_BENCH_STATISTICS_H

#include "library.h"
#include "problem.h"
#include "spec.h"

/* Turns the strengths into positive responses or weights, and stretches the targets. */
void prepare_statistic(const spec *wanted, problem *p);
fgt1d_status run_statistic(const library *fgt1d, const spec *wanted, const problem *p);

#endif
