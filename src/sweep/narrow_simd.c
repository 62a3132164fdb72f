#include "sweep/narrow.h"

#include "sweep/exponentials.h"

#include <math.h>

enum { MOMENTS_AT_ONCE = 4 };

int ISA_NAME(narrow_degree)(const fgt1d_sweep *sweep, const fgt1d_tile *tile) {
    const fgt1d_approximation *approximation = &sweep->approximation;
    double half = vec_largest(half_widths(sweep, &tile->segments));
    if (!(half <= approximation->tables->narrow)) return 0;
    int degree = taylor_degree(approximation, half, 1);
    /* Two points of one segment can be twice as far apart as either is from its centre. */
    double power = 1;
    for (int p = 0; p <= degree; p++) power *= 2 * half;
    for (const double *term = approximation->tables->kernel_taylor; degree <= MAX_DEGREE;
         degree++) {
        if (power * (fabs(term[degree + 1]) + 2 * half * fabs(term[degree + 2])) <=
            approximation->taylor_budget)
            return degree;
        power *= 2 * half;
    }
    return 0;
}

/* Maps positions to s. */
typedef struct {
    vec start, scale, minus_half;
} frame;

INLINE frame frame_of(const fgt1d_sweep *sweep, const fgt1d_tile *tile, int lane) {
    const double *edges = tile->segments.edges + lane;
    return (frame){vec_set(edges[0]), vec_set(sweep->scale),
                   vec_set((edges[0] - edges[1]) * (sweep->scale / 2))};
}

INLINE vec from_centre(frame in, vec x) {
    return vec_fma(vec_sub(x, in.start), in.scale, in.minus_half);
}

/* Fewer doubles than a vector holds. */
INLINE vec load_padded(const double *from, int64_t n, double padding) {
    double lanes[VEC_WIDTH];
    UNROLLED for (int i = 0; i < VEC_WIDTH; i++) lanes[i] = i < n ? from[i] : padding;
    return vec_load(lanes);
}

/* The lanes of sums[p][lane] add up to moment p of that lane's segment. */
static void sum_powers(const fgt1d_sweep *sweep, fgt1d_tile *tile, int lane, int degree,
                       vec (*sums)[VEC_WIDTH]) {
    int64_t first = tile->segments.cuts[lane].source;
    int64_t n = tile->segments.cuts[lane + 1].source - first, whole = n / VEC_WIDTH;
    const double *y = sweep->line.sources + first, *strengths = sweep->line.strengths + first;
    frame in = frame_of(sweep, tile, lane);
    vec *s = tile->gaps, *terms = tile->strengths;
    for (int64_t i = 0; i < whole; i++) {
        prefetch_next_tile(y + i * VEC_WIDTH);
        prefetch_next_tile(strengths + i * VEC_WIDTH);
        s[i] = from_centre(in, vec_load(y + i * VEC_WIDTH));
        terms[i] = vec_load(strengths + i * VEC_WIDTH);
    }
    int64_t done = whole * VEC_WIDTH, vectors = whole + (done < n);
    if (done < n) {
        s[whole] = from_centre(in, load_padded(y + done, n - done, y[done]));
        terms[whole] = load_padded(strengths + done, n - done, 0);
    }
    /* Tight tolerances sum in two levels, which rounds a quarter as much. */
    int64_t block = sweep->approximation.compensated ? 8 : vectors;
    for (int p = 0; p <= degree; p += MOMENTS_AT_ONCE) {
        vec total[MOMENTS_AT_ONCE] = {0};
        for (int64_t i = 0; i < vectors;) {
            vec sum[MOMENTS_AT_ONCE] = {0};
            for (int64_t end = min_count(i + block, vectors); i < end; i++) {
                vec offset = s[i], term = terms[i];
                UNROLLED for (int q = 0; q < MOMENTS_AT_ONCE; q++) {
                    sum[q] = vec_add(sum[q], term);
                    term = vec_mul(term, offset);
                }
                terms[i] = term;
            }
            UNROLLED for (int q = 0; q < MOMENTS_AT_ONCE; q++) total[q] = vec_add(total[q], sum[q]);
        }
        UNROLLED for (int q = 0; q < MOMENTS_AT_ONCE; q++) sums[p + q][lane] = total[q];
    }
}

