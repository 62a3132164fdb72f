#include "ranks/overview.h"

#include "base/memory.h"

#include <stdlib.h>

enum { SETTINGS = 7 };

static const char *const setting_names[SETTINGS] = {"delta",  "tolerance",  "method", "derivative",
                                                    "period", "cumulative", "modes"};

typedef struct {
    fgt1d_interval interval;
    int64_t n_sources, n_targets;
    int64_t identical;
    uint64_t settings[SETTINGS];
} entry;

static uint64_t hash_modes(const fgt1d_options *options) {
    uint64_t hash = (uint64_t)options->n_modes;
    for (int k = 0; k < options->n_modes; k++) {
        fgt1d_mode mode = options->modes[k];
        double parts[] = {mode.w_re, mode.w_im, mode.t_re, mode.t_im};
        for (int i = 0; i < 4; i++) {
            hash = (hash ^ bits_of(parts[i] + 0.0)) * UINT64_C(0x9e3779b97f4a7c15);
            hash ^= hash >> 29;
        }
    }
    return hash;
}

static entry entry_for(const fgt1d_plan *local) {
    const fgt1d_options *options = &local->options;
    return (entry){interval_of(local),
                   local->sources.n,
                   local->targets.n,
                   local->identical || local->sources.n + local->targets.n == 0,
                   {bits_of(local->delta), bits_of(options->tolerance), options->method,
                    (uint64_t)options->derivative, bits_of(options->period + 0.0),
                    (uint64_t)options->cumulative, hash_modes(options)}};
}

static fgt1d_status compare_settings(fgt1d_peers *peers, const entry *all) {
    fgt1d_status own = FGT1D_OK;
    bool any = false;
    for (int rank = 1; rank < peers->link.ranks; rank++)
        for (int i = 0; i < SETTINGS; i++) {
            if (all[rank].settings[i] == all[0].settings[i]) continue;
            any = true;
            if (rank == peers->link.rank && !own) own = fail_to_match(setting_names[i]);
        }
    return any ? agree(peers, own) : FGT1D_OK;
}

static int by_interval(const void *a, const void *b) {
    return compare_intervals(((const entry *)a)->interval, ((const entry *)b)->interval);
}

/* In any order of the ranks. It sorts the entries. */
static bool are_ordered(entry *all, int ranks, fgt1d_interval whole, double period) {
    qsort(all, (size_t)ranks, sizeof *all, by_interval);
    for (int i = 1; i < ranks; i++)
        if (all[i - 1].interval.highest > all[i].interval.lowest) return false;
    return period == 0 || is_empty(whole) || gap_around(whole, whole, period) >= 0;
}

static void add_up_points(fgt1d_overview *overview, const entry *all, int ranks) {
    for (int rank = 0; rank < ranks; rank++) overview->identical &= all[rank].identical != 0;
    overview->points_before[0] = 0;
    for (int rank = 0; rank < ranks; rank++) {
        overview->interval = hull(overview->interval, all[rank].interval);
        overview->n_sources += all[rank].n_sources;
        overview->n_targets += all[rank].n_targets;
        overview->points_before[rank + 1] =
            overview->n_sources + (overview->identical ? 0 : overview->n_targets);
    }
}

fgt1d_status fgt1d_take_overview(fgt1d_overview *overview, fgt1d_peers *peers, fgt1d_status status,
                                 const fgt1d_plan *local) {
    int ranks = peers->link.ranks;
    *overview = (fgt1d_overview){.interval = EMPTY_INTERVAL, .identical = true};
    if (status) return agree(peers, status);
    entry own = entry_for(local), *all = fgt1d_allocate(ranks, sizeof *all);
    overview->points_before = fgt1d_allocate(ranks + 1, sizeof *overview->points_before);
    status = agree_allocated(peers, all && overview->points_before);
    if (!status) status = fgt1d_gather(peers, &own, sizeof own, all);
    if (!status) status = compare_settings(peers, all);
    if (!status) {
        add_up_points(overview, all, ranks);
        overview->ordered = are_ordered(all, ranks, overview->interval, local->options.period);
    }
    fgt1d_free(all);
    return status;
}
