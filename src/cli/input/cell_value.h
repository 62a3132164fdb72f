/* What a cell means, given the user's markers of missing values and format of times. */
#ifndef FGT1D_INPUT_CELL_VALUE_H
#define FGT1D_INPUT_CELL_VALUE_H

#include "input/number.h"
#include "input/reading.h"
#include "input/record.h"

/* With a time_format, the cell is a time, text or missing. */
static inline number cell_value(const reading *file, cell source, const char *time_format) {
    const input_request *request = file->request;
    number parsed = time_format ? parse_time_cell(source.text, source.length, time_format)
                                : parse_number(source.text, source.length, request->decimal_mark);
    if (request->n_missing == 0) return parsed;
    bool missing =
        (parsed.kind == CELL_NUMBER && is_missing_number(file, parsed.value)) ||
        is_one_of(source.text, source.length, request->missing, (size_t)request->n_missing);
    return missing ? (number){.kind = CELL_MISSING} : parsed;
}

/* For a cell whose column is not known, and so may or may not be the one of times. */
static inline number any_cell_value(const reading *file, cell source) {
    number parsed = cell_value(file, source, NULL);
    const char *time_format = file->request->time_format;
    return parsed.kind == CELL_TEXT && time_format ? cell_value(file, source, time_format) : parsed;
}

#endif
