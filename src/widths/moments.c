/* One task adds all of a group's sources, in their order, so the threads change no bit.
 *
 * Sorted sources come in chunks that have groups of their own. Otherwise each group has one thread
 * as its owner. In rounds that stay in cache, every thread deals a part of the sources to their
 * owners, and then adds those that it has been dealt. Two threads are quicker to read all the
 * sources each. */
#include "widths/sources.h"

enum { LONGEST_PART = 1 << 15, FEWEST_DEALERS = 3, GROUPS_A_TASK = 256 };

static int64_t starts_a_part(int owners) {
    return round_up(owners + 1, CACHE_LINE / sizeof(uint32_t));
}

fgt1d_width_sources fgt1d_take_width_sources(const fgt1d_layout *layout,
                                             const fgt1d_runtime *runtime, fgt1d_scratch *scratch) {
    fgt1d_width_sources sources = {.layout = layout, .runtime = runtime};
    sources.moments =
        take_scratch(scratch, layout->n_groups * moments_a_group(layout), sizeof(double));
    if (layout->has_direct_sources)
        sources.stretch_sums =
            take_scratch(scratch, fgt1d_stretch_sums_length(layout), sizeof(double));
    int64_t n = layout->sources.n;
    int owners = runtime->team.size;
    if (layout->sorted || owners < FEWEST_DEALERS) return sources;
    sources.round_length = divide_up(n, divide_up(n, (int64_t)owners * LONGEST_PART));
    sources.dealt.y = take_scratch(scratch, sources.round_length, sizeof(double));
    sources.dealt.deltas = take_scratch(scratch, sources.round_length, sizeof(double));
    sources.dealt.strengths = take_scratch(scratch, sources.round_length, sizeof(double));
    sources.dealt.group_of = take_scratch(scratch, sources.round_length, sizeof(uint32_t));
    sources.owner_starts = take_scratch(scratch, owners * starts_a_part(owners), sizeof(uint32_t));
    return sources;
}

static fgt1d_source_arrays all_sources(const fgt1d_width_sources *sources) {
    const fgt1d_layout *layout = sources->layout;
    return (fgt1d_source_arrays){layout->sources.x, layout->deltas, sources->strengths,
                                 layout->group_of};
}

static fgt1d_source_arrays arrays_of(fgt1d_source_copies copies) {
    return (fgt1d_source_arrays){copies.y, copies.deltas, copies.strengths, copies.group_of};
}

INLINE void copy_source(fgt1d_source_arrays from, int64_t j, fgt1d_source_copies to, int64_t i) {
    to.y[i] = from.y[j];
    to.deltas[i] = from.deltas[j];
    to.strengths[i] = from.strengths[j];
    to.group_of[i] = from.group_of[j];
}

static void add_range(const fgt1d_width_sources *sources, fgt1d_source_arrays from, int64_t begin,
                      int64_t end) {
    for (int64_t j = begin; j < end; j += WIDTH_BLOCK) {
        if (is_cancelled_at(sources->runtime, j - begin + WIDTH_BLOCK)) return;
        width_loops(sources->runtime->isa)
            ->add_moments(sources->layout, &from, j, (int)min_count(WIDTH_BLOCK, end - j),
                          sources->moments);
    }
}

/* Multiples of the golden ratio share out any run of groups evenly. */
static uint32_t owner_of(uint32_t group, int owners) {
    return (uint32_t)((uint64_t)(group * UINT32_C(0x9e3779b9)) * (uint32_t)owners >> 32);
}

/* Adds the sources of a range whose groups have this owner. */
static void add_owned(const fgt1d_width_sources *sources, int64_t begin, int64_t end, int owner,
                      int owners) {
    fgt1d_source_arrays from = all_sources(sources);
    if (owners == 1 && !sources->layout->has_direct_sources) {
        add_range(sources, from, begin, end);
        return;
    }
    double y[WIDTH_BLOCK], deltas[WIDTH_BLOCK], strengths[WIDTH_BLOCK];
    uint32_t group_of[WIDTH_BLOCK];
    fgt1d_source_copies owned = {y, deltas, strengths, group_of};
    for (int64_t j = begin, step = 0; j < end; step += WIDTH_BLOCK) {
        if (is_cancelled_at(sources->runtime, step)) return;
        int64_t found = 0;
        for (; j < end && found < WIDTH_BLOCK; j++) {
            uint32_t group = from.group_of[j];
            copy_source(from, j, owned, found);
            found += (group != NO_GROUP) & (owner_of(group, owners) == (uint32_t)owner);
        }
        add_range(sources, arrays_of(owned), 0, found);
    }
}

