/* From points to the moments of their cells, and from the cells' polynomials back to points.
 * A row of a table is a few vectors, and one transposition serves a vector's worth of points. */
#include "bin/terms.h"

/* Knuth's two-sum: sum gets the rounded result, and the rest is returned. */
INLINE vec add_exactly_to(double *sum, vec term) {
    vec before = vec_load(sum), after = vec_add(before, term), kept = vec_sub(after, before);
    vec_store(sum, after);
    return vec_add(vec_sub(before, vec_sub(after, kept)), vec_sub(term, kept));
}

static void merge(const double *part, int64_t n, double *total, double *lost) {
    for (int64_t i = 0; !lost && i < n; i += VEC_WIDTH)
        vec_store(total + i, vec_add(vec_load(total + i), vec_load(part + i)));
    for (int64_t i = 0; lost && i < n; i += VEC_WIDTH)
        vec_store(lost + i,
                  vec_add(vec_load(lost + i), add_exactly_to(total + i, vec_load(part + i))));
}

INLINE uint32_t *counter_of(char *counters, uint32_t row_class) {
    return (void *)(counters + row_class);
}

__attribute__((noinline)) static void settle(fgt1d_moment_table *table, uint32_t row_class,
                                             int terms) {
    char *has_settled = &table->has_settled[row_class / FEWEST_TERMS];
    bool is_first = !*has_settled;
    *has_settled = true;
    *counter_of(table->additions_left, row_class) = table->plain_additions;
    for (int64_t row = row_class; row < table->length; row += (int64_t)table->class_mask + 1) {
        double *recent = table->recent + row, *settled = table->settled + row;
        if (is_first) memset(settled, 0, (size_t)terms * sizeof *settled);
        for (int p = 0; terms >= VEC_WIDTH && p < terms; p += VEC_WIDTH)
            vec_store(recent + p, add_exactly_to(settled + p, vec_load(recent + p)));
        for (int p = 0; terms < VEC_WIDTH && p < terms; p++) {
            double term = recent[p];
            recent[p] = 0;
            add_exactly(&settled[p], &recent[p], term);
        }
    }
}

/* A moment table's hot fields, where the loop's stores cannot alias them. */
typedef struct {
    fgt1d_moment_table *whole;
    double *recent;
    bool counted;
    char *additions_left;
    uint32_t class_mask;
} open_table;

INLINE open_table open_table_of(fgt1d_moment_table *table, bool counted) {
    return (open_table){table, table->recent, counted, table->additions_left, table->class_mask};
}

INLINE void count_addition(open_table table, uint32_t row, int terms) {
    if (!table.counted) return;
    uint32_t *left = counter_of(table.additions_left, row & table.class_mask);
    if (__builtin_expect(--*left == 0, 0)) settle(table.whole, row & table.class_mask, terms);
}

/* moments[p] += alpha s^p, for the first lanes of a vector of points. */
INLINE void add_vector(open_table table, const uint32_t *rows, vec strengths, vec s,
                       const double *strides, int lanes, int terms) {
    vec first_terms[VEC_WIDTH];
    raise_powers(strengths, s, terms < VEC_WIDTH ? terms : VEC_WIDTH, first_terms);
#if VEC_WIDTH > 4
    if (terms == 4) {
        vec_transpose_halves(first_terms);
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            if (lane >= lanes) break;
            vec_add_half_to(table.recent + rows[lane], first_terms[lane % 4], lane >= 4);
            count_addition(table, rows[lane], terms);
        }
        return;
    }
#endif
    vec_transpose(first_terms);
    UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
        if (lane >= lanes) break;
        uint32_t row = rows[lane];
        double *moments = table.recent + row;
        __asm__("" : "+r"(moments)); /* or gcc computes the row's address anew for each vector */
        vec term = first_terms[lane];
        add_along_row(moments, term, terms > VEC_WIDTH ? vec_set(strides[lane]) : term, terms);
        count_addition(table, row, terms);
    }
}

