/* With K_d[i] the kernel between points i and i + d, each is found once and used twice:
 *
 *     u_i = K(0) alpha_i + sum_d (K_d[i - d] alpha_{i-d} + K_d[i] alpha_{i+d}). */
#include "simd/simd.h"
#include "slab/near_pairs.h"

enum {
    ROW_LENGTH = MAX_PLACES + PAIR_TILE, /* of K_d, from before a tile to its end */
    TILE_VECTORS = PAIR_TILE / VEC_WIDTH,
    CHAINS = 8 /* vectors in step, to hide the latency of Horner's rule */
};

/* How far before a tile its pairs may start, in whole vectors. */
INLINE int overhang(int places) { return (places + VEC_WIDTH - 1) / VEC_WIDTH * VEC_WIDTH; }

INLINE bool has_near_pair(const double *tile, int places, vec reach) {
    unsigned near = 0;
    for (int i = -overhang(places); i < 0; i += VEC_WIDTH)
        near |= vec_less_bits(vec_sub(vec_load(tile + i + places), vec_load(tile + i)), reach);
    UNROLLED for (int i = 0; i < PAIR_TILE; i += VEC_WIDTH) {
        near |= vec_less_bits(vec_sub(vec_load(tile + i + places), vec_load(tile + i)), reach);
    }
    return near;
}

static int64_t count_places(const double *x, int64_t n, double reach, int most, uint8_t *places) {
    int64_t total = 0;
    int guess = 0; /* tiles are much like the one before */
    for (int64_t at = 0; at < n; at += PAIR_TILE) {
        int found = guess;
        while (found <= most && has_near_pair(x + at, found + 1, vec_set(reach))) found++;
        if (found > most) return -1;
        if (found == guess)
            while (found > 0 && !has_near_pair(x + at, found, vec_set(reach))) found--;
        total += *places++ = (uint8_t)(guess = found);
    }
    return total;
}

INLINE void horner(const double *coefficients, int terms, const vec *x, vec *sums) {
    UNROLLED for (int c = 0; c < CHAINS; c++) sums[c] = vec_set(coefficients[terms - 1]);
    for (int p = terms - 2; p >= 0; p--) {
        vec coefficient = vec_set(coefficients[p]);
        UNROLLED for (int c = 0; c < CHAINS; c++) sums[c] = vec_fma(sums[c], x[c], coefficient);
    }
}

/* exp(-d^2 / 4) = 2^(-z^2) = 2^k 2^f, for the integer k nearest to -z^2.
 * One long loop would spill its registers. */
INLINE void evaluate_row(const fgt1d_pair_kernel *kernel, const double *x, int places,
                         bool gaussian, double *row) {
    vec scale = vec_set(kernel->scale), to_z = vec_set(kernel->binary_scale),
        rounder = vec_set(ROUNDER), reach = vec_set(kernel->reach);
    vec fractions[TILE_VECTORS], powers[TILE_VECTORS], variables[TILE_VECTORS];
    _Pragma("GCC unroll 4") for (int v = 0; v < TILE_VECTORS; v++) {
        vec gap = vec_sub(vec_load(x + v * VEC_WIDTH + places), vec_load(x + v * VEC_WIDTH));
        /* Pairs beyond the reach, and the padding, get a power of 0 and a harmless fraction. */
        vec near = vec_where_less(gap, reach, gap), z = vec_mul(near, to_z),
            rounded = vec_fnma(z, z, rounder);
        fractions[v] = vec_fnma(z, z, vec_sub(rounder, rounded));
        powers[v] = vec_where_less(gap, reach, vec_scale_by(vec_set(1), rounded));
        if (gaussian) continue;
        vec d = vec_mul(near, scale);
        variables[v] = kernel->kernel == KERNEL_CUMULATIVE
                           ? vec_div(vec_fma(d, vec_set(2), vec_set(-6)), vec_add(d, vec_set(6)))
                           : d;
    }
    for (int first = 0; first < TILE_VECTORS; first += CHAINS) {
        vec values[CHAINS];
        horner(kernel->exponential, kernel->exponential_terms, fractions + first, values);
        UNROLLED for (int c = 0; c < CHAINS; c++)
            vec_store(row + (first + c) * VEC_WIDTH, vec_mul(values[c], powers[first + c]));
        if (gaussian) continue;
        horner(kernel->factor, kernel->factor_terms, variables + first, values);
        UNROLLED for (int c = 0; c < CHAINS; c++) {
            double *at = row + (first + c) * VEC_WIDTH;
            vec_store(at, vec_mul(values[c], vec_load(at)));
        }
    }
}

