#include "runtime/team.h"

#include "base/error.h"
#include "base/numbers.h"
#include "base/system.h"
#include "runtime/fork.h"
#include "runtime/openmp.h"
#include "runtime/placement.h"
#include "runtime/pool.h"
#include "runtime/process.h"
#include "runtime/quota.h"

#include <errno.h>

enum {
    WORK_PER_THREAD = 8192,      /* less does not pay for waking a thread */
    WORK_WORTH_PINNING = 1 << 21 /* the first pinned call loads the topology */
};

void fgt1d_team_open(fgt1d_team *team) {
    *team = (fgt1d_team){.size = 1, .caller_errno = errno};
    float_state_save(&team->caller_state);
    float_state_use_default();
    team->cancellation =
        fgt1d_enter_call(&team->cancellation_room, &team->caller_state, &team->outer_scope);
}

static int threads_allowed(int threads) {
    int offered = fgt1d_openmp_max_threads();
    if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
    if (threads == 0) {
        int quota = fgt1d_cpu_quota();
        threads = quota > 0 && quota < offered ? quota : offered;
    }
    return (int)min_count(threads, omp_get_thread_limit());
}

int fgt1d_team_size(int threads, int64_t work) {
    int64_t useful = min_count(work / WORK_PER_THREAD, MAX_THREADS);
    if (useful <= 1 || threads == 1 || fgt1d_current_scope().in_loop) return 1;
    if (!fgt1d_begin_openmp_queries()) return 1;
    threads = threads_allowed(threads);
    fgt1d_end_openmp_queries();
    return (int)min_count(threads, useful);
}

/* LLVM's runtime, which defines this, frees a running region's state if another thread exits. */
#ifdef KMP_VERSION_MAJOR
enum { REGIONS_SURVIVE_EXIT = false };
#else
enum { REGIONS_SURVIVE_EXIT = true };
#endif

/* Whether a region of this size is sure to leave the caller's OpenMP workers alive and in their
 * places. OpenMP does not tell how many there are, but the process's threads bound that. */
static bool openmp_is_safe(int size) {
    if (fgt1d_instead_of_openmp() || fgt1d_fork_broke_openmp()) return false;
    if (omp_get_level() > 0) return true; /* A nested region takes no worker from the pool. */
    if (!REGIONS_SURVIVE_EXIT || size != omp_get_max_threads()) return false;
    int others = fgt1d_threads_seen_from_main() - fgt1d_pool_threads();
    return others == 1 || others == size;
}

void fgt1d_team_choose_threads(fgt1d_team *team, int threads, fgt1d_pinning pinning, int64_t work) {
    team->size = fgt1d_team_size(threads, work);
    if (team->size == 1 || !fgt1d_begin_openmp_queries()) return;
    team->uses_openmp = openmp_is_safe(team->size);
    team->places = fgt1d_openmp_places();
    /* In both cases someone else has already decided where threads run. */
    bool placed = omp_in_parallel() || omp_get_proc_bind() != omp_proc_bind_false;
    fgt1d_end_openmp_queries();
    fgt1d_stay_loaded();
    if (placed || pinning == FGT1D_PINNING_NONE) return;
    if (pinning == FGT1D_PINNING_AUTO && work < WORK_WORTH_PINNING) return;
    team->placement = fgt1d_placement_create(team->size, pinning);
}

void fgt1d_team_close(fgt1d_team *team) {
    fgt1d_placement_destroy(team->placement);
    (void)fgt1d_swap_scope(team->outer_scope);
    float_state_restore(&team->caller_state);
    errno = team->caller_errno;
}

fgt1d_status fgt1d_check_cancelled(const fgt1d_team *team) {
    if (!fgt1d_is_cancelled(team)) return FGT1D_OK;
    return fail(FGT1D_ERROR_CANCELLED, "", fgt1d_status_string(FGT1D_ERROR_CANCELLED));
}

void fgt1d_team_ignore_cancellation(fgt1d_team *team) {
    team->cancellation = NULL;
    fgt1d_call_scope scope = fgt1d_current_scope();
    scope.cancellation = NULL;
    (void)fgt1d_swap_scope(scope);
}