INLINE void add_to_one_cell(open_table table, uint32_t row, const double *strengths,
                            const double *s, int terms) {
    vec sums[MAX_TERMS / VEC_WIDTH];
    sum_step(strengths, s, terms, sums);
    UNROLLED for (int first = 0; first < terms; first += VEC_WIDTH) {
        vec total = sums[first / VEC_WIDTH];
#if VEC_WIDTH > 4
        if (terms == 4) {
            vec_add_half_to(table.recent + row, total, false);
            continue;
        }
#endif
        vec_store(table.recent + row + first, vec_add(vec_load(table.recent + row + first), total));
    }
    for (int i = 0; i < TREE_ROUNDINGS; i++) count_addition(table, row, terms);
}

INLINE void add_step(open_table table, const uint32_t *rows, const double *strengths,
                     const double *s, const double *strides, bool finds_runs, int terms) {
    if (is_in_one_cell(rows) && finds_runs &&
        (!table.counted || table.whole->plain_additions >= TREE_ROUNDINGS)) {
        add_to_one_cell(table, rows[0], strengths, s, terms);
        return;
    }
    UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
        add_vector(table, rows + j, vec_load(strengths + j), vec_load(s + j), strides + j,
                   VEC_WIDTH, terms);
    }
}

INLINE void add_steps(fgt1d_lookup lookup, const double *x, const double *strengths, int n,
                      open_table table, uint32_t *rows, fgt1d_lookup_kind kind, int terms) {
    locator in = locator_of(lookup.cells);
    const double *far = lookup.prefetches_rows ? table.recent : NULL;
    offsets found;
    locate_first(&in, kind, x, n, terms, rows, &found);
    for (int64_t i = 0; i < n; i += STEP) {
        locate_ahead(&in, kind, x, i, n, terms, far, rows, &found);
        prefetch_stream(strengths + i);
        int64_t at = i & (RING - 1);
        add_step(table, rows + i, strengths + i, found.s + at, found.strides + at, true, terms);
    }
}

static void find_strides(const double *s, int n, double *strides) {
    double last[STEP];
    for (int i = 0; i < n; i += STEP) {
        const double *step = pad_to(STEP, s + i, n - i, 0, last);
        UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
            vec_store(strides + i + j, stride_of(vec_load(step + j)));
        }
    }
}

INLINE void add_located_steps(fgt1d_lookup lookup, fgt1d_located points, const double *strengths,
                              bool finds_runs, open_table table, int terms) {
    double last_s[STEP], last_strengths[STEP];
    int i = 0;
    for (; i + STEP <= points.n; i += STEP) {
        prefetch_stream(strengths + i);
        if (lookup.prefetches_rows && i + AHEAD <= points.n)
            prefetch_rows(table.recent, points.rows + i + AHEAD - STEP, terms);
        add_step(table, points.rows + i, strengths + i, points.s + i, points.strides + i,
                 finds_runs, terms);
    }
    int left = points.n - i;
    if (left == 0) return;
    (void)pad_to(STEP, points.s + i, left, 0, last_s);
    (void)pad_to(STEP, strengths + i, left, 0, last_strengths);
    for (int j = 0; j < left; j += VEC_WIDTH)
        add_vector(table, points.rows + i + j, vec_load(last_strengths + j), vec_load(last_s + j),
                   points.strides + i + j, left - j, terms);
}

/* Horner's rule in s^VEC_WIDTH along each row, and then Estrin's in s across the transposed
 * results. */
INLINE vec evaluate_vector(const double *polynomials, const uint32_t *rows, vec s,
                           const double *strides, int terms) {
    vec folded[VEC_WIDTH];
#if VEC_WIDTH > 4
    if (terms == 4) {
        UNROLLED for (int lane = 0; lane < 4; lane++) {
            folded[lane] = vec_load_halves(polynomials + rows[lane], polynomials + rows[lane + 4]);
        }
        vec_transpose_halves(folded);
    }
#endif
    if (terms >= VEC_WIDTH) {
        UNROLLED for (int lane = 0; lane < VEC_WIDTH; lane++) {
            folded[lane] = fold_row(polynomials + rows[lane],
                                    terms > VEC_WIDTH ? vec_set(strides[lane]) : s, terms);
        }
        vec_transpose(folded);
    }
    return sum_powers(folded, terms < VEC_WIDTH ? terms : VEC_WIDTH, s);
}