static void add_chunk(void *context, fgt1d_range range) {
    add_owned(context, range.begin, range.end, 0, 1);
}

static void add_undealt(void *context, fgt1d_range owner) {
    const fgt1d_width_sources *sources = context;
    add_owned(sources, 0, sources->layout->sources.n, (int)owner.index,
              sources->runtime->team.size);
}

static void deal_part(void *context, fgt1d_range range) {
    const fgt1d_width_sources *sources = context;
    fgt1d_source_arrays from = all_sources(sources);
    fgt1d_source_copies dealt = sources->dealt;
    int owners = sources->runtime->team.size;
    int64_t begin = sources->round_begin + range.begin, end = sources->round_begin + range.end;
    uint32_t *starts = sources->owner_starts + range.index * starts_a_part(owners);
    memset(starts, 0, (size_t)(owners + 1) * sizeof *starts);
    for (int64_t j = begin; j < end; j++) starts[owner_of(from.group_of[j], owners)]++;
    starts[0] += (uint32_t)range.begin;
    for (int owner = 0; owner < owners; owner++) starts[owner + 1] += starts[owner];
    for (int64_t j = end - 1; j >= begin; j--)
        copy_source(from, j, dealt, --starts[owner_of(from.group_of[j], owners)]);
}

static void add_dealt(void *context, fgt1d_range owner) {
    const fgt1d_width_sources *sources = context;
    int parts = sources->runtime->team.size;
    for (int part = 0; part < parts; part++) {
        const uint32_t *own = sources->owner_starts + part * starts_a_part(parts) + owner.index;
        add_range(sources, arrays_of(sources->dealt), own[0], own[1]);
    }
}

static void add_in_rounds(fgt1d_width_sources *sources) {
    const fgt1d_team *team = &sources->runtime->team;
    int64_t n = sources->layout->sources.n;
    for (int64_t j = 0; j < n && !fgt1d_is_cancelled(team); j += sources->round_length) {
        sources->round_begin = j;
        fgt1d_for_parts(team, min_count(sources->round_length, n - j), team->size, deal_part,
                        sources);
        for_each(team, team->size, add_dealt, sources);
    }
}

static void clear_groups(void *context, fgt1d_range range) {
    const fgt1d_width_sources *sources = context;
    int64_t length = moments_a_group(sources->layout);
    memset(sources->moments + range.begin * length, 0,
           (size_t)((range.end - range.begin) * length) * sizeof(double));
}

static void finish_groups(void *context, fgt1d_range range) {
    const fgt1d_width_sources *sources = context;
    const fgt1d_layout *layout = sources->layout;
    int terms = layout->classes.terms;
    for (int64_t g = range.begin; g < range.end; g++) {
        double *own = sources->moments + g * moments_a_group(layout);
        for (int p = 0; p < terms; p++)
            own[p] = (own[p] + (layout->compensated ? own[terms + p] : 0)) *
                     layout->classes.inverse_factorials[p];
    }
}

void fgt1d_find_width_moments(fgt1d_width_sources *sources) {
    const fgt1d_layout *layout = sources->layout;
    const fgt1d_team *team = &sources->runtime->team;
    if (layout->n_groups == 0) return;
    fgt1d_for_ranges(team, layout->n_groups, GROUPS_A_TASK, clear_groups, sources);
    if (layout->sorted)
        fgt1d_for_uneven_ranges(team, layout->sources.n, layout->chunk_length, add_chunk, sources);
    else if (team->size < FEWEST_DEALERS)
        for_each(team, team->size, add_undealt, sources);
    else
        add_in_rounds(sources);
    fgt1d_for_ranges(team, layout->n_groups, GROUPS_A_TASK, finish_groups, sources);
}
