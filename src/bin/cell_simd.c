/* From points to the moments of their cells, and from the cells' polynomials back to points.
 * A row of a table is a few vectors, and one transposition serves a vector's worth of points.
 * These loops also prefetch the points to come, so that memory works while the core does. */
#include "bin/locate.h"

enum {
    CACHED_TABLE = 32768, /* doubles; the rows of a longer table are prefetched */
    ROW_AHEAD = 24
};

/* Knuth's two-sum. */
static void settle(double *recent, double *settled, int64_t n) {
    for (int64_t i = 0; i < n; i += VEC_WIDTH) {
        vec a = vec_load(settled + i), b = vec_load(recent + i);
        vec sum = vec_add(a, b), kept = vec_sub(sum, a);
        vec_store(settled + i, sum);
        vec_store(recent + i, vec_add(vec_sub(a, vec_sub(sum, kept)), vec_sub(b, kept)));
    }
}

INLINE void prefetch_rows(const double *table, const fgt1d_located *located, int i, int terms) {
    UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
        const double *row = table + row_of(located, i + lane);
        UNROLLED for (int p = 0; p < terms; p += 8) __builtin_prefetch(row + p);
    }
}

/* moments[p] += alpha s^p */
INLINE double add_terms(const fgt1d_located *located, const double *strengths,
                        fgt1d_moment_table table, bool counted, bool far, int terms) {
    const double *x = located->x;
    vec squares = vec_set(0);
    for (int i = 0; far && i < ROW_AHEAD; i += VEC_WIDTH)
        prefetch_rows(table.recent, located, i, terms);
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        prefetch_stream(strengths + i);
        prefetch_stream(x + i);
        if (far && i + ROW_AHEAD < BIN_BATCH)
            prefetch_rows(table.recent, located, i + ROW_AHEAD, terms);
        vec s = vec_load(located->s + i), first_terms[VEC_WIDTH] = {vec_load(strengths + i)};
        squares = vec_fma(first_terms[0], first_terms[0], squares);
        UNROLLED for (int p = 1; p < VEC_WIDTH; p++) first_terms[p] =
            vec_mul(first_terms[p - 1], s);
        vec_transpose(first_terms);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            uint32_t row = row_of(located, i + lane);
            double *moments = table.recent + row;
            __asm__(""
                    : "+r"(moments)); /* or gcc computes the row's address anew for each vector */
            vec term = first_terms[lane],
                stride = terms > VEC_WIDTH ? vec_set(located->strides[i + lane]) : term;
            vec_store(moments, vec_add(vec_load(moments), term));
            UNROLLED for (int p = VEC_WIDTH; p < terms;
                          p += VEC_WIDTH, term = vec_mul(term, stride)) {
                vec_store(moments + p, vec_fma(term, stride, vec_load(moments + p)));
            }
            if (counted &&
                __builtin_expect(--table.additions_left[row / (unsigned)terms] == 0, 0)) {
                table.additions_left[row / (unsigned)terms] = table.plain_additions;
                settle(moments, table.settled + row, terms);
            }
        }
    }
    return vec_is_clean(vec_mul(squares, vec_set(0))) ? vec_largest(squares) : __builtin_inf();
}

/* Horner's rule in s^VEC_WIDTH along each row, and then Estrin's in s across the transposed
 * results. */
INLINE void evaluate_terms(const fgt1d_located *located, const double *polynomials, double *values,
                           bool far, int terms) {
    const double *x = located->x;
    for (int i = 0; far && i < ROW_AHEAD; i += VEC_WIDTH)
        prefetch_rows(polynomials, located, i, terms);
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        prefetch_stream(x + i);
        if (far && i + ROW_AHEAD < BIN_BATCH)
            prefetch_rows(polynomials, located, i + ROW_AHEAD, terms);
        vec s = vec_load(located->s + i), folded[VEC_WIDTH];

        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            const double *row = polynomials + row_of(located, i + lane);
            folded[lane] = vec_load(row + terms - VEC_WIDTH);
            UNROLLED for (int p = terms - 2 * VEC_WIDTH; p >= 0; p -= VEC_WIDTH) {
                folded[lane] =
                    vec_fma(folded[lane], vec_set(located->strides[i + lane]), vec_load(row + p));
            }
        }
        vec_transpose(folded);
        UNROLLED for (int n = VEC_WIDTH / 2; n >= 1; n /= 2, s = vec_mul(s, s)) {
            UNROLLED for (int p = 0; p < n; p++) folded[p] =
                vec_fma(folded[2 * p + 1], s, folded[2 * p]);
        }
        prefetch_stream(values + i);
        vec_store(values + i, folded[0]);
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

static double add(const fgt1d_layout *layout, const fgt1d_located *located, const double *strengths,
                  const fgt1d_moment_table *table) {
    int terms = layout->grid.terms;
    if (!table->additions_left)
        return WITH_TERMS(terms, add_terms, located, strengths, *table, false, false);
    if (table_length(layout) <= CACHED_TABLE)
        return WITH_TERMS(terms, add_terms, located, strengths, *table, true, false);
    return WITH_TERMS(terms, add_terms, located, strengths, *table, true, true);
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

const fgt1d_bin_loops ISA_NAME(bin_loops) = {
    ISA_NAME(locate), ISA_NAME(may_hold_strays), add, evaluate, settle, convert};
