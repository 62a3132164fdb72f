/* What a call runs on. */
#ifndef FGT1D_CORE_RUNTIME_H
#define FGT1D_CORE_RUNTIME_H

#include "core/isa.h"
#include "threads/team.h"

typedef struct fgt1d_runtime {
    fgt1d_team team;
    const fgt1d_isa *isa;
} fgt1d_runtime;

/* For work nested in a task. */
static inline fgt1d_runtime serial_runtime(const fgt1d_runtime *runtime) {
    return (fgt1d_runtime){.team = {.size = 1}, .isa = runtime->isa};
}

#endif
