#include "simd/simd.h"
#include "slab/loops.h"

/* For whole vectors. */
static void map_points(fgt1d_bucket_map map, const double *x, int64_t n, uint32_t *buckets) {
    _Pragma("GCC unroll 4") for (int64_t i = 0; i < n; i += VEC_WIDTH) {
        vec place = vec_mul(vec_sub(vec_load(x + i), vec_set(map.start)), vec_set(map.scale));
        vec_store_indices(buckets + i, vec_max(place, vec_set(0)), map.last);
    }
    const fgt1d_division *divisions = map.divisions;
    for (int64_t i = 0; divisions && i < n; i += VEC_WIDTH) {
        vec start, scale, first, last;
        vec_gather_fields(&divisions->start, sizeof *divisions, buckets + i, &start, &scale);
        vec_gather_fields(&divisions->first, sizeof *divisions, buckets + i, &first, &last);
        vec place = vec_fma(vec_sub(vec_load(x + i), start), scale, first);
        vec_store_indices(buckets + i, vec_min(vec_max(place, first), last), map.last_divided);
    }
}

static void find_buckets(const fgt1d_bucket_map *map, const double *x, int n, uint32_t *buckets) {
    int whole = n - n % VEC_WIDTH;
    map_points(*map, x, whole, buckets);
    if (whole == n) return;
    double padded[VEC_WIDTH] = {0};
    memcpy(padded, x + whole, (size_t)(n - whole) * sizeof *x);
    map_points(*map, padded, VEC_WIDTH, buckets + whole);
}

INLINE unsigned inside_bits(fgt1d_interval interval, vec lowest, vec highest) {
    return vec_less_bits(vec_set(interval.lowest), lowest) &
           vec_less_bits(highest, vec_set(interval.highest));
}

static int64_t list_outside(const double *x, int64_t n, fgt1d_interval interval, int64_t *indices,
                            int64_t room) {
    enum { STEP = 16 };
    int64_t count = 0, i = 0;
    for (; i + STEP <= n; i += STEP) {
        vec lowest = vec_load(x + i), highest = lowest;
        UNROLLED for (int j = VEC_WIDTH; j < STEP; j += VEC_WIDTH) {
            lowest = vec_min(lowest, vec_load(x + i + j));
            highest = vec_max(highest, vec_load(x + i + j));
        }
        if (inside_bits(interval, lowest, highest) == (1u << VEC_WIDTH) - 1) continue;
        unsigned inside = 0;
        UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
            inside |= inside_bits(interval, vec_load(x + i + j), vec_load(x + i + j)) << j;
        }
        for (unsigned outside = inside ^ ((1u << STEP) - 1); outside;
             outside &= outside - 1, count++)
            if (count < room) indices[count] = i + __builtin_ctz(outside);
    }
    for (; i < n; i++) {
        if (interval.lowest < x[i] && x[i] < interval.highest) continue;
        if (count < room) indices[count] = i;
        count++;
    }
    return count;
}

const fgt1d_slab_loops ISA_NAME(slab_loops) = {find_buckets, list_outside};
