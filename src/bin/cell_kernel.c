/* From points to the moments of their cells, and from the cells' polynomials back to points.
 * A row of a table is a few vectors, and one transposition serves a vector's worth of points. */
#include "bin/kernels.h"
#include "simd/simd.h"

enum {
    STREAM_AHEAD = 2 * BIN_BATCH,
    CACHED_TABLE = 32768, /* doubles; the rows of a longer table are prefetched */
    ROW_AHEAD = 24
};

static bool locate_in_window(const fgt1d_layout *layout, const double *x, fgt1d_located *located) {
    vec per_width = vec_set(1 / layout->grid.width), start = vec_set(layout->starts[0]);
    vec end = vec_set((double)layout->page_cells + 1), zero = vec_set(0), one = vec_set(1);
    vec least = one;
    for (int i = 0; i < BIN_BATCH; i += 8) {
        prefetch_ahead(x + i, STREAM_AHEAD);
        UNROLLED for (int j = i; j < i + 8; j += VEC_WIDTH) {
            vec z = vec_mul(vec_load(x + j), per_width), k = vec_floor(z);
            vec row = vec_add(vec_sub(k, start), one);
            row = vec_where_less(zero, row, vec_where_less(row, end, row));
            least = vec_min(least, row);
            vec_store(located->s + j, vec_sub(vec_sub(z, k), vec_set(0.5)));
            vec_store_ints(located->rows + j, row);
        }
    }
    return vec_less_bits(least, one) != 0;
}

static bool locate_in_pages(const fgt1d_layout *layout, const double *x, fgt1d_located *located) {
    vec per_width = vec_set(1 / layout->grid.width), page = vec_set((double)layout->page_cells);
    vec per_page = vec_set(1 / (double)layout->page_cells);
    double starts[BIN_BATCH];
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        prefetch_ahead(x + i, STREAM_AHEAD);
        vec z = vec_mul(vec_load(x + i), per_width), k = vec_floor(z);
        vec start = vec_fma(vec_floor(vec_mul(k, per_page)), page, vec_set(0));
        vec within = vec_sub(k, start);
        vec_store(located->s + i, vec_sub(vec_sub(z, k), vec_set(0.5)));
        vec_store(starts + i, start);
        vec_store_ints(located->rows + i, vec_where_less(within, page, within));
    }
    const fgt1d_layout own = *layout; /* which the stores below cannot alias */
    bool strays = false;
    for (int i = 0; i < BIN_BATCH; i++) {
        int32_t first_row = (int32_t)find_page(&own, starts[i])->first_row;
        located->rows[i] = first_row ? first_row + located->rows[i] : 0;
        strays |= !first_row;
    }
    return strays;
}

static bool locate(const fgt1d_layout *layout, const double *x, fgt1d_located *located) {
    return layout->directory ? locate_in_pages(layout, x, located)
                             : locate_in_window(layout, x, located);
}

/* Knuth's two-sum. */
static void settle(double *recent, double *settled, int64_t n) {
    for (int64_t i = 0; i < n; i += VEC_WIDTH) {
        vec a = vec_load(settled + i), b = vec_load(recent + i);
        vec sum = vec_add(a, b), kept = vec_sub(sum, a);
        vec_store(settled + i, sum);
        vec_store(recent + i, vec_add(vec_sub(a, vec_sub(sum, kept)), vec_sub(b, kept)));
    }
}

INLINE void store_strides(vec s, double strides[VEC_WIDTH]) {
    UNROLLED for (int power = 1; power < VEC_WIDTH; power *= 2) s = vec_mul(s, s);
    vec_store(strides, s);
    /* Read back from memory, a lane is broadcast by the load unit and not by a shuffle. */
    __asm__("" : "+m"(*(double(*)[VEC_WIDTH])strides));
}

INLINE void prefetch_rows(const double *table, const int32_t *rows, int first, int end, int terms) {
    for (int i = first; i < end && i < BIN_BATCH; i++) {
        UNROLLED for (int p = 0; p < terms; p += 8) __builtin_prefetch(table + rows[i] * terms + p);
    }
}

/* moments[p] += alpha s^p */
INLINE void add_terms(const fgt1d_located *located, const double *strengths,
                      fgt1d_moment_table table, fgt1d_strength_range *range, bool counted, bool far,
                      int terms) {
    vec lowest = vec_set(range->lowest), highest = vec_set(range->highest),
        poison = vec_set(range->poison);
    if (far) prefetch_rows(table.recent, located->rows, 0, ROW_AHEAD, terms);
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        prefetch_ahead(strengths + i, STREAM_AHEAD);
        if (far)
            prefetch_rows(table.recent, located->rows, i + ROW_AHEAD, i + ROW_AHEAD + VEC_WIDTH,
                          terms);
        vec s = vec_load(located->s + i), first_terms[VEC_WIDTH] = {vec_load(strengths + i)};
        lowest = vec_min(lowest, first_terms[0]);
        highest = vec_max(highest, first_terms[0]);
        poison = vec_add(poison, vec_sub(first_terms[0], first_terms[0]));
        UNROLLED for (int p = 1; p < VEC_WIDTH; p++) first_terms[p] =
            vec_mul(first_terms[p - 1], s);
        vec_transpose(first_terms);
        double strides[VEC_WIDTH];
        if (terms > VEC_WIDTH) store_strides(s, strides);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            int64_t row = located->rows[i + lane];
            double *moments = table.recent + row * terms;
            vec term = first_terms[lane];
            UNROLLED for (int p = 0; p < terms; p += VEC_WIDTH) {
                if (p > 0) term = vec_mul(term, vec_set(strides[lane]));
                vec_store(moments + p, vec_add(vec_load(moments + p), term));
            }
            if (counted && __builtin_expect(--table.additions_left[row] == 0, 0)) {
                table.additions_left[row] = table.plain_additions;
                settle(moments, table.settled + row * terms, terms);
            }
        }
    }
    bool clean = vec_less_bits(poison, vec_set(1)) == (1u << VEC_WIDTH) - 1;
    *range = (fgt1d_strength_range){vec_smallest(lowest), vec_largest(highest),
                                    clean ? 0 : __builtin_nan("")};
}