/* rows[(d - 1) ROW_LENGTH + i] = K_d[i], with i from the tile's start. Those before it come from
 * the tile before, which had so many places. */
INLINE void evaluate_tile(const fgt1d_pair_kernel *kernel, const double *tile, int places,
                          int places_before, bool gaussian, double *rows) {
    for (int d = 1; d <= places; d++, rows += ROW_LENGTH) {
        vec kept = vec_set(d <= places_before ? INFINITY : -INFINITY);
        for (int i = -overhang(places); i < 0; i += VEC_WIDTH)
            vec_store(rows + i, vec_where_less(vec_set(0), kept, vec_load(rows + PAIR_TILE + i)));
        evaluate_row(kernel, tile, d, gaussian, rows);
    }
}

/* For so many vectors at once, which share the loads of the kernel. The far pairs come first. */
INLINE void add_up_tile(const fgt1d_pair_kernel *kernel, const double *rows, int places,
                        const double *strengths, int64_t stride, int vectors, double at_zero,
                        double *values) {
    enum { SUMS = 4 };
    int along = SUMS / vectors;
    for (int i = 0; i < PAIR_TILE; i += along * VEC_WIDTH) {
        vec before[SUMS], after[SUMS];
        UNROLLED for (int s = 0; s < SUMS; s++) before[s] = after[s] = vec_set(0);
        for (int d = places; d >= 1; d--) {
            const double *row = rows + (d - 1) * ROW_LENGTH + i;
            UNROLLED for (int s = 0; s < SUMS; s++) {
                int at = s % along * VEC_WIDTH;
                const double *own = strengths + s / along * stride + i + at;
                before[s] = vec_fma(vec_load(row + at - d), vec_load(own - d), before[s]);
                after[s] = vec_fma(vec_load(row + at), vec_load(own + d), after[s]);
            }
        }
        UNROLLED for (int s = 0; s < SUMS; s++) {
            int64_t at = s / along * stride + i + s % along * VEC_WIDTH;
            vec sum = vec_fma(before[s], vec_set(kernel->signs[0]),
                              vec_mul(after[s], vec_set(kernel->signs[1])));
            vec_store(values + s / along * PAIR_TILE + i + s % along * VEC_WIDTH,
                      vec_fma(vec_load(strengths + at), vec_set(at_zero), sum));
        }
    }
}

static void sum(const fgt1d_pair_kernel *kernel, const fgt1d_pair_problem *problem) {
    double *rows = problem->workspace + MAX_PLACES,
           at_zero = fgt1d_kernel_taylor(kernel->kernel, 0);
    int64_t stride = problem->stride;
    for (int64_t at = 0; at < problem->n; at += PAIR_TILE) {
        int places = problem->places[at / PAIR_TILE],
            before = at > 0 ? problem->places[at / PAIR_TILE - 1] : 0;
        if (kernel->kernel == KERNEL_GAUSSIAN)
            evaluate_tile(kernel, problem->x + at, places, before, true, rows);
        else
            evaluate_tile(kernel, problem->x + at, places, before, false, rows);
        const double *strengths = problem->strengths + at;
        const uint32_t *order = problem->order + at;
        int n = (int)min_count(PAIR_TILE, problem->n - at);
        for (int64_t v = 0; v < problem->n_vectors;) {
            double found[4 * PAIR_TILE];
            int vectors = problem->n_vectors - v >= 4 ? 4 : 1;
            if (vectors == 4)
                add_up_tile(kernel, rows, places, strengths + v * stride, stride, 4, at_zero,
                            found);
            else
                add_up_tile(kernel, rows, places, strengths + v * stride, stride, 1, at_zero,
                            found);
            for (int j = 0; j < vectors; j++, v++) {
                double *values = problem->values + v * problem->value_stride;
                _Pragma("GCC unroll 4") for (int i = 0; i < n; i++) values[order[i]] =
                    found[j * PAIR_TILE + i];
            }
        }
    }
}

const fgt1d_pair_loops ISA_NAME(pair_loops) = {count_places, sum};
