#include "slab/buckets.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

enum {
    BUCKETS_A_SLAB = 8,
    UNEVEN_BUCKETS_A_SLAB = 32, /* at either level */
    MOST_BUCKETS = 1 << 15,     /* at the first */
    TAIL_CUTS = 3               /* of a heavy tail, which share the outermost bucket */
};

/* Within these limits, neither overflow nor flushing to zero can spoil the order. */
static double scale_for(double buckets, double length) {
    return fmin(fmax(buckets / length, 0x1p-1000), 0x1p900);
}

/* With a bucket to spare beyond the cuts at either end, but for so many that are left outside. */
static void map_equally(fgt1d_buckets *buckets, int64_t count, int outside) {
    const double *positions = buckets->cuts.positions;
    double lowest = positions[outside],
           scale =
               scale_for((double)count - 3, positions[buckets->cuts.slabs - 2 - outside] - lowest),
           start = lowest - 1.5 / scale;
    buckets->map = (fgt1d_bucket_map){
        .start = isinf(start) ? lowest : start, .scale = scale, .last = (uint32_t)count - 1};
}

/* Writes the bucket of each cut, and returns the most that share one. */
static int find_homes(const fgt1d_buckets *buckets, uint32_t *homes) {
    int count = buckets->cuts.slabs - 1, most = 1;
    slab_loops(buckets->isa)->find_buckets(&buckets->map, buckets->cuts.positions, count, homes);
    for (int cut = most; cut < count; cut++) most += homes[cut] == homes[cut - most];
    return most;
}

static fgt1d_status divide_buckets(fgt1d_buckets *buckets, const uint32_t *homes) {
    fgt1d_bucket_map *map = &buckets->map;
    map->divisions = fgt1d_allocate(map->last + 1, sizeof *map->divisions);
    if (!map->divisions) return fail_memory();
    const double *positions = buckets->cuts.positions;
    double first = 0;
    for (uint32_t bucket = 0, end = 0; bucket <= map->last; bucket++) {
        uint32_t begin = end;
        while (end < (uint32_t)buckets->cuts.slabs - 1 && homes[end] == bucket) end++;
        fgt1d_division division = {0, 1, first, first};
        if (end - begin > 1) {
            double parts = UNEVEN_BUCKETS_A_SLAB * (double)(end - begin);
            division = (fgt1d_division){
                positions[begin], scale_for(parts - 0.5, positions[end - 1] - positions[begin]),
                first, first + parts};
        }
        map->divisions[bucket] = division;
        first = division.last + 1;
    }
    map->last_divided = (uint32_t)first - 1;
    return FGT1D_OK;
}

/* A cut may as well move to its bucket's end. Those that share a bucket then join their slabs,
 * which is harmless among many. */
static int count_steps(const fgt1d_cuts *cuts, int most_in_a_bucket) {
    bool may_move = !cuts->has_divider && most_in_a_bucket <= min_count(1 + cuts->slabs / 128, 4);
    return may_move ? 0 : bit_length((uint64_t)most_in_a_bucket);
}

static fgt1d_status fill_buckets(fgt1d_buckets *buckets, uint32_t *homes) {
    const fgt1d_cuts *cuts = &buckets->cuts;
    map_equally(buckets, BUCKETS_A_SLAB * cuts->slabs, 0);
    buckets->steps = count_steps(cuts, find_homes(buckets, homes));
    if (buckets->steps > 1) {
        map_equally(buckets, min_count(UNEVEN_BUCKETS_A_SLAB * cuts->slabs, MOST_BUCKETS),
                    cuts->slabs >= 16 ? TAIL_CUTS : 0);
        (void)find_homes(buckets, homes);
        fgt1d_status status = divide_buckets(buckets, homes);
        if (status) return status;
        buckets->steps = count_steps(cuts, find_homes(buckets, homes));
    }
    uint32_t last = buckets->map.divisions ? buckets->map.last_divided : buckets->map.last;
    buckets->first_slabs = fgt1d_allocate(last + 1, sizeof *buckets->first_slabs);
    if (!buckets->first_slabs) return fail_memory();
    for (uint32_t bucket = 0, cut = 0; bucket <= last; bucket++) {
        buckets->first_slabs[bucket] = (uint16_t)cut;
        while (cut < (uint32_t)cuts->slabs - 1 && homes[cut] == bucket) cut++;
    }
    return FGT1D_OK;
}

fgt1d_status fgt1d_buckets_create(fgt1d_buckets *buckets, const fgt1d_isa *isa, fgt1d_cuts cuts) {
    *buckets = (fgt1d_buckets){.cuts = cuts, .isa = isa};
    if (cuts.slabs == 1) return FGT1D_OK;
    uint32_t *homes = fgt1d_allocate(round_up(cuts.slabs, 8), sizeof *homes);
    fgt1d_status status = homes ? fill_buckets(buckets, homes) : fail_memory();
    fgt1d_free(homes);
    return status;
}

void fgt1d_buckets_destroy(fgt1d_buckets *buckets) {
    fgt1d_free(buckets->cuts.positions);
    fgt1d_free(buckets->map.divisions);
    fgt1d_free(buckets->first_slabs);
}

/* Without branches, and a step for all points at a time, so that none waits for its last. */
static void bisect(const fgt1d_buckets *buckets, const double *x, int n, uint32_t *found) {
    _Pragma("GCC unroll 4") for (int i = 0; i < n; i++) found[i] = buckets->first_slabs[found[i]];
    for (uint32_t step = (1u << buckets->steps) / 2; step > 0; step /= 2) {
        const double *positions = buckets->cuts.positions + step - 1;
        _Pragma("GCC unroll 4") for (int i = 0; i < n; i++) found[i] +=
            step & -(uint32_t)(x[i] >= positions[found[i]]);
    }
}

/* found has buckets if there is a table, and otherwise slabs. */
INLINE void count_slabs(const uint16_t *table, const uint32_t *found, const double *x, int n,
                        uint16_t *slabs, uint32_t *counts) {
    int64_t i = 0;
    for (; i + STORE_GROUP <= n; i += STORE_GROUP) {
        prefetch_ahead(x + i, 2 * BUCKET_BATCH);
        uint32_t group[STORE_GROUP];
        FOR_GROUP(j) group[j] = table ? table[found[i + j]] : found[i + j];
        FOR_GROUP(j) slabs[i + j] = (uint16_t)group[j];
        FOR_GROUP(j) counts[group[j]]++;
    }
    for (; i < n; i++) counts[slabs[i] = table ? table[found[i]] : (uint16_t)found[i]]++;
}

void fgt1d_find_slabs(const fgt1d_buckets *buckets, const double *x, int n, uint16_t *slabs,
                      uint32_t *counts) {
    const uint16_t *first_slabs = buckets->first_slabs;
    if (!first_slabs) {
        memset(slabs, 0, (size_t)n * sizeof *slabs);
        counts[0] += (uint32_t)n;
        return;
    }
    uint32_t found[BUCKET_BATCH];
    slab_loops(buckets->isa)->find_buckets(&buckets->map, x, n, found);
    if (buckets->steps == 0) {
        count_slabs(first_slabs, found, x, n, slabs, counts);
        return;
    }
    bisect(buckets, x, n, found);
    count_slabs(NULL, found, x, n, slabs, counts);
}
