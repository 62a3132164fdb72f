/* What the readers of each format share while one file is read. */
#ifndef FGT1D_INPUT_READING_H
#define FGT1D_INPUT_READING_H

#include "input/byte_stream.h"
#include "input/input.h"

#include <float.h>

typedef struct {
    const input_request *request;
    byte_stream stream;
    block_sink *sink;
    void *context;
    bool sink_is_serial; /* it starts no threads, so it loses nothing inside a parallel region */
    input_summary *summary;
    int n_missing_numbers;
    double missing_numbers[INPUT_MAX_MARKERS]; /* those of the request's markers that are numbers */
    int64_t missing_rows;
    int64_t first_missing; /* a line of text or a row of an array, from 1 */
} reading;

bool read_text_table(reading *file);
bool read_npy_table(reading *file);
bool read_f64_table(reading *file);

static inline bool deliver_rows(reading *file, const double *values, size_t stride, size_t count) {
    file->summary->rows += (int64_t)count;
    return count == 0 || file->sink(file->context, values, stride, count);
}

static inline bool is_missing_number(const reading *file, double value) {
    for (int i = 0; i < file->n_missing_numbers; i++)
        if (value == file->missing_numbers[i]) return true;
    return false;
}

static inline void count_missing_rows(reading *file, int64_t first, int count) {
    if (file->missing_rows == 0) file->first_missing = first;
    file->missing_rows += count;
}

typedef struct {
    double least, most; /* finite */
    const char *reason;
} value_limits;

static inline value_limits limits_of(const input_request *request, int k) {
    value_limits limits = {-DBL_MAX, DBL_MAX, "is out of range"};
    if (!request->limited[k]) return limits;
    if (request->least[k] > limits.least) limits.least = request->least[k];
    if (request->most[k] < limits.most) limits.most = request->most[k];
    if (request->limit_reason[k]) limits.reason = request->limit_reason[k];
    return limits;
}

static inline bool is_within(value_limits limits, double value) {
    return value >= limits.least && value <= limits.most;
}

#endif
