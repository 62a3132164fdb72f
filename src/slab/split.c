#include "slab/split.h"

#include "base/error.h"
#include "base/memory.h"

enum {
    SHORTEST_CHUNK = 1 << 14,
    LONGEST_CHUNK = 1 << 16, /* a slot within it has 16 bits */
    POINTS_A_RUN = 96, /* then few of the cache lines that a slab fetches are partly another's */
    RUNS_AHEAD = 6     /* prefetched, since the hardware cannot see where the next run is */
};

static uint32_t *starts_of(const fgt1d_split *split, int slab) {
    return split->run_starts + slab * split->chunks;
}

typedef struct {
    const fgt1d_split *split;
    const fgt1d_runtime *runtime;
    const fgt1d_buckets *buckets;
    const double *x;
    fgt1d_selection selected;
    uint32_t *counters; /* by worker and slab */
} split_job;

static int64_t counters_a_worker(const fgt1d_split *split) {
    return round_up(split->slabs, CACHE_LINE);
}

static void count_slabs(const split_job *job, const double *x, const uint16_t *offsets, int n,
                        uint16_t *slabs, uint32_t *counts) {
    memset(counts, 0, (size_t)job->split->slabs * sizeof *counts);
    double packed[BUCKET_BATCH];
    for (int at = 0; at < n; at += BUCKET_BATCH) {
        int batch = (int)min_count(BUCKET_BATCH, n - at);
        for (int j = 0; offsets && j < batch; j++) packed[j] = x[offsets[at + j]];
        fgt1d_find_slabs(job->buckets, offsets ? packed : x + at, batch, slabs + at, counts);
    }
}

/* Replaces each point's slab by that slab's next slot, and stages the point there. The next chunk's
 * slots are fetched in order, before they are written out of it. */
static void assign_slots(const double *x, const uint16_t *offsets, int64_t n, uint32_t *next,
                         uint16_t *slots, double *staged) {
    int64_t i = 0;
    for (; !offsets && i + STORE_GROUP <= n; i += STORE_GROUP) {
        __builtin_prefetch(address_ahead(staged + i, n), 1, 2);
        uint32_t group[STORE_GROUP];
        FOR_GROUP(j) group[j] = next[slots[i + j]]++;
        FOR_GROUP(j) slots[i + j] = (uint16_t)group[j];
        FOR_GROUP(j) staged[group[j]] = x[i + j];
    }
    for (; i < n; i++) staged[slots[i] = (uint16_t)next[slots[i]]++] = x[offsets ? offsets[i] : i];
}

static void split_chunk(void *context, fgt1d_range range) {
    const split_job *job = context;
    const fgt1d_split *split = job->split;
    if (fgt1d_is_cancelled(&job->runtime->team)) return;
    int64_t first = split->chunk_starts[range.index];
    int n = (int)(split->chunk_starts[range.index + 1] - first);
    uint32_t *next = job->counters + range.worker * counters_a_worker(split), start = 0;
    uint16_t *slots = split->slots + first,
             *offsets = split->offsets ? split->offsets + first : NULL;
    if (offsets && n > 0) (void)list_selected(job->selected, range.begin, range.end, offsets);
    const double *x = job->x + range.begin;
    /* Until each point has its slot, that array holds its slab. */
    count_slabs(job, x, offsets, n, slots, next);
    for (int slab = 0; slab < split->slabs; slab++) {
        uint32_t count = next[slab];
        starts_of(split, slab)[range.index] = next[slab] = start;
        start += count;
    }
    starts_of(split, split->slabs)[range.index] = start;
    assign_slots(x, offsets, n, next, slots, split->x + first);
}

static void count_chunk(void *context, fgt1d_range range) {
    const split_job *job = context;
    job->split->chunk_starts[range.index + 1] =
        job->selected.bits ? count_selected(job->selected, range.begin, range.end)
                           : range.end - range.begin;
}

