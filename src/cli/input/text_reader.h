/* The state of reading one delimited text file. */
#ifndef FGT1D_INPUT_TEXT_READER_H
#define FGT1D_INPUT_TEXT_READER_H

#include "input/footer.h"
#include "input/repeats.h"
#include "input/text_column.h"

typedef struct {
    reading *file;
    int64_t line, next_line; /* where the current row starts, and the next */
    int64_t blank_rows, comments;
    int64_t blank_run;             /* since the latest row; counted only if another row follows */
    int64_t repeats, first_repeat; /* lines from above the table that came again */
    int64_t footer;                /* the line from which totals or notes were left out, or 0 */
    char first_note[QUOTE_SIZE];   /* its first cell, unless it is a total */
    int64_t total_inside; /* the first line that is labelled as a total but was read, or 0 */
    layout found;
    text_column columns[INPUT_MAX_CHOSEN];
    running_sum sums[INPUT_MAX_CHOSEN];
    bool has_time_of_day[INPUT_MAX_CHOSEN];
    known_lines heading;
    sample seen;
    record header, row;
} text_reader;

/* The stream must hold RECORD_LOOKAHEAD bytes, or all that remain. */
bool next_record(text_reader *reader);
bool check_quotes(const text_reader *reader, const record *row);

/* These read as far as the first row of data, and from there to the end of the file. */
bool read_heading(text_reader *reader);
bool read_body(text_reader *reader);

#endif
