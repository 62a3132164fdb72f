#include "runtime/pinning.h"

#include "runtime/placement.h"

static _Thread_local struct {
    bool tried, pinned;
    fgt1d_cpu_mask before;
} this_thread;

static bool is_within(const fgt1d_cpu_mask *part, const fgt1d_cpu_mask *whole) {
    for (int i = 0; i < MAX_CPUS / CPUS_PER_WORD; i++)
        if (part->words[i] & ~whole->words[i]) return false;
    return true;
}

void fgt1d_pin_once(const fgt1d_placement *placement, int worker) {
    if (!placement || this_thread.tried) return;
    fgt1d_cpu_mask place = fgt1d_worker_place(placement, worker);
    this_thread.tried = true;
    /* A thread that the caller has bound elsewhere stays there. */
    this_thread.pinned =
        fgt1d_read_cpu_mask(&this_thread.before) && is_within(&place, &this_thread.before);
    if (this_thread.pinned) fgt1d_set_cpu_mask(&place);
}

static void unpin(void *context, int worker, int workers) {
    (void)context, (void)worker, (void)workers;
    if (this_thread.pinned) fgt1d_set_cpu_mask(&this_thread.before);
    this_thread.tried = this_thread.pinned = false;
}

void fgt1d_unpin_crew(const fgt1d_crew *crew, const fgt1d_float_state *caller_state) {
    /* The caller takes part in every loop, so it knows whether there was one. */
    if (this_thread.tried) fgt1d_crew_run(crew, unpin, NULL, caller_state, NULL);
}
