#include "ranks/census.h"

#include "base/memory.h"

#include <stdlib.h>

enum { SETTINGS = 7 };

static const char *const setting_names[SETTINGS] = {"delta",  "tolerance",  "method", "derivative",
                                                    "period", "cumulative", "modes"};

typedef struct {
    fgt1d_span span;
    int64_t n_sources, n_targets;
    int32_t identical, vector_width;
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

static entry entry_for(const fgt1d_plan *settings, const fgt1d_holding *points) {
    const fgt1d_options *options = &settings->options;
    return (entry){span_of(points),
                   points->sources.n,
                   points->targets.n,
                   is_identical(points),
                   settings->isa->width,
                   {bits_of(settings->delta), bits_of(options->tolerance), options->method,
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

static int by_span(const void *a, const void *b) {
    return compare_spans(((const entry *)a)->span, ((const entry *)b)->span);
}

/* In any order of the ranks. It sorts the entries. */
static bool are_ordered(entry *all, int ranks, fgt1d_span whole, double period) {
    qsort(all, (size_t)ranks, sizeof *all, by_span);
    for (int i = 1; i < ranks; i++)
        if (all[i - 1].span.highest > all[i].span.lowest) return false;
    return period == 0 || is_empty(whole) || gap_around(whole, whole, period) >= 0;
}

static void count_points(fgt1d_census *census, const entry *all, int ranks) {
    for (int rank = 0; rank < ranks; rank++) census->identical &= all[rank].identical != 0;
    census->points_before[0] = 0;
    for (int rank = 0; rank < ranks; rank++) {
        census->span = joined(census->span, all[rank].span);
        census->vector_width = (int)max_count(census->vector_width, all[rank].vector_width);
        census->n_sources += all[rank].n_sources;
        census->n_targets += all[rank].n_targets;
        census->points_before[rank + 1] =
            census->n_sources + (census->identical ? 0 : census->n_targets);
    }
}

fgt1d_status fgt1d_take_census(fgt1d_census *census, fgt1d_peers *peers, fgt1d_status status,
                               const fgt1d_plan *settings, const fgt1d_holding *points) {
    int ranks = peers->link.ranks;
    *census = (fgt1d_census){.span = {INFINITY, -INFINITY}, .identical = true};
    if (status) return agree(peers, status);
    entry own = entry_for(settings, points), *all = fgt1d_allocate(ranks, sizeof *all);
    census->points_before = fgt1d_allocate(ranks + 1, sizeof *census->points_before);
    status = agree_allocated(peers, all && census->points_before);
    if (!status) status = fgt1d_gather(peers, &own, sizeof own, all);
    if (!status) status = compare_settings(peers, all);
    if (!status) {
        count_points(census, all, ranks);
        census->ordered = are_ordered(all, ranks, census->span, settings->options.period);
    }
    fgt1d_free(all);
    return status;
}