static double *moment_at(const fgt1d_sweep *sweep, const fgt1d_tile *tile, int p) {
    return sweep->moments + (p * sweep->tiles + tile->index) * VEC_WIDTH;
}

static void take_moments(const fgt1d_sweep *sweep, fgt1d_tile *tile, int degree, vec *moments) {
    vec sums[MAX_DEGREE + 1][VEC_WIDTH];
    for (int lane = 0; lane < VEC_WIDTH; lane++) sum_powers(sweep, tile, lane, degree, sums);
    for (int p = 0; p <= degree; p++) {
        vec_transpose(sums[p]);
        moments[p] = sums[p][0];
        UNROLLED for (int i = 1; i < VEC_WIDTH; i++) moments[p] = vec_add(moments[p], sums[p][i]);
        vec_store(moment_at(sweep, tile, p), moments[p]);
    }
}

/* sum alpha exp(-t (half -+ s)) = exp(-t half) sum_p (-t)^p / p! (-+1)^p moments[p] */
void ISA_NAME(summarize_narrow)(const fgt1d_sweep *sweep, fgt1d_tile *tile, int degree) {
    const fgt1d_decay_tables *tables = sweep->approximation.tables;
    vec moments[MAX_DEGREE + 1];
    complex_vec half_decays[FGT1D_MAX_MODES];
    take_moments(sweep, tile, degree, moments);
    if (sweep->masses) vec_store(mass_at(sweep, tile), vec_load(moment_at(sweep, tile, 0)));
    ISA_NAME(decays_less_one)
    (&sweep->approximation, half_widths(sweep, &tile->segments), half_decays);
    for (int k = 0; k < tables->soe->modes; k++) {
        double(*taylor)[2] = tables->taylor[k];
        complex_vec to_start = {0}, to_end = {0}, m = half_decays[k];
        for (int p = degree; p >= 0; p--) {
            vec re = vec_mul(vec_set(taylor[p][0]), moments[p]);
            vec im = vec_mul(vec_set(taylor[p][1]), moments[p]);
            to_start = (complex_vec){vec_add(re, to_start.re), vec_add(im, to_start.im)};
            to_end = (complex_vec){vec_sub(re, to_end.re), vec_sub(im, to_end.im)};
        }
        store_carry(sweep, tile, FORWARD, k, complex_fma(m, to_end, to_end));
        store_carry(sweep, tile, BACKWARD, k, complex_fma(m, to_start, to_start));
        /* (1 + m)^2 - 1 */
        complex_vec twice = {vec_add(m.re, m.re), vec_add(m.im, m.im)};
        store_carry(sweep, tile, ACROSS, k, complex_fma(m, m, twice));
    }
}

/* Adds Re w (h exp(-t (half + s)) + g exp(-t (half - s))) for the states h and g that come in. */
static void add_other_segments(const fgt1d_sweep *sweep, const fgt1d_tile *tile, int degree,
                               vec *coefficients) {
    const fgt1d_decay_tables *tables = sweep->approximation.tables;
    complex_vec half_decays[FGT1D_MAX_MODES];
    ISA_NAME(decays_less_one)
    (&sweep->approximation, half_widths(sweep, &tile->segments), half_decays);
    for (int k = tables->soe->modes - 1; k >= 0; k--) {
        complex_vec w = {vec_set(tables->soe->mode[k].w_re), vec_set(tables->soe->mode[k].w_im)};
        complex_vec h = load_carry(sweep, tile, FORWARD, k),
                    g = load_carry(sweep, tile, BACKWARD, k);
        h = (complex_vec){vec_mul(h.re, vec_set(tables->signs[FORWARD])),
                          vec_mul(h.im, vec_set(tables->signs[FORWARD]))};
        g = (complex_vec){vec_mul(g.re, vec_set(tables->signs[BACKWARD])),
                          vec_mul(g.im, vec_set(tables->signs[BACKWARD]))};
        complex_vec at_centre = complex_fma(half_decays[k], w, w), zero = {0};
        complex_vec by_parity[2] = {
            complex_fma(at_centre, (complex_vec){vec_add(h.re, g.re), vec_add(h.im, g.im)}, zero),
            complex_fma(at_centre, (complex_vec){vec_sub(h.re, g.re), vec_sub(h.im, g.im)}, zero)};
        for (int p = 0; p <= degree; p++)
            coefficients[p] = vec_fnma(
                vec_set(tables->taylor[k][p][1]), by_parity[p % 2].im,
                vec_fma(vec_set(tables->taylor[k][p][0]), by_parity[p % 2].re, coefficients[p]));
    }
}