fgt1d_status fgt1d_split_create(fgt1d_split *split, const fgt1d_runtime *runtime,
                                const fgt1d_buckets *buckets, fgt1d_points points,
                                fgt1d_selection selected) {
    *split = (fgt1d_split){.n = points.n,
                           .staged = selected.count,
                           .slabs = buckets->cuts.slabs,
                           .chunk_length = SHORTEST_CHUNK};
    if (selected.count == 0) return FGT1D_OK;
    double run = (double)selected.count / (double)points.n / buckets->cuts.slabs;
    while (split->chunk_length < LONGEST_CHUNK && run * (double)split->chunk_length < POINTS_A_RUN)
        split->chunk_length *= 2;
    split->chunks = divide_up(points.n, split->chunk_length);
    split->chunk_starts = fgt1d_allocate(split->chunks + 1, sizeof *split->chunk_starts);
    split->run_starts =
        fgt1d_allocate(split->chunks * (split->slabs + 1), sizeof *split->run_starts);
    split->slots = fgt1d_allocate((selected.bits ? 2 : 1) * split->staged, sizeof *split->slots);
    split->x = fgt1d_allocate(split->staged, sizeof *split->x);
    if (!split->chunk_starts || !split->run_starts || !split->slots || !split->x)
        return fail_memory();
    if (selected.bits) split->offsets = split->slots + split->staged;

    fgt1d_runtime sized = runtime_for(runtime, split->staged + points.n / SELECTION_WORD);
    split_job job = {
        .split = split, .runtime = &sized, .buckets = buckets, .x = points.x, .selected = selected};
    fgt1d_for_ranges(&sized.team, points.n, split->chunk_length, count_chunk, &job);
    split->chunk_starts[0] = 0;
    for (int64_t chunk = 1; chunk <= split->chunks; chunk++)
        split->chunk_starts[chunk] += split->chunk_starts[chunk - 1];
    job.counters = fgt1d_allocate(sized.team.size * counters_a_worker(split), sizeof *job.counters);
    if (!job.counters) return fail_memory();
    fgt1d_for_ranges(&sized.team, points.n, split->chunk_length, split_chunk, &job);
    fgt1d_free(job.counters);
    return fgt1d_check_cancelled(&runtime->team);
}

void fgt1d_split_destroy(fgt1d_split *split) {
    fgt1d_free(split->chunk_starts);
    fgt1d_free(split->run_starts);
    fgt1d_free(split->slots);
    fgt1d_free(split->x);
}

int64_t fgt1d_split_bytes(const fgt1d_split *split) {
    return split->staged *
               (int64_t)((split->offsets ? 2 : 1) * sizeof *split->slots + sizeof *split->x) +
           split->chunks * (int64_t)(sizeof *split->chunk_starts +
                                     (size_t)(split->slabs + 1) * sizeof *split->run_starts);
}

typedef struct {
    const fgt1d_split *split;
    const fgt1d_team *team;
    double *data, *staged;
} move_job;

INLINE void move_one(bool to_staged, double *data, double *staged) {
    if (to_staged)
        *staged = *data;
    else
        *data = *staged;
}

/* One chunk of one vector. The next one's slots are fetched in order, before they are used out of
 * it. */
INLINE void move_chunk(const move_job *job, int64_t task, bool to_staged) {
    const fgt1d_split *split = job->split;
    if (fgt1d_is_cancelled(job->team)) return;
    int64_t vector = task / split->chunks, chunk = task % split->chunks,
            first = split->chunk_starts[chunk];
    int64_t n = split->chunk_starts[chunk + 1] - first, i = 0;
    double *data = job->data + vector * split->n + chunk * split->chunk_length,
           *staged = job->staged + vector * split->staged + first;
    const uint16_t *slots = split->slots + first,
                   *offsets = split->offsets ? split->offsets + first : NULL;
    for (; !offsets && i + STORE_GROUP <= n; i += STORE_GROUP) {
        __builtin_prefetch(address_ahead(staged + i, n), 0, 2);
        prefetch_ahead(slots + i, 128);
        double group[STORE_GROUP];
        if (to_staged) {
            FOR_GROUP(j) group[j] = data[i + j];
            FOR_GROUP(j) staged[slots[i + j]] = group[j];
        } else {
            FOR_GROUP(j) group[j] = staged[slots[i + j]];
            FOR_GROUP(j) data[i + j] = group[j];
        }
    }
    for (; i < n; i++) move_one(to_staged, data + (offsets ? offsets[i] : i), staged + slots[i]);
}

