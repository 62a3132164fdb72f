/* The arrays of a case, and the error of its values. */
#ifndef FGT1D_BENCH_INPUTS_H
#define FGT1D_BENCH_INPUTS_H

#include "problem.h"
#include "spec.h"

/* Drawing points takes longer than transforming them, so cases on the same points share their
 * arrays, which are never freed. Strengths and values have room for every vector. */
problem shared_problem(const spec *wanted);

/* One for each source of a case with a span. The caller frees them. */
double *new_deltas(const spec *wanted);

/* The first vector's largest error over its largest value, at 16 targets. Infinite for a NaN. */
double sampled_error(const problem *p);

#endif
