#include "widths/loops.h"

#include "simd/simd.h"

#include <stdlib.h>

enum {
    CHAINS = 2, /* vectors in step, to hide the latency of the recurrences */
    STEP = CHAINS * VEC_WIDTH,
    MOST_VECTORS = MOST_WIDTH_TERMS / VEC_WIDTH,
    GROUPS_AHEAD = 16, /* of the one being added to, whose moments are prefetched */
    DOUBLES_A_LINE = 8
};

/* As add_exactly. */
INLINE void vec_add_exactly(double *sum, double *lost, vec term) {
    vec before = vec_load(sum), next = vec_add(before, term), kept = vec_sub(next, before);
    vec error = vec_add(vec_sub(before, vec_sub(next, kept)), vec_sub(term, kept));
    vec_store(lost, vec_add(vec_load(lost), error));
    vec_store(sum, next);
}

static void find_slots(const fgt1d_layout *layout, const fgt1d_level_grid *grids, int64_t begin,
                       int64_t end) {
    const double *y = layout->sources.x, *deltas = layout->deltas;
    int first = layout->classes.first, narrowest = layout->narrowest_level;
    for (int64_t j = begin; j < end; j++) {
        int class_index = class_of(first, deltas[j]), level = level_of(class_index);
        fgt1d_level_grid grid = grids[level - narrowest];
        int64_t cell = (int64_t)(floor(in_cells(level, y[j])) - grid.first_cell);
        layout->group_of[j] =
            (uint32_t)(grid.first_slot + (cell - level) * CLASSES_A_LEVEL + class_index);
    }
}

/* ---- Sources to moments ---- */

typedef struct {
    double cells[WIDTH_BLOCK];     /* the position, in cell widths */
    double variances[WIDTH_BLOCK]; /* beyond that of the class's middle */
    double strengths[WIDTH_BLOCK];
    double *moments[WIDTH_BLOCK + GROUPS_AHEAD + STEP];
} source_block;

/* A source at -s whose variance exceeds its class's by v is the class's kernel, smeared by a
 * Gaussian with the moments m(p + 1) = s m(p) + p v m(p - 1). That holds for either sign of v. */
INLINE void add_step(const source_block *block, int at, int terms, bool compensated) {
    vec s[CHAINS], v[CHAINS], moment[CHAINS], previous[CHAINS];
    UNROLLED for (int c = 0; c < CHAINS; c++) {
        /* From 2^52 on, infinity too, a source is on its cell's edge. */
        vec cells = vec_load(block->cells + at + c * VEC_WIDTH);
        cells = vec_where_less(vec_abs(cells), vec_set(0x1p52), cells);
        s[c] = vec_sub(vec_set(0.5), vec_sub(cells, vec_floor(cells)));
        v[c] = vec_load(block->variances + at + c * VEC_WIDTH);
        moment[c] = vec_load(block->strengths + at + c * VEC_WIDTH);
        previous[c] = vec_set(0);
    }
    UNROLLED for (int p = 0; p < terms; p += VEC_WIDTH) {
        UNROLLED for (int c = 0; c < CHAINS; c++) {
            vec square[VEC_WIDTH];
            UNROLLED for (int i = 0; i < VEC_WIDTH; i++) {
                square[i] = moment[c];
                moment[c] = vec_fma(s[c], moment[c], previous[c]);
                previous[c] = vec_mul(square[i], vec_mul(v[c], vec_set(p + i + 1)));
            }
            vec_transpose(square);
            UNROLLED for (int i = 0; i < VEC_WIDTH; i++) {
                double *to = block->moments[at + c * VEC_WIDTH + i] + p;
                if (compensated)
                    vec_add_exactly(to, to + terms, square[i]);
                else
                    vec_store(to, vec_add(vec_load(to), square[i]));
            }
        }
    }
}

INLINE void add_block(const source_block *block, int n, int terms, bool compensated) {
    for (int at = 0; at < n; at += STEP) {
        UNROLLED for (int i = 0; i < STEP; i++) {
            for (int p = 0; p < (compensated ? 2 * terms : terms); p += DOUBLES_A_LINE)
                __builtin_prefetch(block->moments[at + GROUPS_AHEAD + i] + p);
        }
        add_step(block, at, terms, compensated);
    }
}

