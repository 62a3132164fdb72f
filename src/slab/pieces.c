/* Cuts a slab beside its large clumps, where the gap is beyond the kernel's reach. */
#include "slab/slab.h"

enum {
    MOST_BUCKETS = 2048,
    POINTS_A_BUCKET = 4,
    SMALLEST_CLUMP = 128, /* that pays for being solved by itself */
    MOST_SPARSE_CLUMPS = 32,
    CROWD = 24 /* points within one reach, which near pairs take at every tolerance */
};

typedef struct {
    double lowest, highest;
    uint32_t points, piece;
} bucket;

/* A clump is worth a piece if cells suit it, or if it would spoil the counting sort of the others.
 */
static bool is_large(const fgt1d_slab *slab, const fgt1d_slab_tools *tools, int64_t points,
                     double length) {
    return points >= SMALLEST_CLUMP && (length <= (double)points * tools->window_grid.width ||
                                        points >= slab->n_points / MOST_SPARSE_CLUMPS);
}

/* Numbers the pieces that the buckets belong to, and returns how many there are. */
static int number_pieces(const fgt1d_slab *slab, const fgt1d_slab_tools *tools, bucket *buckets,
                         int n) {
    double reach = tools->reach;
    int pieces = 0;
    bool after_large = true;
    for (int begin = 0, end; begin < n; begin = end) {
        /* One clump: the buckets up to the next gap. The first of them is not empty. */
        int64_t points = buckets[begin].points;
        int last = begin;
        for (end = begin + 1; end < n; end++) {
            if (buckets[end].points == 0) continue;
            if (end > last + 1 && buckets[end].lowest - buckets[last].highest > reach) break;
            points += buckets[last = end].points;
        }
        bool large = is_large(slab, tools, points, buckets[last].highest - buckets[begin].lowest);
        pieces += after_large || large;
        after_large = large;
        for (int i = begin; i < end; i++) buckets[i].piece = (uint32_t)pieces - 1;
    }
    return pieces;
}

/* The sources come first in every piece, as they do in the slab. */
static fgt1d_status group_by_piece(fgt1d_slab *slab, bucket *buckets, int n_buckets,
                                   const uint16_t *homes, int pieces) {
    slab->pieces = fgt1d_allocate_zeros(pieces, sizeof *slab->pieces);
    slab->order = fgt1d_allocate(slab->n_points, sizeof *slab->order);
    if (!slab->pieces || !slab->order) return fail_memory();
    slab->n_pieces = pieces;
    for (int i = 0; i < n_buckets; i++)
        slab->pieces[buckets[i].piece].n_points += buckets[i].points;
    uint32_t next[MOST_BUCKETS];
    next[0] = 0;
    for (int i = 1; i < pieces; i++) next[i] = next[i - 1] + (uint32_t)slab->pieces[i - 1].n_points;
    for (int64_t i = 0; i < slab->n_sources; i++)
        slab->order[next[buckets[homes[i]].piece]++] = (uint32_t)i;
    for (int64_t i = 0, start = 0; i < pieces; start += slab->pieces[i++].n_points)
        slab->pieces[i].n_sources = next[i] - start;
    for (int64_t i = slab->n_sources; i < slab->n_points; i++)
        slab->order[next[buckets[homes[i]].piece]++] = (uint32_t)i;
    return FGT1D_OK;
}

/* The interval, less what lies far beyond the bulk of the points. Outliers on any number of scales
 * then share the outer buckets. */
static fgt1d_interval bulk_of(const fgt1d_slab *slab, const double *x) {
    enum { LOOKS = 32, TRIMMED = 3 };
    double looks[LOOKS];
    for (int i = 0; i < LOOKS; i++) {
        double look = x[i * (slab->n_points / LOOKS)];
        int at = i;
        for (; at > 0 && looks[at - 1] > look; at--) looks[at] = looks[at - 1];
        looks[at] = look;
    }
    double lowest = looks[TRIMMED], highest = looks[LOOKS - 1 - TRIMMED],
           margin = 2 * (highest - lowest);
    return margin > 0 ? (fgt1d_interval){fmax(lowest - margin, slab->interval.lowest),
                                         fmin(highest + margin, slab->interval.highest)}
                      : slab->interval;
}

