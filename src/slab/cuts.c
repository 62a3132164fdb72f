#include "slab/cuts.h"

#include "base/error.h"
#include "base/memory.h"
#include "runtime/caches.h"

#include <math.h>

enum {
    BYTES_A_POINT = 32,     /* that a slab's ways keep in use at a time */
    LARGEST_PART = 1 << 15, /* points; more gain nothing, and add to each thread's scratch */
    SMALLEST_PART = 1 << 12,
    POINTS_A_STRAY = 2048, /* of a slab: one then takes under 1% of the time of all points */
    MOST_PARTS = 4096,     /* a chunk then still has 16 points for each */
    MOST_GAPS = 2048,
    GAPS_A_PART = 3,
    LOOKS_A_SLAB = 32,    /* which gives its size to about a sixth */
    REACHES_A_SLAB = 128, /* then few of its points are near its ends, and binned twice */
    FEWEST_TO_SHARE = 64  /* slabs that the widest of them is a part of */
};

/* Whether the sample has a clump on either side of the gap before look i. Even points seem to once
 * in 9^6 gaps. */
static bool is_between_clumps(fgt1d_points sample, int64_t i, double reach) {
    enum { SIDE = 3 };
    const double *x = sample.x + i;
    return i > SIDE && i + SIDE < sample.n && x[0] - x[-1] > reach &&
           x[0] - x[-1] > 8 * ((x[-1] - x[-1 - SIDE]) + (x[SIDE] - x[0]));
}

/* Returns how many cuts it has written. */
static int cut_evenly(fgt1d_points clump, int64_t parts, double least_width, int64_t most_looks,
                      double *positions) {
    int count = 0;
    for (int64_t part = 1, last = 0; part < min_count(parts, clump.n); part++) {
        int64_t at = part_start(clump.n, part, min_count(parts, clump.n));
        double width = clump.x[at] - clump.x[last];
        if (width == 0 || (width < least_width && at - last < most_looks)) continue;
        positions[count++] = clump.x[at];
        last = at;
    }
    return count;
}

static int place_cuts(fgt1d_points sample, int64_t parts, int64_t gaps_left, double reach,
                      double *positions) {
    int count = 0;
    for (int64_t begin = 0, end; begin < sample.n; begin = end, gaps_left--) {
        end = gaps_left > 0 ? begin + 1 : sample.n;
        while (end < sample.n && !is_between_clumps(sample, end, reach)) end++;
        fgt1d_points clump = {end - begin, sample.x + begin};
        count +=
            cut_evenly(clump, (clump.n * parts + sample.n / 2) / sample.n, REACHES_A_SLAB * reach,
                       divide_up(sample.n, FEWEST_TO_SHARE), positions + count);
        if (end < sample.n) positions[count++] = sample.x[end - 1] / 2 + sample.x[end] / 2;
    }
    return count;
}

static void insert_divider(fgt1d_cuts *cuts, double divider) {
    int count = cuts->slabs++ - 1, before = (int)first_above(cuts->positions, 0, count, divider);
    memmove(cuts->positions + before + 1, cuts->positions + before,
            (size_t)(count - before) * sizeof *cuts->positions);
    cuts->positions[before] = divider;
    cuts->before_divider = before + 1;
}

int64_t fgt1d_points_a_slab(void) {
    return min_count((int64_t)fgt1d_cache_sizes().second / BYTES_A_POINT, LARGEST_PART);
}

/* The few strays of a large call get smaller slabs, so that none holds up the other threads. */
static int64_t count_parts(const fgt1d_point_sets *sets) {
    int64_t selected = count_selected_points(sets), all = sets->points[0].n + sets->points[1].n,
            part = fgt1d_points_a_slab();
    if (selected < all) part = min_count(part, max_count(all / POINTS_A_STRAY, SMALLEST_PART));
    return min_count(divide_up(selected, part), MOST_PARTS);
}

fgt1d_status fgt1d_choose_cuts(fgt1d_cuts *cuts, const fgt1d_runtime *runtime,
                               const fgt1d_point_sets *sets, double reach, double divider) {
    int64_t parts = count_parts(sets);
    *cuts = (fgt1d_cuts){.slabs = 1, .before_divider = 1, .has_divider = !isnan(divider)};
    if (parts == 1 && !cuts->has_divider) return FGT1D_OK;

    int64_t gaps = min_count(GAPS_A_PART * parts, MOST_GAPS), room = 3 * (parts + gaps + 1);
    cuts->positions = fgt1d_allocate(room, sizeof *cuts->positions);
    if (!cuts->positions) return fail_memory();
    for (int64_t i = 0; i < room; i++) cuts->positions[i] = NAN;
    fgt1d_points sample = {0, NULL};
    fgt1d_status status =
        parts > 1 ? fgt1d_draw_sample(runtime, sets, LOOKS_A_SLAB * parts, &sample) : FGT1D_OK;
    if (!status)
        cuts->before_divider = cuts->slabs =
            1 + place_cuts(sample, parts, gaps, reach, cuts->positions);
    fgt1d_free((void *)sample.x);
    if (!status && cuts->has_divider) insert_divider(cuts, divider);
    return status;
}