static void add_moments(const fgt1d_layout *layout, const fgt1d_source_arrays *sources,
                        int64_t begin, int n, double *moments) {
    fgt1d_source_arrays from = *sources;
    source_block block;
    double unused[2 * MOST_WIDTH_TERMS] = {0};
    int terms = layout->classes.terms, first = layout->classes.first;
    int64_t length = moments_a_group(layout);
    for (int i = 0; i < n; i++) {
        int64_t j = begin + i;
        int level = level_of(class_of(first, from.deltas[j]));
        double delta =
            from_bits(normal_bits(from.deltas[j]) - ((uint64_t)(level - LEVEL_BIAS) << 53));
        block.cells[i] = in_cells(level, from.y[j]);
        block.variances[i] = 2 * (delta - class_middle(delta));
        /* Smearing keeps the area of a Gaussian, and not its peak. */
        block.strengths[i] = from.strengths[j] * (layout->classes.cumulative ? 1 : sqrt(delta));
        block.moments[i] = moments + from.group_of[j] * length;
    }
    for (int i = n; i % STEP; i++) block.cells[i] = block.variances[i] = block.strengths[i] = 0;
    for (int i = 0; i < GROUPS_AHEAD + STEP; i++) block.moments[n + i] = unused;
    if (layout->compensated)
        add_block(&block, n, terms, true);
    else if (terms == 24) /* those of the default tolerance */
        add_block(&block, n, 24, false);
    else
        add_block(&block, n, terms, false);
}

/* ---- Moments to derivatives ---- */

/* u^(q) = sum_p m(p) / p! g^(p + q)(distance) */
INLINE void translate_with(const fgt1d_layout *layout, const fgt1d_target_cell *cell,
                           const double *moments, int terms, double *derivatives) {
    double lost[MOST_WIDTH_TERMS] = {0};
    for (int q = 0; q < terms; q++) derivatives[q] = 0;
    for (int64_t g = cell->first_group; g < cell->end_group; g++) {
        int class_in_level = layout->groups[g].class_index % CLASSES_A_LEVEL,
            distance = (int)((cell->edge - layout->groups[g].edge) * cell->per_unit);
        if (abs(distance) > layout->classes.cells_in_reach[class_in_level]) {
            if (layout->classes.cumulative && distance > 0)
                add_exactly(derivatives, lost, moments[g * moments_a_group(layout)]);
            continue;
        }
        const double *own = moments + g * moments_a_group(layout),
                     *kernel = layout->derivatives +
                               derivatives_at(&layout->classes, class_in_level, distance);
        vec sums[MOST_VECTORS];
        UNROLLED for (int k = 0; k < terms / VEC_WIDTH; k++) sums[k] = vec_set(0);
        /* Moments a vector apart meet the same vectors of derivatives, and so share their loads. */
        for (int lane = VEC_WIDTH - 1; lane >= 0; lane--) {
            UNROLLED for (int p = terms - VEC_WIDTH; p >= 0; p -= VEC_WIDTH) {
                UNROLLED for (int k = 0; k < terms / VEC_WIDTH; k++) sums[k] = vec_fma(
                    vec_set(own[lane + p]), vec_load(kernel + lane + p + k * VEC_WIDTH), sums[k]);
            }
        }
        UNROLLED for (int k = 0; k < terms / VEC_WIDTH; k++)
            vec_add_exactly(derivatives + k * VEC_WIDTH, lost + k * VEC_WIDTH, sums[k]);
    }
    for (int q = 0; q < terms; q++) derivatives[q] += lost[q];
}

static void translate(const fgt1d_layout *layout, const fgt1d_target_cell *cell,
                      const double *moments, double *derivatives) {
    if (layout->classes.terms == 16)
        translate_with(layout, cell, moments, 16, derivatives);
    else if (layout->classes.terms == 24)
        translate_with(layout, cell, moments, 24, derivatives);
    else
        translate_with(layout, cell, moments, MOST_WIDTH_TERMS, derivatives);
}

/* ---- Polynomials to values ---- */

/* From -1, left of all places, to n_places. */
INLINE int64_t place_of_target(const fgt1d_layout *layout, int64_t i) {
    if (layout->sorted) return i;
    double place =
        floor(in_cells(layout->narrowest_level, layout->targets.x[i])) - layout->first_place;
    return place < 0 ? -1 : place < (double)layout->n_places ? (int64_t)place : layout->n_places;
}