/* Adds sum alpha kernel(s - s_j), by the kernel's own series and the binomial theorem. */
static void add_own_segment(const fgt1d_sweep *sweep, const fgt1d_tile *tile, int degree,
                            vec *coefficients) {
    for (int p = degree; p >= 0; p--) {
        vec moment = vec_load(moment_at(sweep, tile, p));
        const double *factors = sweep->approximation.tables->moment_to_power[p];
        for (int q = 0; p + q <= degree; q++)
            coefficients[q] = vec_fma(vec_set(factors[q]), moment, coefficients[q]);
    }
}

/* The coefficients are VEC_WIDTH apart. */
INLINE void evaluate_batch(frame in, const double *coefficients, int degree, const double *x,
                           double *values) {
    vec s[BATCH], sum[BATCH];
    UNROLLED for (int i = 0; i < BATCH; i++) {
        prefetch_next_tile(x + i * VEC_WIDTH);
        prefetch_next_tile(values + i * VEC_WIDTH);
        s[i] = from_centre(in, vec_load(x + i * VEC_WIDTH));
        sum[i] = vec_set(coefficients[degree * VEC_WIDTH]);
    }
    for (int p = degree - 1; p >= 0; p--) {
        UNROLLED for (int i = 0; i < BATCH; i++) {
            sum[i] = vec_fma(sum[i], s[i], vec_set(coefficients[p * VEC_WIDTH]));
        }
    }
    UNROLLED for (int i = 0; i < BATCH; i++) vec_store(values + i * VEC_WIDTH, sum[i]);
}

static void evaluate_segment(const fgt1d_sweep *sweep, const fgt1d_tile *tile, int lane,
                             const double *coefficients, int degree) {
    enum { SPAN = BATCH * VEC_WIDTH };
    const fgt1d_line *line = &sweep->line;
    int64_t first = tile->segments.cuts[lane].target;
    int64_t n = tile->segments.cuts[lane + 1].target - first;
    const double *x = (line->targets ? line->targets : line->sources) + first;
    double *values = line->values + first;
    frame in = frame_of(sweep, tile, lane);
    if (n >= SPAN) {
        /* The last batch steps back, to end with the segment. */
        for (int64_t i = 0; i < n; i += SPAN) {
            int64_t at = min_count(i, n - SPAN);
            evaluate_batch(in, coefficients, degree, x + at, values + at);
        }
    } else if (n > 0) {
        double padded[SPAN];
        for (int i = 0; i < SPAN; i++) padded[i] = x[min_count(i, n - 1)];
        evaluate_batch(in, coefficients, degree, padded, padded);
        memcpy(values, padded, (size_t)n * sizeof *values);
    }
}

void ISA_NAME(finish_narrow)(const fgt1d_sweep *sweep, fgt1d_tile *tile, int degree) {
    vec coefficients[MAX_DEGREE + 1];
    double by_lane[(MAX_DEGREE + 1) * VEC_WIDTH];
    coefficients[0] = sweep->masses ? vec_load(mass_at(sweep, tile)) : vec_set(0);
    for (int p = 1; p <= degree; p++) coefficients[p] = vec_set(0);
    add_other_segments(sweep, tile, degree, coefficients);
    add_own_segment(sweep, tile, degree, coefficients);

    for (int p = 0; p <= degree; p++) vec_store(by_lane + p * VEC_WIDTH, coefficients[p]);
    for (int lane = 0; lane < VEC_WIDTH; lane++)
        evaluate_segment(sweep, tile, lane, by_lane + lane, degree);
}
