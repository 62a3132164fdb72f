#include "runtime/team.h"

#include "base/error.h"
#include "base/numbers.h"
#include "base/system.h"
#include "runtime/fork.h"
#include "runtime/openmp.h"
#include "runtime/pinning.h"
#include "runtime/placement.h"
#include "runtime/process.h"
#include "runtime/quota.h"

#include <errno.h>

enum {
    WORK_PER_THREAD = 8192,      /* less does not pay for waking a thread */
    WORK_WORTH_PINNING = 1 << 21 /* the first pinned call loads the topology */
};

/* The innermost of this thread's open calls that has a crew of its own, or NULL. */
static _Thread_local const fgt1d_team *leader;

void fgt1d_team_open(fgt1d_team *team) {
    *team = (fgt1d_team){.size = 1, .outer_leader = leader, .caller_errno = errno};
    float_state_save(&team->caller_state);
    float_state_use_default();
    team->cancellation =
        fgt1d_enter_call(&team->cancellation_room, &team->caller_state, &team->outer_scope);
}

typedef struct {
    int size;
    int allowed; /* were there work for any number */
    int offered; /* by OpenMP, to a region that names no number */
} thread_counts;

static thread_counts ask_openmp(int threads) {
    int offered = fgt1d_openmp_max_threads();
    offered = (int)min_count(offered, omp_get_thread_limit());
    if (omp_get_active_level() >= omp_get_max_active_levels()) threads = 1;
    if (threads == 0) {
        int quota = fgt1d_cpu_quota();
        threads = quota > 0 && quota < offered ? quota : offered;
    }
    int allowed = (int)min_count(min_count(threads, omp_get_thread_limit()), MAX_THREADS);
    return (thread_counts){allowed, allowed, offered};
}

static thread_counts count_threads(int threads, int64_t work) {
    thread_counts counts = {.size = 1};
    int64_t useful = work / WORK_PER_THREAD;
    if (useful <= 1 || threads == 1 || fgt1d_current_scope().in_loop) return counts;
    if (leader && leader->crew.placement) {
        /* This thread may be pinned by now, and any that it started would share its core. */
        counts.size = threads > 0 && threads < leader->size ? threads : leader->size;
    } else if (fgt1d_enter_openmp()) {
        counts = ask_openmp(threads);
        fgt1d_leave_openmp();
    }
    counts.size = (int)min_count(counts.size, useful);
    return counts;
}

int fgt1d_team_size(int threads, int64_t work) { return count_threads(threads, work).size; }

/* The rule for whose threads run. libgomp ends the workers that a smaller region leaves out, so a
 * region is always full, and a call that is held to another number takes the pool. */
static fgt1d_crew choose_crew(thread_counts counts) {
    fgt1d_crew crew = {.threads = counts.size, .places = fgt1d_openmp_places()};
    if (fgt1d_instead_of_openmp() || fgt1d_fork_broke_openmp()) return crew;
    bool nested = omp_get_level() > 0; /* such a region takes none of the host's workers */
    crew.uses_openmp = nested || counts.allowed == counts.offered;
    if (crew.uses_openmp && !nested) crew.threads = counts.offered;
    return crew;
}

static bool may_pin(const fgt1d_crew *crew) {
    bool placed_by_others = omp_get_level() > 0 || crew->places.count > 0;
    /* The region that unpins must have the threads of those that pinned. */
    bool threads_may_change = crew->uses_openmp && omp_get_dynamic();
    return !placed_by_others && !threads_may_change;
}

static void dismiss_crew(fgt1d_team *team) {
    if (leader == team && team->crew.placement) fgt1d_unpin_crew(&team->crew, &team->caller_state);
    leader = team->outer_leader;
    team->crew = (fgt1d_crew){0};
}

void fgt1d_team_choose_threads(fgt1d_team *team, int threads, fgt1d_pinning pinning, int64_t work) {
    dismiss_crew(team); /* of an earlier choice */
    thread_counts counts = count_threads(threads, work);
    team->size = counts.size;
    if (team->size == 1) return;
    if (leader && team->size <= leader->size) {
        team->crew = leader->crew;
        return;
    }
    if (!fgt1d_enter_openmp()) return;
    team->crew = choose_crew(counts);
    bool pins = pinning != FGT1D_PINNING_NONE && may_pin(&team->crew) &&
                (pinning != FGT1D_PINNING_AUTO || work >= WORK_WORTH_PINNING);
    fgt1d_leave_openmp();
    fgt1d_stay_loaded();
    if (pins) team->crew.placement = fgt1d_place_team(team->size, pinning);
    leader = team;
}

void fgt1d_team_close(fgt1d_team *team) {
    dismiss_crew(team);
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
