#include "simd/simd.h"
#include "slab/loops.h"

static void find_buckets(const double *x, int n, double start, double scale, uint32_t last,
                         uint32_t *buckets) {
    double padded[VEC_WIDTH] = {0};
    for (int i = 0; i < n; i += VEC_WIDTH) {
        if (i + VEC_WIDTH > n) memcpy(padded, x + i, (size_t)(n - i) * sizeof *x);
        vec offset = vec_sub(vec_load(i + VEC_WIDTH > n ? padded : x + i), vec_set(start));
        vec_store_indices(buckets + i, vec_max(vec_mul(offset, vec_set(scale)), vec_set(0)), last);
    }
}

static int64_t list_outside(const double *x, int64_t n, fgt1d_interval interval, int64_t *indices,
                            int64_t room) {
    enum { STEP = 16 };
    int64_t count = 0, i = 0;
    for (; i + STEP <= n; i += STEP) {
        unsigned inside = 0;
        UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
            vec here = vec_load(x + i + j);
            inside |= (vec_less_bits(vec_set(interval.lowest), here) &
                       vec_less_bits(here, vec_set(interval.highest)))
                      << j;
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
