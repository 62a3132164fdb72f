/* Every function of s is replaced by its interpolant at the cell's Chebyshev points, which is found
 * from its power series. */
#include "bin/translation.h"

#include "approx/chebyshev.h"
#include "base/numbers.h"

enum { LONGEST_SERIES = 56 }; /* the widest cells and the fastest modes need about 50 terms */

/* A series is cut where its terms fall below this share of the tolerance. */
static const double NEGLIGIBLE = 1e-5;

typedef struct {
    double unit, half; /* of s in units of sqrt(delta), and of the width in units of s */
    double negligible;
    int terms, lanes, row_length;
} geometry;

/* series[p] has the real parts of all modes, and then the imaginary parts, of the coefficient of
 * s^p in exp(-t unit (half - s)): the decay from s to the right edge. */
static void expand_decays(const fgt1d_translation *translation, geometry cell,
                          double (*series)[MAX_PAIRS]) {
    const fgt1d_soe *soe = translation->tables->soe;
    int padded = translation->padded_modes, length = 0;
    double weights[MAX_BINNED_MODES];
    memset(series[0], 0, sizeof series[0]);
    for (int k = 0; k < soe->modes; k++) {
        double complex first = fgt1d_decay(translation->tables, k, cell.unit * cell.half);
        series[0][k] = creal(first), series[0][padded + k] = cimag(first);
        weights[k] = fabs(soe->mode[k].w_re) + fabs(soe->mode[k].w_im);
    }
    for (double size = INFINITY, power = 1;
         ++length < LONGEST_SERIES && (length < cell.terms || size > cell.negligible);) {
        const double *before = series[length - 1];
        double *next = memset(series[length], 0, sizeof series[0]), step = cell.unit / length;
        power *= cell.half;
        size = 0;
        for (int k = 0; k < soe->modes; k++) {
            fgt1d_mode mode = soe->mode[k];
            next[k] = (before[k] * mode.t_re - before[padded + k] * mode.t_im) * step;
            next[padded + k] = (before[k] * mode.t_im + before[padded + k] * mode.t_re) * step;
            size += weights[k] * (fabs(next[k]) + fabs(next[padded + k])) * power;
        }
    }
    fgt1d_economize(series[0], length, cell.terms, cell.half, 2 * padded, MAX_PAIRS);
}

static void fill_state_matrices(fgt1d_translation *translation, geometry cell) {
    double series[LONGEST_SERIES][MAX_PAIRS];
    expand_decays(translation, cell, series);
    const fgt1d_soe *soe = translation->tables->soe;
    int padded = translation->padded_modes;
    double *next = translation->to_states;
    for (int first = 0; first < 2 * padded; first += cell.lanes / 2)
        for (int p = 0; p < cell.terms; p += 2)
            for (int lane = 0; lane < cell.lanes; lane++)
                *next++ = series[p + lane % 2][first + lane / 2];

    /* Re (w series state) = Re (w series) Re state - Im (w series) Im state */
    memset(translation->from_states, 0, (size_t)(2 * padded * cell.row_length) * sizeof(double));
    for (int k = 0; k < soe->modes; k++)
        for (int p = 0; p < cell.terms; p++) {
            fgt1d_mode mode = soe->mode[k];
            double re = series[p][k], im = series[p][padded + k];
            translation->from_states[k * cell.row_length + p] = mode.w_re * re - mode.w_im * im;
            translation->from_states[(padded + k) * cell.row_length + p] =
                -(mode.w_re * im + mode.w_im * re);
        }
}

/* kernel(unit (x - y)) = sum_pq kernel^(p+q)(0) (unit x)^p / p! (-unit y)^q / q!, less the constant
 * of the cumulative kernel, which is not odd like the rest of it. */
