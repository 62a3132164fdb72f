/* What a call runs on. */
#ifndef FGT1D_RUNTIME_RUNTIME_H
#define FGT1D_RUNTIME_RUNTIME_H

#include "runtime/isa.h"
#include "runtime/parallel.h"

typedef struct fgt1d_runtime {
    fgt1d_team team;
    const fgt1d_isa *isa;
    fgt1d_workspace *outer_workspace; /* of the call that this one is nested in */
} fgt1d_runtime;

typedef struct fgt1d_points {
    int64_t n;
    const double *x;
} fgt1d_points;

/* For work nested in a task. */
static inline fgt1d_runtime serial_runtime(const fgt1d_runtime *runtime) {
    return (fgt1d_runtime){.team = {.size = 1, .cancellation = runtime->team.cancellation},
                           .isa = runtime->isa};
}

/* For a part of a call that may be too small to share. */
static inline fgt1d_runtime runtime_for(const fgt1d_runtime *runtime, int64_t work) {
    return work < 16384 ? serial_runtime(runtime) : *runtime;
}

#endif
