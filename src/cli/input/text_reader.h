/* The state of reading one delimited text file. */
#ifndef FGT1D_INPUT_TEXT_READER_H
#define FGT1D_INPUT_TEXT_READER_H

#include "input/text_column.h"
#include "input/totals.h"

typedef struct {
    reading *file;
    int64_t line, next_line; /* where the current row starts, and the next */
    int64_t blank_rows, comments;
    int64_t blank_run;    /* since the latest row; counted only if another row follows */
    int64_t totals_below; /* the line from which totals were left out, or 0 */
    int64_t total_inside; /* the first line that is labelled as a total but was read, or 0 */
    char advice[120];     /* for a fault in the first row; empty after it */
    layout found;
    text_column columns[INPUT_MAX_CHOSEN];
    column_tally tallies[INPUT_MAX_CHOSEN];
    sample seen;
    record row;
} text_reader;

/* The stream must hold RECORD_LOOKAHEAD bytes, or all that remain. */
bool next_record(text_reader *reader);
bool check_quotes(const text_reader *reader);

/* Reads from the first row of data to the end of the file. */
bool read_body(text_reader *reader);

#endif
