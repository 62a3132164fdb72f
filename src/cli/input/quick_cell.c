/* Converts a batch's cells: in lanes where they can be, and the rest one by one. */
#include "input/quick_line.h"

static line_fault convert_cell(const line_rules *rules, const text_column *column, cell source,
                               double *value) {
    const input_request *request = rules->request;
    number parsed = parse_number(source.text, source.length, request->decimal_mark);
    if (parsed.kind == CELL_TEXT) {
        source = trim_cell(source);
        parsed = parse_number(source.text, source.length, request->decimal_mark);
    }
    *value = parsed.value;
    if (parsed.kind == CELL_MISSING && request->skip_missing) return LINE_MISSING;
    bool usual = is_like_cells_above(column, parsed) && is_within(column->limits, *value);
    return usual ? LINE_FINE : LINE_UNUSUAL;
}

void convert_cells(const line_rules *rules, int k, line_batch *batch, double *values) {
    const text_column *column = &rules->columns[k];
    const cell *cells = batch->cells[k];
    bool in_lanes = column->kind == CELL_NUMBER && rules->convert_in_lanes;
    uint8_t left[BATCH_LINES];
    int n_left = in_lanes ? rules->convert_in_lanes(column, cells, batch->count, values, left)
                          : batch->count;
    for (int n = 0; n < n_left; n++) {
        int i = in_lanes ? left[n] : n;
        line_fault fault = convert_cell(rules, column, cells[i], &values[i]);
        batch->faults[i] |= (uint8_t)fault;
        batch->has_faults |= fault != LINE_FINE;
    }
}
