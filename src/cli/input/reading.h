/* What the readers of each format share while one file is read. */
#ifndef FGT1D_INPUT_READING_H
#define FGT1D_INPUT_READING_H

#include "input/byte_stream.h"
#include "input/input.h"

typedef struct {
    const input_request *request;
    byte_stream stream;
    row_sink *sink;
    void *context;
    input_summary *summary;
    int64_t missing_rows;
    int64_t first_missing; /* a line of text or a row of an array, from 1 */
} reading;

bool read_text_table(reading *file);
bool read_npy_table(reading *file);
bool read_f64_table(reading *file);

static inline bool deliver_row(reading *file, const double *row) {
    file->summary->rows++;
    return file->sink(file->context, row);
}

static inline void count_missing_row(reading *file, int64_t place) {
    if (file->missing_rows++ == 0) file->first_missing = place;
}

#endif
