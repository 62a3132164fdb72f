/* A point s spacings from its cell's centre is j - s from knot j, for j = +-1/2, +-3/2, ..., and
 *
 *     g((j - s) h) = g(s h) r^j g(j h)        r = exp(s h^2)
 *
 * The last factor is a constant weight, so a point takes two short series, whatever its knots. */
#include "bin/locate.h"
#include "simd/powers.h"
#include "slab/gridding.h"

enum { BLOCK = 64, SERIES_TERMS = 8, MAX_VECTORS = MAX_GRIDDING_KNOTS / VEC_WIDTH };

typedef struct {
    _Alignas(64) double first[BLOCK];     /* g(s h) r^j at the first knot */
    double ratios[BLOCK], strides[BLOCK]; /* r, and r^VEC_WIDTH */
    uint32_t rows[BLOCK];
} factors;

INLINE vec exp_series(vec a) {
    static const double series[SERIES_TERMS] = {1,       1,        1. / 2,   1. / 6,
                                                1. / 24, 1. / 120, 1. / 720, 1. / 5040};
    vec terms[SERIES_TERMS];
    UNROLLED for (int p = 0; p < SERIES_TERMS; p++) terms[p] = vec_set(series[p]);
    return sum_powers(terms, SERIES_TERMS, a);
}

/* Short loops, since a core overlaps the turns of those far better than of one long one. */
INLINE void find_factors(const fgt1d_gridding *gridding, const locator *in, const double *x,
                         int knots, factors *found) {
    double h = gridding->spacing;
    for (int i = 0; i < BLOCK; i += VEC_WIDTH) {
        vec s = vec_mul(locate_in_window(in, vec_load(x + i), 1, found->rows + i), in->per_width);
        vec_store(found->ratios + i, vec_mul(s, vec_set(h * h / 2)));
        vec_store(found->first + i, vec_mul(vec_mul(s, s), vec_set(-h * h / 2)));
    }
    for (int i = 0; i < BLOCK; i += VEC_WIDTH) {
        vec root = exp_series(vec_load(found->ratios + i));
        vec_store(found->first + i, vec_mul(exp_series(vec_load(found->first + i)), root));
        vec_store(found->ratios + i, vec_mul(root, root));
    }
    for (int i = 0; i < BLOCK; i += VEC_WIDTH) {
        vec ratio = vec_load(found->ratios + i), square = vec_mul(ratio, ratio),
            fourth = vec_mul(square, square), eighth = vec_mul(fourth, fourth);
        /* The strides undo this power, and its rounding with it. */
        vec to_middle = knots == 8 ? fourth : knots == 16 ? eighth : vec_mul(eighth, fourth);
        vec_store(found->first + i, vec_div(vec_load(found->first + i), to_middle));
        vec_store(found->strides + i, VEC_WIDTH == 2 ? square : VEC_WIDTH == 4 ? fourth : eighth);
    }
}

INLINE void spread_block(const fgt1d_gridding *gridding, const locator *in, const double *x,
                         const double *strengths, double *all_knots, int knots) {
    factors found;
    find_factors(gridding, in, x, knots, &found);
    vec weights[MAX_VECTORS];
    memcpy(weights, gridding->weights, sizeof weights);
    for (int i = 0; i < BLOCK; i += VEC_WIDTH) {
        vec terms[VEC_WIDTH];
        raise_powers(vec_mul(vec_load(strengths + i), vec_load(found.first + i)),
                     vec_load(found.ratios + i), VEC_WIDTH, terms);
        vec_transpose(terms);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            double *knot = all_knots + found.rows[i + lane];
            __asm__("" : "+r"(knot));
            vec term = terms[lane], stride = vec_set(found.strides[i + lane]);
            UNROLLED for (int v = 0; v < knots / VEC_WIDTH; v++, knot += VEC_WIDTH) {
                vec_store(knot, vec_fma(term, weights[v], vec_load(knot)));
                term = vec_mul(term, stride);
            }
        }
    }
}

INLINE void gather_block(const fgt1d_gridding *gridding, const locator *in, const double *x,
                         const double *all_knots, double *values, int knots) {
    factors found;
    find_factors(gridding, in, x, knots, &found);
    vec weights[MAX_VECTORS];
    memcpy(weights, gridding->weights, sizeof weights);
    for (int i = 0; i < BLOCK; i += VEC_WIDTH) {
        vec terms[VEC_WIDTH];
        UNROLLED for (int v = knots / VEC_WIDTH - 1; v >= 0; v--) {
            UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
                vec term =
                    vec_mul(vec_load(all_knots + found.rows[i + lane] + v * VEC_WIDTH), weights[v]);
                terms[lane] = v == knots / VEC_WIDTH - 1
                                  ? term
                                  : vec_fma(terms[lane], vec_set(found.strides[i + lane]), term);
            }
        }
        vec_transpose(terms);
        vec_store(values + i, vec_mul(sum_powers(terms, VEC_WIDTH, vec_load(found.ratios + i)),
                                      vec_load(found.first + i)));
    }
}

#define WITH_KNOTS(knots, function, ...)                                                           \
    ((knots) == 24   ? function(__VA_ARGS__, 24)                                                   \
     : (knots) == 16 ? function(__VA_ARGS__, 16)                                                   \
                     : function(__VA_ARGS__, 8))

static void spread(const fgt1d_gridding *gridding, const fgt1d_cells *cells, fgt1d_points sources,
                   const double *strengths, double *knots) {
    locator in = locator_of(cells);
    double last_x[BLOCK], last_strengths[BLOCK];
    for (int64_t i = 0; i < sources.n; i += BLOCK)
        WITH_KNOTS(gridding->knots, spread_block, gridding, &in,
                   pad_to(BLOCK, sources.x + i, sources.n - i, sources.x[0], last_x),
                   pad_to(BLOCK, strengths + i, sources.n - i, 0, last_strengths), knots);
}

static void gather(const fgt1d_gridding *gridding, const fgt1d_cells *cells, fgt1d_points targets,
                   const double *knots, double *values) {
    locator in = locator_of(cells);
    double last[BLOCK];
    for (int64_t i = 0; i < targets.n; i += BLOCK) {
        bool whole = i + BLOCK <= targets.n;
        WITH_KNOTS(gridding->knots, gather_block, gridding, &in,
                   pad_to(BLOCK, targets.x + i, targets.n - i, targets.x[0], last), knots,
                   whole ? values + i : last);
        if (!whole) memcpy(values + i, last, (size_t)(targets.n - i) * sizeof *last);
    }
}

const fgt1d_gridding_loops ISA_NAME(gridding_loops) = {spread, gather};