static void stage_chunk(void *context, fgt1d_range range) {
    move_chunk(context, range.index, true);
}
static void unstage_chunk(void *context, fgt1d_range range) {
    move_chunk(context, range.index, false);
}

void fgt1d_stage(const fgt1d_split *split, const fgt1d_runtime *runtime, int64_t n_vectors,
                 const double *data, double *staged) {
    fgt1d_runtime sized = runtime_for(runtime, split->staged);
    for_each(&sized.team, n_vectors * split->chunks, stage_chunk,
             &(move_job){split, &sized.team, (double *)data, staged});
}

void fgt1d_unstage(const fgt1d_split *split, const fgt1d_runtime *runtime, int64_t n_vectors,
                   const double *staged, double *data) {
    fgt1d_runtime sized = runtime_for(runtime, split->staged);
    for_each(&sized.team, n_vectors * split->chunks, unstage_chunk,
             &(move_job){split, &sized.team, data, (double *)staged});
}

typedef struct {
    int64_t first, n; /* slots */
} run;

static inline run run_of(const fgt1d_split *split, int slab, int64_t chunk) {
    uint32_t start = starts_of(split, slab)[chunk];
    return (run){split->chunk_starts[chunk] + start, starts_of(split, slab + 1)[chunk] - start};
}

INLINE void prefetch_run(const fgt1d_split *split, int slab, int64_t chunk, const double *staged) {
    if (chunk >= split->chunks) return;
    run next = run_of(split, slab, chunk);
    for (int64_t i = 0, n = min_count(next.n, 4 * POINTS_A_RUN); i < n + 7 && n > 0; i += 8)
        prefetch_ahead(staged + next.first, i);
}

int64_t fgt1d_slab_size(const fgt1d_split *split, int slab) {
    int64_t size = 0;
    for (int64_t chunk = 0; chunk < split->chunks; chunk++) size += run_of(split, slab, chunk).n;
    return size;
}

void fgt1d_collect(const fgt1d_split *split, int slab, const double *staged, double *collected) {
    for (int64_t chunk = 0; chunk < split->chunks; chunk++) {
        prefetch_run(split, slab, chunk + RUNS_AHEAD, staged);
        run next = run_of(split, slab, chunk);
        memcpy(collected, staged + next.first, (size_t)next.n * sizeof *staged);
        collected += next.n;
    }
}

void fgt1d_put_back(const fgt1d_split *split, int slab, const double *collected, double *staged) {
    for (int64_t chunk = 0; chunk < split->chunks; chunk++) {
        prefetch_run(split, slab, chunk + RUNS_AHEAD, staged);
        run next = run_of(split, slab, chunk);
        memcpy(staged + next.first, collected, (size_t)next.n * sizeof *staged);
        collected += next.n;
    }
}

void fgt1d_add_to_slab(const fgt1d_split *split, int slab, double term, double *staged) {
    for (int64_t chunk = 0; chunk < split->chunks; chunk++) {
        prefetch_run(split, slab, chunk + RUNS_AHEAD, staged);
        run next = run_of(split, slab, chunk);
        for (int64_t i = next.first; i < next.first + next.n; i++) staged[i] += term;
    }
}

void fgt1d_find_slots(const fgt1d_split *split, int slab, fgt1d_slot_finder *finder,
                      const int64_t *points, int n, int64_t *slots) {
    for (int i = 0; i < n; finder->chunk++) {
        run next = run_of(split, slab, finder->chunk);
        int64_t before = finder->points_before;
        for (; i < n && points[i] < before + next.n; i++)
            slots[i] = next.first + (points[i] - before);
        if (i == n) return;
        finder->points_before += next.n;
    }
}
