#include "stats/regression/cells.h"

#include "simd/simd.h"

enum { BATCH = 256 }; /* stays in the first cache */

/* For up to a batch of points. One that is outside the cells gets the place after the last. */
static void locate(const fgt1d_cells *cells, const double *x, int64_t n, uint32_t *places,
                   double *s) {
    double padded[BATCH];
    if (n < BATCH) {
        for (int64_t i = 0; i < BATCH; i++) padded[i] = i < n ? x[i] : 0;
        x = padded;
    }
    vec per_width = vec_set(1 / cells->width), first = vec_set(cells->first);
    for (int i = 0; i < BATCH; i += VEC_WIDTH) {
        vec scaled = vec_mul(vec_load(x + i), per_width), whole = vec_floor(scaled);
        prefetch_ahead(x + i, BATCH);
        vec_store(s + i, vec_sub(vec_sub(scaled, whole), vec_set(0.5)));
        vec_store_indices(places + i, vec_sub(whole, first), (uint32_t)cells->count);
    }
}

/* Adds the rows from i on while they share a cell, as sorted ones do, and returns the next. */
INLINE int64_t add_run(cell_moments *to, double *size, const uint32_t *places, const double *terms,
                       fgt1d_rows rows, int64_t i) {
    enum { VECTORS = CELL_TERMS / VEC_WIDTH };
    vec of_weight[VECTORS], of_response[VECTORS];
    double sum = *size;
    UNROLLED for (int64_t k = 0; k < VECTORS; k++) {
        of_weight[k] = vec_load(to->of[OF_WEIGHT] + k * VEC_WIDTH);
        of_response[k] = vec_load(to->of[OF_RESPONSE] + k * VEC_WIDTH);
    }
    do {
        sum += fabs(terms[i * CELL_TERMS] * rows.y[i]);
        UNROLLED for (int64_t k = 0; k < VECTORS; k++) {
            vec term = vec_load(terms + i * CELL_TERMS + k * VEC_WIDTH);
            of_weight[k] = vec_add(of_weight[k], term);
            of_response[k] = vec_fma(term, vec_set(rows.y[i]), of_response[k]);
        }
        i++;
    } while (i < rows.n && places[i] == places[i - 1]);
    *size = sum;
    UNROLLED for (int64_t k = 0; k < VECTORS; k++) {
        vec_store(to->of[OF_WEIGHT] + k * VEC_WIDTH, of_weight[k]);
        vec_store(to->of[OF_RESPONSE] + k * VEC_WIDTH, of_response[k]);
    }
    return i;
}

static void add_rows(const fgt1d_cells *cells, fgt1d_rows rows) {
    uint32_t places[BATCH];
    double s[BATCH], terms[BATCH * CELL_TERMS], weights[BATCH];
    cell_moments *table = cells->moments;
    double *sizes = cells->sizes;
    for (int64_t at = 0; at < rows.n; at += BATCH) {
        fgt1d_rows batch = slice_of(rows, at, min_count(at + BATCH, rows.n));
        locate(cells, batch.x, batch.n, places, s);
        double per_unit = 1 / cells->unit;
        for (int64_t i = 0; i < batch.n; i++) weights[i] = weight_of(batch, i) * per_unit;
        for (int64_t i = batch.n; i < BATCH; i++) weights[i] = 0;
        for (int64_t i = 0; i < batch.n; i += VEC_WIDTH) {
            prefetch_ahead(batch.y + i, BATCH);
            vec powers[CELL_TERMS] = {vec_load(weights + i)};
            UNROLLED for (int k = 1; k < CELL_TERMS; k++) powers[k] =
                vec_mul(powers[k - 1], vec_load(s + i));
            UNROLLED for (int k = 0; k < CELL_TERMS; k += VEC_WIDTH) {
                vec_transpose(powers + k);
                UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++)
                    vec_store(terms + (i + lane) * CELL_TERMS + k, powers[k + lane]);
            }
        }
        for (int64_t i = 0; i < batch.n;)
            i = add_run(table + places[i], sizes + places[i], places, terms, batch, i);
    }
}

