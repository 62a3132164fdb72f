#include "bin/part_tables.h"

enum {
    FEWEST_CLASSES = MOST_OWNERS * OWNED_BLOCK / FEWEST_TERMS, /* so that each has one owner */
    ADDITIONS_A_SETTLING = 64 /* of one row, where the tolerance allows */
};

static int64_t owned_length(const fgt1d_summation *summation) {
    int64_t length = table_length(summation->lookup.cells);
    return summation->owners == 1 ? length
                                  : round_up(divide_up(length, summation->owners), OWNED_BLOCK);
}

/* Of one owner. A class's rows settle together, so there are enough classes to make that rare. */
static int64_t counter_bytes(const fgt1d_summation *summation) {
    const fgt1d_cells *cells = summation->lookup.cells;
    int64_t rows = count_cells(cells) + 1;
    int64_t classes = min_count(
        max_count(FEWEST_CLASSES, rows * ADDITIONS_A_SETTLING / summation->plain_additions), rows);
    return ((int64_t)cells->grid.terms << bit_length((uint64_t)classes - 1)) / summation->owners;
}

/* The counters, and then a flag for each. */
static int64_t class_bytes(const fgt1d_summation *summation) {
    return round_up(counter_bytes(summation) + counter_bytes(summation) / FEWEST_TERMS, CACHE_LINE);
}

void fgt1d_take_part_tables(fgt1d_summation *summation, fgt1d_scratch *scratch) {
    int64_t tables = summation->wave * summation->pass * summation->owners,
            doubles = tables * owned_length(summation);
    /* Without owners, the first part is summed in the total itself. */
    bool needed = summation->parts > 1 || summation->owners > 1;
    summation->tables = take_scratch(scratch, needed * doubles, sizeof(double));
    if (!summation->counted) return;
    summation->settled = take_scratch(scratch, doubles, sizeof(double));
    summation->counters = take_scratch(scratch, tables * class_bytes(summation), 1);
}

fgt1d_moment_table fgt1d_part_table(const fgt1d_summation *summation, int64_t slot, int64_t channel,
                                    int64_t owner) {
    int64_t length = owned_length(summation),
            index = (slot * summation->pass + channel) * summation->owners + owner;
    fgt1d_moment_table table = {.recent = summation->tables + index * length,
                                .plain_additions = (uint32_t)summation->plain_additions,
                                .length = length};
    if (!summation->counted) return table;
    table.settled = summation->settled + index * length;
    table.additions_left = summation->counters + index * class_bytes(summation);
    table.class_mask = (uint32_t)counter_bytes(summation) - 1;
    table.has_settled = table.additions_left + table.class_mask + 1;
    return table;
}

void fgt1d_start_counting(fgt1d_moment_table table, int terms, uint32_t additions) {
    if (!table.additions_left) return;
    uint32_t left = table.plain_additions - additions;
    for (int64_t row = 0; row <= table.class_mask; row += terms)
        memcpy(table.additions_left + row, &left, sizeof left);
    memset(table.has_settled, false, (table.class_mask + 1) / FEWEST_TERMS);
}

void fgt1d_close_table(fgt1d_moment_table table, int terms) {
    for (int64_t row = 0; table.additions_left && row < table.length; row += terms) {
        if (!table.has_settled[(row & table.class_mask) / FEWEST_TERMS]) continue;
        for (int p = 0; p < terms; p++) table.recent[row + p] += table.settled[row + p];
    }
}
