/* Finds each point's cell, and its place in it. */
#include "bin/locate.h"

INLINE void store_place(fgt1d_located *located, int i, vec s, vec tagged_row, bool strided) {
    vec_store(located->s + i, s);
    vec_store(located->tagged_rows + i, tagged_row);
    UNROLLED for (int power = 1; power < VEC_WIDTH; power *= 2) s = vec_mul(s, s);
    if (strided) vec_store(located->strides + i, s);
}

/* The usual case, with no test for each point. Returns false if that was wrong for any. */
INLINE bool locate_if_all_in_window(const fgt1d_layout *layout, fgt1d_located *located,
                                    bool strided) {
    double terms = layout->grid.terms, start = layout->starts[0];
    if (!(start > -0x1p45 && start < 0x1p45)) return false;
    const double *x = located->x;
    vec per_width = vec_set(1 / layout->grid.width),
        row_of_zero = vec_set(ROW_TAG + (1 - start) * terms);
    vec lowest = vec_set(ROW_TAG + terms), highest = lowest, sum = vec_set(0);
    _Pragma("GCC unroll 4") for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        vec z = vec_mul(vec_load(x + i), per_width), k = vec_floor(z);
        vec row = vec_fma(k, vec_set(terms), row_of_zero), s = vec_sub(vec_sub(z, k), vec_set(0.5));
        lowest = vec_min(lowest, row);
        highest = vec_max(highest, row);
        sum = vec_add(sum, s); /* NaN if z is not finite */
        store_place(located, i, s, row, strided);
    }
    return vec_is_clean(vec_mul(sum, vec_set(0))) &&
           !vec_less_bits(lowest, vec_set(ROW_TAG + terms)) &&
           !vec_less_bits(vec_set(ROW_TAG + (double)table_length(layout) - 1), highest);
}

static bool locate_in_window(const fgt1d_layout *layout, fgt1d_located *located) {
    const double *x = located->x;
    vec per_width = vec_set(1 / layout->grid.width), start = vec_set(layout->starts[0]);
    vec terms = vec_set(layout->grid.terms), end = vec_set((double)table_length(layout));
    vec least = terms;
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        vec z = vec_mul(vec_load(x + i), per_width), k = vec_floor(z);
        vec row = vec_fma(vec_sub(k, start), terms, terms);
        row = vec_where_less(vec_set(0), row, vec_where_less(row, end, row));
        least = vec_min(least, row);
        store_place(located, i, vec_sub(vec_sub(z, k), vec_set(0.5)),
                    vec_add(row, vec_set(ROW_TAG)), true);
    }
    return vec_less_bits(least, terms) != 0;
}

static bool locate_in_pages(const fgt1d_layout *layout, fgt1d_located *located) {
    const fgt1d_layout own = *layout; /* which the stores below cannot alias */
    const double *x = located->x;
    vec per_width = vec_set(1 / own.grid.width), page = vec_set((double)own.page_cells);
    vec per_page = vec_set(1 / (double)own.page_cells);
    double starts[BIN_BATCH];
    for (int i = 0; i < BIN_BATCH; i += VEC_WIDTH) {
        vec z = vec_mul(vec_load(x + i), per_width), k = vec_floor(z);
        vec start = vec_fma(vec_floor(vec_mul(k, per_page)), page, vec_set(0));
        vec_store(starts + i, start);
        store_place(located, i, vec_sub(vec_sub(z, k), vec_set(0.5)),
                    vec_fma(vec_sub(k, start), vec_set(own.grid.terms), vec_set(ROW_TAG)), true);
    }
    bool strays = false;
    for (int i = 0; i < BIN_BATCH; i++) {
        uint64_t first_row = (uint64_t)find_page(&own, starts[i])->first_row;
        located->tagged_rows[i] =
            first_row ? from_bits(bits_of(located->tagged_rows[i]) + first_row) : ROW_TAG;
        strays |= !first_row;
    }
    return strays;
}

bool ISA_NAME(locate)(const fgt1d_layout *layout, const double *x, fgt1d_located *located) {
    located->x = x;
    if (layout->directory) return locate_in_pages(layout, located);
    /* Strays in one batch make them likely in the next. */
    if (!located->had_strays &&
        (layout->grid.terms > VEC_WIDTH ? locate_if_all_in_window(layout, located, true)
                                        : locate_if_all_in_window(layout, located, false)))
        return false;
    return located->had_strays = locate_in_window(layout, located);
}

bool ISA_NAME(may_hold_strays)(const fgt1d_layout *layout, const double *x) {
    vec lowest[2] = {vec_load(x), vec_load(x)}, highest[2] = {lowest[0], lowest[0]},
        poison[2] = {0};
    for (int i = 0; i < BIN_BATCH; i += 2 * VEC_WIDTH) {
        UNROLLED for (int c = 0; c < 2; c++) {
            if (c * VEC_WIDTH % 8 == 0) prefetch_stream(x + i + c * VEC_WIDTH);
            vec here = vec_load(x + i + c * VEC_WIDTH);
            lowest[c] = vec_min(lowest[c], here);
            highest[c] = vec_max(highest[c], here);
            poison[c] = vec_fma(here, vec_set(0), poison[c]);
        }
    }
    double per_width = 1 / layout->grid.width, start = layout->starts[0];
    return layout->directory || !vec_is_clean(vec_add(poison[0], poison[1])) ||
           !(vec_smallest(vec_min(lowest[0], lowest[1])) * per_width >= start) ||
           !(vec_largest(vec_max(highest[0], highest[1])) * per_width - start <
             (double)layout->page_cells);
}