static void fill_own_matrix(fgt1d_translation *translation, geometry cell) {
    double derivatives[LONGEST_SERIES], factors[LONGEST_SERIES] = {1};
    fgt1d_kernel_derivatives(translation->tables->kernel, LONGEST_SERIES, derivatives);
    if (translation->tables->kernel == KERNEL_CUMULATIVE) derivatives[0] = 0;
    int length = cell.terms;
    double power = 1;
    for (int n = 1; n < LONGEST_SERIES && n <= length + 1; n++) {
        factors[n] = factors[n - 1] * cell.unit / n;
        power *= 2 * cell.half;
        if (n >= length && fabs(derivatives[n]) * factors[n] * power > cell.negligible)
            length = n + 1;
    }
    double by_y[LONGEST_SERIES][LONGEST_SERIES], by_x[LONGEST_SERIES][MAX_TERMS];
    for (int q = 0; q < length; q++) {
        double factor = q % 2 ? -factors[q] : factors[q];
        for (int p = 0; p < length - q; p++) by_y[q][p] = derivatives[p + q] * factors[p] * factor;
        for (int p = length - q; p < length; p++) by_y[q][p] = 0;
    }
    /* Rows from the kept terms on have only so many entries, and the division spreads none. */
    fgt1d_economize(by_y[0], length, cell.terms, cell.half, length - cell.terms, LONGEST_SERIES);
    for (int p = 0; p < length; p++)
        for (int q = 0; q < cell.terms; q++) by_x[p][q] = by_y[q][p];
    fgt1d_economize(by_x[0], length, cell.terms, cell.half, cell.terms, MAX_TERMS);

    /* Lane i of a row meets moment q + i % 2. */
    for (int q = 0; q < cell.terms; q += 2)
        for (int i = 0; i < cell.row_length; i++)
            translation->own[q / 2 * cell.row_length + i] =
                i < cell.terms ? by_x[i ^ translation->is_odd][q + i % 2] : 0;
}

static void fill_decays(fgt1d_translation *translation, int i) {
    double *pairs = translation->decays[i], width = translation->grid.width * translation->scale;
    int padded = translation->padded_modes;
    for (int k = 0; k < padded; k++) {
        double complex decay =
            k >= translation->tables->soe->modes ? 0
            : translation->is_wide
                ? fgt1d_decay(translation->tables, k,
                              i < translation->cells_in_reach ? i * width : INFINITY)
                : fgt1d_decay_less_one(translation->tables, k, ldexp(width, i));
        pairs[2 * k] = pairs[2 * k + 1] = creal(decay);
        pairs[2 * (padded + k)] = pairs[2 * (padded + k) + 1] = cimag(decay);
    }
}

void fgt1d_fill_translation(fgt1d_translation *translation, const fgt1d_isa *isa,
                            const fgt1d_binning_budget *budget, fgt1d_grid grid, bool with_gaps) {
    const fgt1d_decay_tables *tables = translation->tables = budget->approximation.tables;
    translation->grid = grid;
    translation->padded_modes = (int)round_up(tables->soe->modes, isa->width / 2);
    translation->is_odd = tables->signs[FORWARD] != tables->signs[BACKWARD];
    translation->scale = 1 / budget->root;
    translation->cells_in_reach = ceil(tables->reach / (grid.width * translation->scale));
    geometry cell = {.unit = grid_unit(grid) * translation->scale,
                     .half = grid.width / grid_unit(grid) / 2,
                     .negligible = NEGLIGIBLE * budget->whole.tolerance * tables->peak,
                     .terms = grid.terms,
                     .lanes = isa->width,
                     .row_length = (int)max_count(grid.terms, isa->width)};
    fill_state_matrices(translation, cell);
    fill_own_matrix(translation, cell);
    /* A state then keeps under e^-1 of itself across a cell. */
    translation->is_wide = tables->slowest * grid.width * translation->scale >= 1 &&
                           translation->cells_in_reach < MAX_DECAYS;
    int last = !with_gaps             ? translation->is_wide
               : translation->is_wide ? (int)translation->cells_in_reach
                                      : bit_length((uint64_t)translation->cells_in_reach) - 1;
    for (int i = 0; i <= last; i++) fill_decays(translation, i);
}
