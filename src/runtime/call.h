/* The frame around every public call that computes. */
#ifndef FGT1D_RUNTIME_CALL_H
#define FGT1D_RUNTIME_CALL_H

#include "base/error.h"
#include "base/workspace.h"
#include "runtime/runtime.h"

static inline void open_call(fgt1d_runtime *runtime) {
    fgt1d_team_open(&runtime->team);
    fgt1d_clear_error();
    runtime->outer_workspace = fgt1d_swap_workspace(NULL);
}

/* For the rest of the call, which must then hand nothing that it allocates to its caller. */
static inline void use_workspace(fgt1d_workspace *workspace) {
    (void)fgt1d_swap_workspace(workspace);
}

static inline void choose_threads(fgt1d_runtime *runtime, const fgt1d_isa *isa,
                                  const fgt1d_options *options, int64_t work) {
    runtime->isa = isa;
    fgt1d_team_choose_threads(&runtime->team, options->threads, options->pinning, work);
}

static inline fgt1d_status close_call(fgt1d_runtime *runtime, fgt1d_status status) {
    /* Skipped work may have passed for success, or for another failure. */
    if (runtime->team.cancellation && runtime->team.cancellation->abandoned)
        status = fgt1d_check_cancelled(&runtime->team);
    /* A way that was tried and left may have recorded an error. */
    if (!status) fgt1d_clear_error();
    fgt1d_leave_workspace(runtime->outer_workspace);
    fgt1d_team_close(&runtime->team);
    return status;
}

#endif
