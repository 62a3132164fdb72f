/* Turns the cells of one chosen column into numbers, all of one kind and decimal mark. */
#ifndef FGT1D_INPUT_TEXT_COLUMN_H
#define FGT1D_INPUT_TEXT_COLUMN_H

#include "input/table_start.h"
#include "input/time_guess.h"

typedef struct {
    int index;
    const char *name;
    value_limits limits;
    const char *time_format; /* may be NULL */
    double header_value;     /* where a repeat of the header would pass for a row, or else NaN */
    bool name_is_doubtful;   /* it may be a bad first value */
    time_guess guess;        /* formats that would read the first column's sampled cells */
    bool guess_is_for_numbers;
    bool has_values; /* some sampled cell is a number or a time */
    bool has_bare_exponents;
    cell_kind kind;     /* of the first cell that is not missing */
    bool clock_follows; /* the next column holds times of day */
    char mark;          /* how to read "1,234" or "1.234"; 0 while nothing tells */
    bool mark_is_used;  /* a cell has been read with that mark */
} text_column;

/* Sets each column's mark from its own sampled cells, or else from the other columns', and
 * sets clock_follows, has_values and guess. */
void survey_columns(const reading *file, const sample *seen, layout found, record *scratch,
                    text_column *columns);

/* Whether read_cell would take this value, limits apart, and learn nothing from it. */
static inline bool is_like_cells_above(const text_column *column, number parsed) {
    return parsed.kind == column->kind && parsed.kind != CELL_MISSING &&
           parsed.bare_exponent <= column->has_bare_exponents &&
           (!parsed.mark || (column->mark_is_used && parsed.mark == column->mark));
}

/* A missing value that may be skipped gives NaN. advice ends the message about a cell of text. */
bool read_cell(const reading *file, text_column *column, cell source, int64_t line,
               const char *advice, double *value);

#endif
