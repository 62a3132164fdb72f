/* Converts a batch's cells: in lanes where they can be, and the rest one by one. */
#include "input/quick_line.h"

#include <math.h>

static line_fault convert_cell(const reading *file, const text_column *column, cell source,
                               double *value) {
    source = trim_cell(source);
    number parsed = cell_value(file, source, column->time_format);
    *value = parsed.value;
    if (parsed.kind == CELL_MISSING && file->request->skip_missing)
        return column->index == 0 && labels_a_special_row(source) ? LINE_UNUSUAL : LINE_MISSING;
    bool usual = is_like_cells_above(column, parsed) && is_within(column->limits, *value) &&
                 *value != column->header_value;
    return usual ? LINE_FINE : LINE_UNUSUAL;
}

/* Converts those of the listed cells that are numbers like the ones above, and strikes them off. */
static int convert_in_turn(const text_column *column, char stated_mark, const cell *cells,
                           double *values, uint8_t *left, int count) {
    const text_column like = *column; /* which no call can then change */
    int n_left = 0;
    for (int n = 0; n < count; n++) {
        int i = left[n];
        number parsed = parse_number(cells[i].text, cells[i].length, stated_mark);
        values[i] = is_like_cells_above(&like, parsed) ? parsed.value : NAN;
        if (!is_within(like.limits, values[i])) left[n_left++] = (uint8_t)i;
    }
    return n_left;
}

static int list_all(uint8_t *left, int count) {
    for (int i = 0; i < count; i++) left[i] = (uint8_t)i;
    return count;
}

/* Converts the ordinary numbers, lists the other cells, and returns how many those are. */
static int convert_numbers(const line_rules *rules, const text_column *column, const cell *cells,
                           int count, double *values, uint8_t *left) {
    const reading *file = rules->file;
    if (column->kind != CELL_NUMBER) return list_all(left, count);
    int n_left = rules->convert_in_lanes
                     ? rules->convert_in_lanes(column, cells, count, values, left)
                     : list_all(left, count);
    if (n_left > 0)
        n_left = convert_in_turn(column, file->request->decimal_mark, cells, values, left, n_left);
    if (file->n_missing_numbers == 0 && isnan(column->header_value)) return n_left;
    /* The cells that were left are just those whose values are not within the limits. */
    n_left = 0;
    for (int i = 0; i < count; i++)
        if (!is_within(column->limits, values[i]) || is_missing_number(file, values[i]) ||
            values[i] == column->header_value)
            left[n_left++] = (uint8_t)i;
    return n_left;
}

void convert_cells(const line_rules *rules, int k, line_batch *batch, double *values) {
    const text_column *column = &rules->columns[k];
    const cell *cells = batch->cells[k];
    uint8_t left[BATCH_LINES];
    int n_left = convert_numbers(rules, column, cells, batch->count, values, left);
    for (int n = 0; n < n_left; n++) {
        int i = left[n];
        line_fault fault = convert_cell(rules->file, column, cells[i], &values[i]);
        batch->faults[i] |= (uint8_t)fault;
        batch->has_faults |= fault != LINE_FINE;
    }
}
