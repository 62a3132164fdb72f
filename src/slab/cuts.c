#include "slab/cuts.h"

#include "base/error.h"
#include "base/memory.h"
#include "runtime/caches.h"
#include "slab/loops.h"

enum {
    BYTES_A_POINT = 32, /* that a slab's ways keep in use at a time */
    MAX_SLABS = 4096,   /* a chunk then still has 16 points for each */
    LOOKS_A_SLAB = 32,  /* which gives its size to about a sixth */
    MOST_LOOKS = 1 << 20,
    FEWEST_TO_SHARE = 64, /* slabs that the widest of them is a part of */
    BUCKETS_A_SLAB = 8,
    MOST_BUCKETS = 1 << 15
};

static void place_cuts(fgt1d_cuts *cuts, fgt1d_points sample, int64_t wanted, double least_width,
                       double divider) {
    int count = 0;
    int64_t last = 0;
    cuts->before_divider = -1;
    for (int64_t slab = 1; slab <= wanted; slab++) {
        int64_t at = part_start(sample.n, slab, wanted);
        double position = at < sample.n ? sample.x[at] : INFINITY;
        if (cuts->before_divider < 0 && position > divider) {
            cuts->positions[count++] = divider;
            cuts->before_divider = count;
        }
        if (at == sample.n) break;
        double width = position - sample.x[last];
        if (width == 0 || (width < least_width && (at - last) * FEWEST_TO_SHARE < sample.n))
            continue;
        cuts->positions[count++] = position;
        last = at;
    }
    cuts->slabs = count + 1;
}

static fgt1d_status fill_buckets(fgt1d_cuts *cuts, const fgt1d_isa *isa, int n_buckets, int outside,
                                 bool exact) {
    int count = cuts->slabs - 1;
    cuts->start = cuts->positions[outside];
    /* Within these limits, neither overflow nor flushing to zero can spoil the order. */
    double scale = (n_buckets - 3) / (cuts->positions[count - 1 - outside] - cuts->start);
    cuts->scale = fmin(fmax(scale, 0x1p-1000), 0x1p900);
    cuts->start -= 1.5 / cuts->scale;
    if (isinf(cuts->start)) cuts->start = cuts->positions[outside];
    cuts->last_bucket = (uint32_t)n_buckets - 1;
    fgt1d_free(cuts->first_slabs);
    cuts->first_slabs = fgt1d_allocate(n_buckets, sizeof *cuts->first_slabs);
    uint32_t *buckets = fgt1d_allocate(count + 8, sizeof *buckets);
    fgt1d_status status = cuts->first_slabs && buckets ? FGT1D_OK : fail_memory();
    if (!status)
        slab_loops(isa)->find_buckets(cuts->positions, count, cuts->start, cuts->scale,
                                      cuts->last_bucket, buckets);
    int most = 0;
    for (int bucket = 0, cut = 0; !status && bucket < n_buckets; bucket++) {
        cuts->first_slabs[bucket] = (uint16_t)cut;
        while (cut < count && buckets[cut] == (uint32_t)bucket) cut++;
        most = (int)max_count(most, cut - cuts->first_slabs[bucket]);
    }
    /* A cut that is alone in its bucket may as well move to the bucket's end. */
    cuts->steps = most > 1 || exact ? bit_length((uint64_t)most) : 0;
    fgt1d_free(buckets);
    return status;
}

fgt1d_status fgt1d_choose_cuts(fgt1d_cuts *cuts, const fgt1d_runtime *runtime,
                               const fgt1d_point_sets *sets, double least_width, double divider) {
    int64_t selected = count_selected_points(sets), all = sets->points[0].n + sets->points[1].n;
    int64_t wanted = min_count(
        divide_up(selected, (int64_t)fgt1d_cache_sizes().second / BYTES_A_POINT), MAX_SLABS);
    *cuts = (fgt1d_cuts){.slabs = 1, .before_divider = 1};
    if (wanted == 1 && isnan(divider)) return FGT1D_OK;

    /* The bisection reads less than twice as far as there are cuts in a bucket. */
    int64_t room = 3 * (wanted + 1);
    cuts->positions = fgt1d_allocate(room, sizeof *cuts->positions);
    if (!cuts->positions) return fail_memory();
    for (int64_t i = 0; i < room; i++) cuts->positions[i] = NAN;
    fgt1d_points sample = {0, NULL};
    double looks =
        fmin(LOOKS_A_SLAB * (double)wanted * ((double)all / (double)selected), MOST_LOOKS);
    fgt1d_status status =
        wanted > 1 ? fgt1d_draw_sample(runtime, sets, (int64_t)looks, true, &sample) : FGT1D_OK;
    if (!status) place_cuts(cuts, sample, wanted, least_width, divider);
    fgt1d_free((void *)sample.x);
    if (isnan(divider)) cuts->before_divider = cuts->slabs;
    if (status || cuts->slabs == 1) return status;
    status = fill_buckets(cuts, runtime->isa, BUCKETS_A_SLAB * cuts->slabs, 0, !isnan(divider));
    if (status || cuts->steps <= 2 || cuts->slabs < 16) return status;
    /* Uneven cuts get more buckets, and the outer three of a heavy tail share the last. */
    return fill_buckets(cuts, runtime->isa, (int)min_count(64 * cuts->slabs, MOST_BUCKETS), 3,
                        !isnan(divider));
}

void fgt1d_cuts_destroy(fgt1d_cuts *cuts) {
    fgt1d_free(cuts->positions);
    fgt1d_free(cuts->first_slabs);
}

/* Without branches, and a step for all points at a time, so that none waits for its last. */
void fgt1d_find_slabs(const fgt1d_cuts *cuts, const fgt1d_isa *isa, const double *x, int n,
                      uint16_t *restrict slabs) {
    if (cuts->slabs == 1) {
        memset(slabs, 0, (size_t)n * sizeof *slabs);
        return;
    }
    uint32_t buckets[CUT_BATCH];
    slab_loops(isa)->find_buckets(x, n, cuts->start, cuts->scale, cuts->last_bucket, buckets);
    const uint16_t *first_slabs = cuts->first_slabs;
    _Pragma("GCC unroll 4") for (int i = 0; i < n; i++) slabs[i] = first_slabs[buckets[i]];
    for (int step = (1 << cuts->steps) / 2; step > 0; step /= 2) {
        const double *positions = cuts->positions + step - 1;
        _Pragma("GCC unroll 4") for (int i = 0; i < n; i++) slabs[i] =
            (uint16_t)(slabs[i] + (step & -(x[i] >= positions[slabs[i]])));
    }
}