INLINE void evaluate_with(const fgt1d_layout *layout, const double *polynomials, int64_t begin,
                          int n, int terms, double *values) {
    double offsets[WIDTH_BLOCK], found[WIDTH_BLOCK];
    const double *rows[WIDTH_BLOCK];
    for (int i = 0; i < n; i++) {
        int64_t place = place_of_target(layout, begin + i),
                index = place < 0 ? 0 : layout->cell_of[place];
        const fgt1d_target_cell *cell = &layout->cells[index];
        offsets[i] = (layout->targets.x[begin + i] - cell->edge) * cell->per_unit - 0.5;
        rows[i] = polynomials + index * terms;
        for (int p = 0; p < terms; p += DOUBLES_A_LINE) __builtin_prefetch(rows[i] + p);
    }
    for (int i = n; i % STEP; i++) offsets[i] = 0, rows[i] = polynomials;
    for (int at = 0; at < n; at += STEP) {
        vec sums[CHAINS];
        UNROLLED for (int c = 0; c < CHAINS; c++) sums[c] = vec_set(0);
        UNROLLED for (int p = terms - VEC_WIDTH; p >= 0; p -= VEC_WIDTH) {
            UNROLLED for (int c = 0; c < CHAINS; c++) {
                vec square[VEC_WIDTH], offset = vec_load(offsets + at + c * VEC_WIDTH);
                UNROLLED for (int i = 0; i < VEC_WIDTH; i++) square[i] =
                    vec_load(rows[at + c * VEC_WIDTH + i] + p);
                vec_transpose(square);
                UNROLLED for (int i = VEC_WIDTH - 1; i >= 0; i--) sums[c] =
                    vec_fma(sums[c], offset, square[i]);
            }
        }
        UNROLLED for (int c = 0; c < CHAINS; c++) vec_store(found + at + c * VEC_WIDTH, sums[c]);
    }
    memcpy(values, found, (size_t)n * sizeof *values);
}

static void evaluate(const fgt1d_layout *layout, const double *polynomials, const double *steps,
                     int64_t begin, int n, double *values) {
    if (layout->classes.terms == 24)
        evaluate_with(layout, polynomials, begin, n, 24, values);
    else
        evaluate_with(layout, polynomials, begin, n, layout->classes.terms, values);
    for (int i = 0; steps && i < n; i++) {
        int64_t place = place_of_target(layout, begin + i);
        if (place >= 0) values[i] += steps[place];
    }
}

/* ---- Direct sums ---- */

/* exp(-z) = 2^k exp(r), with |r| <= ln 2 / 2, where the series' next term is 4e-18. It is 0 from
 * z = 700 on. */
INLINE vec vec_exp_minus(vec z) {
    enum { DEGREE = 13 };
    vec near = vec_min(z, vec_set(700)), rounder = vec_set(ROUNDER),
        rounded = vec_fnma(near, vec_set(M_LOG2E), rounder),
        r = vec_sub(vec_mul(vec_sub(rounder, rounded), vec_set(M_LN2)), near), sum = vec_set(0);
    double factorial = 6227020800; /* of the degree */
    UNROLLED for (int p = DEGREE; p >= 0; p--) {
        sum = vec_fma(sum, r, vec_set(1 / factorial));
        factorial /= p ? p : 1;
    }
    return vec_where_less(z, vec_set(700), vec_scale_by(sum, rounded));
}

/* The cumulative kernel, less a step to 1 at 0. */
static vec vec_tails(const double *x, double y, vec d) {
    double tails[VEC_WIDTH];
    vec_store(tails, d);
    for (int i = 0; i < VEC_WIDTH; i++) tails[i] = erfc(fabs(tails[i])) * (x[i] < y ? 0.5 : -0.5);
    return vec_load(tails);
}

static void add_directly(const fgt1d_layout *layout, const double *strengths, int64_t begin,
                         int64_t end, fgt1d_direct_block *block) {
    const double *x = block->x;
    int near = 0; /* a vector of targets that holds or adjoins the source */
    for (int64_t j = begin; j < end; j++) {
        if (layout->group_of[j] != NO_GROUP) continue;
        double y = layout->sources.x[j], root = sqrt(layout->deltas[j]),
               reach = layout->classes.reach * root;
        while (near + VEC_WIDTH < block->n && x[near + VEC_WIDTH] < y) near += VEC_WIDTH;
        int i = near;
        while (i > 0 && y - x[i - 1] <= reach) i -= VEC_WIDTH;
        for (; i < block->n && x[i] - y <= reach; i += VEC_WIDTH) {
            vec d = vec_mul(vec_sub(vec_load(x + i), vec_set(y)), vec_set(0.5 / root));
            vec kernel =
                layout->classes.cumulative ? vec_tails(x + i, y, d) : vec_exp_minus(vec_mul(d, d));
            vec_add_exactly(block->sums + i, block->lost + i,
                            vec_mul(vec_set(strengths[j]), kernel));
        }
    }
}

const struct fgt1d_width_loops ISA_NAME(width_loops) = {find_slots, add_moments, translate,
                                                        evaluate, add_directly};
