/* Points that are spread evenly take two counting passes, and then a few insertions. The others go
 * through the merge sort, as do all points when there are threads enough to share it. */
#include "sort/argsort.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "sort/order.h"
#include "sort/words.h"

#include <math.h>

enum {
    INDEX_BITS = 20,
    MAX_DIGIT_BITS = 11,       /* so that the counters stay in the first cache */
    SPARE_KEY_BITS = 6,        /* one point in 2^this shares its key with another */
    MOVES_A_POINT = 4,         /* by then, insertion has cost about what merging does */
    FEWEST_MERGING_THREADS = 4 /* that outrun one thread's counting passes */
};

void fgt1d_take_in_order(const double *from, const uint32_t *order, int64_t n, double *to) {
    int64_t i = 0;
    for (; i + STORE_GROUP <= n; i += STORE_GROUP) {
        double group[STORE_GROUP];
        FOR_GROUP(j) group[j] = from[order[i + j]];
        FOR_GROUP(j) to[i + j] = group[j];
    }
    for (; i < n; i++) to[i] = from[order[i]];
}

static void count_to_starts(uint32_t *counts, int n) {
    for (uint32_t i = 0, start = 0; i < (uint32_t)n; i++) {
        uint32_t count = counts[i];
        counts[i] = start;
        start += count;
    }
}

/* Orders by a key of two digits that never falls as x rises. Overwrites n words of spare. */
static void order_roughly(const double *x, int64_t n, double lowest, double scale, int bits,
                          uint32_t *restrict order, uint32_t *restrict spare) {
    uint32_t low[1 << MAX_DIGIT_BITS], high[1 << MAX_DIGIT_BITS], digit = (1u << bits) - 1;
    memset(low, 0, sizeof *low << bits);
    memset(high, 0, sizeof *high << bits);
    uint32_t *keys = order, group[STORE_GROUP], index_mask = (1u << INDEX_BITS) - 1;
    int64_t whole = n - n % STORE_GROUP;
    for (int64_t i = 0; i < n; i++) keys[i] = (uint32_t)(int32_t)((x[i] - lowest) * scale);
    for (int64_t i = 0; i < whole; i += STORE_GROUP) {
        FOR_GROUP(j) low[keys[i + j] & digit]++;
        FOR_GROUP(j) high[keys[i + j] >> bits]++;
    }
    for (int64_t i = whole; i < n; i++) low[keys[i] & digit]++, high[keys[i] >> bits]++;
    count_to_starts(low, 1 << bits);
    count_to_starts(high, 1 << bits);
    for (int64_t i = 0; i < whole; i += STORE_GROUP) {
        FOR_GROUP(j) group[j] = low[keys[i + j] & digit]++;
        FOR_GROUP(j) spare[group[j]] = keys[i + j] >> bits << INDEX_BITS | (uint32_t)(i + j);
    }
    for (int64_t i = whole; i < n; i++)
        spare[low[keys[i] & digit]++] = keys[i] >> bits << INDEX_BITS | (uint32_t)i;
    for (int64_t i = 0; i < whole; i += STORE_GROUP) {
        FOR_GROUP(j) group[j] = high[spare[i + j] >> INDEX_BITS]++;
        FOR_GROUP(j) order[group[j]] = spare[i + j] & index_mask;
    }
    for (int64_t i = whole; i < n; i++)
        order[high[spare[i] >> INDEX_BITS]++] = spare[i] & index_mask;
}

/* Returns false if it gives up. */
static bool insert_all(const double *x, int n, uint32_t *order, double *sorted) {
    int64_t moves = 0;
    double highest = -INFINITY;
    for (int i = 0; i < n; i++) {
        uint32_t index = order[i];
        double point = sorted[i] = x[index];
        if (__builtin_expect(point >= highest, 1)) {
            highest = point;
            continue;
        }
        int j = i;
        for (; j > 0 && sorted[j - 1] > point; j--)
            sorted[j] = sorted[j - 1], order[j] = order[j - 1];
        sorted[j] = point, order[j] = index;
        /* The allowance grows with the points, so that clumps all along are found out early. */
        if ((moves += i - j) > MOVES_A_POINT * (int64_t)min_count(i + n / 8, n)) return false;
    }
    return true;
}

typedef struct {
    const fgt1d_order *merged;
    uint32_t *order;
    double *sorted;
} copy_job;

static void copy_out(void *context, fgt1d_range range) {
    const copy_job *job = context;
    const fgt1d_order *merged = job->merged;
    uint32_t *order = job->order, chunk = (uint32_t)merged->chunk_length;
    if (merged->kind == ORDER_SHUFFLED) {
        for (int64_t i = range.begin; i < range.end; i++) {
            uint32_t slot = (uint32_t)word_index(merged->words[i], merged->index_bits);
            order[i] = slot - slot % chunk + merged->origins[slot];
        }
    } else {
        int64_t last = merged->n - 1;
        bool ascending = merged->kind == ORDER_ASCENDING;
        for (int64_t i = range.begin; i < range.end; i++)
            order[i] = (uint32_t)(ascending ? i : last - i);
    }
    memcpy(job->sorted + range.begin, merged->sorted + range.begin,
           (size_t)(range.end - range.begin) * sizeof(double));
}

static fgt1d_status by_merging(const fgt1d_runtime *runtime, fgt1d_points points,
                               const fgt1d_survey *survey, uint32_t *order, double *sorted) {
    fgt1d_order merged;
    fgt1d_status status = fgt1d_sort_points(&merged, runtime, points, survey, false);
    if (status) return status;
    fgt1d_for_parts(&runtime->team, points.n, runtime->team.size, copy_out,
                    &(copy_job){&merged, order, sorted});
    fgt1d_order_destroy(&merged);
    return FGT1D_OK;
}

fgt1d_status fgt1d_argsort(const fgt1d_runtime *runtime, fgt1d_points points,
                           const fgt1d_survey *survey, uint32_t *order, double *sorted) {
    bool counts = survey->rises && survey->falls && points.n <= 1 << INDEX_BITS &&
                  runtime->team.size < FEWEST_MERGING_THREADS;
    int bits =
        (int)min_count((bit_length((uint64_t)points.n) + SPARE_KEY_BITS) / 2, MAX_DIGIT_BITS);
    double scale = ((1 << 2 * bits) - 1) / (survey->highest - survey->lowest);
    if (counts && isnormal(scale)) {
        uint32_t *spare = fgt1d_allocate(points.n, sizeof *spare);
        if (!spare) return fail_memory();
        order_roughly(points.x, points.n, survey->lowest, scale, bits, order, spare);
        fgt1d_free(spare);
        if (insert_all(points.x, (int)points.n, order, sorted)) return FGT1D_OK;
    }
    return by_merging(runtime, points, survey, order, sorted);
}
