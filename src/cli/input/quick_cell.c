/* Converts a batch's cells, each by the quickest of three means that can take it. */
#include "input/plain_number.h"
#include "input/quick_line.h"

_Static_assert((int)STREAM_MARGIN >= (int)PLAIN_NUMBER_MARGIN, "loads reach past the text");

/* The spellings that read_plain_number does not know. */
static line_fault read_other_cell(const input_request *request, const text_column *column,
                                  cell source, double *value) {
    source = trim_cell(source);
    number parsed = parse_number(source.text, source.length, request->decimal_mark);
    *value = parsed.value;
    if (parsed.kind == CELL_MISSING && request->skip_missing) return LINE_MISSING;
    bool usual = is_like_cells_above(column, parsed) && is_within(column->limits, *value);
    return usual ? LINE_FINE : LINE_UNUSUAL;
}

void convert_cells(const line_rules *rules, int k, line_batch *batch, double *values) {
    const text_column *column = &rules->columns[k];
    const cell *cells = batch->cells[k];
    const char mark = (char)(column->settled ? column->mark : '0');
    bool numbers = column->kind == CELL_NUMBER, in_lanes = numbers && rules->convert_in_lanes;
    uint8_t left[BATCH_LINES];
    int n_left = in_lanes ? rules->convert_in_lanes(column, cells, batch->count, values, left)
                          : batch->count;
    for (int n = 0; n < n_left; n++) {
        int i = in_lanes ? left[n] : n;
        const char *text = cells[i].text;
        if (numbers && read_plain_number(text, text + cells[i].length, mark, &values[i]) &&
            is_within(column->limits, values[i]))
            continue;
        line_fault fault = read_other_cell(rules->request, column, cells[i], &values[i]);
        batch->faults[i] |= (uint8_t)fault;
        batch->has_faults |= fault != LINE_FINE;
    }
}