INLINE void evaluate_steps(fgt1d_lookup lookup, const double *x, int n, const double *polynomials,
                           double *values, uint32_t *rows, fgt1d_lookup_kind kind, int terms) {
    locator in = locator_of(lookup.cells);
    const double *far = lookup.prefetches_rows ? polynomials : NULL;
    offsets found;
    locate_first(&in, kind, x, n, terms, rows, &found);
    for (int64_t i = 0; i < n; i += STEP) {
        locate_ahead(&in, kind, x, i, n, terms, far, rows, &found);
        prefetch_stream(values + i);
        UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
            int64_t at = (i & (RING - 1)) + j;
            vec_store(values + i + j,
                      evaluate_vector(polynomials, rows + i + j, vec_load(found.s + at),
                                      found.strides + at, terms));
        }
    }
}

/* The points have room for whole steps. */
INLINE void evaluate_located_steps(fgt1d_located points, const double *polynomials, double *values,
                                   int terms) {
    double last[STEP];
    for (int i = 0; i < points.n; i += STEP) {
        double *found = i + STEP <= points.n ? values + i : last;
        prefetch_stream(values + i);
        UNROLLED for (int j = 0; j < STEP; j += VEC_WIDTH) {
            vec_store(found + j,
                      evaluate_vector(polynomials, points.rows + i + j, vec_load(points.s + i + j),
                                      points.strides + i + j, terms));
        }
    }
    for (int i = points.n - points.n % STEP; i < points.n; i++) values[i] = last[i % STEP];
}

/* As WITH_TERMS, with two constant last arguments, for each look-up too. */
#define SPECIALISED(kind, terms, function, ...)                                                    \
    ((kind) == BY_WINDOW  ? WITH_TERMS(terms, function, __VA_ARGS__, BY_WINDOW)                    \
     : (kind) == BY_PAGES ? WITH_TERMS(terms, function, __VA_ARGS__, BY_PAGES)                     \
                          : WITH_TERMS(terms, function, __VA_ARGS__, BY_HASHING))

/* These three take whole steps. */

__attribute__((noinline)) static void add_whole(fgt1d_lookup lookup, const double *x,
                                                const double *strengths, int n,
                                                fgt1d_moment_table *table, uint32_t *rows) {
    open_table counted = open_table_of(table, true), plain = open_table_of(table, false);
    if (table->additions_left)
        SPECIALISED(lookup.kind, lookup.cells->grid.terms, add_steps, lookup, x, strengths, n,
                    counted, rows);
    else
        SPECIALISED(lookup.kind, lookup.cells->grid.terms, add_steps, lookup, x, strengths, n,
                    plain, rows);
}

__attribute__((noinline)) static void evaluate_whole(fgt1d_lookup lookup, const double *x, int n,
                                                     const double *polynomials, double *values,
                                                     uint32_t *rows) {
    SPECIALISED(lookup.kind, lookup.cells->grid.terms, evaluate_steps, lookup, x, n, polynomials,
                values, rows);
}

__attribute__((noinline)) static void locate_whole(fgt1d_lookup lookup, const double *x, int n,
                                                   uint32_t *rows, double *s) {
    const fgt1d_cells *cells = lookup.cells;
    fgt1d_lookup_kind kind = lookup.kind;
    int terms = cells->grid.terms;
    locator in = locator_of(cells);
    offsets found;
    for (int i = 0; kind == BY_WINDOW && i < n; i += VEC_WIDTH) {
        prefetch_stream(x + i);
        vec offset = locate_in_window(&in, vec_load(x + i), terms, rows + i);
        if (s) vec_store(s + i, offset);
    }
    if (kind == BY_WINDOW) return;
    locate_first(&in, kind, x, n, terms, rows, &found);
    for (int i = 0; i < n; i += STEP) {
        locate_ahead(&in, kind, x, i, n, terms, NULL, rows, &found);
        if (s) memcpy(s + i, found.s + (i & (RING - 1)), STEP * sizeof *s);
    }
}