/* Horner's rule in s^VEC_WIDTH along each row, and then in s across the transposed results. */
INLINE void evaluate_terms(const fgt1d_located *located, const double *polynomials, double *values,
                           bool far, int terms) {
    if (far) prefetch_rows(polynomials, located->rows, 0, ROW_AHEAD, terms);
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        prefetch_ahead(values + i, STREAM_AHEAD);
        if (far)
            prefetch_rows(polynomials, located->rows, i + ROW_AHEAD, i + ROW_AHEAD + VEC_WIDTH,
                          terms);
        vec s = vec_load(located->s + i), folded[VEC_WIDTH];
        double strides[VEC_WIDTH];
        if (terms > VEC_WIDTH) store_strides(s, strides);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            const double *row = polynomials + (int64_t)located->rows[i + lane] * terms;
            folded[lane] = vec_load(row + terms - VEC_WIDTH);
            UNROLLED for (int p = terms - 2 * VEC_WIDTH; p >= 0; p -= VEC_WIDTH) {
                folded[lane] = vec_fma(folded[lane], vec_set(strides[lane]), vec_load(row + p));
            }
        }
        vec_transpose(folded);
        vec value = folded[VEC_WIDTH - 1];
        UNROLLED for (int p = VEC_WIDTH - 2; p >= 0; p--) value = vec_fma(value, s, folded[p]);
        vec_store(values + i, value);
    }
}

INLINE void multiply(const double (*matrix)[MAX_TERMS], const double *from, double *to, int terms) {
    vec sums[MAX_TERMS / VEC_WIDTH];
    UNROLLED for (int j = 0; j < terms / VEC_WIDTH; j++) sums[j] = vec_set(0);
    UNROLLED for (int i = terms - 1; i >= 0; i--) {
        UNROLLED for (int j = 0; j < terms / VEC_WIDTH; j++) {
            sums[j] = vec_fma(vec_set(from[i]), vec_load(matrix[i] + j * VEC_WIDTH), sums[j]);
        }
    }
    UNROLLED for (int j = 0; j < terms / VEC_WIDTH; j++) vec_store(to + j * VEC_WIDTH, sums[j]);
}

/* Calls a function with the number of terms as a constant last argument, to unroll its rows. */
#define WITH_TERMS(terms, function, ...)                                                           \
    ((terms) == 16                    ? function(__VA_ARGS__, 16)                                  \
     : (terms) == 8 || VEC_WIDTH == 8 ? function(__VA_ARGS__, 8)                                   \
     : (terms) == 12                  ? function(__VA_ARGS__, 12)                                  \
                                      : function(__VA_ARGS__, 4))

static void add(const fgt1d_layout *layout, const fgt1d_located *located, const double *strengths,
                const fgt1d_moment_table *table, fgt1d_strength_range *range) {
    int terms = layout->grid.terms;
    if (!table->additions_left)
        WITH_TERMS(terms, add_terms, located, strengths, *table, range, false, false);
    else if (table_length(layout) <= CACHED_TABLE)
        WITH_TERMS(terms, add_terms, located, strengths, *table, range, true, false);
    else
        WITH_TERMS(terms, add_terms, located, strengths, *table, range, true, true);
}

static void evaluate(const fgt1d_layout *layout, const fgt1d_located *located,
                     const double *polynomials, double *values) {
    if (table_length(layout) <= CACHED_TABLE)
        WITH_TERMS(layout->grid.terms, evaluate_terms, located, polynomials, values, false);
    else
        WITH_TERMS(layout->grid.terms, evaluate_terms, located, polynomials, values, true);
}

static void convert(int terms, const double (*first)[MAX_TERMS], const double (*second)[MAX_TERMS],
                    const double *from, int64_t cells, double *to) {
    for (int64_t cell = 0; cell < cells; cell++)
        WITH_TERMS(terms, multiply, first, from + cell * terms, to + cell * terms);
    for (int64_t cell = 0; cell < cells; cell++)
        WITH_TERMS(terms, multiply, second, to + cell * terms, to + cell * terms);
}

const fgt1d_bin_kernels ISA_NAME(bin_kernels) = {locate, add, evaluate, settle, convert};
