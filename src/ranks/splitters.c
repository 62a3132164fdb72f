/* Rank 0 sorts a sample of all points, and cuts it into equal shares. Every point is as likely to
 * be drawn as any other, so with s samples a share is off by about 1 / sqrt(s), whatever the data.
 */
#include "base/memory.h"
#include "base/sampling.h"
#include "ranks/shuffle.h"
#include "sort/order.h"

enum { SAMPLES_A_RANK = 256, FEWEST_SAMPLES = 8192, POINTS_A_SAMPLE = 8 };

typedef struct {
    int64_t points, size;
} sampling;

static int64_t number_of(sampling sample, int64_t i) {
    return sampled_index(sample.points, sample.size, i);
}

static int64_t samples_before(sampling sample, int64_t number) {
    int64_t low = 0;
    for (int64_t high = sample.size; low < high;) {
        int64_t middle = low + (high - low) / 2;
        if (number_of(sample, middle) < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Overwrites the sample, and twice as much after it. */
static bool cut_sample(const fgt1d_runtime *runtime, sampling sample, double *drawn, int ranks,
                       fgt1d_splitter *splitters) {
    int64_t n = sample.size;
    fgt1d_runtime sized = runtime_for(runtime, n);
    fgt1d_survey survey = fgt1d_survey_array(&sized, drawn, n);
    survey.rises = true; /* reversing a descending sample would reverse its ties */
    fgt1d_order order;
    if (fgt1d_sort_points(&order, &sized, (fgt1d_points){n, drawn}, &survey, true)) return false;
    double *origins = drawn + n;
    for (int64_t i = 0; i < n; i++) drawn[i] = (double)i;
    fgt1d_order_gather(&order, &sized, drawn, origins + n, origins);
    for (int rank = 1; rank < ranks; rank++) {
        int64_t at = min_count(part_start(n, rank, ranks), n - 1);
        splitters[rank] = (fgt1d_splitter){(int64_t)bits_of(order.sorted[at]),
                                           number_of(sample, (int64_t)origins[at])};
    }
    fgt1d_order_destroy(&order);
    return true;
}

fgt1d_status fgt1d_choose_splitters(fgt1d_peers *peers, const fgt1d_runtime *runtime,
                                    const fgt1d_overview *overview, const fgt1d_plan *local,
                                    fgt1d_splitter *splitters) {
    int rank = peers->link.rank, ranks = peers->link.ranks;
    const int64_t *before = overview->points_before;
    sampling sample = {before[ranks],
                       min_count(max_count((int64_t)SAMPLES_A_RANK * ranks, FEWEST_SAMPLES),
                                 divide_up(before[ranks], POINTS_A_SAMPLE))};
    int64_t first = samples_before(sample, before[rank]),
            own = samples_before(sample, before[rank + 1]) - first;
    double *drawn = fgt1d_allocate(rank == 0 ? 3 * sample.size : own, sizeof *drawn);
    fgt1d_status status = agree_allocated(peers, drawn != NULL);
    for (int64_t i = 0; !status && i < own; i++) {
        int64_t j = number_of(sample, first + i) - before[rank], n = local->sources.n;
        drawn[i] = j < n ? local->sources.x[j] : local->targets.x[j - n];
    }
    if (!status && rank > 0) status = fgt1d_swap(peers, 0, drawn, own, 0, NULL, 0);
    for (int from = 1; !status && rank == 0 && from < ranks; from++) {
        int64_t at = samples_before(sample, before[from]);
        status = fgt1d_swap(peers, from, NULL, 0, from, drawn + at,
                            samples_before(sample, before[from + 1]) - at);
    }
    if (!status)
        status = agree_allocated(peers,
                                 rank > 0 || cut_sample(runtime, sample, drawn, ranks, splitters));
    fgt1d_free(drawn);
    return status ? status : fgt1d_broadcast(peers, 0, (int64_t *)(splitters + 1), 2 * (ranks - 1));
}