static void locate(fgt1d_lookup lookup, const double *x, int n, uint32_t *rows, double *s) {
    int whole = n - n % STEP;
    double last[STEP];
    if (whole > 0) locate_whole(lookup, x, whole, rows, s);
    if (whole < n)
        locate_whole(lookup, pad_to(STEP, x + whole, n - whole, x[n - 1], last), STEP, rows + whole,
                     s ? s + whole : NULL);
}

static void add_located(fgt1d_lookup lookup, fgt1d_located points, const double *strengths,
                        bool finds_runs, fgt1d_moment_table *table) {
    int terms = lookup.cells->grid.terms;
    if (table->additions_left)
        WITH_TERMS(terms, add_located_steps, lookup, points, strengths, finds_runs,
                   open_table_of(table, true));
    else
        WITH_TERMS(terms, add_located_steps, lookup, points, strengths, finds_runs,
                   open_table_of(table, false));
}

static void evaluate_located(fgt1d_lookup lookup, fgt1d_located points, const double *polynomials,
                             double *values) {
    WITH_TERMS(lookup.cells->grid.terms, evaluate_located_steps, points, polynomials, values);
}

static void add(fgt1d_lookup lookup, const double *x, const double *strengths, int n,
                fgt1d_moment_table *table, uint32_t *rows) {
    int whole = n - n % STEP;
    if (whole > 0) add_whole(lookup, x, strengths, whole, table, rows);
    if (whole == n) return;
    double s[STEP] = {0}, strides[STEP];
    locate(lookup, x + whole, n - whole, rows + whole, s);
    find_strides(s, n - whole, strides);
    add_located(lookup, (fgt1d_located){n - whole, rows + whole, s, strides}, strengths + whole,
                false, table);
}

static void evaluate(fgt1d_lookup lookup, const double *x, int n, const double *polynomials,
                     double *values, uint32_t *rows) {
    int whole = n - n % STEP;
    double last[STEP];
    if (whole < n)
        evaluate_whole(lookup, pad_to(STEP, x + whole, n - whole, x[n - 1], last), STEP,
                       polynomials, last, rows + whole);
    if (whole > 0) evaluate_whole(lookup, x, whole, polynomials, values, rows);
    for (int i = whole; i < n; i++) values[i] = last[i - whole];
}

static int mark_strays(uint32_t *rows, int n, uint32_t strays, uint64_t *bits) {
    for (int i = n; i % 64 != 0; i++) rows[i] = strays + 1;
    int words = (n + 63) / 64, all = 0;
    uint32_t any = 0;
    _Pragma("GCC unroll 4") for (int i = 0; i < 64 * words; i++) any |=
        -(uint32_t)(rows[i] == strays);
    if (!any) memset(bits, 0, (size_t)words * sizeof *bits);
    for (int word = 0; any && word < words; word++, rows += 64) {
        uint64_t found = 0;
        UNROLLED for (int i = 0; i < 64; i += 8) found |=
            (uint64_t)eight_equal_bits(rows + i, strays) << i;
        bits[word] = found;
        if (bits[word]) all += __builtin_popcountll(bits[word]);
    }
    return all;
}

/* A row that is not among the seven before it can come only once in a step. */
static int bound_additions(const uint32_t *rows, int n) {
    uint32_t repeats = 0;
    for (int64_t i = STEP; i < n; i++) {
        uint32_t repeated = 0;
        UNROLLED for (int back = 1; back < STEP; back++) repeated |=
            -(uint32_t)(rows[i] == rows[i - back]);
        repeats -= repeated;
    }
    return STEP + n / STEP + (int)repeats;
}

const fgt1d_bin_loops ISA_NAME(bin_loops) = {locate,      find_strides,    add,
                                             evaluate,    add_located,     evaluate_located,
                                             mark_strays, bound_additions, merge};