fgt1d_status fgt1d_find_pieces(fgt1d_slab *slab, const fgt1d_slab_tools *tools, const double *x) {
    int64_t n = slab->n_points;
    int n_buckets = (int)min_count(n / POINTS_A_BUCKET, MOST_BUCKETS);
    if (n < 2 * SMALLEST_CLUMP || n > UINT32_MAX) return FGT1D_OK;
    fgt1d_interval bulk = bulk_of(slab, x);
    double last = n_buckets - 0.5, scale = last / (bulk.highest - bulk.lowest);
    if (!isnormal(scale)) return FGT1D_OK;
    bucket *buckets =
        fgt1d_allocate(1, (size_t)n_buckets * sizeof *buckets + (size_t)n * sizeof(uint16_t));
    if (!buckets) return fail_memory();
    uint16_t *homes = (void *)(buckets + n_buckets);
    for (int i = 0; i < n_buckets; i++) buckets[i] = (bucket){INFINITY, -INFINITY, 0, 0};
    for (int64_t i = 0; i < n; i++) {
        double place = (x[i] - bulk.lowest) * scale;
        place = place > 0 ? place : 0;
        homes[i] = (uint16_t)(int32_t)(place < last ? place : last);
    }
    for (int64_t i = 0; i < n; i++) {
        bucket *home = &buckets[homes[i]];
        home->points++;
        /* Soon rare, and cheaper than a store for every point. */
        if (__builtin_expect(x[i] < home->lowest, 0)) home->lowest = x[i];
        if (__builtin_expect(x[i] > home->highest, 0)) home->highest = x[i];
    }
    int pieces = number_pieces(slab, tools, buckets, n_buckets);
    fgt1d_status status =
        pieces > 1 ? group_by_piece(slab, buckets, n_buckets, homes, pieces) : FGT1D_OK;
    fgt1d_free(buckets);
    return status;
}

/* Where the piece from begin on ends: after a crowd that it begins with, or else before the next.
 */
static int64_t end_of_piece(const double *sorted, int64_t n, int64_t begin, double reach) {
    int64_t end = begin;
    while (end + CROWD < n && sorted[end + CROWD] - sorted[end] > reach) end++;
    if (end + CROWD >= n) return n;
    while (end > begin && sorted[end] - sorted[end - 1] <= reach) end--;
    if (end > begin) return end;
    while (++end < n && sorted[end] - sorted[end - 1] <= reach) continue;
    return end;
}

/* Keeps the order among the sources and among the targets. Returns how many sources there are. */
static int64_t put_sources_first(uint32_t *order, int64_t n, int64_t n_sources, uint32_t *spare) {
    int64_t sources = 0, targets = 0;
    for (int64_t i = 0; i < n; i++) {
        uint32_t index = order[sources] = spare[targets] = order[i];
        sources += index < n_sources, targets += index >= n_sources;
    }
    memcpy(order + sources, spare, (size_t)targets * sizeof *order);
    return sources;
}

fgt1d_status fgt1d_cut_out_crowds(fgt1d_slab *slab, const fgt1d_slab_tools *tools, double *sorted) {
    int64_t n = slab->n_points, ends[MOST_BUCKETS], end = 0;
    int pieces = 0;
    while (end < n) {
        end = pieces + 1 < MOST_BUCKETS ? end_of_piece(sorted, n, end, tools->reach) : n;
        ends[pieces++] = end;
    }
    if (pieces == 1) {
        fgt1d_forget_way(slab);
        return FGT1D_OK;
    }
    slab->pieces = fgt1d_allocate_zeros(pieces, sizeof *slab->pieces);
    if (!slab->pieces) return fail_memory();
    slab->n_pieces = pieces;
    for (int64_t i = 0, begin = 0; i < pieces; begin = ends[i++]) {
        fgt1d_slab *piece = &slab->pieces[i];
        piece->n_sources = piece->n_points = ends[i] - begin;
        if (!tools->identical)
            piece->n_sources = put_sources_first(slab->order + begin, piece->n_points,
                                                 slab->n_sources, (void *)sorted);
    }
    return FGT1D_OK;
}