static void apply(const double *matrix, int64_t stride, const double *from, int count, double *to) {
    enum { VECTORS = BLOCK_TERMS / VEC_WIDTH };
    vec sums[VECTORS];
    UNROLLED for (int64_t k = 0; k < VECTORS; k++) sums[k] = vec_load(to + k * VEC_WIDTH);
    for (int p = 0; p < count; p++)
        UNROLLED for (int64_t k = 0; k < VECTORS; k++) sums[k] =
            vec_fma(vec_set(from[p]), vec_load(matrix + p * stride + k * VEC_WIDTH), sums[k]);
    UNROLLED for (int64_t k = 0; k < VECTORS; k++) vec_store(to + k * VEC_WIDTH, sums[k]);
}

INLINE void evaluate_batch(const cell_polynomials *table, bool leverage, const uint32_t *places,
                           const double *s, int64_t n, double *values) {
    for (int64_t i = 0; i < n; i += VEC_WIDTH) {
        vec terms[CELL_TERMS];
        UNROLLED for (int k = 0; k < CELL_TERMS; k += VEC_WIDTH) {
            UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
                const cell_polynomials *cell = table + places[i + lane];
                terms[k + lane] = vec_load((leverage ? cell->leverage : cell->fit) + k);
            }
            vec_transpose(terms + k);
        }
        vec sum = terms[CELL_TERMS - 1];
        UNROLLED for (int k = CELL_TERMS - 2; k >= 0; k--) sum =
            vec_fma(sum, vec_load(s + i), terms[k]);
        vec_store(values + i, sum);
    }
}

/* With a row's own part L in its fit F, the others give (F - L y) / (1 - L). */
static void leave_out(const fgt1d_model *model, double unit, const cell_errors *errors,
                      const uint32_t *places, fgt1d_rows rows, const double *restrict leverages,
                      double *restrict fits) {
    double own[BATCH], margin[BATCH], of_fit[BATCH], of_leverage[BATCH],
        accuracy = fit_accuracy(model), typical = model->response.typical, per_unit = 1 / unit;
    for (int64_t i = 0; i < rows.n; i++)
        own[i] = weight_removed(&model->sample, weight_of(rows, i)) * per_unit;
    for (int64_t i = 0; i < rows.n; i += VEC_WIDTH) {
        int32_t at[VEC_WIDTH];
        vec first, second;
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) at[lane] =
            2 * (int32_t)places[i + lane];
        vec_gather_pairs((const double *)errors, at, &first, &second);
        vec_store(of_fit + i, first);
        vec_store(of_leverage + i, second);
        prefetch_ahead(rows.y + i, BATCH);
    }
    for (int64_t i = 0; i < rows.n; i++) {
        double part = own[i] * leverages[i], part_error = own[i] * of_leverage[i],
               fit = fits[i] = (fits[i] - part * rows.y[i]) / (1 - part),
               error = of_fit[i] + part_error * fabs(rows.y[i] - fit);
        /* At most the greater of the two sizes. Stopping short of 1 bounds the rounding too. */
        margin[i] = accuracy * (typical + fabs(fit)) / 2 * (0.999 - part - part_error) - error;
    }
    for (int64_t i = 0; i < rows.n; i++) fits[i] = margin[i] > 0 ? fits[i] : NAN;
}

static int64_t evaluate(const fgt1d_model *model, const fgt1d_cells *cells, cell_fits from,
                        fgt1d_rows targets, double *fits) {
    uint32_t places[BATCH];
    double s[BATCH], values[BATCH], leverages[BATCH];
    int64_t pending = 0;
    for (int64_t at = 0; at < targets.n; at += BATCH) {
        fgt1d_rows batch = slice_of(targets, at, min_count(at + BATCH, targets.n));
        locate(cells, batch.x, batch.n, places, s);
        evaluate_batch(from.polynomials, false, places, s, batch.n, values);
        if (model->leave_one_out && batch.y) {
            evaluate_batch(from.polynomials, true, places, s, batch.n, leverages);
            leave_out(model, cells->unit, from.errors, places, batch, leverages, values);
        }
        memcpy(fits + at, values, (size_t)batch.n * sizeof *values);
        vec poison = vec_set(0);
        for (int64_t i = 0; i + VEC_WIDTH <= batch.n; i += VEC_WIDTH)
            poison = vec_add(poison, vec_load(values + i));
        if (batch.n == BATCH && vec_all_finite(vec_mul(poison, vec_set(0)))) continue;
        for (int64_t i = 0; i < batch.n; i++) pending += isnan(values[i]) != 0;
    }
    return pending;
}

const fgt1d_cell_fit_loops ISA_NAME(cell_fit_loops) = {add_rows, apply, evaluate};
